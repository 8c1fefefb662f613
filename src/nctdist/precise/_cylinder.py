"""The derivatives of F as parabolic cylinder functions, (2.12), with √y given the sign of x."""

from ._arguments import Real
from ._arithmetic import MOST_SPARE_BITS
from ._point import Point


def density(p: Point) -> Real:
    """∂F/∂x."""
    return _moment(p, p.n + 1)


def nc_derivative(p: Point) -> Real:
    """∂F/∂δ."""
    return -_moment(p, p.n)


def _moment(p: Point, power: Real) -> Real:
    """2 A_n ∫ t^(power−1) exp(−nt²/2) φ(xt − δ) dt over t > 0, in the closed form that (2.13) gives it."""
    ctx, spread = p.ctx, p.n + p.x**2
    exponent = p.log_a() + ctx.loggamma(power) - p.delta**2 * (2 - p.y) / 4 - power / 2 * ctx.ln(spread)
    # U(power − ½, ·) is D(−power, ·), whose order keeps the digits of a small power.
    argument = -p.delta * p.x / ctx.sqrt(spread)
    cylinder = ctx.pcfd(-power, argument, maxprec=ctx.prec + MOST_SPARE_BITS)
    return ctx.sqrt(2 / ctx.pi) * ctx.exp(exponent) * cylinder
