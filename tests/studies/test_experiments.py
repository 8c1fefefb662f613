"""Stated powers and confidences against experiments on simulated raw data, analysed by least squares.

Nothing here uses a noncentral distribution, or the product's contrasts.
"""

import math

import numpy as np
import pytest
from scipy import stats

from nctdist import intervals, power, studies

pytestmark = pytest.mark.filterwarnings("ignore::nctdist.studies.StudyWarning")

RUNS = 30_000


@pytest.fixture
def rng(wild):
    return wild.rng


def agrees(answer, happened, key="actual_power"):
    stated = getattr(answer, key)
    error = math.hypot(math.sqrt(stated * (1 - stated) / len(happened)), answer.standard_error or 0)
    assert np.mean(happened) == pytest.approx(stated, abs=4 * error)


def left_over(y, columns):
    """The residual sum of squares of each run."""
    basis = np.linalg.qr(np.broadcast_to(columns, (*y.shape, columns.shape[-1])) if columns.ndim == 3 else columns).Q
    return (y**2).sum(-1) - ((y[:, None] @ basis) ** 2).sum((1, 2))


def f_of(y, small, large):
    dfn, dfd = large.shape[-1] - small.shape[-1], y.shape[1] - large.shape[-1]
    return (left_over(y, small) / left_over(y, large) - 1) * dfd / dfn, dfn, dfd


def rejects(f, dfn, dfd):
    return stats.f.sf(f, dfn, dfd) < 0.05


def beside(*blocks):
    return np.concatenate([np.broadcast_to(block, (RUNS, *block.shape[-2:])) for block in blocks], -1)


def test_welch(rng):
    test = stats.ttest_ind(rng.normal(2.5, 1, (RUNS, 2)), rng.normal(0, 0.4, (RUNS, 15)), axis=1, equal_var=False)
    answer = studies.power(d=2.5, n=2, n2=15, sd_ratio=0.4)
    agrees(answer, test.pvalue < 0.05)
    assert answer.actual_power - answer.power > 0.05


def test_ancova_of_unequal_groups(rng):
    groups = np.repeat(np.eye(3), [4, 6, 9], axis=0)
    x = rng.normal(size=(RUNS, 19, 5))
    y = groups @ [0, 1, 2.5] + 1.6 * x[..., 2] + 1.2 * rng.normal(size=(RUNS, 19))
    answer = studies.power(test="ancova", means=[0, 1, 2.5], sd=2, sizes=[4, 6, 9], covariates=5, covariate_r2=0.64)
    agrees(answer, rejects(*f_of(y, beside(np.ones((19, 1)), x), beside(groups, x))))


def test_a_main_effect_with_covariates(rng):
    a, b = np.repeat([1, 1, -1, -1], 4), np.repeat([1, -1, 1, -1], 4)
    x, others = rng.normal(size=(RUNS, 16, 3)), np.column_stack([a * a, b, a * b])
    y = 0.9 * a + 3 * b + x.sum(-1) + rng.normal(size=(RUNS, 16))
    answer = studies.power(test="ancova", levels="2x2", effect="A", f=0.9, n=4, covariates=3)
    agrees(answer, rejects(*f_of(y, beside(others, x), beside(others, x, a[:, None]))))


def test_a_contrast_with_its_allocation(rng):
    answer = studies.sample_size(test="anova", means=[5, 1, 3], sd=3, contrast=[2, -1, -1], allocation=[3, 2, 2])
    groups = np.repeat(np.eye(3), answer.sizes, axis=0)
    y = rng.normal(groups @ [5, 1, 3], 3, (RUNS, answer.total))
    agrees(answer, rejects(*f_of(y, groups @ [[1, 0], [1, 1], [1, -1]], groups)))


def test_random_predictors(rng):
    x = rng.normal(size=(RUNS, 16, 4)) @ np.triu(np.ones((4, 4)))  # correlated, and the last has a part of its own
    y = x[..., 3] * 0.8 + rng.normal(size=(RUNS, 16))
    f = f_of(y, beside(np.ones((16, 1)), x[..., :3]), beside(np.ones((16, 1)), x))
    agrees(studies.power(test="regression", f2=0.64, n=16, predictors=4, tested=1, random=True), rejects(*f))
    whole, dfn, dfd = f_of(y[:1500], np.ones((16, 1)), beside(np.ones((16, 1)), x)[:1500])
    covers(intervals.r_squared(whole / (whole + dfd / dfn), 16, 4), 2.56 / 3.56)


