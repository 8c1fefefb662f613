"""One step of a bracketed Halley iteration for a rising tail.

The unknown t is stepped in u = asinh(t/unit), and the residual is ln(L*/L), where L = −ln(tail) is the depth and L*
the depth wanted. In those variables normal tails, power-law tails and the far side of the distribution are all close
to straight, from one end of the doubles to the other. The second derivative comes from the last two slopes.
"""

from math import inf, nan
from sys import float_info

from ..elementary.binary import clamp, hypot
from ..elementary.exponential import exp, expm1
from ..elementary.logarithm import log_and_excess
from ..elementary.wide import Wide, widen
from ..machine.compiler import kernel, leaf, structure
from ..machine.lanes import Mask, Vec, any_lane, at_least, at_most, copysign, mad, splat, sqrt, where

LARGEST = float_info.max
_LONGEST_STEP = 700.0  # in u; exp must not overflow
_NOISE = 2.0**-51  # the tail is no more accurate than this, so a closer match means nothing


@structure
class Search:
    t: Vec
    low: Vec  # the root lies between this and `high`; infinite until a point on that side has been seen
    high: Vec
    step: Vec  # the last, in u; 0 at the start and after a bisection
    slope: Vec  # of the residual in u, before that step
    bend: Vec  # its second derivative over its first


@leaf
def start_search(t: Vec, bend: Vec) -> Search:
    return Search(t, splat(-inf), splat(inf), splat(0), splat(0), bend)


@leaf
def _moved(t: Vec, unit: Vec, step: Vec) -> Vec:
    """unit × sinh(u + step). A small step is added to t, so that it keeps all its digits."""
    side = copysign(1, t)
    outer = 0.5 * abs(t) + 0.5 * hypot(t, unit)
    inner, step = 0.25 * unit * (unit / outer), side * step
    rise = expm1(step)
    size = mad(rise, outer + inner / (1 + rise), abs(t))
    if any_lane(step < -1):
        size = where(step < -1, outer * exp(step) - inner * exp(-step), size)
    return clamp(side * size, -LARGEST, LARGEST)


@leaf
def _middle(low: Vec, high: Vec, unit: Vec) -> Vec:
    """About half way in u."""
    near, far = at_most(abs(low), abs(high)) + unit, at_least(abs(low), abs(high)) + unit
    middle = where(0.5 * far > near, copysign(sqrt(near) * sqrt(far) - unit, low + high), 0.5 * low + 0.5 * high)
    return where((low < 0) & (high > 0), 0, middle)


@kernel
def advance(search: Search, unit: Vec, wanted: Wide, depth: Wide, gain: Vec, tolerance: float) -> tuple[Search, Mask]:
    """The next state, and whether its t is final. `gain` is the slope of ln(tail) in u, over the depth.

    `tolerance` bounds the error that the step leaves in t, relative to |t| or to the change in t that alters the tail
    by a factor e, whichever is greater.
    """
    t, miss = search.t, (wanted.hi - depth.hi) + (wanted.lo - depth.lo)
    low, high = where(miss < 0, t, search.low), where(miss > 0, t, search.high)
    ratio = clamp(depth.hi / wanted.hi, 2.0**-1000, 2.0**1000)
    residual = -log_and_excess(widen(ratio), widen(where(ratio < 2, -miss / wanted.hi, ratio - 1)))[0].hi

    usable = (gain > 2.0**-1000) & (gain < inf) & (depth.hi > 2.0**-1000)
    bend = 2 * (gain - search.slope) / ((gain + search.slope) * search.step)
    measured = usable & (search.slope > 0) & (abs(bend) < inf)
    bend = where(measured, bend, search.bend)
    newton = -residual / gain
    step = newton / clamp(mad(0.5 * bend, newton, 1), 0.5, 2)

    # The error left is the step squared times the error in the bend. A bend that has just been measured can only have
    # drifted over the last step; any other is not trusted at all.
    scale = gain + where(measured, mad(abs(bend), 4, 4), 64)
    doubt = scale * where(measured, at_most(scale * (abs(search.step) + abs(newton)), 1), 1)
    error = newton * newton * doubt * at_most(gain * wanted.hi, 1)
    converged = usable & (error <= tolerance) & (abs(step) < 0.25) & (abs(residual) < 0.25)

    # Steps must shrink. If they do not, halve the bracket; or, while one side is still open, stride towards that.
    stalled = ~converged & ~(usable & ((search.step == 0) | (abs(step) <= 0.7 * abs(search.step))))
    stride = at_least(where(usable, abs(step), 1), 2 * abs(search.step))
    step = clamp(where(stalled, copysign(stride, -miss), step), -_LONGEST_STEP, _LONGEST_STEP)
    proposal = _moved(t, unit, step)
    converged |= usable & (proposal == t) & (abs(step) < 2.0**-50)
    closed = (low > -inf) & (high < inf)
    bisect = ~converged & closed & (stalled | ~((low < proposal) & (proposal < high)))
    if any_lane(bisect):
        proposal, step = where(bisect, _middle(low, high, unit), proposal), where(bisect, 0, step)
        converged |= bisect & ((proposal <= low) | (proposal >= high))

    matched = ~converged & (abs(miss) <= _NOISE)
    beyond = ~matched & ((low == LARGEST) | (high == -LARGEST))
    failed = miss != miss
    proposal = where(failed, nan, where(beyond, copysign(inf, t), where(matched, t, proposal)))
    following = Search(proposal, low, high, step, where(usable, gain, 0), where(bisect, 0, bend))
    return following, converged | matched | beyond | failed
