"""Exact tools that several groups of claims use."""
