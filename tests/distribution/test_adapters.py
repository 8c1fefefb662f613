"""The SciPy and Numba faces."""

import pickle

import mpmath as mp
import numba
import numpy as np
import pytest
import scipy.special
import scipy.stats
from numpy.testing import assert_array_equal

import nctdist
from nctdist import jit, special
from nctdist.stats import NoncentralT, nct

X = np.array([-30, -1, 0.5, 4, 200])
P = np.array([1e-200, 0.1, 0.5, 0.99])


@pytest.fixture(autouse=True)
def without_scipys_own(monkeypatch):
    for module in (scipy.special, scipy.special._ufuncs):
        for name in [name for name in dir(module) if "nct" in name and "function" not in name]:
            monkeypatch.setattr(module, name, None)
    monkeypatch.setattr(scipy.stats, "nct", None)


@pytest.mark.parametrize("name", ["cdf", "sf", "pdf", "logcdf", "logsf", "logpdf"])
def test_nct_forward(name):
    assert_array_equal(getattr(nct, name)(X, 7, 2), getattr(nctdist, name)(X, 7, 2))
    assert_array_equal(getattr(nct(df=7, nc=2, loc=1), name)(X + 1), getattr(nctdist, name)(X, 7, 2))


def test_nct_inverses_and_moments():
    frozen = pickle.loads(pickle.dumps(nct(7, 2, loc=1, scale=4)))
    assert_array_equal(frozen.ppf(P), 1 + 4 * nctdist.ppf(P, 7, 2))
    assert_array_equal(frozen.isf(P), 1 + 4 * nctdist.isf(P, 7, 2))
    assert frozen.interval(0.5) == tuple(frozen.ppf([0.25, 0.75]))
    moments = 1 + 4 * nctdist.mean(7, 2), 16 * nctdist.var(7, 2), nctdist.skew(7, 2), nctdist.kurtosis(7, 2)
    assert frozen.stats("mvsk") == pytest.approx(moments, rel=1e-15)
    assert nct.moment(5, 7, 2) == nctdist.moment(5, 7, 2)
    assert nct.expect(lambda x: x * x, (7, 2)) == pytest.approx(5 * 7 / 5, rel=1e-9)
    assert np.isnan(nct.cdf(1, -1, 2))


def student_entropy(df):
    n = mp.mpf(df)
    return float((n + 1) / 2 * (mp.digamma((n + 1) / 2) - mp.digamma(n / 2)) + mp.log(mp.sqrt(n) * mp.beta(n / 2, 0.5)))


def test_entropy():
    with mp.workdps(30):
        assert nct.entropy([0.001, 0.5, 30], 0) == pytest.approx(
            [student_entropy(df) for df in (0.001, 0.5, 30)], rel=1e-12
        )
        assert nct.entropy(np.inf, 50) == pytest.approx(float(mp.log(2 * mp.pi * mp.e) / 2), rel=1e-12)
        # For large nc, T is nc/S; at df = 2 the entropy of 1/S is 1 − ln 2 + 3γ/2.
        assert nct.entropy(2, 1e9) == pytest.approx(float(1 + mp.log(1e9 / 2) + 1.5 * mp.euler), rel=1e-12)


def test_fit_and_kstest():
    data = nct.rvs(6, 2, loc=1, scale=3, size=3000, random_state=1)
    assert scipy.stats.kstest(data, nct(6, 2, 1, 3).cdf).pvalue > 0.01
    assert nct.fit(data, floc=1, fscale=3)[:2] == pytest.approx((6, 2), rel=0.15)
    assert nct.nnlf(nct.fit(data), data) <= nct.nnlf((6, 2, 1, 3), data)
    assert nct.nnlf(nct.fit(-data), -data) <= nct.nnlf((6, -2, -1, 3), -data)
    bounded = scipy.stats.fit(nct, data[:300], {"df": (1, 30), "nc": (0, 5), "loc": (1, 1), "scale": (3, 3)})
    assert bounded.params.nc == pytest.approx(2, rel=0.2)


def test_no_data_cannot_be_fitted():
    with pytest.raises(ValueError, match="no data"):
        nct.fit([])


