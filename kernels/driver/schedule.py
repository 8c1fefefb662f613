"""Sorting a block's points so that each vector holds one method and sums of about one length.

A vector runs until its slowest lane is done, so the order decides the speed. It never changes a value.
"""

from ..elementary.binary import nearest_integer
from ..kinds import LOWER_SERIES
from ..machine.compiler import kernel, leaf
from ..machine.lanes import LANES, Real, Vec, at_most, splat, where
from ..machine.memory import Indices, Row, new_indices

_GRADES = 16  # classes of length within a method
_METHODS = LOWER_SERIES + 1  # the tails have the most


@leaf
def sort_key(method: Real, grade: Real) -> Vec:
    """The key of a point; the grade is any rough measure of its work, and is cut to the range."""
    grade = where(splat(grade) > 0, at_most(grade, _GRADES - 1), splat(0))  # NaN too must give a key
    return method * _GRADES + nearest_integer(grade)


@leaf
def method_of(key: float) -> int:
    """The method that went into `sort_key`."""
    return int(key) // _GRADES


@kernel
def sort_points(keys: Row, count: int, order: Indices, ends: Indices) -> None:
    """List the points by key in `order`, and where each method's points end in `ends`: a counting sort."""
    if count == 1:
        order[0], ends[method_of(keys[0])] = 0, 1
        return
    places = new_indices()
    for key in range(_METHODS * _GRADES + 1):
        places[key] = 0
    for i in range(count):
        places[int(keys[i]) + 1] += 1
    for key in range(_METHODS * _GRADES):
        places[key + 1] += places[key]
    for method in range(_METHODS):
        ends[method] = places[(method + 1) * _GRADES]
    for i in range(count):
        key = int(keys[i])
        order[places[key]] = i
        places[key] += 1


@leaf
def next_vector(keys: Row, order: Indices, ends: Indices, start: int) -> tuple[int, int]:
    """The method of the vector that begins at `start` in the order, and where it stops."""
    method = method_of(keys[order[start]])
    return method, start + LANES if start + LANES < ends[method] else ends[method]
