"""Sorting a block's points so that each vector holds one method and sums of about one length.

A vector runs until its slowest lane is done, so the order decides the speed. It never changes a value.
"""

from ..elementary.binary import nearest_integer
from ..machine.compiler import kernel, leaf
from ..machine.lanes import Real, Vec, at_most, splat, where
from ..machine.memory import Indices, Row, room_for_indices

_GRADES = 48  # classes of length within a method
_METHODS = 8  # the most in one ladder
_new_places = room_for_indices(_METHODS * _GRADES + 1)


@leaf
def sort_key(method: Real, grade: Real) -> Vec:
    """The key of a point; the grade is any rough measure of its work, and is cut to the range."""
    grade = where(splat(grade) > 0, at_most(grade, _GRADES - 1), splat(0))  # NaN too must give a key
    return method * _GRADES + nearest_integer(grade)


@leaf
def method_of(key: Vec) -> Vec:
    """The method that went into `sort_key`."""
    return nearest_integer((key + 0.5) * (1 / _GRADES) - 0.5)


@kernel
def sort_points(keys: Row, count: int, order: Indices) -> None:
    """List the points by key in `order`: a counting sort."""
    places = _new_places()
    for key in range(_METHODS * _GRADES + 1):
        places[key] = 0
    for i in range(count):
        places[int(keys[i]) + 1] += 1
    for key in range(_METHODS * _GRADES):
        places[key + 1] += places[key]
    for i in range(count):
        key = int(keys[i])
        order[places[key]] = i
        places[key] += 1
