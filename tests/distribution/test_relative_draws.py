"""Draws of F, the chi-square and the beta."""

import dask.array as da
import numpy as np
import pandas as pd
import pytest
from numpy import inf, nan
from numpy.testing import assert_array_equal
from scipy import stats

from nctdist import ncbeta, ncf, ncx2

CASES = {
    ncx2: [(3, 0), (3, 4), (0.4, 1.5), (0.002, 0), (0.002, 3), (5e-324, 2), (0.1, 1500), (0.1, 1e25), (1e26, 7)],
    ncf: [
        (3, 9, 4), (0.003, 0.002, 1), (1e-320, 3e-320, 0.5), (1e-300, 2, 1), (0.5, 7, 1e300),
        (1.7e308, 5, 1.7e308), (2, inf, 3), (inf, 0.004, 3), (1e24, 1e22, 1e23),
    ],
    ncbeta: [(2, 5, 3), (0.001, 0.05, 0.5), (5e-324, 2e-323, 1), (0.2, 1e300, 9), (0.2, 1e22, 1e22), (1.7e308, 1e8, 1)],
}  # fmt: skip


@pytest.mark.parametrize(("law", "shapes"), [(law, shapes) for law, cases in CASES.items() for shapes in cases])
def test_draws_follow_the_cdf(law, shapes):
    """In bins, since some mass rounds to an end of the support. The edges reach across all the doubles."""
    quantiles = law.ppf([1e-3, *np.linspace(0.02, 0.98, 30), 1 - 1e-3], *shapes)
    edges = np.unique(
        np.clip([*quantiles, *10.0 ** np.arange(-300, 301, 50)], 1e-315, 1 - 1e-13 if law is ncbeta else 1e308)
    )
    draws = law.rvs(*shapes, 100_000, rng=7)
    assert (draws >= 0).all()
    counts = np.bincount(np.searchsorted(edges, draws), minlength=edges.size + 1)
    chances = np.diff([0, *law.cdf(edges, *shapes), 1]).clip(0, 1)
    least = np.minimum(stats.binom.cdf(counts, draws.size, chances), stats.binom.sf(counts - 1, draws.size, chances))
    assert least.min() > 1e-5


def test_limits_and_bad_shapes():
    assert_array_equal(ncx2.rvs([inf, 3, 0, nan, 3, 3], [1, inf, 1, 1, -1, nan]), [inf, inf, nan, nan, nan, nan])
    assert_array_equal(ncf.rvs([inf, 3, inf, 3], [inf, 3, 3, 0], [1, inf, inf, 1]), [1, inf, nan, nan])
    assert_array_equal(ncbeta.rvs([inf, 3, 3, inf, 3], [3, inf, 3, inf, 3], [1, 1, inf, 1, -1]), [1, 0, 1, nan, nan])


def test_every_draw_is_in_the_support(wild):
    first, second, nc = (wild.positive() for _ in range(3))
    assert (ncx2.rvs(first, nc, rng=1) >= 0).all()
    assert (ncf.rvs(first, second, nc, rng=1) >= 0).all()
    assert (abs(ncbeta.rvs(first, second, nc, rng=1) - 0.5) <= 0.5).all()


@pytest.mark.parametrize("law", [ncf, ncbeta])
def test_sizes_and_containers(law):
    assert type(law.rvs(3, 4, 1)) is np.float64
    assert law.rvs(3, pd.Series([3, 4], ["a", "b"]), 1).index.tolist() == ["a", "b"]
    assert law.rvs(3, 4, np.ma.array([1, 2], mask=[0, 1]), (3, 2)).mask.tolist() == [[False, True]] * 3
    lazy = law.rvs(3, 4, da.full(2000, 5, chunks=500), rng=1)
    assert stats.kstest(lazy.compute(), law.cdf, (3, 4, 5)).pvalue > 1e-3
    with pytest.raises(ValueError, match=r"size 3 .* and nc, of shape \(2,\)"):
        law.rvs([3, 4], 1, 1, 3)
