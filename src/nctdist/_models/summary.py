"""The size, mean and standard deviation of a sample, gathered in one piece or in many."""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from nctdist._models.layouts import pooled
from nctdist._numerics.arguments import Array, finite, quiet


@dataclass
class Summary:
    """The mean is kept as origin + offset, so that data such as 1e9 ± 0.001 lose nothing to their common part."""

    n: int = 0
    origin: float = 0.0
    offset: float = 0.0
    norm: float = 0.0  # of the deviations from the mean; unlike their sum of squares it cannot overflow or underflow

    @property
    def mean(self) -> float:
        return self.origin + self.offset

    @property
    def sd(self) -> float:
        return self.norm / math.sqrt(self.n - 1) if self.n > 1 else math.nan

    @quiet
    def add(self, values: Array) -> "Summary":
        """Take in more values, by the update of Chan, Golub and LeVeque."""
        if not values.size:
            return self
        if not self.n:
            self.origin = float(np.partition(values, values.size // 2)[values.size // 2])
        shifted = values - self.origin
        mean = float(shifted.mean())
        deviations = shifted - mean
        scale = float(abs(deviations).max())
        if not math.isfinite(scale):
            raise ValueError("the data are too large to average in double precision; rescale them")
        norm = scale * math.sqrt(np.square(deviations / scale).sum()) if scale else 0.0
        share, gap = values.size / (self.n + values.size), mean - self.offset
        self.norm = math.hypot(self.norm, norm, gap * math.sqrt(self.n * share))
        self.offset += gap * share
        self.n += values.size
        return self


@dataclass
class Pairs:
    """The summaries of paired values, and their correlation."""

    x: Summary
    y: Summary
    correlation: float = 0.0

    def add(self, x: Array, y: Array) -> None:
        """Take in more pairs. The sum of products is kept over the two norms, so that it cannot overflow."""
        before = replace(self.x), replace(self.y)
        self.x.add(x)
        self.y.add(y)
        if not (self.x.norm and self.y.norm):
            return
        scores = []
        shifts = 1.0
        kept = self.correlation
        for values, old, new in zip((x, y), before, (self.x, self.y), strict=True):
            scores.append((values - new.origin - new.offset) / new.norm)
            shifts *= (old.offset - new.offset) / new.norm
            kept *= old.norm / new.norm
        self.correlation = kept + before[0].n * shifts + float(np.sum(scores[0] * scores[1]))


def observations(name: str, data: ArrayLike) -> Array:
    """A caller's sample as a one-dimensional array of finite numbers. `name` is what an error calls it."""
    values = finite(name, data)
    if values.ndim != 1:
        raise ValueError(f"{name} must be a one-dimensional sample, not of shape {values.shape}")
    return values


def pooled_sd(name: str, *samples: Summary) -> float:
    """The standard deviation of one sample, or that within several. `name` is what to call them in an error."""
    count = sum(sample.n for sample in samples)
    if not all(sample.n for sample in samples) or count <= len(samples):
        sizes = " and ".join(str(sample.n) for sample in samples)
        raise ValueError(f"too few values in {name} to estimate a standard deviation: {sizes}")
    if not any(norms := [sample.norm for sample in samples]):
        raise ValueError(f"no variation in {name}: the standard deviation is zero")
    return float(pooled(norms, [sample.n for sample in samples]))
