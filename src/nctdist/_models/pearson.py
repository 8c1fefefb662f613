"""How often Pearson's test rejects, by a sum over the tables where that is short and else by simulation.

There is no continuity correction, and a table with an empty row or column does not reject.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from nctdist import ncx2
from nctdist._models.significance import one_tail
from nctdist._numerics import binomial
from nctdist._numerics.arguments import Alternative, Array, Mask
from nctdist._numerics.laws import normal_score
from nctdist._numerics.progress import pause
from nctdist._numerics.quadrature import in_blocks
from nctdist._numerics.simulation import Chance, simulate

MAX_CELLS = 64  # of a simulation
MAX_VARIANCE = 1e7  # of a count in a sum
SMALL_COUNT = 5  # an expected count, below which the level of the test is worth giving
_SHORT = 40_000  # terms, which take about as long as a simulation
_AT_ONCE = 2**18


class TooManyCounts(ValueError):
    """The exact sum for two rates would be too long, at a first group of `n`."""

    def __init__(self, n: float) -> None:
        super().__init__(f"n = {n:.15g} is too large for the exact sum, which ends at n*p*(1 - p) = 1e7")
        self.n = n


def statistic(counts: Array, expected: Array) -> Array:
    """Pearson's statistic, for cells that run along the first axis."""
    return np.asarray(((counts - expected) ** 2 / expected).sum(0))


