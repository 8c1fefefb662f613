"""A power that has no exact sum or integral, from seeded trials. It depends on nothing but the question."""

import math
from collections.abc import Callable
from typing import Self

import numpy as np

from nctdist._numerics.arguments import Mask

LARGEST_ERROR = 0.002
_SEED, _BLOCK, _LEAST_RUNS = 20_180_305, 2**11, 2**14
_CLEAR = 5  # standard errors from a target, at which more trials will not change the verdict


class Simulated(float):
    error: float  # its standard error

    @classmethod
    def of(cls, rejected: int, runs: int) -> Self:
        power = cls(rejected / runs)
        power.error = math.sqrt((rejected + 1) * (runs - rejected + 1) / (runs + 2) ** 2 / runs)  # never quite 0
        return power


def simulate(trials: Callable[["np.random.Generator", int], Mask], target: float | None = None) -> Simulated:
    """How often trials reject. If it is only to be compared with a `target`, it may be less precise.

    Each block has a seed of its own, so that neighbouring sizes share most of their draws.
    """
    rejected = runs = 0
    while True:
        rejected += int(trials(np.random.default_rng([_SEED, runs]), _BLOCK).sum())
        power = Simulated.of(rejected, runs := runs + _BLOCK)
        precise = runs >= _LEAST_RUNS and power.error <= LARGEST_ERROR
        if precise or (target is not None and abs(power - target) > _CLEAR * power.error):
            return power
