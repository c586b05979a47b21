"""Running an engine's tasks: on workers, within a time limit, and from saved progress."""
