"""The classical functions that the formulas are written in, each to relative accuracy."""
