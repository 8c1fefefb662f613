"""A value and its derivatives.

Each is first found for the logarithm of what a method computes: the smaller tail, or the density. Quotients are formed
before the scales are applied, so nothing is 0/0 where the value underflows.
"""

from collections.abc import Callable
from math import inf, nan
from typing import NamedTuple

from ..driver.blocks import Blockwise, Columns, Plan, block_of, gathered, orderer
from ..driver.point import Classify, Evaluate, Outcome, Point, log_tail, only, tail
from ..elementary.binary import clamp
from ..elementary.exponential import reduce_by_ln2, small_expm1
from ..elementary.scaled import Scaled, times, to_double, to_log
from ..elementary.vast import Vast, plain, vast
from ..elementary.wide import widen
from ..kinds import CHAINED, IN_NC, IN_SECOND, LOGARITHM, SLOPE, TAIL, TWO_SHAPES, UPPER, WANTED
from ..machine.compiler import kernel, leaf, structure
from ..machine.lanes import LANES, Mask, Vec, any_lane, lanes_if, mad, selectable, splat, where
from ..machine.memory import BLOCK, gather, load_places, new_indices, new_row, scatter, skip
from .differences import differences

REMOTE = 2.0**63  # from this depth on, a double-double logarithm keeps too little beside its exponent
_BEYOND = 30_000.0  # e to this power is beyond any `Vast`
_IN_X, _IN_SHAPE, _IN_SECOND = WANTED, 2 * WANTED, 4 * WANTED


@selectable
@structure
class Gradient:
    x: Vec
    shape: Vec
    second: Vec
    nc: Vec


class Model(NamedTuple):
    """What a distribution supplies. Each is a kernel."""

    classify: Classify
    evaluate: Evaluate
    bends: Callable[[int, Point, Vec, Outcome], tuple[Vast, Vast]]  # ∂(ln f)/∂x and ∂(ln f)/∂nc, given the key and f
    reach: Callable[[int, Point], Vec]  # for differences.py
    is_remote: Callable[[int, Point, Vec], Mask]  # given −ln of the tail or density: whether `exponent` is the better
    exponent: Callable[[int, Point], Gradient]  # the derivatives of the exponent at the saddle point


@kernel
def quotient(above: Scaled, below: Scaled) -> Vast:
    """above/below, for finite scales. It may be beyond the doubles, as when x is."""
    scale = above.scale - below.scale
    power, rest = reduce_by_ln2(clamp(scale.hi, -_BEYOND, _BEYOND))
    top, bottom = vast(above.mantissa), vast(below.mantissa)
    ratio = top.fraction.hi / bottom.fraction.hi
    rest += where(abs(scale.hi) < _BEYOND, scale.lo, 0)
    fraction = vast(mad(small_expm1(rest), ratio, ratio))
    return Vast(fraction.fraction, fraction.power + power + (top.power - bottom.power))


@leaf
def _in_nc(kind: int) -> int:
    return 8 * WANTED if kind & TWO_SHAPES else 4 * WANTED


@kernel
def _over(slope: Scaled, divisor: Scaled) -> Vec:
    """The slope may be 0 or infinite."""
    scale = where(abs(slope.scale.hi) < inf, slope.scale - divisor.scale, slope.scale)
    below = vast(divisor.mantissa)
    return to_double(times(Scaled(slope.mantissa / below.fraction.hi, scale), Vast(widen(1), -below.power)))


@kernel
def _weighted(weight: Scaled, rate: Vast, unweighted: Mask) -> Vec:
    return where(unweighted, plain(rate), to_double(times(weight, rate))) if any_lane(~unweighted) else plain(rate)


