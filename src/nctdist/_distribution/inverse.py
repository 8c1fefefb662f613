"""The inverses: x, the noncentrality or the degrees of freedom from a probability."""

from numpy.typing import ArrayLike

from .._arrays.convert import Values
from .._arrays.function import compiled

_ppf, _isf, _ilogcdf, _ilogsf = map(compiled, ("ppf", "isf", "ilogcdf", "ilogsf"))
_nc_from_cdf, _nc_from_sf, _df_from_cdf = map(compiled, ("nc_from_cdf", "nc_from_sf", "df_from_cdf"))


def ppf(p: ArrayLike, df: ArrayLike, nc: ArrayLike) -> Values:
    """The x at which `cdf` is p. NaN for p outside [0, 1]; ±inf if it lies beyond the largest double."""
    return _ppf(p, df, nc)


def isf(q: ArrayLike, df: ArrayLike, nc: ArrayLike) -> Values:
    """The x at which `sf` is q. It equals `-ppf(q, df, -nc)` to the bit."""
    return _isf(q, df, nc)


def ilogcdf(logp: ArrayLike, df: ArrayLike, nc: ArrayLike) -> Values:
    """The x at which `logcdf` is `logp`."""
    return _ilogcdf(logp, df, nc)


def ilogsf(logq: ArrayLike, df: ArrayLike, nc: ArrayLike) -> Values:
    """The x at which `logsf` is `logq`."""
    return _ilogsf(logq, df, nc)


def nc_from_cdf(p: ArrayLike, x: ArrayLike, df: ArrayLike) -> Values:
    """The noncentrality at which `cdf(x, df, nc)` is p."""
    return _nc_from_cdf(p, x, df)


def nc_from_sf(q: ArrayLike, x: ArrayLike, df: ArrayLike) -> Values:
    """The noncentrality at which `sf(x, df, nc)` is q."""
    return _nc_from_sf(q, x, df)


def df_from_cdf(p: ArrayLike, x: ArrayLike, nc: ArrayLike) -> Values:
    """The largest df at which `cdf(x, df, nc)` is p, or NaN if there is none.

    The cdf is not monotone in df, so there can be several. The result is inf if p is the normal limit, to rounding.
    """
    return _df_from_cdf(p, x, nc)
