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
    """P(T ≤ x), where T has `df` degrees of freedom and noncentrality `nc`.

    The arguments broadcast. An element with `df <= 0` or a NaN is NaN; `df = inf` is the normal distribution.
    """
    return _cdf(x, df, nc)


def sf(x: ArrayLike, df: ArrayLike, nc: ArrayLike) -> Values:
    """P(T > x), accurate however small it is. It equals `cdf(-x, df, -nc)` to the bit."""
    return _sf(x, df, nc)


def pdf(x: ArrayLike, df: ArrayLike, nc: ArrayLike) -> Values:
    """The density at x."""
    return _pdf(x, df, nc)


def logcdf(x: ArrayLike, df: ArrayLike, nc: ArrayLike) -> Values:
    """ln P(T ≤ x), accurate also where `cdf` underflows or rounds to 1."""
    return _logcdf(x, df, nc)


def logsf(x: ArrayLike, df: ArrayLike, nc: ArrayLike) -> Values:
    """ln P(T > x), accurate also where `sf` underflows or rounds to 1."""
    return _logsf(x, df, nc)


def logpdf(x: ArrayLike, df: ArrayLike, nc: ArrayLike) -> Values:
    """The logarithm of the density, accurate also where `pdf` underflows."""
    return _logpdf(x, df, nc)


def dcdf_dnc(x: ArrayLike, df: ArrayLike, nc: ArrayLike) -> Values:
    """The derivative of `cdf` with respect to `nc`. It is never positive."""
    return _dcdf_dnc(x, df, nc)


class Explanation(NamedTuple):
    """How a tail is computed. The methods may change between releases."""

    method: str
    equation: str
    """Its number in Gil, Segura and Temme, "New asymptotic representations of the noncentral t-distribution"."""
    terms: int
    """Terms of a series, or nodes of a quadrature."""


def explain(x: float, df: float, nc: float) -> Explanation:
    """Say how `cdf` and `sf` are computed at one point."""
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
