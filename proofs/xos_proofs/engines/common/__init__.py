"""What all engines share: the question, one run, a counterexample and the findings."""
