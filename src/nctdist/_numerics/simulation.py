"""A probability that has no exact sum or integral, from seeded trials. It depends on nothing but the question."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from nctdist._numerics.arguments import Mask
from nctdist._numerics.progress import pause

LARGEST_ERROR = 0.002
_SEED = 20_180_305
_BLOCK = 2**11  # trials at a time
_LEAST_RUNS = 2**14
_CLEAR = 5  # standard errors from a target, at which more trials will not change the verdict


class Chance(NamedTuple):
    """A probability, with its standard error if it was simulated."""

    value: float
    error: float | None = None


def simulate(trials: Callable[["np.random.Generator", int], Mask], target: float | None = None) -> Chance:
    """The share of trials that succeed. If it is only to be compared with a `target`, it may be less precise.

    `trials(rng, count)` says of each of so many whether it succeeded. Each block has a seed of its own, so that
    neighbouring sizes share most of their draws.
    """
    successes = runs = 0
    while True:
        pause()
        successes += int(trials(np.random.default_rng([_SEED, runs]), _BLOCK).sum())
        runs += _BLOCK
        share = successes / runs
        error = math.sqrt((successes + 1) * (runs - successes + 1) / (runs + 2) ** 2 / runs)  # never quite 0
        precise = runs >= _LEAST_RUNS and error <= LARGEST_ERROR
        if precise or (target is not None and abs(share - target) > _CLEAR * error):
            return Chance(share, error)
