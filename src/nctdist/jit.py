"""Scalar functions for use inside your own `numba.njit` code. They also work from plain Python.

The caller gets a call to nctdist's own machine code, not a copy of it. So it compiles quickly, its options (such as
`fastmath`) cannot touch the result, and if it is cached it still calls the installed release.
"""

from collections.abc import Callable
from typing import Any

from kernels import kinds as _kinds
from kernels.linking import expose as _expose

from ._distribution import forward as _forward
from ._distribution import inverse as _inverse

__all__ = ["cdf", "isf", "logcdf", "logpdf", "logsf", "pdf", "ppf", "sf"]


def _compiled_as(entry: str, kind: int) -> Callable[[Any], Callable[[float, float, float], float]]:
    return lambda function: _expose(function, entry, kind)


@_compiled_as("tails", _kinds.CDF)
def cdf(x: float, df: float, nc: float) -> float:
    """P(T ≤ x)."""
    return float(_forward.cdf(x, df, nc))


@_compiled_as("tails", _kinds.SF)
def sf(x: float, df: float, nc: float) -> float:
    """P(T > x)."""
    return float(_forward.sf(x, df, nc))


@_compiled_as("tails", _kinds.LOGCDF)
def logcdf(x: float, df: float, nc: float) -> float:
    """ln P(T ≤ x)."""
    return float(_forward.logcdf(x, df, nc))


@_compiled_as("tails", _kinds.LOGSF)
def logsf(x: float, df: float, nc: float) -> float:
    """ln P(T > x)."""
    return float(_forward.logsf(x, df, nc))


@_compiled_as("density", _kinds.PDF)
def pdf(x: float, df: float, nc: float) -> float:
    """The density at x."""
    return float(_forward.pdf(x, df, nc))


@_compiled_as("density", _kinds.LOGPDF)
def logpdf(x: float, df: float, nc: float) -> float:
    """The logarithm of the density."""
    return float(_forward.logpdf(x, df, nc))


@_compiled_as("roots", 0)
def ppf(p: float, df: float, nc: float) -> float:
    """The x at which `cdf` is p."""
    return float(_inverse.ppf(p, df, nc))


@_compiled_as("roots", _kinds.UPPER)
def isf(q: float, df: float, nc: float) -> float:
    """The x at which `sf` is q."""
    return float(_inverse.isf(q, df, nc))
