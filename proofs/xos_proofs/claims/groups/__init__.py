"""One file for each group of claims: what is claimed, its planted mistakes and its checks.

What is claimed is a plain function over the reference's own functions and trace. It yields the
conditions that must hold, and nothing where its premise is not met. The notation is the paper's:
q is the supporting price of each item in a benchmark allocation.
"""
