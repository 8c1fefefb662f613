"""The share of the beta, F and chi-square in the gradients, in the notation of beta/."""

from math import inf

from ..beta.ladder import KUMMER, LOOP, classify, evaluate
from ..beta.problem import Problem, gap_of, problem_of, rough_of
from ..beta.saddle import saddle_of
from ..beta.series import by_series
from ..driver.point import Outcome, Point, only
from ..driver.schedule import method_of
from ..elementary.binary import clamp
from ..elementary.logarithm import vast_log_and_excess
from ..elementary.vast import Vast, halved, moderate, plain, vast
from ..kinds import BETA, IN_NC, IN_SECOND, SLOPE, TAIL, TWO_SHAPES
from ..machine.compiler import kernel, leaf
from ..machine.lanes import Mask, Vec, any_lane, at_least, at_most, mad, splat, sqrt, where
from .driver import REMOTE, Gradient, Model, gradients, quotient

_LEVEL_BELOW = 2.0**-5  # in a; above this the first form cancels by five bits at most


@leaf
def _per(kind: int, point: Point, problem: Problem) -> Vast:
    """dx/d(ln ρ)."""
    return problem.y * problem.c if kind & BETA else vast(point.x)


@leaf
def _inside(kind: int, point: Point) -> Point:
    """At an end of the support, a density's derivatives are those just inside."""
    return Point(clamp(point.x, 2.0**-1074, 1 - 2.0**-53 if kind & BETA else inf), point.shape, point.second, point.nc)


@kernel
def _bends(kind: int, point: Point, key: Vec, density: Outcome) -> tuple[Vast, Vast]:
    """The log density's derivatives. By beta/model.py's system, with q = D₀/D₁ and the bend B of D₀ in μ,

        ∂(ln D₁)/∂μ = gq − c = q(gap − cμB),      ρ ∂(ln D₁)/∂ρ = ca − g + cμ(y + gq) = cμ ∂(ln D₁)/∂μ − gap.

    The first forms cancel by √ν near the centre, and the second far to the left. For a tiny a the series' term j = 1
    can outweigh the rest, and is level in x. Then the mean of a + j − 1 is μ²D₀(a + 2)/D₁ + a(2 − (a + 1)q).
    """
    if any_lane(_inside(kind, point).x != point.x):
        point = _inside(kind, point)
        key, upper = classify(kind, point)
        density = evaluate(kind, point, key, upper)
    looped = method_of(key) == LOOP
    if any_lane(looped):  # the loop gives its bend only beside a tail
        kind |= TAIL
        key = where(method_of(key) == KUMMER, key, classify(kind, point)[0])
    other = evaluate(kind | IN_NC, point, key, splat(1))  # beside a lower tail of small b the slope would lose digits
    problem = problem_of(kind, point)
    y, c, per = problem.y, problem.c, _per(kind, point, problem)
    q = quotient(other.slope, density.slope) * 2 / per
    gq, c_mu, turn = problem.g * q, c * problem.mu, -y if kind & BETA else y  # ln(per) rises by c + turn
    in_mu, in_rho = gq - c, c * (problem.a - 1) - (problem.g + turn) + c_mu * (y + gq)
    near = looped & (abs(other.bend) < 0.5)
    if any_lane(near):
        gap = gap_of(kind, problem)
        in_mu = where(near, q * (gap - c_mu * vast(other.bend)), in_mu)
        in_rho = where(near, c_mu * in_mu - gap - (c + turn), in_rho)
    level = ~looped & (method_of(key) != KUMMER) & (plain(problem.a) < _LEVEL_BELOW) & (density.slope.scale.hi > -inf)
    if any_lane(level):
        p = problem_of(kind, only(level, point))
        raised = by_series(SLOPE | IN_NC | kind & ~TAIL, Problem(p.a + 2, p.b, p.mu, p.y, p.c, p.g, p.product), False)
        excess = p.mu * p.mu * quotient(raised.slope, density.slope) / per + p.a * (-((p.a + 1) * q) + 2)
        in_rho = where(level, c * excess - (problem.g + turn), in_rho)
    return in_rho / per, halved(in_mu)


@kernel
def _reach(kind: int, point: Point) -> Vec:
    """ln ρ is near ln(a + μ), give or take `width`, and `shift` is how fast the shape moves one past the other.

    In a tail, the nodes need only keep well away from the centre.
    """
    rough = rough_of(kind, point)
    mean = at_most(rough.a + rough.mu, 2.0**1023)
    width = sqrt((1 + rough.mu / mean) / mean + 1 / rough.b)
    distance = abs(rough.rho - mean) / at_least(rough.rho, mean)
    if kind & IN_SECOND:
        shift = splat(1.0 if kind & BETA else 0.0)
    else:
        shift = (rough.mu if kind & TWO_SHAPES and not kind & BETA else rough.a) / mean
    reach = mad(width, 0.75, 0.25 * distance) / shift
    return where(reach < 1, reach, 1)


@leaf
def _is_remote(kind: int, point: Point, depth: Vec) -> Mask:
    return depth > REMOTE


@kernel
def _exponent(kind: int, point: Point) -> Gradient:
    """The derivatives of ln M of beta/saddle.py, with s held, since M is stationary in it."""
    point = _inside(kind, point)
    problem = problem_of(kind, point)
    saddle = saddle_of(problem, gap_of(kind, problem))
    in_rho = -(saddle.t_rise * saddle.order)
    log_t, of_t = vast_log_and_excess(problem.y + problem.g / saddle.order, saddle.t_rise)
    u_rise = in_rho / problem.b  # with the true b
    log_u, of_u = vast_log_and_excess(problem.c * (saddle.order / problem.b + 1), u_rise)
    of_u = where(plain(u_rise) > 2.0**100, u_rise, of_u)  # it may be beyond the doubles
    if kind & BETA:
        in_a, in_b = log_t, log_u
    elif kind & TWO_SHAPES:
        in_a, in_b = -halved(of_t + saddle.t_rise * saddle.peak / problem.a), -halved(of_u)
    else:
        in_a, in_b = halved(log_t), moderate(0)
    if not kind & TAIL:
        in_rho -= problem.c - problem.y if kind & BETA else moderate(1)
    of_shape, of_second = (
        where(point.shape < inf, plain(in_a), splat(0)),
        where(point.second < inf, plain(in_b), splat(0)),
    )
    return Gradient(plain(in_rho / _per(kind, point, problem)), of_shape, of_second, plain(halved(saddle.t_rise)))


beta_gradients = gradients(Model(classify, evaluate, _bends, _reach, _is_remote, _exponent))
