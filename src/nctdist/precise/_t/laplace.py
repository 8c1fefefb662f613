"""The Laplace integral (3.11) for R, which the Hankel loop needs too."""

from .._machinery.arguments import Real
from .._machinery.quadrature import integrate_line
from .point import Point


def remainder(p: Point) -> Real:
    """R, for x > 0 and δ ≥ 0. In s = ln t the integrand is log-concave."""
    ctx = p.ctx

    def integrand(s: Real) -> Real:
        t = ctx.exp(s)
        return ctx.exp(s / 2 - p.zeta * t - p.n / 2 * ctx.log1p(1 / t)) / (1 + p.y * t)

    # Near the peak, where t(t + 1) is about (n + 1)/(2(ζ + y)).
    product = (p.n + 1) / (2 * (p.zeta + p.y))
    peak = 2 * product / (1 + ctx.sqrt(1 + 4 * product))
    integral = integrate_line(ctx, integrand, ctx.ln(peak), 1 / ctx.sqrt(1 + p.n), decay=(p.n + 1) / 2)
    return p.prefactor() * integral / (2 * ctx.pi)
