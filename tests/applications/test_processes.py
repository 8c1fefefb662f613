"""Indices within subgroups, Cpm and limits from ranks, against their definitions and against simulation."""

import math
import statistics
from fractions import Fraction

import numpy as np
import pytest

from nctdist import intervals, tolerance
from nctdist._models import checks
from nctdist._models.processes import subgroups
from nctdist._models.summary import Summary
from nctdist.intervals._process import judge, on_target
from tests.applications.rates import assert_rate, mean_and_sd

RUNS = 4000


@pytest.fixture
def rng():
    return np.random.default_rng(18)


def summaries(data):
    return Summary(data.shape[-1], 0.0, data.mean(axis=-1))


def covered(estimate, truth):
    return (estimate.low <= truth) & (truth <= estimate.high)


def test_the_sd_within_subgroups():
    parts = [[10.02, 9.98, 10.05], [9.87, 9.91, 9.93], [10.1, 10.04]]
    values = [value for part in parts for value in part]
    sd = math.sqrt(sum((len(part) - 1) * statistics.variance(part) for part in parts) / 5)
    order = [7, 0, 3, 1, 6, 4, 2, 5]
    for data, subgroup in (values, 3), (np.take(values, order), np.take([*"aaabbbcc"], order)):
        found = intervals.process_capability(data, 9.5, 10.3, subgroup=subgroup)
        assert (found.sd, found.cpk.value) == pytest.approx((sd, (10.3 - statistics.mean(values)) / 3 / sd), rel=1e-13)
    ranges = statistics.mean(abs(np.diff(values)).tolist())
    assert intervals.process_capability(values, 9, subgroup=1).sd == pytest.approx(ranges * math.sqrt(math.pi) / 2)
    with pytest.raises(ValueError, match="no subgroup of data has two values"):
        intervals.process_capability(values, 9, subgroup=range(8))


@pytest.mark.parametrize("size", [None, 1, 5])
def test_pieces_give_the_spread_of_the_whole(rng, size):
    values, labels = 1e9 + rng.integers(0, 999, 103) / 1024, rng.integers(0, 9, 103)
    pieces = subgroups.within(size)
    for where in np.split(np.arange(103), [1, 1, 17, 18, 60]):
        pieces.add(values[where], labels[where])
    assert pieces.spread("") == pytest.approx(subgroups.within(size).add(values - 1e9, labels).spread(""), rel=1e-13)


@pytest.mark.parametrize(("n", "size"), [(6, 2), (23, 5), (8, 1), (40, 1)])
def test_limits_within_subgroups_cover(rng, n, size):
    data = rng.normal(1, 1, (RUNS, n))
    spread = subgroups.Spread(*np.transpose([subgroups.within(size).add(row, row).spread("") for row in data]))
    found = judge(summaries(data), spread, -5, 4, 0.9, "two-sided")
    for estimate, truth in (found.cp, 1.5), (found.cpl, 2), (found.cpu, 1), (found.cpk, 1):
        assert_rate(estimate.low <= truth, 0.95)
        assert_rate(estimate.high >= truth, 0.95)


def test_limits_of_a_lognormal_process_cover(rng):
    found = [intervals.process_capability(row, upper=math.e**2, log=True) for row in rng.lognormal(1, 0.5, (800, 12))]
    assert_rate([covered(one.cpu, 2 / 3) for one in found], 0.95)
    assert_rate([covered(one.above, math.erfc(math.sqrt(2)) / 2) for one in found], 0.95)


@pytest.mark.parametrize("n", [20, 100])
@pytest.mark.parametrize("off", [0, 0.7, 2])
def test_limits_of_cpm_cover(rng, n, off):
    data = rng.normal(off, 1, (RUNS, n))
    found = on_target(summaries(data), subgroups.Spread(mean_and_sd(data)[1], n - 1), -6, 6, 0, 0.95, "two-sided")
    assert 0.93 < covered(found, 2 / math.hypot(1, off)).mean() < 0.97


def test_cpm():
    assert intervals.cpm([1, 4, 7], -10, 20, 0).value == pytest.approx(1, rel=1e-15)
    assert intervals.cpm([1, 4, 7], None, 30, 0).value == pytest.approx(2, rel=1e-15)
    with pytest.raises(ValueError, match="inside the specification"):
        intervals.cpm([1, 4, 7], 1, 20, 0)


@pytest.mark.parametrize(("side", "sides"), [("lower", 1), ("upper", 1), ("both", 2)])
@pytest.mark.parametrize("n", [46, 61, 300])
def test_ranks_are_the_innermost_that_will_do(side, sides, n):
    def confidence(rank):
        return sum(math.comb(n, i) * Fraction(9 ** (n - i), 10**n) for i in range(sides * rank, n + 1))

    found = tolerance.nonparametric(np.arange(n, 0, -1), 0.9, 0.95, side=side)
    assert confidence(found.rank + 1) < 0.95 <= confidence(found.rank) == pytest.approx(found.confidence, rel=1e-13)
    assert found.low == (-math.inf if side == "upper" else found.rank)
    assert found.high == (math.inf if side == "lower" else n + 1 - found.rank)


def test_limits_from_ranks_cover(rng):
    data = np.sort(rng.exponential(size=(RUNS, 70)))
    rank, confidence = tolerance.nonparametric(data[0], 0.8, 0.7, side="both")[2:4]
    assert_rate(np.exp(-data[:, rank - 1]) - np.exp(-data[:, -rank]) >= 0.8, confidence)
    assert tolerance.nonparametric(data[0], [0.5, 0.9], 0.95).rank.tolist() == [28, 3]
    with pytest.raises(ValueError, match="need 29 values, and data has 28"):
        tolerance.nonparametric(range(28), 0.9, 0.95)


CHECKS = {
    "normal": checks.normal,
    "steady": checks.steady,
    "two batches": lambda x: checks.same_population(np.split(x, [10])),
    "many batches": lambda x: checks.same_population(np.split(x, 12)),
    "means": lambda x: checks.equal_means(np.split(x, 6)),
    "pairs": lambda x: checks.uncorrelated(*np.split(x, 2)),
}


@pytest.mark.parametrize("check", CHECKS.values(), ids=CHECKS)
def test_checks_keep_their_level(rng, check):
    assert_rate([check(row) < 0.02 for row in rng.normal(size=(1500, 24))], 0.02)
