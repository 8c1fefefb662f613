"""t tests of one mean or two."""

from typing import NamedTuple

from numpy.typing import ArrayLike

from nctdist._models.layouts import LAYOUTS, TDesign, checked_sizes, require_two_groups
from nctdist._models.power import solver
from nctdist._models.power.calls import after_pilot, allocated, counts, facing, figures, found_sizes, pilot, target
from nctdist._models.power.claims import NotZero
from nctdist._models.power.difference import DifferenceTest, Pooled, Satterthwaite
from nctdist._models.power.model import Model
from nctdist._models.power.wrappers import RandomVariances
from nctdist._numerics.arguments import (
    Alternative,
    Array,
    Count,
    Real,
    as_real,
    choice,
    finite,
    positive,
    probability,
    quiet,
    together,
)


class SampleSize(NamedTuple):
    """The sizes for a t test, and what they achieve. `ttest_size` returns it.

    >>> from nctdist import power
    >>> size = power.ttest_size(0.5, 0.8, ratio=2)
    >>> size.n, size.n2, size.total
    (48, 96, 144)
    """

    n: Count
    """The size of the first group, or of the only one."""
    n2: Count | None
    """The size of the second group, or None in a design with one group."""
    power: Real
    """The power at those sizes."""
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
    sd_df: ArrayLike | None = None,
    assurance: ArrayLike | None = None,
) -> Real:
    """The probability that a t test at the level `alpha` rejects, when the true effect is `d` standard deviations.

    `design` is "two-sample" (`n` and `n2` in the groups, and `n2` defaults to `n`), "one-sample", "paired" (`n` pairs,
    and the SD is that of the differences) or "crossover" (`n` and `n2` in the sequences, and it is that within a
    subject). `alternative` is "two-sided", where both tails count, "less" or "greater".

    `sd_ratio`, the second group's SD over the first's, selects Welch's test, with `d` in units of the first. Its power
    is Satterthwaite's approximation, unless `exact` is set.

    If the SD in `d` is an estimate on `sd_df` degrees of freedom, the result is the expected power. With `assurance`
    it is instead the power that is reached or exceeded with that probability.

    >>> from nctdist import power
    >>> power.ttest(0.5, [20, 64]).round(4)
    array([0.3379, 0.8015])
    """
    given = _checked(design, alternative, alpha, sd_ratio) | pilot(sd_df, assurance)
    d, sizes = finite("d", d), checked_sizes(design, n, n2, each_has_sd=sd_ratio is not None)
    together(d=d, **sizes, **given)
    return as_real(_models(design, alternative, given, exact)[1].power(d, tuple(sizes.values())))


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
    sd_df: ArrayLike | None = None,
    assurance: ArrayLike | None = None,
) -> SampleSize:
    """The smallest sizes at which a t test has the `power` to detect an effect of `d` standard deviations.

    The second group has `ratio` times as many as the first, rounded up, and each has at least 2. If `n` is given, it
    fixes the first group, and the second is found. The other arguments are those of `ttest`. Returns a `SampleSize`.

    >>> from nctdist import power
    >>> power.ttest_size([0.2, 0.5, 0.8], 0.8).n
    array([394,  64,  26])
    """
    given = _checked(design, alternative, alpha, sd_ratio) | pilot(sd_df, assurance)
    allocation, fixed = allocated(design, ratio, n)
    d, power, *_ = together(d=finite("d", d), power=target(power, alpha), **fixed, **given)
    facing("d", d, alternative)
    formula, model = _models(design, alternative, given, exact)
    sizes = found_sizes(model, d, power, allocation, "d = {} is out of reach at ratio = {}", d, *fixed.values())
    test = formula.test(d, sizes)
    return SampleSize(*counts(sizes), *figures(sizes, model.power(d, sizes), test.df, test.nc, test.critical))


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
    sd_df: ArrayLike | None = None,
    assurance: ArrayLike | None = None,
) -> Real:
    """The smallest effect, in standard deviations, that a t test of the size `n` has the `power` to detect.

    It is negative for the alternative "less". The other arguments are those of `ttest`.

    >>> from nctdist import power
    >>> print(power.ttest_effect(20, 0.8).round(4))
    0.9091
    """
    given = _checked(design, alternative, alpha, sd_ratio) | pilot(sd_df, assurance)
    power, sizes = target(power, alpha), checked_sizes(design, n, n2, each_has_sd=sd_ratio is not None)
    together(**sizes, power=power, **given)
    return as_real(solver.effect(_models(design, alternative, given, exact)[1], tuple(sizes.values()), power))


def _checked(
    design: TDesign, alternative: Alternative, alpha: ArrayLike, sd_ratio: ArrayLike | None
) -> dict[str, Array]:
    """The numbers that describe the test, by name."""
    choice("design", design, TDesign)
    choice("alternative", alternative, Alternative)
    if sd_ratio is None:
        return {"alpha": probability("alpha", alpha)}
    require_two_groups(design, "sd_ratio")
    return {"alpha": probability("alpha", alpha), "sd_ratio": positive("sd_ratio", sd_ratio)}


def _models(
    design: TDesign, alternative: Alternative, given: dict[str, Array], exact: bool
) -> tuple[DifferenceTest, Model]:
    """The test by its formula, and the model that was asked for."""
    claim = NotZero(given["alpha"], alternative)
    if "sd_ratio" not in given:
        formula = DifferenceTest(Pooled(LAYOUTS[design]), claim)
        return formula, after_pilot(formula, given)
    formula = DifferenceTest(Satterthwaite(given["sd_ratio"]), claim)
    return formula, after_pilot(RandomVariances(formula) if exact else formula, given)
