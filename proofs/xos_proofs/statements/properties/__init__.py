"""What a mechanism is checked for. `table` lists the properties."""
