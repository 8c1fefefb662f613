"""Limits that come from inverting the noncentral t."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from nctdist._models.effects.limits import nc_limits, scaled_limits
from nctdist._models.layouts import Design, Study
from nctdist._models.power import precision
from nctdist._numerics.arguments import (
    Alternative,
    Count,
    Real,
    as_count,
    as_real,
    choice,
    finite,
    opposite,
    positive,
    probability,
    quiet,
    require,
    size,
    together,
)
from nctdist._numerics.laws import normal_above
from nctdist._numerics.search import TOO_LARGE


class Interval(NamedTuple):
    """Confidence limits."""

    low: Real
    high: Real


@quiet
def nc(
    t: ArrayLike, df: ArrayLike, *, confidence: ArrayLike = 0.95, alternative: Alternative = "two-sided"
) -> Interval:
    """Limits for the noncentrality, from an observed t statistic."""
    t, df, confidence = together(
        t=finite("t", t), df=positive("df", df, infinite=True), confidence=probability("confidence", confidence)
    )
    return Interval(*map(as_real, nc_limits(t, df, confidence=confidence, alternative=alternative)))


@quiet
def cohens_d(
    d: ArrayLike,
    n: ArrayLike,
    n2: ArrayLike | None = None,
    *,
    confidence: ArrayLike = 0.95,
    alternative: Alternative = "two-sided",
) -> Interval:
    """Limits for the true effect, from an observed `d`: of one sample or `n` pairs, or with `n2` of two samples."""
    study = Study("one-sample" if n2 is None else "two-sample")
    n, n2 = study.sizes(n, n2)
    d, n, n2, confidence = together(d=finite("d", d), n=n, n2=n2, confidence=probability("confidence", confidence))
    return Interval(*map(as_real, scaled_limits(d, study.precision(n, n2), confidence, alternative)))


@quiet
def cohens_d_size(
    d: ArrayLike,
    width: ArrayLike,
    *,
    design: Design = "two-sample",
    ratio: ArrayLike = 1,
    confidence: ArrayLike = 0.95,
    assurance: ArrayLike | None = None,
) -> Count:
    """The smallest `n` at which `cohens_d` is at most `width` wide, with `n2` = `ratio` · `n` rounded up.

    That is for an observed `d`. With `assurance`, `d` is the true effect, and the interval has that chance to be so
    narrow.
    """
    choice("design", design, Design)
    study = Study(design)
    d, width, ratio, confidence, sure = together(
        d=finite("d", d),
        width=positive("width", width),
        **study.allocation(ratio, None),
        confidence=probability("confidence", confidence),
        assurance=probability("assurance", 0.5 if assurance is None else assurance),
    )
    n = precision.size(study, d, width, ratio, confidence, None if assurance is None else sure)
    require(np.isfinite(n), f"width = {{}} is out of reach: {TOO_LARGE}", width)
    return as_count(n)


@quiet
def cv(
    cv: ArrayLike, n: ArrayLike, *, confidence: ArrayLike = 0.95, alternative: Alternative = "two-sided"
) -> Interval:
    """Limits for the coefficient of variation σ/μ of a population with a positive mean, from the sample's sd/mean.

    `high` is infinite where the data do not show that the mean is above zero.
    """
    inverse = _one_sample("cv", 1 / positive("cv", cv), n, confidence, opposite(alternative))
    return Interval(*(as_real(np.where(limit > 0, 1 / limit, np.inf)) for limit in reversed(inverse)))


@quiet
def capability(
    index: ArrayLike, n: ArrayLike, *, confidence: ArrayLike = 0.95, alternative: Alternative = "two-sided"
) -> Interval:
    """Limits for a one-sided capability index, Cpl = (μ − L)/3σ or Cpu = (U − μ)/3σ, from its sample value."""
    low, high = _one_sample("index", 3 * finite("index", index), n, confidence, alternative)
    return Interval(low / 3, high / 3)


@quiet
def exceedance(
    k: ArrayLike, n: ArrayLike, *, confidence: ArrayLike = 0.95, alternative: Alternative = "two-sided"
) -> Interval:
    """Limits for the fraction of the population beyond a fixed limit that lies `k` sample SDs from the sample mean.

    `k` is negative when the mean is itself beyond the limit.
    """
    scores = _one_sample("k", k, n, confidence, opposite(alternative))
    return Interval(*(as_real(normal_above(score)) for score in reversed(scores)))


def _one_sample(name: str, d: ArrayLike, n: ArrayLike, confidence: ArrayLike, alternative: Alternative) -> Interval:
    """Each one-sample quantity is a monotone function of the mean's distance from a fixed point, in SDs."""
    together(**{name: finite(name, d)}, n=size("n", n), confidence=probability("confidence", confidence))
    return cohens_d(d, n, confidence=confidence, alternative=alternative)
