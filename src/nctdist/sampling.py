"""Acceptance sampling by variables, for one specification limit and an unknown standard deviation.

A plan measures n items of a lot and accepts it when their mean lies at least k sample standard deviations inside the
limit. Numeric arguments broadcast, and a bad or impossible request raises ValueError.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from nctdist import cdf, ppf, sf
from nctdist._numerics.arguments import (
    Array,
    Count,
    Mask,
    Real,
    as_count,
    as_real,
    finite,
    probability,
    quiet,
    require,
    size,
    together,
)
from nctdist._numerics.laws import normal_score
from nctdist._numerics.search import TOO_LARGE, smallest_size

__all__ = ["Plan", "acceptance", "assess", "plan"]


class Plan(NamedTuple):
    """A sampling plan and the risks that it achieves."""

    n: Count
    k: Real
    alpha: Real
    """The producer's risk: of rejecting a lot with the fraction `aql` defective."""
    beta: Real
    """The consumer's risk: of accepting a lot with the fraction `rql` defective."""


@quiet
def plan(aql: ArrayLike, rql: ArrayLike, *, alpha: ArrayLike = 0.05, beta: ArrayLike = 0.10) -> Plan:
    """The smallest plan that keeps the producer's risk within `alpha` and the consumer's within `beta`.

    `aql` and `rql` are the acceptable and rejectable fractions defective. k spends all of the producer's risk, so the
    gain from rounding n up goes to the consumer.
    """
    aql, rql = _quality_levels(aql, rql)
    aql, rql, alpha, beta = together(
        aql=aql, rql=rql, alpha=probability("alpha", alpha), beta=probability("beta", beta)
    )
    good, bad = normal_score(aql), normal_score(rql)
    n = smallest_size(_protects_consumer, np.full(aql.shape, 2.0), (good, bad, alpha, beta))
    require(np.isfinite(n), f"aql = {{}} and rql = {{}} are too close to tell apart: {TOO_LARGE}", aql, rql)
    k = _constant(good, n, alpha)
    step = np.spacing(np.maximum(abs(k), abs(good)))
    while (over := cdf(*_statistic(good, n, k)) > alpha).any():  # rounding must not break the promise
        k, step = np.where(over, k - step, k), 2 * step
    return assess(aql, rql, n, k)


@quiet
def acceptance(defective: ArrayLike, n: ArrayLike, k: ArrayLike) -> Real:
    """The operating characteristic: the probability that the plan (n, k) accepts a lot with that fraction defective."""
    defective, n, k = together(
        defective=probability("defective", defective, closed=True), n=size("n", n), k=finite("k", k)
    )
    return as_real(sf(*_statistic(normal_score(defective), n, k)))


@quiet
def assess(aql: ArrayLike, rql: ArrayLike, n: ArrayLike, k: ArrayLike) -> Plan:
    """The plan (n, k) with its risks."""
    aql, rql = _quality_levels(aql, rql)
    n, k = size("n", n), finite("k", k)
    rejected, accepted = cdf(*_statistic(normal_score(aql), n, k)), sf(*_statistic(normal_score(rql), n, k))
    return Plan(as_count(n), as_real(k), as_real(rejected), as_real(accepted))


def _quality_levels(aql: ArrayLike, rql: ArrayLike) -> tuple[Array, Array]:
    aql, rql = together(aql=probability("aql", aql), rql=probability("rql", rql))
    require(aql < rql, "aql = {} must be a smaller fraction defective than rql = {}", aql, rql)
    return aql, rql


def _statistic(score: Array, n: Array, k: Array) -> tuple[Array, Array, Array]:
    """(x, df, nc) such that a lot whose mean is `score` true SDs inside the limit is accepted when T ≥ x."""
    return k * np.sqrt(n), n - 1, score * np.sqrt(n)


def _constant(good: Array, n: Array, alpha: Array) -> Array:
    return np.asarray(ppf(alpha, n - 1, good * np.sqrt(n)) / np.sqrt(n))


def _protects_consumer(n: Array, good: Array, bad: Array, alpha: Array, beta: Array) -> Mask:
    return np.asarray(sf(*_statistic(bad, n, _constant(good, n, alpha))) <= beta)
