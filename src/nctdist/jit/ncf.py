"""The noncentral F distribution, for compiled code."""

from .._arrays.scalars import C as _C
from .._arrays.scalars import jitable as _jitable

__all__ = ["cdf", "isf", "logcdf", "logpdf", "logsf", "pdf", "ppf", "sf"]


@_jitable
def cdf(x: float, dfn: float, dfd: float, nc: float) -> float:
    """P(F ≤ x)."""
    return _C.ncf_cdf(x, dfn, dfd, nc)


@_jitable
def sf(x: float, dfn: float, dfd: float, nc: float) -> float:
    """P(F > x)."""
    return _C.ncf_sf(x, dfn, dfd, nc)


@_jitable
def logcdf(x: float, dfn: float, dfd: float, nc: float) -> float:
    """ln P(F ≤ x)."""
    return _C.ncf_logcdf(x, dfn, dfd, nc)


@_jitable
def logsf(x: float, dfn: float, dfd: float, nc: float) -> float:
    """ln P(F > x)."""
    return _C.ncf_logsf(x, dfn, dfd, nc)


@_jitable
def pdf(x: float, dfn: float, dfd: float, nc: float) -> float:
    """The density at x."""
    return _C.ncf_pdf(x, dfn, dfd, nc)


@_jitable
def logpdf(x: float, dfn: float, dfd: float, nc: float) -> float:
    """The logarithm of the density."""
    return _C.ncf_logpdf(x, dfn, dfd, nc)


@_jitable
def ppf(p: float, dfn: float, dfd: float, nc: float) -> float:
    """The x at which `cdf` is p."""
    return _C.ncf_ppf(p, dfn, dfd, nc)


@_jitable
def isf(q: float, dfn: float, dfd: float, nc: float) -> float:
    """The x at which `sf` is q."""
    return _C.ncf_isf(q, dfn, dfd, nc)
