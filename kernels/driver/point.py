"""A vector of points, what is computed for it, and the calling of each lane's method."""

from collections.abc import Callable
from math import nan

from ..elementary.logarithm import log1p
from ..elementary.scaled import Scaled, to_double, to_log
from ..elementary.wide import Wide, normalised, widen
from ..kinds import IN_SECOND, TWO_SHAPES
from ..machine.compiler import kernel, leaf, structure
from ..machine.lanes import Mask, Vec, any_lane, first_lane, first_where, lanes_if, selectable, splat, where
from .schedule import method_of


@selectable
@structure
class Point:
    x: Vec
    shape: Vec
    second: Vec  # the second shape; with only one, that again
    nc: Vec


@leaf
def shape_of(kind: int, point: Point) -> Vec:
    return point.second if kind & IN_SECOND else point.shape


@leaf
def with_shape(kind: int, point: Point, shape: Vec) -> Point:
    if kind & IN_SECOND:
        return Point(point.x, point.shape, shape, point.nc)
    return Point(point.x, shape, point.second if kind & TWO_SHAPES else shape, point.nc)


@selectable
@structure
class Outcome:
    """A method fills in what the flags `TAIL` and `SLOPE` of the kind ask for."""

    tail: Scaled  # the smaller, or at any rate one below about ¾
    upper: Vec  # 1 if that is the upper
    slope: Scaled  # |∂F/∂x|, or with `IN_NC` |∂F/∂nc|
    bend: Vec  # the slope's logarithmic derivative, for the root finder; NaN if it is not known
    terms: Vec


Classify = Callable[[int, Point], tuple[Vec, Vec]]  # the sort key, and 1 where the upper tail is the one to compute
Evaluate = Callable[[int, Point, Vec, Vec], Outcome]  # given those two


@leaf
def of_tail(tail: Scaled, upper: Vec, terms: Vec) -> Outcome:
    return Outcome(tail, upper, Scaled(splat(0), widen(0)), splat(nan), terms)


@leaf
def of_slope(slope: Scaled, bend: Vec, terms: Vec) -> Outcome:
    return Outcome(Scaled(splat(0), widen(0)), splat(0), slope, bend, terms)


@kernel
def _copied_over(mask: Mask, point: Point) -> Point:
    x, shape = splat(first_where(mask, point.x)), splat(first_where(mask, point.shape))
    second, nc = splat(first_where(mask, point.second)), splat(first_where(mask, point.nc))
    return where(mask, point, Point(x, shape, second, nc))


@leaf
def only(mask: Mask, point: Point) -> Point:
    """The lanes outside the mask repeat one inside it, so that they add no work."""
    return _copied_over(mask, point) if any_lane(~mask) else point


def dispatcher(run: Callable[[int, int, Point, Vec], Outcome]) -> Evaluate:
    """Call `run(method, kind, point, upper)` for each method among the lanes. After sorting that is mostly one."""

    @kernel
    def mixed(kind: int, point: Point, methods: Vec, upper: Vec) -> Outcome:
        outcome, pending = of_slope(Scaled(splat(0), widen(0)), splat(0), splat(0)), lanes_if(True)
        while any_lane(pending):
            method = first_where(pending, methods)
            mine = methods == method
            outcome, pending = where(mine, run(int(method), kind, only(mine, point), upper), outcome), pending & ~mine
        return outcome

    @leaf
    def dispatch(kind: int, point: Point, key: Vec, upper: Vec) -> Outcome:
        methods = method_of(key)
        if any_lane(methods != first_lane(methods)):
            return mixed(kind, point, methods, upper)
        return run(int(first_lane(methods)), kind, point, upper)

    return dispatch


@leaf
def tail(outcome: Outcome, upper: Mask) -> Vec:
    """The upper tail in the lanes so marked, and the lower in the others."""
    value = to_double(outcome.tail)
    return where((outcome.upper == 0) ^ upper, value, 1 - value)


@kernel
def log_tail(outcome: Outcome, upper: Mask) -> Wide:
    """The logarithm of `tail`."""
    computed, logarithm = (outcome.upper == 0) ^ upper, to_log(outcome.tail)
    if any_lane(~computed):
        logarithm = where(computed, logarithm, normalised(log1p(-to_double(outcome.tail))))
    return logarithm
