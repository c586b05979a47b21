"""What is claimed, as plain functions over the reference's own functions and trace.

A contract yields the conditions that must hold, and nothing where its premise is not met. The
notation is the paper's: q is the supporting price of each item in a benchmark allocation.
"""
