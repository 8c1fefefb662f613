"""Tolerance limits, capability and sampling plans."""
