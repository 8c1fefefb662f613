"""The noncentral beta distribution, on 0 ≤ x ≤ 1.

B is a beta variable of shapes a + j and b, where j is Poisson with mean `nc`/2: (1.9) of Gil, Segura and Temme, "New
asymptotic representations of the noncentral t-distribution". The arguments broadcast; an element with `nc < 0`,
another shape that is not positive, or a NaN is NaN.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._arrays.convert import Values
from ._distribution.forward import Explanation
from ._distribution.forward import explanation as _explanation
from ._distribution.functions import Functions as _Functions
from ._distribution.gamma_draws import draw_ncbeta as _draw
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

_F = _Functions("ncbeta_")


def cdf(x: ArrayLike, a: ArrayLike, b: ArrayLike, nc: ArrayLike) -> Values:
    """P(B ≤ x)."""
    return _F.cdf(x, a, b, nc)


def sf(x: ArrayLike, a: ArrayLike, b: ArrayLike, nc: ArrayLike) -> Values:
    """P(B > x), accurate however small it is."""
    return _F.sf(x, a, b, nc)


def pdf(x: ArrayLike, a: ArrayLike, b: ArrayLike, nc: ArrayLike) -> Values:
    """The density at x. At an end of the support it is its limit, which may be infinite."""
    return _F.pdf(x, a, b, nc)


def logcdf(x: ArrayLike, a: ArrayLike, b: ArrayLike, nc: ArrayLike) -> Values:
    """ln P(B ≤ x), accurate also where `cdf` underflows or rounds to 1."""
    return _F.logcdf(x, a, b, nc)


def logsf(x: ArrayLike, a: ArrayLike, b: ArrayLike, nc: ArrayLike) -> Values:
    """ln P(B > x), accurate also where `sf` underflows or rounds to 1."""
    return _F.logsf(x, a, b, nc)


def logpdf(x: ArrayLike, a: ArrayLike, b: ArrayLike, nc: ArrayLike) -> Values:
    """The logarithm of the density, accurate also where `pdf` underflows."""
    return _F.logpdf(x, a, b, nc)


def dcdf_dnc(x: ArrayLike, a: ArrayLike, b: ArrayLike, nc: ArrayLike) -> Values:
    """The derivative of `cdf` with respect to `nc`. It is never positive."""
    return _F.dcdf_dnc(x, a, b, nc)


def ppf(p: ArrayLike, a: ArrayLike, b: ArrayLike, nc: ArrayLike) -> Values:
    """The x at which `cdf` is p; NaN for p outside [0, 1]."""
    return _F.ppf(p, a, b, nc)


def isf(q: ArrayLike, a: ArrayLike, b: ArrayLike, nc: ArrayLike) -> Values:
    """The x at which `sf` is q."""
    return _F.isf(q, a, b, nc)


def ilogcdf(logp: ArrayLike, a: ArrayLike, b: ArrayLike, nc: ArrayLike) -> Values:
    """The x at which `logcdf` is `logp`."""
    return _F.ilogcdf(logp, a, b, nc)


def ilogsf(logq: ArrayLike, a: ArrayLike, b: ArrayLike, nc: ArrayLike) -> Values:
    """The x at which `logsf` is `logq`."""
    return _F.ilogsf(logq, a, b, nc)


def nc_from_cdf(p: ArrayLike, x: ArrayLike, a: ArrayLike, b: ArrayLike) -> Values:
    """The noncentrality at which `cdf` is p: 0 if p is the central value to rounding, and NaN if it is greater."""
    return _F.nc_from_cdf(p, x, a, b)


def nc_from_sf(q: ArrayLike, x: ArrayLike, a: ArrayLike, b: ArrayLike) -> Values:
    """The noncentrality at which `sf` is q: 0 if q is the central value to rounding, and NaN if it is less."""
    return _F.nc_from_sf(q, x, a, b)


def mean(a: ArrayLike, b: ArrayLike, nc: ArrayLike) -> Values:
    """The mean."""
    return _F.mean(a, b, nc)


def var(a: ArrayLike, b: ArrayLike, nc: ArrayLike) -> Values:
    """The variance."""
    return _F.var(a, b, nc)


def skew(a: ArrayLike, b: ArrayLike, nc: ArrayLike) -> Values:
    """The skewness."""
    return _F.skew(a, b, nc)


def kurtosis(a: ArrayLike, b: ArrayLike, nc: ArrayLike) -> Values:
    """The excess kurtosis."""
    return _F.kurtosis(a, b, nc)


def median(a: ArrayLike, b: ArrayLike, nc: ArrayLike) -> Values:
    """The median."""
    return _F.ppf(0.5, a, b, nc)


def rvs(
    a: ArrayLike, b: ArrayLike, nc: ArrayLike, size: int | Sequence[int] | None = None, *, rng: Any = None
) -> Values:
    """Draw from the distribution. `size` and `rng` are as for `nctdist.rvs`."""
    return _draw(np.random.default_rng(rng), size, a, b, nc)


def tabulate(a: float, b: float, nc: float) -> _Table:
    """The noncentral beta with these shapes as a `nctdist.Table`, which is many times faster on long arrays."""
    return _tabulated("ncbeta_", a, b, nc)


def explain(x: float, a: float, b: float, nc: float) -> Explanation:
    """Say how `cdf` and `sf` are computed at one point."""
    return _explanation("ncbeta_", x=x, a=a, b=b, nc=nc)