def covers(limits, truth):
    for missed in limits[0] > truth, limits[1] < truth:
        assert np.mean(missed) == pytest.approx(0.025, abs=4 * math.sqrt(0.025 / len(missed)))


def test_correlation(rng):
    pairs = rng.multivariate_normal([0, 5], [[1, 1.2], [1.2, 4]], (RUNS, 9))
    test = stats.pearsonr(pairs[..., 0], pairs[..., 1], axis=1)
    agrees(studies.power(test="correlation", r=0.6, n=9), test.pvalue < 0.05)
    covers(intervals.correlation(test.statistic[:1500], 9), 0.6)


def test_pairs_crossovers_and_clusters(rng):
    pairs = rng.multivariate_normal([4, 0], [[25, 21], [21, 49]], (RUNS, 12))
    happened = stats.ttest_rel(pairs[..., 0], pairs[..., 1], axis=1).pvalue < 0.05
    agrees(studies.power(diff=4, sd=5, sd2=7, paired=True, correlation=0.6, n=12), happened)

    periods = rng.normal(0, 9, (2, RUNS, 6, 1)) + rng.normal([0, 3], 2, (2, RUNS, 6, 2)) + 2 * np.eye(2)[:, None, None]
    happened = stats.ttest_ind(*np.diff(periods)[..., 0], axis=1).pvalue < 0.05
    agrees(studies.power(diff=2, sd=2, design="crossover", n=6), happened)

    people = rng.normal(0, 0.5, (RUNS, 10, 1)) + rng.normal(0, 0.75**0.5, (RUNS, 10, 7))
    happened = stats.ttest_ind(people[:, :4].mean(2) + 1, people[:, 4:].mean(2), axis=1).pvalue < 0.05
    agrees(studies.power(d=1, n=4, n2=6, cluster_size=7, icc=0.25), happened)


def swept(y, axes):
    for axis in axes:
        y = y - y.mean(axis, keepdims=True)
    return y


def within_term(y, crossed):
    """F, its df and ε of the measurements, or of their product with groups. y is runs × groups × subjects × those."""
    (_, k, n, m), own = y.shape, swept(y, [3])
    means, errors = own.mean(2), swept(own, [2]).reshape(len(y), k * n, m)
    effect = swept(means, [1]) if crossed else np.broadcast_to(means.mean(1, keepdims=True), means.shape)
    dfn, dfd, products = (m - 1) * (k - 1 if crossed else 1), (m - 1) * k * (n - 1), errors.mT @ errors
    f = n * (effect**2).sum((1, 2)) / dfn / ((errors**2).sum((1, 2)) / dfd)
    return f, dfn, dfd, (errors**2).sum((1, 2)) ** 2 / (m - 1) / (products**2).sum((1, 2))


@pytest.mark.parametrize(("effect", "n"), [("within", 2), ("interaction", 7)])
def test_greenhouse_and_geissers_test(rng, effect, n):
    means, sds = np.array([[0, 1, 1, 2, 4], [0, 2, 3, 3, 2], [0, 0, 1, 4, 6]]), np.array([1, 1.5, 2, 3, 4])
    matrix = 0.7 ** abs(np.arange(5) - np.arange(5)[:, None])
    y = means[:, None] + rng.multivariate_normal(np.zeros(5), matrix * np.outer(sds, sds), (RUNS, 3, n))
    f, dfn, dfd, epsilon = within_term(y, effect == "interaction")
    answer = studies.power(test="repeated", groups=3, effect=effect, n=n, means=means, sds=sds, correlations=matrix)
    agrees(answer, rejects(f, dfn * epsilon, dfd * epsilon))
    assert 0 < answer.standard_error <= 0.002


def test_two_factors_within_and_the_limits_of_their_effect(rng):
    means = np.array([[0, 0.5, 1], [0, 1.5, 3]])
    y = means + rng.normal(0, 1.2, (RUNS, 1, 15, 1, 1)) + rng.normal(0, 1.6, (RUNS, 1, 15, 2, 3))
    f, dfn, dfd, _ = within_term((y[..., 1, :] - y[..., 0, :]) / math.sqrt(2), False)
    answer = studies.power(test="repeated", within="2x3", effect="AxB", n=15, means=means, sd=2, correlation=0.36)
    agrees(answer, rejects(f, dfn, dfd))
    f, dfn, dfd, _ = within_term(y.mean(3), False)
    truth = studies.power(test="repeated", within="2x3", effect="B", n=15, means=means, sd=2, correlation=0.36).eta2
    covers(intervals.eta_squared(f, dfn, dfd, n=15, measurements=3), truth)


