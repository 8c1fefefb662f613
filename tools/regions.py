"""Seeded samples of the parameter regions over which accuracy and speed are reported.

nctdist's own inverse places x in a chosen tail. That selects the inputs only; no expected value comes from it.
"""

from inspect import isfunction
from typing import Any

import numpy as np

import nctdist

Points = tuple[np.ndarray, ...]  # x, the shapes, nc


class Sampler:
    """In a subclass each region is a method, and its docstring describes it."""

    law: Any
    bounds: tuple[float, float]  # of x

    @classmethod
    def descriptions(cls) -> dict[str, str]:
        return {name: method.__doc__.rstrip(".") for name, method in vars(cls).items() if isfunction(method)}

    def __init__(self, seed: int, count: int) -> None:
        self.rng, self.count = np.random.default_rng(seed), count

    def uniform(self, low: float, high: float) -> np.ndarray:
        return self.rng.uniform(low, high, self.count)

    def pick(self, *choices: float) -> np.ndarray:
        return self.rng.choice(choices, self.count)

    def size(self, low: float, high: float) -> np.ndarray:
        """Uniform in the logarithm."""
        return np.exp(self.uniform(np.log(low), np.log(high)))

    def either_sign(self, low: float, high: float) -> np.ndarray:
        return self.pick(-1.0, 1.0) * self.size(low, high)

    def whole(self, low: float, high: float) -> np.ndarray:
        """As `size`, but mostly whole numbers."""
        size = self.size(low, high)
        return np.where(self.uniform(0, 1) < 0.7, size.round(), size)

    def any_size(self) -> np.ndarray:
        return 10 ** np.clip(self.uniform(-1, 1) * self.pick(2, 8, 40, 330), -323.3, 308.25)

    def level(self) -> np.ndarray:
        """Of a test."""
        return self.pick(0.05, 0.05, 0.01, 0.001, 5e-8)

    def placed(self, score: np.ndarray, *rest: np.ndarray) -> Points:
        """The point whose tail equals that of this normal score."""
        log_tail = nctdist.logcdf(-abs(score), np.inf, 0)
        x = np.where(score < 0, self.law.ilogcdf(log_tail, *rest), self.law.ilogsf(log_tail, *rest))
        return np.clip(x, *self.bounds), *rest

    def anywhere(self, x: np.ndarray, shapes: int) -> Points:
        """Any shapes and nc, with half of the x where the tails are in range."""
        nc = np.where(self.uniform(0, 1) < 0.1, 0, self.any_size())
        placed, *rest = self.placed(self.uniform(-30, 30), *(self.any_size() for _ in range(shapes)), nc)
        return np.where((self.uniform(0, 1) < 0.5) & ~np.isin(placed, self.bounds), placed, x), *rest


class T(Sampler):
    law, bounds = nctdist, (-1e130, 1e130)

    def everyday(self) -> Points:
        """df 2 to 200, nc to 8, within 3 SDs."""
        return self.placed(self.uniform(-3, 3), self.whole(2, 200), self.uniform(-8, 8))

    def power(self) -> Points:
        """critical values of t, df 4 to 2000, nc to 6."""
        df = self.size(4, 2000).round()
        critical = nctdist.isf(self.pick(0.05, 0.025, 0.025, 0.005, 0.0005, 2.5e-8), df, 0)
        return self.pick(-1, 1) * critical, df, self.uniform(0, 6)

    def tolerance(self) -> Points:
        """tolerance factors for n from 3 to 1e6."""
        n = self.size(3, 1e6).round()
        z = nctdist.isf(self.pick(0.1, 0.05, 0.01, 1e-3, 1e-6), np.inf, 0)
        return self.placed(self.uniform(-3, 3), n - 1, z * np.sqrt(n))

    def large_nc(self) -> Points:
        """nc 30 to 1e6, df 0.5 to 300."""
        return self.placed(self.uniform(-6, 6), self.size(0.5, 300), self.either_sign(30, 1e6))

    def large_df(self) -> Points:
        """df 1e3 to 1e13, nc to 1000."""
        return self.placed(self.uniform(-8, 8), self.size(1e3, 1e13), self.either_sign(0.1, 1e3))

    def opposite_tail(self) -> Points:
        """x and nc of opposite signs, nc to 30."""
        nc = self.either_sign(0.05, 30)
        return -np.sign(nc) * self.size(0.01, 100), self.size(0.5, 1e4), nc

    def deep_tail(self) -> Points:
        """tails from 1e-15 to 1e-300."""
        return self.placed(self.either_sign(8, 37), self.size(1, 1e5), self.either_sign(0.1, 300))

    def tiny_df(self) -> Points:
        """df 1e-8 to 1, x to 1e12."""
        return self.either_sign(1e-3, 1e12), self.size(1e-8, 1), self.either_sign(0.01, 100)

    def underflow(self) -> Points:
        """tails from 1e-330 to exp(-4e6)."""
        return self.placed(self.either_sign(39, 3000), self.size(2, 1e7), self.either_sign(0.1, 1e4))

    def extreme(self) -> Points:
        """each argument from 1e-300 to 1e300."""
        x, df, nc = (self.pick(-1, 1) * 10 ** (self.uniform(-1, 1) * self.pick(2, 20, 20, 300)) for _ in range(3))
        return np.where(self.uniform(0, 1) < 0.25, nc * (1 + self.either_sign(1e-16, 0.1)), x), abs(df), nc


