"""The midpoint rule along the parabola of loop.py."""

from ..elementary.complex import Complex, atanh_excess
from ..elementary.convergence import MOST_TERMS, unless_capped
from ..elementary.exponential import complex_exp, complex_expm1
from ..kinds import SLOPE, TAIL
from ..machine.compiler import kernel, leaf, structure
from ..machine.lanes import Mask, Vec, any_lane, at_least, lanes_if, mad, splat, sqrt, where

_DEPTH = 35.5  # the last node is the first with Re Φ below minus this
_of_one_step = atanh_excess(6)  # |r| is at most half a step
_of_the_far_point = atanh_excess(11)  # |r| passes ¼ only at nodes that weigh nothing


@structure
class Path:
    near: Vec  # n₁
    shortfall: Vec  # of n₁ from the order whose saddle this is
    far: Vec  # θn₂
    poisson: Vec  # μte²/ε²
    theta: Vec
    lean: Vec  # −e/ε
    pole: Vec  # its ε
    step: Vec


@structure
class Reduction:
    """Where the factor (1 + iv)⁻²ᵇ is to be less exp(b × `level`), and the result divided by b."""

    of_tail: Mask
    of_slope: Mask
    b: Vec
    level: Vec


@leaf
def step_of(near: Vec, shortfall: Vec, far: Vec, poisson: Vec, theta: Vec, lean: Vec) -> Vec:
    """The step h in v. On the line v = id the rule errs by exp(Φ − 2π|d|/h), where Φ ≈ curvature d²(1 − skew d).

    The first term brings that to e⁻³⁹ for a Gaussian. The others are a fit: they keep it below e⁻³⁸ for the true Φ,
    with a step that is on average within a tenth of the longest. test_methods.py measures both.
    """
    near += shortfall
    curvature = 2 * (near + mad(theta, far, 2 * poisson))
    skew = (theta * far * mad(theta, 8 / 3, 2) + poisson * mad(lean, -8, 4) - (2 / 3) * near) / curvature
    lopsided = 19.5 + at_least(24 * skew, -9 * skew)
    return 1 / sqrt(mad(curvature, 3.95, mad(sqrt(curvature), lopsided, 12 * (1 - shortfall))))


@leaf
def _exponent(path: Path, v: Vec, excess: Complex, epsilon: Complex) -> Complex:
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
def midpoint_sums(kind: int, path: Path, reduction: Reduction, lean: Vec) -> tuple[Vec, Vec, Vec, Vec]:
    """Σ Re(e^Φ (1 + iv) w) for w = 1/(ε − pole), 1/(1 + lean ε) and (ε − pole)/(1 + lean ε)²; and the nodes."""
    of_tail, of_slope, of_bend, nodes, live = splat(0), splat(0), splat(0), splat(0), lanes_if(True)
    reduced = reduction.of_tail | reduction.of_slope
    depth = where(path.shortfall > 0, _DEPTH + 1 + 90 * path.theta, _DEPTH)  # at ν = 50 the terms nearly level off
    excess, middle, half = Complex(splat(0), splat(0)), 0.25 * path.step, 0.25 * path.step
    for j in range(MOST_TERMS):
        r = half / mad(middle, middle, 1) * Complex(middle, splat(1))  # ln(1 + iv) rises by 2 atanh r from node to node
        excess += 2 * r * (Complex(splat(0), middle) - _of_one_step(r * r))
        v, middle, half = (j + 0.5) * path.step, (j + 1) * path.step, 0.5 * path.step
        epsilon = Complex(-v * v, 2 * v)
        exponent = _exponent(path, v, excess, epsilon)
        height = exponent.re
        term = complex_exp(Complex(at_least(height, -200), exponent.im)) * Complex(splat(1), v)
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
            if kind & TAIL:  # only the root finder wants the bend
                of_bend = where(live, of_bend + (for_slope * weight * (-path.pole + epsilon)).re, of_bend)
        nodes = where(live, nodes + 1, nodes)
        live &= height > -depth
        if not any_lane(live):
            break
    return unless_capped(of_tail, live), unless_capped(of_slope, live), of_bend, nodes
