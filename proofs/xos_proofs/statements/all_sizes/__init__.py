"""The theorems for every number of bidders and items, without their proofs. All trusted."""
