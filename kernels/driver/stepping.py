"""One step of a bracketed Halley iteration, which finds a root from anywhere.

The unknown t is stepped in u = asinh(t/unit), which for unit = 0 is ln t. The residual is ln(L*/L), where L = −ln(tail)
is the depth and L* the depth wanted. In those variables normal tails, power-law tails and the far side of the
distribution are all close to straight, from one end of the doubles to the other.
"""

from math import inf, nan
from sys import float_info

from ..elementary.binary import clamp, hypot
from ..elementary.exponential import exp, expm1
from ..elementary.logarithm import plain_log_and_excess
from ..machine.compiler import kernel, leaf, structure
from ..machine.lanes import (
    Mask,
    Vec,
    any_lane,
    at_least,
    at_most,
    copysign,
    lanes_if,
    mad,
    selectable,
    splat,
    sqrt,
    where,
)

LARGEST, SMALLEST = float_info.max, 5e-324
TOLERANCE = 2.0**-55  # of a root t, relative to |t| plus the change in t that alters the tail by a factor e
NOISE = 2.0**-51  # the tail is no more accurate than this, so a closer match means nothing
_LONGEST_STEP = 700.0  # in u; exp must not overflow


@structure
class Domain:
    least: float  # −LARGEST, 0 or SMALLEST. A root below it is −inf, 0 or 0, and one above LARGEST is inf.
    unit: Vec  # the size of the unknown below which the tail is linear in it


@selectable
@structure
class Search:
    t: Vec
    low: Vec  # the root lies between this and `high`; infinite until a point on that side has been seen
    high: Vec
    step: Vec  # the last, in u; 0 at the start and after a bisection


@leaf
def start_search(t: Vec) -> Search:
    return Search(t, splat(-inf), splat(inf), splat(0))


@leaf
def beyond(domain: Domain, above: Mask) -> Vec:
    """The root that lies outside the domain."""
    return where(above, splat(inf), -inf if domain.least < 0 else 0.0)


@kernel
def moved(t: Vec, size: Vec, domain: Domain, step: Vec) -> Vec:
    """unit × sinh(u + step), where `size` is hypot(t, unit). A small step is added to t, so it keeps all its digits."""
    side, outer = copysign(1, where(t == 0, step, t)), mad(0.5, size - abs(t), abs(t))
    inner, step = 0.25 * domain.unit * (domain.unit / outer), side * clamp(step, -_LONGEST_STEP, _LONGEST_STEP)
    rise = expm1(step)
    far = mad(rise, outer + inner / (1 + rise), abs(t))
    if any_lane(step < -1):
        far = where(step < -1, outer * exp(step) - inner * exp(-step), far)
    return clamp(side * far, domain.least, LARGEST)


@kernel
def middle(low: Vec, high: Vec, unit: Vec) -> Vec:
    """About half way in u."""
    near, far = at_most(abs(low), abs(high)) + unit, at_least(abs(low), abs(high)) + unit
    between = where(0.5 * far > near, copysign(sqrt(near) * sqrt(far) - unit, low + high), 0.5 * low + 0.5 * high)
    return where((low < 0) & (high > 0), 0, between)


@kernel
def advance(
    search: Search, domain: Domain, depth: Vec, wanted: Vec, miss: Vec, gain: Vec, bend: Vec
) -> tuple[Search, Mask]:
    """The next state, and whether its t is final.

    `miss` is `wanted` − `depth` in full. `gain` is the slope of the residual in u, and `bend` its second derivative
    over its first. A gain that is zero, with its sign, or a bend that is NaN, is not known.
    """
    t, past = search.t, miss * copysign(1, gain)
    low, high = where(past < 0, t, search.low), where(past > 0, t, search.high)
    ratio = clamp(depth / wanted, 2.0**-1000, 2.0**1000)
    residual = -plain_log_and_excess(ratio, -miss / wanted)[0]

    usable, known = (abs(gain) > 2.0**-1000) & (abs(gain) < inf), abs(bend) < inf
    newton, bend = -residual / gain, where(known, bend, 0)
    step = newton / clamp(mad(0.5 * bend, newton, 1), 0.5, 2)

    # Halley's step leaves an error of the order of its cube, and Newton's of its square. The gain itself is a quotient
    # of two numbers whose exponents are good to 2⁻⁶².
    scale = abs(gain) + where(known, mad(abs(bend), 4, 4), 64)
    doubt = scale * where(known, at_most(scale * abs(newton), 1), 1)
    size = hypot(t, domain.unit)
    allowed = TOLERANCE * (abs(t) / size + 1 / (abs(gain) * wanted))
    error = abs(newton) * mad(abs(newton), doubt, 2.0**-62 * depth)
    converged = usable & (error <= allowed) & (abs(step) < 0.25) & (abs(residual) < 0.25)

    # Steps must shrink. If they do not, halve the bracket; or, while one side is still open, stride towards that.
    stalled = ~converged & ~(usable & ((search.step == 0) | (abs(step) <= 0.7 * abs(search.step))))
    stride = at_least(where(usable, abs(step) + 2.0**-52, 1), 2 * abs(search.step))
    step = clamp(where(stalled, copysign(stride, -past), step), -_LONGEST_STEP, _LONGEST_STEP)
    proposal = moved(t, size, domain, step)
    converged |= usable & (proposal == t) & (abs(residual) < 0.25)
    closed = (low > -inf) & (high < inf)
    bisect = ~converged & closed & (stalled | ~((low < proposal) & (proposal < high)))
    if any_lane(bisect):
        proposal, step = where(bisect, middle(low, high, domain.unit), proposal), where(bisect, 0, step)
        converged |= bisect & ((proposal <= low) | (proposal >= high))

    rounds_up = lanes_if(domain.least > 0) & usable & (newton > -0.69)  # to the least double, and not down to 0
    outside = (low == LARGEST) | ((high == domain.least) & ~(rounds_up & converged))
    proposal = where(miss != miss, nan, where(outside, beyond(domain, past < 0), proposal))
    return Search(proposal, low, high, step), converged | outside | (miss != miss)
