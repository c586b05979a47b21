"""The plain engine: every path of the mechanism, on symbolic amounts."""
