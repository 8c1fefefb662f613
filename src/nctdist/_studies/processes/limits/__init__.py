"""Tolerance limits: their `request`, the `question` that computes them or has them `ranked`, and their `wording`."""
