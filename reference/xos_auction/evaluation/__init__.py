"""Measuring mechanisms: their table, expected welfare, the optimum and seeded markets."""
