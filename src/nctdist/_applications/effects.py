"""Confidence limits for a noncentrality, and for the effect sizes that are multiples of one."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from nctdist._applications.arguments import Alternative, Array, Real, as_real, choice, finite, probability, together
from nctdist._applications.designs import Precision, Study
from nctdist._applications.summary import Summary, pooled_sd
from nctdist._distribution.inverse import nc_from_cdf, nc_from_sf
from nctdist._distribution.moments import mean


def nc_limits(t: Array, df: Array, confidence: Array, alternative: Alternative) -> tuple[Array, Array]:
    """The noncentralities that put the observed t at the edge of either tail."""
    choice("alternative", alternative, Alternative)
    if alternative == "greater":
        return np.asarray(nc_from_cdf(confidence, t, df)), np.full(np.shape(t), np.inf)
    if alternative == "less":
        return np.full(np.shape(t), -np.inf), np.asarray(nc_from_sf(confidence, t, df))
    tail = (1 - confidence) / 2
    return np.asarray(nc_from_sf(tail, t, df)), np.asarray(nc_from_cdf(tail, t, df))


def scaled_limits(d: Array, precision: Precision, confidence: Array, alternative: Alternative) -> tuple[Array, Array]:
    low, high = nc_limits(d / precision.error, precision.df, confidence, alternative)
    return low * precision.error, high * precision.error


def precision_of(sizes: Sequence[float]) -> Precision:
    """The precision of the mean of one sample, or of the difference between two."""
    study = Study("one-sample" if len(sizes) == 1 else "two-sample")
    return study.precision(*study.sizes(sizes[0], sizes[1] if study.two_groups else None))


def effect_from(d: Array, precision: Precision, confidence: ArrayLike, alternative: Alternative) -> dict[str, Real]:
    """The fields of `intervals.EffectSize`."""
    d, confidence = together(mu=d, confidence=probability("confidence", confidence))
    low, high = scaled_limits(d, precision, confidence, alternative)
    bias = mean(precision.df, 1.0)  # E(d) over the true effect, which is E(1/S)
    df = np.broadcast_to(precision.df, d.shape)
    fields = {"d": d, "g": d / bias, "low": low, "high": high, "t": d / precision.error, "df": df}
    return {name: as_real(value) for name, value in fields.items()}


def effect_of(
    name: str, samples: Sequence[Summary], mu: ArrayLike, confidence: ArrayLike, alternative: Alternative
) -> dict[str, Real]:
    """The same from one sample or two. `name` is what to call them in an error."""
    first, second = samples[0], samples[1] if len(samples) == 2 else Summary()
    difference = (first.origin - second.origin - finite("mu", mu)) + (first.offset - second.offset)
    d = difference / pooled_sd(name, *samples)
    return effect_from(d, precision_of([sample.n for sample in samples]), confidence, alternative)
