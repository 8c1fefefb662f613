"""The noncentral beta distribution (1.9) to any number of digits. Its Poisson weights have the mean `nc`/2."""

import math
from fractions import Fraction

from ._family.mixture import Parameters
from ._family.noncentral import Beyond, Inside, Place, at_end, outside, read_mean
from ._machinery.arguments import Number, Real, extended, require, shape

__all__ = ["cdf", "dcdf_dnc", "pdf", "sf"]


def cdf(x: Number, a: Number, b: Number, nc: Number, *, dps: int = 50) -> Real:
    """P(B ≤ x), right to `dps` significant digits however small it is.

    Infinite arguments give the limit, if there is one. NaN, `a <= 0`, `b <= 0` or `nc < 0` raises `ValueError`.
    """
    return _place(x, a, b, nc).cdf(dps)


def sf(x: Number, a: Number, b: Number, nc: Number, *, dps: int = 50) -> Real:
    """The upper tail P(B > x), right to `dps` significant digits however small it is. See `cdf`."""
    return _place(x, a, b, nc).sf(dps)


def pdf(x: Number, a: Number, b: Number, nc: Number, *, dps: int = 50) -> Real:
    """The density, right to `dps` significant digits. At an end of the support it is its limit. See `cdf`."""
    return _place(x, a, b, nc).pdf(dps)


def dcdf_dnc(x: Number, a: Number, b: Number, nc: Number, *, dps: int = 50) -> Real:
    """The derivative of `cdf` by `nc`, which is not positive, right to `dps` significant digits. See `cdf`."""
    return _place(x, a, b, nc).dcdf_dnc(dps)


def _place(x: Number, a: Number, b: Number, nc: Number) -> Place:
    y, p, q, mu = extended("x", x), shape("a", a), shape("b", b), read_mean(nc)
    require(min(q, max(p, mu)) < math.inf, "there is no limit where b is inf together with a or nc")
    if y >= 1:
        mean_order = p + mu if max(p, mu) < math.inf else math.inf
        return Beyond(above=True, height=at_end(q, mean_order) if y == 1 else 0)
    if isinstance(y, Fraction) and isinstance(p, Fraction) and isinstance(mu, Fraction) and y > 0:
        if not isinstance(q, Fraction):
            return Beyond(above=True)
        return Inside(Parameters.of_beta(y, p, q, mu), 1 / (y * (1 - y)))
    return outside(y, p, mu, q)
