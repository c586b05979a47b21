"""What is proved of each shipped type of valuation, from its source."""
