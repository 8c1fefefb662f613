"""What every model of power is, and how one model stands for many problems at once."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from enum import IntEnum
from typing import TYPE_CHECKING, Any, Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

from nctdist._models.significance import Test
from nctdist._numerics.arguments import Array
from nctdist._numerics.simulation import Chance

if TYPE_CHECKING:
    from nctdist._models.power.allocation import Allocation

Numbers: TypeAlias = Array | float
Sizes: TypeAlias = tuple[Array, ...]  # one for each group, or one for all the groups alike

ROUNDING = 1 - 1e-14  # a size may be a total over the number of groups, and so fall short of the least by this factor


class Cost(IntEnum):
    """The work in one value of a power."""

    FORMULA = 0
    INTEGRAL = 1
    LONG = 2  # a long sum, or a simulation


@dataclass(frozen=True, eq=False, repr=False)
class Batch:
    """Immutable numbers for one problem or many.

    Fields that are arrays broadcast with each other, and have an element for each problem. So do those of a field that
    is itself a batch. Any other field is the same for all the problems.
    """

    @property
    def shape(self) -> tuple[int, ...]:
        """The shape to which all the arrays broadcast."""
        return np.broadcast_shapes(*(value.shape for value in self._varying().values()))

    def flattened(self, shape: tuple[int, ...]) -> Self:
        """The same problems as a flat list, after broadcasting to `shape`."""
        return self._with_arrays(lambda array: np.broadcast_to(array, shape).ravel())

    def taken(self, positions: NDArray[np.intp]) -> Self:
        """Some problems of a flattened batch, in the shape of `positions`."""
        return self._with_arrays(lambda array: array[positions])

    def _varying(self) -> dict[str, Any]:
        values = {field.name: getattr(self, field.name) for field in fields(self)}
        return {name: value for name, value in values.items() if isinstance(value, Batch | np.ndarray) and value.shape}

    def _with_arrays(self, change: Callable[[Array], Array]) -> Self:
        changed = {
            name: value._with_arrays(change) if isinstance(value, Batch) else change(value)
            for name, value in self._varying().items()
        }
        return replace(self, **changed) if changed else self


class Model(Batch, ABC):
    """The probability that a study succeeds, as a function of the true effect and of its sizes.

    Only `power` decides an answer. The other members tell the solver where to look, and how carefully.
    """

    @abstractmethod
    def power(self, effect: Array, sizes: Sizes) -> Array:
        """The power, for arrays that broadcast. It is NaN where the sizes leave no degree of freedom for error."""

    def chance(self, effect: Array, sizes: Sizes) -> Chance:
        """The power of one study, with its standard error if it is simulated."""
        return Chance(float(self.power(effect, sizes)))

    @property
    def least(self) -> Numbers:
        """The least size that the analysis allows, in groups that are all alike. It need not be whole."""
        return 2

    @property
    def cost(self) -> Cost:
        return Cost.FORMULA

    @property
    def effects(self) -> tuple[Numbers, Numbers]:
        """The effect under the null hypothesis, and the farthest one in the direction in which effects are sought."""
        return 0.0, math.inf

    @property
    def simpler(self) -> "Model | None":
        """A cheaper model with nearly the same power, whose answers make good first guesses."""
        return None

    def size_guess(self, effect: Array, target: Array, allocation: "Allocation") -> Array | None:
        """A first guess at the size that has the target power, if the model has a formula for one."""
        return None

    def effect_guess(self, sizes: Sizes, target: Array) -> Array | None:
        """A first guess at the effect that has the target power, if the model has a formula for one."""
        return None

    @property
    def is_toothed(self) -> bool:
        """Whether the power is saw-toothed in the size, as that of counts is."""
        return False

    def terms(self, sizes: Sizes) -> float:
        """About how many terms one saw-toothed power takes, which limits how many sizes can be checked."""
        return 1

    def envelope(self, first: Sizes) -> "Model | None":
        """If the power can fall as the sizes grow, a model whose power cannot; otherwise None.

        At the sizes `first` the envelope has this model's power, and at larger ones at least as much.
        """
        return None

    def compared_with(self, target: Array) -> "Model":
        """The same model, except that a simulation may stop once it is clear on which side of the target it lies."""
        return self


class Tested(Model):
    """A model whose power is that of one t, F or chi-square statistic."""

    squared = True  # whether the noncentrality of an F or a chi-square goes with the square of the effect

    @abstractmethod
    def test(self, effect: Array, sizes: Sizes) -> Test:
        """The statistic's law."""

    def power(self, effect: Array, sizes: Sizes) -> Array:
        return self.test(effect, sizes).power()

    def effect_guess(self, sizes: Sizes, target: Array) -> Array | None:
        """The exact answer, from the noncentrality that has the target power."""
        unit = self.test(np.array(1.0), sizes)
        ratio = unit.nc_for(target) / unit.nc
        return np.asarray(np.sqrt(ratio) if self.squared else ratio)


class OneSD(Model):
    """A model of normal data whose spread is set by one standard deviation, which a wrapper can vary."""

    @abstractmethod
    def rescaled(self, factor: Array) -> "OneSD":
        """The same study, if the standard deviation is `factor` times as large."""

    @abstractmethod
    def degrees(self, sizes: Sizes) -> tuple[Numbers, Array]:
        """The degrees of freedom of what is tested, and those that are left for error."""

    def with_estimated_sd(self, df: Array) -> Model | None:
        """The model of the expected power when the SD is an estimate on `df`, if one is quicker than a wrapper."""
        return None


def direction(alternative: str) -> float:
    """The farthest effect that is sought under an alternative hypothesis. It is negative only for "less"."""
    return -math.inf if alternative == "less" else math.inf
