"""The noncentral beta distribution, for compiled code."""

from .._arrays.scalars import C as _C
from .._arrays.scalars import jitable as _jitable

__all__ = ["cdf", "isf", "logcdf", "logpdf", "logsf", "pdf", "ppf", "sf"]


@_jitable
def cdf(x: float, a: float, b: float, nc: float) -> float:
    """P(B ≤ x)."""
    return _C.ncbeta_cdf(x, a, b, nc)


@_jitable
def sf(x: float, a: float, b: float, nc: float) -> float:
    """P(B > x)."""
    return _C.ncbeta_sf(x, a, b, nc)


@_jitable
def logcdf(x: float, a: float, b: float, nc: float) -> float:
    """ln P(B ≤ x)."""
    return _C.ncbeta_logcdf(x, a, b, nc)


@_jitable
def logsf(x: float, a: float, b: float, nc: float) -> float:
    """ln P(B > x)."""
    return _C.ncbeta_logsf(x, a, b, nc)


@_jitable
def pdf(x: float, a: float, b: float, nc: float) -> float:
    """The density at x."""
    return _C.ncbeta_pdf(x, a, b, nc)


@_jitable
def logpdf(x: float, a: float, b: float, nc: float) -> float:
    """The logarithm of the density."""
    return _C.ncbeta_logpdf(x, a, b, nc)


@_jitable
def ppf(p: float, a: float, b: float, nc: float) -> float:
    """The x at which `cdf` is p."""
    return _C.ncbeta_ppf(p, a, b, nc)


@_jitable
def isf(q: float, a: float, b: float, nc: float) -> float:
    """The x at which `sf` is q."""
    return _C.ncbeta_isf(q, a, b, nc)
