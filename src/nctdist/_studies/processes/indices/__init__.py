"""Capability indices: their `request`, the `question` that computes them, their `wording` and their `charts`."""
