"""Capability indices: their `request`, the `question` that computes them, and their `wording`."""
