"""Following both ways of a comparison on one path, so that a maximum does not double the paths."""
