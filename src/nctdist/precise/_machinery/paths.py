"""Integration along paths in the complex plane that are symmetric about the real axis.

A path may cross the axis anywhere in an interval between singularities. It is sent through the point where the
integrand is least, which is a saddle: there the integrand falls along the path, and little cancels.
"""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

from .arguments import Complex, Real
from .arithmetic import Context
from .quadrature import Integrand, integrate_ray

LOGIT_RANGE = 64  # the crossing keeps e^−64 of the interval's length away from its ends
SEARCH_STEPS = 16  # which find its logit to ±0.001


class Crossing(NamedTuple):
    """Where a path cuts the real axis, and how far that is from the nearest singularity."""

    at: Real
    clearance: Real


# The upper half of a path, as a point and its derivative for each u ≥ 0. The integrands fall exponentially in u.
Path: TypeAlias = Callable[[Context, Crossing, Real], tuple[Complex, Complex]]


def vertical_line(ctx: Context, crossing: Crossing, u: Real) -> tuple[Complex, Complex]:
    """The path from the real axis straight up to i∞."""
    return ctx.mpc(crossing.at, crossing.clearance * ctx.sinh(u)), ctx.mpc(0, crossing.clearance * ctx.cosh(u))


def circle(ctx: Context, crossing: Crossing, u: Real) -> tuple[Complex, Complex]:
    """Anticlockwise to the origin, on the circle that has it and the crossing at the ends of a diameter."""
    point, velocity = vertical_line(ctx, crossing, u)
    ratio = crossing.at / point.conjugate()
    return crossing.at * ratio, ratio**2 * velocity


def hyperbola(ctx: Context, crossing: Crossing, u: Real) -> tuple[Complex, Complex]:
    """Up and to the left, towards arg τ = 3π/4, and never nearer to τ = 1 than the crossing is."""
    cosh = ctx.cosh(u)
    sinh = ctx.sinh(u)
    scale = crossing.at - 1
    return crossing.at + scale * ctx.mpc(1 - cosh, sinh), scale * ctx.mpc(-sinh, cosh)


def contour_integral(ctx: Context, f: Integrand, path: Path, low: Real, high: Real) -> Real:
    """(1/2πi) ∫ f along a path that crosses the axis upward between `low` and `high`, where f is real.

    The lower half of the path gives the conjugate of the upper half.
    """
    crossing = _find_crossing(ctx, f, low, high)

    def integrand(u: Real) -> Complex:
        point, velocity = path(ctx, crossing, u)
        return f(point) * velocity

    upper_half = integrate_ray(ctx, integrand, ctx.one / 16)
    return ctx.remnant(upper_half.imag, abs(upper_half)) / ctx.pi


def _find_crossing(ctx: Context, f: Integrand, low: Real, high: Real) -> Crossing:
    """Where |f| is least, once a penalty keeps the point away from a weak singularity at either end."""

    def place(logit: float) -> Crossing:
        odds = ctx.exp(logit)
        if ctx.isinf(high):
            return Crossing(low * (1 + odds), low * odds)
        return Crossing((low + high * odds) / (1 + odds), (high - low) * min(1, odds) / (1 + odds))

    def cost(logit: float) -> Real:
        return abs(f(place(logit).at)) * ctx.cosh(logit)

    logit = 0.0
    stride = LOGIT_RANGE / 2
    for _ in range(SEARCH_STEPS):
        logit = min((logit, logit - stride, logit + stride), key=cost)
        stride /= 2
    return place(logit)
