"""The ways to answer a question about a mechanism. `selection` picks one."""
