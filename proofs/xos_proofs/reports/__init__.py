"""Findings as words, JSON and files. Nothing here decides a verdict."""
