"""Estimates of effects, with their confidence limits."""
