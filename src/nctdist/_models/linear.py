"""The one linear model behind every analysis of variance, planned or observed.

Groups of subjects have the rows of cell means B, with a column for each measurement and a covariance Σ among those. A
term is the hypothesis CBU = 0, where C picks contrasts among the groups and U among the measurements (Muller and
Stewart, *Linear Model Theory*). Every cell counts alike in C, so the sums of squares are those of type III.

C and U have about as many entries as the square of the cells. So what needs only the size of CBU sweeps the means.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import combinations
from string import ascii_uppercase
from typing import Any

import numpy as np

from nctdist._numerics.arguments import Array


@dataclass(frozen=True, eq=False, repr=False)
class Term:
    """A main effect or an interaction in a design.

    Factors are numbered with those between subjects first. The last one changes fastest among the cells.
    """

    between: tuple[int, ...]  # the levels of each factor between subjects
    within: tuple[int, ...]  # and of each within them
    factors: tuple[int, ...]  # those that make up the term

    @property
    def groups(self) -> int:
        return math.prod(self.between)

    @property
    def measurements(self) -> int:
        return math.prod(self.within)

    @property
    def letters(self) -> str:
        """The term's name, such as "AxC"."""
        return "x".join(ascii_uppercase[factor] for factor in self.factors)

    @property
    def is_within(self) -> bool:
        """Whether any of its factors is within subjects."""
        return self.factors[-1] >= len(self.between)

    @property
    def q(self) -> int:
        """The number of contrasts among the groups, which is that of the rows of C."""
        return math.prod(count - 1 for factor, count in enumerate(self.between) if factor in self.factors)

    @property
    def u(self) -> int:
        """The number of contrasts among the measurements, which is that of the columns of U."""
        return math.prod(count - 1 for at, count in enumerate(self.within, len(self.between)) if at in self.factors)

    def among_groups(self) -> Array:
        """The matrix C of the test CBU = 0, which picks the term's contrasts among the groups."""
        return _contrasts(self.between, self.factors)

    def among_measurements(self) -> Array:
        """The matrix U of the test CBU = 0, which picks the term's contrasts among the measurements."""
        return _contrasts(self.within, [factor - len(self.between) for factor in self.factors]).T

    def effects(self, means: Array) -> Array:
        """The term's own part of each cell's mean, as groups by measurements. That is C′CBUU′, whose norm is CBU's."""
        table = means.reshape((*self.between, *self.within))
        others = tuple(axis for axis in range(table.ndim) if axis not in self.factors)
        own = swept(table.mean(others, keepdims=True), self.factors)
        return np.broadcast_to(own, table.shape).reshape(self.groups, self.measurements)


def terms(between: Sequence[int], within: Sequence[int]) -> Iterator[Term]:
    """Every term of a design with these levels: the main effects, and then the interactions by their order."""
    every = range(len(between) + len(within))
    for order in every:
        yield from (Term(tuple(between), tuple(within), factors) for factors in combinations(every, order + 1))


def _contrasts(levels: Sequence[int], chosen: Sequence[int]) -> Array:
    """Orthonormal rows: Helmert's contrasts in each chosen factor, and the mean in every other."""
    parts: list[Any] = [np.ones((1, 1))]
    for factor, count in enumerate(levels):
        rows = np.ones((1, count))
        if factor in chosen:
            rows = np.tri(count - 1, count) - np.arange(1, count)[:, None] * np.eye(count - 1, count, 1)
        parts.append(rows / np.linalg.norm(rows, axis=1, keepdims=True))
    return np.asarray(reduce(np.kron, parts))


def swept(means: Array, axes: Sequence[int], sizes: Array | None = None) -> Array:
    """What is left of the means once their average along each of the axes, weighted by `sizes`, is taken away."""
    for axis in axes:
        means = means - means.take([0], axis)  # exactly, where they have a large common part
        means = means - np.average(means, axis, sizes, keepdims=True)
    return means


def spread_between(means: Array, sizes: Array, contrast: Array | None = None) -> Array:
    """The root of the sum of squares between groups along the last axis, or of that of one `contrast` among them."""
    means, sizes = np.broadcast_arrays(means, sizes)
    if contrast is None:
        return np.asarray(np.hypot.reduce(swept(means, [-1], sizes) * np.sqrt(sizes), -1))
    return np.asarray(abs((contrast * (means - means[..., :1])).sum(-1)) / np.sqrt((contrast**2 / sizes).sum(-1)))


def departures(contrasts: Array, estimates: Array, sizes: Array) -> Array:
    """The hypothesis' sum of squares in each column of `estimates` = CBU, for any C = `contrasts` and groups' sizes."""
    return np.asarray((estimates * np.linalg.solve(contrasts / sizes @ contrasts.T, estimates)).sum(0))


def sphericity(covariance: Array) -> Array:
    """Box's ε of U′ΣU, along the last two axes. Of a sample's covariance it is Greenhouse and Geisser's estimate."""
    return np.asarray(np.einsum("...ii", covariance) ** 2 / covariance.shape[-1] / (covariance**2).sum((-2, -1)))