def pearson_rejects(tables):
    expected = tables.sum(1, keepdims=True) * tables.sum(2, keepdims=True) / tables[0].sum()
    full = (expected > 0).all((1, 2))
    statistic = ((tables - expected) ** 2 / np.where(expected > 0, expected, 1)).sum((1, 2))
    return full & (stats.chi2.sf(statistic, (tables.shape[1] - 1) * (tables.shape[2] - 1)) < 0.05)


def tally(rng, shares, n):
    subjects = rng.choice(np.size(shares), (RUNS, n), p=np.ravel(shares))
    return (subjects[..., None] == np.arange(np.size(shares))).sum(1).reshape(RUNS, *np.shape(shares))


def test_counts(rng):
    table = np.array([[0.3, 0.05, 0.02], [0.2, 0.25, 0.18]])
    answer = studies.power(test="chisquare", proportions=table, levels="2x3", n=25)
    agrees(answer, pearson_rejects(tally(rng, table, 25)))
    agrees(answer, pearson_rejects(tally(rng, np.outer(table.sum(1), table.sum(0)), 25)), "actual_alpha")

    shares = [0.3, 0.2, 0.1, 0.1, 0.1, 0.1, 0.05, 0.05]
    happened = stats.chisquare(tally(rng, shares, 45), axis=1).pvalue < 0.05
    agrees(studies.power(test="chisquare", proportions=shares, n=45), happened)

    groups = np.stack([tally(rng, [0.05, 0.95], 20), tally(rng, [0.3, 0.7], 50)], 1)
    agrees(studies.power(test="proportions", rates=[0.05, 0.3], n=20, n2=50), pearson_rejects(groups))


def test_an_sd_from_a_pilot(rng):
    """Each run has its own true SD, which is what a pilot with that run's luck would leave of an estimate of 9."""
    sd = 9 / rng.normal(size=(RUNS, 11)).std(1, ddof=1)[:, None]
    groups = 8 + sd * rng.normal(size=(RUNS, 25)), sd * rng.normal(size=(RUNS, 25))
    agrees(studies.power(diff=8, sd=9, sd_df=10, n=25), stats.ttest_ind(*groups, axis=1).pvalue < 0.05)
    happened = stats.f_oneway(*groups, 3 + sd * rng.normal(size=(RUNS, 25)), axis=1).pvalue < 0.05
    agrees(studies.power(test="anova", means=[8, 0, 3], sd=9, sd_df=10, n=25), happened)
    agrees(studies.equivalence(diff=8, sd=9, sd_df=10, margin=15, n=25), both_reject(*groups, 15))

    assured = studies.sample_size(diff=8, sd=9, sd_df=10, assurance=0.8)
    enough = [np.mean(power.ttest(8 / sd, n) >= 0.8) for n in (assured.n - 2, assured.n)]
    assert enough[0] < 0.8 < enough[1] + 0.01


def test_an_sd_from_a_pilot_in_a_margin_a_verification_and_a_precision(rng):
    sd = 2 / rng.normal(size=(RUNS, 6)).std(1, ddof=1)[:, None]
    first, second = sd * rng.normal(size=(RUNS, 14)), sd * rng.normal(size=(RUNS, 6))
    pilot = {"sd": 2, "sd_df": 5, "n": 14}
    happened = both_reject(0.5 + first, 2 * second, 6, equal_var=False)
    agrees(studies.equivalence(diff=0.5, sd_ratio=2, margin=6, n2=6, **pilot), happened)

    answer = studies.power(test="tolerance", mean=0, lsl=-6, usl=8, **pilot)
    mean, reach = first.mean(1), answer.k * first.std(1, ddof=1)
    agrees(answer, (mean - reach >= -6) & (mean + reach <= 8))

    low, high = stats.ttest_ind(first, second, axis=1).confidence_interval()
    agrees(studies.power(half_width=2.5, n2=6, **pilot), high - low <= 5, "assurance")


