"""The inverses: x, the noncentrality or the degrees of freedom from a probability."""

from numpy.typing import ArrayLike

from .._arrays.convert import Values
from .._arrays.function import compiled

_ppf, _isf, _ilogcdf, _ilogsf = map(compiled, ("ppf", "isf", "ilogcdf", "ilogsf"))
_nc_from_cdf, _nc_from_sf, _df_from_cdf = map(compiled, ("nc_from_cdf", "nc_from_sf", "df_from_cdf"))


def ppf(p: ArrayLike, df: ArrayLike, nc: ArrayLike) -> Values:
    """The quantile of the noncentral t distribution: the x that has the probability `p` at or below it.

    The result is NaN for a probability outside [0, 1], and infinite if it lies beyond the largest double. `df` is the
    degrees of freedom, and `nc` is the noncentrality. The arguments broadcast. Scalars give a `numpy.float64` and
    arrays an array, with NaN where an argument is out of range.

    >>> import nctdist
    >>> nctdist.ppf([0.025, 0.975], df=10, nc=2)
    array([0.04096566, 4.95783563])
    """
    return _ppf(p, df, nc)


def isf(q: ArrayLike, df: ArrayLike, nc: ArrayLike) -> Values:
    """The upper quantile of the noncentral t distribution: the x that has the probability `q` above it.

    The result is NaN for a probability outside [0, 1], and infinite if it lies beyond the largest double. It equals
    `-ppf(q, df, -nc)` to the bit. `df` is the degrees of freedom, and `nc` is the noncentrality. The arguments
    broadcast. Scalars give a `numpy.float64` and arrays an array, with NaN where an argument is out of range.

    >>> import nctdist
    >>> nctdist.isf([0.05, 0.001], df=10, nc=2)
    array([4.35747518, 7.92688913])
    """
    return _isf(q, df, nc)


def ilogcdf(logp: ArrayLike, df: ArrayLike, nc: ArrayLike) -> Values:
    """The x at which the lower tail of the noncentral t distribution has the logarithm `logp`.

    So it reaches probabilities that no double holds. The result is NaN for `logp > 0`. `df` is the degrees of freedom,
    and `nc` is the noncentrality. The arguments broadcast. Scalars give a `numpy.float64` and arrays an array, with NaN
    where an argument is out of range.

    >>> import nctdist
    >>> nctdist.ilogcdf([-1, -10], df=10, nc=2)
    array([ 1.6830731 , -2.43526498])
    """
    return _ilogcdf(logp, df, nc)


def ilogsf(logq: ArrayLike, df: ArrayLike, nc: ArrayLike) -> Values:
    """The x at which the upper tail of the noncentral t distribution has the logarithm `logq`.

    So it reaches probabilities that no double holds. The result is NaN for `logq > 0`. `df` is the degrees of freedom,
    and `nc` is the noncentrality. The arguments broadcast. Scalars give a `numpy.float64` and arrays an array, with NaN
    where an argument is out of range.

    >>> import nctdist
    >>> nctdist.ilogsf([-1, -10], df=10, nc=2)
    array([ 2.44823517, 11.45430974])
    """
    return _ilogsf(logq, df, nc)


def nc_from_cdf(p: ArrayLike, x: ArrayLike, df: ArrayLike) -> Values:
    """The noncentrality at which a noncentral t variable is at most `x` with the probability `p`.

    `df` is the degrees of freedom. The arguments broadcast. Scalars give a `numpy.float64` and arrays an array, with
    NaN where an argument is out of range.

    >>> import nctdist
    >>> nctdist.nc_from_cdf([0.5, 0.1], x=3, df=10)
    array([2.91801061, 4.46821842])
    """
    return _nc_from_cdf(p, x, df)


def nc_from_sf(q: ArrayLike, x: ArrayLike, df: ArrayLike) -> Values:
    """The noncentrality at which a noncentral t variable is above `x` with the probability `q`.

    `df` is the degrees of freedom. The arguments broadcast. Scalars give a `numpy.float64` and arrays an array, with
    NaN where an argument is out of range.

    >>> import nctdist
    >>> nctdist.nc_from_sf([0.5, 0.9], x=3, df=10)
    array([2.91801061, 4.46821842])
    """
    return _nc_from_sf(q, x, df)


def df_from_cdf(p: ArrayLike, x: ArrayLike, nc: ArrayLike) -> Values:
    """The largest df at which a noncentral t variable is at most `x` with the probability `p`.

    The probability is not monotone in df, so there can be several. The result is NaN if there is none, and inf if `p`
    is the normal limit to rounding. `nc` is the noncentrality. The arguments broadcast. Scalars give a `numpy.float64`
    and arrays an array, with NaN where an argument is out of range.

    >>> import nctdist
    >>> nctdist.df_from_cdf([0.75, 0.8], x=3, nc=2)
    array([ 6.32752498, 15.83881472])
    """
    return _df_from_cdf(p, x, nc)
