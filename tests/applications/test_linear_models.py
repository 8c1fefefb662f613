"""Raw data are analysed by least squares, with degrees of freedom from the ranks, and rejected as often as promised."""

import numpy as np
import pytest
from applications.rates import assert_rate, mean_and_sd
from scipy import linalg, stats

from nctdist import intervals, power

RUNS = 50_000


def levels(*factors):
    """A column for each combination of the factors."""
    _, which = np.unique(np.column_stack(factors), axis=0, return_inverse=True)
    return np.eye(which.max() + 1)[which.ravel()]


def f_statistic(y, tested, *others):
    """F and its df for the columns `tested`, after the `others`. Each row of y is a study."""
    without, full = linalg.orth(np.column_stack(others)), linalg.orth(np.column_stack([tested, *others]))
    dfn, dfd = full.shape[1] - without.shape[1], len(full) - full.shape[1]
    before, after, whole = (np.square(part).sum(axis=-1) for part in (y @ without, y @ full, y))
    return (after - before) / dfn / ((whole - after) / dfd), dfn, dfd


def rejects(f, dfn, dfd):
    return f > stats.f.isf(0.05, dfn, dfd)


def test_unequal_groups(rng):
    means, sizes = np.array([10, 12, 13]), [3, 9, 5]
    group = np.repeat(range(3), sizes)
    y = rng.normal(means[group], 2, (RUNS, 17))
    expected = power.anova(power.f_from_means(means, 2, sizes=sizes), 17 / 3, 3)
    assert_rate(rejects(*f_statistic(y, levels(group), np.ones(17))), expected)


def test_factorial_interaction(rng):
    means = np.array([[0, 1, 2, 6], [3, 3, 3, 7], [1, 4, 2, 5]])
    a, b, _ = np.indices((3, 4, 3)).reshape(3, -1)
    y = rng.normal(means[a, b], 1, (RUNS, 36))
    f, dfn, dfd = f_statistic(y, levels(a, b), levels(a), levels(b))
    effect = power.f_from_means(means, 1, interaction=True)
    assert_rate(rejects(f, dfn, dfd), power.anova(effect, 3, 12, df=6))
    low, high = intervals.eta_squared(f[:10_000], dfn, dfd, n=36)
    truth = effect**2 / (1 + effect**2)
    assert_rate((low < truth) & (truth < high), 0.95)


def test_covariates_that_are_balanced(rng):
    group, covariates = np.repeat(range(3), 4), np.tile(rng.normal(size=(4, 3)), (3, 1))
    y = rng.normal(group + covariates @ [1, -2, 3], 1, (RUNS, 12))
    expected = power.anova(power.f_from_means([0, 1, 2], 1), 4, 3, covariates=3)
    assert_rate(rejects(*f_statistic(y, levels(group), np.ones(12), covariates)), expected)


def test_covariates_that_are_random_cost_what_the_manual_says(rng):
    group, f = np.repeat([-1, 0, 1], 10), power.anova_effect(10, 0.8, 3, covariates=3)
    events = []
    for covariates in rng.normal(size=(800, 30, 3)):
        y = rng.normal(f * group / group.std() + covariates.sum(axis=1), 1, (25, 30))
        events += list(rejects(*f_statistic(y, levels(group), np.ones(30), covariates)))
    assert np.mean(events) == pytest.approx(0.75, abs=0.015)


def test_regression(rng):
    x = np.column_stack([np.ones(14), rng.normal(size=(14, 5))])
    mean = x @ [3, 1, 0, -1, 0.5, 0.6]
    unexplained = np.var(mean - x[:, :4] @ np.linalg.lstsq(x[:, :4], mean)[0])
    f2 = power.f2_from_r_squared(*np.array([unexplained, mean.var()]) / (mean.var() + 1))
    y = rng.normal(mean, 1, (RUNS, 14))
    assert_rate(rejects(*f_statistic(y, x[:, 4:], x[:, :4])), power.regression(f2, 14, 2, 5))


def split_plot(y, group, effect):
    """y has the axes study, subject and time. Every effect is tested against its own stratum of error."""
    if effect == "between":
        return f_statistic(y.sum(axis=2), levels(group), np.ones(len(group)))
    subject, time = np.indices(y.shape[1:]).reshape(2, -1)
    cells, y = levels(group[subject], time), y.reshape(len(y), -1)
    if effect == "interaction":
        return f_statistic(y, cells, levels(subject), levels(time))
    interaction = np.kron(levels(group) - levels(group).mean(axis=0), linalg.helmert(time.max() + 1).T)
    return f_statistic(y, levels(time), levels(subject), interaction)


