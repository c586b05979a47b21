"""Running a user's code with its floats taken as exact reals."""
