"""A study of one mean or one difference: a design that estimates it, and a claim that the estimate is to show."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace

import numpy as np

from nctdist._models.layouts import Layout, Precision, satterthwaite
from nctdist._models.power.allocation import Allocation, Equal, InRatio
from nctdist._models.power.claims import Claim, Narrow, NarrowForD, NotZero, Uncertainty
from nctdist._models.power.model import Batch, Cost, Model, Numbers, OneSD, Sizes, direction
from nctdist._models.significance import TTest, one_tail
from nctdist._numerics.arguments import Array
from nctdist._numerics.laws import normal_score


class Estimator(Batch, ABC):
    """The analysis that gives a difference and its standard error."""

    @abstractmethod
    def uncertainty(self, sizes: Sizes) -> Uncertainty:
        """How those two are distributed in a study of these sizes."""

    @property
    def least(self) -> Numbers:
        """The least size that the analysis allows, on average over the groups."""
        return 2


@dataclass(frozen=True, eq=False, repr=False)
class Pooled(Estimator):
    """Least squares with one SD. The `covariates` are taken to have the same means in every group."""

    layout: Layout
    covariates: Numbers = 0

    def uncertainty(self, sizes: Sizes) -> Uncertainty:
        df, error = self.layout.precision(*sizes)
        return Uncertainty.of(Precision(df - self.covariates, error))

    @property
    def least(self) -> Numbers:
        return (3 + self.covariates) / 2 if self.layout.groups == 2 else 2 + self.covariates


@dataclass(frozen=True, eq=False, repr=False)
class Satterthwaite(Estimator):
    """Welch's analysis of two groups as the textbooks have it: a t whose df are those at the true variances.

    The SD is that of the first group, and the second's is `sd_ratio` times that.
    """

    sd_ratio: Numbers

    def uncertainty(self, sizes: Sizes) -> Uncertainty:
        n, n2 = sizes[0], sizes[-1]
        return Uncertainty.of(satterthwaite(1 / np.sqrt(n), n - 1, self.sd_ratio / np.sqrt(n2), n2 - 1))


@dataclass(frozen=True, eq=False, repr=False)
class _MostDegrees(Satterthwaite):
    """A bound on Satterthwaite's df over all sizes from those at which the standard error is `first_error`.

    The df can fall as one group grows. But the numerator of their formula is largest at the first sizes, and its
    denominator is least at the last.
    """

    first_error: Array

    def uncertainty(self, sizes: Sizes) -> Uncertainty:
        df, error, *_ = super().uncertainty(sizes)
        return Uncertainty.of(Precision(df * (self.first_error / error) ** 4, error))


@dataclass(frozen=True, eq=False, repr=False)
class WelchGivenVariances(Estimator):
    """Welch's analysis, given the ratio of the two sample variances (Jan and Shieh, 2011).

    Each sample's sum of squares over its true variance is a chi-square. `share` is the first one's part of their sum,
    and `rest` the second's. Given those, the statistic is a multiple of a t on the pooled degrees of freedom.
    """

    sd_ratio: Numbers
    share: Array
    rest: Array

    def uncertainty(self, sizes: Sizes) -> Uncertainty:
        n, n2 = sizes[0], sizes[-1]
        first, second = 1 / np.sqrt(n), self.sd_ratio / np.sqrt(n2)  # the standard errors of the two means
        df, error = n + n2 - 2, np.hypot(first, second)
        first = first * np.sqrt(self.share * df / (n - 1))
        second = second * np.sqrt(self.rest * df / (n2 - 1))
        seen = satterthwaite(first, n - 1, second, n2 - 1)
        return Uncertainty(df, error, seen.df, seen.error / error)


@dataclass(frozen=True, eq=False, repr=False)
class Difference(OneSD):
    """The chance that an estimator shows a claim. The effect is the true difference, in the units of `sd`."""

    estimator: Estimator
    claim: Claim
    sd: Numbers = 1.0
    sd_df: Numbers | None = None  # if `sd` is an estimate, its degrees of freedom; the power is then the expected one

    def power(self, effect: Array, sizes: Sizes) -> Array:
        uncertainty = self.estimator.uncertainty(sizes)
        if self.sd_df is None:
            return self.claim.chance(effect, self.sd, uncertainty)
        return self.claim.expected_chance(effect, self.sd, self.sd_df, uncertainty)

    def with_estimated_sd(self, df: Array) -> "Difference | None":
        return replace(self, sd_df=df) if self.claim.has_expected_chance else None

    def rescaled(self, factor: Array) -> "Difference":
        return replace(self, sd=self.sd * factor)

    def degrees(self, sizes: Sizes) -> tuple[Numbers, Array]:
        return 1, self.estimator.uncertainty(sizes).df

    @property
    def least(self) -> Numbers:
        return self.estimator.least

    def at_face_value(self) -> "Difference":
        """For a claim of precision: the model in which the sample comes out as planned, whose power is 0 or 1."""
        assert isinstance(self.claim, Narrow | NarrowForD)
        return replace(self, claim=replace(self.claim, at_face_value=True))

    @property
    def simpler(self) -> Model | None:
        costly = isinstance(self.claim, NarrowForD) and not self.claim.at_face_value
        return self.at_face_value() if costly else None

    @property
    def cost(self) -> Cost:
        return Cost.FORMULA if self.simpler is None and self.sd_df is None else Cost.INTEGRAL


@dataclass(frozen=True, eq=False, repr=False)
class DifferenceTest(Difference):
    """A difference whose claim is that it is not zero. That has a smallest detectable effect, and good guesses."""

    claim: NotZero

    def test(self, effect: Array, sizes: Sizes) -> TTest:
        """The law of the t statistic."""
        return self.claim.test(effect, self.sd, self.estimator.uncertainty(sizes))

    @property
    def effects(self) -> tuple[Numbers, Numbers]:
        return 0.0, direction(self.claim.alternative)

    def effect_guess(self, sizes: Sizes, target: Array) -> Array:
        unit = self.test(np.array(1.0), sizes)
        return unit.nc_for(target) / unit.nc

    def size_guess(self, effect: Array, target: Array, allocation: Allocation) -> Array | None:
        """The size for a z test, and about one more for the SD's being estimated."""
        if not isinstance(allocation, Equal | InRatio):
            return None
        large = np.array(2.0**30)  # where rounding the second group up makes no difference
        error = self.estimator.uncertainty(allocation.sizes(large)).error * np.sqrt(large)
        score = normal_score(one_tail(np.asarray(self.claim.alpha), self.claim.alternative)) - normal_score(target)
        return np.asarray((score * error * self.sd / effect) ** 2 + 1.5)

    def envelope(self, first: Sizes) -> Model | None:
        if not isinstance(self.estimator, Satterthwaite):
            return None
        return replace(self, estimator=_MostDegrees(self.estimator.sd_ratio, self.estimator.uncertainty(first).error))
