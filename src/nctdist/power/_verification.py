"""A verification: whether a sample's tolerance limits will lie within a specification."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from nctdist._models.layouts import ONE_SAMPLE
from nctdist._models.power.allocation import Equal
from nctdist._models.power.calls import after_pilot, figures, found_sizes, pilot
from nctdist._models.power.claims import WithinSpecification
from nctdist._models.power.difference import Difference, Pooled
from nctdist._models.power.model import Model
from nctdist._models.processes.capability import specification
from nctdist._numerics.arguments import (
    Array,
    Count,
    Real,
    as_count,
    as_real,
    finite,
    positive,
    probability,
    quiet,
    require,
    size,
)


class VerificationSize(NamedTuple):
    """The number of units to test, the chance that they pass, and their tolerance factor.

    `verification_size` returns it.

    >>> from nctdist import power
    >>> n, chance, k = power.verification_size(21, 2, 0.9, lower=15, coverage=0.95)
    >>> n, round(float(chance), 4), round(float(k), 3)
    (19, 0.9044, 2.423)
    """

    n: Count
    power: Real
    k: Real


@quiet
def verification(
    mean: ArrayLike,
    sd: ArrayLike,
    n: ArrayLike,
    *,
    lower: ArrayLike | None = None,
    upper: ArrayLike | None = None,
    coverage: ArrayLike = 0.9,
    confidence: ArrayLike = 0.95,
    sd_df: ArrayLike | None = None,
    assurance: ArrayLike | None = None,
) -> Real:
    """The probability that `n` units of a normal population, with this `mean` and `sd`, pass a specification.

    They pass if their tolerance limit, of this `coverage` and `confidence`, lies above `lower` or below `upper`. With
    both, their two-sided tolerance interval must lie between them. `sd_df` and `assurance` are as for `ttest`.

    >>> from nctdist import power
    >>> power.verification(21, 2, [10, 19], lower=15, coverage=0.95).round(4)
    array([0.6004, 0.9044])
    """
    given = {"mean": finite("mean", mean), "sd": positive("sd", sd), "n": size("n", n)} | pilot(sd_df, assurance)
    return as_real(_study(lower, upper, coverage, confidence, given)[1].power(given["mean"], (given["n"],)))


@quiet
def verification_size(
    mean: ArrayLike,
    sd: ArrayLike,
    power: ArrayLike,
    *,
    lower: ArrayLike | None = None,
    upper: ArrayLike | None = None,
    coverage: ArrayLike = 0.9,
    confidence: ArrayLike = 0.95,
    sd_df: ArrayLike | None = None,
    assurance: ArrayLike | None = None,
) -> VerificationSize:
    """The smallest number of units that passes a specification with the probability `power`, as a `VerificationSize`.

    The other arguments are those of `verification`.

    >>> from nctdist import power
    >>> power.verification_size(21, [1.5, 2, 2.5], 0.9, lower=15, coverage=0.95).n
    array([10, 19, 48])
    """
    mean = finite("mean", mean)
    sd = positive("sd", sd)
    power = probability("power", power)
    claim, model = _study(lower, upper, coverage, confidence, {"mean": mean, "sd": sd} | pilot(sd_df, assurance))
    message = "mean = {} is too near a limit for sd = {}, so even the population itself would not pass"
    require(claim.room(mean, sd) > 0, message, mean, sd)
    sizes = found_sizes(model, mean, power, Equal(), "mean = {} is too near a limit for sd = {}", mean, sd)
    return VerificationSize(as_count(sizes[0]), *figures(sizes, model.power(mean, sizes), claim.factor(sizes[0])))


def _study(
    lower: ArrayLike | None,
    upper: ArrayLike | None,
    coverage: ArrayLike,
    confidence: ArrayLike,
    given: dict[str, Array],
) -> tuple[WithinSpecification, Model]:
    levels = {"coverage": probability("coverage", coverage), "confidence": probability("confidence", confidence)}
    ends = specification(lower, upper, **levels, **given)
    claim = WithinSpecification(
        ends.get("lower", -np.inf),
        ends.get("upper", np.inf),
        **levels,
        sides=1 if lower is None or upper is None else 2,
    )
    return claim, after_pilot(Difference(Pooled(ONE_SAMPLE), claim, given["sd"]), given)
