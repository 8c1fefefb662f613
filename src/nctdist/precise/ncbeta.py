"""The noncentral beta distribution (1.9) to any number of digits. Its Poisson weights have the mean `nc`/2."""

import math
from fractions import Fraction

from ._family.mixture import Parameters
from ._family.noncentral import Beyond, Inside, Place, at_end, outside, read_mean
from ._machinery.arguments import Number, Real, extended, require, shape

__all__ = ["cdf", "dcdf_dnc", "pdf", "sf"]


def cdf(x: Number, a: Number, b: Number, nc: Number, *, dps: int = 50) -> Real:
    """The probability that a noncentral beta variable is at most `x`.

    `a` and `b` are the shapes, and `nc` is the noncentrality. Each argument is one number or a decimal string, and is
    taken exactly. The result is an `mpmath.mpf`, right to `dps` significant digits however small it is.

    Infinite arguments give the limit. Raises ValueError if there is none, or if an argument is NaN or out of range.

    >>> from mpmath import nstr
    >>> from nctdist import precise
    >>> nstr(precise.ncbeta.cdf(0.25, a=2, b=3, nc=4, dps=30), 25)
    '0.07637414173049282718858868'
    """
    return _place(x, a, b, nc).cdf(dps)


def sf(x: Number, a: Number, b: Number, nc: Number, *, dps: int = 50) -> Real:
    """The probability that a noncentral beta variable is above `x`.

    `a` and `b` are the shapes, and `nc` is the noncentrality. Each argument is one number or a decimal string, and is
    taken exactly. The result is an `mpmath.mpf`, right to `dps` significant digits however small it is.

    Infinite arguments give the limit. Raises ValueError if there is none, or if an argument is NaN or out of range.

    >>> from mpmath import nstr
    >>> from nctdist import precise
    >>> nstr(precise.ncbeta.sf(0.25, a=2, b=3, nc=4, dps=30), 25)
    '0.9236258582695071728114113'
    """
    return _place(x, a, b, nc).sf(dps)


def pdf(x: Number, a: Number, b: Number, nc: Number, *, dps: int = 50) -> Real:
    """The density of the noncentral beta distribution at `x`.

    `a` and `b` are the shapes, and `nc` is the noncentrality. Each argument is one number or a decimal string, and is
    taken exactly. The result is an `mpmath.mpf`, right to `dps` significant digits however small it is. At an end of
    the support it is the density's limit.

    Infinite arguments give the limit. Raises ValueError if there is none, or if an argument is NaN or out of range.

    >>> from mpmath import nstr
    >>> from nctdist import precise
    >>> nstr(precise.ncbeta.pdf(0.25, a=2, b=3, nc=4, dps=30), 25)
    '0.7079588772678208146525666'
    """
    return _place(x, a, b, nc).pdf(dps)


def dcdf_dnc(x: Number, a: Number, b: Number, nc: Number, *, dps: int = 50) -> Real:
    """The derivative in `nc` of the probability that a noncentral beta variable is at most `x`.

    `a` and `b` are the shapes, and `nc` is the noncentrality. Each argument is one number or a decimal string, and is
    taken exactly. The result is an `mpmath.mpf`, right to `dps` significant digits however small it is.

    Infinite arguments give the limit. Raises ValueError if there is none, or if an argument is NaN or out of range.

    >>> from mpmath import nstr
    >>> from nctdist import precise
    >>> nstr(precise.ncbeta.dcdf_dnc(0.25, a=2, b=3, nc=4, dps=30), 25)
    '-0.02390096625125087584093672'
    """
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
