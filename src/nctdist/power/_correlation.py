"""The test of a bivariate normal correlation."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from nctdist._models import correlation as law
from nctdist._models.power.planning import facing, target
from nctdist._models.significance import one_tail
from nctdist._numerics.arguments import (
    Alternative,
    Array,
    Count,
    Mask,
    Real,
    as_count,
    as_real,
    choice,
    probability,
    quiet,
    require,
    size,
    together,
)
from nctdist._numerics.laws import normal_score
from nctdist._numerics.search import TOO_LARGE, positive_root, smallest_size


class CorrelationSize(NamedTuple):
    """The number of pairs for a test of a correlation, and the power that it achieves."""

    n: Count
    power: Real


@quiet
def correlation(
    r: ArrayLike, n: ArrayLike, *, null: ArrayLike = 0, alpha: ArrayLike = 0.05, alternative: Alternative = "two-sided"
) -> Real:
    """The exact power of the test that a correlation is `null`, when it is `r`, on `n` pairs.

    For a `null` of 0 that is the usual t test. For any other it rejects in equal tails of the exact distribution.
    """
    choice("alternative", alternative, Alternative)
    given = {"n": size("n", n, law.LEAST_PAIRS), "null": law.as_z("null", null), "alpha": probability("alpha", alpha)}
    together(r=(true := law.as_z("r", r)), **given)
    return as_real(law.power(true, given["n"], law.edges(**given, alternative=alternative)))


@quiet
def correlation_size(
    r: ArrayLike,
    power: ArrayLike,
    *,
    null: ArrayLike = 0,
    alpha: ArrayLike = 0.05,
    alternative: Alternative = "two-sided",
) -> CorrelationSize:
    """The smallest `n` at which `correlation` reaches `power`."""
    power, alpha = target(power, alpha)
    args = true, null, power, alpha = together(
        r=law.as_z("r", r), null=law.as_z("null", null), power=power, alpha=alpha
    )
    facing("r - null", np.tanh(true) - np.tanh(null), alternative)

    def suffices(n: Array, true: Array, null: Array, power: Array, alpha: Array) -> Mask:
        return law.power(true, n, law.edges(n, null, alpha, alternative)) >= power

    guess = 3 + (_scores(power, alpha, alternative) / (true - null)) ** 2
    n = smallest_size(suffices, np.full(true.shape, float(law.LEAST_PAIRS)), args, guess)
    require(np.isfinite(n), f"r = {{}} is out of reach: {TOO_LARGE}", np.tanh(true))
    return CorrelationSize(as_count(n), as_real(law.power(true, n, law.edges(n, null, alpha, alternative))))


@quiet
def correlation_effect(
    n: ArrayLike,
    power: ArrayLike,
    *,
    null: ArrayLike = 0,
    alpha: ArrayLike = 0.05,
    alternative: Alternative = "two-sided",
) -> Real:
    """The `r` nearest to `null` at which `correlation` reaches `power`: above it, unless the alternative is "less"."""
    choice("alternative", alternative, Alternative)
    power, alpha = target(power, alpha)
    n, null, power, alpha = together(
        n=size("n", n, law.LEAST_PAIRS), null=law.as_z("null", null), power=power, alpha=alpha
    )
    signs, edges = zip(*law.edges(n, null, alpha, alternative), strict=True)

    def excess(gap: Array, n: Array, null: Array, power: Array, *edges: Array) -> Array:
        return law.power(null + signs[0] * gap, n, list(zip(signs, edges, strict=True))) - power

    guess = _scores(power, alpha, alternative) * law.spread(n)
    return as_real(
        np.tanh(null + signs[0] * positive_root(excess, guess, 0.05, (n, null, power, *edges), name="the effect"))
    )


def _scores(power: Array, alpha: Array, alternative: Alternative) -> Array:
    """The distance of z from the null, in its SDs, by Fisher's approximation."""
    return normal_score(one_tail(alpha, alternative)) - normal_score(power)
