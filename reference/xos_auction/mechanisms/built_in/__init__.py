"""A file for each mechanism, with a function that sets it up from its name and options."""
