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
    """The probability that a noncentral beta variable is at most `x`.

    `a` and `b` are the shapes, and `nc` is the noncentrality. The arguments broadcast. Scalars give a `numpy.float64`
    and arrays an array, with NaN where an argument is out of range.

    >>> from nctdist import ncbeta
    >>> ncbeta.cdf([0.25, 0.75], a=2, b=3, nc=4)
    array([0.07637414, 0.82361414])
    """
    return _F.cdf(x, a, b, nc)


def sf(x: ArrayLike, a: ArrayLike, b: ArrayLike, nc: ArrayLike) -> Values:
    """The probability that a noncentral beta variable is above `x`.

    It is accurate however small it is. `a` and `b` are the shapes, and `nc` is the noncentrality. The arguments
    broadcast. Scalars give a `numpy.float64` and arrays an array, with NaN where an argument is out of range.

    >>> from nctdist import ncbeta
    >>> ncbeta.sf([0.25, 0.75], a=2, b=3, nc=4)
    array([0.92362586, 0.17638586])
    """
    return _F.sf(x, a, b, nc)


def pdf(x: ArrayLike, a: ArrayLike, b: ArrayLike, nc: ArrayLike) -> Values:
    """The density of the noncentral beta distribution at `x`.

    At an end of the support it is its limit, which may be infinite. `a` and `b` are the shapes, and `nc` is the
    noncentrality. The arguments broadcast. Scalars give a `numpy.float64` and arrays an array, with NaN where an
    argument is out of range.

    >>> from nctdist import ncbeta
    >>> ncbeta.pdf([0.25, 0.75], a=2, b=3, nc=4)
    array([0.70795888, 1.54061157])
    """
    return _F.pdf(x, a, b, nc)


def logcdf(x: ArrayLike, a: ArrayLike, b: ArrayLike, nc: ArrayLike) -> Values:
    """The logarithm of the probability that a noncentral beta variable is at most `x`.

    It is accurate also where that probability underflows or rounds to 1. `a` and `b` are the shapes, and `nc` is the
    noncentrality. The arguments broadcast. Scalars give a `numpy.float64` and arrays an array, with NaN where an
    argument is out of range.

    >>> from nctdist import ncbeta
    >>> ncbeta.logcdf([1e-300, 0.25], a=2, b=3, nc=4)
    array([-1381.75929633,    -2.5721111 ])
    """
    return _F.logcdf(x, a, b, nc)


def logsf(x: ArrayLike, a: ArrayLike, b: ArrayLike, nc: ArrayLike) -> Values:
    """The logarithm of the probability that a noncentral beta variable is above `x`.

    It is accurate also where that probability underflows or rounds to 1. `a` and `b` are the shapes, and `nc` is the
    noncentrality. The arguments broadcast. Scalars give a `numpy.float64` and arrays an array, with NaN where an
    argument is out of range.

    >>> from nctdist import ncbeta
    >>> ncbeta.logsf([0.75, 0.999], a=2, b=3, nc=4)
    array([ -1.73508131, -17.49434231])
    """
    return _F.logsf(x, a, b, nc)


def logpdf(x: ArrayLike, a: ArrayLike, b: ArrayLike, nc: ArrayLike) -> Values:
    """The logarithm of the density of the noncentral beta distribution at `x`.

    It is accurate also where the density underflows. `a` and `b` are the shapes, and `nc` is the noncentrality. The
    arguments broadcast. Scalars give a `numpy.float64` and arrays an array, with NaN where an argument is out of range.

    >>> from nctdist import ncbeta
    >>> ncbeta.logpdf([0.25, 0.75], a=2, b=3, nc=4)
    array([-0.34536927,  0.43217946])
    """
    return _F.logpdf(x, a, b, nc)


def dcdf_dnc(x: ArrayLike, a: ArrayLike, b: ArrayLike, nc: ArrayLike) -> Values:
    """The derivative in `nc` of the probability that a noncentral beta variable is at most `x`.

    It is never positive. `a` and `b` are the shapes, and `nc` is the noncentrality. The arguments broadcast. Scalars
    give a `numpy.float64` and arrays an array, with NaN where an argument is out of range.

    >>> from nctdist import ncbeta
    >>> ncbeta.dcdf_dnc([0.25, 0.75], a=2, b=3, nc=4)
    array([-0.02390097, -0.03498361])
    """
    return _F.dcdf_dnc(x, a, b, nc)


