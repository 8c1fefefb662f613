"""The derivative of a logarithm in a shape θ, from the polynomial through nine of its values.

The variable is u = ln θ. A tail's singularities in θ lie near the negative axis, and so a distance π from the real u.
The logarithms are double-doubles, so their differences err by about 1e-15 however deep the tail is. The nodes are
whatever doubles the steps land on, and Newton's form takes them as they are.
"""

from collections.abc import Callable
from math import inf

from ..driver.point import Classify, Evaluate, Outcome, Point, log_tail, only, shape_of, with_shape
from ..elementary.binary import clamp
from ..elementary.exponential import small_expm1
from ..elementary.logarithm import plain_log_and_excess
from ..elementary.scaled import to_log
from ..elementary.wide import Wide, rounded
from ..kinds import TAIL
from ..machine.compiler import kernel, leaf
from ..machine.lanes import LANES, Mask, Vec, any_lane, at_least, at_most, mad, splat, where
from ..machine.memory import Row, load_whole, new_row, skip, store

_NODES = 8  # beside the point itself, on alternate sides
_STEP = 2.0**-5  # in u, for a reach of 1. Truncation then costs 64(step/π)⁸ = 6e-15, and rounding 1e-15/step.
_FINEST = 2.0**-51  # so that the nodes differ
_SETTLED = 2.0**-43  # in what is left out, relative to the slope plus its usual size
_STEEPEST = 2.0**-12  # the terms of e²ᵘ fall by no more than this a pair, so a greater fall is an accident
_TINY = 0.5  # below this shape, two parts of a tail can cross within Δu = 1/200, and the terms then fall unevenly
_ROUNDS = 5  # each with a quarter of the step

InShape = Callable[[int, Point, Vec, Vec, Outcome, Vec, Mask], Vec]


@leaf
def _logarithm(kind: int, outcome: Outcome, upper: Mask) -> Wide:
    return log_tail(outcome, upper) if kind & TAIL else to_log(outcome.slope)


@leaf
def _vector(row: Row, k: int) -> Vec:
    return load_whole(row, k * LANES)


@kernel
def _slope_at_zero(nodes: Row, quotients: Row, steepest: Vec) -> tuple[Vec, Vec]:
    """The polynomial through (uₖ, (f(uₖ) − f(0))/uₖ) at 0, and a guess at the next two terms from the last four."""
    total, product, pair, before = splat(0), splat(1), splat(0), splat(0)
    for k in range(_NODES):
        node, leading = _vector(nodes, k), _vector(quotients, k)
        for j in range(k + 1, _NODES):
            store(quotients, j * LANES, (_vector(quotients, j) - leading) / (_vector(nodes, j) - node))
        if k % 2 == 0:
            pair, before = splat(0), pair
        total, pair, product = mad(leading, product, total), pair + abs(leading * product), -product * node
    return total, pair * where(pair < before, at_least(pair / before, steepest), 1)


def differences(classify: Classify, evaluate: Evaluate) -> InShape:
    @kernel
    def in_shape(kind: int, point: Point, key: Vec, upper: Vec, outcome: Outcome, reach: Vec, live: Mask) -> Vec:
        """∂/∂u of the logarithm of the tail that `outcome` holds, or of its density. It is 0 outside the live lanes.

        `reach` is at most 1, and is about the change in u that moves the distribution by its own width.
        """
        nodes = new_row()
        quotients, side = skip(nodes, _NODES * LANES), outcome.upper > 0
        given, centre = shape_of(kind, point), _logarithm(kind, outcome, side)
        shape = clamp(given, 2.0**-1020, 2.0**1023)  # with room for the nodes; the limits are reached long before
        live &= given < inf
        if any_lane(live & (shape != given)):
            centre = _logarithm(kind, evaluate(kind, with_shape(kind, point, shape), key, upper), side)
        steepest: Vec = where(at_most(point.shape, point.second) < _TINY, 2.0**-4, _STEEPEST)
        step, slope, doubt = _STEP * reach, splat(0), splat(inf)
        for _ in range(_ROUNDS):
            if not any_lane(live):
                break
            for k in range(_NODES):
                multiple = -(k // 2 + 1) if k % 2 else k // 2 + 1
                moved = mad(shape, small_expm1(multiple * at_least(step, _FINEST)), shape)
                there = only(live, with_shape(kind, point, moved))
                its_key, its_upper = classify(kind, there)
                crossed = live & (
                    its_upper != upper
                )  # so near the median either tail will do, and one method is quicker
                found = evaluate(kind, there, where(crossed, key, its_key), where(crossed, upper, its_upper))
                node = plain_log_and_excess(moved / shape, (moved - shape) / shape)[0]
                store(nodes, k * LANES, node)
                store(quotients, k * LANES, rounded(_logarithm(kind, found, side) - centre) / node)
            newest, rest = _slope_at_zero(nodes, quotients, steepest)
            better = live & (rest < doubt)
            slope, doubt = where(better, newest, slope), where(better, rest, doubt)
            step, live = 0.25 * step, live & ~(doubt <= _SETTLED * (abs(slope) + 1 / reach)) & (step > _FINEST)
        return slope

    return in_shape
