"""The noncentral χ² distribution to any number of digits."""

import math
from fractions import Fraction

from ._family.mixture import Parameters
from ._family.noncentral import Inside, Place, outside, read_mean
from ._machinery.arguments import Number, Real, extended, require, shape

__all__ = ["cdf", "dcdf_dnc", "pdf", "sf"]


def cdf(x: Number, df: Number, nc: Number, *, dps: int = 50) -> Real:
    """P(χ² ≤ x), right to `dps` significant digits however small it is.

    Infinite arguments give the limit, if there is one. NaN, `df <= 0` or `nc < 0` raises `ValueError`.
    """
    return _place(x, df, nc).cdf(dps)


def sf(x: Number, df: Number, nc: Number, *, dps: int = 50) -> Real:
    """The upper tail P(χ² > x), right to `dps` significant digits however small it is. See `cdf`."""
    return _place(x, df, nc).sf(dps)


def pdf(x: Number, df: Number, nc: Number, *, dps: int = 50) -> Real:
    """The density, right to `dps` significant digits. At an end of the support it is its limit. See `cdf`."""
    return _place(x, df, nc).pdf(dps)


def dcdf_dnc(x: Number, df: Number, nc: Number, *, dps: int = 50) -> Real:
    """The derivative of `cdf` by `nc`, which is not positive, right to `dps` significant digits. See `cdf`."""
    return _place(x, df, nc).dcdf_dnc(dps)


def _place(x: Number, df: Number, nc: Number) -> Place:
    t, a, mu = extended("x", x), shape("df", df) / 2, read_mean(nc)
    require(min(t, a) < math.inf, "there is no limit where x and df are both inf")
    if isinstance(t, Fraction) and isinstance(a, Fraction) and isinstance(mu, Fraction) and t > 0:
        return Inside(Parameters(a, mu, Fraction(0), t / 2), 1 / t)
    return outside(t, a, mu, Fraction(1, 2))
