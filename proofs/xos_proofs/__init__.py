"""Checkers that run the shipped code."""
