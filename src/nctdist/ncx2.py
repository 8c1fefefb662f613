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
    """The probability that a noncentral chi-square variable is at most `x`.

    `df` is the degrees of freedom, and `nc` is the noncentrality. The arguments broadcast. Scalars give a
    `numpy.float64` and arrays an array, with NaN where an argument is out of range.

    >>> from nctdist import ncx2
    >>> ncx2.cdf([2, 10], df=3, nc=4)
    array([0.11125437, 0.775922  ])
    """
    return _F.cdf(x, df, nc)


def sf(x: ArrayLike, df: ArrayLike, nc: ArrayLike) -> Values:
    """The probability that a noncentral chi-square variable is above `x`.

    It is accurate however small it is. `df` is the degrees of freedom, and `nc` is the noncentrality. The arguments
    broadcast. Scalars give a `numpy.float64` and arrays an array, with NaN where an argument is out of range.

    >>> from nctdist import ncx2
    >>> ncx2.sf([2, 10], df=3, nc=4)
    array([0.88874563, 0.224078  ])
    """
    return _F.sf(x, df, nc)


def pdf(x: ArrayLike, df: ArrayLike, nc: ArrayLike) -> Values:
    """The density of the noncentral chi-square distribution at `x`.

    At an end of the support it is its limit, which may be infinite. `df` is the degrees of freedom, and `nc` is the
    noncentrality. The arguments broadcast. Scalars give a `numpy.float64` and arrays an array, with NaN where an
    argument is out of range.

    >>> from nctdist import ncx2
    >>> ncx2.pdf([2, 10], df=3, nc=4)
    array([0.08371766, 0.05075827])
    """
    return _F.pdf(x, df, nc)


def logcdf(x: ArrayLike, df: ArrayLike, nc: ArrayLike) -> Values:
    """The logarithm of the probability that a noncentral chi-square variable is at most `x`.

    It is accurate also where that probability underflows or rounds to 1. `df` is the degrees of freedom, and `nc` is
    the noncentrality. The arguments broadcast. Scalars give a `numpy.float64` and arrays an array, with NaN where an
    argument is out of range.

    >>> from nctdist import ncx2
    >>> ncx2.logcdf([1e-300, 2], df=3, nc=4)
    array([-1039.48769549,    -2.19593604])
    """
    return _F.logcdf(x, df, nc)


def logsf(x: ArrayLike, df: ArrayLike, nc: ArrayLike) -> Values:
    """The logarithm of the probability that a noncentral chi-square variable is above `x`.

    It is accurate also where that probability underflows or rounds to 1. `df` is the degrees of freedom, and `nc` is
    the noncentrality. The arguments broadcast. Scalars give a `numpy.float64` and arrays an array, with NaN where an
    argument is out of range.

    >>> from nctdist import ncx2
    >>> ncx2.logsf([10, 5000], df=3, nc=4)
    array([-1.49576105e+00, -2.36216204e+03])
    """
    return _F.logsf(x, df, nc)


def logpdf(x: ArrayLike, df: ArrayLike, nc: ArrayLike) -> Values:
    """The logarithm of the density of the noncentral chi-square distribution at `x`.

    It is accurate also where the density underflows. `df` is the degrees of freedom, and `nc` is the noncentrality. The
    arguments broadcast. Scalars give a `numpy.float64` and arrays an array, with NaN where an argument is out of range.

    >>> from nctdist import ncx2
    >>> ncx2.logpdf([2, 10], df=3, nc=4)
    array([-2.48030538, -2.98068078])
    """
    return _F.logpdf(x, df, nc)


def dcdf_dnc(x: ArrayLike, df: ArrayLike, nc: ArrayLike) -> Values:
    """The derivative in `nc` of the probability that a noncentral chi-square variable is at most `x`.

    It is never positive. `df` is the degrees of freedom, and `nc` is the noncentrality. The arguments broadcast.
    Scalars give a `numpy.float64` and arrays an array, with NaN where an argument is out of range.

    >>> from nctdist import ncx2
    >>> ncx2.dcdf_dnc([2, 10], df=3, nc=4)
    array([-0.03868297, -0.06756682])
    """
    return _F.dcdf_dnc(x, df, nc)


