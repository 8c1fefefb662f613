"""Exact tolerance limits for normal and lognormal populations, and for any other.

A tolerance limit holds at least the fraction `coverage` of the population, with probability `confidence`. The B-basis
and A-basis values of materials testing are lower limits with coverage 0.90 and 0.99 and confidence 0.95, from data that
have passed checks which these functions do not make. Numeric arguments broadcast, and a bad request raises ValueError.
"""

from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from nctdist._models.processes.batches import analyse, split
from nctdist._models.processes.coverage import Side, about, at_rank, least_size, ranks, tolerance_factor
from nctdist._models.summary import Summary, observations, pooled_sd
from nctdist._numerics.arguments import (
    Count,
    Real,
    as_count,
    as_real,
    choice,
    positive,
    probability,
    quiet,
    require,
    size,
    together,
    whole,
)
from nctdist._numerics.search import TOO_LARGE

__all__ = ["Limits", "RankLimits", "factor", "limits", "nonparametric", "nonparametric_size"]


class Limits(NamedTuple):
    """Tolerance limits. The side left open is infinite, or zero below a lognormal population.

    `limits` returns it. `k` is the tolerance factor, and `n` the size of the sample.

    >>> from nctdist import tolerance
    >>> found = tolerance.limits([412, 405, 420, 398, 401, 409], 0.9, 0.95)
    >>> print(f"{found.low:.1f} to {found.high}, with k = {found.k:.3f}")
    383.5 to inf, with k = 3.006
    """

    low: Real
    high: Real
    k: Real
    n: int


class RankLimits(NamedTuple):
    """Tolerance limits that are values of the sample. The side left open is infinite.

    `nonparametric` returns it. `rank` counts from the end, and `confidence` is the one achieved.

    >>> from nctdist import tolerance
    >>> found = tolerance.nonparametric(range(100), 0.9, 0.95)
    >>> found.rank, round(float(found.confidence), 4)
    (5, 0.9763)
    """

    low: Real
    high: Real
    rank: Count
    confidence: Real
    n: int


@quiet
def factor(
    n: ArrayLike, coverage: ArrayLike, confidence: ArrayLike, *, sides: Literal[1, 2] = 1, df: ArrayLike | None = None
) -> Real:
    """The k for which mean − k·sd, or mean + k·sd, or with `sides=2` the interval between them, is a tolerance limit.

    The sample has the size `n`, and the limit holds the fraction `coverage` with the probability `confidence`. `df` is
    that of the standard deviation where it is not n − 1: more if it was pooled, infinite if it is known. `n` may then
    be any positive effective sample size, as at a point on a regression line.

    >>> from nctdist import tolerance
    >>> tolerance.factor([10, 30], 0.9, 0.95).round(4)
    array([2.3546, 1.7773])
    """
    choice("sides", sides, Literal[1, 2])
    n = size("n", n) if df is None else positive("n", n)
    n, coverage, confidence, df = together(
        n=n,
        coverage=probability("coverage", coverage),
        confidence=probability("confidence", confidence),
        df=n - 1 if df is None else positive("df", df, infinite=True),
    )
    return as_real(tolerance_factor(n, coverage, confidence, df, sides))


@quiet
def limits(
    data: ArrayLike,
    coverage: ArrayLike,
    confidence: ArrayLike,
    *,
    side: Side = "lower",
    log: bool = False,
    batch: ArrayLike | None = None,
) -> Limits:
    """The `Limits` that hold the fraction `coverage` of a normal population with `confidence`, from a sample of `data`.

    `side` is "lower", "upper" or "both". With `log`, the population is lognormal.

    `batch` has a label for each value. It selects the ANOVA method of CMH-17, an approximate one-sided limit that
    allows for variation between batches.

    >>> from nctdist import tolerance
    >>> print(tolerance.limits([412, 405, 420, 398, 401, 409], 0.9, 0.95).low.round(1))
    383.5
    """
    choice("side", side, Side)
    values = observations("data", data)
    if log:
        require(values > 0, "data must be positive with log=True, not {}", values)
        values = np.log(values)
    if batch is not None:
        if side == "both":
            raise ValueError("the ANOVA method for batches gives a lower or an upper limit, not both")
        found = analyse("data", split(values, batch))
        k = found.factor(factor(found.n, coverage, confidence), factor(found.batches, coverage, confidence))
        return Limits(*about(found.mean, k * found.sd, side=side, log=log), k, found.n)
    sample = Summary().add(values)
    sd = pooled_sd("data", sample)
    k = factor(sample.n, coverage, confidence, sides=2 if side == "both" else 1)
    return Limits(*about(sample.mean, k * sd, side=side, log=log), k, sample.n)


def nonparametric(data: ArrayLike, coverage: ArrayLike, confidence: ArrayLike, *, side: Side = "lower") -> RankLimits:
    """The `RankLimits` that hold the fraction `coverage` of any population with `confidence`, from a sample of `data`.

    They are the values of the greatest rank, from either end, that will do. `side` is "lower", "upper" or "both". A
    sample that is too small for the confidence is an error.

    >>> from nctdist import tolerance
    >>> print(tolerance.nonparametric(range(100), 0.9, 0.95).low)
    4.0
    """
    choice("side", side, Side)
    values = np.sort(observations("data", data))
    n, coverage, confidence = together(
        n=np.array(float(values.size)),
        coverage=probability("coverage", coverage),
        confidence=probability("confidence", confidence),
    )
    found = ranks(n, coverage, confidence, side)
    require(n >= found.least, "that coverage and confidence need {} values, and data has {}", found.least, n)
    return RankLimits(*at_rank(values, found.rank, side), as_count(found.rank), as_real(found.confidence), values.size)


@quiet
def nonparametric_size(
    coverage: ArrayLike, confidence: ArrayLike, *, side: Side = "lower", rank: ArrayLike = 1
) -> Count:
    """The least sample whose extreme value holds the fraction `coverage` of any population with `confidence`.

    `side` is "lower", "upper" or "both". With a `rank` of 2 the limit is the second value from the end, and so on.

    >>> from nctdist import tolerance
    >>> tolerance.nonparametric_size(0.95, 0.95), tolerance.nonparametric_size(0.95, 0.95, side="both")
    (59, 93)
    """
    choice("side", side, Side)
    rank, coverage, confidence = together(
        rank=whole("rank", rank, 1),
        coverage=probability("coverage", coverage),
        confidence=probability("confidence", confidence),
    )
    n = least_size(rank, coverage, confidence, side)
    require(np.isfinite(n), f"coverage = {{}} is out of reach: {TOO_LARGE}", coverage)
    return as_count(n)
