"""The short-term spread of a process: within its subgroups, or from one value to the next. Values come in pieces."""

import math
from collections import Counter
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from nctdist._numerics.arguments import Array, quiet

MAX_OPEN = 100_000  # labels that are remembered; one that comes back after more than these starts a new subgroup

_MEAN_RANGE = 2 / math.sqrt(math.pi)  # of two standard normal values: the d₂ = 1.128 of control charts
# The variance of such a range, and the covariance of two that share a value, over the square of that mean.
_RANGE_VARIANCE, _RANGE_COVARIANCE = math.pi / 2 - 1, math.sqrt(3) / 2 + math.pi / 12 - 1


class Spread(NamedTuple):
    """An estimate of σ, which times `scale` is distributed as a sample SD with `df` degrees of freedom."""

    sd: Any
    df: Any
    scale: Any = 1.0


@dataclass
class MovingRange:
    """The sum of the absolute differences between values in succession."""

    steps: int = 0
    total: float = 0.0
    last: Array = field(default_factory=lambda: np.empty(0))

    def add(self, values: Array, labels: object = None) -> "MovingRange":
        """Take in the next values."""
        run = np.append(self.last, values)
        ranges = abs(np.diff(run))
        self.last = run[-1:].copy()
        self.steps += ranges.size
        self.total += float(ranges.sum())
        return self

    def sizes(self) -> Counter[int]:
        """How many subgroups there are of each size, which here is 1."""
        return Counter({1: self.steps + self.last.size})

    def spread(self, name: str) -> Spread:
        """The estimate of σ. Its df and scale give the chi law its mean and, nearly, its variance."""
        _require_variation(name, self.steps, self.total)
        variance = (_RANGE_VARIANCE + 2 * _RANGE_COVARIANCE * (1 - 1 / self.steps)) / self.steps
        df = (1 + math.sqrt(1 + 2 * variance)) / (4 * variance)
        return Spread(self.total / self.steps / _MEAN_RANGE, df, 1 / math.sqrt(1 + variance))


@dataclass
class Subgroups:
    """The deviations within subgroups: the values with one label, or else each `size` in succession."""

    size: int | None = None
    n: int = 0
    count: int = 0
    norm: float = 0.0  # of the deviations from the subgroups' means
    _open: dict[object, tuple[int, float, float]] = field(default_factory=dict)  # size, first value, mean less that
    _closed: Counter[int] = field(default_factory=Counter)  # the sizes of those that are no longer open

    @quiet
    def add(self, values: Array, labels: NDArray[Any]) -> "Subgroups":
        """Take in the next values, by the update of Chan, Golub and LeVeque for all their subgroups at once."""
        if not values.size:
            return self
        keys = ((self.n + np.arange(values.size)) // self.size if self.size else labels).tolist()
        codes = {key: code for code, key in enumerate(dict.fromkeys(keys))}
        coded = np.fromiter(map(codes.__getitem__, keys), np.intp, len(keys))
        firsts = values[np.unique(coded, return_index=True)[1]].tolist()
        known = [self._open.pop(key, (0, first, 0.0)) for key, first in zip(codes, firsts, strict=True)]
        before, origins, offsets = np.reshape(known, (-1, 3)).T
        shifted, sizes = values - origins[coded], np.bincount(coded)
        means = np.bincount(coded, shifted) / sizes
        gaps, shares = means - offsets, sizes / (before + sizes)
        self.norm = math.hypot(
            self.norm, *(shifted - means[coded]).tolist(), *(gaps * np.sqrt(before * shares)).tolist()
        )
        self.n += values.size
        self.count += int((before == 0).sum())
        if self.size or len(self._open) > MAX_OPEN:
            self._closed = self.sizes()
            self._open.clear()
        states = zip((before + sizes).tolist(), origins.tolist(), (offsets + gaps * shares).tolist(), strict=True)
        self._open.update(zip(codes, states, strict=True))
        return self

    def sizes(self) -> Counter[int]:
        """How many subgroups there are of each size."""
        return self._closed + Counter(int(size) for size, _, _ in self._open.values())

    def spread(self, name: str) -> Spread:
        """The pooled SD. `name` is what an error calls the values."""
        _require_variation(name, df := self.n - self.count, self.norm)
        return Spread(self.norm / math.sqrt(df), df)


def within(size: int | None) -> MovingRange | Subgroups:
    """What gathers the spread of subgroups of that size, or of labelled ones."""
    return MovingRange() if size == 1 else Subgroups(size)


def _require_variation(name: str, df: int, amount: float) -> None:
    if not df:
        raise ValueError(f"no subgroup of {name} has two values")
    if not 0 < amount < math.inf:
        raise ValueError(f"no variation within the subgroups of {name}: the standard deviation is zero")