def ppf(p: ArrayLike, df: ArrayLike, nc: ArrayLike) -> Values:
    """The quantile of the noncentral chi-square distribution: the x that has the probability `p` at or below it.

    The result is NaN for a probability outside [0, 1], and infinite if it lies beyond the largest double. `df` is the
    degrees of freedom, and `nc` is the noncentrality. The arguments broadcast. Scalars give a `numpy.float64` and
    arrays an array, with NaN where an argument is out of range.

    >>> from nctdist import ncx2
    >>> ncx2.ppf([0.025, 0.975], df=3, nc=4)
    array([ 0.75516889, 18.47416584])
    """
    return _F.ppf(p, df, nc)


def isf(q: ArrayLike, df: ArrayLike, nc: ArrayLike) -> Values:
    """The upper quantile of the noncentral chi-square distribution: the x that has the probability `q` above it.

    The result is NaN for a probability outside [0, 1], and infinite if it lies beyond the largest double. `df` is the
    degrees of freedom, and `nc` is the noncentrality. The arguments broadcast. Scalars give a `numpy.float64` and
    arrays an array, with NaN where an argument is out of range.

    >>> from nctdist import ncx2
    >>> ncx2.isf([0.05, 0.001], df=3, nc=4)
    array([15.98119763, 29.01109917])
    """
    return _F.isf(q, df, nc)


def ilogcdf(logp: ArrayLike, df: ArrayLike, nc: ArrayLike) -> Values:
    """The x at which the lower tail of the noncentral chi-square distribution has the logarithm `logp`.

    So it reaches probabilities that no double holds. The result is NaN for `logp > 0`. `df` is the degrees of freedom,
    and `nc` is the noncentrality. The arguments broadcast. Scalars give a `numpy.float64` and arrays an array, with NaN
    where an argument is out of range.

    >>> from nctdist import ncx2
    >>> ncx2.ilogcdf([-1, -10], df=3, nc=4)
    array([4.6781498 , 0.01166489])
    """
    return _F.ilogcdf(logp, df, nc)


def ilogsf(logq: ArrayLike, df: ArrayLike, nc: ArrayLike) -> Values:
    """The x at which the upper tail of the noncentral chi-square distribution has the logarithm `logq`.

    So it reaches probabilities that no double holds. The result is NaN for `logq > 0`. `df` is the degrees of freedom,
    and `nc` is the noncentrality. The arguments broadcast. Scalars give a `numpy.float64` and arrays an array, with NaN
    where an argument is out of range.

    >>> from nctdist import ncx2
    >>> ncx2.ilogsf([-1, -10], df=3, nc=4)
    array([ 7.68729813, 38.26973949])
    """
    return _F.ilogsf(logq, df, nc)


def nc_from_cdf(p: ArrayLike, x: ArrayLike, df: ArrayLike) -> Values:
    """The noncentrality at which a noncentral chi-square variable is at most `x` with the probability `p`.

    The result is 0 if `p` is the central distribution's value to rounding, and NaN if `p` is greater. `df` is the
    degrees of freedom. The arguments broadcast. Scalars give a `numpy.float64` and arrays an array, with NaN where an
    argument is out of range.

    >>> from nctdist import ncx2
    >>> ncx2.nc_from_cdf([0.5, 0.1], x=10, df=3)
    array([ 7.96006402, 17.35014676])
    """
    return _F.nc_from_cdf(p, x, df)


def nc_from_sf(q: ArrayLike, x: ArrayLike, df: ArrayLike) -> Values:
    """The noncentrality at which a noncentral chi-square variable is above `x` with the probability `q`.

    The result is 0 if `q` is the central distribution's value to rounding, and NaN if `q` is less. `df` is the degrees
    of freedom. The arguments broadcast. Scalars give a `numpy.float64` and arrays an array, with NaN where an argument
    is out of range.

    >>> from nctdist import ncx2
    >>> ncx2.nc_from_sf([0.5, 0.9], x=10, df=3)
    array([ 7.96006402, 17.35014676])
    """
    return _F.nc_from_sf(q, x, df)


def marcum_q(m: ArrayLike, a: ArrayLike, b: ArrayLike) -> Values:
    """Marcum's Q function of the order `m`, at `a` and `b`.

    It is `sf(b**2, 2 * m, a**2)` with the squares exact, and is NaN if `a` or `b` is negative. The arguments broadcast.
    Scalars give a `numpy.float64` and arrays an array, with NaN where an argument is out of range.

    >>> from nctdist import ncx2
    >>> ncx2.marcum_q(m=1, a=2, b=[1, 3])
    array([0.9181077 , 0.21436209])
    """
    return _F.marcum_q(m, a, b)


