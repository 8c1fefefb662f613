"""Solving for a shape, such as the degrees of freedom.

A tail need not be monotone in a shape n, so the largest root has to be looked for. The scan comes down by factors of
two through the range in which the tail can turn. It stops at the first crossing, and looks into each dip that might
hide two. Here the miss is that of the tail's logarithm, with the sign that makes it positive at n = ∞.
"""

from math import inf, nan

from ..elementary.binary import clamp
from ..elementary.exponential import expm1
from ..kinds import TAIL
from ..machine.compiler import kernel, leaf, structure
from ..machine.lanes import Mask, Vec, any_lane, at_least, at_most, mad, splat, sqrt, where
from .blocks import Blockwise, blockwise
from .knots import Knot, distance, interpolated, may_touch
from .point import Classify, Evaluate, Point, log_tail, only, shape_of, with_shape
from .preview import Estimate, Reach, preview
from .schedule import method_of, sort_key
from .stepping import LARGEST, NOISE, SMALLEST
from .target import Target, miss_of, target_of

_GOLDEN = 0.381966
_DIP_STEPS = 48  # they narrow the dip to 1e-10, where its depth is certain to rounding
_MOST_STEPS = 200  # every third at least halves the bracket


@structure
class _Problem:
    kind: int
    point: Point
    target: Target
    sign: Vec


def largest_root(classify: Classify, evaluate: Evaluate, reach: Reach, estimate: Estimate) -> Blockwise:
    """`reach` gives two shapes. Below the lesser the tail is monotone. Above the greater, N, the tail's logarithm is
    within N/n of its limit, or the tail is monotone if that logarithm is infinite."""
    look_ahead, bracket = preview(estimate, reach)

    @kernel
    def knot(problem: _Problem, n: Vec, live: Mask) -> Knot:
        point = only(live, with_shape(problem.kind, problem.point, n))
        key, upper = classify(problem.kind | TAIL, point)
        found = log_tail(evaluate(problem.kind | TAIL, point, key, upper), problem.target.upper)
        return Knot(n, problem.sign * miss_of(found, problem.target))

    @kernel
    def bottom(problem: _Problem, high: Knot, least: Knot, low: Knot, live: Mask) -> tuple[Knot, Knot]:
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
            live &= (least.miss > 0) & may_touch(high, least, low, problem.target.noise)
        return least, high

    @kernel
    def crossing(problem: _Problem, newest: Knot, other: Knot, live: Mask) -> Vec:
        """The root between two knots whose misses differ in sign."""
        root, share = splat(nan), newest.miss / (newest.miss - other.miss)
        share, span, earlier = where(share > 0, share, 0.5), distance(newest.n, other.n), splat(inf)
        settled = live & ~live
        for i in range(_MOST_STEPS):
            best = where(abs(newest.miss) <= abs(other.miss), newest, other)
            margin = 2.0**-52 / abs(span)
            done = (abs(best.miss) <= NOISE) | (margin >= 0.5) | (abs(other.n - newest.n) <= SMALLEST)
            if i % 3 == 2:
                share = where((abs(span) > 0.5 * earlier) & ~settled, 0.5, share)
                earlier = abs(span)
            n = mad(expm1(clamp(share, margin, 1 - margin) * span), newest.n, newest.n)
            done, settled = live & done, live & settled & (abs(span) <= 8)
            root, live = where(done, best.n, where(settled, n, root)), live & ~(done | settled)
            if not any_lane(live):
                break
            n = where(abs(span) > 8, sqrt(newest.n) * sqrt(other.n), n)
            tried = knot(problem, n, live)
            same = (tried.miss > 0) ^ (newest.miss <= 0)
            dropped, other, newest = where(same, newest, other), where(same, other, newest), tried
            span, back = distance(newest.n, other.n), distance(newest.n, dropped.n)
            share = interpolated(newest, other, dropped, back / span)

            # The next point needs no evaluation if the last step was short, and its secant leads to the same.
            step, before = where(same, back, span), where(same, dropped.miss, other.miss)
            secant = step * newest.miss / (newest.miss - before)
            settled = abs(newest.miss) * (abs(step) + abs(secant / (share * span) - 1)) < 0.5 * NOISE
        return root

    @leaf
    def plan(kind: int, point: Point) -> tuple[Vec, Vec]:
        """The note is the shape that the preview gives, negated if a scan is left to do. Such points go together."""
        n, near = look_ahead(kind, point)
        key = classify(kind | TAIL, with_shape(kind, point, where(n < LARGEST, n, 64)))[0]
        return where(near | (n == LARGEST), key, sort_key(method_of(key), inf)), where(near, n, -n)

    @kernel
    def finish(kind: int, point: Point, key: Vec, note: Vec) -> Vec:
        """Infinite if p is the limit, and NaN if there is no root."""
        target = target_of(kind, shape_of(kind, point))
        limit = knot(_Problem(kind, point, target, splat(1)), splat(inf), key == key).miss
        problem, noise = _Problem(kind, point, target, where(limit > 0, 1, -1)), target.noise
        root: Vec = where(abs(limit) <= noise, splat(inf), nan)
        live = (abs(limit) > noise) & (target.logarithm.hi > -inf) & (abs(point.x) < inf) & (abs(point.nc) < inf)

        last, n = reach(kind, point)
        n = at_most(at_most(n / at_most(abs(limit), 0.25), 4 * abs(note)), LARGEST)
        higher = high = low = Knot(splat(LARGEST), abs(limit))
        found = live & (note > 0)
        if any_lane(found):
            below, above, sure = bracket(kind, point, note)
            found &= sure
            low, high, live = where(found, below, low), where(found, above, high), live & ~found
        while any_lane(live):  # n halves each time
            tried = knot(problem, n, live)
            root = where(live & (tried.miss <= noise) & (root != root), n, root)  # a tail can level off at p
            dips = live & (higher.n < LARGEST) & (tried.miss > 0) & may_touch(higher, high, tried, noise)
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
