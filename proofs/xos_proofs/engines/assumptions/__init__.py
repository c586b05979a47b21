"""The grounds for what a proof assumes: each assumption is proved or tested in the same run."""