def gradients(model: Model) -> Blockwise:
    classify, evaluate, bends, reach, is_remote, exponent = model
    in_shape = differences(classify, evaluate)

    @kernel
    def finish(kind: int, point: Point, key: Vec, upper: Vec) -> tuple[Vec, Gradient]:
        outcome = evaluate(kind | SLOPE if kind & _IN_X else kind, point, key, upper)
        side, logarithm = lanes_if(kind & UPPER != 0), lanes_if(kind & LOGARITHM != 0)
        if kind & TAIL:
            own, same = outcome.tail, (outcome.upper == 0) ^ side
            value = log_tail(outcome, side).hi if kind & LOGARITHM else tail(outcome, side)
        else:
            own, same = outcome.slope, lanes_if(True)
            value = to_log(own).hi if kind & LOGARITHM else to_double(own)

        # The value changes by `weight` times as much as ln(own) does. Where that is infinite, nothing changes.
        direct, rest = logarithm & same, splat(1)
        if any_lane(logarithm & ~same):
            rest = where(same, 1, 1 - to_double(own))
        weight = Scaled(own.mantissa / where(same, rest, -rest), own.scale)
        finite, remote = abs(own.scale.hi) < inf, is_remote(kind, point, -own.scale.hi)
        live, of_x, of_shape, of_second, of_nc = finite & ~remote, splat(0), splat(0), splat(0), splat(0)

        if kind & TAIL:
            divisor, sign = where(direct, own, Scaled(rest, widen(0))), -1.0 if kind & UPPER else 1.0
            if kind & _IN_X:
                of_x = where(finite | ~direct, sign * _over(outcome.slope, divisor), 0)
                if kind & CHAINED:  # only at an end of the support is a density's scale infinite
                    of_x = where(outcome.slope.scale.hi == inf, 0, of_x)
            if kind & _in_nc(kind):
                of_slope = (kind ^ TAIL) | SLOPE | IN_NC
                slope = evaluate(of_slope, point, classify(of_slope, point)[0], upper).slope
                of_nc = where(finite, -sign * _over(slope, divisor), 0)
        elif kind & (_IN_X | _in_nc(kind)):
            in_x, in_nc = bends(kind, point, key, outcome)
            of_x, of_nc = (
                where(live, _weighted(weight, in_x, direct), 0),
                where(live, _weighted(weight, in_nc, direct), 0),
            )

        if kind & _IN_SHAPE:
            rate = in_shape(kind, point, key, upper, outcome, reach(kind, point), live)
            of_shape = where(live, _weighted(weight, vast(rate) / vast(point.shape), direct), 0)
        if kind & TWO_SHAPES and kind & _IN_SECOND:
            rate = in_shape(kind | IN_SECOND, point, key, upper, outcome, reach(kind | IN_SECOND, point), live)
            of_second = where(live, _weighted(weight, vast(rate) / vast(point.second), direct), 0)

        gradient, remote = Gradient(of_x, of_shape, of_second, of_nc), remote & finite & direct
        if any_lane(remote):
            gradient = where(remote, exponent(kind, only(remote, point)), gradient)
        return value, gradient

    return with_derivatives(classify, finish)


def with_derivatives(plan: Plan, finish: Callable[[int, Point, Vec, Vec], tuple[Vec, Gradient]]) -> Blockwise:
    """`finish` gets the points in order, with their keys and notes. A derivative goes one row after its argument."""
    ordered = orderer(plan)

    @kernel
    def run(kind: int, columns: Columns) -> None:
        keys, notes, order, size = new_row(), new_row(), new_indices(), columns.size
        for first in range(0, size, BLOCK):
            block = block_of(columns, first)
            ordered(kind, block, keys, notes, order)
            for i in range(0, block.size, LANES):
                at = load_places(order, i, block.size)
                value, gradient = finish(kind, gathered(block, at), gather(keys, at), gather(notes, at))
                gradient = where(value == value, gradient, Gradient(splat(nan), splat(nan), splat(nan), splat(nan)))
                scatter(block.result, at, value)
                scatter(skip(block.x, size), at, gradient.x)
                if kind & TWO_SHAPES:
                    scatter(skip(block.second, size), at, gradient.second)
                scatter(skip(block.shape, size), at, gradient.shape)  # after x, whose row it shares in a moment
                scatter(skip(block.nc, size), at, gradient.nc)

    return run
