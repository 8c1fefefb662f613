"""Power, sample size and detectable effect of t tests, and of two one-sided tests for equivalence.

`design` is "two-sample" (`n` and `n2` per group), "one-sample", or "paired" (`n` pairs, and the standard deviation is
that of the differences). `alternative` is "two-sided", where both tails count, "less" or "greater". Numeric arguments
broadcast, and a bad or impossible request raises ValueError.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from nctdist._applications import equivalence as _equivalence
from nctdist._applications import ttest as _ttest
from nctdist._applications.arguments import (
    Alternative,
    Array,
    Count,
    Real,
    as_count,
    as_real,
    choice,
    finite,
    positive,
    probability,
    quiet,
    real,
    require,
    together,
)
from nctdist._applications.designs import Design, EquivalenceDesign, Study, second_size
from nctdist._applications.search import LARGEST_SIZE, TOO_LARGE

__all__ = ["EquivalenceSize", "SampleSize", "tost", "tost_size", "ttest", "ttest_effect", "ttest_size"]


class SampleSize(NamedTuple):
    """The sizes for a t test, and what they achieve."""

    n: Count
    n2: Count | None
    """None in a design with one group."""
    power: Real
    df: Real
    nc: Real
    critical_t: Real
    """Negative for the alternative "less"; to be taken with both signs for "two-sided"."""


class EquivalenceSize(NamedTuple):
    """The sizes for two one-sided tests, and what they achieve."""

    n: Count
    n2: Count | None
    """None in a design with one group."""
    power: Real
    df: Real
    critical_t: Real


@quiet
def ttest(
    d: ArrayLike,
    n: ArrayLike,
    n2: ArrayLike | None = None,
    *,
    alpha: ArrayLike = 0.05,
    design: Design = "two-sample",
    alternative: Alternative = "two-sided",
    sd_ratio: ArrayLike | None = None,
) -> Real:
    """The probability that a t test rejects when the true effect is `d` standard deviations.

    `n2` defaults to `n`. `sd_ratio`, the second group's standard deviation over the first's, selects Welch's test by
    Satterthwaite's approximation; `d` is then in units of the first.
    """
    study = _t_study(design, alternative, sd_ratio)
    n, n2 = study.sizes(n, n2)
    d, n, n2, alpha, sd_ratio = together(
        d=finite("d", d), n=n, n2=n2, alpha=probability("alpha", alpha), sd_ratio=study.sd_ratio(sd_ratio)
    )
    df, error = study.precision(n, n2, sd_ratio)
    return as_real(_ttest.rejection(d / error, df, alpha, alternative))


@quiet
def ttest_size(
    d: ArrayLike,
    power: ArrayLike,
    *,
    alpha: ArrayLike = 0.05,
    design: Design = "two-sample",
    alternative: Alternative = "two-sided",
    ratio: ArrayLike = 1,
    sd_ratio: ArrayLike | None = None,
) -> SampleSize:
    """The smallest `n` at which `ttest` reaches `power`, with `n2` = `ratio` · `n` rounded up and both at least 2."""
    study = _t_study(design, alternative, sd_ratio)
    power, alpha = _target(power, alpha)
    d, power, alpha, ratio, sd_ratio = together(
        d=finite("d", d), power=power, alpha=alpha, ratio=study.ratio(ratio), sd_ratio=study.sd_ratio(sd_ratio)
    )
    require(d != 0, "d is zero, so the power equals alpha at every sample size")
    if alternative != "two-sided":
        message = f"d = {{}} points away from the alternative {alternative!r}, so the power stays below alpha"
        require((d > 0) == (alternative == "greater"), message, d)
    n = _ttest.size(study, alternative, d, power, alpha, ratio, sd_ratio)
    n2 = second_size(n, ratio)
    require(np.maximum(n, n2) <= LARGEST_SIZE, f"d = {{}} is out of reach at ratio = {{}}: {TOO_LARGE}", d, ratio)
    df, error = study.precision(n, n2, sd_ratio)
    return SampleSize(
        n=as_count(n),
        n2=as_count(n2) if study.two_groups else None,
        power=as_real(_ttest.rejection(d / error, df, alpha, alternative)),
        df=as_real(df),
        nc=as_real(d / error),
        critical_t=as_real(_ttest.critical_t(df, alpha, alternative)),
    )


@quiet
def ttest_effect(
    n: ArrayLike,
    power: ArrayLike,
    n2: ArrayLike | None = None,
    *,
    alpha: ArrayLike = 0.05,
    design: Design = "two-sample",
    alternative: Alternative = "two-sided",
    sd_ratio: ArrayLike | None = None,
) -> Real:
    """The smallest effect `d` at which `ttest` reaches `power`. It is negative for the alternative "less"."""
    study = _t_study(design, alternative, sd_ratio)
    n, n2 = study.sizes(n, n2)
    power, alpha = _target(power, alpha)
    n, n2, power, alpha, sd_ratio = together(n=n, n2=n2, power=power, alpha=alpha, sd_ratio=study.sd_ratio(sd_ratio))
    df, error = study.precision(n, n2, sd_ratio)
    return as_real(_ttest.noncentrality(power, df, alpha, alternative) * error)


@quiet
def tost(
    diff: ArrayLike,
    sd: ArrayLike,
    n: ArrayLike,
    n2: ArrayLike | None = None,
    *,
    bounds: tuple[ArrayLike, ArrayLike],
    alpha: ArrayLike = 0.05,
    design: EquivalenceDesign = "two-sample",
) -> Real:
    """The exact probability that two one-sided t tests, each at level `alpha`, place the difference within `bounds`.

    `diff` is the true difference, in the units of `sd` and `bounds`. An infinite bound gives a test of non-inferiority.
    The design "crossover" is the 2×2 one: `n` and `n2` count the subjects in each sequence, and `sd` is the standard
    deviation within subjects.
    """
    choice("design", design, EquivalenceDesign)
    study = Study(design)
    n, n2 = study.sizes(n, n2)
    return as_real(_equivalence.power(study, *together(n=n, n2=n2, **_hypotheses(diff, sd, bounds, alpha))))


@quiet
def tost_size(
    diff: ArrayLike,
    sd: ArrayLike,
    power: ArrayLike,
    *,
    bounds: tuple[ArrayLike, ArrayLike],
    alpha: ArrayLike = 0.05,
    design: EquivalenceDesign = "two-sample",
    ratio: ArrayLike = 1,
) -> EquivalenceSize:
    """The smallest `n` at which `tost` reaches `power`, with `n2` = `ratio` · `n` rounded up and both at least 2."""
    choice("design", design, EquivalenceDesign)
    study = Study(design)
    given = _hypotheses(diff, sd, bounds, alpha)
    power, ratio, diff, sd, low, high, alpha = together(
        power=_target(power, alpha)[0], ratio=study.ratio(ratio), **given
    )
    message = "diff = {} is not inside the bounds ({}, {}), so the power never exceeds alpha"
    require((low < diff) & (diff < high), message, diff, low, high)
    n = _equivalence.size(study, power, ratio, diff, sd, low, high, alpha)
    n2 = second_size(n, ratio)
    require(np.maximum(n, n2) <= LARGEST_SIZE, f"diff = {{}} is too near a bound for sd = {{}}: {TOO_LARGE}", diff, sd)
    df = study.precision(n, n2).df
    return EquivalenceSize(
        n=as_count(n),
        n2=as_count(n2) if study.two_groups else None,
        power=as_real(_equivalence.power(study, n, n2, diff, sd, low, high, alpha)),
        df=as_real(df),
        critical_t=as_real(_ttest.critical_t(df, alpha, "greater")),
    )


def _t_study(design: Design, alternative: Alternative, sd_ratio: ArrayLike | None) -> Study:
    choice("design", design, Design)
    choice("alternative", alternative, Alternative)
    return Study(design, welch=sd_ratio is not None)


def _target(power: ArrayLike, alpha: ArrayLike) -> tuple[Array, Array]:
    power, alpha = probability("power", power), probability("alpha", alpha)
    together(power=power, alpha=alpha)
    require(power > alpha, "power = {} must exceed alpha = {}, which chance alone achieves", power, alpha)
    return power, alpha


def _hypotheses(
    diff: ArrayLike, sd: ArrayLike, bounds: tuple[ArrayLike, ArrayLike], alpha: ArrayLike
) -> dict[str, Array]:
    """The checked arguments that `tost` and `tost_size` share, by name."""
    try:
        low, high = bounds
    except (TypeError, ValueError):
        raise ValueError(f"bounds must be a pair (low, high), not {bounds!r:.60}") from None
    low, high = together(low=real("bounds", low), high=real("bounds", high))
    require(low < high, "bounds must be (low, high) with low < high, not ({}, {})", low, high)
    require(np.isfinite(low) | np.isfinite(high), "bounds are both infinite, which leaves nothing to test")
    alpha = probability("alpha", alpha)
    require(alpha < 0.5, "alpha is the level of each one-sided test and must be below 0.5, not {}", alpha)
    return {"diff": finite("diff", diff), "sd": positive("sd", sd), "low": low, "high": high, "alpha": alpha}
