"""t tests of one mean or two."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from nctdist._models.layouts import Study, TDesign
from nctdist._models.power.models import t_test
from nctdist._models.power.planning import detectable, facing, target, two_sizes
from nctdist._models.significance import TTest
from nctdist._numerics.arguments import (
    Alternative,
    Array,
    Count,
    Mask,
    Real,
    as_count,
    as_real,
    choice,
    finite,
    probability,
    quiet,
    together,
)
from nctdist._numerics.search import smallest_size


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

    @property
    def total(self) -> Count:
        """The number of observations, or of pairs."""
        return self.n if self.n2 is None else self.n + self.n2


@quiet
def ttest(
    d: ArrayLike,
    n: ArrayLike,
    n2: ArrayLike | None = None,
    *,
    alpha: ArrayLike = 0.05,
    design: TDesign = "two-sample",
    alternative: Alternative = "two-sided",
    sd_ratio: ArrayLike | None = None,
    exact: bool = False,
) -> Real:
    """The probability that a t test rejects when the true effect is `d` standard deviations.

    `n2` defaults to `n`. `sd_ratio`, the second group's standard deviation over the first's, selects Welch's test, with
    `d` in units of the first. Its power is Satterthwaite's approximation, unless `exact` is set.
    """
    study = _study(design, alternative, sd_ratio)
    n, n2 = study.sizes(n, n2)
    given = {
        "d": finite("d", d),
        "n": n,
        "n2": n2,
        "alpha": probability("alpha", alpha),
        "sd_ratio": study.sd_ratio(sd_ratio),
    }
    together(**given)
    return as_real(t_test(study, alternative, **given, exact=exact).power())


@quiet
def ttest_size(
    d: ArrayLike,
    power: ArrayLike,
    *,
    alpha: ArrayLike = 0.05,
    design: TDesign = "two-sample",
    alternative: Alternative = "two-sided",
    ratio: ArrayLike = 1,
    sd_ratio: ArrayLike | None = None,
    n: ArrayLike | None = None,
    exact: bool = False,
) -> SampleSize:
    """The smallest `n` at which `ttest` reaches `power`, with `n2` = `ratio` · `n` rounded up and both at least 2.

    If `n` is given, the smallest `n2` that goes with it.
    """
    study = replace(_study(design, alternative, sd_ratio), first_given=n is not None)
    power, alpha = target(power, alpha)
    d, power, alpha, fixed, sd_ratio = together(
        d=finite("d", d), power=power, alpha=alpha, **study.allocation(ratio, n), sd_ratio=study.sd_ratio(sd_ratio)
    )
    facing("d", d, alternative)

    def at(n: Array, n2: Array) -> TTest:
        return t_test(study, alternative, d, n, n2, alpha, sd_ratio, exact=exact)

    sought = _search(study, alternative, d, power, alpha, fixed, sd_ratio)
    if exact and study.welch:

        def suffices(n: Array, d: Array, power: Array, alpha: Array, fixed: Array, sd_ratio: Array) -> Mask:
            return (
                t_test(study, alternative, d, *study.allocate(n, fixed), alpha, sd_ratio, exact=True).power() >= power
            )

        guess = np.where(np.isfinite(sought), sought, 2)
        sought = smallest_size(suffices, np.full(d.shape, 2.0), (d, power, alpha, fixed, sd_ratio), guess)
    n, n2 = two_sizes(study, sought, fixed, lambda *n: at(*n).power(), "d = {} is out of reach at ratio = {}", d, fixed)
    test = at(n, n2)
    achieved = map(as_real, (test.power(), test.df, test.nc, test.critical))
    return SampleSize(as_count(n), as_count(n2) if study.two_groups else None, *achieved)


@quiet
def ttest_effect(
    n: ArrayLike,
    power: ArrayLike,
    n2: ArrayLike | None = None,
    *,
    alpha: ArrayLike = 0.05,
    design: TDesign = "two-sample",
    alternative: Alternative = "two-sided",
    sd_ratio: ArrayLike | None = None,
    exact: bool = False,
) -> Real:
    """The smallest effect `d` at which `ttest` reaches `power`. It is negative for the alternative "less"."""
    study = _study(design, alternative, sd_ratio)
    n, n2 = study.sizes(n, n2)
    power, alpha = target(power, alpha)
    n, n2, power, alpha, sd_ratio = together(n=n, n2=n2, power=power, alpha=alpha, sd_ratio=study.sd_ratio(sd_ratio))
    return as_real(detectable(t_test(study, alternative, np.array(1.0), n, n2, alpha, sd_ratio, exact=exact), power))


def _study(design: TDesign, alternative: Alternative, sd_ratio: ArrayLike | None) -> Study:
    choice("design", design, TDesign)
    choice("alternative", alternative, Alternative)
    return Study(design, welch=sd_ratio is not None)


def _search(study: Study, alternative: Alternative, *args: Array) -> Array:
    """The least size that reaches the power, for args = (d, power, alpha, fixed, sd_ratio).

    Power rises with |nc| and with df, but Welch's df can fall as n rises, and the power with it. So the search uses a
    bound on df over all sizes from `first` to n, which is monotone in n and exact at `first`, and starts again from
    each size that the bound cannot rule out.
    """

    def may_suffice(
        n: Array, first: Array, d: Array, power: Array, alpha: Array, fixed: Array, sd_ratio: Array
    ) -> Mask:
        df, error = study.precision(*study.allocate(n, fixed), sd_ratio)
        if study.welch:  # the numerator of Satterthwaite's formula is largest at `first`, its denominator least at n
            df = df * (study.precision(*study.allocate(first, fixed), sd_ratio).error / error) ** 4
        return TTest(d / error, alpha, df, alternative).power() >= power

    first = np.full(np.shape(args[0]), 2.0)
    n = smallest_size(may_suffice, first, (first, *args))
    while study.welch and (moved := (first < n) & np.isfinite(n)).any():
        first[moved] = n[moved]
        n[moved] = smallest_size(may_suffice, first[moved], [arg[moved] for arg in (first, *args)])
    return n
