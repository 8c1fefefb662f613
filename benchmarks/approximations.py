"""How far the approximate powers and intervals are from the truth, for the table in docs/applications.md.

Run `python benchmarks/approximations.py`; it takes a few minutes. The simulations are seeded.
"""

from collections.abc import Iterable, Iterator
from itertools import product

import numpy as np
from scipy import linalg, stats

from nctdist import intervals, power

RUNS = 40_000
RNG = np.random.default_rng(0)
QUANTILES = (np.arange(2000) + 0.5) / 2000


def show(label: str, rates: Iterable[float]) -> None:
    found = list(rates)
    print(f"{label:64}{min(found):7.1%} to {max(found):6.1%}")


def summary(data: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    return data.mean(axis=1), data.std(axis=1, ddof=1)


def coverage(found: intervals.EffectSize | intervals.Estimate, truth: float) -> float:
    return np.mean((found.low <= truth) & (truth <= found.high))


def standardized(standardizer: str, designs: list[tuple[int, int, float | None]]) -> Iterator[float]:
    """Each design is (n, n2, the correlation of pairs)."""
    for (n, n2, correlation), sd, d in product(designs, (1 / 3, 1, 3), (0, 0.5, 1, 2)):
        x, y, second = RNG.normal(size=(RUNS, n)), RNG.normal(size=(RUNS, n2)), {"n2": n2}
        if correlation is not None:
            x = correlation * y + np.sqrt(1 - correlation**2) * x
            second = {"correlation": stats.pearsonr(x, y, axis=1).statistic}
        x = sd * x + d * (1 if standardizer == "control" else np.sqrt((1 + sd * sd) / 2))
        found = intervals.effect_size_from_stats(*summary(x), n, *summary(y), **second, standardizer=standardizer)
        yield coverage(found, d)


def capability(alternative: str) -> Iterator[tuple[float, float]]:
    """For Cpk and the fraction outside. Only distances in sample SDs matter, so one sample stands for every run."""
    for n, cp, centre in product((5, 10, 30, 200), (1 / 3, 1, 5 / 3), (0, 0.1, 0.3, 1)):
        mean, sd = summary(RNG.normal(centre, 1, (RUNS, n)))
        limits = (-3 * cp - mean) / sd, (3 * cp - mean) / sd
        found = intervals.process_capability(stats.zscore(np.arange(n), ddof=1), *limits, alternative=alternative)
        outside = stats.norm.sf(3 * cp - centre) + stats.norm.sf(3 * cp + centre)
        yield coverage(found.cpk, cp - centre / 3), coverage(found.outside, outside)


def sphericity() -> Iterator[float]:
    """The Greenhouse–Geisser test, with the effect along the least and the most variable contrast."""
    for (m, rho), walk, n in product([(3, 0.5), (4, 0.6), (6, 0.7)], (False, True), (10, 40)):
        times = np.arange(1, m + 1)
        covariance = np.minimum.outer(times, times) if walk else linalg.toeplitz(rho ** (times - 1))
        variances = linalg.eigvalsh(linalg.helmert(m) @ covariance @ linalg.helmert(m).T)
        total, epsilon = np.trace(covariance), variances.mean() ** 2 / np.mean(variances**2)
        f = power.repeated_effect(
            n, 0.8, 1, m, correlation=(covariance.sum() / total - 1) / (m - 1), sphericity=epsilon
        )
        for direction in np.eye(m - 1)[[0, -1]]:
            contrasts = RNG.normal(direction * f * np.sqrt(total), np.sqrt(variances), (RUNS, n, m - 1))
            means = contrasts.mean(axis=1, keepdims=True)
            scatter = (contrasts - means).mT @ (contrasts - means) / (n - 1)
            trace = np.einsum("rii->r", scatter)
            df = trace**2 / np.square(scatter).sum(axis=(1, 2))
            yield np.mean(stats.f.sf(n * np.square(means).sum(axis=(1, 2)) / trace, df, df * (n - 1)) < 0.05)


def random_covariates(n: int) -> Iterator[float]:
    """Normal covariates multiply the noncentrality by a beta variable."""
    for count in 1, 3:
        kept = stats.beta.ppf(QUANTILES, (3 * n - 2 - count) / 2, count / 2)
        yield power.anova(power.anova_effect(n, 0.8, 3, covariates=count) * kept**0.5, n, 3, covariates=count).mean()


def random_predictors(n: int) -> Iterator[float]:
    """Normal predictors put a chi-square variable in the place of n."""
    for count in 1, 5:
        f2 = power.regression_effect(n, 0.8, count) * stats.chi2.ppf(QUANTILES, n - 1) / n
        yield power.regression(f2, n, count).mean()


def counts(w: float) -> Iterator[float]:
    """Four equally likely cells, of which one or two depart from that."""
    n = power.chisquare_size(w, 0.8, 3).n
    for direction in [3, -1, -1, -1], [-3, 1, 1, 1], [1, 1, -1, -1]:
        samples = RNG.multinomial(n, (1 + w * stats.zscore(direction)) / 4, RUNS)
        yield np.mean(stats.chisquare(samples, axis=1).pvalue < 0.05)


if __name__ == "__main__":
    print("True power, where 80% is given")
    show("repeated, sphericity 0.44 to 0.92", sphericity())
    for n in 10, 50:
        show(f"anova, 3 groups of {n}, 1 or 3 random covariates", random_covariates(n))
    for n in 30, 100:
        show(f"regression, n = {n}, 1 or 5 random predictors", random_predictors(n))
    for w in 0.1, 0.3, 0.5:
        show(f"chisquare, w = {w}", counts(w))
    print("True coverage of 95% intervals")
    for standardizer, n in product(("average", "control"), (5, 10)):
        groups = [(*sizes, None) for sizes in product((n, 4 * n), repeat=2)]
        show(f"{standardizer}, groups of {n} or {4 * n}", standardized(standardizer, groups))
        pairs = [(size, size, correlation) for size in (n, 4 * n) for correlation in (0, 0.5, 0.9)]
        show(f"{standardizer}, {n} or {4 * n} pairs", standardized(standardizer, pairs))
    for alternative in "two-sided", "greater", "less":
        for name, rates in zip(("cpk", "outside"), zip(*capability(alternative), strict=True), strict=True):
            show(f"{name}, {alternative}", rates)
