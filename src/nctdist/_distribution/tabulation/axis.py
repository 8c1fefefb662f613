"""Cutting a function's domain into cells, which widen away from a centre and narrow again towards a finite end.

At the distance d from the centre, on a side whose end is at the distance D, the key is

    1 + (d/scale)/(1 − d/D).

So the cells are even within about `scale` of the centre, and beyond that are a fixed share of the distance to the
centre or to the end, whichever is less. The right side's keys are multiplied by a power of two, to follow the left's.
"""

from math import isinf
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._arrays.convert import Doubles
from ..._native import CONSTANTS

Integers = NDArray[np.integer[Any]]

OCTAVE = 1 << CONSTANTS["TABLE_CELL_BITS"]  # cells
_MOST_OCTAVES = 128  # on a side. Only a tail that falls more slowly than the power 0.42 has anything beyond.
_ONE = np.float64(1).view(np.int64)
_BITS_IN_CELL = 52 - CONSTANTS["TABLE_CELL_BITS"]


def _key_of(cells: Integers) -> Doubles:
    """The least key in each cell."""
    keys: Doubles = ((cells.astype(np.int64) << _BITS_IN_CELL) + _ONE).view(np.float64)
    return keys


class Side(NamedTuple):
    centre: float
    end: float  # of the domain
    scale: float
    farthest: float  # the last point that is worth a cell

    def cells(self) -> int:
        """The number of cells."""
        distance = abs(self.farthest - self.centre)
        if not (self.scale > 0 and distance > 0):  # as for shapes that are out of range, or all the mass at one double
            return 0
        room = 1.0 if isinf(self.end) else (self.end - self.farthest) / (self.end - self.centre)
        key = np.fmin(1 + np.float64(distance) / (self.scale * abs(room)), 2.0**_MOST_OCTAVES)
        return int(min(((key.view(np.int64) - _ONE) >> _BITS_IN_CELL) + 1, _MOST_OCTAVES * OCTAVE))

    def edges(self, cells: Integers) -> Doubles:
        """The x at which each cell begins."""
        stretch = (_key_of(cells) - 1) * self.scale
        if isinf(self.end):
            return self.centre + np.copysign(stretch, self.end)
        odds = stretch / abs(self.end - self.centre)
        return (self.centre + odds * self.end) / (1 + odds)

    def numbers(self, first_key: float) -> list[float]:
        """What `_key` of kernels/table/lookup.py needs to know of a side."""
        if isinf(self.end):
            return [first_key, 0, 0, self.scale / first_key]
        return [first_key, self.end, np.float64(self.scale) / (self.centre - self.end) / first_key, 0]


class Axis:
    """The cells of the left side, from the centre outwards, and then from a whole octave on those of the right."""

    def __init__(self, left: Side, right: Side) -> None:
        self._left = left
        self._right = right
        self._left_count = left.cells()
        self._first_right = -(-self._left_count // OCTAVE) * OCTAVE
        self.count = self._first_right + right.cells()

    def runs(self, length: int) -> tuple[Integers, Integers]:
        """All the cells in runs of this length, which divides an octave: the first of each, and the one after it."""
        first = np.append(np.arange(0, self._left_count, length), np.arange(self._first_right, self.count, length))
        return first, np.minimum(first + length, np.where(first < self._first_right, self._left_count, self.count))

    def bounds(self, first: Integers, stop: Integers) -> Doubles:
        """The inner and the outer edge of each run of cells."""
        cells = np.array([first, stop])
        on_right = first >= self._first_right
        return np.where(on_right, self._right.edges(cells - self._first_right), self._left.edges(cells))

    def numbers(self, greatest: float) -> Doubles:
        """The axis as the kernel reads it. No value of the table will exceed `greatest`."""
        first_right, last = _key_of(np.array([self._first_right, self.count]))
        return np.array([self._left.centre, last, greatest, *self._left.numbers(1), *self._right.numbers(first_right)])
