"""Markets on plain numbers, drawn from a fixed seed, for the checks and the search for lies."""
