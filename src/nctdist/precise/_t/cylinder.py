"""The derivatives of F as parabolic cylinder functions, (2.12), with √y given the sign of x."""

from .._machinery.arguments import Real
from .._machinery.arithmetic import Context
from .._special.kummer import kummer
from .point import Point


def density(p: Point) -> Real:
    """The density ∂F/∂x, by the first line of (2.12)."""
    return _moment(p, p.n + 1)


def nc_derivative(p: Point) -> Real:
    """The derivative ∂F/∂δ, by the second line of (2.12)."""
    return -_moment(p, p.n)


def _moment(p: Point, power: Real) -> Real:
    """2 A_n ∫ t^(power−1) exp(−nt²/2) φ(xt − δ) dt over t > 0, in the closed form that (2.13) gives it."""
    ctx = p.ctx
    spread = p.n + p.x**2
    exponent = p.log_a() + ctx.loggamma(power) - p.delta**2 * (2 - p.y) / 4 - power / 2 * ctx.ln(spread)
    return ctx.sqrt(2 / ctx.pi) * ctx.exp(exponent) * _cylinder(ctx, power, -p.delta * p.x / ctx.sqrt(spread))


def _cylinder(ctx: Context, power: Real, z: Real) -> Real:
    """U(power − ½, z) from its even and odd parts (DLMF 12.4.1). mpmath's own can fail for large orders."""
    a = power / 2
    w = z**2 / 2
    if z > 0:
        ctx.foresee_cancellation(w)
    even = kummer(ctx, a, 0.5, w) * ctx.rgamma(a + 0.5)
    odd = kummer(ctx, a + 0.5, 1.5, w) * ctx.rgamma(a) * ctx.sqrt(2) * z
    return ctx.sqrt(ctx.pi) * 2**-a * ctx.exp(-w / 2) * ctx.total([even, -odd])
