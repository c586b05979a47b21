"""The ways to search a scenario for a counterexample. Each module has one function, `search`."""
