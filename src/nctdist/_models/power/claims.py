"""What a study's one mean or difference is to show. A claim knows nothing of the design that gives the estimate."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from nctdist import ncf
from nctdist._models.effects.limits import scaled_limits
from nctdist._models.layouts import Precision
from nctdist._models.power.equivalence import both_reject
from nctdist._models.power.expected import both_reject_on_average
from nctdist._models.power.model import Batch, Numbers
from nctdist._models.processes.coverage import tolerance_factor
from nctdist._models.significance import TTest, critical_t, t_power
from nctdist._numerics.arguments import Alternative, Array
from nctdist._numerics.laws import central_score, normal_score, sd_below
from nctdist._numerics.roots import positive_root


class Uncertainty(NamedTuple):
    """How an estimate and its standard error are distributed, in units of the standard deviation.

    The estimate is normal, with the standard error `error`. The analysis puts that at `stretch`·`error`·S, where S is
    a sample SD on `df` degrees of freedom, and takes its critical values from `nominal_df`. Only in Welch's test do
    the last two differ from 1 and `df`.
    """

    df: Array
    error: Array
    nominal_df: Array
    stretch: Numbers = 1.0

    @classmethod
    def of(cls, precision: Precision) -> "Uncertainty":
        return cls(precision.df, precision.error, precision.df)

    def critical(self, alpha: Numbers, alternative: Alternative) -> Array:
        """The critical value of a t test, as a multiple of `error`·S."""
        return critical_t(self.nominal_df, np.asarray(alpha), alternative) * self.stretch


class Claim(Batch, ABC):
    """Something that an estimate and its standard error may or may not show."""

    @abstractmethod
    def chance(self, diff: Array, sd: Numbers, uncertainty: Uncertainty) -> Array:
        """The probability that the claim is shown, when the true difference is `diff` and the true SD is `sd`."""

    @property
    def has_expected_chance(self) -> bool:
        """Whether `expected_chance` is to be had. If not, a wrapper averages `chance`, which is slower."""
        return False

    def expected_chance(self, diff: Array, sd: Numbers, sd_df: Numbers, uncertainty: Uncertainty) -> Array:
        """The mean of `chance` over the true SD, of which `sd` is an estimate on `sd_df` degrees of freedom."""
        raise NotImplementedError


@dataclass(frozen=True, eq=False, repr=False)
class NotZero(Claim):
    """The difference is not zero, or lies on one side of it, by a t test."""

    alpha: Numbers
    alternative: Alternative

    def chance(self, diff: Array, sd: Numbers, uncertainty: Uncertainty) -> Array:
        critical = uncertainty.critical(self.alpha, self.alternative)
        return t_power(critical, uncertainty.df, diff / sd / uncertainty.error, self.alternative)

    def test(self, diff: Array, sd: Numbers, uncertainty: Uncertainty) -> TTest:
        """The law of the statistic, where it is exactly a noncentral t."""
        return TTest(diff / sd / uncertainty.error, np.asarray(self.alpha), uncertainty.df, self.alternative)


@dataclass(frozen=True, eq=False, repr=False)
class WithinMargin(Claim):
    """The difference lies between two bounds, by a one-sided t test at each. One bound may be infinite.

    A power of a few percent, owed to luck in the sample's SD, first falls as the size rises. A search that starts at
    the least size allows for one such dip. With a smaller second group there is one for each of its sizes, and a target
    that low may be met by a smaller study than the one found.
    """

    low: Numbers
    high: Numbers
    alpha: Numbers

    def chance(self, diff: Array, sd: Numbers, uncertainty: Uncertainty) -> Array:
        critical = uncertainty.critical(self.alpha, "greater")
        return both_reject(diff, sd, self.low, self.high, uncertainty.error, critical, uncertainty.df)

    @property
    def has_expected_chance(self) -> bool:
        return bool(np.isfinite(self.high - self.low).all())

    def expected_chance(self, diff: Array, sd: Numbers, sd_df: Numbers, uncertainty: Uncertainty) -> Array:
        critical = uncertainty.critical(self.alpha, "greater")
        return both_reject_on_average(diff, sd, self.low, self.high, uncertainty.error, critical, uncertainty.df, sd_df)


@dataclass(frozen=True, eq=False, repr=False)
class NarrowForD(Claim):
    """The confidence interval for d is at most `width` wide. Its width grows with the size of the observed d.

    `at_face_value` supposes that d comes out as its true value, so that the chance is 0 or 1.
    """

    width: Numbers
    confidence: Numbers
    at_face_value: bool = False

    def chance(self, diff: Array, sd: Numbers, uncertainty: Uncertainty) -> Array:
        d = diff / sd
        args = np.broadcast_arrays(self.width, uncertainty.df, uncertainty.error, self.confidence)
        if self.at_face_value:
            return np.asarray(_excess_width(d, *args) <= 0, float)
        largest = np.zeros(args[0].shape)  # the observed d up to which the interval is narrow enough
        if (possible := _excess_width(largest, *args) < 0).any():
            guess = (np.median(abs(d)) + args[2])[possible]
            own = [arg[possible] for arg in args]
            largest[possible] = positive_root(_excess_width, guess, 0.1, own, name="the width")
        beyond = t_power(largest / uncertainty.error, uncertainty.df, d / uncertainty.error, "two-sided")
        return np.where(possible, 1 - beyond, 0)


def _excess_width(d: Array, width: Array, df: Array, error: Array, confidence: Array) -> Array:
    low, high = scaled_limits(d, Precision(df, error), confidence, "two-sided")
    return (high - low) / width - 1


@dataclass(frozen=True, eq=False, repr=False)
class Narrow(Claim):
    """The confidence interval for the difference reaches at most `half_width` to either side of the estimate.

    `at_face_value` supposes that the sample's SD comes out as the true one, so that the chance is 0 or 1.
    """

    half_width: Numbers
    confidence: Numbers
    at_face_value: bool = False

    def reach(self, sd: Numbers, uncertainty: Uncertainty) -> Array:
        """The half-width of the interval, if the sample's SD is `sd`."""
        return uncertainty.critical(1 - self.confidence, "two-sided") * uncertainty.error * sd

    def chance(self, diff: Array, sd: Numbers, uncertainty: Uncertainty) -> Array:
        largest_sd = self.half_width / self.reach(sd, uncertainty)  # that the sample may have, over the true one
        chance = largest_sd >= 1 if self.at_face_value else sd_below(largest_sd, uncertainty.df)
        return np.asarray(chance + np.zeros(np.shape(diff)))

    @property
    def has_expected_chance(self) -> bool:
        return not self.at_face_value

    def expected_chance(self, diff: Array, sd: Numbers, sd_df: Numbers, uncertainty: Uncertainty) -> Array:
        largest_sd = self.half_width / self.reach(sd, uncertainty)  # that the sample may have, over the estimate
        return np.asarray(ncf.cdf(largest_sd**2, uncertainty.df, sd_df, 0.0) + np.zeros(np.shape(diff)))


