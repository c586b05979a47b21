"""Evidence that a user's code is a function of the bidders' answers and its coins."""
