"""Running ordinary Python on unknown real amounts, over all its paths."""
