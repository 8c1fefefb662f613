"""The two laws that T = (Z + nc) / S is made of, each as a limit of the noncentral t itself.

Z is standard normal, and S = √(χ²/df) is a sample's standard deviation in units of the true one. As df → ∞, T − nc
becomes Z. As nc → ∞, nc/T becomes S, and the tails of S come with full relative accuracy at any df. SciPy's
incomplete gamma function (1.17) is off by half six standard deviations out at df = 1e9.
"""

import numpy as np
from numpy.typing import ArrayLike

from nctdist._applications.arguments import Array
from nctdist._distribution.forward import cdf, sf
from nctdist._distribution.inverse import isf, ppf

# Z blurs nc/T by a relative 1/nc, which changes a tail that has not underflowed by less than 1500 df/nc².
_HUGE_NC = 2.0**100

# Standard scores that cut a bell, or the step that is its integral, into pieces on which it is smooth. The normal
# density underflows before the last.
SCORES = np.array([-39.0, -9.0, -3.0, 0.0, 3.0, 9.0, 39.0])


def normal_density(z: Array) -> Array:
    return np.asarray(np.exp(-0.5 * z * z) / np.sqrt(2 * np.pi))


def normal_above(z: ArrayLike) -> Array:
    """P(Z > z)."""
    return np.asarray(sf(z, np.inf, 0.0))


def normal_score(above: ArrayLike) -> Array:
    """The z with P(Z > z) = above."""
    return np.asarray(isf(above, np.inf, 0.0))


def sd_below(s: Array, df: Array) -> Array:
    """P(S < s)."""
    return np.asarray(sf(_HUGE_NC / s, df, _HUGE_NC))


def sd_above(s: Array, df: Array) -> Array:
    """P(S > s)."""
    return np.asarray(cdf(_HUGE_NC / s, df, _HUGE_NC))


def sd_exceeded(above: Array, df: Array) -> Array:
    """The s with P(S > s) = above."""
    return np.asarray(_HUGE_NC / ppf(above, df, _HUGE_NC))


def sd_spread(df: Array) -> Array:
    """The standard deviation of S, roughly: the width of the step in its tails."""
    return np.asarray(1 / np.sqrt(2 * df))


def sd_noise(df: Array) -> Array:
    """A bound on the relative change in a tail of S when s is rounded."""
    return np.asarray(1e-13 + 2e-14 * np.sqrt(df))
