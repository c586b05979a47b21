"""Mutation testing: plant one small mistake at a time, and see whether a test notices."""
