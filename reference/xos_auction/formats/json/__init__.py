"""Instances, coin records and results as JSON."""
