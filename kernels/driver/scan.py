"""Solving for a shape, such as the degrees of freedom.

A tail need not be monotone in a shape n, so the largest root has to be looked for. The scan comes down by factors of
two through the range in which the tail can turn. It stops at the first crossing, and looks into each dip that might
hide two. Here the miss is that of the tail's logarithm, with the sign that makes it positive at n = ∞.
"""

from collections.abc import Callable
from math import inf, nan

from ..elementary.binary import clamp
from ..elementary.exponential import expm1
from ..elementary.logarithm import plain_log_and_excess
from ..kinds import IN_SECOND, TAIL
from ..machine.compiler import kernel, leaf, structure
from ..machine.lanes import Mask, Vec, any_lane, at_least, at_most, mad, selectable, splat, sqrt, where
from .blocks import Blockwise, blockwise
from .point import Classify, Evaluate, Point, log_tail, only
from .stepping import LARGEST, NOISE, SMALLEST
from .target import Target, miss_of, target_of

_GOLDEN = 0.381966
_DIP_STEPS = 48  # they narrow the dip to 1e-10, where its depth is certain to rounding
_MOST_STEPS = 200  # every third at least halves the bracket


@selectable
@structure
class _Knot:
    n: Vec
    miss: Vec


@structure
class _Problem:
    kind: int
    point: Point
    target: Target
    sign: Vec


@leaf
def _at(kind: int, point: Point, n: Vec) -> Point:
    if kind & IN_SECOND:
        return Point(point.x, point.shape, n, point.nc)
    return Point(point.x, n, point.second, point.nc)


@leaf
def _may_touch(before: _Knot, least: _Knot, after: _Knot, noise: Vec) -> Mask:
    """Whether a local minimum could reach zero between its neighbours: a parabola's dip, eight times over."""
    lowest = (least.miss < before.miss) & (least.miss <= after.miss)
    return lowest & (least.miss - noise < before.miss + after.miss - 2 * least.miss)


@kernel
def _distance(start: Vec, end: Vec) -> Vec:
    """ln(end/start), or less if that is out of range."""
    ratio = clamp(end / start, 2.0**-1000, 2.0**1000)
    return plain_log_and_excess(ratio, (end - start) / start)[0]


@leaf
def _interpolated(newest: _Knot, other: _Knot, dropped: _Knot, span: Vec) -> Vec:
    """The share of the way to the other end of the bracket at which to try next, by Chandrupatla's rule.

    That is inverse quadratic interpolation where the three knots make it monotone, and otherwise a half.
    """
    a, b, c, back = newest.miss, other.miss, dropped.miss, _distance(newest.n, dropped.n) / span
    place, height = 1 / (1 - back), (a - b) / (c - b)
    smooth = (height * height < place) & ((1 - height) * (1 - height) < 1 - place)
    return where(smooth, a / (b - c) * (c / (b - a) - back * b / (c - a)), 0.5)


