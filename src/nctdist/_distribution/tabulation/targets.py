"""The four functions that get a table: the tails together, the density, and the two quantiles."""

from collections.abc import Callable
from functools import partial
from math import inf
from typing import NamedTuple

import numpy as np

from ..._arrays.convert import Doubles
from ..._arrays.function import compiled
from .axis import Axis, Side
from .pieces import Target

DEPTH = 2.0**-54  # the least tail that a table holds: half of the least positive uniform draw
_LAST_PROBABILITY = 1 - 2.0**-44  # beyond it a piece would have too few doubles for its nodes


class Distribution(NamedTuple):
    prefix: str  # of its functions in the library
    shapes: tuple[float, ...]  # with nc

    def plain(self, name: str, points: Doubles) -> Doubles:
        """The plain function of this name."""
        values: Doubles = compiled(self.prefix + name)(points.ravel(), *self.shapes)
        return values.reshape(points.shape)

    @property
    def top(self) -> float:
        """The upper end of the support."""
        return 1.0 if self.prefix == "ncbeta_" else inf


def _axis_and_median(distribution: Distribution) -> tuple[Axis, float]:
    lowest, below, median, above = distribution.plain("ppf", np.array([DEPTH, 0.25, 0.5, 0.75]))
    (highest,) = distribution.plain("isf", np.array([DEPTH]))
    if lowest < 0 < highest:  # a t with |nc| below 9. However wide it is, its finest features are near 0.
        return Axis(Side(0, -inf, 1, lowest), Side(0, inf, 1, highest)), median
    bottom, top = (-inf, 0.0) if lowest < 0 else (0.0, distribution.top)  # any other t keeps to one side of 0
    scale = min(median - below, above - median)
    return Axis(Side(median, bottom, scale, lowest), Side(median, top, scale, highest)), median


def _tails(distribution: Distribution) -> Target:
    """The lower tail in the pieces up to the median, and in the others minus the upper."""
    axis, median = _axis_and_median(distribution)

    def values(x: Doubles) -> Doubles:
        upper = x[0] > median
        signed = np.empty_like(x)
        signed[:, ~upper] = distribution.plain("cdf", x[:, ~upper])
        signed[:, upper] = -distribution.plain("sf", x[:, upper])
        return signed

    return Target(axis, values, lambda x, signed: np.minimum(abs(signed), 1 - abs(signed)))


def _density(distribution: Distribution) -> Target:
    axis, _ = _axis_and_median(distribution)
    return Target(axis, partial(distribution.plain, "pdf"), lambda x, density: density)


def _quantile(name: str, distribution: Distribution) -> Target:
    axis = Axis(Side(0.5, 0, 0.5, DEPTH), Side(0.5, 1, 0.5, _LAST_PROBABILITY))
    return Target(axis, partial(distribution.plain, name), _size_of_root, distribution.top)


def _size_of_root(p: Doubles, x: Doubles) -> Doubles:
    """|x|, plus at most how far x moves when the smaller tail changes by all of itself; as in docs/accuracy.md."""
    tail = np.minimum(p, 1 - p).min(axis=0)
    size: Doubles = abs(x) + abs((x[1:] - x[:-1]) * (tail / (p[1:] - p[:-1]))).min(axis=0)
    return size


# For each function: the row of kernels/exports.py that reads its table, and what that table holds.
TARGETS: dict[str, tuple[str, Callable[[Distribution], Target]]] = {
    "cdf": ("_table_cdf", _tails),
    "sf": ("_table_sf", _tails),
    "pdf": ("_table_value", _density),
    "ppf": ("_table_value", partial(_quantile, "ppf")),
    "isf": ("_table_value", partial(_quantile, "isf")),
}
