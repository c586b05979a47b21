"""The engine for every number of bidders and items: a script proves, and the kernel checks."""
