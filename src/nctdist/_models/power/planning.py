"""Power, size and detectable effect, for any test that is given as a function of its effect and its size."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from nctdist._models.layouts import Study
from nctdist._models.significance import Test
from nctdist._numerics.arguments import (
    Alternative,
    Array,
    Mask,
    Real,
    as_count,
    as_real,
    choice,
    finite,
    nonnegative,
    probability,
    require,
    together,
)
from nctdist._numerics.search import LARGEST_SIZE, TOO_LARGE, smallest_size

_ROUNDING = 1 - 1e-14  # n may be a total divided by the number of groups


def target(power: ArrayLike, alpha: ArrayLike) -> tuple[Array, Array]:
    power, alpha = probability("power", power), probability("alpha", alpha)
    together(power=power, alpha=alpha)
    require(power > alpha, "power = {} must exceed alpha = {}, which chance alone achieves", power, alpha)
    return power, alpha


def facing(name: str, effect: Array, alternative: Alternative) -> None:
    """Check that a large enough study would find a signed effect."""
    choice("alternative", alternative, Alternative)
    require(effect != 0, f"{name} is zero, so the power equals alpha at every sample size")
    if alternative != "two-sided":
        message = f"{name} = {{}} points away from the alternative {alternative!r}, so the power stays below alpha"
        require((effect > 0) == (alternative == "greater"), message, effect)


def detectable(unit: Test, power: Array) -> Array:
    """The noncentrality that gives the power, over that of the test of a unit effect."""
    ratio = unit.nc_for(power) / unit.nc
    require(np.isfinite(ratio), "the effect is beyond the reach of double precision")
    return ratio


def two_sizes(
    study: Study, sought: Array, fixed: Array, power_at: Callable[[Array, Array], Array], beyond: str, *shown: Array
) -> tuple[Array, Array]:
    """n and n2 from the outcome of a search. If it failed, `beyond` says why, with the values `shown`."""
    n, n2 = study.allocate(sought, fixed)
    found = np.maximum(n, n2) <= LARGEST_SIZE
    if study.first_given and not found.all():
        limit = np.round(power_at(n, np.full(n.shape, LARGEST_SIZE)), 4)
        require(found, "no second group is large enough for n = {}: as it grows, the power tends to {}", n, limit)
    require(found, f"{beyond}: {TOO_LARGE}", *shown)
    return n, n2


@dataclass(frozen=True, eq=False, repr=False)
class Model:
    """A study of `groups` groups of n, whose effect is never negative."""

    name: str  # of the effect
    test: Callable[..., Test]  # of the effect, n, alpha and the parameters
    parameters: dict[str, Array]  # checked, by their public names
    least: Array  # the least n
    why: str = ""  # what a smaller n would lack
    groups: Array | float = 1.0
    squared: bool = True  # whether the noncentrality goes with the square of the effect

    @property
    def null(self) -> Array | float:
        """The effect under the null hypothesis."""
        return self.parameters.get("null", 0.0)

    def at(self, effect: ArrayLike, n: ArrayLike, alpha: ArrayLike) -> Test:
        """The test of one study, unchecked."""
        return self.test(np.asarray(effect), np.asarray(n, float), np.asarray(alpha), *self.parameters.values())

    def power(self, effect: ArrayLike, n: ArrayLike, alpha: ArrayLike) -> Real:
        effect, n, alpha = nonnegative(self.name, effect), finite("n", n), probability("alpha", alpha)
        self._check(n, **{self.name: effect}, alpha=alpha)
        return as_real(self.at(effect, n, alpha).power())

    def effect(self, n: ArrayLike, power: ArrayLike, alpha: ArrayLike) -> Real:
        n, (power, alpha) = finite("n", n), target(power, alpha)
        self._check(n, power=power, alpha=alpha)
        ratio = detectable(self.at(1.0, n, alpha), power)
        return as_real(np.sqrt(ratio) if self.squared else ratio)

    def size(self, effect: ArrayLike, power: ArrayLike, alpha: ArrayLike) -> list[Any]:
        """n, the total, the power achieved, the degrees of freedom, the noncentrality and the critical value."""
        power, alpha = target(power, alpha)
        given = {self.name: nonnegative(self.name, effect), "power": power, "alpha": alpha}
        effect, power, *rest = together(**given, **self.parameters)
        message = f"{self.name} = {{}} is the null hypothesis, so the power equals alpha at every sample size"
        require(effect != self.null, message, effect)

        def suffices(n: Array, effect: Array, power: Array, *rest: Array) -> Mask:
            return self.test(effect, n, *rest).power() >= power

        n = smallest_size(suffices, np.broadcast_to(np.ceil(self.least), effect.shape), (effect, power, *rest))
        require(n * self.groups <= LARGEST_SIZE, f"{self.name} = {{}} is out of reach: {TOO_LARGE}", effect)
        test = self.test(effect, n, *rest)
        achieved = test.power(), *test.degrees, test.nc, test.critical
        return [as_count(n), as_count(n * self.groups), *map(as_real, achieved)]

    def _check(self, n: Array, **others: Array) -> None:
        together(n=n, **others, **self.parameters)
        require(n >= self.least * _ROUNDING, f"n must be at least {{}}{self.why}, not {{}}", self.least, n)
