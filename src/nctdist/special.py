"""The noncentral t functions of `scipy.special`, with its names and argument orders."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._arrays.convert import Values
from ._distribution.forward import cdf
from ._distribution.inverse import df_from_cdf, nc_from_cdf, ppf

__all__ = ["nctdtr", "nctdtridf", "nctdtrinc", "nctdtrit"]


def nctdtr(df: ArrayLike, nc: ArrayLike, t: ArrayLike, out: Any = None, *, where: ArrayLike = True) -> Values:
    """The cdf at t."""
    return _deliver(cdf(t, df, nc), out, where)


def nctdtrit(df: ArrayLike, nc: ArrayLike, p: ArrayLike, out: Any = None, *, where: ArrayLike = True) -> Values:
    """The t at which the cdf is p."""
    return _deliver(ppf(p, df, nc), out, where)


def nctdtrinc(df: ArrayLike, p: ArrayLike, t: ArrayLike, out: Any = None, *, where: ArrayLike = True) -> Values:
    """The noncentrality at which the cdf at t is p."""
    return _deliver(nc_from_cdf(p, t, df), out, where)


def nctdtridf(p: ArrayLike, nc: ArrayLike, t: ArrayLike, out: Any = None, *, where: ArrayLike = True) -> Values:
    """The largest df at which the cdf at t is p; NaN if there is none."""
    return _deliver(df_from_cdf(p, t, nc), out, where)


def _deliver(result: Values, out: Any, where: Any) -> Values:
    """Treat `out` and `where` as a ufunc does."""
    if isinstance(out, tuple):
        (out,) = out
    if out is None:
        return result
    with np.errstate(over="ignore", under="ignore"):
        np.copyto(out, result, casting="same_kind", where=where)
    return out
