"""The tails, the density and their logarithms."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.convert import Values
from .._arrays.function import compiled, named
from .._native import CONSTANTS

_cdf, _sf, _logcdf, _logsf = map(compiled, ("cdf", "sf", "logcdf", "logsf"))
_pdf, _logpdf, _dcdf_dnc = map(compiled, ("pdf", "logpdf", "dcdf_dnc"))


def cdf(x: ArrayLike, df: ArrayLike, nc: ArrayLike) -> Values:
    """The probability that a noncentral t variable is at most `x`.

    It is the limit for infinite arguments: `df = inf` gives the normal distribution. `df` is the degrees of freedom,
    and `nc` is the noncentrality. The arguments broadcast. Scalars give a `numpy.float64` and arrays an array, with NaN
    where an argument is out of range.

    >>> import nctdist
    >>> nctdist.cdf([1, 3], df=10, nc=2)
    array([0.15851506, 0.779172  ])
    """
    return _cdf(x, df, nc)


def sf(x: ArrayLike, df: ArrayLike, nc: ArrayLike) -> Values:
    """The probability that a noncentral t variable is above `x`.

    It is accurate however small it is. It equals `cdf(-x, df, -nc)` to the bit. `df` is the degrees of freedom, and
    `nc` is the noncentrality. The arguments broadcast. Scalars give a `numpy.float64` and arrays an array, with NaN
    where an argument is out of range.

    >>> import nctdist
    >>> nctdist.sf([1, 3], df=10, nc=2)
    array([0.84148494, 0.220828  ])
    """
    return _sf(x, df, nc)


def pdf(x: ArrayLike, df: ArrayLike, nc: ArrayLike) -> Values:
    """The density of the noncentral t distribution at `x`.

    `df` is the degrees of freedom, and `nc` is the noncentrality. The arguments broadcast. Scalars give a
    `numpy.float64` and arrays an array, with NaN where an argument is out of range.

    >>> import nctdist
    >>> nctdist.pdf([1, 3], df=10, nc=2)
    array([0.24137187, 0.219731  ])
    """
    return _pdf(x, df, nc)


def logcdf(x: ArrayLike, df: ArrayLike, nc: ArrayLike) -> Values:
    """The logarithm of the probability that a noncentral t variable is at most `x`.

    It is accurate also where that probability underflows or rounds to 1. `df` is the degrees of freedom, and `nc` is
    the noncentrality. The arguments broadcast. Scalars give a `numpy.float64` and arrays an array, with NaN where an
    argument is out of range.

    >>> import nctdist
    >>> nctdist.logcdf([-1e40, 1], df=10, nc=2)
    array([-919.22437911,   -1.84190568])
    """
    return _logcdf(x, df, nc)


def logsf(x: ArrayLike, df: ArrayLike, nc: ArrayLike) -> Values:
    """The logarithm of the probability that a noncentral t variable is above `x`.

    It is accurate also where that probability underflows or rounds to 1. `df` is the degrees of freedom, and `nc` is
    the noncentrality. The arguments broadcast. Scalars give a `numpy.float64` and arrays an array, with NaN where an
    argument is out of range.

    >>> import nctdist
    >>> nctdist.logsf([3, 1e40], df=10, nc=2)
    array([  -1.51037116, -906.05351586])
    """
    return _logsf(x, df, nc)


def logpdf(x: ArrayLike, df: ArrayLike, nc: ArrayLike) -> Values:
    """The logarithm of the density of the noncentral t distribution at `x`.

    It is accurate also where the density underflows. `df` is the degrees of freedom, and `nc` is the noncentrality. The
    arguments broadcast. Scalars give a `numpy.float64` and arrays an array, with NaN where an argument is out of range.

    >>> import nctdist
    >>> nctdist.logpdf([1, 3], df=10, nc=2)
    array([-1.42141652, -1.5153512 ])
    """
    return _logpdf(x, df, nc)


def dcdf_dnc(x: ArrayLike, df: ArrayLike, nc: ArrayLike) -> Values:
    """The derivative in `nc` of the probability that a noncentral t variable is at most `x`.

    It is never positive. `df` is the degrees of freedom, and `nc` is the noncentrality. The arguments broadcast.
    Scalars give a `numpy.float64` and arrays an array, with NaN where an argument is out of range.

    >>> import nctdist
    >>> nctdist.dcdf_dnc([1, 3], df=10, nc=2)
    array([-0.23596231, -0.25001305])
    """
    return _dcdf_dnc(x, df, nc)


class Explanation(NamedTuple):
    """How a tail is computed, as `explain` returns it. The methods may change between releases.

    `method` is its name, `equation` its number in the paper, and `terms` counts the terms of a series or the nodes of a
    quadrature.

    >>> import nctdist
    >>> nctdist.explain(500, df=100, nc=510).equation
    '(6.19)'
    """

    method: str
    equation: str
    """Its number in Gil, Segura and Temme, "New asymptotic representations of the noncentral t-distribution"."""
    terms: int
    """Terms of a series, or nodes of a quadrature."""


def explain(x: float, df: float, nc: float) -> Explanation:
    """Say how the tails of the noncentral t distribution are computed at one point.

    `df` is the degrees of freedom, and `nc` is the noncentrality. All the arguments are scalars. Returns a
    `nctdist.Explanation`.

    >>> import nctdist
    >>> nctdist.explain(1, df=10, nc=2).method
    'series'
    """
    return explanation("", x=x, df=df, nc=nc)


def explanation(prefix: str, **point: float) -> Explanation:
    """`explain` for the distribution whose functions have this prefix."""
    if any(map(np.ndim, point.values())):
        *names, last = point
        raise TypeError(f"explain takes one point: {', '.join(names)} and {last} must be scalars")
    value, method, terms = (
        named(name)(*point.values()) for name in (f"{prefix}cdf", f"_{prefix}method", f"_{prefix}terms")
    )
    if np.isnan(value):
        return Explanation("outside the domain", "", 0)
    name, equation = CONSTANTS["BETA_METHODS" if prefix else "T_METHODS"][int(method)]
    return Explanation(name, equation, int(terms))
