"""Valuations, coins, auctions and mechanisms: pure, exact, and on the standard library alone."""
