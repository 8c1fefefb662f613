"""The moments of the noncentral chi, which only the frameworks' classes have. `nc` is the root of the chi-square's."""

from numpy.typing import ArrayLike

from .._arrays.convert import Values
from .functions import Functions

_F = Functions("_chi_")


def mean(df: ArrayLike, nc: ArrayLike) -> Values:
    """The mean length of a vector of `df` unit normal variables, whose own mean has the length `nc`."""
    return _F.mean(df, nc)


def var(df: ArrayLike, nc: ArrayLike) -> Values:
    """The variance of the length of a vector of `df` unit normal variables, whose mean has the length `nc`."""
    return _F.var(df, nc)
