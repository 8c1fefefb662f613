"""The test of a bivariate normal correlation. The effect, like the null, is Fisher's z = atanh ρ."""

from dataclasses import dataclass

import numpy as np

from nctdist._models import correlation as law
from nctdist._models.power.allocation import Allocation
from nctdist._models.power.model import Cost, Model, Numbers, Sizes, Tested, direction
from nctdist._models.significance import SIGNS, TTest, one_tail
from nctdist._numerics.arguments import Alternative, Array
from nctdist._numerics.laws import normal_score


@dataclass(frozen=True, eq=False, repr=False)
class _OfCorrelation(Model):
    alpha: Numbers
    null: Numbers
    alternative: Alternative

    @property
    def least(self) -> Numbers:
        return law.LEAST_PAIRS

    @property
    def effects(self) -> tuple[Numbers, Numbers]:
        return self.null, direction(self.alternative)

    def size_guess(self, effect: Array, target: Array, allocation: Allocation) -> Array:
        return np.asarray(3 + (self._scores(target) / (effect - self.null)) ** 2)

    def effect_guess(self, sizes: Sizes, target: Array) -> Array:
        return np.asarray(self.null + np.sign(self.effects[1]) * self._scores(target) * law.spread(sizes[0]))

    def _scores(self, target: Array) -> Array:
        """The distance of z from the null that has the target power, in SDs of z."""
        return normal_score(one_tail(np.asarray(self.alpha), self.alternative)) - normal_score(target)


class FishersZ(_OfCorrelation, Tested):
    """The textbooks' approximation, which takes a sample's z to be normal with the variance 1/(n − 3)."""

    def test(self, effect: Array, sizes: Sizes) -> TTest:
        nc = (effect - self.null) / law.spread(sizes[0])
        return TTest(nc, np.asarray(self.alpha), np.array(np.inf), self.alternative)

    def tails(self, n: Array) -> list[tuple[int, Array]]:
        """For each tail of the test: its sign, and the critical value of z times that sign."""
        reach = normal_score(one_tail(np.asarray(self.alpha), self.alternative)) * law.spread(n)
        return [(sign, sign * self.null + reach) for sign in SIGNS[self.alternative]]

    @property
    def least(self) -> Numbers:
        return 4


class ExactCorrelation(_OfCorrelation):
    """For a null of 0 this is the usual t test. For any other it rejects in equal tails of the exact distribution."""

    def tails(self, n: Array) -> list[tuple[int, Array]]:
        """For each tail of the test: its sign, and the critical value of z times that sign."""
        return law.edges(n, np.asarray(self.null), np.asarray(self.alpha), self.alternative)

    def power(self, effect: Array, sizes: Sizes) -> Array:
        (n,) = sizes
        return np.asarray(np.minimum(sum(law.above(z, n, sign * effect) for sign, z in self.tails(n)), 1))

    @property
    def cost(self) -> Cost:
        return Cost.INTEGRAL
