"""The noncentral chi-square distribution, on x ≥ 0.

For whole `df`, X is the sum of that many squared unit normal variables whose squared means add up to `nc`. The
arguments broadcast; an element with `nc < 0`, `df <= 0` or a NaN is NaN.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._arrays.convert import Values
from ._distribution.forward import Explanation
from ._distribution.forward import explanation as _explanation
from ._distribution.functions import Functions as _Functions
from ._distribution.gamma_draws import draw_ncx2 as _draw
from ._distribution.tabulation.table import Table as _Table
from ._distribution.tabulation.table import tabulated as _tabulated

__all__ = [
    "cdf",
    "dcdf_dnc",
    "explain",
    "ilogcdf",
    "ilogsf",
    "isf",
    "kurtosis",
    "logcdf",
    "logpdf",
    "logsf",
    "marcum_q",
    "mean",
    "median",
    "nc_from_cdf",
    "nc_from_sf",
    "pdf",
    "ppf",
    "rvs",
    "sf",
    "skew",
    "tabulate",
    "var",
]

_F = _Functions("ncx2_")


def cdf(x: ArrayLike, df: ArrayLike, nc: ArrayLike) -> Values:
    """P(X ≤ x)."""
    return _F.cdf(x, df, nc)


def sf(x: ArrayLike, df: ArrayLike, nc: ArrayLike) -> Values:
    """P(X > x), accurate however small it is."""
    return _F.sf(x, df, nc)


def pdf(x: ArrayLike, df: ArrayLike, nc: ArrayLike) -> Values:
    """The density at x. At an end of the support it is its limit, which may be infinite."""
    return _F.pdf(x, df, nc)


def logcdf(x: ArrayLike, df: ArrayLike, nc: ArrayLike) -> Values:
    """ln P(X ≤ x), accurate also where `cdf` underflows or rounds to 1."""
    return _F.logcdf(x, df, nc)


def logsf(x: ArrayLike, df: ArrayLike, nc: ArrayLike) -> Values:
    """ln P(X > x), accurate also where `sf` underflows or rounds to 1."""
    return _F.logsf(x, df, nc)


def logpdf(x: ArrayLike, df: ArrayLike, nc: ArrayLike) -> Values:
    """The logarithm of the density, accurate also where `pdf` underflows."""
    return _F.logpdf(x, df, nc)


def dcdf_dnc(x: ArrayLike, df: ArrayLike, nc: ArrayLike) -> Values:
    """The derivative of `cdf` with respect to `nc`. It is never positive."""
    return _F.dcdf_dnc(x, df, nc)


def ppf(p: ArrayLike, df: ArrayLike, nc: ArrayLike) -> Values:
    """The x at which `cdf` is p; NaN for p outside [0, 1]."""
    return _F.ppf(p, df, nc)


def isf(q: ArrayLike, df: ArrayLike, nc: ArrayLike) -> Values:
    """The x at which `sf` is q."""
    return _F.isf(q, df, nc)


def ilogcdf(logp: ArrayLike, df: ArrayLike, nc: ArrayLike) -> Values:
    """The x at which `logcdf` is `logp`."""
    return _F.ilogcdf(logp, df, nc)


def ilogsf(logq: ArrayLike, df: ArrayLike, nc: ArrayLike) -> Values:
    """The x at which `logsf` is `logq`."""
    return _F.ilogsf(logq, df, nc)


def nc_from_cdf(p: ArrayLike, x: ArrayLike, df: ArrayLike) -> Values:
    """The noncentrality at which `cdf` is p: 0 if p is the central value to rounding, and NaN if it is greater."""
    return _F.nc_from_cdf(p, x, df)


def nc_from_sf(q: ArrayLike, x: ArrayLike, df: ArrayLike) -> Values:
    """The noncentrality at which `sf` is q: 0 if q is the central value to rounding, and NaN if it is less."""
    return _F.nc_from_sf(q, x, df)


def marcum_q(m: ArrayLike, a: ArrayLike, b: ArrayLike) -> Values:
    """Marcum's Q of order m, which is `sf(b**2, 2 * m, a**2)` with the squares exact. NaN if a or b is negative."""
    return _F.marcum_q(m, a, b)


def mean(df: ArrayLike, nc: ArrayLike) -> Values:
    """The mean."""
    return _F.mean(df, nc)


def var(df: ArrayLike, nc: ArrayLike) -> Values:
    """The variance."""
    return _F.var(df, nc)


def skew(df: ArrayLike, nc: ArrayLike) -> Values:
    """The skewness."""
    return _F.skew(df, nc)


def kurtosis(df: ArrayLike, nc: ArrayLike) -> Values:
    """The excess kurtosis."""
    return _F.kurtosis(df, nc)


def median(df: ArrayLike, nc: ArrayLike) -> Values:
    """The median."""
    return _F.ppf(0.5, df, nc)


def rvs(df: ArrayLike, nc: ArrayLike, size: int | Sequence[int] | None = None, *, rng: Any = None) -> Values:
    """Draw from the distribution. `size` and `rng` are as for `nctdist.rvs`."""
    return _draw(np.random.default_rng(rng), size, df, nc)


def tabulate(df: float, nc: float) -> _Table:
    """The noncentral chi-square with these shapes as a `nctdist.Table`, which is many times faster on long arrays."""
    return _tabulated("ncx2_", df, nc)


def explain(x: float, df: float, nc: float) -> Explanation:
    """Say how `cdf` and `sf` are computed at one point."""
    return _explanation("ncx2_", x=x, df=df, nc=nc)
