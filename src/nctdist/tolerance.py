"""Exact tolerance limits for normal and lognormal populations, and for any other.

A tolerance limit holds at least the fraction `coverage` of the population, with probability `confidence`. The B-basis
and A-basis values of materials testing are lower limits with coverage 0.90 and 0.99 and confidence 0.95, from data that
have passed checks which these functions do not make. Numeric arguments broadcast, and a bad request raises ValueError.
"""

from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from nctdist import ppf
from nctdist._models.processes.batches import analyse, split
from nctdist._models.processes.coverage import Side, about, at_rank, ranks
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
)
from nctdist._numerics.laws import normal_score

__all__ = ["Limits", "RankLimits", "factor", "limits", "nonparametric"]


class Limits(NamedTuple):
    """Tolerance limits. The side left open is infinite, or zero below a lognormal population."""

    low: Real
    high: Real
    k: Real
    n: int


class RankLimits(NamedTuple):
    """Tolerance limits that are values of the sample. The side left open is infinite."""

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

    `df` is that of the standard deviation where it is not n − 1: more if it was pooled, infinite if it is known. `n`
    may then be any positive effective sample size, as at a point on a regression line.
    """
    choice("sides", sides, Literal[1, 2])
    n = size("n", n) if df is None else positive("n", n)
    n, coverage, confidence, df = together(
        n=n,
        coverage=probability("coverage", coverage),
        confidence=probability("confidence", confidence),
        df=n - 1 if df is None else positive("df", df, infinite=True),
    )
    if sides == 1:
        return as_real(ppf(confidence, df, -normal_score(coverage) * np.sqrt(n)) / np.sqrt(n))
    from nctdist._models.processes.two_sided import two_sided_factor  # loads SciPy

    return as_real(two_sided_factor(*map(np.ravel, (n, coverage, confidence, df))).reshape(n.shape))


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
    """The "lower" or "upper" tolerance limit of a sample, or "both". With `log`, the population is lognormal.

    `batch` has a label for each value. It selects the ANOVA method of CMH-17, an approximate one-sided limit that
    allows for variation between batches.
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
    """Limits that hold for any population: the values of the greatest `rank`, from either end, that will do.

    The result's `confidence` is the one achieved. A sample that is too small for the one asked for is an error.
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
