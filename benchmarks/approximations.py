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


def show(label: str, rates: Iterable[float]) -> None:
    found = list(rates)
    print(f"{label:64}{min(found):7.1%} to {max(found):6.1%}")


def summary(data: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    return data.mean(axis=1), data.std(axis=1, ddof=1)


def coverage(found: intervals.EffectSize | intervals.Estimate | intervals.Interval, truth: float) -> float:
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


def f_and_df(contrasts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Of runs by subjects by contrasts: F, and the first of its corrected df."""
    n, means = contrasts.shape[1], contrasts.mean(axis=1, keepdims=True)
    scatter = (contrasts - means).mT @ (contrasts - means) / (n - 1)
    trace = np.einsum("rii->r", scatter)
    return n * np.square(means).sum(axis=(1, 2)) / trace, trace**2 / np.square(scatter).sum(axis=(1, 2))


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
            statistic, df = f_and_df(contrasts)
            yield np.mean(stats.f.sf(statistic, df, df * (n - 1)) < 0.05)


def associations(n: int) -> Iterator[float]:
    """Cramér's V, in tables with even margins and an excess on the diagonal."""
    for side, v in product((2, 4), (0.1, 0.3, 0.6)):
        tables = RNG.multinomial(n, (v * np.eye(side) / side + (1 - v) / side**2).ravel(), RUNS).reshape(-1, side, side)
        expected = tables.sum(1, keepdims=True) * tables.sum(2, keepdims=True) / n
        yield coverage(intervals.cramers_v(((tables - expected) ** 2 / expected).sum((1, 2)), n, side, side), v)


def corrected(n: int) -> Iterator[tuple[float, float]]:
    """Partial η² of four measurements with ε = 0.54, without Greenhouse and Geisser's correction and with it."""
    variances = np.array([0.2, 0.5, 2.3])
    for direction, eta2 in product(np.eye(3), (0.1, 0.4)):
        contrasts = RNG.normal(direction * np.sqrt(3 * eta2 / (1 - eta2)), np.sqrt(variances), (RUNS, n, 3))
        f, df = f_and_df(contrasts)
        both = [intervals.ncf(f, each, each * (n - 1)) for each in (3, df)]
        yield tuple(
            np.mean((low / (low + n * u) <= eta2) & (eta2 <= high / (high + n * u)))
            for (low, high), u in zip(both, (3, df), strict=True)
        )


if __name__ == "__main__":
    print("True power, where 80% is given")
    show("repeated, sphericity 0.44 to 0.92", sphericity())
    print("True coverage of 95% intervals")
    for standardizer, n in product(("average", "control"), (5, 10)):
        groups = [(*sizes, None) for sizes in product((n, 4 * n), repeat=2)]
        show(f"{standardizer}, groups of {n} or {4 * n}", standardized(standardizer, groups))
        pairs = [(size, size, correlation) for size in (n, 4 * n) for correlation in (0, 0.5, 0.9)]
        show(f"{standardizer}, {n} or {4 * n} pairs", standardized(standardizer, pairs))
    for n in 100, 1000:
        show(f"Cramer's V, n = {n}", associations(n))
    for name, rates in zip(("uncorrected", "corrected"), zip(*corrected(12), *corrected(40), strict=True), strict=True):
        show(f"partial eta^2 without sphericity, {name}", rates)
    for alternative in "two-sided", "greater", "less":
        for name, rates in zip(("cpk", "outside"), zip(*capability(alternative), strict=True), strict=True):
            show(f"{name}, {alternative}", rates)