@dataclass(frozen=True, eq=False, repr=False)
class WithinSpecification(Claim):
    """The tolerance limit of one sample lies within a specification. With two finite limits, its interval does."""

    low: Numbers
    high: Numbers
    coverage: Numbers
    confidence: Numbers
    sides: Literal[1, 2]

    def room(self, mean: Array, sd: Numbers) -> Array:
        """How many SDs inside the specification the limit of an infinite sample lies. Below 0, large samples fail."""
        coverage = np.asarray(self.coverage)
        factor = central_score(coverage) if self.sides == 2 else -normal_score(coverage)
        return np.asarray(np.minimum(mean - self.low, self.high - mean) / sd - factor)

    def factor(self, n: Array) -> Array:
        """The tolerance factor k of a sample of n."""
        return tolerance_factor(n, np.asarray(self.coverage), np.asarray(self.confidence), n - 1, self.sides)

    def chance(self, diff: Array, sd: Numbers, uncertainty: Uncertainty) -> Array:
        df, error = uncertainty.df, uncertainty.error
        critical = self.factor(df + 1) / error
        if self.sides == 2:
            return both_reject(diff, sd, self.low, self.high, error, critical, df)
        return t_power(critical, df, np.minimum(diff - self.low, self.high - diff) / sd / error, "greater")

    @property
    def has_expected_chance(self) -> bool:
        return self.sides == 2

    def expected_chance(self, diff: Array, sd: Numbers, sd_df: Numbers, uncertainty: Uncertainty) -> Array:
        df, error = uncertainty.df, uncertainty.error
        return both_reject_on_average(diff, sd, self.low, self.high, error, self.factor(df + 1) / error, df, sd_df)
