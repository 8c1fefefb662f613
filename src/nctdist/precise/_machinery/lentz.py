"""Continued fractions, by Lentz's method."""

from collections.abc import Callable, Sequence

from .arguments import Real
from .arithmetic import MOST_TERMS, Context, too_slow


def continued_fraction(ctx: Context, numerators: Callable[[int], Sequence[Real]]) -> Real:
    """1 + d_1/(1 + d_2/(1 + …)), where `numerators(m)` gives the pair d_(2m+1), d_(2m+2)."""
    value = ctx.one
    upper = ctx.one
    lower = ctx.zero
    for m in range(MOST_TERMS):
        previous = value
        for d in numerators(m):
            upper, lower = 1 + d / upper, 1 / (1 + d * lower)
            value *= upper * lower
        # The convergence can be slow, so the last change has to be well inside the tolerance.
        if abs(value - previous) * (m + 1) <= ctx.tolerance * abs(value):
            return value
    raise too_slow("a continued fraction")
