"""The mechanisms. Each is a pure function of the bidders, the number of items and its coins."""
