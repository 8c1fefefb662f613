"""The moments.

T = (Z + δ)V with V = 1/S independent of Z, so each cumulant of T is a polynomial in δ whose coefficients are moments
of V. The textbook formulas difference those, and lose up to three powers of n. Here the differences are taken
beforehand, in terms of the one transcendental quantity

    (n − 2) Var V = ½ + α,      α = 7/(8n) + ρ(n)/n²,

where ρ is a fitted polynomial in 1/n.
"""

from sys import float_info
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.convert import Doubles, Values
from .._arrays.function import vectorised
from .._native import CONSTANTS

_OVERFLOWING_ORDER = 600  # (k − 1)!! times the smallest δ overflows before this


class _Scale(NamedTuple):
    """The moments of V, for n > 2."""

    n: Doubles  # the largest double stands for infinity
    rho: Doubles
    alpha: Doubles
    first: Doubles
    second: Doubles
    sd: Doubles


def _rho_and_alpha(n: Doubles) -> tuple[Doubles, Doubles]:
    rho = np.polyval(CONSTANTS["VARIANCE_REMAINDER"][::-1], 1 / n - 0.25)
    return rho, (0.875 + rho / n) / n


def _scale(df: Doubles) -> _Scale:
    n = np.minimum(df, float_info.max)
    rho, alpha = _rho_and_alpha(n)
    sd = np.where(df == np.inf, 0, np.sqrt(0.5 + alpha) / np.sqrt(n - 2))

    # E V is needed down to n = 1, and E V² − Var V cancels near n = 2, so it comes from n + 2 by Γ's recurrence.
    first = np.sqrt(1 - (0.5 + _rho_and_alpha(n + 2)[1]) / (n + 2)) * (n / (n - 1))
    return _Scale(n, rho, alpha, first, n / (n - 2), sd)


def _shares(nc: Doubles, v: _Scale) -> tuple[Doubles, Doubles]:
    """δ sd(V)/sd(T) and 1/sd(T)."""
    spread = np.clip(nc, -1e300, 1e300) * v.sd
    sd = np.hypot(np.sqrt(v.second), spread)
    return spread / sd, 1 / sd


@vectorised("mean", "df", "nc")
def _mean(rows: Doubles) -> Doubles:
    df, nc = rows
    return np.where(df > 1, nc * _scale(df).first, np.nan)


@vectorised("var", "df", "nc")
def _var(rows: Doubles) -> Doubles:
    df, nc = rows
    v = _scale(df)
    return np.where((df > 2) & (nc == nc), v.second + np.where(df == np.inf, 0, nc * v.sd) ** 2, np.nan)


@vectorised("skew", "df", "nc")
def _skew(rows: Doubles) -> Doubles:
    df, nc = rows
    v = _scale(df)
    (p, q), half = _shares(nc, v), 0.5 + v.alpha
    of_scale = (3 - 2 * v.alpha * (v.n - 3)) / half
    common = v.first * np.sqrt((v.n - 2) / (v.n - 3)) / (np.sqrt(v.n - 3) * np.sqrt(half))
    return np.where(df > 3, p * common * (p * p * of_scale + 3 * q * q * v.second), np.nan)


@vectorised("kurtosis", "df", "nc")
def _kurtosis(rows: Doubles) -> Doubles:
    df, nc = rows
    v = _scale(df)
    (p, q), half, n = _shares(nc, v), 0.5 + v.alpha, v.n
    of_scale = 4 * v.rho / n + 2 * ((n + 12) / (n - 3)) / (n - 4) + v.alpha * (12 / (n - 3) - 2 - 6 * v.alpha)
    mixed = 12 * v.second * (n / (n - 4) / half + 1) / (n - 3)
    total = p**4 * of_scale / half**2 + (p * q) ** 2 * mixed + 6 * q**4 * v.second**2 / (n - 4)
    return np.where(df > 4, np.where(df == np.inf, 0 * total, total), np.nan)


@vectorised("moment", "k", "df", "nc")
def _moment(rows: Doubles) -> Doubles:
    """E(Z + δ)ᵏ by its positive recurrence, with δ left out of the odd ones, times E Vᵏ."""
    k, df, nc = rows
    exists = (k >= 0) & (k == np.floor(k)) & (df > k) & (nc == nc)
    v, odd = _scale(df), k % 2 == 1
    order = np.where(exists, np.minimum(k, _OVERFLOWING_ORDER + odd), 0)
    previous, current, factor, twos = np.zeros_like(k), np.ones_like(k), np.ones_like(k), np.zeros(k.shape, np.intc)
    for j in range(1, int(order.max()) + 1):
        live = j <= order
        following = (current if j % 2 else nc * nc * current) + (j - 1) * previous
        following, shift = np.frexp(np.where(live, following, current))
        previous, current, twos = np.ldexp(current, -shift), following, twos + shift
        if j >= 2:
            factor = np.where(live & (odd == (j % 2 == 1)), factor * (v.n / (v.n - j)), factor)
    fraction, shift = np.frexp(np.where(odd, nc, 1))
    return np.where(exists, np.ldexp(fraction * current * factor * np.where(odd, v.first, 1), twos + shift), np.nan)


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
    return _moment(k, df, nc)
