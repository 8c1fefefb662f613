"""Random draws of the t."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.convert import Doubles, Values
from .sampler import Generator, Sampler, Size, somewhere


def rvs(df: ArrayLike, nc: ArrayLike, size: int | Sequence[int] | None = None, *, rng: Any = None) -> Values:
    """Random draws from the noncentral t distribution.

    `df` is the degrees of freedom, and `nc` is the noncentrality. `size` is the shape of the result, to which they must
    broadcast; by default it is theirs. `rng` is anything that `numpy.random.default_rng` takes, and the same seed gives
    the same draws. A draw beyond the largest double, as is common for tiny `df`, is ±inf.

    >>> import nctdist
    >>> nctdist.rvs(df=10, nc=2, size=3, rng=1)
    array([3.4000002 , 2.64294543, 2.12069111])
    """
    return draw(np.random.default_rng(rng), size, df, nc)


def _draws(generator: Generator, size: Size, rows: Doubles) -> Any:
    """(Z + δ)/S, where aS² is a gamma variable of shape a = n/2.

    For a < 1 that variable underflows long before T overflows. It equals one of shape a + 1 times exp(−E/a), with E
    exponential, and the second factor is applied last, in parts that stay in range.
    """
    df, nc = rows
    n = np.where(df > 0, np.minimum(df, 1e300), 1)[()]
    small = n < 2
    numerator = generator.standard_normal(size) + np.where(df > 0, nc, np.nan)
    values = numerator / np.sqrt(2 * generator.standard_gamma(0.5 * n + small, size)) * np.sqrt(n)
    if somewhere(small):
        values = np.asarray(values)
        n = np.broadcast_to(n, size)
        small = np.broadcast_to(small, size)
        third = np.exp(generator.standard_exponential(np.count_nonzero(small)) / n[small] / 3)
        values[small] = values[small] * third * third * third
    return values


draw = Sampler("", _draws)