@pytest.mark.parametrize("effect", ["within", "between", "interaction"])
@pytest.mark.parametrize("flat", [0, 1])
def test_repeated_measures(rng, effect, flat):
    """With one of three contrasts flat, ε is 2/3 and the corrected test is exact. Otherwise there is sphericity."""
    contrasts = linalg.helmert(4)[flat:]
    covariance = 1.5 + 2 * contrasts.T @ contrasts
    variance = np.trace(covariance) / 4
    correlation, epsilon = (covariance.sum() / 4 - variance) / 3 / variance, (3 - flat) / 3
    means = np.outer([0, 0.8, 2.3], contrasts[-1]) + np.outer([0, 1.5, 0.5], np.ones(4))
    group = np.repeat(range(3), 4)
    y = means[group] + rng.multivariate_normal(np.zeros(4), covariance, (RUNS, 12))
    f, dfn, dfd = split_plot(y, group, effect)
    shrink = 1 if effect == "between" else epsilon
    margin = {"within": means.mean(axis=0), "between": means.mean(axis=1), "interaction": means}[effect]
    size = power.f_from_means(margin, np.sqrt(variance), interaction=effect == "interaction")
    expected = power.repeated(size, 4, 3, 4, effect=effect, correlation=correlation, sphericity=epsilon)
    assert_rate(rejects(f, dfn * shrink, dfd * shrink), expected)


@pytest.mark.parametrize("effect", ["within", "between", "interaction"])
def test_partial_eta_squared_of_repeated_measures(rng, effect):
    """That of a large study gives back the f of its means."""
    means, subjects = np.array([[0, 1, 3], [2, 2, 1]]), 200_000
    y = means[:, None] + rng.multivariate_normal(np.zeros(3), 3 + np.eye(3), (2, subjects))
    cells, own = y.mean(axis=1, keepdims=True), y.mean(axis=2, keepdims=True)
    groups, times = cells.mean(axis=2, keepdims=True), cells.mean(axis=0, keepdims=True)
    explained = {"within": times, "between": groups, "interaction": cells - groups - times}[effect].var()
    error = (own - groups if effect == "between" else y - own - cells + groups).var()
    f = power.f_from_eta_squared(explained / (explained + error), measurements=3, effect=effect, correlation=0.75)
    assert f == pytest.approx(np.sqrt(explained) / 2, rel=0.01)


@pytest.mark.parametrize(
    ("design", "sequences", "sizes"),
    [("2x2x3", "TRT RTR", [3, 5]), ("2x2x4", "TRTR RTRT", [2, 4]), ("2x3x3", "TRR RTR RRT", [3, 3, 3])],
)
def test_replicate_designs(rng, design, sequences, sizes):
    treated = np.repeat([[letter == "T" for letter in order] for order in sequences.split()], sizes, axis=0)
    subject, period = np.indices(treated.shape).reshape(2, -1)
    x = np.column_stack([treated.ravel(), levels(subject), levels(period)])
    y = rng.normal(0.05 * x[:, 0] + period, 0.2, (RUNS, len(x))) + rng.normal(size=(RUNS, sum(sizes)))[:, subject]
    solve, df = np.linalg.pinv(x), len(x) - np.linalg.matrix_rank(x)
    sd = np.sqrt(np.square(y - y @ (x @ solve)).sum(axis=1) / df)
    margin = stats.t.isf(0.05, df) * sd * np.linalg.norm(solve[0])
    expected = power.tost(0.05, 0.2, *sizes[: 4 - len(sizes)], bounds=(-0.22, 0.22), design=design)
    assert_rate(abs(y @ solve[0]) + margin < 0.22, expected)


def test_eta_squared_of_groups(rng):
    groups = [rng.normal(mean, 1, (10_000, n)) for mean, n in [(0, 3), (1, 6), (2, 3)]]
    means, sds = np.transpose([mean_and_sd(group) for group in groups], (1, 2, 0))
    found = intervals.anova_from_stats(means, sds, [3, 6, 3], confidence=0.9)
    assert_rate((found.low < 1 / 3) & (found.high > 1 / 3), 0.9)
    assert_rate(found.p < 0.05, power.anova(np.sqrt(0.5), 4, 3))


def test_counts_in_a_large_sample(rng):
    table = np.array([[0.16, 0.14, 0.2], [0.14, 0.16, 0.2]])
    size = power.chisquare_size(power.w_from_proportions(table), 0.7, 2)
    counts = rng.multinomial(size.n, table.ravel(), RUNS).reshape(RUNS, 2, 3)
    fitted = counts.sum(axis=1, keepdims=True) * counts.sum(axis=2, keepdims=True) / size.n
    assert_rate(((counts - fitted) ** 2 / fitted).sum(axis=(1, 2)) > stats.chi2.isf(0.05, 2), size.power)


def test_fit_of_a_covariance_model(rng):
    """The model is that six variables are independent, which leaves 15 df. Its discrepancy is −ln det R."""

    def population(correlation):
        return correlation + (1 - correlation) * np.eye(6)

    def rmsea(correlation):
        return np.sqrt(-np.linalg.slogdet(population(correlation))[1] / 15)

    def statistics(correlation):
        scatter = stats.wishart.rvs(n - 1, population(correlation), 10_000, random_state=rng)
        return (n - 1) * (np.log(np.einsum("rii->ri", scatter)).sum(axis=1) - np.linalg.slogdet(scatter)[1])

    n, null = 40_000, 0.004
    at_null = statistics(null)
    for correlation, tail in (0.007, 0.95), (0.001, 0.05):
        chi2 = statistics(correlation)
        rate = np.mean((chi2 > np.quantile(at_null, tail)) == (tail > 0.5))
        assert rate == pytest.approx(power.rmsea(rmsea(correlation), n, 15, null=rmsea(null)), abs=0.03)
    low, high = intervals.rmsea(at_null, 15, n)
    assert_rate((low < rmsea(null)) & (rmsea(null) < high), 0.95)
