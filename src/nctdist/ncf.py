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
    """The probability that a noncentral F variable is at most `x`.

    `dfn` and `dfd` are the degrees of freedom of the numerator and the denominator, and `nc` is the noncentrality. The
    arguments broadcast. Scalars give a `numpy.float64` and arrays an array, with NaN where an argument is out of range.

    >>> from nctdist import ncf
    >>> ncf.cdf([1, 3], dfn=3, dfd=20, nc=4)
    array([0.20494063, 0.68394919])
    """
    return _F.cdf(x, dfn, dfd, nc)


def sf(x: ArrayLike, dfn: ArrayLike, dfd: ArrayLike, nc: ArrayLike) -> Values:
    """The probability that a noncentral F variable is above `x`.

    It is accurate however small it is. `dfn` and `dfd` are the degrees of freedom of the numerator and the denominator,
    and `nc` is the noncentrality. The arguments broadcast. Scalars give a `numpy.float64` and arrays an array, with NaN
    where an argument is out of range.

    >>> from nctdist import ncf
    >>> ncf.sf([1, 3], dfn=3, dfd=20, nc=4)
    array([0.79505937, 0.31605081])
    """
    return _F.sf(x, dfn, dfd, nc)


def pdf(x: ArrayLike, dfn: ArrayLike, dfd: ArrayLike, nc: ArrayLike) -> Values:
    """The density of the noncentral F distribution at `x`.

    At an end of the support it is its limit, which may be infinite. `dfn` and `dfd` are the degrees of freedom of the
    numerator and the denominator, and `nc` is the noncentrality. The arguments broadcast. Scalars give a
    `numpy.float64` and arrays an array, with NaN where an argument is out of range.

    >>> from nctdist import ncf
    >>> ncf.pdf([1, 3], dfn=3, dfd=20, nc=4)
    array([0.2827387 , 0.16401528])
    """
    return _F.pdf(x, dfn, dfd, nc)


def logcdf(x: ArrayLike, dfn: ArrayLike, dfd: ArrayLike, nc: ArrayLike) -> Values:
    """The logarithm of the probability that a noncentral F variable is at most `x`.

    It is accurate also where that probability underflows or rounds to 1. `dfn` and `dfd` are the degrees of freedom of
    the numerator and the denominator, and `nc` is the noncentrality. The arguments broadcast. Scalars give a
    `numpy.float64` and arrays an array, with NaN where an argument is out of range.

    >>> from nctdist import ncf
    >>> ncf.logcdf([1e-300, 1], dfn=3, dfd=20, nc=4)
    array([-1037.8034817 ,    -1.58503494])
    """
    return _F.logcdf(x, dfn, dfd, nc)


def logsf(x: ArrayLike, dfn: ArrayLike, dfd: ArrayLike, nc: ArrayLike) -> Values:
    """The logarithm of the probability that a noncentral F variable is above `x`.

    It is accurate also where that probability underflows or rounds to 1. `dfn` and `dfd` are the degrees of freedom of
    the numerator and the denominator, and `nc` is the noncentrality. The arguments broadcast. Scalars give a
    `numpy.float64` and arrays an array, with NaN where an argument is out of range.

    >>> from nctdist import ncf
    >>> ncf.logsf([3, 1e40], dfn=3, dfd=20, nc=4)
    array([  -1.15185227, -895.34008335])
    """
    return _F.logsf(x, dfn, dfd, nc)


def logpdf(x: ArrayLike, dfn: ArrayLike, dfd: ArrayLike, nc: ArrayLike) -> Values:
    """The logarithm of the density of the noncentral F distribution at `x`.

    It is accurate also where the density underflows. `dfn` and `dfd` are the degrees of freedom of the numerator and
    the denominator, and `nc` is the noncentrality. The arguments broadcast. Scalars give a `numpy.float64` and arrays
    an array, with NaN where an argument is out of range.

    >>> from nctdist import ncf
    >>> ncf.logpdf([1, 3], dfn=3, dfd=20, nc=4)
    array([-1.26323212, -1.80779567])
    """
    return _F.logpdf(x, dfn, dfd, nc)


def dcdf_dnc(x: ArrayLike, dfn: ArrayLike, dfd: ArrayLike, nc: ArrayLike) -> Values:
    """The derivative in `nc` of the probability that a noncentral F variable is at most `x`.

    It is never positive. `dfn` and `dfd` are the degrees of freedom of the numerator and the denominator, and `nc` is
    the noncentrality. The arguments broadcast. Scalars give a `numpy.float64` and arrays an array, with NaN where an
    argument is out of range.

    >>> from nctdist import ncf
    >>> ncf.dcdf_dnc([1, 3], dfn=3, dfd=20, nc=4)
    array([-0.05701423, -0.07088187])
    """
    return _F.dcdf_dnc(x, dfn, dfd, nc)


