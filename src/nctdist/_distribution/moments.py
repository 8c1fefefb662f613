"""The t's moments. The first four are kernels."""

from numpy.typing import ArrayLike

from .._arrays.convert import Values
from .._arrays.function import compiled
from .raw_moments import of_t

_mean, _var, _skew, _kurtosis = map(compiled, ("mean", "var", "skew", "kurtosis"))


def mean(df: ArrayLike, nc: ArrayLike) -> Values:
    """The mean of the noncentral t distribution.

    It is NaN for `df <= 1`, where there is none. `df` is the degrees of freedom, and `nc` is the noncentrality. The
    arguments broadcast. Scalars give a `numpy.float64` and arrays an array, with NaN where an argument is out of range.

    >>> import nctdist
    >>> nctdist.mean(df=10, nc=[0, 2])
    array([0.        , 2.16744462])
    """
    return _mean(df, nc)


def var(df: ArrayLike, nc: ArrayLike) -> Values:
    """The variance of the noncentral t distribution.

    It is NaN for `df <= 2`, where there is none. `df` is the degrees of freedom, and `nc` is the noncentrality. The
    arguments broadcast. Scalars give a `numpy.float64` and arrays an array, with NaN where an argument is out of range.

    >>> import nctdist
    >>> nctdist.var(df=10, nc=[0, 2])
    array([1.25      , 1.55218384])
    """
    return _var(df, nc)


def skew(df: ArrayLike, nc: ArrayLike) -> Values:
    """The skewness of the noncentral t distribution.

    It is NaN for `df <= 3`, where there is none. `df` is the degrees of freedom, and `nc` is the noncentrality. The
    arguments broadcast. Scalars give a `numpy.float64` and arrays an array, with NaN where an argument is out of range.

    >>> import nctdist
    >>> nctdist.skew(df=10, nc=[0, 2])
    array([0.        , 0.72363329])
    """
    return _skew(df, nc)


def kurtosis(df: ArrayLike, nc: ArrayLike) -> Values:
    """The excess kurtosis of the noncentral t distribution, which for a normal distribution is 0.

    It is NaN for `df <= 4`, where there is none. `df` is the degrees of freedom, and `nc` is the noncentrality. The
    arguments broadcast. Scalars give a `numpy.float64` and arrays an array, with NaN where an argument is out of range.

    >>> import nctdist
    >>> nctdist.kurtosis(df=10, nc=[0, 2])
    array([1.        , 1.82732957])
    """
    return _kurtosis(df, nc)


def moment(k: ArrayLike, df: ArrayLike, nc: ArrayLike) -> Values:
    """The mean of the `k`th power of a noncentral t variable.

    It is NaN unless `k` is a whole number with `0 <= k < df`. `df` is the degrees of freedom, and `nc` is the
    noncentrality. The arguments broadcast. Scalars give a `numpy.float64` and arrays an array, with NaN where an
    argument is out of range.

    >>> import nctdist
    >>> nctdist.moment([1, 2, 10], df=10, nc=2)
    array([2.16744462, 6.25      ,        nan])
    """
    return of_t(k, df, nc)
