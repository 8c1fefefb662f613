"""Two one-sided t tests for equivalence."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from nctdist._models.layouts import LAYOUTS, TWO_SAMPLES, EquivalenceDesign, checked_sizes
from nctdist._models.power.calls import after_pilot, allocated, counts, figures, found_sizes, pilot, target
from nctdist._models.power.claims import WithinMargin
from nctdist._models.power.difference import Difference, Pooled, Satterthwaite
from nctdist._models.power.model import OneSD
from nctdist._models.power.wrappers import RandomCovariates, RandomVariances
from nctdist._models.significance import critical_t
from nctdist._numerics.arguments import (
    Array,
    Count,
    Real,
    as_real,
    choice,
    equivalence_test,
    finite,
    positive,
    quiet,
    require,
    together,
    whole,
)


class EquivalenceSize(NamedTuple):
    """The sizes for two one-sided tests, and what they achieve. `tost_size` returns it.

    >>> from nctdist import power
    >>> size = power.tost_size(0, 1, 0.8, bounds=(-0.5, 0.5))
    >>> size.n, size.n2, size.total
    (70, 70, 140)
    """

    n: Count
    """The size of the first group or sequence."""
    n2: Count | None
    """The size of the second, or None in a design with one group."""
    power: Real
    """The power at those sizes."""
    df: Real
    critical_t: Real

    @property
    def total(self) -> Count:
        """The number of subjects, or of pairs."""
        return self.n if self.n2 is None else self.n + self.n2


class ThreeSequenceSize(EquivalenceSize):
    """The `EquivalenceSize` of a design with three sequences of `n`. Its `n2` is None.

    >>> from nctdist import power
    >>> size = power.tost_size(0.05, 0.3, 0.8, bounds=(-0.22, 0.22), design="2x3x3")
    >>> size.n, size.total
    (11, 33)
    """

    __slots__ = ()

    @property
    def total(self) -> Count:
        """The number of subjects in all three sequences."""
        return 3 * self.n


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
    sd_ratio: ArrayLike | None = None,
    covariates: ArrayLike = 0,
    sd_df: ArrayLike | None = None,
    assurance: ArrayLike | None = None,
) -> Real:
    """The exact probability that two one-sided t tests, each at level `alpha`, place the difference within `bounds`.

    `diff` is the true difference, in the units of `sd` and `bounds`. An infinite bound gives a test of non-inferiority.
    `design` is as for `ttest`, with `n` and `n2` in the groups, and "parallel" is another name for "two-sample". In a
    "crossover", or "2x2", and in the replicate designs "2x2x3", "2x2x4" and "2x3x3", `n` and `n2` count the subjects in
    each sequence, and `sd` is that within subjects.

    Two samples may be analysed by Welch's test, where the second's SD is `sd_ratio` times `sd`. Or they may be adjusted
    for so many normal `covariates`, and `sd` is then what those leave. `sd_df` and `assurance` are as for `ttest`.

    >>> from nctdist import power
    >>> power.tost(0, 1, [40, 70], bounds=(-0.5, 0.5)).round(4)
    array([0.4325, 0.8059])
    """
    given = _checked(design, diff, sd, bounds, alpha, sd_ratio, covariates) | pilot(sd_df, assurance)
    sizes = checked_sizes(design, n, n2, each_has_sd=sd_ratio is not None)
    together(**sizes, **given)
    model, groups = _model(design, given), tuple(sizes.values())
    if given["covariates"].any():
        require(model.degrees(groups)[1] > 0, "the sizes leave no df for error with {} covariates", given["covariates"])
    return as_real(after_pilot(model, given).power(given["diff"], groups))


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
    n: ArrayLike | None = None,
    sd_ratio: ArrayLike | None = None,
    covariates: ArrayLike = 0,
    sd_df: ArrayLike | None = None,
    assurance: ArrayLike | None = None,
) -> EquivalenceSize:
    """The smallest sizes at which two one-sided tests have the `power` to place the difference within `bounds`.

    The second group has `ratio` times as many as the first, rounded up, and each has at least 2. If `n` is given, it
    fixes the first group, and the second is found. The other arguments are those of `tost`. Returns an
    `EquivalenceSize`.

    >>> from nctdist import power
    >>> power.tost_size(0, 10, 0.9, bounds=(-4, float("inf")), alpha=0.025).n
    133
    """
    given = _checked(design, diff, sd, bounds, alpha, sd_ratio, covariates) | pilot(sd_df, assurance)
    allocation, fixed = allocated(design, ratio, n)
    power, diff, sd, low, high, *_ = together(power=target(power, alpha), **given, **fixed)
    message = "diff = {} is not inside the bounds ({}, {}), so the power never exceeds alpha"
    require((low < diff) & (diff < high), message, diff, low, high)
    plain = _model(design, given)
    model = after_pilot(plain, given)
    sizes = found_sizes(model, diff, power, allocation, "diff = {} is too near a bound for sd = {}", diff, sd)
    df = plain.degrees(sizes)[1]
    result = ThreeSequenceSize if LAYOUTS[design].groups == 3 else EquivalenceSize
    return result(
        *counts(sizes), *figures(sizes, model.power(diff, sizes), df, critical_t(df, given["alpha"], "greater"))
    )


def _checked(
    design: EquivalenceDesign,
    diff: ArrayLike,
    sd: ArrayLike,
    bounds: tuple[ArrayLike, ArrayLike],
    alpha: ArrayLike,
    sd_ratio: ArrayLike | None,
    covariates: ArrayLike,
) -> dict[str, Array]:
    """The numbers that `tost` and `tost_size` share, by name."""
    choice("design", design, EquivalenceDesign)
    given = {"diff": finite("diff", diff), "sd": positive("sd", sd), **equivalence_test(bounds, alpha)}
    given["covariates"] = whole("covariates", covariates, 0)
    adjusted = bool(given["covariates"].any())
    if (adjusted or sd_ratio is not None) and LAYOUTS[design] != TWO_SAMPLES:
        raise ValueError(f"{'covariates' if adjusted else 'sd_ratio'} is for two samples, not the {design} design")
    if adjusted and sd_ratio is not None:
        raise ValueError("give sd_ratio or covariates, not both: an analysis of covariance has one SD")
    return given if sd_ratio is None else given | {"sd_ratio": positive("sd_ratio", sd_ratio)}


def _model(design: EquivalenceDesign, given: dict[str, Array]) -> OneSD:
    claim, covariates = WithinMargin(given["low"], given["high"], given["alpha"]), given["covariates"]
    if "sd_ratio" in given:
        return RandomVariances(Difference(Satterthwaite(given["sd_ratio"]), claim, given["sd"]))
    formula = Difference(Pooled(LAYOUTS[design], covariates), claim, given["sd"])
    return RandomCovariates(formula, covariates) if np.any(covariates) else formula
