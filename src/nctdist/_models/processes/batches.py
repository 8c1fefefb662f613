"""A one-sided tolerance limit for a population made in batches, by the ANOVA method of CMH-17.

Each value is a mean, plus a normal effect of its batch, plus a normal error. The factor moves from that for all n
values, where the batches agree, to that for the r batch means, where they are the only source of variation.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from nctdist._models.summary import Summary
from nctdist._numerics.arguments import Array, Real


class Analysis(NamedTuple):
    """What the method takes from the data."""

    n: int
    batches: int
    mean: float
    sd: float  # of the population, between and within batches together
    weight: float  # from 0 to 1, of the factor for the batch means

    def factor(self, of_values: Real, of_batches: Real) -> Real:
        """The tolerance factor, from those for simple samples of the sizes `n` and `batches`."""
        return of_values + self.weight * (of_batches - of_values)


def coded(name: str, values: Array, labels: ArrayLike) -> NDArray[np.intp]:
    """The labels of the values, numbered in order of first appearance."""
    given: NDArray[np.object_] = np.ma.asarray(labels, dtype=object)
    if given.shape != values.shape:
        raise ValueError(f"{name} must have a label for each of the {values.size} values, not shape {given.shape}")
    codes: dict[object, int] = {}
    for position, label in enumerate(every := given.ravel().tolist()):
        if label is None or not isinstance(known := label == label, bool | np.bool_) or not known:  # pandas's NA too
            raise ValueError(f"{name} has a missing label (at index {position})")
        codes.setdefault(label, len(codes))
    return np.array([codes[label] for label in every], np.intp)


def split(values: Array, batch: ArrayLike) -> list[Summary]:
    """A summary of the values that have each label of `batch`."""
    codes = coded("batch", values, batch)
    parts = np.split(values[codes.argsort(kind="stable")], np.bincount(codes).cumsum())[:-1]
    return [Summary().add(part) for part in parts]


def analyse(name: str, batches: Sequence[Summary]) -> Analysis:
    """The analysis of variance of the batches. `name` is what an error calls the data."""
    n, count = sum(batch.n for batch in batches), len(batches)
    if count < 2:
        raise ValueError(f"too few batches in {name} to estimate the variation between them: {count}")
    origin = batches[0].origin
    offsets = [(batch.origin - origin) + batch.offset for batch in batches]
    mean = math.fsum(batch.n / n * offset for batch, offset in zip(batches, offsets, strict=True))
    gaps = (math.sqrt(batch.n) * (offset - mean) for batch, offset in zip(batches, offsets, strict=True))
    between = math.hypot(*gaps) / math.sqrt(count - 1)  # this and `within` are roots of the mean squares
    within = math.hypot(*(batch.norm for batch in batches)) / math.sqrt(max(n - count, 1))
    size = (n - sum(batch.n**2 for batch in batches) / n) / (count - 1)  # the effective size of a batch
    sd = math.hypot(between, math.sqrt(size - 1) * within) / math.sqrt(size)
    if not sd:
        raise ValueError(f"no variation in {name}: the standard deviation is zero")
    # The handbook's w is √(u/(u + size − 1)), where u is the ratio of the mean squares but at least 1.
    weight = (between / sd - 1) / (math.sqrt(size) - 1) if between > within and size > 1 else 0.0
    return Analysis(n, count, origin + mean, sd, weight)
