"""Exact tolerance limits for normal and lognormal populations.

A tolerance limit holds at least the fraction `coverage` of the population, with probability `confidence`. The B-basis
and A-basis values of materials testing are lower limits with coverage 0.90 and 0.99 and confidence 0.95, from data that
have passed checks which these functions do not make. Numeric arguments broadcast, and a bad request raises ValueError.
"""

from typing import Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from nctdist import ppf
from nctdist._applications.arguments import Real, as_real, choice, positive, probability, quiet, require, size, together
from nctdist._applications.batches import analyse, split
from nctdist._applications.laws import normal_score
from nctdist._applications.summary import Summary, observations, pooled_sd

__all__ = ["Limits", "factor", "limits"]

_Side: TypeAlias = Literal["lower", "upper", "both"]


class Limits(NamedTuple):
    """Tolerance limits. The side left open is infinite, or zero below a lognormal population."""

    low: Real
    high: Real
    k: Real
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
    from nctdist._applications.two_sided import two_sided_factor  # loads SciPy

    return as_real(two_sided_factor(*map(np.ravel, (n, coverage, confidence, df))).reshape(n.shape))


@quiet
def limits(
    data: ArrayLike,
    coverage: ArrayLike,
    confidence: ArrayLike,
    *,
    side: _Side = "lower",
    log: bool = False,
    batch: ArrayLike | None = None,
) -> Limits:
    """The "lower" or "upper" tolerance limit of a sample, or "both". With `log`, the population is lognormal.

    `batch` has a label for each value. It selects the ANOVA method of CMH-17, an approximate one-sided limit that
    allows for variation between batches.
    """
    choice("side", side, _Side)
    values = observations("data", data)
    if log:
        require(values > 0, "data must be positive with log=True, not {}", values)
        values = np.log(values)
    if batch is not None:
        if side == "both":
            raise ValueError("the ANOVA method for batches gives a lower or an upper limit, not both")
        found = analyse("data", split(values, batch))
        k = found.factor(factor(found.n, coverage, confidence), factor(found.batches, coverage, confidence))
        return Limits(*_about(found.mean, k * found.sd, side=side, log=log), k, found.n)
    sample = Summary().add(values)
    sd = pooled_sd("data", sample)
    k = factor(sample.n, coverage, confidence, sides=2 if side == "both" else 1)
    return Limits(*_about(sample.mean, k * sd, side=side, log=log), k, sample.n)


@quiet
def _about(mean: float, reach: Real, *, side: _Side, log: bool) -> tuple[Real, Real]:
    """The limits at `reach` from the mean. With `log`, both of those are on the scale of logarithms."""
    unbounded = np.full(np.shape(reach), np.inf)
    ends = -unbounded if side == "upper" else mean - reach, unbounded if side == "lower" else mean + reach
    low, high = np.exp(ends) if log else ends
    return as_real(low), as_real(high)
