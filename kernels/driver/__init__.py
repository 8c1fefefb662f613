"""What is the same for every distribution: blocks of points, their order, and root finding.

A distribution supplies a few kernels of `(kind, point, …)`, and the functions here make entry points of them.
"""
