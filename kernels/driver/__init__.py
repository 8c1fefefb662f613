"""Blocks of points, the order in which they are taken, and root finding."""
