"""Markets written as a list of bids, one a line."""
