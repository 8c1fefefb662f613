"""Averages over S = √(χ²_n / n), whose density is 2 A_n t^(n−1) exp(−nt²/2).

By (2.3) and its derivatives,

    F = E[Φ(xS − δ)],    ∂F/∂x = E[S φ(xS − δ)],    ∂F/∂δ = −E[φ(xS − δ)].

Each integrand is positive, so nothing cancels in either tail. In s = ln t, as in (7.4), each is t^n times a
log-concave function of t, so it has one hump. The hump can be 1e-300 wide or 1e300 long, or have a cliff on one side
(Figure 2); the work here is to tell the quadrature where.
"""

from .._machinery.arguments import Real
from .._machinery.quadrature import Integrand, integrate_line
from .._special.normal import normal_cdf, normal_density
from .point import Point


def lower_tail(p: Point) -> Real:
    """The lower tail F, for x of either sign."""
    # If x ≥ δ, then Φ ≥ ½ at the peak of the density, t = 1. If not, Φ falls like φ and pulls the peak away.
    peak = gaussian_peak(p, p.n) if p.exact.x < p.exact.delta else p.ctx.one
    return min(average(p, conditional_cdf(p), peak), p.ctx.one)


def conditional_cdf(p: Point) -> Integrand:
    """Φ(xt − δ), which is P(T ≤ x) given that S = t."""
    return lambda t: normal_cdf(p.ctx, p.x * t - p.delta)


def density(p: Point) -> Real:
    """The density ∂F/∂x, by quadrature."""
    return average(p, lambda t: t * normal_density(p.ctx, p.x * t - p.delta), gaussian_peak(p, p.n + 1))


def nc_derivative(p: Point) -> Real:
    """The derivative ∂F/∂δ, by quadrature."""
    return -average(p, lambda t: normal_density(p.ctx, p.x * t - p.delta), gaussian_peak(p, p.n))


def central_deviation(p: Point) -> Real:
    """½ − F = ½ E[erf((δ − xS)/√2)], from (2.10). This integrand changes sign."""
    ctx = p.ctx
    return average(p, lambda t: ctx.erf((p.delta - p.x * t) / ctx.sqrt(2)), ctx.one, bound=lambda _: 1) / 2


def gaussian_peak(p: Point, power: Real) -> Real:
    """The t at which t^power exp(−nt²/2 − (xt − δ)²/2) is largest: a root of (n + x²)t² − xδt − power."""
    a = p.n + p.x**2
    b = p.x * p.delta
    root = p.ctx.sqrt(b**2 + 4 * a * power)
    return (b + root) / (2 * a) if b > 0 else 2 * power / (root - b)


def weighted(p: Point, g: Integrand) -> Integrand:
    """The function of s = ln t whose integral over the real line is E[g(S)]."""
    ctx = p.ctx
    log_scale = p.log_a() + p.ctx.ln2

    def integrand(s: Real) -> Real:
        t = ctx.exp(s)
        return g(t) * ctx.exp(log_scale + p.n * (s - t * t / 2), prec=ctx.result_prec)

    return integrand


def average(p: Point, g: Integrand, peak: Real, bound: Integrand | None = None) -> Real:
    """E[g(S)] for a g that varies with xt − δ as Φ or φ does, and makes the integrand large near t = `peak`.

    A g that is not positive needs a `bound` on its size that is.
    """
    ctx = p.ctx
    # The curvature of the exponent, but for the part of xt − δ that lies so far out that g has stopped changing.
    curvature = 1 + p.n * (1 + peak**2) + min(abs(p.x) * peak, 1 + abs(p.delta)) ** 2
    width = 1 / ctx.sqrt(curvature)
    envelope = weighted(p, bound) if bound else None
    return integrate_line(ctx, weighted(p, g), ctx.ln(peak), width, decay=p.n, marks=_marks(p), envelope=envelope)


def _marks(p: Point) -> list[Real]:
    """The values of s between which a factor of the integrand varies, where that is short beside the whole range."""
    ctx = p.ctx
    marks = []
    if p.n < 1:
        # exp(−nt²/2) is 1 up to a wall at nt² = 1.
        wall = -ctx.ln(p.n) / 2
        marks += [wall - ctx.depth / 2, wall]
    if p.n < 1 and p.x:
        # g is constant until xt is felt beside δ.
        onset = -ctx.ln(abs(p.x) * (1 + abs(p.delta)))
        marks += [onset - ctx.depth, onset]
    if p.x * p.delta > 0 and p.x**2 > p.n:
        # The cliff at t = δ/x is steeper than the density.
        reach = ctx.sqrt(2 * ctx.depth)
        marks += [ctx.ln(t) for u in (-reach, 0, reach) if (t := (p.delta + u) / p.x) > 0]
    return marks
