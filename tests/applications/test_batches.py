"""The ANOVA limit for batches, against the handbook's formula as it is printed and against simulation."""

import functools
import math
import statistics

import mpmath
import numpy as np
import pandas as pd
import pytest

from nctdist import tolerance


@functools.cache
def one_sided_factor(n):
    """For 90% coverage at 95% confidence, from the definition."""
    z = mpmath.sqrt(2) * mpmath.erfinv(0.8)

    def confidence(k):
        def given(chi2):
            density = mpmath.exp((n - 3) / 2 * mpmath.log(chi2 / 2) - chi2 / 2) / 2 / mpmath.gamma((n - 1) / 2)
            return density * mpmath.ncdf(mpmath.sqrt(n) * (k * mpmath.sqrt(chi2 / (n - 1)) - z))

        return mpmath.quad(given, [0, 1, n, 4 * n, mpmath.inf])

    return mpmath.findroot(lambda k: confidence(k) - 0.95, (1.3 + 11 / n, 1.4 + 11 / n))


@pytest.mark.parametrize("shift", [0, 4])  # the first leaves the mean square between batches below that within
def test_the_handbook_s_formula(shift):
    batches = [[49, 52, 50.5], [48.5, 53, 51, 50], [value + shift for value in (47.5, 52.5, 51, 49, 50)], [50, 51]]
    values = [value for batch in batches for value in batch]
    n, r, mean = len(values), len(batches), statistics.mean(values)
    msb = sum(len(batch) * (statistics.mean(batch) - mean) ** 2 for batch in batches) / (r - 1)
    mse = sum((len(batch) - 1) * statistics.variance(batch) for batch in batches) / (n - r)
    size = (n - sum(len(batch) ** 2 for batch in batches) / n) / (r - 1)
    u, k0, k1 = max(msb / mse, 1), one_sided_factor(n), one_sided_factor(r)
    k = (k0 - k1 / math.sqrt(size) + (k1 - k0) * math.sqrt(u / (u + size - 1))) / (1 - 1 / math.sqrt(size))
    low = mean - k * math.sqrt(msb / size + (size - 1) / size * mse)
    labels = [label for label, batch in zip("abcd", batches, strict=True) for _ in batch]
    assert tolerance.limits(values, 0.9, 0.95, batch=labels) == pytest.approx((low, math.inf, k, n), rel=1e-12)


@pytest.mark.parametrize(
    ("sizes", "between"), [([6] * 3, 0.9), ([5] * 5, 0), ([5] * 5, 0.5), ([2, 3, 9, 4, 6, 5], 0.7)], ids=str
)
def test_confidence(sizes, between):
    """The method is approximate: `between` is the share of the variance that lies between batches."""
    rng, trials, batch = np.random.default_rng(0), 2000, np.repeat(range(len(sizes)), sizes)
    data = rng.normal(0, math.sqrt(between), (trials, len(sizes)))[:, batch]
    data += rng.normal(0, math.sqrt(1 - between), data.shape)
    percentile = statistics.NormalDist().inv_cdf(0.1)
    held = np.mean([tolerance.limits(row, 0.9, 0.95, batch=batch).low <= percentile for row in data])
    assert 0.93 < held < 0.99


def test_batches_of_one_are_a_simple_sample():
    data = [3, 5, 4.5, 8]
    assert tolerance.limits(data, 0.9, 0.95, batch=range(4)) == pytest.approx(tolerance.limits(data, 0.9, 0.95))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"batch": [1, 1, 2]}, "a label for each of the 4 values"),
        ({"batch": [1, 1, 1, 1]}, "too few batches"),
        ({"batch": [1, 1, 2, 2], "side": "both"}, "not both"),
        *(({"batch": [1, 1, 2, label]}, "missing label") for label in (None, math.nan, pd.NA)),
        ({"batch": np.ma.array([1, 1, 2, 2], mask=[0, 0, 1, 0])}, "missing label"),
    ],
)
def test_bad_requests(options, message):
    with pytest.raises(ValueError, match=message):
        tolerance.limits([3, 5, 4.5, 8], 0.9, 0.95, **options)
