"""Markets in tables of rows and columns."""
