"""Kummer's function ₁F₁ of (1.7), by its series."""

from .._machinery.arguments import Real
from .._machinery.arithmetic import MOST_TERMS, Context, too_slow


def kummer(ctx: Context, a: Real, b: Real, z: Real) -> Real:
    """₁F₁(a; b; z) to the full working precision, for a > 0, b > 0 and z ≥ 0, where every term is positive."""
    if (a + MOST_TERMS) * z < (b + MOST_TERMS) * MOST_TERMS:  # or else the terms are still growing at the cap
        total = term = ctx.one
        for k in range(MOST_TERMS):
            ratio = (a + k) * z / ((b + k) * (k + 1))
            term *= ratio
            previous = total
            total = total + term
            # With a tiny a the first term vanishes beside 1, although later ones may not.
            if total == previous and z < b + k:
                return total
    raise too_slow("the series of a Kummer function")
