"""The proof of the welfare guarantee. docs/theorem.md gives it for people, lemma by lemma."""
