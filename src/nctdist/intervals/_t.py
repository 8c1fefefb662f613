"""Limits that come from inverting the noncentral t."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from nctdist._models.effects import bayes
from nctdist._models.effects.limits import nc_limits, scaled_limits
from nctdist._models.effects.units import difference_limits
from nctdist._models.layouts import precision_of
from nctdist._numerics.arguments import (
    Alternative,
    Real,
    as_real,
    choice,
    finite,
    opposite,
    positive,
    probability,
    quiet,
    size,
    together,
)
from nctdist._numerics.laws import normal_above


class Interval(NamedTuple):
    """Confidence limits. A side that was left open is the end of the quantity's range.

    >>> from nctdist import intervals
    >>> low, high = intervals.nc(2.7, 20, alternative="greater")
    >>> print(f"{low:.4f} to {high:.4f}")
    0.8828 to inf
    """

    low: Real
    high: Real


@quiet
def nc(
    t: ArrayLike, df: ArrayLike, *, confidence: ArrayLike = 0.95, alternative: Alternative = "two-sided"
) -> Interval:
    """The `Interval` for the noncentrality, from an observed statistic `t` with `df` degrees of freedom.

    >>> from nctdist import intervals
    >>> low, high = intervals.nc(2.7, 20)
    >>> print(f"{low:.4f} to {high:.4f}")
    0.5425 to 4.8005
    """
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
    """The `Interval` for the true effect, from an observed `d`: of one sample or `n` pairs, or with `n2` of two
    samples.

    >>> from nctdist import intervals
    >>> low, high = intervals.cohens_d(0.5, 30, 30)
    >>> print(f"{low:.4f} to {high:.4f}")
    -0.0162 to 1.0121
    """
    precision = precision_of(n, n2)
    d, _, confidence = together(d=finite("d", d), n=precision.df, confidence=probability("confidence", confidence))
    return Interval(*map(as_real, scaled_limits(d, precision, confidence, alternative)))


@quiet
def difference(
    diff: ArrayLike,
    sd: ArrayLike,
    n: ArrayLike,
    n2: ArrayLike | None = None,
    *,
    confidence: ArrayLike = 0.95,
    alternative: Alternative = "two-sided",
) -> Interval:
    """The `Interval` for a true mean or difference in the data's units, from the observed one, `diff`.

    `sd` is the SD of one sample of `n`, or of the differences of `n` pairs, or with `n2` the pooled SD of two samples.

    >>> from nctdist import intervals
    >>> low, high = intervals.difference(2.8, 5, 40, 38)
    >>> print(f"{low:.4f} to {high:.4f}")
    0.5441 to 5.0559
    """
    df, error = precision_of(n, n2)
    diff, sd, df, confidence = together(
        diff=finite("diff", diff), sd=positive("sd", sd), n=df, confidence=probability("confidence", confidence)
    )
    return Interval(*map(as_real, difference_limits(diff, sd * error, df, confidence, alternative)))


@quiet
def log_bayes_factor(
    t: ArrayLike,
    n: ArrayLike,
    n2: ArrayLike | None = None,
    *,
    prior_scale: ArrayLike = bayes.USUAL_SCALE,
    alternative: Alternative = "two-sided",
) -> Real:
    """The natural logarithm of the Bayes factor for an effect over none, from a statistic `t`.

    The statistic is that of one sample or `n` pairs, or with `n2` of two samples. The prior on the true d is Cauchy's,
    centred on 0 with the scale `prior_scale`. Under the alternative "greater" or "less" it is that half of it.

    >>> from nctdist import intervals
    >>> print(intervals.log_bayes_factor([0.5, 1000], [20, 100], [20, 100]).round(4))
    [ -1.0755 836.0536]
    """
    choice("alternative", alternative, Alternative)
    precision = precision_of(n, n2)
    t, _, scale = together(t=finite("t", t), n=precision.df, prior_scale=positive("prior_scale", prior_scale))
    return as_real(bayes.log_factor(t, precision, scale, alternative))


@quiet
def cv(
    cv: ArrayLike, n: ArrayLike, *, confidence: ArrayLike = 0.95, alternative: Alternative = "two-sided"
) -> Interval:
    """The `Interval` for σ/μ in a population with a positive mean, from the coefficient of variation `cv` of `n`
    values.

    `high` is infinite where the data do not show that the mean is above zero.

    >>> from nctdist import intervals
    >>> low, high = intervals.cv(0.02, 6)
    >>> print(f"{low:.4f} to {high:.4f}")
    0.0125 to 0.0491
    """
    inverse = _one_sample("cv", 1 / positive("cv", cv), n, confidence, opposite(alternative))
    return Interval(*(as_real(np.where(limit > 0, 1 / limit, np.inf)) for limit in reversed(inverse)))


@quiet
def capability(
    index: ArrayLike, n: ArrayLike, *, confidence: ArrayLike = 0.95, alternative: Alternative = "two-sided"
) -> Interval:
    """The `Interval` for Cpl = (μ − L)/3σ or Cpu = (U − μ)/3σ, from that `index` of a sample of `n`.

    >>> from nctdist import intervals
    >>> low, high = intervals.capability(1.5, 100)
    >>> print(f"{low:.4f} to {high:.4f}")
    1.2809 to 1.7181
    """
    low, high = _one_sample("index", 3 * finite("index", index), n, confidence, alternative)
    return Interval(low / 3, high / 3)


@quiet
def exceedance(
    k: ArrayLike, n: ArrayLike, *, confidence: ArrayLike = 0.95, alternative: Alternative = "two-sided"
) -> Interval:
    """The `Interval` for the fraction of a population beyond a limit that is `k` SDs from the mean of a sample of `n`.

    `k` is negative when the mean is itself beyond the limit.

    >>> from nctdist import intervals
    >>> low, high = intervals.exceedance(2, 30)
    >>> print(f"{low:.4f} to {high:.4f}")
    0.0044 to 0.0855
    """
    scores = _one_sample("k", k, n, confidence, opposite(alternative))
    return Interval(*(as_real(normal_above(score)) for score in reversed(scores)))


def _one_sample(name: str, d: ArrayLike, n: ArrayLike, confidence: ArrayLike, alternative: Alternative) -> Interval:
    """Each one-sample quantity is a monotone function of the mean's distance from a fixed point, in SDs."""
    together(**{name: finite(name, d)}, n=size("n", n), confidence=probability("confidence", confidence))
    return cohens_d(d, n, confidence=confidence, alternative=alternative)
