"""Two one-sided t tests for equivalence."""

from typing import NamedTuple

from numpy.typing import ArrayLike

from nctdist._models.layouts import EquivalenceDesign, Study
from nctdist._models.power import equivalence
from nctdist._models.power.planning import target, two_sizes
from nctdist._models.significance import critical_t
from nctdist._numerics.arguments import (
    Array,
    Count,
    Real,
    as_count,
    as_real,
    choice,
    equivalence_test,
    finite,
    positive,
    quiet,
    require,
    together,
)


class EquivalenceSize(NamedTuple):
    """The sizes for two one-sided tests, and what they achieve."""

    n: Count
    n2: Count | None
    """None in a design with one group."""
    power: Real
    df: Real
    critical_t: Real

    @property
    def total(self) -> Count:
        """The number of subjects, or of pairs."""
        return self.n if self.n2 is None else self.n + self.n2


class ThreeSequenceSize(EquivalenceSize):
    """The same for a design with three sequences of `n`, where `n2` is None."""

    __slots__ = ()

    @property
    def total(self) -> Count:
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
) -> Real:
    """The exact probability that two one-sided t tests, each at level `alpha`, place the difference within `bounds`.

    `diff` is the true difference, in the units of `sd` and `bounds`. An infinite bound gives a test of non-inferiority.
    "parallel" is another name for "two-sample". In a "crossover", or "2x2", and in the replicate designs "2x2x3",
    "2x2x4" and "2x3x3", `n` and `n2` count the subjects in each sequence, and `sd` is that within subjects.
    """
    choice("design", design, EquivalenceDesign)
    study = Study(design)
    n, n2 = study.sizes(n, n2)
    given = {"n": n, "n2": n2, **_hypotheses(diff, sd, bounds, alpha)}
    together(**given)
    return as_real(equivalence.power(study, **given))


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
) -> EquivalenceSize:
    """The smallest `n` at which `tost` reaches `power`, with `n2` = `ratio` · `n` rounded up and both at least 2.

    If `n` is given, the smallest `n2` that goes with it.
    """
    choice("design", design, EquivalenceDesign)
    study = Study(design, first_given=n is not None)
    given = _hypotheses(diff, sd, bounds, alpha)
    power, fixed, *hypotheses = together(power=target(power, alpha)[0], **study.allocation(ratio, n), **given)
    diff, sd, low, high, alpha = hypotheses
    message = "diff = {} is not inside the bounds ({}, {}), so the power never exceeds alpha"
    require((low < diff) & (diff < high), message, diff, low, high)

    def power_at(n: Array, n2: Array) -> Array:
        return equivalence.power(study, n, n2, *hypotheses)

    sought = equivalence.size(study, power, fixed, *hypotheses)
    n, n2 = two_sizes(study, sought, fixed, power_at, "diff = {} is too near a bound for sd = {}", diff, sd)
    df = study.precision(n, n2).df
    return (ThreeSequenceSize if study.groups == 3 else EquivalenceSize)(
        n=as_count(n),
        n2=as_count(n2) if study.two_groups else None,
        power=as_real(power_at(n, n2)),
        df=as_real(df),
        critical_t=as_real(critical_t(df, alpha, "greater")),
    )


def _hypotheses(
    diff: ArrayLike, sd: ArrayLike, bounds: tuple[ArrayLike, ArrayLike], alpha: ArrayLike
) -> dict[str, Array]:
    """The checked arguments that `tost` and `tost_size` share, by name."""
    return {"diff": finite("diff", diff), "sd": positive("sd", sd), **equivalence_test(bounds, alpha)}
