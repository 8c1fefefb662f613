"""`fit` by the gradient, beside SciPy's simplex search on the same likelihood."""

import numpy as np
import pytest
from scipy import optimize, stats

from nctdist.stats import ncbeta, ncf, nct, ncx2

STANDARD = {"floc": 0, "fscale": 1}


def no_simplex(*arguments, **options):
    raise AssertionError("the gradient found no clear maximum")


@pytest.mark.parametrize(
    ("law", "shapes", "options"),
    [
        (nct, (5, 1.5), {}),
        (nct, (1.5, -2), {"loc": 0.5, "scale": 2}),
        (nct, (5, 1.5), {"fdf": 5}),
        (nct, (5, 1.5), {"f1": 0}),
        (nct, (np.inf, 1.5), {"fix_nc": 1, "fscale": 1.1}),  # the best df is infinite
        (ncx2, (3, 8), {"floc": 0}),
        (ncx2, (3, 0), {"f0": 3.2, **STANDARD}),  # the best nc is 0
        (ncf, (4, 9, 6), STANDARD),
        (ncbeta, (1, 6, 3), STANDARD),
    ],
)
def test_the_gradient_alone_climbs_as_high_as_the_simplex(law, shapes, options, monkeypatch):
    data = law.rvs(*shapes, size=1000, random_state=2)
    simplex = law.fit(data, optimizer=optimize.fmin, **options)
    monkeypatch.setattr(optimize, "fmin", no_simplex)
    found = law.fit(data, **options)
    assert law.nnlf(found, data) <= law.nnlf(simplex, data) + 1e-10
    assert np.isfinite(found).all()


def test_a_fixed_value_may_be_an_array_of_one():
    data = nct.rvs(5, 1, size=100, random_state=0)
    assert nct.fit(data, floc=np.zeros(1))[:2] == nct.fit(data, floc=0)[:2]


def test_no_sample_is_fitted_worse(wild):
    rng = wild.rng
    for _ in range(wild.count // 2500):
        count = int(10 ** rng.uniform(0, 2.7))
        data = nct.rvs(10 ** rng.uniform(0, 2), rng.normal(0, 3), size=count, random_state=rng)
        data = np.append(data, rng.normal(rng.normal(0, 10), 1, count // rng.choice([3, 1000])))
        options = rng.choice([{}, {"floc": 0}, {"fnc": 1}, STANDARD])
        found, simplex = nct.fit(data, **options), nct.fit(data, optimizer=optimize.fmin, **options)
        assert nct.nnlf(found, data) <= nct.nnlf(simplex, data) + 1e-10


def test_a_second_cluster_does_not_trap_the_fit():
    rng = np.random.default_rng(0)
    data = np.append(nct.rvs(50, -1, size=600, random_state=rng), rng.normal(8, 1, 200))
    assert nct.nnlf(nct.fit(data, fnc=-1), data) <= nct.nnlf(nct.fit(data, fnc=-1, optimizer=optimize.fmin), data)


def test_the_rest_is_left_to_scipy():
    data = ncx2.rvs(3, 8, size=60, random_state=1)
    censored = stats.CensoredData.right_censored(np.minimum(data, 15), data > 15)
    for given, options in (data, {}), (censored, STANDARD), (data, {"method": "MM", **STANDARD}):
        assert ncx2.fit(given, **options) == ncx2.fit(given, optimizer=optimize.fmin, **options)
    outside = np.append(data, -1)
    assert ncx2.fit(outside, floc=0) == ncx2.fit(outside, floc=0, optimizer=optimize.fmin)
    with pytest.raises(ValueError, match="All parameters fixed"):
        nct.fit(data, fdf=3, fnc=1, **STANDARD)
    with pytest.raises(stats.FitError), np.errstate(invalid="ignore"):
        nct.fit(data, fdf=-1)
