"""Tolerance limits from a mean and a factor, or from the ranks of the values.

The fraction of any continuous population between the r-th lowest and the s-th highest of n values has the beta law with
shapes n + 1 − m and m, where m = r + s (Wilks, Determination of sample sizes for setting tolerance limits, 1941). With
ties, the confidence is at least that.
"""

from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from nctdist import ncbeta
from nctdist._distribution.inverse import ppf
from nctdist._models.processes.two_sided import two_sided_factor
from nctdist._numerics.arguments import Array, Mask, Real, as_real, quiet
from nctdist._numerics.laws import normal_score
from nctdist._numerics.search import smallest_size

Side: TypeAlias = Literal["lower", "upper", "both"]


def tolerance_factor(n: Array, coverage: Array, confidence: Array, df: Array, sides: Literal[1, 2]) -> Array:
    """The k for which a normal sample's mean ± k·SD is a tolerance limit, on one side or on both together."""
    if sides == 2:
        return two_sided_factor(n, coverage, confidence, df)
    return np.asarray(ppf(confidence, df, -normal_score(coverage) * np.sqrt(n)) / np.sqrt(n))


@quiet
def about(mean: float, reach: Real, *, side: Side, log: bool) -> tuple[Real, Real]:
    """The limits at `reach` from the mean. With `log`, both of those are on the scale of logarithms."""
    unbounded = np.full(np.shape(reach), np.inf)
    ends = -unbounded if side == "upper" else mean - reach, unbounded if side == "lower" else mean + reach
    low, high = np.exp(ends) if log else ends
    return as_real(low), as_real(high)


class Ranks(NamedTuple):
    """Which values of a sample are its tolerance limits."""

    rank: Array  # from either end; 1 if even the extremes fall short
    confidence: Array  # that is achieved
    least: Array  # the size at which the extremes reach the confidence asked for


def rank_confidence(rank: Array | int, n: Array, coverage: Array, side: Side) -> Array:
    """The confidence with which the value of that rank, from one end or from each, holds the `coverage`."""
    outside = _ends(side) * rank
    return np.where(outside <= n, ncbeta.sf(coverage, np.maximum(n + 1 - outside, 1), outside, 0), 0)


def rank_coverage(rank: Array | int, n: Array, confidence: Array, side: Side) -> Array:
    """The coverage that the value of that rank, from one end or from each, holds with the `confidence`."""
    outside = _ends(side) * rank
    return np.asarray(ncbeta.isf(confidence, n + 1 - outside, outside, 0))


def least_size(rank: Array, coverage: Array, confidence: Array, side: Side) -> Array:
    """The least sample in which the value of that rank is a tolerance limit, for arrays of one shape."""

    def suffices(n: Array, rank: Array, coverage: Array, confidence: Array) -> Mask:
        return rank_confidence(rank, n, coverage, side) >= confidence

    return smallest_size(suffices, np.ones(rank.shape), (rank, coverage, confidence))


def ranks(n: Array, coverage: Array, confidence: Array, side: Side) -> Ranks:
    """The innermost order statistics that are tolerance limits, for arrays of one shape."""

    def falls_short(rank: Array, n: Array, coverage: Array, confidence: Array) -> Mask:
        return rank_confidence(rank, n, coverage, side) < confidence

    extreme = np.ones(n.shape)
    rank = np.maximum(smallest_size(falls_short, extreme, (n, coverage, confidence)) - 1, 1)
    return Ranks(rank, rank_confidence(rank, n, coverage, side), least_size(extreme, coverage, confidence, side))


def _ends(side: Side) -> int:
    return 2 if side == "both" else 1


def at_rank(ordered: Array, rank: Array, side: Side) -> tuple[Real, Real]:
    """The limits among values in rising order."""
    index, unbounded = np.asarray(rank, np.intp), np.full(np.shape(rank), np.inf)
    low, high = -unbounded if side == "upper" else ordered[index - 1], unbounded if side == "lower" else ordered[-index]
    return as_real(low), as_real(high)
