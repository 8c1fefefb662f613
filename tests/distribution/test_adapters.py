"""The SciPy and Numba faces."""

import pickle
import re
import subprocess
import sys

import mpmath as mp
import numba
import numpy as np
import pytest
import scipy.special
import scipy.stats
from numpy.testing import assert_array_equal

import nctdist
from nctdist import jit, ncbeta, ncf, ncx2, special, stats
from nctdist.stats import NoncentralT, nct

X = np.array([-30, -1, 0.5, 4, 200])
P = np.array([1e-200, 0.1, 0.5, 0.99])
LAWS = pytest.mark.parametrize(
    ("own", "old", "new", "shapes"),
    [
        (nctdist, nct, NoncentralT, {"df": 12, "nc": 2}),
        (ncf, stats.ncf, stats.NoncentralF, {"dfn": 3, "dfd": 20, "nc": 4}),
        (ncx2, stats.ncx2, stats.NoncentralChiSquare, {"df": 3, "nc": 40}),
        (ncbeta, stats.ncbeta, stats.NoncentralBeta, {"a": 2, "b": 7, "nc": 9}),
    ],
    ids=["nct", "ncf", "ncx2", "ncbeta"],
)


@pytest.fixture(autouse=True)
def without_scipys_own(monkeypatch):
    for module in (scipy.special, scipy.special._ufuncs):
        for name in [name for name in dir(module) if re.match("_?(nct|ncf|ncx2|chndtr)", name)]:
            monkeypatch.setattr(module, name, None)
    for name in ("nct", "ncf", "ncx2"):
        monkeypatch.setattr(scipy.stats, name, None)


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


@LAWS
def test_every_form_gives_the_same(own, old, new, shapes):
    frozen, variable = pickle.loads(pickle.dumps((old(**shapes), new(**shapes))))
    made, x = scipy.stats.make_distribution(old)(**shapes), np.r_[X, 0, 1]
    for name, newer in {"pdf": "pdf", "logcdf": "logcdf", "sf": "ccdf", "ppf": "icdf", "isf": "iccdf"}.items():
        first = P if name in ("ppf", "isf") else x
        for function in (getattr(frozen, name), getattr(variable, newer), getattr(made, newer)):
            assert_array_equal(function(first), getattr(own, name)(first, **shapes))
    moments = tuple(getattr(own, name)(**shapes) for name in ("mean", "var", "skew", "kurtosis"))
    assert frozen.stats("mvsk") == moments
    for other in (variable, made):
        found = other.mean(), other.variance(), other.skewness(), other.kurtosis(convention="excess")
        assert found == pytest.approx(moments, rel=1e-12)
        assert (other.entropy(), other.moment(5)) == (frozen.entropy(), frozen.moment(5))
        assert_array_equal(other.sample(4, rng=1), own.rvs(**shapes, size=4, rng=1))
    assert frozen.entropy() == pytest.approx(frozen.expect(lambda x: -frozen.logpdf(x)), rel=1e-9)


@LAWS
def test_plain_numbers_give_what_arrays_give(own, old, new, shapes):
    for values in (list(shapes.values()), [-1] * len(shapes)):
        for options in ({}, {"loc": 0.25, "scale": 3}, {"scale": -1}, {"loc": np.nan}):
            for name in ("cdf", "sf", "pdf", "logcdf", "logsf", "logpdf", "ppf", "isf"):
                method, x = getattr(old, name), [-1, 0, 0.25, 0.5, 1, 3.25, np.inf, np.nan]
                found = [method(point, *values, **options) for point in x]
                assert found == pytest.approx(method(x, *values, **options), rel=3e-16, abs=0, nan_ok=True)
                assert {type(value) for value in found} == {np.float64}
            for moments in ("v", "km", "mvsk"):
                arrays = map(np.array, values)
                assert_array_equal(*(old.stats(*given, **options, moments=moments) for given in (values, arrays)))


@LAWS
def test_fit_beats_the_truth(own, old, new, shapes):
    data, truth = old.rvs(**shapes, size=400, random_state=2), (*shapes.values(), 0, 1)
    assert old.nnlf(old.fit(data, floc=0, fscale=1), data) <= old.nnlf(truth, data)
    assert old.nnlf(old.fit(data), data) <= old.nnlf(truth, data)


def beta_entropy(a, b):
    a, b = mp.mpf(a), mp.mpf(b)
    return mp.log(mp.beta(a, b)) - (a - 1) * mp.digamma(a) - (b - 1) * mp.digamma(b) + (a + b - 2) * mp.digamma(a + b)


