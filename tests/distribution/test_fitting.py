"""`fit` by the gradient, beside the true parameters and SciPy's simplex search on the same likelihood."""

import warnings

import numpy as np
import pytest
from scipy import optimize, stats

from nctdist._distribution.fitting import climb, search
from nctdist.stats import ncbeta, ncf, nct, ncx2

STANDARD = {"floc": 0, "fscale": 1}


def no_simplex(*arguments, **options):
    raise AssertionError("the gradient found no clear maximum")


def fitted(law, data, options):
    """The parameters, and whether `fit` warned."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", optimize.OptimizeWarning)
        return law.fit(data, **options), bool(caught)


def log_likelihood(law, parameters, data):
    if not isinstance(data, stats.CensoredData):
        return -law.nnlf(parameters, data)
    own, (low, high) = law(*parameters), data._interval.T
    terms = (
        own.logpdf(data._uncensored),
        own.logcdf(data._left),
        own.logsf(data._right),
        np.log(own.sf(low) - own.sf(high)),
    )
    return np.concatenate(terms).sum()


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
        (found, warned), simplex = fitted(nct, data, options), nct.fit(data, optimizer=optimize.fmin, **options)
        assert count < 8 if warned else nct.nnlf(found, data) <= nct.nnlf(simplex, data) + 1e-10


def test_a_second_cluster_does_not_trap_the_fit():
    rng = np.random.default_rng(0)
    data = np.append(nct.rvs(50, -1, size=600, random_state=rng), rng.normal(8, 1, 200))
    assert nct.nnlf(nct.fit(data, fnc=-1), data) <= nct.nnlf(nct.fit(data, fnc=-1, optimizer=optimize.fmin), data)


@pytest.mark.parametrize("law", [nct, ncf, ncx2, ncbeta], ids=lambda law: law.name)
def test_no_fit_is_below_the_true_parameters(law, wild):
    """With the ends of the support fixed, none warns. With one free, the likelihood may have no maximum."""
    rng = wild.rng
    for _ in range(wild.count // 2500):
        shapes = 10 ** rng.uniform(-0.3, 2, law.numargs)
        shapes[-1] *= rng.normal(0, 0.2) if law is nct else rng.choice([0, 1, 1, 10])
        true = (*shapes, 0, 10 ** rng.uniform(-3, 3))
        data = law.rvs(*true, size=int(10 ** rng.uniform(1.3, 2.5)), random_state=rng)
        if rng.random() < 0.15:
            limit = np.quantile(data, 0.8)
            data = stats.CensoredData.right_censored(np.minimum(data, limit), data > limit)
        both = {"floc": 0, "fscale": true[-1]}
        options = rng.choice([both, both, {"floc": 0}, {"floc": 0, "fnc": shapes[-1]}, {"fscale": true[-1]}, {}])
        found, warned = fitted(law, data, options)
        if warned:
            assert law is not nct
            assert "floc" not in options or (law is ncbeta and "fscale" not in options)
        else:
            assert log_likelihood(law, found, data) >= log_likelihood(law, true, data), (true, options)


@pytest.mark.parametrize(
    ("law", "true", "size", "seed", "options"),
    [
        (ncbeta, (19.7, 4.3, 2.9, 0, 1), 300, 51, STANDARD),
        (ncx2, (28.6, 352, 0, 13.4), 40, 52, {"floc": 0}),
        (ncbeta, (3, 30, 200, 0, 50), 200, 1, {"floc": 0}),
    ],
)
def test_a_maximum_far_from_the_start_is_reached(law, true, size, seed, options):
    """A simplex search from the true parameters is the judge."""
    data = law.rvs(*true, size=size, random_state=seed)
    judge = law.fit(data, *true[:-2], scale=true[-1], optimizer=optimize.fmin, **options)
    assert law.nnlf(law.fit(data, **options), data) <= law.nnlf(judge, data) + 1e-6


def test_data_censored_in_every_way():
    x = ncx2.rvs(4, 30, scale=2, size=300, random_state=1)
    exact, coarse = x[:100], np.floor(np.clip(x[100:], 40, 100) / 10) * 10
    low, high = np.where(coarse == 40, -np.inf, coarse), np.where(coarse == 100, np.inf, coarse + 10)
    data = stats.CensoredData.interval_censored(np.append(exact, low), np.append(exact, high))
    judge = ncx2.fit(data, 4, 30, scale=2, floc=0, optimizer=optimize.fmin)
    assert log_likelihood(ncx2, ncx2.fit(data, floc=0), data) >= log_likelihood(ncx2, judge, data) - 1e-6


def test_a_free_end_has_a_maximum_or_a_warning():
    data = ncx2.rvs(6, 0, 10, size=500, random_state=1)
    assert abs(ncx2.fit(data, fnc=0)[2] - 10) < 0.5
    with pytest.warns(optimize.OptimizeWarning, match="no maximum.* end of the support .* floc") as caught:
        ncx2.fit(ncx2.rvs(1, 1, size=200, random_state=1))
    assert [warning.filename for warning in caught] == [__file__]
    with pytest.warns(optimize.OptimizeWarning, match="a local maximum"):
        assert ncbeta.fit(ncbeta.rvs(3, 1.4, 4, size=60, random_state=2), floc=0)[1] > 1
    with pytest.warns(optimize.OptimizeWarning, match="no maximum.* fscale"):
        ncbeta.fit(ncbeta.rvs(3, 0.5, 1, size=200, random_state=1), floc=0)
    with pytest.warns(optimize.OptimizeWarning, match="scale shrinks onto a datum"):
        nct.fit([1, 1, 1, 1, 1, 1, 2, 5])


@pytest.mark.parametrize("shapes", [(3, 0.5, 1), (216, 0.2, 0), (0.5, 3, 1)])
@pytest.mark.parametrize("scale", [1, 1e4])
def test_a_beta_of_fixed_width_warns_at_either_end(shapes, scale):
    data = ncbeta.rvs(*shapes, scale=scale, size=200, random_state=0)
    with pytest.warns(optimize.OptimizeWarning, match="no maximum.* floc"):
        ncbeta.fit(data, fscale=scale)


def test_a_climb_that_is_cut_short_warns(monkeypatch):
    monkeypatch.setattr(optimize, "fmin", lambda loss, start, **options: start)
    for name in "ROUGH", "FULL":
        monkeypatch.setattr(search, name, climb.Effort(trials=1, promised=0, gained=0))
    with pytest.warns(optimize.OptimizeWarning, match="still rising"):
        ncx2.fit(ncx2.rvs(3, 1e9, size=50, random_state=1), **STANDARD)


def test_a_shape_beyond_the_search_warns():
    with pytest.warns(optimize.OptimizeWarning, match="still rising"):
        ncx2.fit(ncx2.rvs(3, 1e25, size=50, random_state=1), **STANDARD)


def test_the_rest_is_left_to_scipy():
    data = ncx2.rvs(3, 8, size=60, random_state=1)
    options = {"method": "MM", **STANDARD}
    assert ncx2.fit(data, **options) == ncx2.fit(data, optimizer=optimize.fmin, **options)
    outside = np.append(data, -1)
    with pytest.warns(optimize.OptimizeWarning, match="beyond an end of the support"):
        assert ncx2.fit(outside, floc=0) == ncx2.fit(outside, floc=0, optimizer=optimize.fmin)
    with pytest.raises(ValueError, match="All parameters fixed"):
        nct.fit(data, fdf=3, fnc=1, **STANDARD)
    with pytest.raises(stats.FitError), np.errstate(invalid="ignore"):
        nct.fit(data, fdf=-1)
