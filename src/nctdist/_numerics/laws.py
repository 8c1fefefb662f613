"""The two laws that T = (Z + nc) / S is made of.

Z is standard normal, which is T at df = ∞. S = √(χ²/df) is a sample's standard deviation in units of the true one. Its
tails come from our own chi-square: SciPy's incomplete gamma function (1.17) is off by half six standard deviations out
at df = 1e9.
"""

import numpy as np
from numpy.typing import ArrayLike

from nctdist import ncx2
from nctdist._arrays.function import compiled
from nctdist._distribution.inverse import isf
from nctdist._numerics.arguments import Array

# Below this, P(S < s) is a multiple of s^df to rounding. At df of 1 or less it still matters where s² underflows.
_TINY_SD = 1e-100
_TINY_CONTENT = 2.0**-100  # below this, P(|Z| < z) is a multiple of z to rounding

# Standard scores that cut a bell, or the step that is its integral, into pieces on which it is smooth. The normal
# density underflows before the last.
SCORES = np.array([-39.0, -9.0, -3.0, 0.0, 3.0, 9.0, 39.0])


def normal_density(z: Array) -> Array:
    """The density of Z."""
    return np.asarray(np.exp(-0.5 * z * z) / np.sqrt(2 * np.pi))


def normal_above(z: ArrayLike) -> Array:
    """P(Z > z)."""
    scores = np.asarray(z)
    return np.asarray(compiled("_normal_sf")(scores.ravel())).reshape(scores.shape)  # a vector takes the quick way in


def normal_score(above: ArrayLike) -> Array:
    """The z with P(Z > z) = above."""
    return np.asarray(isf(above, np.inf, 0.0))


def central_score(content: Array) -> Array:
    """The z with P(|Z| < z) = content."""
    small = np.sqrt(ncx2.ppf(np.clip(content, _TINY_CONTENT, 0.5), 1.0, 0.0)) * np.minimum(content / _TINY_CONTENT, 1)
    return np.where(content <= 0.5, small, normal_score((1 - content) / 2))


def sd_below(s: Array, df: Array) -> Array:
    """P(S < s)."""
    if (s < _TINY_SD).any():
        least = np.maximum(s, _TINY_SD)
        return sd_below(least, df) * (s / least) ** df
    return np.asarray(ncx2.cdf(df * s * s, df, 0.0))


def sd_above(s: Array, df: Array) -> Array:
    """P(S > s)."""
    if (s < _TINY_SD).any():
        least = np.maximum(s, _TINY_SD)
        return np.asarray(sd_above(least, df) - sd_below(least, df) * np.expm1(df * np.log(s / least)))
    return np.asarray(ncx2.sf(df * s * s, df, 0.0))


def sd_exceeded(above: Array, df: Array) -> Array:
    """The s with P(S > s) = above."""
    s = np.asarray(np.sqrt(ncx2.isf(above, df, 0.0) / df))
    if (s < _TINY_SD).any():
        return np.where(s < _TINY_SD, _TINY_SD * ((1 - above) / sd_below(np.array(_TINY_SD), df)) ** (1 / df), s)
    return s


def sd_quantile(below: Array, df: Array) -> Array:
    """The s with P(S < s) = below."""
    return np.asarray(np.sqrt(ncx2.ppf(below, df, 0.0) / df))


def sd_height(df: Array) -> Array:
    """The density of S at 1."""
    return np.asarray(2 * df * ncx2.pdf(df, df, 0.0))


def sd_bell(s: Array, df: Array) -> Array:
    """The density of ln S at s, over that at 1. Its error is like that from rounding s."""
    return np.asarray(np.exp(df * (np.log(s) - (s - 1) * (s + 1) / 2)))


def sd_bell_near_one(u: Array, df: Array) -> Array:
    """`sd_bell` at s = 1 + u, for −0.4 ≤ u ≤ 0.6, without the error of rounding s. It sums ln s = 2 atanh y."""
    y = u / (2 + u)
    square, series = y * y, np.zeros_like(y)
    for power in range(27, 1, -2):
        series += 2 / power
        series *= square
    return np.asarray(np.exp(df * (y * (series - u) - u * u / 2)))


def sd_spread(df: Array) -> Array:
    """The standard deviation of S, roughly: the width of the step in its tails."""
    return np.asarray(1 / np.sqrt(2 * df))


def sd_noise(df: Array) -> Array:
    """A bound on the relative change in a tail of S when s is rounded."""
    return np.asarray(1e-13 + 2e-14 * np.sqrt(df))
