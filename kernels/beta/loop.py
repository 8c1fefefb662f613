"""The inversion integral of M (see saddle.py) by the midpoint rule, for a large order ν and any b.

    G = (1/2πi) ∫ M ds/s,      −∂F/∂μ = (1/2πi) ∫ M ds/(1 − s),      ρ ∂F/∂ρ = (ρ/2πi) ∫ M ds/(1 + ρs/b).

The path is the parabola through the saddle about the branch point of the lesser order, b or ν. Along it the distance
from that point grows by the factor 1 + ε = (1 + iv)², and the distance from the other by 1 − θε, where θ is the lesser
order over the greater. So with L(z) = z − ln(1 + z), and n₁, n₂ standing for b, a or for a, b,

    Φ = ln M − ln M(saddle) = n₁L(ε) + n₂L(−θε) + μt e²/(1 − e),      e = θε or −ε.

The pole s = 0 stays in, and the sum is corrected for it, as in the t's loop integral (6.19).

For small b, F and ∂F/∂μ are of order b, and the sums would cancel. There a constant is taken from the factor
(1 + ρs/b)⁻ᵇ, which leaves the integral round its branch point as it was. This covers the case of (5.9), for any a.
"""

from math import nan, pi

from ..driver.point import Outcome
from ..elementary.binary import clamp
from ..elementary.exponential import expm1
from ..elementary.midpoint import pole_shortfall
from ..elementary.scaled import Scaled, plus, times
from ..elementary.vast import Vast, moderate, narrow, plain, vast, vast_sqrt
from ..kinds import IN_NC, SLOPE, TAIL
from ..machine.compiler import kernel, leaf, structure
from ..machine.lanes import Mask, Vec, any_lane, at_least, at_most, lanes_if, mad, splat, sqrt, where
from .parabola import Path, Reduction, midpoint_sums, step_of
from .problem import Problem, gap_of
from .saddle import LEAST_ORDER, Saddle, saddle_of

_GAUSSIAN = 2.0**200  # a greater lesser order is scaled down to this, with v
_CROWDED_BELOW = 2.0**-4  # in a + b; above this the term j = 0 is a part of the integral that weighs less than 1e-16


@kernel
def _with_origin(value: Scaled, problem: Problem, wanted: Mask) -> Scaled:
    """Add the term j = 0 of (1.9). It lies beyond the last node, but is of order 1 where the rest is of order b.

    Where the exponents are too large to be subtracted, the difference that it makes is too small to be seen.
    """
    origin = times(Scaled(splat(1), -narrow(problem.mu)), problem.b / (problem.a + problem.b))
    return where(wanted & (value.scale.hi > -(2.0**60)), plus(value, origin), value)


@structure
class _Focus:
    on_b: Mask
    order: Vast  # the lesser
    theta: Vast
    stretch: Vast  # of v


@leaf
def _path_of(problem: Problem, saddle: Saddle) -> tuple[_Focus, Path]:
    on_b = plain(saddle.order / saddle.b) >= 1
    lesser, greater = where(on_b, saddle.b, saddle.order), where(on_b, saddle.order, saddle.b)
    size, stretch = plain(lesser), moderate(1)
    if any_lane(size > _GAUSSIAN):
        stretch = where(size > _GAUSSIAN, vast_sqrt(lesser / vast(_GAUSSIAN)), stretch)
        size = at_most(size, _GAUSSIAN)
    focus = _Focus(on_b, lesser, lesser / greater, stretch)

    theta, b = plain(focus.theta), where(saddle.raised, plain(problem.b), size)
    of_a, of_mu = size * plain(problem.a / saddle.order), size * plain(saddle.peak / saddle.order)
    near, far, poisson = where(on_b, b, of_a), where(on_b, of_a, size), where(on_b, theta * of_mu, of_mu)
    shortfall: Vec = where(saddle.raised, LEAST_ORDER - b, 0)
    lean: Vec = where(on_b, -theta, 1)
    pole = clamp(plain(where(on_b, saddle.u_rise, saddle.t_rise) * stretch), -_GAUSSIAN, _GAUSSIAN)
    step = step_of(near, shortfall, far, poisson, theta, lean)
    return focus, Path(near, shortfall, far, poisson, theta, lean, pole, step)


@leaf
def _missing(problem: Problem, gap: Vast, saddle: Saddle, focus: _Focus, path: Path, reduction: Reduction) -> Vec:
    """What the pole takes from the tail's sum. Φ has the slope 2·`pull`/`reach` there."""
    pull = abs(plain(gap / (where(focus.on_b, problem.y, problem.c) * focus.stretch)))
    reach, frequency = sqrt(at_least(1 + path.pole, 0)), 2 * pi / path.step
    missing = pole_shortfall(frequency * abs(path.pole) / (1 + reach), saddle.exponent)
    if any_lane(reduction.of_tail):
        residue = -expm1(reduction.b * clamp(saddle.log_u, 0, 100)) / reduction.b
        missing = where(reduction.of_tail, residue * missing, missing)
    return where(2 * pull < frequency * reach, missing, 0)


@leaf
def by_loop(kind: int, problem: Problem, upper: Mask) -> Outcome:
    """`upper` counts only for a raised b. Otherwise the tail is that beyond ρ = a + μ."""
    gap = gap_of(kind, problem)
    saddle = saddle_of(problem, gap)
    focus, path = _path_of(problem, saddle)
    raised, upper = saddle.raised, (saddle.raised & upper) | (~saddle.raised & (gap.fraction.hi > 0))

    reduced = raised & ~upper & lanes_if(kind & TAIL != 0)
    level: Vec = where(reduced, at_least(-saddle.log_u, 0), 0)  # so that the pole goes if it is inside the path
    b = clamp(path.near, 2.0**-100, LEAST_ORDER)  # the limit in b is reached long before
    reduction = Reduction(reduced, raised & lanes_if(kind & IN_NC != 0), b, level)
    lean = path.lean if kind & IN_NC else where(focus.on_b, 1, -path.theta)
    tail_sum, slope_sum, bend_sum, nodes = midpoint_sums(kind, path, reduction, lean)

    crowded, weight = plain(problem.a) + plain(problem.b) < _CROWDED_BELOW, path.step * (2 / pi)
    tail = slope = Scaled(weight * slope_sum, -saddle.exponent)
    bend = bend_sum / slope_sum
    if kind & TAIL:
        missing = _missing(problem, gap, saddle, focus, path, reduction)
        total = mad(where(upper ^ focus.on_b, -weight, weight), tail_sum, missing)
        tail = times(Scaled(total, tail.scale), where(reduced, problem.b, moderate(1)))
        if any_lane(crowded & reduced):
            tail = _with_origin(tail, problem, crowded & reduced)
    if kind & SLOPE and kind & IN_NC:
        factor = where(focus.on_b, focus.theta, moderate(1)) * where(raised, problem.b, moderate(1))
        slope, bend = times(slope, factor / focus.stretch), where(crowded, nan, -lean * bend / plain(focus.stretch))
        if any_lane(crowded):
            slope = _with_origin(slope, problem, crowded)
    elif kind & SLOPE:
        slope = times(slope, where(focus.on_b, problem.b, focus.order) / focus.stretch)
        bend = 1 - where(focus.on_b, path.near + 1, -(path.far + path.theta)) * bend * plain(focus.stretch)
    return Outcome(tail, where(upper, 1, 0), slope, bend, nodes)
