"""The noncentral χ² distribution to any number of digits."""

import math
from fractions import Fraction

from ._family.mixture import Parameters
from ._family.noncentral import Inside, Place, outside, read_mean
from ._machinery.arguments import Number, Real, extended, require, shape

__all__ = ["cdf", "dcdf_dnc", "pdf", "sf"]


def cdf(x: Number, df: Number, nc: Number, *, dps: int = 50) -> Real:
    """The probability that a noncentral chi-square variable is at most `x`.

    `df` is the degrees of freedom, and `nc` is the noncentrality. Each argument is one number or a decimal string, and
    is taken exactly. The result is an `mpmath.mpf`, right to `dps` significant digits however small it is.

    Infinite arguments give the limit. Raises ValueError if there is none, or if an argument is NaN or out of range.

    >>> from mpmath import nstr
    >>> from nctdist import precise
    >>> nstr(precise.ncx2.cdf(2, df=3, nc=4, dps=30), 25)
    '0.1112543745793257375922499'
    """
    return _place(x, df, nc).cdf(dps)


def sf(x: Number, df: Number, nc: Number, *, dps: int = 50) -> Real:
    """The probability that a noncentral chi-square variable is above `x`.

    `df` is the degrees of freedom, and `nc` is the noncentrality. Each argument is one number or a decimal string, and
    is taken exactly. The result is an `mpmath.mpf`, right to `dps` significant digits however small it is.

    Infinite arguments give the limit. Raises ValueError if there is none, or if an argument is NaN or out of range.

    >>> from mpmath import nstr
    >>> from nctdist import precise
    >>> nstr(precise.ncx2.sf(2, df=3, nc=4, dps=30), 25)
    '0.8887456254206742624077501'
    """
    return _place(x, df, nc).sf(dps)


def pdf(x: Number, df: Number, nc: Number, *, dps: int = 50) -> Real:
    """The density of the noncentral chi-square distribution at `x`.

    `df` is the degrees of freedom, and `nc` is the noncentrality. Each argument is one number or a decimal string, and
    is taken exactly. The result is an `mpmath.mpf`, right to `dps` significant digits however small it is. At an end of
    the support it is the density's limit.

    Infinite arguments give the limit. Raises ValueError if there is none, or if an argument is NaN or out of range.

    >>> from mpmath import nstr
    >>> from nctdist import precise
    >>> nstr(precise.ncx2.pdf(2, df=3, nc=4, dps=30), 25)
    '0.0837176563806706153130809'
    """
    return _place(x, df, nc).pdf(dps)


def dcdf_dnc(x: Number, df: Number, nc: Number, *, dps: int = 50) -> Real:
    """The derivative in `nc` of the probability that a noncentral chi-square variable is at most `x`.

    `df` is the degrees of freedom, and `nc` is the noncentrality. Each argument is one number or a decimal string, and
    is taken exactly. The result is an `mpmath.mpf`, right to `dps` significant digits however small it is.

    Infinite arguments give the limit. Raises ValueError if there is none, or if an argument is NaN or out of range.

    >>> from mpmath import nstr
    >>> from nctdist import precise
    >>> nstr(precise.ncx2.dcdf_dnc(2, df=3, nc=4, dps=30), 25)
    '-0.03868296886876065817439474'
    """
    return _place(x, df, nc).dcdf_dnc(dps)


def _place(x: Number, df: Number, nc: Number) -> Place:
    t, a, mu = extended("x", x), shape("df", df) / 2, read_mean(nc)
    require(min(t, a) < math.inf, "there is no limit where x and df are both inf")
    if isinstance(t, Fraction) and isinstance(a, Fraction) and isinstance(mu, Fraction) and t > 0:
        return Inside(Parameters(a, mu, Fraction(0), t / 2), 1 / t)
    return outside(t, a, mu, Fraction(1, 2))
