"""Tolerance limits from a mean and a factor, or from the ranks of the values.

The fraction of any continuous population between the r-th lowest and the s-th highest of n values has the beta law with
shapes n + 1 − m and m, where m = r + s (Wilks, Determination of sample sizes for setting tolerance limits, 1941). With
ties, the confidence is at least that.
"""

from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from nctdist import ncbeta
from nctdist._numerics.arguments import Array, Real, as_real, quiet
from nctdist._numerics.search import smallest_size

Side: TypeAlias = Literal["lower", "upper", "both"]


@quiet
def about(mean: float, reach: Real, *, side: Side, log: bool) -> tuple[Real, Real]:
    """The limits at `reach` from the mean. With `log`, both of those are on the scale of logarithms."""
    unbounded = np.full(np.shape(reach), np.inf)
    ends = -unbounded if side == "upper" else mean - reach, unbounded if side == "lower" else mean + reach
    low, high = np.exp(ends) if log else ends
    return as_real(low), as_real(high)


class Ranks(NamedTuple):
    rank: Array  # from either end; 1 if even the extremes fall short
    confidence: Array  # that is achieved
    least: Array  # the size at which the extremes reach the confidence asked for


def ranks(n: Array, coverage: Array, confidence: Array, side: Side) -> Ranks:
    """The innermost order statistics that are tolerance limits, for arrays of one shape."""
    sides = 2 if side == "both" else 1

    def achieved(rank: Array | int, n: Array, coverage: Array) -> Array:
        return np.where(sides * rank <= n, ncbeta.sf(coverage, np.maximum(n + 1 - sides * rank, 1), sides * rank, 0), 0)

    start, args = np.ones(n.shape), (n, coverage, confidence)
    short = smallest_size(lambda rank, n, p, level: achieved(rank, n, p) < level, start, args)
    least = smallest_size(lambda size, p, level: achieved(1, size, p) >= level, start, args[1:])
    rank = np.maximum(short - 1, 1)
    return Ranks(rank, achieved(rank, n, coverage), least)


def at_rank(ordered: Array, rank: Array, side: Side) -> tuple[Real, Real]:
    """The limits among values in rising order."""
    index, unbounded = np.asarray(rank, np.intp), np.full(np.shape(rank), np.inf)
    low, high = -unbounded if side == "upper" else ordered[index - 1], unbounded if side == "lower" else ordered[-index]
    return as_real(low), as_real(high)