def ppf(p: ArrayLike, dfn: ArrayLike, dfd: ArrayLike, nc: ArrayLike) -> Values:
    """The quantile of the noncentral F distribution: the x that has the probability `p` at or below it.

    The result is NaN for a probability outside [0, 1], and infinite if it lies beyond the largest double. `dfn` and
    `dfd` are the degrees of freedom of the numerator and the denominator, and `nc` is the noncentrality. The arguments
    broadcast. Scalars give a `numpy.float64` and arrays an array, with NaN where an argument is out of range.

    >>> from nctdist import ncf
    >>> ncf.ppf([0.025, 0.975], dfn=3, dfd=20, nc=4)
    array([0.24519039, 7.88811276])
    """
    return _F.ppf(p, dfn, dfd, nc)


def isf(q: ArrayLike, dfn: ArrayLike, dfd: ArrayLike, nc: ArrayLike) -> Values:
    """The upper quantile of the noncentral F distribution: the x that has the probability `q` above it.

    The result is NaN for a probability outside [0, 1], and infinite if it lies beyond the largest double. `dfn` and
    `dfd` are the degrees of freedom of the numerator and the denominator, and `nc` is the noncentrality. The arguments
    broadcast. Scalars give a `numpy.float64` and arrays an array, with NaN where an argument is out of range.

    >>> from nctdist import ncf
    >>> ncf.isf([0.05, 0.001], dfn=3, dfd=20, nc=4)
    array([ 6.50424166, 15.39910437])
    """
    return _F.isf(q, dfn, dfd, nc)


def ilogcdf(logp: ArrayLike, dfn: ArrayLike, dfd: ArrayLike, nc: ArrayLike) -> Values:
    """The x at which the lower tail of the noncentral F distribution has the logarithm `logp`.

    So it reaches probabilities that no double holds. The result is NaN for `logp > 0`. `dfn` and `dfd` are the degrees
    of freedom of the numerator and the denominator, and `nc` is the noncentrality. The arguments broadcast. Scalars
    give a `numpy.float64` and arrays an array, with NaN where an argument is out of range.

    >>> from nctdist import ncf
    >>> ncf.ilogcdf([-1, -10], dfn=3, dfd=20, nc=4)
    array([1.57503562, 0.00379498])
    """
    return _F.ilogcdf(logp, dfn, dfd, nc)


def ilogsf(logq: ArrayLike, dfn: ArrayLike, dfd: ArrayLike, nc: ArrayLike) -> Values:
    """The x at which the upper tail of the noncentral F distribution has the logarithm `logq`.

    So it reaches probabilities that no double holds. The result is NaN for `logq > 0`. `dfn` and `dfd` are the degrees
    of freedom of the numerator and the denominator, and `nc` is the noncentrality. The arguments broadcast. Scalars
    give a `numpy.float64` and arrays an array, with NaN where an argument is out of range.

    >>> from nctdist import ncf
    >>> ncf.ilogsf([-1, -10], dfn=3, dfd=20, nc=4)
    array([ 2.70494928, 25.01347115])
    """
    return _F.ilogsf(logq, dfn, dfd, nc)


def nc_from_cdf(p: ArrayLike, x: ArrayLike, dfn: ArrayLike, dfd: ArrayLike) -> Values:
    """The noncentrality at which a noncentral F variable is at most `x` with the probability `p`.

    The result is 0 if `p` is the central distribution's value to rounding, and NaN if `p` is greater. `dfn` and `dfd`
    are the degrees of freedom of the numerator and the denominator. The arguments broadcast. Scalars give a
    `numpy.float64` and arrays an array, with NaN where an argument is out of range.

    >>> from nctdist import ncf
    >>> ncf.nc_from_cdf([0.5, 0.1], x=3, dfn=3, dfd=20)
    array([ 6.69868231, 16.82087587])
    """
    return _F.nc_from_cdf(p, x, dfn, dfd)


def nc_from_sf(q: ArrayLike, x: ArrayLike, dfn: ArrayLike, dfd: ArrayLike) -> Values:
    """The noncentrality at which a noncentral F variable is above `x` with the probability `q`.

    The result is 0 if `q` is the central distribution's value to rounding, and NaN if `q` is less. `dfn` and `dfd` are
    the degrees of freedom of the numerator and the denominator. The arguments broadcast. Scalars give a `numpy.float64`
    and arrays an array, with NaN where an argument is out of range.

    >>> from nctdist import ncf
    >>> ncf.nc_from_sf([0.5, 0.9], x=3, dfn=3, dfd=20)
    array([ 6.69868231, 16.82087587])
    """
    return _F.nc_from_sf(q, x, dfn, dfd)


def mean(dfn: ArrayLike, dfd: ArrayLike, nc: ArrayLike) -> Values:
    """The mean of the noncentral F distribution.

    It is NaN for `dfd <= 2`, where there is none. `dfn` and `dfd` are the degrees of freedom of the numerator and the
    denominator, and `nc` is the noncentrality. The arguments broadcast. Scalars give a `numpy.float64` and arrays an
    array, with NaN where an argument is out of range.

    >>> from nctdist import ncf
    >>> ncf.mean(dfn=3, dfd=20, nc=[0, 4])
    array([1.11111111, 2.59259259])
    """
    return _F.mean(dfn, dfd, nc)


