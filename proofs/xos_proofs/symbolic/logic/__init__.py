"""Linear real arithmetic: its terms, its formulas and the solvers that decide them."""
