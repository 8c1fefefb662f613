"""Seeded samples of the ten parameter regions over which accuracy and speed are reported.

nctdist's own inverse places x in a chosen tail. That selects the inputs only; no expected value comes from it.
"""

import numpy as np

import nctdist

Points = tuple[np.ndarray, np.ndarray, np.ndarray]  # x, df, nc

DESCRIPTIONS = {
    "everyday": "df 2 to 200, nc to 8, within 3 SDs",
    "power": "critical values of t, df 4 to 2000, nc to 6",
    "tolerance": "tolerance factors for n from 3 to 1e6",
    "large_nc": "nc 30 to 1e6, df 0.5 to 300",
    "large_df": "df 1e3 to 1e13, nc to 1000",
    "opposite_tail": "x and nc of opposite signs, nc to 30",
    "deep_tail": "tails from 1e-15 to 1e-300",
    "tiny_df": "df 1e-8 to 1, x to 1e12",
    "underflow": "tails from 1e-330 to exp(-4e6)",
    "extreme": "each argument from 1e-300 to 1e300",
}


class Sampler:
    """Each region is the method of its name."""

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

    @staticmethod
    def placed(score: np.ndarray, df: np.ndarray, nc: np.ndarray) -> Points:
        """The point whose tail equals that of this normal score."""
        log_tail = nctdist.logcdf(-abs(score), np.inf, 0)
        x = np.where(score < 0, nctdist.ilogcdf(log_tail, df, nc), nctdist.ilogsf(log_tail, df, nc))
        return np.clip(x, -1e130, 1e130), df, nc

    def everyday(self) -> Points:
        df = self.size(2, 200)
        return self.placed(self.uniform(-3, 3), np.where(self.uniform(0, 1) < 0.7, df.round(), df), self.uniform(-8, 8))

    def power(self) -> Points:
        df = self.size(4, 2000).round()
        critical = nctdist.isf(self.pick(0.05, 0.025, 0.025, 0.005, 0.0005, 2.5e-8), df, 0)
        return self.pick(-1, 1) * critical, df, self.uniform(0, 6)

    def tolerance(self) -> Points:
        n = self.size(3, 1e6).round()
        z = nctdist.isf(self.pick(0.1, 0.05, 0.01, 1e-3, 1e-6), np.inf, 0)
        return self.placed(self.uniform(-3, 3), n - 1, z * np.sqrt(n))

    def large_nc(self) -> Points:
        return self.placed(self.uniform(-6, 6), self.size(0.5, 300), self.either_sign(30, 1e6))

    def large_df(self) -> Points:
        return self.placed(self.uniform(-8, 8), self.size(1e3, 1e13), self.either_sign(0.1, 1e3))

    def opposite_tail(self) -> Points:
        nc = self.either_sign(0.05, 30)
        return -np.sign(nc) * self.size(0.01, 100), self.size(0.5, 1e4), nc

    def deep_tail(self) -> Points:
        return self.placed(self.either_sign(8, 37), self.size(1, 1e5), self.either_sign(0.1, 300))

    def tiny_df(self) -> Points:
        return self.either_sign(1e-3, 1e12), self.size(1e-8, 1), self.either_sign(0.01, 100)

    def underflow(self) -> Points:
        return self.placed(self.either_sign(39, 3000), self.size(2, 1e7), self.either_sign(0.1, 1e4))

    def extreme(self) -> Points:
        x, df, nc = (self.pick(-1, 1) * 10 ** (self.uniform(-1, 1) * self.pick(2, 20, 20, 300)) for _ in range(3))
        return np.where(self.uniform(0, 1) < 0.25, nc * (1 + self.either_sign(1e-16, 0.1)), x), abs(df), nc
