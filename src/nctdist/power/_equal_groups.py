"""The three questions for a study of equal groups whose effect has no sign, as are the F and chi-square tests."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from nctdist._models.power import solver
from nctdist._models.power.allocation import Equal
from nctdist._models.power.calls import figures, target
from nctdist._models.power.model import ROUNDING, Model, Tested
from nctdist._numerics.arguments import Array, Real, as_count, as_real, finite, nonnegative, require, together
from nctdist._numerics.search import LARGEST_SIZE, TOO_LARGE


@dataclass(frozen=True, eq=False, repr=False)
class EqualGroups:
    """A model, with what it takes to check a caller's other arguments and to name them in an error."""

    name: str  # of the effect
    formula: Tested
    model: Model  # the one that was asked for, which may be the formula
    given: dict[str, Array]  # its checked numbers, by their public names
    why_least: str = ""  # what a smaller size would lack

    def power(self, effect: ArrayLike, n: ArrayLike) -> Real:
        effect = nonnegative(self.name, effect)
        return as_real(self.model.power(effect, (self._size(n, **{self.name: effect}),)))

    def effect(self, n: ArrayLike, power: ArrayLike) -> Real:
        power = target(power, self.given["alpha"])
        return as_real(solver.effect(self.model, (self._size(n, power=power),), power))

    def size(self, effect: ArrayLike, power: ArrayLike) -> list[Any]:
        """n, the total, the power achieved, the degrees of freedom, the noncentrality and the critical value."""
        power = target(power, self.given["alpha"])
        effect, *_ = together(**{self.name: nonnegative(self.name, effect)}, power=power, **self.given)
        message = f"{self.name} = {{}} is the null hypothesis, so the power equals alpha at every sample size"
        require(effect != self.model.effects[0], message, effect)
        n = solver.size(self.model, effect, power, Equal())
        total = n * self.given.get("groups", 1)
        require(np.asarray(total <= LARGEST_SIZE), f"{self.name} = {{}} is out of reach: {TOO_LARGE}", effect)
        test = self.formula.test(effect, (n,))
        achieved = figures((n,), self.model.power(effect, (n,)), *test.degrees, test.nc, test.critical)
        return [as_count(n), as_count(total), *achieved]

    def _size(self, value: ArrayLike, **others: Array) -> Array:
        n, least = finite("n", value), self.model.least
        together(n=n, **others, **self.given)
        require(n >= least * ROUNDING, f"n must be at least {{}}{self.why_least}, not {{}}", least, n)
        return n
