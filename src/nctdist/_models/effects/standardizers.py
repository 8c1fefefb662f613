"""The standard deviations in which a difference of means can be measured.

d over its standard error is a t statistic. With the pooled SD, or that of the differences, it is exactly noncentral t.
With any other, the standard error in units of that SD is itself an estimate, and the interval is approximate: it scales
the limits for the noncentrality of Welch's t, or of the paired t, by that estimate.
"""

from collections.abc import Sequence
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from nctdist._models.layouts import ONE_SAMPLE, TWO_SAMPLES, Design, Precision, pooled, satterthwaite, sd_of_differences
from nctdist._models.summary import Summary, pooled_sd
from nctdist._numerics.arguments import Array, choice, finite, require

Standardizer: TypeAlias = Literal["average", "control"]


class KindOfD(NamedTuple):
    """A kind of d, in words."""

    name: str
    sd: str
    exact: bool = False  # of its interval


KINDS: dict[tuple[Design, Standardizer | None], KindOfD] = {
    ("one-sample", None): KindOfD("Cohen's d", "the SD", exact=True),
    ("two-sample", None): KindOfD("Cohen's d", "the pooled SD", exact=True),
    ("two-sample", "average"): KindOfD("Cohen's d*", "the root of the mean of the two variances"),
    ("two-sample", "control"): KindOfD("Glass's Δ", "the SD of the second group"),
    ("paired", None): KindOfD("Cohen's d_z", "the SD of the differences", exact=True),
    ("paired", "average"): KindOfD("Cohen's d_av", "the root of the mean of the two variances"),
    ("paired", "control"): KindOfD("Glass's Δ", "the SD of the second measurement"),
}


class Standardized(NamedTuple):
    """A mean or a difference in units of some standard deviation."""

    d: Array
    precision: Precision  # of d
    sd_df: Array  # of the standardizer, which sets the bias of d
    sd: Array  # the standardizer itself
    t_df: Array  # of the t test of the difference: Welch's, if the SDs may differ

    @property
    def difference(self) -> Array:
        """The mean or the difference in its own units."""
        return np.asarray(self.d * self.sd)

    @property
    def error(self) -> Array:
        """The standard error of `difference`."""
        return np.asarray(self.precision.error * self.sd)

    @classmethod
    def exactly(cls, difference: Array, sd: Array, precision: Precision) -> "Standardized":
        """A difference over the SD that its own t test uses, so that d over its standard error is noncentral t."""
        return cls(difference / sd, precision, precision.df, sd, precision.df)


def standardize_samples(
    name: str,
    samples: Sequence[Summary],
    mu: ArrayLike,
    standardizer: Standardizer | None = None,
    members: Sequence[Summary] = (),
) -> Standardized:
    """d of one sample or two. `name` is what to call them in an error.

    Pairs are the one sample of their differences. A standardizer needs their first and second `members` too.
    """
    _check(standardizer)
    first, second = samples[0], samples[1] if len(samples) == 2 else Summary()
    difference = (first.origin - second.origin - finite("mu", mu)) + (first.offset - second.offset)
    sd, n, n2 = np.array(pooled_sd(name, *samples)), np.array(float(first.n)), np.array(float(second.n))
    if standardizer is None:
        return Standardized.exactly(difference, sd, (TWO_SAMPLES if second.n else ONE_SAMPLE).precision(n, n2))
    if members:
        return of_pairs(difference, sd, n, np.array(members[0].sd), np.array(members[1].sd), standardizer)
    if min(first.n, second.n) < 2:
        raise ValueError(f"the standardizer {standardizer!r} needs pairs, or two samples of at least 2 values each")
    return of_groups(difference, np.array(first.sd), n, np.array(second.sd), n2, standardizer)


def standardize_stats(
    difference: Array, sd: Array, n: Array, sd2: Array, n2: Array, r: Array | None, standardizer: Standardizer | None
) -> Standardized:
    """d of two groups or, with their correlation `r`, of `n` pairs."""
    if r is None:
        return of_groups(difference, sd, n, sd2, n2, standardizer)
    return of_pairs(difference, sd_of_differences(sd, sd2, r), n, sd, sd2, standardizer)


def of_groups(
    difference: Array, sd: Array, n: Array, sd2: Array, n2: Array, standardizer: Standardizer | None
) -> Standardized:
    """d of two independent groups, from the SD and the size of each."""
    _check(standardizer)
    require((sd > 0) | (sd2 > 0), "no variation in either group: both standard deviations are zero")
    if standardizer is None:
        sds, sizes = np.stack([sd, sd2], -1), np.stack([n, n2], -1)
        return Standardized.exactly(difference, pooled(sds * np.sqrt(sizes - 1), sizes), TWO_SAMPLES.precision(n, n2))
    df, error = satterthwaite(sd / np.sqrt(n), n - 1, sd2 / np.sqrt(n2), n2 - 1)
    unit = _unit(sd, sd2, standardizer)
    if standardizer == "average":
        sd_df = satterthwaite(sd, n - 1, sd2, n2 - 1).df
        return Standardized(difference / unit, Precision(df, error / unit), sd_df, unit, df)
    # The control's df alone would ignore how little a small first group says about the standard error.
    return Standardized(difference / unit, Precision(np.minimum(df, n2 - 1), error / unit), n2 - 1, unit, df)


def of_pairs(
    difference: Array, of_differences: Array, n: Array, sd: Array, sd2: Array, standardizer: Standardizer | None
) -> Standardized:
    """d of `n` pairs, from the SD of their differences and those of their first and second members."""
    _check(standardizer)
    require(of_differences > 0, "no variation in the differences: their standard deviation is zero")
    if standardizer is None:
        return Standardized.exactly(difference, of_differences, ONE_SAMPLE.precision(n))
    unit, sd_df = _unit(sd, sd2, standardizer), n - 1
    if standardizer == "average":  # Satterthwaite's df for two correlated variances, which here add up to 2
        covariance = 1 - (of_differences / unit) ** 2 / 2
        sd_df = 4 * (n - 1) / ((sd / unit) ** 4 + (sd2 / unit) ** 4 + 2 * covariance**2)
    return Standardized(difference / unit, Precision(n - 1, of_differences / unit / np.sqrt(n)), sd_df, unit, n - 1)


def _check(standardizer: Standardizer | None) -> None:
    choice("standardizer", standardizer, Literal[None, Standardizer])


def _unit(sd: Array, sd2: Array, standardizer: Standardizer) -> Array:
    if standardizer == "average":
        return np.asarray(np.hypot(sd, sd2) / np.sqrt(2))
    require(sd2 > 0, "no variation in the control, which is the second sample: its standard deviation is zero")
    return sd2
