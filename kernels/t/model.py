"""The t as the driver sees it."""

from ..driver.forward import forward
from ..driver.point import Outcome, Point
from ..driver.roots import Model, roots
from ..driver.scan import largest_root
from ..driver.stepping import LARGEST, Domain
from ..driver.taylor import System, cubic
from ..elementary.binary import hypot
from ..kinds import IN_NC, SLOPE, TAIL
from ..machine.compiler import kernel, leaf
from ..machine.lanes import Vec, at_most, mad, splat, sqrt
from .density import classify_density, evaluate_density
from .estimate import bounded_estimate, estimate, guess
from .limits import NORMAL_FROM_DF
from .tails import classify_tail, evaluate_tail


@leaf
def _classify(kind: int, point: Point) -> tuple[Vec, Vec]:
    return classify_tail(point) if kind & TAIL else (classify_density(point), splat(0))


@leaf
def _evaluate(kind: int, point: Point, key: Vec, upper: Vec) -> Outcome:
    if not kind & TAIL:
        return evaluate_density(kind, point, key, upper)
    outcome = evaluate_tail(kind, point, key, upper)
    if not kind & SLOPE:
        return outcome
    density = evaluate_density(kind, point, classify_density(point), upper)
    return Outcome(outcome.tail, outcome.upper, density.slope, density.bend, outcome.terms)


@leaf
def _domain(kind: int, point: Point) -> Domain:
    return Domain(-LARGEST, splat(1) if kind & IN_NC else at_most(sqrt(point.shape), 1))


@leaf
def _polar(point: Point) -> tuple[Vec, Vec, Vec, Vec]:
    """n, √(n + x²), v = ±√y with the sign of x, and c."""
    n = at_most(point.shape, NORMAL_FROM_DF)
    radius = hypot(point.x, sqrt(n))
    return n, radius, point.x / radius, n / radius / radius


@kernel
def _system(kind: int, point: Point, bend: Vec) -> System:
    """W of cylinder.py has W″ = bW′ + νW. For δ, τ is the change in δ; for x, the change in v over c."""
    (n, radius, v, c), nc = _polar(point), point.nc
    if kind & IN_NC:
        one, a = cubic(1, 0, 0, 0), cubic(-nc, -1, 0, 0)
        return System(splat(1), splat(0), bend, one, a, cubic(n * v * v, 0, 0, 0), cubic(-c * nc, -c, 0, 0))
    sigma, a, pull = cubic(1, -2 * v, -c, 0), cubic(-n * v, -n * c, 0, 0), nc * nc * c
    link = pull * c * (n + 1)
    d = cubic(v * (pull - n), mad(pull, mad(-2 * v, v, c), a.c1), -3 * pull * v * c, -pull * c * c)
    return System(radius, v, mad(radius, bend, v), sigma, a, cubic(link, link * sigma.c1, link * sigma.c2, 0), d)


@kernel
def _shift(kind: int, point: Point, tau: Vec) -> Vec:
    if kind & IN_NC:
        return tau
    _, radius, v, c = _polar(point)
    fall = tau * mad(c, tau, 2 * v)  # 1 − σ
    root = sqrt(1 - fall)
    return mad(radius * c, tau, point.x * fall / (1 + root)) / root


@leaf
def _reach(kind: int, point: Point) -> tuple[Vec, Vec]:
    """F turns only where n is near 1, x² or x²/δ², or as far out as its term in 1/n can be matched by that in 1/n²."""
    low, high = at_most(abs(point.x) / hypot(point.nc, 1), 1), (abs(point.x) + 1) * (abs(point.x - point.nc) + 2)
    return 2.0**-14 * low * low, 0.5 * high * high


t_values = forward(_classify, _evaluate)
t_inverses = roots(Model(_classify, _evaluate, _domain, guess, estimate, _system, _shift))
t_shapes = largest_root(_classify, _evaluate, _reach, bounded_estimate)
