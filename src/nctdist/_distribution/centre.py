"""The median and the mode."""

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.convert import Doubles, Values
from .._arrays.function import vectorised
from .forward import dcdf_dnc, pdf
from .inverse import ppf

_SECANT_STEPS = 9  # the equation is nearly linear across its bracket; seven steps reach rounding


def median(df: ArrayLike, nc: ArrayLike) -> Values:
    """The median of the noncentral t distribution.

    `df` is the degrees of freedom, and `nc` is the noncentrality. The arguments broadcast. Scalars give a
    `numpy.float64` and arrays an array, with NaN where an argument is out of range.

    >>> import nctdist
    >>> nctdist.median(df=10, nc=[0, 2])
    array([0.        , 2.05369115])
    """
    return ppf(0.5, df, nc)


def mode(df: ArrayLike, nc: ArrayLike) -> Values:
    """The point at which the density of the noncentral t distribution is greatest.

    `df` is the degrees of freedom, and `nc` is the noncentrality. The arguments broadcast. Scalars give a
    `numpy.float64` and arrays an array, with NaN where an argument is out of range.

    >>> import nctdist
    >>> nctdist.mode(df=10, nc=[0, 2])
    array([0.        , 1.87020785])
    """
    return _mode(df, nc)


@vectorised("mode", "df", "nc")
def _mode(rows: Doubles) -> Doubles:
    """Put x = τδ√(n/(n + 1)). By the recurrence of the cylinder functions (2.12), the density is level where

        τ + τ(τ² − 1) δ²/(n + 1) = √(n/(n + 1)) |∂F/∂δ|/(∂F/∂x),

    which is well conditioned, as a search for the flat maximum is not. The root lies between 0.79 and 1.
    """
    df, nc = rows
    n = np.clip(df, 1e-40, 1e17)  # τ has reached its limits by these bounds
    size = np.minimum(abs(nc), 1e9 * np.sqrt(n + 1))
    shrink = np.sqrt(n / (n + 1))

    def miss(tau: Doubles) -> Doubles:
        x = tau * size * shrink
        ratio = dcdf_dnc(x, n, size) / pdf(x, n, size)
        return np.asarray(tau + tau * (tau - 1) * (tau + 1) * size**2 / (n + 1) + shrink * ratio)

    lowest = np.sqrt((n + 1) / (n + 2))
    last = lowest
    last_miss = miss(lowest)
    tau = np.ones_like(n)
    for _ in range(_SECANT_STEPS):
        this_miss = miss(tau)
        step = np.where(abs(tau - last) > 1e-13, this_miss * (tau - last) / (this_miss - last_miss), 0)
        if not step.any():
            break
        last = tau
        last_miss = this_miss
        tau = np.clip(tau - step, lowest, 1)
    return np.where(df > 0, nc * tau * np.where(df > n, 1, np.sqrt(df) / np.sqrt(df + 1)), np.nan)