class F(Sampler):
    law, bounds = nctdist.ncf, (1e-130, 1e130)

    def everyday(self) -> Points:
        """dfn to 30, dfd 3 to 300, nc to 60, within 3 SDs."""
        return self.placed(self.uniform(-3, 3), self.whole(1, 30), self.whole(3, 300), self.size(0.1, 60))

    def power(self) -> Points:
        """critical values of F, dfn to 12, dfd 4 to 5000, nc to 50."""
        dfn, dfd = self.uniform(0.5, 12.5).round(), self.size(4, 5000).round()
        return self.law.isf(self.level(), dfn, dfd, 0), dfn, dfd, self.uniform(0, 50)

    def large_sample(self) -> Points:
        """dfd 1e3 to 1e9, nc 30 to 1e7."""
        return self.placed(self.uniform(-3, 3), self.whole(1, 100), self.whole(1e3, 1e9), self.size(30, 1e7))

    def large_nc(self) -> Points:
        """nc 1e3 to 1e12, dfd 0.5 to 300."""
        return self.placed(self.uniform(-6, 6), self.whole(1, 100), self.size(0.5, 300), self.size(1e3, 1e12))

    def large_dfn(self) -> Points:
        """dfn 300 to 1e10, dfd 0.5 to 1e10."""
        return self.placed(self.uniform(-6, 6), self.size(300, 1e10), self.size(0.5, 1e10), self.size(0.1, 1e6))

    def deep_tail(self) -> Points:
        """tails from 1e-15 to 1e-300."""
        return self.placed(self.either_sign(8, 37), self.size(1, 1e4), self.size(1, 1e5), self.size(0.1, 1e5))

    def tiny_df(self) -> Points:
        """dfn and dfd 1e-8 to 3."""
        return self.size(1e-12, 1e12), self.size(1e-8, 3), self.size(1e-8, 3), self.size(0.01, 1e4)

    def central(self) -> Points:
        """nc = 0, dfn and dfd 0.5 to 1e6."""
        return self.placed(self.either_sign(0.1, 30), self.size(0.5, 1e6), self.size(0.5, 1e6), np.zeros(self.count))

    def underflow(self) -> Points:
        """tails from 1e-330 to exp(-4e6)."""
        return self.placed(self.either_sign(39, 3000), self.size(2, 1e6), self.size(2, 1e7), self.size(0.1, 1e8))

    def extreme(self) -> Points:
        """each argument from 5e-324 to 1.8e308."""
        return self.anywhere(self.any_size(), 2)


class ChiSquare(Sampler):
    law, bounds = nctdist.ncx2, (1e-130, 1e130)

    def everyday(self) -> Points:
        """df to 50, nc to 60, within 3 SDs."""
        return self.placed(self.uniform(-3, 3), self.whole(1, 50), self.size(0.1, 60))

    def power(self) -> Points:
        """critical values of chi-square, df to 300, nc to 80."""
        df = self.size(1, 300).round()
        return self.law.isf(self.level(), df, 0), df, self.uniform(0, 80)

    def large_nc(self) -> Points:
        """nc 100 to 1e12, df 0.05 to 300."""
        return self.placed(self.uniform(-6, 6), self.size(0.05, 300), self.size(100, 1e12))

    def large_df(self) -> Points:
        """df 300 to 1e12, nc to 1e6."""
        return self.placed(self.uniform(-6, 6), self.size(300, 1e12), self.size(0.1, 1e6))

    def deep_tail(self) -> Points:
        """tails from 1e-15 to 1e-300."""
        return self.placed(self.either_sign(8, 37), self.size(1, 1e5), self.size(0.1, 1e5))

    def tiny_df(self) -> Points:
        """df 1e-8 to 1."""
        return self.size(1e-12, 1e3), self.size(1e-8, 1), self.size(1e-8, 300)

    def underflow(self) -> Points:
        """tails from 1e-330 to exp(-4e6)."""
        return self.placed(self.either_sign(39, 3000), self.size(2, 1e6), self.size(0.1, 1e8))

    def extreme(self) -> Points:
        """each argument from 5e-324 to 1.8e308."""
        return self.anywhere(self.any_size(), 1)


class Beta(Sampler):
    law, bounds = nctdist.ncbeta, (1e-130, 1 - 2.0**-53)

    def everyday(self) -> Points:
        """a and b 0.5 to 50, nc to 60, within 3 SDs."""
        return self.placed(self.uniform(-3, 3), self.size(0.5, 50), self.size(0.5, 50), self.size(0.1, 60))

    def extreme(self) -> Points:
        """each shape and nc from 5e-324 to 1.8e308."""
        odds = self.any_size()
        return self.anywhere(np.minimum(odds / (1 + odds), self.bounds[1]), 2)


SAMPLERS: dict[str, type[Sampler]] = {"nct": T, "ncf": F, "ncx2": ChiSquare, "ncbeta": Beta}
