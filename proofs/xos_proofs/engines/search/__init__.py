"""Looking for a counterexample on plain numbers."""
