"""The chi-square test of a structural equation model's fit, after MacCallum, Browne and Sugawara (1996)."""

import math
from dataclasses import dataclass

import numpy as np

from nctdist._models.power.model import Numbers, Sizes, Tested
from nctdist._models.significance import ChiSquareTest
from nctdist._numerics.arguments import Array


@dataclass(frozen=True, eq=False, repr=False)
class Fit(Tested):
    """The test that the RMSEA is `null`, on the side of the true one, which is the effect. It is sought above."""

    alpha: Numbers
    df: Numbers
    null: Numbers

    def test(self, effect: Array, sizes: Sizes) -> ChiSquareTest:
        (n,) = sizes
        nc, null = (rmsea * rmsea * (n - 1) * self.df for rmsea in (effect, self.null))
        return ChiSquareTest(nc, np.asarray(self.alpha), np.asarray(self.df), null)

    @property
    def effects(self) -> tuple[Numbers, Numbers]:
        return self.null, math.inf

    def effect_guess(self, sizes: Sizes, target: Array) -> Array:
        above = np.asarray(self.null + 1.0)
        test = self.test(above, sizes)
        return np.asarray(above * np.sqrt(test.nc_for(target) / test.nc))
