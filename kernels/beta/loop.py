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
from ..elementary.complex import Complex, atanh_excess
from ..elementary.convergence import MOST_TERMS, unless_capped
from ..elementary.exponential import complex_exp, complex_expm1, expm1
from ..elementary.midpoint import pole_shortfall
from ..elementary.scaled import Scaled, plus, times
from ..elementary.vast import Vast, moderate, narrow, plain, vast, vast_sqrt
from ..kinds import IN_NC, SLOPE, TAIL
from ..machine.compiler import kernel, leaf, structure
from ..machine.lanes import Mask, Vec, any_lane, at_least, at_most, lanes_if, mad, splat, sqrt, where
from .problem import Problem, gap_of
from .saddle import LEAST_ORDER, saddle_of

_DEPTH = 36.5  # the last node is the first with Re Φ below minus this
_SLOW_DEPTH = 3.5  # and this much more for a raised b, where the terms can level off towards exp(−μt)
_GAUSSIAN = 2.0**200  # a greater lesser order is scaled down to this, with v
_CROWDED_BELOW = 2.0**-4  # in a + b; above this the term j = 0 is a part of the integral that weighs less than 1e-16
_of_one_step = atanh_excess(6)  # |r| is at most half a step
_of_the_far_point = atanh_excess(11)  # |r| passes ¼ only at nodes that weigh nothing


@structure
class _Path:
    near: Vec  # n₁
    shortfall: Vec  # of n₁ from the order whose saddle this is
    far: Vec  # θn₂
    poisson: Vec  # μte²/ε²
    theta: Vec
    lean: Vec  # −e/ε
    pole: Vec  # its ε
    step: Vec


@structure
class _Reduction:
    """Where the factor (1 + iv)⁻²ᵇ is to be less exp(b × `level`), and the result divided by b."""

    of_tail: Mask
    of_slope: Mask
    b: Vec
    level: Vec


@leaf
def _step(near: Vec, far: Vec, poisson: Vec, theta: Vec, lean: Vec) -> Vec:
    """The step h in v. On the line v = id the rule errs by exp(Φ − 2π|d|/h), where Φ ≈ curvature d²(1 − skew d).

    The first term brings that to e⁻³⁹ for a Gaussian. The others are a fit: the step is at most the longest that does
    so for the true Φ, and on average within 8% of it.
    """
    curvature = 2 * (near + mad(theta, far, 2 * poisson))
    skew = (theta * far * mad(theta, 8 / 3, 2) + poisson * mad(lean, -8, 4) - (2 / 3) * near) / curvature
    return 1 / sqrt(mad(curvature, 3.95, mad(sqrt(curvature), 19.5 + at_least(24 * skew, -9 * skew), 12)))


@leaf
def _exponent(path: _Path, v: Vec, excess: Complex, epsilon: Complex) -> Complex:
    """Φ, given L(iv)."""
    total = path.near * (-v * v + 2 * excess) + path.shortfall * epsilon
    if any_lane(path.theta > 0):
        sigma = epsilon / (2 - path.theta * epsilon)
        r = path.theta * sigma
        total += path.far * sigma * (path.theta * epsilon + 2 * _of_the_far_point(r * r))
    if any_lane(path.poisson > 0):
        total += path.poisson * epsilon * (epsilon / (1 + path.lean * epsilon))
    return total


@kernel
def _sums(kind: int, path: _Path, reduction: _Reduction, lean: Vec) -> tuple[Vec, Vec, Vec, Vec]:
    """Σ Re(e^Φ (1 + iv) w) for w = 1/(ε − pole), 1/(1 + lean ε) and (ε − pole)/(1 + lean ε)²; and the nodes."""
    of_tail, of_slope, of_bend, nodes, live = splat(0), splat(0), splat(0), splat(0), lanes_if(True)
    reduced = reduction.of_tail | reduction.of_slope
    depth = where(path.shortfall > 0, splat(_DEPTH + _SLOW_DEPTH), _DEPTH)
    excess, middle, half = Complex(splat(0), splat(0)), 0.25 * path.step, 0.25 * path.step
    for j in range(MOST_TERMS):
        r = half / mad(middle, middle, 1) * Complex(middle, splat(1))  # ln(1 + iv) rises by 2 atanh r from node to node
        excess += 2 * r * (Complex(splat(0), middle) - _of_one_step(r * r))
        v, middle, half = (j + 0.5) * path.step, (j + 1) * path.step, 0.5 * path.step
        epsilon = Complex(-v * v, 2 * v)
        exponent = _exponent(path, v, excess, epsilon)
        height, term = (
            exponent.re,
            complex_exp(Complex(at_least(exponent.re, -200), exponent.im)) * Complex(splat(1), v),
        )
        for_tail = for_slope = term
        if any_lane(reduced):
            power = reduction.b * (reduction.level + 2 * (Complex(splat(0), v) - excess))
            less = -1 / reduction.b * (term * complex_expm1(power))
            for_tail, for_slope = where(reduction.of_tail, less, term), where(reduction.of_slope, less, term)
            height = where(reduced, mad(-2 * reduction.b, excess.re, height), height)
        if kind & TAIL:
            of_tail = where(live, of_tail + (for_tail / (-path.pole + epsilon)).re, of_tail)
        if kind & SLOPE:
            weight = 1 / (1 + lean * epsilon)
            for_slope *= weight
            of_slope = where(live, of_slope + for_slope.re, of_slope)
            of_bend = where(live, of_bend + (for_slope * weight * (-path.pole + epsilon)).re, of_bend)
        nodes = where(live, nodes + 1, nodes)
        live &= height > -depth
        if not any_lane(live):
            break
    return unless_capped(of_tail, live), unless_capped(of_slope, live), of_bend, nodes


