"""The test of a bivariate normal correlation."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from nctdist._models.correlation import LEAST_PAIRS, as_z
from nctdist._models.power import solver
from nctdist._models.power.allocation import Equal
from nctdist._models.power.calls import facing, found_sizes, target
from nctdist._models.power.correlation import ExactCorrelation
from nctdist._numerics.arguments import (
    Alternative,
    Array,
    Count,
    Real,
    as_count,
    as_real,
    choice,
    probability,
    quiet,
    size,
    together,
)


class CorrelationSize(NamedTuple):
    """The number of pairs for a test of a correlation, and the power that it achieves. `correlation_size` returns it.

    >>> from nctdist import power
    >>> n, achieved = power.correlation_size(0.3, 0.8)
    >>> n, round(float(achieved), 4)
    (84, 0.8003)
    """

    n: Count
    power: Real


@quiet
def correlation(
    r: ArrayLike, n: ArrayLike, *, null: ArrayLike = 0, alpha: ArrayLike = 0.05, alternative: Alternative = "two-sided"
) -> Real:
    """The exact power of the test that a correlation is `null`, when it is `r`, on `n` pairs at the level `alpha`.

    For a `null` of 0 that is the usual t test. For any other it rejects in equal tails of the exact distribution.
    `alternative` is "two-sided", "less" or "greater".

    >>> from nctdist import power
    >>> power.correlation(0.3, [50, 84]).round(4)
    array([0.5722, 0.8003])
    """
    true, n = as_z("r", r), size("n", n, LEAST_PAIRS)
    return as_real(_model(null, alpha, alternative, r=true, n=n).power(true, (n,)))


@quiet
def correlation_size(
    r: ArrayLike,
    power: ArrayLike,
    *,
    null: ArrayLike = 0,
    alpha: ArrayLike = 0.05,
    alternative: Alternative = "two-sided",
) -> CorrelationSize:
    """The smallest number of pairs that has the `power` to detect a correlation of `r`, as a `CorrelationSize`.

    The other arguments are those of `correlation`.

    >>> from nctdist import power
    >>> power.correlation_size([0.1, 0.3, 0.5], 0.8).n
    array([782,  84,  29])
    """
    true, power = as_z("r", r), target(power, alpha)
    model = _model(null, alpha, alternative, r=true, power=power)
    facing("r - null", np.tanh(true) - np.tanh(model.null), alternative)
    sizes = found_sizes(model, true, power, Equal(), "r = {} is out of reach", np.tanh(true))
    return CorrelationSize(as_count(sizes[0]), as_real(model.power(true, sizes)))


@quiet
def correlation_effect(
    n: ArrayLike,
    power: ArrayLike,
    *,
    null: ArrayLike = 0,
    alpha: ArrayLike = 0.05,
    alternative: Alternative = "two-sided",
) -> Real:
    """The correlation nearest to `null` that `n` pairs have the `power` to detect.

    It is above `null`, unless the alternative is "less". The other arguments are those of `correlation`.

    >>> from nctdist import power
    >>> print(power.correlation_effect(50, 0.8).round(4))
    0.3837
    """
    n, power = size("n", n, LEAST_PAIRS), target(power, alpha)
    return as_real(np.tanh(solver.effect(_model(null, alpha, alternative, n=n, power=power), (n,), power)))


def _model(null: ArrayLike, alpha: ArrayLike, alternative: Alternative, **others: Array) -> ExactCorrelation:
    """The model, whose numbers must broadcast with the `others`."""
    choice("alternative", alternative, Alternative)
    null, alpha = as_z("null", null), probability("alpha", alpha)
    together(**others, null=null, alpha=alpha)
    return ExactCorrelation(alpha, null, alternative)
