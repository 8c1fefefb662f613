"""The one linear model behind every analysis of variance, planned or observed.

Groups of subjects have the rows of cell means B, with a column for each measurement and a covariance Σ among those. A
term is the hypothesis CBU = 0, where C picks contrasts among the groups and U among the measurements (Muller and
Stewart, *Linear Model Theory*). Every cell counts alike in C, so the sums of squares are those of type III.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import combinations
from string import ascii_uppercase
from typing import Any

import numpy as np

from nctdist import ncf
from nctdist._models.significance import FTest
from nctdist._numerics.arguments import Array, Mask
from nctdist._numerics.simulation import Simulated, simulate

MAX_MEASUREMENTS = 30  # of a simulation


@dataclass(frozen=True, eq=False, repr=False)
class Term:
    """Factors are numbered with those between subjects first. The last one changes fastest among the cells."""

    between: tuple[int, ...]  # the levels of each factor
    within: tuple[int, ...]
    factors: tuple[int, ...]  # those that make up the term

    @property
    def groups(self) -> int:
        return math.prod(self.between)

    @property
    def measurements(self) -> int:
        return math.prod(self.within)

    @property
    def letters(self) -> str:
        return "x".join(ascii_uppercase[factor] for factor in self.factors)

    @property
    def is_within(self) -> bool:
        return self.factors[-1] >= len(self.between)

    @property
    def q(self) -> int:
        """The rows of C."""
        return math.prod(count - 1 for factor, count in enumerate(self.between) if factor in self.factors)

    @property
    def u(self) -> int:
        """The columns of U."""
        return math.prod(count - 1 for at, count in enumerate(self.within, len(self.between)) if at in self.factors)

    def among_groups(self) -> Array:
        return _contrasts(self.between, self.factors)

    def among_measurements(self) -> Array:
        return _contrasts(self.within, [factor - len(self.between) for factor in self.factors]).T


def terms(between: Sequence[int], within: Sequence[int]) -> Iterator[Term]:
    """The main effects, and then the interactions by their order."""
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


def departures(contrasts: Array, estimates: Array, sizes: Array) -> Array:
    """The hypothesis' sum of squares in each column of `estimates` = CBU, for C = `contrasts`."""
    return np.asarray((estimates * np.linalg.solve(contrasts / sizes @ contrasts.T, estimates)).sum(0))


def sphericity(covariance: Array) -> Array:
    """Box's ε of U′ΣU, along the last two axes. Of a sample's it is Greenhouse and Geisser's estimate."""
    return np.asarray(np.einsum("...ii", covariance) ** 2 / covariance.shape[-1] / (covariance**2).sum((-2, -1)))


def f_test(nc: Array, alpha: Array, q: Array, residual: Array, u: Array | int = 1, epsilon: Array | float = 1) -> FTest:
    """The test of a term, with `residual` degrees of freedom for each of u contrasts. It is exact if ε = 1."""
    return FTest(nc * epsilon, alpha, q * u * epsilon, residual * u * epsilon)


def corrected_power(
    variances: Array, squares: Array, q: int, residual: int, alpha: float, target: float | None = None
) -> Simulated:
    """That of Greenhouse and Geisser's test, where U′ΣU is diagonal with the `variances`.

    `squares` are the true `departures`. In place of raw data, a trial draws the estimates and, by Bartlett's
    decomposition, the matrix of errors.
    """
    u, rank, sds = variances.size, min(variances.size, residual), np.sqrt(variances)
    lower, diagonal = np.tril_indices(u, -1, rank), np.arange(rank)

    def trials(rng: "np.random.Generator", runs: int) -> Mask:
        hypothesis = ((sds * rng.standard_normal((runs, u)) + np.sqrt(squares)) ** 2).sum(1)
        if q > 1:
            hypothesis += rng.chisquare(q - 1, (runs, u)) @ variances
        root = np.zeros((runs, u, rank))
        root[:, *lower] = rng.standard_normal((runs, lower[0].size)) * sds[lower[0]]
        root[:, diagonal, diagonal] = np.sqrt(rng.chisquare(residual - diagonal, (runs, rank))) * sds[:rank]
        errors = root @ root.transpose(0, 2, 1)
        f, contrasts = hypothesis / q / (np.einsum("...ii", errors) / residual), u * sphericity(errors)
        return np.asarray(ncf.sf(f, q * contrasts, residual * contrasts, 0.0) < alpha)

    return simulate(trials, target)
