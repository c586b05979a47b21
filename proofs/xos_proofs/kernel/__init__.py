"""The logic, the rules that alone make theorems, and the translator from Python. All trusted."""
