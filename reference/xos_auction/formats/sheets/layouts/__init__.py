"""A file for each layout of a sheet: the rule that recognises it, its doubts, and its reader."""
