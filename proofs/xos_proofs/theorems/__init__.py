"""Proof scripts for every number of bidders and items. They are trusted for nothing."""
