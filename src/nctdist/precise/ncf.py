"""The noncentral F distribution to any number of digits. It is the beta at y = dfn·x/(dfn·x + dfd)."""

import math
from fractions import Fraction

from ._family.mixture import Parameters
from ._family.noncentral import Beyond, Inside, Place, Reciprocal, outside, read_mean
from ._machinery.arguments import Number, Real, extended, require, shape

__all__ = ["cdf", "dcdf_dnc", "pdf", "sf"]


def cdf(x: Number, dfn: Number, dfd: Number, nc: Number, *, dps: int = 50) -> Real:
    """The probability that a noncentral F variable is at most `x`.

    `dfn` and `dfd` are the degrees of freedom of the numerator and the denominator, and `nc` is the noncentrality. Each
    argument is one number or a decimal string, and is taken exactly. The result is an `mpmath.mpf`, right to `dps`
    significant digits however small it is.

    Infinite arguments give the limit. Raises ValueError if there is none, or if an argument is NaN or out of range.

    >>> from mpmath import nstr
    >>> from nctdist import precise
    >>> nstr(precise.ncf.cdf(1, dfn=3, dfd=20, nc=4, dps=30), 25)
    '0.2049406333036318189429373'
    """
    return _place(x, dfn, dfd, nc).cdf(dps)


def sf(x: Number, dfn: Number, dfd: Number, nc: Number, *, dps: int = 50) -> Real:
    """The probability that a noncentral F variable is above `x`.

    `dfn` and `dfd` are the degrees of freedom of the numerator and the denominator, and `nc` is the noncentrality. Each
    argument is one number or a decimal string, and is taken exactly. The result is an `mpmath.mpf`, right to `dps`
    significant digits however small it is.

    Infinite arguments give the limit. Raises ValueError if there is none, or if an argument is NaN or out of range.

    >>> from mpmath import nstr
    >>> from nctdist import precise
    >>> nstr(precise.ncf.sf(1, dfn=3, dfd=20, nc=4, dps=30), 25)
    '0.7950593666963681810570627'
    """
    return _place(x, dfn, dfd, nc).sf(dps)


def pdf(x: Number, dfn: Number, dfd: Number, nc: Number, *, dps: int = 50) -> Real:
    """The density of the noncentral F distribution at `x`.

    `dfn` and `dfd` are the degrees of freedom of the numerator and the denominator, and `nc` is the noncentrality. Each
    argument is one number or a decimal string, and is taken exactly. The result is an `mpmath.mpf`, right to `dps`
    significant digits however small it is. At an end of the support it is the density's limit.

    Infinite arguments give the limit. Raises ValueError if there is none, or if an argument is NaN or out of range.

    >>> from mpmath import nstr
    >>> from nctdist import precise
    >>> nstr(precise.ncf.pdf(1, dfn=3, dfd=20, nc=4, dps=30), 25)
    '0.2827387012920433607985812'
    """
    return _place(x, dfn, dfd, nc).pdf(dps)


def dcdf_dnc(x: Number, dfn: Number, dfd: Number, nc: Number, *, dps: int = 50) -> Real:
    """The derivative in `nc` of the probability that a noncentral F variable is at most `x`.

    `dfn` and `dfd` are the degrees of freedom of the numerator and the denominator, and `nc` is the noncentrality. Each
    argument is one number or a decimal string, and is taken exactly. The result is an `mpmath.mpf`, right to `dps`
    significant digits however small it is.

    Infinite arguments give the limit. Raises ValueError if there is none, or if an argument is NaN or out of range.

    >>> from mpmath import nstr
    >>> from nctdist import precise
    >>> nstr(precise.ncf.dcdf_dnc(1, dfn=3, dfd=20, nc=4, dps=30), 25)
    '-0.05701422514128120686311699'
    """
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
