"""What is proved of each function of the core, from its source."""
