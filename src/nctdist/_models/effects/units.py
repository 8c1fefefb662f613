"""A mean or a difference in the data's own units: its t interval, and its tests against a margin."""

from typing import Any

import numpy as np

from nctdist._distribution.forward import cdf, sf
from nctdist._distribution.inverse import isf, ppf
from nctdist._models.effects.limits import limits, tests_of_bounds
from nctdist._models.effects.standardizers import Standardized
from nctdist._numerics.arguments import Alternative, Array


def difference_limits(
    diff: Array, error: Array, df: Array, confidence: Array, alternative: Alternative
) -> tuple[Array, Array]:
    """The limits for a true difference, from its estimate and the standard error of that, which has `df`."""

    def from_cdf(p: Array) -> Array:
        return np.asarray(diff - ppf(p, df, 0.0) * error)

    def from_sf(p: Array) -> Array:
        return np.asarray(diff - isf(p, df, 0.0) * error)

    return limits(from_cdf, from_sf, confidence=confidence, alternative=alternative)


def in_units(found: Standardized, confidence: float, alternative: Alternative) -> dict[str, Array]:
    """The keys that give a d in the data's units: the difference with its limits, and the SD with its df."""
    low, high = difference_limits(found.difference, found.error, found.t_df, np.array(confidence), alternative)
    return {"diff": found.difference, "diff_low": low, "diff_high": high, "sd": found.sd, "sd_df": found.sd_df}


def margin_tests(diff: Array, error: Array, df: Array, low: Array, high: Array, alpha: Array) -> dict[str, Any]:
    """Two one-sided t tests of whether the true difference is above `low` and below `high`, as `tests_of_bounds`."""
    p_low, p_high = sf((diff - low) / error, df, 0.0), cdf((diff - high) / error, df, 0.0)
    reach = isf(alpha, df, 0.0) * error
    return tests_of_bounds(p_low, p_high, diff - reach, diff + reach, alpha)