def mean(df: ArrayLike, nc: ArrayLike) -> Values:
    """The mean of the noncentral chi-square distribution.

    `df` is the degrees of freedom, and `nc` is the noncentrality. The arguments broadcast. Scalars give a
    `numpy.float64` and arrays an array, with NaN where an argument is out of range.

    >>> from nctdist import ncx2
    >>> ncx2.mean(df=3, nc=[0, 4])
    array([3., 7.])
    """
    return _F.mean(df, nc)


def var(df: ArrayLike, nc: ArrayLike) -> Values:
    """The variance of the noncentral chi-square distribution.

    `df` is the degrees of freedom, and `nc` is the noncentrality. The arguments broadcast. Scalars give a
    `numpy.float64` and arrays an array, with NaN where an argument is out of range.

    >>> from nctdist import ncx2
    >>> ncx2.var(df=3, nc=[0, 4])
    array([ 6., 22.])
    """
    return _F.var(df, nc)


def skew(df: ArrayLike, nc: ArrayLike) -> Values:
    """The skewness of the noncentral chi-square distribution.

    `df` is the degrees of freedom, and `nc` is the noncentrality. The arguments broadcast. Scalars give a
    `numpy.float64` and arrays an array, with NaN where an argument is out of range.

    >>> from nctdist import ncx2
    >>> ncx2.skew(df=3, nc=[0, 4])
    array([1.63299316, 1.162913  ])
    """
    return _F.skew(df, nc)


def kurtosis(df: ArrayLike, nc: ArrayLike) -> Values:
    """The excess kurtosis of the noncentral chi-square distribution, which for a normal distribution is 0.

    `df` is the degrees of freedom, and `nc` is the noncentrality. The arguments broadcast. Scalars give a
    `numpy.float64` and arrays an array, with NaN where an argument is out of range.

    >>> from nctdist import ncx2
    >>> ncx2.kurtosis(df=3, nc=[0, 4])
    array([4.        , 1.88429752])
    """
    return _F.kurtosis(df, nc)


def median(df: ArrayLike, nc: ArrayLike) -> Values:
    """The median of the noncentral chi-square distribution.

    `df` is the degrees of freedom, and `nc` is the noncentrality. The arguments broadcast. Scalars give a
    `numpy.float64` and arrays an array, with NaN where an argument is out of range.

    >>> from nctdist import ncx2
    >>> ncx2.median(df=3, nc=[0, 4])
    array([2.36597388, 6.0761249 ])
    """
    return _F.ppf(0.5, df, nc)


def rvs(df: ArrayLike, nc: ArrayLike, size: int | Sequence[int] | None = None, *, rng: Any = None) -> Values:
    """Random draws from the noncentral chi-square distribution.

    `df` is the degrees of freedom, and `nc` is the noncentrality. `size` is the shape of the result, to which they must
    broadcast; by default it is theirs. `rng` is anything that `numpy.random.default_rng` takes, and the same seed gives
    the same draws.

    >>> from nctdist import ncx2
    >>> ncx2.rvs(df=3, nc=4, size=3, rng=1)
    array([10.20923381,  9.37631046,  3.72483829])
    """
    return _draw(np.random.default_rng(rng), size, df, nc)


def tabulate(df: float, nc: float) -> _Table:
    """The noncentral chi-square distribution with these shapes as a `nctdist.Table`, which is far faster on long
    arrays.

    `df` is the degrees of freedom, and `nc` is the noncentrality. They are scalars. The result has `cdf`, `sf`, `pdf`,
    `ppf`, `isf` and `rvs`, which take no shapes and are as accurate as the plain functions.

    >>> from nctdist import ncx2
    >>> ncx2.tabulate(df=3, nc=4).ppf([0.025, 0.975])
    array([ 0.75516889, 18.47416584])
    """
    return _tabulated("ncx2_", df, nc)


def explain(x: float, df: float, nc: float) -> Explanation:
    """Say how the tails of the noncentral chi-square distribution are computed at one point.

    `df` is the degrees of freedom, and `nc` is the noncentrality. All the arguments are scalars. Returns a
    `nctdist.Explanation`.

    >>> from nctdist import ncx2
    >>> ncx2.explain(2, df=3, nc=4).method
    'series'
    """
    return _explanation("ncx2_", x=x, df=df, nc=nc)
