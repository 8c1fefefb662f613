"""Confidence limits for a noncentrality, and for the effect sizes that are multiples of one."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from nctdist._distribution.forward import cdf, sf
from nctdist._distribution.inverse import nc_from_cdf, nc_from_sf
from nctdist._distribution.moments import mean, var
from nctdist._models.effects.standardizers import Standardized
from nctdist._models.layouts import Precision
from nctdist._numerics.arguments import (
    Alternative,
    Array,
    Real,
    as_real,
    choice,
    equivalence_test,
    probability,
    together,
)


def limits(
    from_cdf: Callable[..., Any],
    from_sf: Callable[..., Any],
    *args: Array,
    confidence: Array,
    alternative: Alternative,
    least: float = -np.inf,
) -> tuple[Array, Array]:
    """The values of a parameter that put a statistic at the edge of either tail, from inverses that take (p, *args).

    The statistic must grow with the parameter. Where there is no root, the limit is the `least` value that it can have.
    """
    choice("alternative", alternative, Alternative)
    if alternative == "greater":
        low, high = from_cdf(confidence, *args), np.inf
    elif alternative == "less":
        low, high = least, from_sf(confidence, *args)
    else:
        low, high = from_sf((1 - confidence) / 2, *args), from_cdf((1 - confidence) / 2, *args)
    ends = np.fmax(np.broadcast_arrays(low, high), least)
    return ends[0], ends[1]


nc_limits = partial(limits, nc_from_cdf, nc_from_sf)


def scaled_limits(d: Array, precision: Precision, confidence: Array, alternative: Alternative) -> tuple[Array, Array]:
    """The limits for a true mean or difference in standard deviations, from the observed one, `d`."""
    low, high = nc_limits(d / precision.error, precision.df, confidence=confidence, alternative=alternative)
    return low * precision.error, high * precision.error


def effect_from(found: Standardized, confidence: ArrayLike, alternative: Alternative) -> dict[str, Real]:
    """The fields of `intervals.EffectSize`."""
    precision = found.precision
    d, df, confidence = together(mu=found.d, n=precision.df, confidence=probability("confidence", confidence))
    low, high = scaled_limits(d, precision, confidence, alternative)
    bias = mean(found.sd_df, 1.0)  # E(d) over the true effect, which is E(1/S)
    fields = {"d": d, "g": d / bias, "low": low, "high": high, "t": d / precision.error, "df": df}
    return {name: as_real(value) for name, value in fields.items()}


def variance_of_g(g: Array, error: Array, df: Array) -> Array:
    """Hedges' unbiased estimate, error² + g²·var(1/S)/E(1/S²). It is NaN for df ≤ 2, where the variance is infinite."""
    far = 2.0**60  # var T = E(1/S²) + nc²·var(1/S), and at this nc only the second term counts
    return np.asarray(error**2 + g * g * (var(df, far) / far**2 / var(df, 0.0)))


def equivalence_from(
    d: Array, precision: Precision, bounds: tuple[ArrayLike, ArrayLike], alpha: ArrayLike
) -> dict[str, Any]:
    """The fields of `intervals.Equivalence`."""
    d, df, low, high, alpha = together(d=d, n=precision.df, **equivalence_test(bounds, alpha))
    t, error = d / precision.error, precision.error
    p_low, p_high = sf(t, df, low / error), cdf(t, df, high / error)
    return tests_of_bounds(p_low, p_high, nc_from_sf(alpha, t, df) * error, nc_from_cdf(alpha, t, df) * error, alpha)


def tests_of_bounds(p_low: Array, p_high: Array, low: Array, high: Array, alpha: Array) -> dict[str, Any]:
    """The fields of `intervals.Equivalence`, from the p-value at each bound and the interval that matches the tests."""
    fields = {"p": np.maximum(p_low, p_high), "p_low": p_low, "p_high": p_high, "low": low, "high": high}
    equivalent = np.asarray(fields["p"] < alpha)
    verdict = {"equivalent": equivalent if equivalent.ndim else bool(equivalent)}
    return verdict | {name: as_real(value) for name, value in fields.items()}
