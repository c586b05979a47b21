"""A proof of Dobzinski's mechanism from contracts of its steps; see docs/proofs.md."""
