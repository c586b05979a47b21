"""The one table of mechanisms, and the loading of a user's own."""
