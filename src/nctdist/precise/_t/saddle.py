"""The saddle points of section 6.2 and the series about them, for x > 0 and δ > 0.

The phase ψ(t) of (6.34) is φ(t + 1) − z, with φ from (6.19). So t_p = t_0 − 1, the coefficients r_k of (6.40) are the
t_k of (6.30), and one substitution serves Theorems 6.2 and 6.5.
"""

import math
from collections.abc import Callable

from .._machinery import power_series as ps
from .._machinery.arguments import Number, Real, count
from .._machinery.power_series import Series
from .chi import gaussian_peak
from .point import Exact, Point

# The pole counts as near the saddle within 2^−NEAR_BITS of t_0 − 1, which is less than the series' radius. Each further
# power of η then gains that many bits, and outside it each order of g_k loses at most that many.
NEAR_BITS = 12


class Saddle:
    """The saddle point t_0 of (6.20), the pole ρ = 1/y, and the pole's image η of (6.21)."""

    def __init__(self, p: Point) -> None:
        self.p = p
        self.ctx = p.ctx
        self.root = p.ctx.sqrt(p.z * (p.z + 4))
        self.tp = 2 / (p.z + self.root)
        self.t0 = 1 + self.tp
        self.rho = 1 / p.y
        # ρ − t_0, in a form that vanishes exactly at x = δ.
        self.gap = p.ctx.real((p.exact.delta / p.exact.x) ** 2 - 1) / (p.z * (self.rho + self.tp))
        self.eta = _eta(p)

    def offsets(self, length: int) -> Series:
        """t − t_0 as a series in s, from (6.23): 0, t_1, t_2, … of (6.30), at least as far as t_1."""
        z = self.p.z
        return ps.saddle_inverse(self.ctx.sqrt(2 / (z * self.root)), (self.root, z), (2 * self.root / z, 2), length)

    def regular_part(self, length: int) -> Series:
        """g_k of (6.25): the series of f(s) = √(ρ/t) t′/(ρ − t) without its pole 1/(η − s)."""
        near = abs(self.gap) * 2**NEAR_BITS < self.tp
        u = self.offsets(length + 2 + (self.ctx.result_prec // NEAR_BITS if near else 0))
        numerator = [self.ctx.sqrt(self.rho) * a for a in _slope_over_root(self.t0, u)]
        if near:
            # As in the appendix, expand in η. Since ρ = t(η), the function W = (η − s) f is regular, W(η) = 1, and
            # g = (W(s) − W(η))/(η − s).
            w = ps.quotient(numerator, ps.divided_difference(u, self.eta))
            return [-a for a in ps.divided_difference(w, self.eta)[:length]]
        f = ps.quotient(numerator, [self.gap, *(-a for a in u[1:])])
        return [f[k] - self.eta ** (-k - 1) for k in range(length)]

    def transition(self, order: int, length: int) -> Series:
        """g_order as a series in η at a fixed t_0, as in (8.3).

        With u = t − t_0 and ρ = t_0 + u(η), f = √ρ Σ_m (t′/√t) u^m / u(η)^(m+1). The negative powers of η in its
        coefficient of s^order are the pole, and the others are g_order.
        """
        u = self.offsets(order + length + 2)
        root_rho = ps.power([self.t0, *u[1:]], 0.5)
        in_s = _slope_over_root(self.t0, u)[: order + 1]
        result = [self.ctx.zero] * length
        in_eta = root_rho
        for m in range(order + 1):
            in_eta = ps.quotient(in_eta, u[1:])
            result = [total + in_s[order] * in_eta[j + m + 1] for j, total in enumerate(result)]
            in_s = ps.product(in_s, u)
        return result

    def uniform(self, length: int) -> Series:
        """c_k of (6.29)."""
        return ps.gaussian_moments(self.regular_part(2 * length - 1), -1)

    def remainder(self, length: int) -> Series:
        """d_k of (6.35), from h(w) = t′/(√t (1 + yt)) of (6.39)."""
        u = self.offsets(2 * length)
        y = self.p.y
        h = ps.quotient(_slope_over_root(self.tp, u), [1 + y * self.tp, *(y * a for a in u[1:])])
        return ps.gaussian_moments(h, 1)


def about_saddle(
    x: Number, df: Number, nc: Number, formula: Callable[[Saddle, int], Series], terms: int, dps: int
) -> list[Real]:
    """The values of a formula in so many terms, each of which takes up to two orders of the series about the saddle."""
    point = Exact.first_quadrant(x, df, nc)
    length = count("terms", terms)
    # Removing the pole cancels, and for a small z so do the leading four powers of t_0 ≈ 1/√z in t_4, t_6, ….
    extra_bits = (NEAR_BITS + 2) * 2 * length + 2 * math.ceil(1 / point.z).bit_length()
    return point.confirm(lambda p: formula(Saddle(p), length), dps, extra_bits)


def _slope_over_root(origin: Real, u: Series) -> Series:
    """t′/√t for t = origin + u."""
    return ps.product(ps.derivative(u), ps.power([origin, *u[1:]], -0.5))


def _eta(p: Point) -> Real:
    """η from positive terms, where (6.21) would cancel: nη² is the least value of (xs − δ)² + n(s² − 1 − 2 ln s)."""
    ctx = p.ctx
    s = gaussian_peak(p, p.n)
    e = p.x * ctx.real(p.exact.delta - p.exact.x) / (p.n + p.x**2 + p.n / s)  # s − 1
    if not e:
        return ctx.zero
    with ctx.extraprec(max(0, -ctx.mag(e))):
        convexity = e - (ctx.log1p(e) if e > -0.5 else ctx.ln(s))
    return ctx.sign(e) * ctx.sqrt(p.n * (e * (s + 1) / (p.x * s)) ** 2 + e**2 + 2 * convexity)
