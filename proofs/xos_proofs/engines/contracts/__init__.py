"""Proofs that the shipped valuations answer as the symbolic bidders do."""