def two_rates(p: Array, p2: Array, n: Array, n2: Array, alpha: Array, alternative: Alternative) -> Array:
    """The probability that the test rejects, in two groups of fixed size whose rates are `p` and `p2`.

    The sum is over the count of the first group. Given that, the counts of the second that reject are two tails.
    """
    if (beyond := n * p * (1 - p) > MAX_VARIANCE).any():
        raise TooManyCounts(float(np.broadcast_to(n, beyond.shape)[beyond][0]))
    critical = normal_score(one_tail(alpha, alternative)) ** 2

    def block(p: Array, p2: Array, n: Array, n2: Array, critical: Array) -> Array:
        pause()
        owner, x = binomial.ranges(*binomial.likely(n, p))
        p, p2, n, n2, total = p[owner], p2[owner], n[owner], n2[owner], (n + n2)[owner]
        # With y = x·n2/n + δ and s = x·total/n, the test accepts where δ² ≤ k(s + δ)(total − s − δ).
        k, s = critical[owner] * n2 / (n * total), x * total / n
        middle = k * (total / 2 - s) / (1 + k)
        low, high = binomial.within(x * n2 / n + middle, np.sqrt(middle**2 + k * s * (total - s) / (1 + k)), n2)
        rejected = np.zeros(x.size)
        if alternative != "less":
            rejected += binomial.below(low, n2, p2)
        if alternative != "greater":
            rejected += binomial.beyond(high, n2, p2)
        return np.asarray(np.bincount(owner, binomial.mass(x, n, p) * rejected), float)

    size = 1 + int(_AT_ONCE // terms_of(n, p).max(initial=1))
    return np.asarray(np.minimum(in_blocks(block, [p, p2, n, n2, critical], size), 1))


def terms_of(n: Array, p: Array | float) -> Array:
    """How many terms a sum over a binomial count has."""
    low, high = binomial.likely(n, p)
    return np.asarray(high - low + 1)


@dataclass(frozen=True, eq=False, repr=False)
class Cells:
    """One sample that falls into cells with the `true` shares: a list against a `null`, or a table's independence."""

    true: Array
    null: Array
    alpha: float

    @cached_property
    def critical(self) -> float:
        """The value of the statistic beyond which the test rejects."""
        return float(ncx2.isf(self.alpha, math.prod(count - 1 for count in self.true.shape), 0.0))

    def terms(self, n: float) -> float:
        """About how many terms the exact sum has, for a sample of `n`."""
        if self.true.ndim == 2:
            first, _, share = self._margins()
            length = terms_of(np.array(n), share) * terms_of(np.array(np.ceil(n * share)), first)
            return float(length) if self.true.size == 4 else math.inf
        variances = np.sort(n * self.null)[:-2]  # the volume of the ellipsoid of acceptance, less its longest axis
        half = variances.size / 2
        ball = half * math.log(math.pi / 4) - math.lgamma(half + 1)
        return math.exp(min(ball + np.log(2 * np.sqrt(self.critical * variances) + 1).sum(), 700))

    def power(self, n: float, target: float | None = None) -> Chance:
        """How often the test rejects in a sample of `n`. A simulation may stop early if it is far from the `target`."""
        if self.terms(n) > _SHORT:
            return simulate(lambda rng, runs: self._rejects(rng, int(n), runs), target)
        return Chance(float(self._summed(np.array([n], float))[0]))

    def powers(self, sizes: Array, target: float | None = None) -> Array:
        """`power` for each of several sizes, without its error. Short sums are done together."""
        if self.terms(sizes.max()) <= _SHORT:
            return self._summed(sizes)
        return np.array([self.power(n, target).value for n in sizes.tolist()])

    def _summed(self, sizes: Array) -> Array:
        return self._fit(sizes) if self.true.ndim == 1 else self._two_by_two(sizes)

    def _fit(self, sizes: Array) -> Array:
        """The test of a list. Each cell is a binomial of what is left. Only counts that may yet be accepted go on."""
        order = np.argsort(self.null)
        true, null = self.true[order], self.null[order]
        power, owner = np.zeros(sizes.size), np.arange(sizes.size)
        weight = np.ones(sizes.size)
        left = sizes
        room = np.full(sizes.size, self.critical)
        for cell in range(true.size - 1):
            share, rest = true[cell] / (true[cell:].sum() or 1), null[cell + 1 :].sum()
            # The statistic is a sum of squares, one for each cell's distance from its part of what is left.
            centre, variance = left * null[cell] / (null[cell] + rest), sizes[owner] / (1 / null[cell] + 1 / rest)
            low, high = binomial.within(centre, np.sqrt(np.maximum(room, 0) * variance), left)
            rejected = binomial.below(low, left, share) + binomial.beyond(high, left, share)
            power += np.bincount(owner, weight * rejected, sizes.size)
            if cell < true.size - 2:
                parent, x = binomial.ranges(low, high)
                owner, weight = owner[parent], weight[parent] * binomial.mass(x, left[parent], share)
                left, room = left[parent] - x, room[parent] - (x - centre[parent]) ** 2 / variance[parent]
        return np.minimum(power, 1)

    def _margins(self) -> tuple[float, float, float]:
        """The rate of the first column in each of the first two rows, and the share of the first row."""
        rows = self.true.sum(1)
        return self.true[0, 0] / rows[0], self.true[1, 0] / rows[1], rows[0]

    def _two_by_two(self, sizes: Array) -> Array:
        """The test of a 2×2 table. Given the rows' totals, it is a test of two rates."""
        first, second, share = self._margins()
        low, high = binomial.likely(sizes, share)
        owner, n = binomial.ranges(np.maximum(low, 1), np.minimum(high, sizes - 1))
        given = two_rates(np.array(first), np.array(second), n, sizes[owner] - n, np.array(self.alpha), "two-sided")
        return np.asarray(np.bincount(owner, binomial.mass(n, sizes[owner], share) * given, sizes.size), float)

    def _rejects(self, rng: "np.random.Generator", n: int, runs: int) -> Mask:
        counts = rng.multinomial(n, self.true.ravel(), runs).T.astype(float).reshape(*self.true.shape, runs)
        expected = n * self.null[:, None] if self.true.ndim == 1 else counts.sum(1)[:, None] * counts.sum(0) / n
        with np.errstate(invalid="ignore"):  # 0/0, in an empty row or column
            return statistic(counts.reshape(-1, runs), expected.reshape(self.true.size, -1)) > self.critical
