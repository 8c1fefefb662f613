"""Pearson's test: of one sample that falls into cells, and of the rates in two groups of fixed size."""

import math
from dataclasses import dataclass, replace

import numpy as np

from nctdist._models import pearson
from nctdist._models.power.allocation import Allocation, InRatio
from nctdist._models.power.model import Cost, Model, Numbers, Sizes, Tested
from nctdist._models.significance import SIGNS, ChiSquareTest, TTest, critical_t, one_tail
from nctdist._numerics.arguments import Alternative, Array
from nctdist._numerics.laws import normal_above, normal_score
from nctdist._numerics.simulation import Chance


@dataclass(frozen=True, eq=False, repr=False)
class LargeSample(Tested):
    """The limit for large samples, in which the noncentrality is w²·n. The effect is Cohen's w."""

    alpha: Numbers
    df: Numbers

    def test(self, effect: Array, sizes: Sizes) -> ChiSquareTest:
        return ChiSquareTest(effect * effect * sizes[0], np.asarray(self.alpha), np.asarray(self.df))

    @property
    def least(self) -> Numbers:
        return 1


@dataclass(frozen=True, eq=False, repr=False)
class CountedCells(Model):
    """The test's real power for `cells`, whose own effect is `w`.

    Another effect lies in the same direction from the null, and has no power where a share would be negative.
    """

    formula: LargeSample
    cells: pearson.Cells
    w: float
    target: float | None = None  # with which the power is only to be compared

    def power(self, effect: Array, sizes: Sizes) -> Array:
        effects, ns = np.broadcast_arrays(effect, sizes[0])
        powers = np.full(effects.shape, math.nan)
        for w in np.unique(effects).tolist():
            if cells := self._at(w):
                powers[effects == w] = cells.powers(ns[effects == w], self.target)
        return powers

    def chance(self, effect: Array, sizes: Sizes) -> Chance:
        cells = self._at(float(effect))
        return cells.power(float(sizes[0])) if cells else Chance(math.nan)

    def _at(self, w: float) -> pearson.Cells | None:
        if w == self.w:
            return self.cells
        null = self.cells.null
        true = null + (self.cells.true - null) * (w / self.w if self.w else math.nan)
        return replace(self.cells, true=true) if (true >= 0).all() else None

    def compared_with(self, target: Array) -> Model:
        return replace(self, target=float(target))

    def terms(self, sizes: Sizes) -> float:
        return self.cells.terms(float(sizes[0]))

    @property
    def is_toothed(self) -> bool:
        return True

    @property
    def least(self) -> Numbers:
        return 1

    @property
    def cost(self) -> Cost:
        return Cost.LONG

    @property
    def simpler(self) -> Model:
        return self.formula


@dataclass(frozen=True, eq=False, repr=False)
class NormalRates(Model):
    """The textbooks' normal formula for two rates. The effect is the second group's rate.

    The alternative "greater" is that the `first` group's rate exceeds it. Only then is a lower rate sought.
    """

    alpha: Numbers
    first: Numbers
    alternative: Alternative

    def power(self, effect: Array, sizes: Sizes) -> Array:
        null, true = np.sqrt(self._variances(effect, sizes[0], sizes[-1]))
        reach = abs(critical_t(np.array(np.inf), np.asarray(self.alpha), self.alternative)) * null
        tails = (normal_above((reach - sign * (self.first - effect)) / true) for sign in SIGNS[self.alternative])
        return np.asarray(np.nan_to_num(sum(tails)))  # 0/0, where no subject or every one has the event

    def test(self, effect: Array, sizes: Sizes) -> TTest:
        """The z test whose law is nearest to that of the statistic."""
        nc = np.nan_to_num((self.first - effect) / np.sqrt(self._variances(effect, sizes[0], sizes[-1])[0]))
        return TTest(nc, np.asarray(self.alpha), np.array(np.inf), self.alternative)

    def pooled(self, effect: Array, n: Numbers, n2: Numbers) -> Array:
        """The rate in both groups together."""
        return np.asarray((n * self.first + n2 * effect) / (n + n2))

    def _variances(self, effect: Array, n: Numbers, n2: Numbers) -> Array:
        """The variance of the difference between the rates: under the null hypothesis, and in truth."""
        pooled = self.pooled(effect, n, n2)
        true = self.first * (1 - self.first) / n + effect * (1 - effect) / n2
        return np.array(np.broadcast_arrays(pooled * (1 - pooled) * (1 / n + 1 / n2), true))

    def size_guess(self, effect: Array, target: Array, allocation: Allocation) -> Array | None:
        if not isinstance(allocation, InRatio):
            return None
        null, true = np.sqrt(self._variances(effect, 1.0, allocation.ratio))
        score = normal_score(one_tail(np.asarray(self.alpha), self.alternative))
        return np.asarray(((score * null - normal_score(target) * true) / (self.first - effect)) ** 2)

    @property
    def least(self) -> Numbers:
        return 1

    @property
    def effects(self) -> tuple[Numbers, Numbers]:
        return self.first, 0.0 if self.alternative == "greater" else 1.0


class CountedRates(NormalRates):
    """The test's real power, by a sum over the counts."""

    def power(self, effect: Array, sizes: Sizes) -> Array:
        first, alpha = np.asarray(self.first), np.asarray(self.alpha)
        return pearson.two_rates(first, effect, sizes[0], sizes[-1], alpha, self.alternative)

    def terms(self, sizes: Sizes) -> float:
        return float(pearson.terms_of(sizes[0], self.first))

    @property
    def is_toothed(self) -> bool:
        return True

    @property
    def cost(self) -> Cost:
        return Cost.LONG
