"""The midpoint rule along the parabola of loop.py."""

from ..elementary.complex import Complex, atanh_excess, squared
from ..elementary.convergence import MOST_TERMS, unless_capped
from ..elementary.exponential import complex_exp, complex_expm1
from ..kinds import SLOPE, TAIL
from ..machine.compiler import kernel, leaf, structure
from ..machine.lanes import Mask, Vec, any_lane, at_least, lanes_if, mad, splat, sqrt, where

_DEPTH = 35.5  # the last node is the first with Re Φ below minus this
_of_one_step = atanh_excess(3, 6)  # |r| is at most half a step
_of_the_far_point = atanh_excess(3, 11)  # |r| passes ¼ only at nodes that weigh nothing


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


@structure
class _Node:
    """On the parabola ε = −v² + 2iv, so quotients come out in v and its square with little work."""

    v: Vec
    square: Vec
    norm: Vec  # |ε|²


@leaf
def _node_at(v: Vec) -> _Node:
    return _Node(v, v * v, v * v * (v * v + 4))


@leaf
def _divided(node: _Node, lean: Vec) -> tuple[Vec, Vec]:
    """The t and N with ε/(1 + lean ε) = (t + 2iv)/N. `lean` is 1 or negative, so N does not cancel."""
    t = mad(lean, node.norm, -node.square)
    return t, mad(lean, t - node.square, 1)


@leaf
def _exponent(path: Path, node: _Node, twice_excess: Complex) -> Complex:
    """Φ, given 2L(iv)."""
    square, twice_v = node.square, node.v + node.v
    re = mad(path.near, twice_excess.re - square, -path.shortfall * square)
    im = mad(path.near, twice_excess.im, path.shortfall * twice_v)
    if any_lane(path.theta > 0):  # L(−θε) = 2r(θε/2 + atanh(r)/r − 1), where r = θε/(2 − θε)
        half = 0.5 * path.theta
        t, norm = _divided(node, -half)
        twice_sigma = 1 / norm * Complex(t, twice_v)
        rest = _of_the_far_point(squared(half * twice_sigma))
        far = twice_sigma * Complex(mad(-half, square, rest.re), mad(half, twice_v, rest.im))
        re, im = mad(path.far, far.re, re), mad(path.far, far.im, im)
    if any_lane(path.poisson > 0):
        t, norm = _divided(node, path.lean)
        share = path.poisson / norm
        re, im = mad(-share, square * (t + 4), re), mad(share, twice_v * (t - square), im)
    return Complex(re, im)


@kernel
def midpoint_sums(kind: int, path: Path, reduction: Reduction, lean: Vec) -> tuple[Vec, Vec, Vec, Vec]:
    """Σ Re(e^Φ (1 + iv) w) for w = 1/(ε − pole), 1/(1 + lean ε) and (ε − pole)/(1 + lean ε)²; and the nodes."""
    of_tail, of_slope, of_bend, nodes, live = splat(0), splat(0), splat(0), splat(0), lanes_if(True)
    reduced, pole = reduction.of_tail | reduction.of_slope, path.pole
    depth = where(path.shortfall > 0, _DEPTH + 1 + 90 * path.theta, _DEPTH)  # at ν = 50 the terms nearly level off
    excess, middle, half = Complex(splat(0), splat(0)), 0.25 * path.step, 0.25 * path.step
    for j in range(MOST_TERMS):
        size = half / mad(middle, middle, 1)
        r = Complex(size * middle, size)  # ln(1 + iv) rises by 2 atanh r from node to node
        rest = _of_one_step(squared(r))
        excess += (r + r) * Complex(-rest.re, middle - rest.im)
        node, middle, half = _node_at((j + 0.5) * path.step), (j + 1) * path.step, 0.5 * path.step
        v, square, exponent = node.v, node.square, _exponent(path, node, excess + excess)
        height = exponent.re
        for_tail = for_slope = term = complex_exp(Complex(at_least(height, -200), exponent.im))
        if any_lane(reduced):
            power = 2 * reduction.b * Complex(0.5 * reduction.level - excess.re, v - excess.im)
            less = -1 / reduction.b * (term * complex_expm1(power))
            for_tail, for_slope = where(reduction.of_tail, less, term), where(reduction.of_slope, less, term)
            height = where(reduced, mad(-2 * reduction.b, excess.re, height), height)
        if kind & TAIL:
            apart = square + pole
            part = (for_tail * Complex(square - pole, -v * (apart + 2))).re
            of_tail = where(live, of_tail + part / mad(apart, apart, 4 * square), of_tail)
        if kind & SLOPE:
            t, norm = _divided(node, lean)
            for_slope *= Complex(mad(lean, square, 1), v * mad(-lean, square + 2, 1))
            inverse = 1 / norm
            of_slope = where(live, mad(for_slope.re, inverse, of_slope), of_slope)
            if kind & TAIL:  # only the root finder wants the bend
                rise = Complex(mad(-pole, mad(-lean, square, 1), t), v * mad(2 * lean, pole, 2))
                of_bend = where(live, mad((for_slope * rise).re, inverse * inverse, of_bend), of_bend)
        nodes = where(live, nodes + 1, nodes)
        live &= height > -depth
        if not any_lane(live):
            break
    return unless_capped(of_tail, live), unless_capped(of_slope, live), of_bend, nodes
