"""Scalar functions for use inside your own `numba.njit` code. They also work from plain Python, even without Numba.

Those here are the t's; `jit.ncf`, `jit.ncx2` and `jit.ncbeta` have the same for the other distributions.

The caller gets a call to nctdist's own machine code, not a copy of it. So it compiles quickly, its options (such as
`fastmath`) cannot touch the result, and if it is cached it still calls the installed release.
"""

from .._arrays.scalars import C as _C
from .._arrays.scalars import jitable as _jitable
from . import ncbeta, ncf, ncx2

__all__ = ["cdf", "isf", "logcdf", "logpdf", "logsf", "ncbeta", "ncf", "ncx2", "pdf", "ppf", "sf"]


@_jitable
def cdf(x: float, df: float, nc: float) -> float:
    """P(T ≤ x)."""
    return _C.cdf(x, df, nc)


@_jitable
def sf(x: float, df: float, nc: float) -> float:
    """P(T > x)."""
    return _C.sf(x, df, nc)


@_jitable
def logcdf(x: float, df: float, nc: float) -> float:
    """ln P(T ≤ x)."""
    return _C.logcdf(x, df, nc)


@_jitable
def logsf(x: float, df: float, nc: float) -> float:
    """ln P(T > x)."""
    return _C.logsf(x, df, nc)


@_jitable
def pdf(x: float, df: float, nc: float) -> float:
    """The density at x."""
    return _C.pdf(x, df, nc)


@_jitable
def logpdf(x: float, df: float, nc: float) -> float:
    """The logarithm of the density."""
    return _C.logpdf(x, df, nc)


@_jitable
def ppf(p: float, df: float, nc: float) -> float:
    """The x at which `cdf` is p."""
    return _C.ppf(p, df, nc)


@_jitable
def isf(q: float, df: float, nc: float) -> float:
    """The x at which `sf` is q."""
    return _C.isf(q, df, nc)
