"""The noncentral chi-square distribution, for compiled code."""

from .._arrays.scalars import C as _C
from .._arrays.scalars import jitable as _jitable

__all__ = ["cdf", "isf", "logcdf", "logpdf", "logsf", "pdf", "ppf", "sf"]


@_jitable
def cdf(x: float, df: float, nc: float) -> float:
    """P(X ≤ x)."""
    return _C.ncx2_cdf(x, df, nc)


@_jitable
def sf(x: float, df: float, nc: float) -> float:
    """P(X > x)."""
    return _C.ncx2_sf(x, df, nc)


@_jitable
def logcdf(x: float, df: float, nc: float) -> float:
    """ln P(X ≤ x)."""
    return _C.ncx2_logcdf(x, df, nc)


@_jitable
def logsf(x: float, df: float, nc: float) -> float:
    """ln P(X > x)."""
    return _C.ncx2_logsf(x, df, nc)


@_jitable
def pdf(x: float, df: float, nc: float) -> float:
    """The density at x."""
    return _C.ncx2_pdf(x, df, nc)


@_jitable
def logpdf(x: float, df: float, nc: float) -> float:
    """The logarithm of the density."""
    return _C.ncx2_logpdf(x, df, nc)


@_jitable
def ppf(p: float, df: float, nc: float) -> float:
    """The x at which `cdf` is p."""
    return _C.ncx2_ppf(p, df, nc)


@_jitable
def isf(q: float, df: float, nc: float) -> float:
    """The x at which `sf` is q."""
    return _C.ncx2_isf(q, df, nc)
