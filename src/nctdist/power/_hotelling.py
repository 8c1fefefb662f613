"""Hotelling's test of several outcomes at once."""

from numpy.typing import ArrayLike

from nctdist._models.layouts import LAYOUTS, Design
from nctdist._models.power.hotelling import Hotelling
from nctdist._numerics.arguments import Real, choice, probability, quiet, real, whole
from nctdist.power._equal_groups import EqualGroups
from nctdist.power._f import FSize


@quiet
def hotelling(
    distance: ArrayLike, n: ArrayLike, outcomes: ArrayLike, *, design: Design = "two-sample", alpha: ArrayLike = 0.05
) -> Real:
    """The power of Hotelling's test of so many `outcomes` at the level `alpha`.

    `design` is "two-sample", with `n` in each group, "one-sample" or "paired". `distance` is Mahalanobis's: between
    the two groups' mean vectors, or between the one mean vector and its value under the null hypothesis.

    >>> from nctdist import power
    >>> print(power.hotelling(0.5, 50, 3, design="one-sample").round(4))
    0.8228
    """
    return _study(outcomes, design, alpha).power(distance, n)


@quiet
def hotelling_size(
    distance: ArrayLike,
    power: ArrayLike,
    outcomes: ArrayLike,
    *,
    design: Design = "two-sample",
    alpha: ArrayLike = 0.05,
) -> FSize:
    """The smallest size of each group that has the `power` to detect Mahalanobis's `distance`, as an `FSize`.

    The other arguments are those of `hotelling`.

    >>> from nctdist import power
    >>> power.hotelling_size(0.5, 0.95, 3, design="one-sample").n
    73
    """
    return FSize(*_study(outcomes, design, alpha).size(distance, power))


@quiet
def hotelling_effect(
    n: ArrayLike, power: ArrayLike, outcomes: ArrayLike, *, design: Design = "two-sample", alpha: ArrayLike = 0.05
) -> Real:
    """The smallest Mahalanobis distance that `n` in each group have the `power` to detect.

    The other arguments are those of `hotelling`.

    >>> from nctdist import power
    >>> print(power.hotelling_effect(30, 0.8, 3).round(4))
    0.8829
    """
    return _study(outcomes, design, alpha).effect(n, power)


def _study(outcomes: ArrayLike, design: Design, alpha: ArrayLike) -> EqualGroups:
    choice("design", design, Design)
    layout = LAYOUTS[design]
    given = {"alpha": probability("alpha", alpha), "outcomes": whole("outcomes", outcomes, 1)}
    model = Hotelling(given["alpha"], layout, given["outcomes"])
    given["groups"] = real("groups", layout.groups)
    return EqualGroups("distance", model, model, given, " for so many outcomes")
