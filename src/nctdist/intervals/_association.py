"""Limits for a correlation, for R² with random predictors, and for Cramér's V."""

from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from nctdist import ncf
from nctdist._models import correlation as law
from nctdist._models.effects import variance
from nctdist._models.effects.limits import limits
from nctdist._models.effects.predictors import random_f2_from
from nctdist._numerics.arguments import (
    Alternative,
    Array,
    as_real,
    nonnegative,
    probability,
    quiet,
    require,
    share,
    size,
    together,
    whole,
)
from nctdist.intervals._t import Interval
from nctdist.intervals._variance import ncx2


@quiet
def correlation(
    r: ArrayLike, n: ArrayLike, *, confidence: ArrayLike = 0.95, alternative: Alternative = "two-sided"
) -> Interval:
    """The `Interval` for the correlation of a bivariate normal population, from the correlation `r` of `n` pairs.

    >>> from nctdist import intervals
    >>> low, high = intervals.correlation(0.4, 30)
    >>> print(f"{low:.4f} to {high:.4f}")
    0.0448 to 0.6574
    """
    z, n, level = together(
        r=law.as_z("r", r), n=size("n", n, law.LEAST_PAIRS), confidence=probability("confidence", confidence)
    )

    def from_below(p: Array, z: Array, n: Array) -> Array:
        return -law.true_from_above(p, -z, n)

    return Interval(
        *map(as_real, np.tanh(limits(from_below, law.true_from_above, z, n, confidence=level, alternative=alternative)))
    )


@quiet
def r_squared(
    r2: ArrayLike,
    n: ArrayLike,
    predictors: ArrayLike,
    *,
    confidence: ArrayLike = 0.95,
    alternative: Alternative = "two-sided",
) -> Interval:
    """The `Interval` for the true R², from the unadjusted `r2` of `n` observations on jointly normal `predictors`.

    For a partial R², `predictors` counts those that are tested, and `n` is reduced by the number of the others.

    >>> from nctdist import intervals
    >>> low, high = intervals.r_squared(0.3, 60, 4)
    >>> print(f"{low:.4f} to {high:.4f}")
    0.0744 to 0.4612
    """
    r2, n, dfn, level = together(
        r2=share("r2", r2),
        n=size("n", n),
        predictors=whole("predictors", predictors, 1),
        confidence=probability("confidence", confidence),
    )
    dfd = n - dfn - 1
    require(dfd > 0, "n = {} is too few for predictors = {}", n, dfn)
    inverses = partial(random_f2_from, ncf.cdf, ncf.nc_from_cdf), partial(random_f2_from, ncf.sf, ncf.nc_from_sf)
    ends = limits(*inverses, r2 / (1 - r2) * dfd / dfn, dfn, dfd, confidence=level, alternative=alternative, least=0)
    return Interval(*(as_real(1 / (1 + 1 / f2)) for f2 in ends))


@quiet
def cramers_v(
    chi2: ArrayLike,
    n: ArrayLike,
    rows: ArrayLike,
    columns: ArrayLike,
    *,
    confidence: ArrayLike = 0.95,
    alternative: Alternative = "two-sided",
) -> Interval:
    """The large-sample `Interval` for Cramér's V, from Pearson's `chi2` for `n` observations in `rows` by `columns`.

    >>> from nctdist import intervals
    >>> low, high = intervals.cramers_v(12.6, 200, 2, 3)
    >>> print(f"{low:.4f} to {high:.4f}")
    0.0964 to 0.3815
    """
    chi2, n, rows, columns = together(
        chi2=nonnegative("chi2", chi2),
        n=size("n", n),
        rows=whole("rows", rows, 2),
        columns=whole("columns", columns, 2),
    )
    ends = ncx2(chi2, (rows - 1) * (columns - 1), confidence=confidence, alternative=alternative)
    return Interval(*variance.associations(ends, n, np.minimum(rows, columns)))
