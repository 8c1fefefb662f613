"""Exact arguments, working precision, quadrature and series. Nothing here knows a distribution."""
