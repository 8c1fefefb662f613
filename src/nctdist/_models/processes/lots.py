"""Acceptance sampling by variables, with an unknown standard deviation.

With one specification limit, a plan (n, k) accepts a lot when the mean of n items lies at least k sample SDs inside it.

With two, the sample's distance Q from each limit gives the unbiased estimate of the fraction beyond that limit, of
Lieberman and Resnikoff (1955):

    p̂(Q) = I_x(n/2 − 1, n/2 − 1),    x = ½ − Q√n / (2(n − 1)).

The lot is accepted when the two estimates add up to at most M = p̂(k). Applying k to each limit alone is not that rule:
it accepts too many lots that have defective items on both sides.
"""

import numpy as np

from nctdist import ncbeta
from nctdist._distribution.forward import cdf, sf
from nctdist._distribution.inverse import ppf
from nctdist._numerics.arguments import Array, Mask
from nctdist._numerics.laws import SCORES, normal_density, normal_score, sd_below
from nctdist._numerics.quadrature import in_blocks, integrate
from nctdist._numerics.roots import real_root
from nctdist._numerics.search import smallest_size

LEAST_FOR_TWO_LIMITS = 3

_NOISE = 1e-11  # allowed to an integrand that has a root in it


def accepted(defective: Array, n: Array, k: Array) -> Array:
    """The probability that the plan accepts a lot with that fraction beyond its one limit."""
    return np.asarray(sf(*_statistic(defective, n, k)))


def rejected(defective: Array, n: Array, k: Array) -> Array:
    """The probability that the plan rejects such a lot."""
    return np.asarray(cdf(*_statistic(defective, n, k)))


def _statistic(defective: Array, n: Array, k: Array) -> tuple[Array, Array, Array]:
    """(x, df, nc) such that the lot is accepted when T ≥ x."""
    return k * np.sqrt(n), n - 1, normal_score(defective) * np.sqrt(n)


def smallest_plan(aql: Array, rql: Array, alpha: Array, beta: Array) -> Array:
    """The least n at which some k keeps both risks, or infinity. The arrays have one shape."""

    def protects_consumer(n: Array, aql: Array, rql: Array, alpha: Array, beta: Array) -> Mask:
        return accepted(rql, n, _constant(aql, n, alpha)) <= beta

    return smallest_size(protects_consumer, np.full(aql.shape, 2.0), (aql, rql, alpha, beta))


def constant(aql: Array, n: Array, alpha: Array) -> Array:
    """The greatest k at which the producer's risk is at most alpha, even after rounding."""
    k = _constant(aql, n, alpha)
    step = np.spacing(np.maximum(abs(k), abs(normal_score(aql))))
    while (over := rejected(aql, n, k) > alpha).any():
        k, step = np.where(over, k - step, k), 2 * step
    return k


def _constant(aql: Array, n: Array, alpha: Array) -> Array:
    return np.asarray(ppf(alpha, n - 1, normal_score(aql) * np.sqrt(n)) / np.sqrt(n))


def estimated_fraction(distance: Array, n: Array) -> Array:
    """p̂: the estimated fraction of a lot beyond a limit that lies `distance` sample SDs from the sample's mean."""
    return np.asarray(ncbeta.cdf(np.clip((1 - distance / _farthest(n)) / 2, 0, 1), n / 2 - 1, n / 2 - 1, 0.0))


def _farthest(n: Array) -> Array:
    """The distance from which p̂ is 0. No value of a sample can lie farther from its mean."""
    return np.asarray((n - 1) / np.sqrt(n))


def greatest_sd(n: Array, k: Array) -> Array:
    """The greatest sample SD with which a lot can be accepted, over the distance between its two limits.

    The mean is then midway between them. Only for n = 3, where p̂ is concave, is it better off as far as can be to one
    side. Where k is beyond the reach of p̂, M is 0 and says nothing, and each limit is held to k.
    """
    half = estimated_fraction(k, n) / 2
    centred = 2 * _farthest(n) * (1 - 2 * ncbeta.ppf(half, n / 2 - 1, n / 2 - 1, 0.0))
    return np.asarray(1 / np.maximum(np.minimum(centred, k + _farthest(n)), 2 * k))


def passes_two_limits(lower: Array, upper: Array, n: Array, k: Array) -> Mask:
    """Whether a lot is accepted, when its sample's mean lies so many SDs inside the `lower` and the `upper` limit."""
    outside = estimated_fraction(lower, n) + estimated_fraction(upper, n)
    return np.asarray((np.minimum(lower, upper) >= k) & (outside <= estimated_fraction(k, n)))


def accepted_if_centred(defective: Array, n: Array, k: Array) -> Array:
    """The probability that the rule for two limits accepts a lot with half of its defective items beyond each.

    Given how far off centre the sample's mean is, the lot is accepted when the sample's SD is small enough.
    """

    def excess(near: Array, ratio: Array, n: Array, most: Array) -> Array:
        return estimated_fraction(near, n) + estimated_fraction(ratio * near, n) - most

    def given_mean(z: Array, half: Array, n: Array, k: Array) -> Array:
        off = z / np.sqrt(n)
        ratio, n, k = np.broadcast_arrays((half + off) / (half - off), n, k)  # of the distances to the two limits
        near = k.copy()  # the least distance to the nearer limit, in sample SDs
        if (both := estimated_fraction(ratio * k, n) > 0).any():
            args = ratio[both], n[both], estimated_fraction(k[both], n[both])
            near[both] = real_root(excess, k[both], k[both] / 8, args, name="the rule")
        return 2 * normal_density(z) * sd_below((half - off) / near, n - 1)

    def block(half: Array, n: Array, k: Array) -> Array:
        edges = np.clip(SCORES, 0, (half * np.sqrt(n))[:, None])
        return integrate(given_mean, edges, np.full(n.size, _NOISE), (half, n, k))

    chance = in_blocks(block, [normal_score(np.maximum(defective, np.finfo(float).tiny) / 2), n, k], 256)
    return np.where(defective > 0, np.minimum(chance, 1), 1)