def largest_root(classify: Classify, evaluate: Evaluate, reach: Callable[[int, Point], tuple[Vec, Vec]]) -> Blockwise:
    """`reach` gives two shapes. Below the lesser the tail is monotone. Above the greater, N, the tail's logarithm is
    within N/n of its limit, or the tail is monotone if that logarithm is infinite."""

    @kernel
    def knot(problem: _Problem, n: Vec, live: Mask) -> _Knot:
        point = only(live, _at(problem.kind, problem.point, n))
        key, upper = classify(problem.kind | TAIL, point)
        found = log_tail(evaluate(problem.kind | TAIL, point, key, upper), problem.target.upper)
        return _Knot(n, problem.sign * miss_of(found, problem.target))

    @kernel
    def bottom(problem: _Problem, high: _Knot, least: _Knot, low: _Knot, live: Mask) -> tuple[_Knot, _Knot]:
        """A golden-section search of a dip, until it crosses or cannot. The least knot, and one above it."""
        for _ in range(_DIP_STEPS):
            if not any_lane(live):
                break
            upward = high.n / least.n > least.n / low.n
            tried = knot(problem, mad(_GOLDEN, where(upward, high.n, low.n) - least.n, least.n), live)
            better = live & (tried.miss < least.miss)
            wall = where(better, least, tried)
            high, low = where(live & (upward ^ better), wall, high), where(live & ~(upward ^ better), wall, low)
            least = where(better, tried, least)
            live &= (least.miss > 0) & _may_touch(high, least, low, problem.target.noise)
        return least, high

    @kernel
    def crossing(problem: _Problem, newest: _Knot, other: _Knot, live: Mask) -> Vec:
        """The root between two knots whose misses differ in sign."""
        root, share = splat(nan), newest.miss / (newest.miss - other.miss)
        share, span, earlier = where(share > 0, share, 0.5), _distance(newest.n, other.n), splat(inf)
        for i in range(_MOST_STEPS):
            best = where(abs(newest.miss) <= abs(other.miss), newest, other)
            margin = 2.0**-52 / abs(span)
            done = live & ((abs(best.miss) <= NOISE) | (margin >= 0.5) | (abs(other.n - newest.n) <= SMALLEST))
            root, live = where(done, best.n, root), live & ~done
            if not any_lane(live):
                break
            if i % 3 == 2:
                share, earlier = where(abs(span) > 0.5 * earlier, 0.5, share), abs(span)
            n = mad(expm1(clamp(share, margin, 1 - margin) * span), newest.n, newest.n)
            n = where(abs(span) > 8, sqrt(newest.n) * sqrt(other.n), n)
            tried = knot(problem, n, live)
            same = (tried.miss > 0) ^ (newest.miss <= 0)
            dropped, other, newest = where(same, newest, other), where(same, other, newest), tried
            span = _distance(newest.n, other.n)
            share = _interpolated(newest, other, dropped, span)
        return root

    @leaf
    def plan(kind: int, point: Point) -> tuple[Vec, Vec]:
        return classify(kind | TAIL, _at(kind, point, splat(64)))  # a shape typical of those that will be tried

    @kernel
    def finish(kind: int, point: Point, key: Vec, upper: Vec) -> Vec:
        """Infinite if p is the limit, and NaN if there is no root."""
        target = target_of(kind, point.second if kind & IN_SECOND else point.shape)
        limit = knot(_Problem(kind, point, target, splat(1)), splat(inf), key == key).miss
        problem, noise = _Problem(kind, point, target, where(limit > 0, 1, -1)), target.noise
        root: Vec = where(abs(limit) <= noise, splat(inf), nan)
        live = (abs(limit) > noise) & (target.logarithm.hi > -inf) & (abs(point.x) < inf) & (abs(point.nc) < inf)

        last, n = reach(kind, point)
        n = at_most(n / at_most(abs(limit), 0.25), LARGEST)
        higher = high = low = _Knot(splat(LARGEST), abs(limit))
        found = live & ~live
        while any_lane(live):  # n halves each time
            tried = knot(problem, n, live)
            root = where(live & (tried.miss <= noise) & (root != root), n, root)  # a tail can level off at p
            dips = live & (higher.n < LARGEST) & (tried.miss > 0) & _may_touch(higher, high, tried, noise)
            if any_lane(dips):
                least, above = bottom(problem, higher, high, tried, dips)
                dips &= least.miss <= noise
                root = where(dips, least.n, root)
                tried, high = where(dips, least, tried), where(dips, above, high)
            crossed = live & (tried.miss <= 0)
            low, found = where(crossed, tried, low), found | crossed
            live &= ~(crossed | dips) & (n > SMALLEST)
            higher, high = where(live, high, higher), where(live, tried, high)
            n = where(n > last, at_least(0.5 * n, SMALLEST), SMALLEST)

        return where(found, where(low.n == LARGEST, inf, crossing(problem, low, high, found)), root)

    return blockwise(plan, finish)