@pytest.mark.parametrize("a", [1e-5, 0.01, 0.5, 3, 1e3, 1e30])
def test_entropy_of_central_relatives(a):
    with mp.workdps(80):
        gamma = a + mp.loggamma(a) + (1 - mp.mpf(a)) * mp.digamma(a)
        assert stats.ncx2.entropy(2 * a, 0) == pytest.approx(float(gamma + mp.ln2), rel=1e-13)
        for b in (1e-3, 0.4, 20):
            assert stats.ncbeta.entropy(a, b, 0) == pytest.approx(float(beta_entropy(a, b)), rel=1e-13)
            f = beta_entropy(a, b) + mp.log(mp.mpf(b) / a) + 2 * (mp.digamma(mp.mpf(a) + b) - mp.digamma(b))
            assert stats.ncf.entropy(2 * a, 2 * b, 0) == pytest.approx(float(f), rel=1e-13)


@pytest.mark.parametrize(("df", "nc"), [(0.002, 3), (0.5, 10), (4, 2)])
def test_entropy_of_the_chi_square(df, nc):
    def integrand(u):
        """In u = ln x."""
        x, a = mp.exp(u), mp.mpf(df) / 2
        log_pdf = (a - 1) * u - (x + nc) / 2 + mp.log(mp.hyp0f1(a, nc * x / 4) / 2**a / mp.gamma(a))
        return -log_pdf * mp.exp(log_pdf + u)

    with mp.workdps(20):
        true = mp.quad(integrand, [-1e5, -1e4, -1e3, -100, -20, -5, 0, 2, 4, 6])
    assert stats.ncx2.entropy(df, nc) == pytest.approx(float(true), rel=1e-13)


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


def test_entropy_where_the_variance_is_no_double():
    normal, decade = np.log(2 * np.pi * np.e) / 2, np.log(10)
    assert nct.entropy(5e99, 1e250) == pytest.approx(normal + 200 * decade, rel=1e-15)
    assert stats.ncx2.entropy(1, 1e308) == pytest.approx(normal + np.log(2) + 154 * decade, rel=1e-15)
    assert stats.ncbeta.entropy(1e300, 1e20, 1) == pytest.approx(normal - 290 * decade, rel=1e-15)
    assert_array_equal(stats.ncf.entropy([np.inf, 3], np.inf, [1, np.inf]), [-np.inf, np.inf])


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


def test_special_of_f_and_the_chi_square():
    p = special.ncfdtr(3, 20, 4, 2.5)
    assert p == ncf.cdf(2.5, 3, 20, 4)
    roots = special.ncfdtri(3, 20, 4, p), special.ncfdtrinc(3, 20, p, 2.5)
    assert (*roots, special.ncfdtridfn(p, 20, 4, 2.5), special.ncfdtridfd(3, p, 4, 2.5)) == pytest.approx(
        (2.5, 4, 3, 20), rel=1e-12
    )
    p = special.chndtr(6, 3, 4)
    assert p == ncx2.cdf(6, 3, 4)
    assert (special.chndtrix(p, 3, 4), special.chndtridf(6, p, 4), special.chndtrinc(6, 3, p)) == pytest.approx(
        (6, 3, 4), rel=1e-14
    )
    assert np.isnan(
        [special.chndtrinc(6, 3, 0.99), special.chndtridf(6, 0.99, 4), special.ncfdtrinc(3, 20, 0.99, 1)]
    ).all()
    assert special.ncfdtr(3, 20, 4, X, dtype="f4").dtype == "f4"


@pytest.mark.parametrize(("law", "shapes"), [("ncf", (3, 9, 2)), ("ncx2", (3, 2)), ("ncbeta", (3, 9, 2))])
def test_jit_of_the_relatives(law, shapes):
    module = getattr(jit, law)
    for name in module.__all__:
        assert getattr(module, name)(0.3, *shapes) == getattr(getattr(nctdist, law), name)(0.3, *shapes)


def test_jit_of_the_relatives_in_a_cached_caller(tmp_path):
    (tmp_path / "user.py").write_text(
        "import numba\nfrom nctdist import jit\n"
        "@numba.njit(cache=True, fastmath=True)\n"
        "def f(x): return jit.ncf.sf(x, 3, nc=2, dfd=9), jit.ncx2.ppf(x, 3, 2), jit.ncbeta.logpdf(x, 3, 9, 2)\n"
        "print(*f(0.3), len(f.stats.cache_hits))"
    )
    for hits in (0, 1):
        printed = subprocess.check_output([sys.executable, tmp_path / "user.py"]).split()
        assert list(map(float, printed)) == [
            ncf.sf(0.3, 3, 9, 2),
            ncx2.ppf(0.3, 3, 2),
            ncbeta.logpdf(0.3, 3, 9, 2),
            hits,
        ]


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