def both_reject(x, y, margin, **how):
    above = stats.ttest_ind(x + margin, y, axis=1, alternative="greater", **how)
    below = stats.ttest_ind(x - margin, y, axis=1, alternative="less", **how)
    return np.maximum(above.pvalue, below.pvalue) < 0.05


def test_a_margin_by_welchs_test_and_in_clusters(rng):
    happened = both_reject(rng.normal(0.5, 1, (RUNS, 12)), rng.normal(0, 2, (RUNS, 4)), 3, equal_var=False)
    agrees(studies.equivalence(diff=0.5, sd=1, sd2=2, margin=3, n=12, n2=4), happened)
    clusters = (rng.normal(0, 0.5, (2, RUNS, 6, 1)) + rng.normal(0, 0.75**0.5, (2, RUNS, 6, 7))).mean(3)
    agrees(studies.equivalence(sd=1, margin=1, n=6, cluster_size=7, icc=0.25), both_reject(*clusters, 1))


def test_non_inferiority_with_covariates(rng):
    arm, x = np.repeat([1.0, 0], 8), rng.normal(size=(RUNS, 16, 3))
    y = -0.2 * arm + 0.6 * x[..., 0] + 0.8 * rng.normal(size=(RUNS, 16)) + 1.2 * arm  # shifted by the margin
    columns = beside(np.ones((16, 1)), x, arm[:, None])
    slope = np.linalg.solve(columns.mT @ columns, columns.mT @ y[..., None])[:, -1, 0]
    f, dfn, dfd = f_of(y, columns[..., :-1], columns)
    answer = studies.equivalence(
        diff=-0.2, sd=1, margin=1.2, better="higher", alpha=0.025, covariates=3, covariate_r2=0.36, n=8
    )
    agrees(answer, rejects(f, dfn, dfd) & (slope > 0))


def test_a_one_sided_contrast_and_hotellings_test(rng):
    sds, matrix = np.array([1, 1.5, 2, 3]), 0.7 ** abs(np.arange(4) - np.arange(4)[:, None])
    covariances, means = matrix * np.outer(sds, sds), np.array([0, 0.5, 1.5, 1.5])
    y = rng.multivariate_normal(means, covariances, (RUNS, 11))
    design = {"test": "repeated", "means": means, "sds": sds, "correlations": matrix, "n": 11}
    happened = stats.ttest_1samp(y @ [-3, -1, 1, 3], 0, axis=1, alternative="greater").pvalue < 0.05
    agrees(studies.power(**design, contrast=[-3, -1, 1, 3], alternative="greater"), happened)
    agrees(studies.power(**design, multivariate=True), hotelling_rejects(np.diff(y)))
    distance = math.sqrt(means @ np.linalg.solve(covariances, means))
    answer = studies.power(test="hotelling", distance=distance, outcomes=4, n=11, design="one-sample")
    agrees(answer, hotelling_rejects(y))


def hotelling_rejects(y):
    (_, n, p), errors = y.shape, swept(y, [1])
    mean = y.mean(1)[..., None]
    return rejects(n * (n - p) / p * (mean.mT @ np.linalg.solve(errors.mT @ errors, mean)).ravel(), p, n - p)


@pytest.mark.parametrize("usl", [None, 28])
def test_a_verification(rng, usl):
    answer = studies.power(test="tolerance", mean=21, sd=2, lsl=15, usl=usl, n=12)
    units = rng.normal(21, 2, (RUNS, 12))
    mean, reach = units.mean(1), answer.k * units.std(1, ddof=1)
    agrees(answer, (mean - reach >= 15) & (mean + reach <= (usl or math.inf)))


def test_the_chance_of_a_narrow_interval_in_units(rng):
    answer = studies.sample_size(sd=9, half_width=6, assurance=0.7)
    low, high = stats.ttest_ind(*rng.normal(0, 9, (2, RUNS, answer.n)), axis=1).confidence_interval()
    agrees(answer, high - low <= 12, "assurance")


def test_the_chance_of_a_narrow_interval(rng):
    answer = studies.sample_size(d=1, width=1.2, assurance=0.8)
    d = stats.ttest_ind(*rng.normal([[[1]], [[0]]], 1, (2, RUNS, answer.n)), axis=1).statistic * math.sqrt(2 / answer.n)
    low, high = intervals.cohens_d(d, answer.n, answer.n)
    agrees(answer, high - low <= 1.2, "assurance")
    assert answer.assurance >= 0.8