def test_make_distribution_takes_nct():
    variable = scipy.stats.make_distribution(nct)(df=5, nc=1)
    assert (variable.cdf(1), variable.logpdf(1)) == (nctdist.cdf(1, 5, 1), nctdist.logpdf(1, 5, 1))
    assert (variable.iccdf(0.1), variable.moment(3)) == (nctdist.isf(0.1, 5, 1), nctdist.moment(3, 5, 1))
    assert variable.entropy() == nct.entropy(5, 1)


def test_random_variable():
    variable = pickle.loads(pickle.dumps(NoncentralT(df=7, nc=2)))
    assert_array_equal(variable.ccdf(X), nctdist.sf(X, 7, 2))
    assert_array_equal(variable.logpdf(X), nctdist.logpdf(X, 7, 2))
    assert_array_equal(variable.icdf(P), nctdist.ppf(P, 7, 2))
    assert variable.ilogccdf(-900.0) == nctdist.ilogsf(-900, 7, 2)
    assert variable.mode() == nctdist.mode(7, 2)
    assert variable.kurtosis() == pytest.approx(nctdist.kurtosis(7, 2) + 3)
    assert variable.entropy() == nct.entropy(7, 2)
    assert (2 * variable + 1).cdf(3) == nctdist.cdf(1, 7, 2)
    assert NoncentralT(df=1e9, nc=1e5).variance() == nctdist.var(1e9, 1e5)
    assert NoncentralT(df=[3, np.inf], nc=1).sample(5, rng=1).shape == (5, 2)


def test_special():
    assert special.nctdtr(7, 2, 1.5) == nctdist.cdf(1.5, 7, 2)
    assert special.nctdtrit(7, 2, 0.3) == nctdist.ppf(0.3, 7, 2)
    assert special.nctdtrinc(7, 0.3, 1.5) == nctdist.nc_from_cdf(0.3, 1.5, 7)
    assert special.nctdtridf(0.9, 0.5, 2) == nctdist.df_from_cdf(0.9, 2, 0.5)
    x = X.copy()
    assert special.nctdtr(7, 2, x, out=x) is x
    assert_array_equal(x, nctdist.cdf(X, 7, 2))
    out = np.zeros(5, "f4")
    special.nctdtr(7, 2, X, (out,), where=X > 1)
    assert_array_equal(out, np.where(X > 1, x, 0).astype("f4"))


def test_jit_from_a_fastmath_caller(wild):
    @numba.njit(fastmath=True)
    def caller(x, p, df, nc, out):
        for i in range(x.size):
            out[0, i], out[1, i] = jit.cdf(x[i], df[i], nc[i]), jit.sf(x[i], df[i], nc[i])
            out[2, i], out[3, i] = jit.logcdf(x[i], df[i], nc[i]), jit.logsf(x[i], df[i], nc[i])
            out[4, i], out[5, i] = jit.pdf(x[i], df[i], nc[i]), jit.logpdf(x[i], nc=nc[i], df=df[i])
            out[6, i], out[7, i] = jit.ppf(p[i], df[i], nc[i]), jit.isf(p[i], df[i], nc[i])

    (x, df, nc), p = (column[:3000] for column in wild.points()), wild.rng.random(3000)
    out = np.empty((8, 3000))
    caller(x, p, df, nc, out)
    for found, name in zip(out, ["cdf", "sf", "logcdf", "logsf", "pdf", "logpdf", "ppf", "isf"], strict=True):
        first = p if name in ("ppf", "isf") else x
        assert_array_equal(found, getattr(nctdist, name)(first, df, nc))
        assert found[0] == getattr(jit, name)(first[0], df[0], nc[0])


def test_jit_takes_integers_and_works_in_a_ufunc():
    assert_array_equal(
        numba.vectorize(lambda n: jit.cdf(1, n, np.float32(2)))(np.arange(1, 5)), nctdist.cdf(1, range(1, 5), 2)
    )


def test_jit_raises_no_floating_point_flags():
    with np.errstate(all="raise"):
        assert_array_equal(numba.vectorize(lambda p: jit.ppf(p, 5, 2))(P), nctdist.ppf(P, 5, 2))
