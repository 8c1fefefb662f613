"""The F test of some or all of the predictors in a regression. The effect is Cohen's f²."""

from dataclasses import dataclass

import numpy as np

from nctdist import ncf
from nctdist._models.effects.predictors import random_f
from nctdist._models.power.model import Cost, Model, Numbers, Sizes, Tested
from nctdist._models.significance import FTest
from nctdist._numerics.arguments import Array


@dataclass(frozen=True, eq=False, repr=False)
class FixedPredictors(Tested):
    """Predictors that are set by design, so that the noncentrality is f²·n."""

    alpha: Numbers
    tested: Numbers
    predictors: Numbers

    squared = False

    def test(self, effect: Array, sizes: Sizes) -> FTest:
        (n,) = sizes
        return FTest(effect * n, np.asarray(self.alpha), np.asarray(self.tested), n - self.predictors - 1)

    @property
    def least(self) -> Numbers:
        return self.predictors + 2


@dataclass(frozen=True, eq=False, repr=False)
class RandomPredictors(Model):
    """Jointly normal predictors. A chi-square, their spread in the sample, takes the place of n in f²·n."""

    fixed: FixedPredictors

    def power(self, effect: Array, sizes: Sizes) -> Array:
        test = self.fixed.test(effect, sizes)
        return random_f(ncf.sf, test.critical, test.dfn, test.dfd, effect)

    @property
    def least(self) -> Numbers:
        return self.fixed.least

    @property
    def cost(self) -> Cost:
        return Cost.INTEGRAL

    @property
    def simpler(self) -> Model:
        return self.fixed