def var(dfn: ArrayLike, dfd: ArrayLike, nc: ArrayLike) -> Values:
    """The variance of the noncentral F distribution.

    It is NaN for `dfd <= 4`, where there is none. `dfn` and `dfd` are the degrees of freedom of the numerator and the
    denominator, and `nc` is the noncentrality. The arguments broadcast. Scalars give a `numpy.float64` and arrays an
    array, with NaN where an argument is out of range.

    >>> from nctdist import ncf
    >>> ncf.var(dfn=3, dfd=20, nc=[0, 4])
    array([1.08024691, 4.23525377])
    """
    return _F.var(dfn, dfd, nc)


def skew(dfn: ArrayLike, dfd: ArrayLike, nc: ArrayLike) -> Values:
    """The skewness of the noncentral F distribution.

    It is NaN for `dfd <= 6`, where there is none. `dfn` and `dfd` are the degrees of freedom of the numerator and the
    denominator, and `nc` is the noncentrality. The arguments broadcast. Scalars give a `numpy.float64` and arrays an
    array, with NaN where an argument is out of range.

    >>> from nctdist import ncf
    >>> ncf.skew(dfn=3, dfd=20, nc=[0, 4])
    array([2.44353135, 2.0201439 ])
    """
    return _F.skew(dfn, dfd, nc)


def kurtosis(dfn: ArrayLike, dfd: ArrayLike, nc: ArrayLike) -> Values:
    """The excess kurtosis of the noncentral F distribution, which for a normal distribution is 0.

    It is NaN for `dfd <= 8`, where there is none. `dfn` and `dfd` are the degrees of freedom of the numerator and the
    denominator, and `nc` is the noncentrality. The arguments broadcast. Scalars give a `numpy.float64` and arrays an
    array, with NaN where an argument is out of range.

    >>> from nctdist import ncf
    >>> ncf.kurtosis(dfn=3, dfd=20, nc=[0, 4])
    array([11.44897959,  7.99310406])
    """
    return _F.kurtosis(dfn, dfd, nc)


def median(dfn: ArrayLike, dfd: ArrayLike, nc: ArrayLike) -> Values:
    """The median of the noncentral F distribution.

    `dfn` and `dfd` are the degrees of freedom of the numerator and the denominator, and `nc` is the noncentrality. The
    arguments broadcast. Scalars give a `numpy.float64` and arrays an array, with NaN where an argument is out of range.

    >>> from nctdist import ncf
    >>> ncf.median(dfn=3, dfd=20, nc=[0, 4])
    array([0.81621271, 2.08618068])
    """
    return _F.ppf(0.5, dfn, dfd, nc)


def rvs(
    dfn: ArrayLike, dfd: ArrayLike, nc: ArrayLike, size: int | Sequence[int] | None = None, *, rng: Any = None
) -> Values:
    """Random draws from the noncentral F distribution.

    `dfn` and `dfd` are the degrees of freedom of the numerator and the denominator, and `nc` is the noncentrality.
    `size` is the shape of the result, to which they must broadcast; by default it is theirs. `rng` is anything that
    `numpy.random.default_rng` takes, and the same seed gives the same draws.

    >>> from nctdist import ncf
    >>> ncf.rvs(dfn=3, dfd=20, nc=4, size=3, rng=1)
    array([3.71152249, 2.68262816, 1.41323712])
    """
    return _draw(np.random.default_rng(rng), size, dfn, dfd, nc)


def tabulate(dfn: float, dfd: float, nc: float) -> _Table:
    """The noncentral F distribution with these shapes as a `nctdist.Table`, which is far faster on long arrays.

    `dfn` and `dfd` are the degrees of freedom of the numerator and the denominator, and `nc` is the noncentrality. They
    are scalars. The result has `cdf`, `sf`, `pdf`, `ppf`, `isf` and `rvs`, which take no shapes and are as accurate as
    the plain functions.

    >>> from nctdist import ncf
    >>> ncf.tabulate(dfn=3, dfd=20, nc=4).ppf([0.025, 0.975])
    array([0.24519039, 7.88811276])
    """
    return _tabulated("ncf_", dfn, dfd, nc)


def explain(x: float, dfn: float, dfd: float, nc: float) -> Explanation:
    """Say how the tails of the noncentral F distribution are computed at one point.

    `dfn` and `dfd` are the degrees of freedom of the numerator and the denominator, and `nc` is the noncentrality. All
    the arguments are scalars. Returns a `nctdist.Explanation`.

    >>> from nctdist import ncf
    >>> ncf.explain(1, dfn=3, dfd=20, nc=4).method
    'series'
    """
    return _explanation("ncf_", x=x, dfn=dfn, dfd=dfd, nc=nc)
