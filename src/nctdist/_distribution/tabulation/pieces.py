"""Covering an axis with pieces, each of which has proved itself.

Every half octave is tried first. A piece that errs is split, into as many parts as its error suggests, and they are
tried in the next round. What fails as a single cell, or is not finite, is left to the plain kernels.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._arrays.convert import Doubles
from ..._native import CONSTANTS, ufuncs
from .axis import OCTAVE, Axis, Integers

# Beside the plain kernels, whose own errors are below 2.3e-15. Those errors alone make a check differ by up to 2e-15.
TOLERANCE = 3e-15
_ROUNDING = 2.0**-53
MOST_PIECES = 2048  # that are tried, which bounds both the time and the memory
_RANGE = 2.0**960  # of a value or its inverse. Beyond it a size may overflow, or a coefficient be subnormal.

_TERMS = CONSTANTS["TABLE_TERMS"]
_LANES = CONSTANTS["MOST_LANES"]
_RECORD = _TERMS + 2
_CHECKS = _TERMS + 1
_FIT = ufuncs.function_named("_table_fit")

# Where a piece is sampled, in t. The nodes are the zeros of Chebyshev's polynomial, from the middle outwards, in which
# order Newton's form loses no digits. The checks are its extrema. Both are rounded, so that every system has the same.
_ZEROS = np.cos(np.pi * (np.arange(_TERMS) + 0.5) / _TERMS).round(4)
_EXTREMA = np.cos(np.pi * np.arange(_CHECKS) / _TERMS).round(4)
_PLACES = np.append(_ZEROS[np.argsort(abs(_ZEROS), kind="stable")], _EXTREMA)[:, None]


class Target(NamedTuple):
    """A function to tabulate. Its arrays have a column for each piece."""

    axis: Axis
    values: Callable[[Doubles], Doubles]
    sizes: Callable[[Doubles, Doubles], Doubles]  # given the checks and their values: what an error is relative to
    greatest: float = np.inf


def make(target: Target) -> tuple[Doubles, Integers, Doubles]:
    """The axis, the directory and the pieces, as the kernel reads them."""
    axis = target.axis
    first, stop = axis.runs(OCTAVE // 2)
    room = MOST_PIECES
    firsts = [first[:0]]
    stops = [stop[:0]]
    records = [np.full((1, _RECORD), np.nan)]
    while first.size:
        room -= first.size
        found, errors = _fit(target, *axis.bounds(first, stop))
        proved = errors <= TOLERANCE
        firsts.append(first[proved])
        stops.append(stop[proved])
        records.append(found[proved])
        again = (errors > TOLERANCE) & (errors < np.inf) & (stop - first > 1)
        first, stop = _split(first[again], stop[again], errors[again], room)
    directory = _directory(np.concatenate(firsts), np.concatenate(stops), axis.count)
    return axis.numbers(target.greatest), directory, _aligned(records)


def _fit(target: Target, inner: Doubles, outer: Doubles) -> tuple[Doubles, Doubles]:
    """The record of each piece, and its greatest error."""
    middle, radius = 0.5 * inner + 0.5 * outer, 0.5 * abs(outer - inner)
    points = middle + radius * _PLACES
    values = target.values(points)
    sizes = target.sizes(points[_TERMS:], values[_TERMS:])
    sizes = np.where((sizes > 1 / _RANGE) & (sizes < _RANGE), sizes, np.nan)

    data = np.zeros((_RECORD + 1 + 2 * len(_PLACES) + _CHECKS, -(-middle.size // _LANES) * _LANES))
    rows = data[:, : middle.size]
    rows[0] = middle
    rows[1] = 1 / radius
    np.concatenate([points, values, sizes], out=rows[_RECORD + 1 :])
    ufuncs.run(_FIT, data)

    # The checks see the error of the polynomial, but its rounding differs at every point, and may be small at all of
    # them. It is of the order of the terms, which are far above the least value where the function is a high power.
    rounding = _ROUNDING * abs(rows[2:_RECORD]).sum(axis=0) / sizes.min(axis=0)
    return rows[:_RECORD].T, np.maximum(rows[_RECORD], rounding)


def _split(first: Integers, stop: Integers, errors: Doubles, room: int) -> tuple[Integers, Integers]:
    """The parts of these pieces, or `room` of them. An error goes as the width to the power of the number of terms."""
    widths = stop - first
    wanted = 1.15 * (np.minimum(errors, 1) / TOLERANCE) ** (1 / _TERMS)
    parts = np.minimum(np.ceil(wanted).astype(np.intp), widths)
    owner = np.repeat(np.arange(parts.size), parts)[:room]
    place = np.arange(owner.size) - (np.cumsum(parts) - parts)[owner]
    start = first[owner]
    width = widths[owner]
    count = parts[owner]
    return start + width * place // count, start + width * (place + 1) // count


def _directory(first: Integers, stop: Integers, count: int) -> Integers:
    """The offset of each cell's record. The first record is NaN, and serves all other cells and the one after them."""
    offsets = _RECORD * np.arange(1, first.size + 1)
    steps = np.zeros(count + 1, np.int64)
    steps[first] = offsets
    steps[stop] -= offsets
    return np.cumsum(steps, out=steps)


def _aligned(records: list[Doubles]) -> NDArray[Any]:
    """All in one array, with no record across more cache lines than it needs."""
    size = sum(part.size for part in records)
    room = np.empty(size + _RECORD)
    skipped = -(room.ctypes.data // 8) % _RECORD
    return np.concatenate(records, out=room[skipped : skipped + size].reshape(-1, _RECORD))
