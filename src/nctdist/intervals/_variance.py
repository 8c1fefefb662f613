"""Limits that come from inverting the noncentral F and chi-square. A limit that has no root is 0."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

import nctdist.ncf
import nctdist.ncx2
from nctdist._applications.arguments import (
    Alternative,
    Array,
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
)
from nctdist._applications.effects import limits
from nctdist._applications.summary import Summary, observations, pooled_sd
from nctdist.intervals._t import Interval


class Anova(NamedTuple):
    """A one-way analysis of variance, with confidence limits for the true η²."""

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
    """Limits for the noncentrality, from an observed F statistic."""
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
    """Limits for the noncentrality, from an observed chi-square statistic."""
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
    confidence: ArrayLike = 0.95,
    alternative: Alternative = "two-sided",
) -> Interval:
    """Limits for a partial η², or for R² with fixed predictors, from an observed F statistic.

    They are nc/(nc + `n`). The total size `n` defaults to `dfn` + `dfd` + 1, which it is in a one-way design.
    """
    given = {"f": nonnegative("f", f), "dfn": positive("dfn", dfn), "dfd": positive("dfd", dfd)}
    given["n"] = given["dfn"] + given["dfd"] + 1 if n is None else finite("n", n)
    f, dfn, dfd, n, confidence = together(**given, confidence=probability("confidence", confidence))
    require(n >= dfn + dfd, "n = {} is too few for dfn = {} and dfd = {}: it counts all the observations", n, dfn, dfd)
    return Interval(
        *(as_real(1 / (1 + n / nc)) for nc in ncf(f, dfn, dfd, confidence=confidence, alternative=alternative))
    )


@quiet
def rmsea(
    chi2: ArrayLike,
    df: ArrayLike,
    n: ArrayLike,
    *,
    confidence: ArrayLike = 0.95,
    alternative: Alternative = "two-sided",
) -> Interval:
    """Large-sample limits for the RMSEA of a model, √(nc/(`df`(`n` − 1))), from its chi-square statistic."""
    chi2, df, n, confidence = together(
        chi2=nonnegative("chi2", chi2),
        df=positive("df", df),
        n=size("n", n),
        confidence=probability("confidence", confidence),
    )
    ends = ncx2(chi2, df, confidence=confidence, alternative=alternative)
    return Interval(*(as_real(np.sqrt(nc / df / (n - 1))) for nc in ends))


@quiet
def anova(*groups: ArrayLike, confidence: ArrayLike = 0.95, alternative: Alternative = "two-sided") -> Anova:
    """The η² of raw data, given as one sample for each group."""
    samples = [Summary().add(observations(f"group {i}", group)) for i, group in enumerate(groups, 1)]
    return anova_of("the groups", samples, confidence, alternative)


@quiet
def anova_from_stats(
    means: ArrayLike,
    sds: ArrayLike,
    sizes: ArrayLike,
    *,
    confidence: ArrayLike = 0.95,
    alternative: Alternative = "two-sided",
) -> Anova:
    """`anova` from the groups' means, sample standard deviations and sizes, which run along the last axis."""
    means, sds, sizes = together(
        means=finite("means", means), sds=nonnegative("sds", sds), sizes=size("sizes", sizes, 1)
    )
    _compares(means.shape[-1] if means.ndim else 1)
    within = np.hypot.reduce(sds * np.sqrt(sizes - 1), -1)
    require(within > 0, "no variation within the groups: each has one value, or a standard deviation of zero")
    return _analyse(means - means[..., :1], sizes, within / np.sqrt((sizes - 1).sum(-1)), confidence, alternative)


@quiet
def anova_of(name: str, samples: Sequence[Summary], confidence: ArrayLike, alternative: Alternative) -> Anova:
    """`anova` from summaries. `name` is what to call them in an error."""
    _compares(len(samples))
    means = np.array([(sample.origin - samples[0].origin) + sample.offset for sample in samples])
    sizes = np.array([sample.n for sample in samples], dtype=float)
    return _analyse(means, sizes, np.array(pooled_sd(name, *samples)), confidence, alternative)


def _compares(groups: int) -> None:
    if groups < 2:
        raise ValueError(f"an analysis of variance compares at least 2 groups, not {groups}")


def _analyse(means: Array, sizes: Array, sd: Array, confidence: ArrayLike, alternative: Alternative) -> Anova:
    gaps = (means - np.average(means, -1, sizes, keepdims=True)) / sd[..., None]
    between, n, dfn = (sizes * gaps * gaps).sum(-1), sizes.sum(-1), means.shape[-1] - 1.0
    f, dfd = between / dfn, n - dfn - 1
    ends = eta_squared(f, dfn, dfd, confidence=confidence, alternative=alternative)
    estimates = between / (between + dfd), (between - dfn) / (between + dfd + 1)
    return Anova(*map(as_real, np.broadcast_arrays(*estimates, *ends, f, dfn, dfd, nctdist.ncf.sf(f, dfn, dfd, 0.0))))
