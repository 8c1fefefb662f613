"""The noncentral F distribution to any number of digits. It is the beta at y = dfn·x/(dfn·x + dfd)."""

import math
from fractions import Fraction

from ._family.mixture import Parameters
from ._family.noncentral import Beyond, Inside, Place, Reciprocal, outside, read_mean
from ._machinery.arguments import Number, Real, extended, require, shape

__all__ = ["cdf", "dcdf_dnc", "pdf", "sf"]


def cdf(x: Number, dfn: Number, dfd: Number, nc: Number, *, dps: int = 50) -> Real:
    """P(F ≤ x), right to `dps` significant digits however small it is.

    Infinite arguments give the limit, if there is one. NaN, `dfn <= 0`, `dfd <= 0` or `nc < 0` raises `ValueError`.
    """
    return _place(x, dfn, dfd, nc).cdf(dps)


def sf(x: Number, dfn: Number, dfd: Number, nc: Number, *, dps: int = 50) -> Real:
    """The upper tail P(F > x), right to `dps` significant digits however small it is. See `cdf`."""
    return _place(x, dfn, dfd, nc).sf(dps)


def pdf(x: Number, dfn: Number, dfd: Number, nc: Number, *, dps: int = 50) -> Real:
    """The density, right to `dps` significant digits. At an end of the support it is its limit. See `cdf`."""
    return _place(x, dfn, dfd, nc).pdf(dps)


def dcdf_dnc(x: Number, dfn: Number, dfd: Number, nc: Number, *, dps: int = 50) -> Real:
    """The derivative of `cdf` by `nc`, which is not positive, right to `dps` significant digits. See `cdf`."""
    return _place(x, dfn, dfd, nc).dcdf_dnc(dps)


def _place(x: Number, dfn: Number, dfd: Number, nc: Number) -> Place:
    t, a, b, mu = extended("x", x), shape("dfn", dfn) / 2, shape("dfd", dfd) / 2, read_mean(nc)
    require(min(a, mu) < math.inf, "there is no limit where dfn and nc are both inf")
    if not (isinstance(t, Fraction) and isinstance(mu, Fraction) and t > 0):
        return outside(t, a, mu, 1)
    zero = Fraction(0)
    if isinstance(a, Fraction):
        y = a * t / (a * t + b) if isinstance(b, Fraction) else zero
        return Inside(Parameters(a, mu, y, a * t * (1 - y)), 1 / t)
    if isinstance(b, Fraction):
        return Reciprocal(Parameters(b, zero, zero, b / t), 1 / t)
    require(t != 1, "there is no limit at x = 1 where dfn and dfd are both inf")
    return Beyond(above=t > 1)
