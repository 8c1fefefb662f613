"""The tails, the density and their logarithms."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.convert import Values
from .._arrays.function import compiled
from .._native import CONSTANTS

_cdf, _sf, _logcdf, _logsf = map(compiled, ("cdf", "sf", "logcdf", "logsf"))
_pdf, _logpdf, _dcdf_dnc = map(compiled, ("pdf", "logpdf", "dcdf_dnc"))
_method, _terms = compiled("_method"), compiled("_terms")

_METHODS = {
    CONSTANTS["NORMAL"]: ("normal limit", "(6.3)"),
    CONSTANTS["REMOTE"]: ("saddle-point exponent", "(6.21)"),
    CONSTANTS["LAPLACE"]: ("Laplace integral", "(3.11)"),
    CONSTANTS["LOOP"]: ("loop integral", "(6.19)"),
    CONSTANTS["LOWER_GAMMA"]: ("incomplete gamma expansion", "(5.9)"),
    CONSTANTS["UPPER_GAMMA"]: ("complementary incomplete gamma expansion", "(5.10)"),
    CONSTANTS["UPPER_SERIES"]: ("complementary series", "(1.5)"),
    CONSTANTS["THIN_SERIES"]: ("series for small df", "(1.1)"),
    CONSTANTS["LOWER_SERIES"]: ("series", "(1.1)"),
}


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
    if np.ndim(x) or np.ndim(df) or np.ndim(nc):
        raise TypeError("explain takes one point: x, df and nc must be scalars")
    if np.isnan(cdf(x, df, nc)):
        return Explanation("outside the domain", "", 0)
    return Explanation(*_METHODS[int(_method(x, df, nc))], int(_terms(x, df, nc)))