def ppf(p: ArrayLike, a: ArrayLike, b: ArrayLike, nc: ArrayLike) -> Values:
    """The quantile of the noncentral beta distribution: the x that has the probability `p` at or below it.

    The result is NaN for a probability outside [0, 1]. `a` and `b` are the shapes, and `nc` is the noncentrality. The
    arguments broadcast. Scalars give a `numpy.float64` and arrays an array, with NaN where an argument is out of range.

    >>> from nctdist import ncbeta
    >>> ncbeta.ppf([0.025, 0.975], a=2, b=3, nc=4)
    array([0.15315835, 0.88771274])
    """
    return _F.ppf(p, a, b, nc)


def isf(q: ArrayLike, a: ArrayLike, b: ArrayLike, nc: ArrayLike) -> Values:
    """The upper quantile of the noncentral beta distribution: the x that has the probability `q` above it.

    The result is NaN for a probability outside [0, 1]. `a` and `b` are the shapes, and `nc` is the noncentrality. The
    arguments broadcast. Scalars give a `numpy.float64` and arrays an array, with NaN where an argument is out of range.

    >>> from nctdist import ncbeta
    >>> ncbeta.isf([0.05, 0.001], a=2, b=3, nc=4)
    array([0.8531548 , 0.96464128])
    """
    return _F.isf(q, a, b, nc)


def ilogcdf(logp: ArrayLike, a: ArrayLike, b: ArrayLike, nc: ArrayLike) -> Values:
    """The x at which the lower tail of the noncentral beta distribution has the logarithm `logp`.

    So it reaches probabilities that no double holds. The result is NaN for `logp > 0`. `a` and `b` are the shapes, and
    `nc` is the noncentrality. The arguments broadcast. Scalars give a `numpy.float64` and arrays an array, with NaN
    where an argument is out of range.

    >>> from nctdist import ncbeta
    >>> ncbeta.ilogcdf([-1, -10], a=2, b=3, nc=4)
    array([0.49310915, 0.00742234])
    """
    return _F.ilogcdf(logp, a, b, nc)


def ilogsf(logq: ArrayLike, a: ArrayLike, b: ArrayLike, nc: ArrayLike) -> Values:
    """The x at which the upper tail of the noncentral beta distribution has the logarithm `logq`.

    So it reaches probabilities that no double holds. The result is NaN for `logq > 0`. `a` and `b` are the shapes, and
    `nc` is the noncentrality. The arguments broadcast. Scalars give a `numpy.float64` and arrays an array, with NaN
    where an argument is out of range.

    >>> from nctdist import ncbeta
    >>> ncbeta.ilogsf([-1, -10], a=2, b=3, nc=4)
    array([0.639688  , 0.98769294])
    """
    return _F.ilogsf(logq, a, b, nc)


def nc_from_cdf(p: ArrayLike, x: ArrayLike, a: ArrayLike, b: ArrayLike) -> Values:
    """The noncentrality at which a noncentral beta variable is at most `x` with the probability `p`.

    The result is 0 if `p` is the central distribution's value to rounding, and NaN if `p` is greater. `a` and `b` are
    the shapes. The arguments broadcast. Scalars give a `numpy.float64` and arrays an array, with NaN where an argument
    is out of range.

    >>> from nctdist import ncbeta
    >>> ncbeta.nc_from_cdf([0.5, 0.1], x=0.75, a=2, b=3)
    array([13.16773128, 33.89172108])
    """
    return _F.nc_from_cdf(p, x, a, b)


def nc_from_sf(q: ArrayLike, x: ArrayLike, a: ArrayLike, b: ArrayLike) -> Values:
    """The noncentrality at which a noncentral beta variable is above `x` with the probability `q`.

    The result is 0 if `q` is the central distribution's value to rounding, and NaN if `q` is less. `a` and `b` are the
    shapes. The arguments broadcast. Scalars give a `numpy.float64` and arrays an array, with NaN where an argument is
    out of range.

    >>> from nctdist import ncbeta
    >>> ncbeta.nc_from_sf([0.5, 0.9], x=0.75, a=2, b=3)
    array([13.16773128, 33.89172108])
    """
    return _F.nc_from_sf(q, x, a, b)


