"""The optimal welfare, or bounds on it. Every number is exact; floats only guide the search."""
