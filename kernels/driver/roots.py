"""Solving for x, or with `IN_NC` for nc.

The problem is turned to the smaller tail. Newton's method on a cheap estimate of the normal score gives a start, and
one evaluation there usually finishes the root by taylor.py. Where it does not, stepping.py moves on.
"""

from collections.abc import Callable
from math import inf, nan
from typing import NamedTuple

from ..elementary.binary import clamp, hypot, nearest_integer
from ..elementary.scaled import Scaled, times, to_double
from ..elementary.vast import vast
from ..kinds import IN_NC, LOGARITHM, SLOPE, TAIL
from ..machine.compiler import kernel, leaf
from ..machine.lanes import Mask, Vec, any_lane, at_least, at_most, lanes_if, mad, splat, where
from .blocks import Blockwise
from .point import Classify, Evaluate, Point, log_tail, only
from .relay import relay
from .stepping import LARGEST, NOISE, Domain, Search, advance, beyond, middle, moved
from .target import Target, miss_of, refined, score_of, target_of
from .taylor import System, taylor_root

_ESTIMATES, _CLOSE = 10, 0.25  # a Newton step on a score this close leaves less than the estimate's own error
_FAR, _CLOSER = 7.0, 0.02  # past this score the estimate is better, and a miss in the score costs more
_DEEP = 2.0**40  # from this depth the density over the tail loses its digits, and only bisection is left


class Model(NamedTuple):
    """What a distribution supplies. Each is a kernel, whose point holds the unknown's present value."""

    classify: Classify
    evaluate: Evaluate
    domain: Callable[[int, Point], Domain]
    guess: Callable[[int, Point, Target, Vec], Vec]  # given the score wanted
    estimate: Callable[[int, Point], tuple[Vec, Vec]]  # the cdf's normal score and its derivative, or NaN
    system: Callable[[int, Point, Vec], System]  # given the outcome's bend
    shift: Callable[[int, Point, Vec], Vec]  # the change in the unknown at τ


@leaf
def _unknown(kind: int, point: Point) -> Vec:
    return point.nc if kind & IN_NC else point.x


@leaf
def _at(kind: int, point: Point, t: Vec) -> Point:
    if kind & IN_NC:
        return Point(point.x, point.shape, point.second, t)
    return Point(t, point.shape, point.second, point.nc)


def roots(model: Model) -> Blockwise:
    classify, evaluate, domain_of, guess, estimate, system_of, shift = model

    @kernel
    def start(kind: int, point: Point) -> tuple[Vec, Vec]:
        """The root of the estimate comes second. The sort key there has ¼ added if the tail is the upper."""
        target, domain = target_of(kind, _unknown(kind, point)), domain_of(kind, point)
        wanted = score_of(target)
        far = (abs(wanted) > _FAR) & (abs(wanted) < 2.0**10)  # beyond that it is as good already
        if any_lane(far):
            wanted = where(far, refined(wanted, target), wanted)
        close: Vec = where(far, _CLOSER, _CLOSE)
        t, live = guess(kind, point, target, wanted), abs(wanted) < inf
        t = clamp(where(live, where(t == t, t, 1), 0), domain.least, LARGEST)
        low, high = splat(-inf), splat(inf)
        for _ in range(_ESTIMATES):
            score, slope = estimate(kind, _at(kind, point, t))

            # Far out a score may go as the root of u or as its exponential. This much of the step is safe for both.
            here, mean = abs(score) + 3, 0.5 * (abs(score) + abs(wanted)) + 3
            size = hypot(t, domain.unit)
            step = (wanted - score) * at_most(here, mean) / (at_least(here, mean) * slope * size)
            live &= abs(step) < inf
            low, high = where(step > 0, t, low), where(step < 0, t, high)
            proposal = moved(t, size, domain, where(abs(t) < domain.unit, clamp(step, -5, 5), step))
            if any_lane((proposal < low) | (proposal > high)):
                proposal = where((proposal < low) | (proposal > high), middle(low, high, domain.unit), proposal)
            t, live = where(live, proposal, t), live & (abs(wanted - score) > close) & (proposal != t)
            if not any_lane(live):
                break
        key, upper = classify(kind | TAIL, _at(kind, point, t))
        return mad(upper, 0.25, key), t

    @kernel
    def step(kind: int, point: Point, key: Vec, search: Search, live: Mask) -> tuple[Search, Vec, Mask]:
        target, domain = target_of(kind, _unknown(kind, point)), domain_of(kind, point)
        rising, wanted = target.upper ^ lanes_if(kind & IN_NC == 0), -target.logarithm.hi
        sign: Vec = where(rising, 1, -1)
        t, upper = search.t, 4 * (key - nearest_integer(key))
        here = only(live, _at(kind, point, t))
        if any_lane(key < 0):
            key, upper = classify(kind | TAIL, here)
        outcome = evaluate(kind | TAIL | SLOPE, here, key, upper)
        found = log_tail(outcome, target.upper)
        depth = -found.hi
        miss, size, system = miss_of(found, target), hypot(t, domain.unit), system_of(kind, here, outcome.bend)
        relative = Scaled(outcome.slope.mantissa, outcome.slope.scale - found)
        slope = to_double(times(relative, vast(size)))  # of ln(tail) in u
        slope = sign * where((depth < _DEEP) & (depth > 2.0**-1000) & (slope > 0), slope, 0)
        tau, polished = taylor_root(system, miss, slope * (system.lever / size), abs(t), live)
        rounding = 4 * NOISE + 2.0**-53 * wanted if kind & LOGARITHM else splat(4 * NOISE)
        level = (abs(slope) < rounding) & (wanted < _DEEP)  # there a rounding error is not worth chasing
        matched = abs(miss) <= where(level, rounding, NOISE)
        ended = (wanted == inf) & (depth == depth)
        answer = where(polished, t + shift(kind, here, tau), t)
        done = polished | matched | ended
        if any_lane(live & ~done):
            gain = where(slope == 0, slope, slope / depth)
            bend = (system.bend - system.curve) * (size / system.lever) + t / size - slope + gain
            search, stopped = advance(search, domain, depth, wanted, miss, gain, bend)
            answer, done = where(done, answer, search.t), done | stopped
        answer = where(ended, beyond(domain, ~rising), answer)
        if domain.least == 0:
            # nc = 0 if the central tail is that wanted, to rounding, and there is no root if it is past it. Only an
            # evaluation at 0 tells those apart; but from a small root the tail is linear.
            done &= (answer != 0) | (t == 0)
            past = sign * where(t == 0, miss, -slope * (answer / size))
            near = (t == 0) | (answer <= 4 * (domain.unit + 1))
            central = near & ((abs(past) <= target.noise) | (found.hi < target.floor))
            answer = where(central, 0, where((answer == 0) & (past > 0), nan, answer))
        return search, answer + 0.0, done  # never −0

    return relay(start, step)
