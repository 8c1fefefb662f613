"""From each distribution's own arguments to those of the methods."""

from math import inf

from ..driver.point import Point
from ..elementary.vast import Vast, halved, moderate, parts, vast
from ..elementary.wide import exact_sum
from ..kinds import BETA, MARCUM, ODDS, TWO_SHAPES
from ..machine.compiler import kernel, leaf, structure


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
def problem_of(kind: int, point: Point) -> Problem:
    x, a, nc = vast(point.x), vast(point.shape), vast(point.nc)
    if not kind & TWO_SHAPES:
        if kind & MARCUM:
            x, a, nc = x * x, a * 2, nc * nc
        return Problem(halved(a), vast(inf), halved(nc), moderate(0), moderate(1), halved(x), halved(x))
    b = vast(point.second)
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


@kernel
def gap_of(kind: int, problem: Problem) -> Vast:
    """c(ρ − a − μ). At orders of 1e40 the whole distribution lies where its first twenty digits cancel."""
    if not kind & BETA:
        return problem.c * _less_both(problem.product, problem.a, problem.mu)
    c, c_rest = parts(problem.c)
    return _less_both(problem.product, problem.a * c, problem.mu * c) - (problem.a + problem.mu) * c_rest
