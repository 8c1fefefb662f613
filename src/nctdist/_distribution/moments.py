"""The t's moments. The first four are kernels."""

from numpy.typing import ArrayLike

from .._arrays.convert import Values
from .._arrays.function import compiled
from .raw_moments import of_t

_mean, _var, _skew, _kurtosis = map(compiled, ("mean", "var", "skew", "kurtosis"))


def mean(df: ArrayLike, nc: ArrayLike) -> Values:
    """The mean; NaN for `df <= 1`."""
    return _mean(df, nc)


def var(df: ArrayLike, nc: ArrayLike) -> Values:
    """The variance; NaN for `df <= 2`."""
    return _var(df, nc)


def skew(df: ArrayLike, nc: ArrayLike) -> Values:
    """The skewness; NaN for `df <= 3`."""
    return _skew(df, nc)


def kurtosis(df: ArrayLike, nc: ArrayLike) -> Values:
    """The excess kurtosis, which is 0 for a normal distribution; NaN for `df <= 4`."""
    return _kurtosis(df, nc)


def moment(k: ArrayLike, df: ArrayLike, nc: ArrayLike) -> Values:
    """The raw moment E Tᵏ; NaN unless k is a whole number with `0 <= k < df`."""
    return of_t(k, df, nc)