@kernel
def _with_origin(value: Scaled, problem: Problem, wanted: Mask) -> Scaled:
    """Add the term j = 0 of (1.9). It lies beyond the last node, but is of order 1 where the rest is of order b.

    Where the exponents are too large to be subtracted, the difference that it makes is too small to be seen.
    """
    origin = times(Scaled(splat(1), -narrow(problem.mu)), problem.b / (problem.a + problem.b))
    return where(wanted & (value.scale.hi > -(2.0**60)), plus(value, origin), value)


@kernel
def loop(kind: int, problem: Problem, upper: Mask) -> Outcome:
    """`upper` counts only for a raised b. Otherwise the tail is that beyond ρ = a + μ."""
    gap = gap_of(kind, problem)
    saddle = saddle_of(problem, gap)
    raised, upper = saddle.raised, (saddle.raised & upper) | (~saddle.raised & (gap.fraction.hi > 0))
    about_b = plain(saddle.order / saddle.b) >= 1
    lesser = where(about_b, saddle.b, saddle.order)
    ratio, size, stretch = lesser / where(about_b, saddle.order, saddle.b), plain(lesser), moderate(1)
    if any_lane(size > _GAUSSIAN):
        stretch = where(size > _GAUSSIAN, vast_sqrt(lesser / vast(_GAUSSIAN)), stretch)
        size = at_most(size, _GAUSSIAN)

    theta, of_a, of_mu = plain(ratio), size * plain(problem.a / saddle.order), size * plain(saddle.peak / saddle.order)
    b = where(raised, plain(problem.b), size)
    near, far, poisson = where(about_b, b, of_a), where(about_b, of_a, size), where(about_b, theta * of_mu, of_mu)
    shortfall: Vec = where(raised, LEAST_ORDER - b, 0)
    lean: Vec = where(about_b, -theta, 1)
    step = _step(near + shortfall, far, poisson, theta, lean)
    pole = clamp(plain(where(about_b, saddle.u_rise, saddle.t_rise) * stretch), -_GAUSSIAN, _GAUSSIAN)
    path = _Path(near, shortfall, far, poisson, theta, lean, pole, step)

    of_tail = raised & ~upper & lanes_if(kind & TAIL != 0)
    level: Vec = where(of_tail, at_least(-saddle.log_u, 0), 0)  # so that the pole goes if it is inside the path
    reduction = _Reduction(of_tail, raised & lanes_if(kind & IN_NC != 0), clamp(b, 2.0**-100, LEAST_ORDER), level)
    lean = lean if kind & IN_NC else where(about_b, 1, -theta)
    tail_sum, slope_sum, bend_sum, nodes = _sums(kind, path, reduction, lean)

    crowded, weight = plain(problem.a) + plain(problem.b) < _CROWDED_BELOW, step * (2 / pi)
    tail = slope = Scaled(splat(1), -saddle.exponent)
    bend = bend_sum / slope_sum
    if kind & TAIL:
        reach, frequency = sqrt(at_least(1 + pole, 0)), 2 * pi / step
        felt = 2 * abs(plain(gap / (where(about_b, problem.y, problem.c) * stretch))) < frequency * reach
        missing = pole_shortfall(frequency * abs(pole) / (1 + reach), saddle.exponent)
        if any_lane(of_tail):
            residue = -expm1(reduction.b * clamp(saddle.log_u, 0, 100)) / reduction.b
            missing = where(of_tail, residue * missing, missing)
        total = mad(where(upper ^ about_b, -weight, weight), tail_sum, where(felt, missing, 0))
        tail = times(Scaled(total, tail.scale), where(of_tail, problem.b, moderate(1)))
        if any_lane(crowded & of_tail):
            tail = _with_origin(tail, problem, crowded & of_tail)
    if kind & SLOPE and kind & IN_NC:
        factor: Vast = where(about_b, ratio, moderate(1)) * where(raised, problem.b, moderate(1))
        slope = times(Scaled(weight * slope_sum, slope.scale), factor / stretch)
        bend = where(crowded, nan, -lean * bend / plain(stretch))
        if any_lane(crowded):
            slope = _with_origin(slope, problem, crowded)
    elif kind & SLOPE:
        slope = times(Scaled(weight * slope_sum, slope.scale), where(about_b, problem.b, lesser) / stretch)
        bend = 1 - where(about_b, b + 1, -(size + theta)) * bend * plain(stretch)
    return Outcome(tail, where(upper, 1, 0), slope, bend, nodes)
