"""The contracts, evaluated on a user's own instance and coins."""
