"""Limits that come from inverting the noncentral F and chi-square. A limit that has no root is 0."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

import nctdist.ncf
import nctdist.ncx2
from nctdist._models.effects import variance
from nctdist._models.effects.limits import limits
from nctdist._models.summary import Summary, observations
from nctdist._numerics.arguments import (
    Alternative,
    Real,
    as_real,
    finite,
    nonnegative,
    positive,
    probability,
    quiet,
    require,
    size,
    together,
    whole,
)
from nctdist.intervals._t import Interval


class Anova(NamedTuple):
    """A one-way analysis of variance, with confidence limits for the true η². `anova` returns it.

    >>> from nctdist import intervals
    >>> found = intervals.anova([1, 2, 4], [3, 5, 9])
    >>> float(found.dfn), float(found.dfd), round(float(found.f), 3)
    (1.0, 4.0, 2.857)
    """

    eta_squared: Real
    """The share of the sample's variation that lies between the groups. It overstates the true one."""
    omega_squared: Real
    """Hays's estimate, which has little bias and may be negative."""
    low: Real
    high: Real
    f: Real
    """The F statistic."""
    dfn: Real
    dfd: Real
    p: Real


@quiet
def ncf(
    f: ArrayLike,
    dfn: ArrayLike,
    dfd: ArrayLike,
    *,
    confidence: ArrayLike = 0.95,
    alternative: Alternative = "two-sided",
) -> Interval:
    """The `Interval` for the noncentrality, from an observed statistic `f` with `dfn` and `dfd` degrees of freedom.

    >>> from nctdist import intervals
    >>> low, high = intervals.ncf(5, 3, 76)
    >>> print(f"{low:.4f} to {high:.4f}")
    1.8666 to 32.5631
    """
    *observed, level = together(
        f=nonnegative("f", f),
        dfn=positive("dfn", dfn),
        dfd=positive("dfd", dfd, infinite=True),
        confidence=probability("confidence", confidence),
    )
    inverses = nctdist.ncf.nc_from_cdf, nctdist.ncf.nc_from_sf
    return Interval(*map(as_real, limits(*inverses, *observed, confidence=level, alternative=alternative, least=0)))


@quiet
def ncx2(
    chi2: ArrayLike, df: ArrayLike, *, confidence: ArrayLike = 0.95, alternative: Alternative = "two-sided"
) -> Interval:
    """The `Interval` for the noncentrality, from an observed statistic `chi2` with `df` degrees of freedom.

    >>> from nctdist import intervals
    >>> low, high = intervals.ncx2(85.3, 24)
    >>> print(f"{low:.4f} to {high:.4f}")
    32.6341 to 99.9482
    """
    *observed, level = together(
        chi2=nonnegative("chi2", chi2), df=positive("df", df), confidence=probability("confidence", confidence)
    )
    inverses = nctdist.ncx2.nc_from_cdf, nctdist.ncx2.nc_from_sf
    return Interval(*map(as_real, limits(*inverses, *observed, confidence=level, alternative=alternative, least=0)))


@quiet
def eta_squared(
    f: ArrayLike,
    dfn: ArrayLike,
    dfd: ArrayLike,
    *,
    n: ArrayLike | None = None,
    measurements: ArrayLike | None = None,
    confidence: ArrayLike = 0.95,
    alternative: Alternative = "two-sided",
) -> Interval:
    """The `Interval` for a partial η², or for R² with fixed predictors, from an observed `f` on `dfn` and `dfd`.

    The limits are nc/(nc + `n`). The total size `n` defaults to `dfn` + `dfd` + 1, which it is in a one-way design.
    For an effect within subjects, `n` counts the subjects, and the limits are nc/(nc + `n`(`measurements` − 1)).

    >>> from nctdist import intervals
    >>> low, high = intervals.eta_squared(5, 3, 76, confidence=0.9)
    >>> print(f"{low:.4f} to {high:.4f}")
    0.0366 to 0.2648
    """
    given = {"f": nonnegative("f", f), "dfn": positive("dfn", dfn), "dfd": positive("dfd", dfd)}
    given["n"] = given["dfn"] + given["dfd"] + 1 if n is None else finite("n", n)
    if measurements is not None and n is None:
        raise ValueError("measurements needs n, the number of subjects")
    given["measurements"] = whole("measurements", 2 if measurements is None else measurements, 2)
    f, dfn, dfd, n, m, confidence = together(**given, confidence=probability("confidence", confidence))
    counts = "all the observations, or with measurements the subjects"
    require(
        n * (m - 1) >= dfn + dfd, f"n = {{}} is too few for dfn = {{}} and dfd = {{}}: it counts {counts}", n, dfn, dfd
    )
    return Interval(*variance.shares(ncf(f, dfn, dfd, confidence=confidence, alternative=alternative), n * (m - 1)))


@quiet
def rmsea(
    chi2: ArrayLike,
    df: ArrayLike,
    n: ArrayLike,
    *,
    confidence: ArrayLike = 0.95,
    alternative: Alternative = "two-sided",
) -> Interval:
    """The large-sample `Interval` for the RMSEA of a model, √(nc/(`df`(`n` − 1))), from its statistic `chi2`.

    >>> from nctdist import intervals
    >>> low, high = intervals.rmsea(85.3, 24, 301, confidence=0.9)
    >>> print(f"{low:.4f} to {high:.4f}")
    0.0715 to 0.1139
    """
    chi2, df, n, confidence = together(
        chi2=nonnegative("chi2", chi2),
        df=positive("df", df),
        n=size("n", n),
        confidence=probability("confidence", confidence),
    )
    ends = ncx2(chi2, df, confidence=confidence, alternative=alternative)
    return Interval(*variance.misfits(ends, df, n))


@quiet
def anova(*groups: ArrayLike, confidence: ArrayLike = 0.95, alternative: Alternative = "two-sided") -> Anova:
    """The η² of raw data with its limits, as an `Anova`. The `groups` are one sample for each.

    >>> from nctdist import intervals
    >>> print(intervals.anova([1, 2, 4], [3, 5, 9], [6, 8, 9]).eta_squared.round(4))
    0.6087
    """
    samples = [Summary().add(observations(f"group {i}", group)) for i, group in enumerate(groups, 1)]
    return _with_limits(variance.of_samples("the groups", samples), confidence, alternative)


@quiet
def anova_from_stats(
    means: ArrayLike,
    sds: ArrayLike,
    sizes: ArrayLike,
    *,
    confidence: ArrayLike = 0.95,
    alternative: Alternative = "two-sided",
) -> Anova:
    """The `Anova` of groups whose `means`, sample `sds` and `sizes` run along the last axis.

    >>> from nctdist import intervals
    >>> print(intervals.anova_from_stats([10, 12, 15], [6, 5.5, 6.2], 20).eta_squared.round(4))
    0.113
    """
    return _with_limits(variance.of_stats(means, sds, sizes), confidence, alternative)


def _with_limits(found: variance.OneWay, confidence: ArrayLike, alternative: Alternative) -> Anova:
    eta, omega, f, dfn, dfd = found
    ends = eta_squared(f, dfn, dfd, confidence=confidence, alternative=alternative)
    return Anova(*map(as_real, np.broadcast_arrays(eta, omega, *ends, f, dfn, dfd, nctdist.ncf.sf(f, dfn, dfd, 0.0))))
