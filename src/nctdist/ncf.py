"""The noncentral F distribution, on x ≥ 0.

F = (U/dfn)/(V/dfd), where U is a noncentral and V an independent central chi-square variable. `dfd = inf` is the
chi-square limit. The arguments broadcast; an element with `nc < 0`, another shape that is not positive, or a NaN
is NaN.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._arrays.convert import Values
from ._distribution.forward import Explanation
from ._distribution.forward import explanation as _explanation
from ._distribution.functions import Functions as _Functions
from ._distribution.gamma_draws import draw_ncf as _draw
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

_F = _Functions("ncf_")


def cdf(x: ArrayLike, dfn: ArrayLike, dfd: ArrayLike, nc: ArrayLike) -> Values:
    """P(F ≤ x)."""
    return _F.cdf(x, dfn, dfd, nc)


def sf(x: ArrayLike, dfn: ArrayLike, dfd: ArrayLike, nc: ArrayLike) -> Values:
    """P(F > x), accurate however small it is."""
    return _F.sf(x, dfn, dfd, nc)


def pdf(x: ArrayLike, dfn: ArrayLike, dfd: ArrayLike, nc: ArrayLike) -> Values:
    """The density at x. At an end of the support it is its limit, which may be infinite."""
    return _F.pdf(x, dfn, dfd, nc)


def logcdf(x: ArrayLike, dfn: ArrayLike, dfd: ArrayLike, nc: ArrayLike) -> Values:
    """ln P(F ≤ x), accurate also where `cdf` underflows or rounds to 1."""
    return _F.logcdf(x, dfn, dfd, nc)


def logsf(x: ArrayLike, dfn: ArrayLike, dfd: ArrayLike, nc: ArrayLike) -> Values:
    """ln P(F > x), accurate also where `sf` underflows or rounds to 1."""
    return _F.logsf(x, dfn, dfd, nc)


def logpdf(x: ArrayLike, dfn: ArrayLike, dfd: ArrayLike, nc: ArrayLike) -> Values:
    """The logarithm of the density, accurate also where `pdf` underflows."""
    return _F.logpdf(x, dfn, dfd, nc)


def dcdf_dnc(x: ArrayLike, dfn: ArrayLike, dfd: ArrayLike, nc: ArrayLike) -> Values:
    """The derivative of `cdf` with respect to `nc`. It is never positive."""
    return _F.dcdf_dnc(x, dfn, dfd, nc)


def ppf(p: ArrayLike, dfn: ArrayLike, dfd: ArrayLike, nc: ArrayLike) -> Values:
    """The x at which `cdf` is p; NaN for p outside [0, 1]."""
    return _F.ppf(p, dfn, dfd, nc)


def isf(q: ArrayLike, dfn: ArrayLike, dfd: ArrayLike, nc: ArrayLike) -> Values:
    """The x at which `sf` is q."""
    return _F.isf(q, dfn, dfd, nc)


def ilogcdf(logp: ArrayLike, dfn: ArrayLike, dfd: ArrayLike, nc: ArrayLike) -> Values:
    """The x at which `logcdf` is `logp`."""
    return _F.ilogcdf(logp, dfn, dfd, nc)


def ilogsf(logq: ArrayLike, dfn: ArrayLike, dfd: ArrayLike, nc: ArrayLike) -> Values:
    """The x at which `logsf` is `logq`."""
    return _F.ilogsf(logq, dfn, dfd, nc)


def nc_from_cdf(p: ArrayLike, x: ArrayLike, dfn: ArrayLike, dfd: ArrayLike) -> Values:
    """The noncentrality at which `cdf` is p: 0 if p is the central value to rounding, and NaN if it is greater."""
    return _F.nc_from_cdf(p, x, dfn, dfd)


def nc_from_sf(q: ArrayLike, x: ArrayLike, dfn: ArrayLike, dfd: ArrayLike) -> Values:
    """The noncentrality at which `sf` is q: 0 if q is the central value to rounding, and NaN if it is less."""
    return _F.nc_from_sf(q, x, dfn, dfd)


def mean(dfn: ArrayLike, dfd: ArrayLike, nc: ArrayLike) -> Values:
    """The mean; NaN for `dfd <= 2`."""
    return _F.mean(dfn, dfd, nc)


def var(dfn: ArrayLike, dfd: ArrayLike, nc: ArrayLike) -> Values:
    """The variance; NaN for `dfd <= 4`."""
    return _F.var(dfn, dfd, nc)


def skew(dfn: ArrayLike, dfd: ArrayLike, nc: ArrayLike) -> Values:
    """The skewness; NaN for `dfd <= 6`."""
    return _F.skew(dfn, dfd, nc)


def kurtosis(dfn: ArrayLike, dfd: ArrayLike, nc: ArrayLike) -> Values:
    """The excess kurtosis; NaN for `dfd <= 8`."""
    return _F.kurtosis(dfn, dfd, nc)


def median(dfn: ArrayLike, dfd: ArrayLike, nc: ArrayLike) -> Values:
    """The median."""
    return _F.ppf(0.5, dfn, dfd, nc)


def rvs(
    dfn: ArrayLike, dfd: ArrayLike, nc: ArrayLike, size: int | Sequence[int] | None = None, *, rng: Any = None
) -> Values:
    """Draw from the distribution. `size` and `rng` are as for `nctdist.rvs`."""
    return _draw(np.random.default_rng(rng), size, dfn, dfd, nc)


def tabulate(dfn: float, dfd: float, nc: float) -> _Table:
    """The noncentral F with these shapes as a `nctdist.Table`, which is many times faster on long arrays."""
    return _tabulated("ncf_", dfn, dfd, nc)


def explain(x: float, dfn: float, dfd: float, nc: float) -> Explanation:
    """Say how `cdf` and `sf` are computed at one point."""
    return _explanation("ncf_", x=x, dfn=dfn, dfd=dfd, nc=nc)
