"""How the one size that is sought becomes the sizes of a study's groups."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from nctdist._models.power.model import Batch, Numbers, Sizes
from nctdist._numerics.arguments import Array

_FEWEST = 2  # in any one of unequal groups


class Allocation(Batch, ABC):
    """A rule from a size n to the sizes of all the groups."""

    @abstractmethod
    def sizes(self, n: Array) -> Sizes:
        """The sizes of the groups. None of them falls as n rises."""

    def first(self, least: Numbers) -> Array:
        """The n at which a search starts, for a model that needs `least` in each of equal groups."""
        return np.array(float(_FEWEST))


@dataclass(frozen=True, eq=False, repr=False)
class Equal(Allocation):
    """Every group has n."""

    def sizes(self, n: Array) -> Sizes:
        return (n,)

    def first(self, least: Numbers) -> Array:
        return np.asarray(np.ceil(least), float)


@dataclass(frozen=True, eq=False, repr=False)
class InRatio(Allocation):
    """The first of two groups has n, and the second `ratio` times as many, rounded up."""

    ratio: Numbers

    def sizes(self, n: Array) -> Sizes:
        return n, multiple(n, self.ratio)


@dataclass(frozen=True, eq=False, repr=False)
class SecondGroup(Allocation):
    """The first of two groups has a `fixed` size, and the second has n."""

    fixed: Numbers

    def sizes(self, n: Array) -> Sizes:
        return np.asarray(self.fixed, float), n


@dataclass(frozen=True, eq=False, repr=False)
class Weighted(Allocation):
    """The groups have sizes in proportion to `weights`, rounded up, and the smallest has n."""

    weights: tuple[float, ...]

    def sizes(self, n: Array) -> Sizes:
        ratios = np.array(self.weights) / min(self.weights)
        return tuple(np.moveaxis(multiple(np.asarray(n)[..., None], ratios), -1, 0))


def multiple(n: Array, ratio: Numbers) -> Array:
    """ratio · n rounded up, and at least 2. A product such as 1.1 · 50 = 55.00000000000001 counts as whole."""
    product = ratio * n
    whole = abs(product - np.rint(product)) <= 2 * np.spacing(product)
    return np.asarray(np.maximum(np.where(whole, np.rint(product), np.ceil(product)), _FEWEST))
