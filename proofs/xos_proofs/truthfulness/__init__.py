"""Deciding whether a mechanism is truthful."""