def mean(a: ArrayLike, b: ArrayLike, nc: ArrayLike) -> Values:
    """The mean of the noncentral beta distribution.

    `a` and `b` are the shapes, and `nc` is the noncentrality. The arguments broadcast. Scalars give a `numpy.float64`
    and arrays an array, with NaN where an argument is out of range.

    >>> from nctdist import ncbeta
    >>> ncbeta.mean(a=2, b=3, nc=[0, 4])
    array([0.4       , 0.55450439])
    """
    return _F.mean(a, b, nc)


def var(a: ArrayLike, b: ArrayLike, nc: ArrayLike) -> Values:
    """The variance of the noncentral beta distribution.

    `a` and `b` are the shapes, and `nc` is the noncentrality. The arguments broadcast. Scalars give a `numpy.float64`
    and arrays an array, with NaN where an argument is out of range.

    >>> from nctdist import ncbeta
    >>> ncbeta.var(a=2, b=3, nc=[0, 4])
    array([0.04      , 0.03847224])
    """
    return _F.var(a, b, nc)


def skew(a: ArrayLike, b: ArrayLike, nc: ArrayLike) -> Values:
    """The skewness of the noncentral beta distribution.

    `a` and `b` are the shapes, and `nc` is the noncentrality. The arguments broadcast. Scalars give a `numpy.float64`
    and arrays an array, with NaN where an argument is out of range.

    >>> from nctdist import ncbeta
    >>> ncbeta.skew(a=2, b=3, nc=[0, 4])
    array([ 0.28571429, -0.27487058])
    """
    return _F.skew(a, b, nc)


def kurtosis(a: ArrayLike, b: ArrayLike, nc: ArrayLike) -> Values:
    """The excess kurtosis of the noncentral beta distribution, which for a normal distribution is 0.

    `a` and `b` are the shapes, and `nc` is the noncentrality. The arguments broadcast. Scalars give a `numpy.float64`
    and arrays an array, with NaN where an argument is out of range.

    >>> from nctdist import ncbeta
    >>> ncbeta.kurtosis(a=2, b=3, nc=[0, 4])
    array([-0.64285714, -0.58205576])
    """
    return _F.kurtosis(a, b, nc)


def median(a: ArrayLike, b: ArrayLike, nc: ArrayLike) -> Values:
    """The median of the noncentral beta distribution.

    `a` and `b` are the shapes, and `nc` is the noncentrality. The arguments broadcast. Scalars give a `numpy.float64`
    and arrays an array, with NaN where an argument is out of range.

    >>> from nctdist import ncbeta
    >>> ncbeta.median(a=2, b=3, nc=[0, 4])
    array([0.38572757, 0.56844826])
    """
    return _F.ppf(0.5, a, b, nc)


def rvs(
    a: ArrayLike, b: ArrayLike, nc: ArrayLike, size: int | Sequence[int] | None = None, *, rng: Any = None
) -> Values:
    """Random draws from the noncentral beta distribution.

    `a` and `b` are the shapes, and `nc` is the noncentrality. `size` is the shape of the result, to which they must
    broadcast; by default it is theirs. `rng` is anything that `numpy.random.default_rng` takes, and the same seed gives
    the same draws.

    >>> from nctdist import ncbeta
    >>> ncbeta.rvs(a=2, b=3, nc=4, size=3, rng=1)
    array([0.70322193, 0.5817014 , 0.52767043])
    """
    return _draw(np.random.default_rng(rng), size, a, b, nc)


def tabulate(a: float, b: float, nc: float) -> _Table:
    """The noncentral beta distribution with these shapes as a `nctdist.Table`, which is far faster on long arrays.

    `a` and `b` are the shapes, and `nc` is the noncentrality. They are scalars. The result has `cdf`, `sf`, `pdf`,
    `ppf`, `isf` and `rvs`, which take no shapes and are as accurate as the plain functions.

    >>> from nctdist import ncbeta
    >>> ncbeta.tabulate(a=2, b=3, nc=4).ppf([0.025, 0.975])
    array([0.15315835, 0.88771274])
    """
    return _tabulated("ncbeta_", a, b, nc)


def explain(x: float, a: float, b: float, nc: float) -> Explanation:
    """Say how the tails of the noncentral beta distribution are computed at one point.

    `a` and `b` are the shapes, and `nc` is the noncentrality. All the arguments are scalars. Returns a
    `nctdist.Explanation`.

    >>> from nctdist import ncbeta
    >>> ncbeta.explain(0.25, a=2, b=3, nc=4).method
    'series'
    """
    return _explanation("ncbeta_", x=x, a=a, b=b, nc=nc)
