"""Acceptance sampling by variables, for normal measurements with an unknown standard deviation.

A plan measures n items of a lot and accepts it when their mean lies at least k sample standard deviations inside the
specification limit. `two_limits` turns it into the rule for a lower and an upper limit together. Numeric arguments
broadcast, and a bad or impossible request raises ValueError.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from nctdist._models.processes import lots
from nctdist._numerics.arguments import (
    Array,
    Count,
    Real,
    as_count,
    as_real,
    finite,
    positive,
    probability,
    quiet,
    require,
    size,
    together,
)
from nctdist._numerics.search import TOO_LARGE

__all__ = ["Plan", "TwoLimits", "acceptance", "assess", "plan", "two_limits"]


class Plan(NamedTuple):
    """A sampling plan and the risks that it achieves. `plan` and `assess` return it.

    >>> from nctdist import sampling
    >>> n, k, alpha, beta = sampling.plan(0.01, 0.05)
    >>> print(f"n = {n}, k = {k:.4f}; risks {alpha:.2%} and {beta:.2%}")
    n = 55, k = 1.9522; risks 5.00% and 9.72%
    """

    n: Count
    k: Real
    alpha: Real
    """The producer's risk: of rejecting a lot with the fraction `aql` defective."""
    beta: Real
    """The consumer's risk: of accepting a lot with the fraction `rql` defective."""


@quiet
def plan(aql: ArrayLike, rql: ArrayLike, *, alpha: ArrayLike = 0.05, beta: ArrayLike = 0.10) -> Plan:
    """The smallest `Plan` that keeps the producer's risk within `alpha` and the consumer's within `beta`.

    `aql` and `rql` are the acceptable and rejectable fractions defective. k spends all of the producer's risk, so the
    gain from rounding n up goes to the consumer.

    >>> from nctdist import sampling
    >>> sampling.plan(0.01, [0.03, 0.05]).n
    array([138,  55])
    """
    aql, rql = _quality_levels(aql, rql)
    aql, rql, alpha, beta = together(
        aql=aql, rql=rql, alpha=probability("alpha", alpha), beta=probability("beta", beta)
    )
    n = lots.smallest_plan(aql, rql, alpha, beta)
    require(np.isfinite(n), f"aql = {{}} and rql = {{}} are too close to tell apart: {TOO_LARGE}", aql, rql)
    return assess(aql, rql, n, lots.constant(aql, n, alpha))


@quiet
def acceptance(defective: ArrayLike, n: ArrayLike, k: ArrayLike, *, centred: bool = False) -> Real:
    """The operating characteristic: the probability that the plan (`n`, `k`) accepts a lot with that fraction
    `defective`.

    With `centred`, half of the defective items lie beyond each of two limits, and the rule is that of `two_limits`.

    >>> from nctdist import sampling
    >>> sampling.acceptance([0.01, 0.05], 55, 1.95).round(4)
    array([0.9511, 0.0987])
    """
    n, k = _for_two_limits(n, k) if centred else (size("n", n), finite("k", k))
    defective, n, k = together(defective=probability("defective", defective, closed=True), n=n, k=k)
    return as_real((lots.accepted_if_centred if centred else lots.accepted)(defective, n, k))


@quiet
def assess(aql: ArrayLike, rql: ArrayLike, n: ArrayLike, k: ArrayLike) -> Plan:
    """The `Plan` that has this `n` and `k`, with its risks at the acceptable and rejectable fractions `aql` and `rql`.

    >>> from nctdist import sampling
    >>> print(sampling.assess(0.01, 0.05, 50, 1.93).beta.round(4))
    0.1255
    """
    aql, rql = _quality_levels(aql, rql)
    n, k = size("n", n), finite("k", k)
    return Plan(as_count(n), as_real(k), as_real(lots.rejected(aql, n, k)), as_real(lots.accepted(rql, n, k)))


class TwoLimits(NamedTuple):
    """The rule of a plan for a lower and an upper limit together. `two_limits` returns it.

    >>> from nctdist import sampling
    >>> m, max_sd = sampling.two_limits(259, 3.44914, 0.09, 0.11)
    >>> print(f"{m:.6f}, {max_sd:.7f}")
    0.000245, 0.0027595
    """

    m: Real
    """The greatest estimated fraction outside the two limits with which a lot is accepted."""
    max_sd: Real
    """The greatest sample SD with which any lot can be accepted."""


@quiet
def two_limits(n: ArrayLike, k: ArrayLike, lower: ArrayLike, upper: ArrayLike) -> TwoLimits:
    """The rule that the plan (`n`, `k`) becomes for a `lower` and an `upper` specification limit, as `TwoLimits`.

    The fraction beyond each limit is estimated without bias, as in Z1.9 and ISO 3951, and the two are added.

    >>> from nctdist import sampling
    >>> print(sampling.two_limits(21, 2.392, 9, 11).max_sd.round(4))
    0.3896
    """
    n, k = _for_two_limits(n, k)
    n, k, lower, upper = together(n=n, k=k, lower=finite("lower", lower), upper=finite("upper", upper))
    require(lower < upper, "lower = {} must be below upper = {}", lower, upper)
    return TwoLimits(as_real(lots.estimated_fraction(k, n)), as_real((upper - lower) * lots.greatest_sd(n, k)))


def _for_two_limits(n: ArrayLike, k: ArrayLike) -> tuple[Array, Array]:
    return size("n", n, lots.LEAST_FOR_TWO_LIMITS), positive("k", k)


def _quality_levels(aql: ArrayLike, rql: ArrayLike) -> tuple[Array, Array]:
    aql, rql = together(aql=probability("aql", aql), rql=probability("rql", rql))
    require(aql < rql, "aql = {} must be a smaller fraction defective than rql = {}", aql, rql)
    return aql, rql
