"""Acceptance sampling: its `request`, the `question` that finds or judges a plan, and the `verdict` on a lot."""
