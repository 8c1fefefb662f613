"""The derivatives of a quantile, or of a root in nc, from those of its tail.

At the root u, ln F(u, θ) = ln p. So du = (d ln p − ∂(ln F)/∂θ dθ)/(∂(ln F)/∂u).
"""

from collections.abc import Callable
from math import inf

from ..elementary.scaled import exp_wide
from ..elementary.wide import widen
from ..kinds import BETA, CHAINED, IN_NC, LOGARITHM, ODDS, SLOPE, TAIL, TWO_SHAPES, UPPER, WANTED
from ..machine.compiler import kernel, leaf
from ..machine.lanes import first_lane
from ..machine.memory import Row, room_for_doubles, skip

EntryPoint = Callable[[int, Row, int], None]

_PART = 256  # points whose tails are differentiated together; more would not leave the stack enough for the methods
_new_given, _new_tails, _new_point = room_for_doubles(_PART), room_for_doubles(5 * _PART), room_for_doubles(4)


@leaf
def _arity(kind: int) -> int:
    return 4 if kind & TWO_SHAPES else 3


@leaf
def _law(kind: int) -> int:
    """The flags of the distribution itself. The beta's quantile is solved for in the odds, but is given in x."""
    return kind & (TWO_SHAPES | BETA) | (BETA if kind & ODDS else 0)


@leaf
def _place(kind: int, k: int) -> int:
    """Where argument k stands among those of the tail, with the root in place of the probability."""
    return (k - 1) % _arity(kind) if kind & IN_NC else k


def inverse_gradients(root_of: EntryPoint, gradient_of: EntryPoint, value_of: EntryPoint) -> EntryPoint:
    """From a distribution's entry points for its roots, for the gradients of its tails, and for its density."""

    @kernel
    def in_probability(kind: int, given: float, slope: float, point: Row) -> float:
        """The size of the derivative in the probability. `point` holds the root and the other arguments."""
        if kind & IN_NC == 0 and (slope == 0 or given == 0):  # at an end of the support, ln F tells nothing
            value_of(_law(kind) | SLOPE, point, 1)
            if point[0] == 0:
                return 0.0 if kind & CHAINED else inf
            return (first_lane(exp_wide(widen(given))) if kind & LOGARITHM else 1.0) / point[0]
        return 1 / abs(slope if kind & LOGARITHM else slope * given)

    @kernel
    def differentiate(kind: int, data: Row, size: int, count: int) -> None:
        """Fill in the roots and their derivatives at `count` points, in rows that are `size` long."""
        given, tails, point, arity = _new_given(), _new_tails(), _new_point(), _arity(kind)
        for k in range(arity):
            for i in range(count):
                tails[k * count + i] = data[k * size + i]
        root_of(kind % WANTED, tails, count)
        for i in range(count):
            given[i], data[i] = data[i], tails[i]

        wanted = 0
        for k in range(arity):
            if k == 0 or kind & (WANTED << k):
                wanted |= WANTED << _place(kind, k)
            for i in range(count):
                tails[_place(kind, k) * count + i] = data[k * size + i]
        gradient_of(_law(kind) | kind & UPPER | TAIL | LOGARITHM | wanted, tails, count)

        sign = 1.0 if (kind & UPPER == 0) == (kind & IN_NC == 0) else -1.0
        for i in range(count):
            for k in range(arity):
                point[k] = data[k * size + i]
            boundless, slope = abs(point[0]) == inf, tails[(_place(kind, 0) + 1) * count + i]
            if boundless:
                data[size + i] = 0.0 if kind & CHAINED else sign * inf
            elif kind & WANTED:
                data[size + i] = sign * in_probability(kind, given[i], slope, point)
            for k in range(1, arity):
                own = tails[(_place(kind, k) + 1) * count + i]
                data[(k + 1) * size + i] = 0.0 if boundless or own == 0 or abs(slope) == inf else -own / slope

    @kernel
    def run(kind: int, data: Row, size: int) -> None:
        for first in range(0, size, _PART):
            differentiate(kind, skip(data, first), size, _PART if size - first > _PART else size - first)

    return run
