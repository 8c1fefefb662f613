"""The three distributions as the driver sees them."""

from math import nan

from ..driver.forward import forward
from ..driver.point import Point
from ..driver.roots import Model, roots
from ..driver.scan import largest_root
from ..driver.stepping import SMALLEST, Domain
from ..driver.taylor import System, cubic
from ..kinds import IN_NC, IN_SECOND, TWO_SHAPES
from ..machine.compiler import kernel, leaf
from ..machine.lanes import Vec, at_most, mad, splat, sqrt, where
from .estimate import estimate, guess
from .ladder import classify, evaluate
from .problem import rough_of


@leaf
def _domain(kind: int, point: Point) -> Domain:
    """In nc the unit is about a standard deviation, or less where one more term of the series outweighs the first."""
    if not kind & IN_NC:
        return Domain(SMALLEST, splat(0))
    rough = rough_of(kind, point)
    unit = sqrt(rough.a + 1) * sqrt(1 + rough.a / (rough.b + 1)) / (1 + (rough.g + 1) / rough.a)
    return Domain(0.0, where((unit > 2.0**-1000) & (unit < 2.0**600), unit, 2.0**-1000))


@kernel
def _system(kind: int, point: Point, bend: Vec) -> System:
    """The slopes D₀ = −∂F/∂μ and D₁ = ρ ∂F/∂ρ are Kummer functions, and by the recurrence of their terms

        ρ ∂D₀/∂ρ = cD₁ − gD₀,      ρ ∂D₁/∂ρ = (c(a + ζ) − g)D₁ + cμgD₀,
        μ ∂D₀/∂μ = D₁ − (a + μ)D₀,      ∂D₁/∂μ = gD₀ − cD₁.

    For nc, μ grows by the factor 1 + τ; for x, y grows by 1 + cτ. Where products may underflow the system is NaN.
    """
    rough = rough_of(kind, point)
    in_range = at_most(at_most(rough.a, rough.b), at_most(rough.rho, rough.c)) > 2.0**-500
    a, mu, y, c, g = where(in_range, rough.a, nan), rough.mu, rough.y, rough.c, rough.g
    if kind & IN_NC:
        own, d = cubic(1 - a - mu, -mu, 0, 0), cubic(-c * mu, -c * mu, 0, 0)
        return System(point.nc, splat(1), mad(mu, bend, 1), cubic(1, 1, 0, 0), own, cubic(mu * g, 0, 0, 0), d)
    sigma, pull, link = cubic(1, c - y, -c * y, 0), c * mu * y, c * c * mu * g
    own = cubic(mad(c, a, pull) - g, mad(pull, sigma.c1, -c * mad(a, y, g)), pull * sigma.c2, 0)
    return System(point.x, splat(1), bend, sigma, own, cubic(link, -link * y, 0, 0), cubic(-g, -g * c, 0, 0))


@leaf
def _shift(kind: int, point: Point, tau: Vec) -> Vec:
    return point.nc * tau if kind & IN_NC else point.x * (tau / mad(-rough_of(kind, point).y, tau, 1))


@leaf
def _reach(kind: int, point: Point) -> tuple[Vec, Vec]:
    """The chi-square's tail is monotone in df. For F, a shape n blurs the ratio by 1/√n, and dfn shifts it by nc/n."""
    x, nc = point.x, point.nc
    if not kind & TWO_SHAPES:
        return x + 2.0**12, x + 2.0**12
    other = point.shape if kind & IN_SECOND else point.second
    steepness = mad(other, x + 1, nc) + 4 if kind & IN_SECOND else mad(other, 1 + 1 / x, 4)
    least = at_most(other, 1) * at_most(x, 1 / x) * where(nc > 0, at_most(nc, 1), 1)
    return 2.0**-30 * least, steepness * (steepness + nc)


@leaf
def _no_bound(kind: int, point: Point) -> tuple[Vec, Vec]:
    """None is known for the error of the estimate."""
    return splat(nan), splat(nan)


beta_values = forward(classify, evaluate)
beta_inverses = roots(Model(classify, evaluate, _domain, guess, estimate, _system, _shift))
beta_shapes = largest_root(classify, evaluate, _reach, _no_bound)
