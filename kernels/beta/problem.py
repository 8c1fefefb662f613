"""From each distribution's own arguments to those of the methods."""

from math import inf

from ..driver.point import Point
from ..driver.stepping import LARGEST
from ..elementary.vast import Vast, halved, is_immoderate, moderate, parts, vast, vast_unless
from ..elementary.wide import exact_sum
from ..kinds import BETA, MARCUM, MODERATE, ODDS, TWO_SHAPES
from ..machine.compiler import leaf, structure
from ..machine.lanes import Vec, any_lane, at_most, mad, splat, sqrt, where


@structure
class Problem:
    a: Vast
    b: Vast
    mu: Vast
    y: Vast
    c: Vast
    g: Vast
    product: Vast  # ρ, or for the beta g: whichever is a product of two arguments, and so exact


@leaf
def is_moderate(point: Point) -> bool:
    """Whether no argument in any lane needs an exponent."""
    shapes = is_immoderate(point.shape) | is_immoderate(point.second)
    return not any_lane(shapes | is_immoderate(point.x) | is_immoderate(point.nc))


@leaf
def problem_of(kind: int, point: Point) -> Problem:
    known = kind & MODERATE != 0
    x, a, nc = vast_unless(known, point.x), vast_unless(known, point.shape), vast_unless(known, point.nc)
    if not kind & TWO_SHAPES:
        if kind & MARCUM:
            x, a, nc = x * x, a * 2, nc * nc
        return Problem(halved(a), vast(inf), halved(nc), moderate(0), moderate(1), halved(x), halved(x))
    b = vast_unless(known, point.second)
    if kind & BETA:
        return Problem(a, b, halved(nc), x, moderate(exact_sum(1, -point.x)), b * x, b * x)
    if kind & ODDS:
        rho = b * x
    else:
        a, b = halved(a), halved(b)
        rho = a * x
    inverse = moderate(1) / (rho + b)
    y = rho * inverse
    return Problem(a, b, halved(nc), y, b * inverse, b * y, rho)


@leaf
def _less_both(total: Vast, first: Vast, second: Vast) -> Vast:
    """A difference of three double-doubles that keeps its digits however deeply it cancels."""
    (total, total_rest), (first, first_rest), (second, second_rest) = parts(total), parts(first), parts(second)
    both, both_rest = parts(first + second)
    return ((total - both) + (total_rest - both_rest)) - (first_rest + second_rest)


@leaf
def gap_of(kind: int, problem: Problem) -> Vast:
    """c(ρ − a − μ). At orders of 1e40 the whole distribution lies where its first twenty digits cancel."""
    if not kind & BETA:
        return problem.c * _less_both(problem.product, problem.a, problem.mu)
    c, c_rest = parts(problem.c)
    return _less_both(problem.product, problem.a * c, problem.mu * c) - (problem.a + problem.mu) * c_rest


@structure
class Rough:
    """A problem in plain doubles, to choose a method or a start by. For tiny shapes its products may underflow."""

    a: Vec
    b: Vec
    mu: Vec
    rho: Vec
    y: Vec
    c: Vec
    g: Vec


@leaf
def rough_of(kind: int, point: Point) -> Rough:
    x, a, b, mu = point.x, 0.5 * point.shape, 0.5 * point.second, 0.5 * point.nc
    if not kind & TWO_SHAPES:
        if kind & MARCUM:
            x, a, mu = at_most(x * x, LARGEST), point.shape, mu * point.nc
        return Rough(a, splat(inf), mu, 0.5 * x, splat(0), splat(1), 0.5 * x)
    if kind & (BETA | ODDS):
        a, b = point.shape, point.second
    rho = at_most(b * x / (1 - x) if kind & BETA else x * (b if kind & ODDS else a), LARGEST)
    odds = rho / b
    c = 1 / (1 + odds)
    return Rough(a, b, mu, rho, where(odds < 1, odds * c, 1 - c), c, where(odds < 1, rho * c, b - b * c))


@leaf
def order_of(a: Vec, mu: Vec, y: Vec, g: Vec) -> Vec:
    """ν of saddle.py."""
    half = 0.5 * mad(mu, y, a)
    return half + sqrt(mad(half, half, mu * g))
