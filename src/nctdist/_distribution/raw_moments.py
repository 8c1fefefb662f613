"""Raw moments of any order k. Each is a sum of positive terms, and takes k steps."""

from sys import float_info

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.convert import Doubles, Values
from .._arrays.function import vectorised
from .functions import Functions

_OVERFLOWING_ORDER = 600  # (k − 1)!! times the smallest δ overflows before this
_T = Functions("")
_CHI = Functions("ncx2_")


@vectorised("moment", "k", "df", "nc")
def of_t(rows: Doubles) -> Doubles:
    """E(Z + δ)ᵏ by its recurrence, with δ left out of the odd ones, times E S⁻ᵏ."""
    k, df, nc = rows
    exists = (k >= 0) & (k == np.floor(k)) & (df > k) & (nc == nc)
    n = np.minimum(df, float_info.max)
    odd = k % 2 == 1
    order = np.where(exists, np.minimum(k, _OVERFLOWING_ORDER + odd), 0)
    previous = np.zeros_like(k)
    current = np.ones_like(k)
    factor = np.ones_like(k)
    twos = np.zeros(k.shape, np.intc)
    for j in range(1, int(order.max()) + 1):
        live = j <= order
        following = (current if j % 2 else nc * nc * current) + (j - 1) * previous
        following, shift = np.frexp(np.where(live, following, current))
        previous = np.ldexp(current, -shift)
        current = following
        twos = twos + shift
        if j >= 2:
            factor = np.where(live & (odd == (j % 2 == 1)), factor * (n / (n - j)), factor)
    fraction, shift = np.frexp(np.where(odd, nc, 1))
    first = np.where(odd, _T.mean(df, 1.0), 1)
    return np.where(exists, np.ldexp(fraction * current * factor * first, twos + shift), np.nan)


def of_ncx2(k: int, df: ArrayLike, nc: ArrayLike) -> Values:
    return _chi_square(k, np.asarray(df), np.asarray(nc), 1.0)


def of_ncf(k: int, dfn: ArrayLike, dfd: ArrayLike, nc: ArrayLike) -> Values:
    m, n = np.minimum(dfn, float_info.max), np.minimum(dfd, float_info.max)
    with np.errstate(all="ignore"):
        moment = _chi_square(k, m, np.where(np.isinf(dfn), np.subtract(nc, nc), nc), m)
        for j in range(1, k + 1):
            moment = moment * (n / (n - 2 * j))
    return np.where(n > 2 * k, moment, np.nan)[()]


def _chi_square(k: int, df: Doubles, nc: Doubles, unit: Doubles | float) -> Values:
    """E(X/unit)ᵏ. It is a Laguerre polynomial in −nc, whose recurrence is run on a part that keeps it positive."""
    with np.errstate(all="ignore"):
        moment = part = np.ones(np.broadcast(df, nc).shape)
        for j in range(k):
            part = nc / unit * moment + (2 * j / unit * part if j else 0)
            moment = (df + 2 * j) / unit * moment + part
        return np.where(np.isnan(moment) & (nc >= 0), np.inf, moment)[()]  # 0 × ∞, after an overflow


def of_ncbeta(k: int, a: ArrayLike, b: ArrayLike, nc: ArrayLike) -> Values:
    """The central beta's, averaged over the Poisson index at strides of up to a third of its standard deviation."""
    a, b, nc = (np.asarray(shape, float)[..., None] for shape in (a, b, nc))
    with np.errstate(all="ignore"):
        mu = np.minimum(nc, float_info.max) / 2
        sd = np.sqrt(mu)
        j = np.maximum(np.floor(mu - 10 * sd), 0) + np.maximum(np.floor(sd / 3), 1) * np.arange(160 + k)
        terms = weights = _CHI.pdf(2 * mu, 2 * j + 2, 0.0)
        for i in range(k):
            terms = terms / (1 + b / (a + np.where(nc == np.inf, nc, j) + i))
        return terms.sum(axis=-1) / weights.sum(axis=-1) + np.zeros(np.broadcast(a, b).shape[:-1])
