"""`tabulate`: its values, what it holds and what it leaves to the plain kernels, and the rules for arrays."""

import copy
import gc
import pickle
import weakref
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import astropy.units as u
import dask.array as da
import dask.dataframe as dd
import numpy as np
import pandas as pd
import polars as pl
import pytest
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal
from reference import SHAPES, forward_errors, inverse_errors, module_of, read, relative_error
from scipy import stats

import nctdist
from nctdist._distribution.tabulation.axis import Axis, Side
from nctdist._distribution.tabulation.pieces import MOST_PIECES, Target, make
from nctdist._native.lookup import Lookup

NAMES = ("cdf", "sf", "pdf", "ppf", "isf")
USUAL = [
    ("nct", (10, 2)),
    ("nct", (1, 0)),
    ("nct", (0.6, -40)),
    ("nct", (np.inf, 7.5)),
    ("nct", (1e9, 1e6)),
    ("ncf", (3, 20, 4)),
    ("ncf", (1, 1.5, 0)),
    ("ncx2", (0.5, 30)),
    ("ncx2", (2, 1e12)),
    ("ncbeta", (2, 3, 4)),
    ("ncbeta", (0.7, 0.8, 100)),
    ("ncbeta", (1, 1e200, 3)),
]


def held(arrays, points):
    """What the pieces alone give: with these shapes, the plain kernel gives NaN."""
    values = np.empty(points.size)
    Lookup("_table_value", arrays, "cdf", (np.nan, np.nan)).fill(points, values)
    return values


def worst_difference(law, shapes, rng, count):
    """From the plain functions, in the measures of docs/accuracy.md."""
    own = module_of(law)
    table = own.tabulate(*shapes)
    p = np.concatenate([rng.random(count), 10 ** rng.uniform(-20, 0, count), [0, 1e-310, 0.5, 1, -1, 2, np.nan]])
    x = np.concatenate([own.ppf(p, *shapes), own.isf(p, *shapes), [0, -1, 1, np.inf, -np.inf]])
    worst = 0
    for name in NAMES:
        at = x if name in ("cdf", "sf", "pdf") else p
        found, plain = getattr(table, name)(at), getattr(own, name)(at, *shapes)
        assert_array_equal(np.isnan(found), np.isnan(plain))
        least = np.full(at.size, np.finfo(float).tiny)
        if at is p:
            with np.errstate(all="ignore"):
                reach = np.exp(np.log(np.minimum(p, 1 - p)) - own.logpdf(plain, *shapes))
                least += abs(plain) + np.nan_to_num(reach, posinf=0)
        worst = max(worst, relative_error(found, plain, least)[~np.isnan(plain)].max(initial=0))
    return worst


@pytest.mark.parametrize("law", SHAPES)
def test_reference_values(law):
    """Each point has shapes of its own, and so a table of its own."""
    for region in read(law).values():
        some = {column: values[::30] for column, values in region.items()}
        for name in NAMES:
            each = np.vectorize(lambda at, *shapes, f=name: getattr(module_of(law).tabulate(*shapes), f)(at), "d")
            errors = (forward_errors if name in some else inverse_errors)(each, name, some)
            assert np.all(errors <= 5e-15), name


@pytest.mark.parametrize(("law", "shapes"), USUAL)
def test_usual_shapes_are_held_whole(law, shapes, variant, wild):
    assert worst_difference(law, shapes, wild.rng, 2000) <= 6e-15
    table, p = module_of(law).tabulate(*shapes), wild.rng.random(2000)
    for name, at in {"cdf": table.ppf(p), "pdf": table.ppf(p), "ppf": p, "isf": p}.items():
        assert np.isnan(held(table._lookup(name)._arrays, at)).mean() < 0.002, name


@pytest.mark.parametrize("law", SHAPES)
def test_any_shapes(law, wild):
    columns = [*(wild.positive() for _ in SHAPES[law]), wild.signed() if law == "nct" else wild.positive()]
    for shapes in np.transpose(columns)[: wild.count // 2000]:
        assert worst_difference(law, shapes, wild.rng, 200) <= 7.5e-15, shapes


@pytest.mark.parametrize(
    ("law", "shapes"),
    [
        ("nct", (0.0267, -0.02)),  # the slope of the quantile overflows before the quantile does
        ("ncx2", (0.1, 0)),
        ("ncx2", (3, 1e32)),  # only a few doubles wide
        ("ncbeta", (3, 0.02, 1)),  # most of it rounds to 1
        ("nct", (5, np.inf)),
        ("ncx2", (np.inf, 1)),
        ("ncf", (np.inf, np.inf, 2)),
        ("nct", (-1, 0)),
        ("ncf", (2, np.nan, 1)),
        ("ncbeta", (2, 3, -1)),
    ],
)
def test_odd_shapes(law, shapes, wild):
    assert worst_difference(law, shapes, wild.rng, 500) <= 7.5e-15


def test_values_stay_in_their_range(wild):
    p = wild.rng.random(20_000)
    assert nctdist.ncbeta.tabulate(3, 0.1, 1).ppf(p).max() == 1
    table, x = nctdist.tabulate(50, 1), 30 * p - 15
    assert table.cdf(x).max() == table.sf(x).max() == 1
    assert abs(table.cdf(x) + table.sf(x) - 1).max() <= 2.0**-53


def test_a_piece_that_is_not_proved_is_not_used():
    def kinked(x):
        return 1 + abs(x - 0.3)

    axis = Axis(Side(0, -np.inf, 1, -5), Side(0, np.inf, 1, 5))
    x = np.linspace(-4.99, 4.99, 10_001)
    found = held(make(Target(axis, kinked, lambda x, y: y)), x)
    assert 0 < np.ptp(x[np.isnan(found)]) <= 1 / 64  # the one cell with the kink
    assert np.nanmax(abs(found / kinked(x) - 1)) < 1e-15
    assert np.isnan(held(make(Target(axis, kinked, lambda x, y: y)), np.array([-5.1, 5.1, 1e300, np.nan]))).all()


@pytest.mark.parametrize(("a", "b", "nc", "name"), [(12, 4, 5, "cdf"), (12, 1, 3, "cdf"), (1, 14, 65, "pdf")])
def test_a_high_power_is_not_held_in_pieces_so_wide_that_they_cancel(a, b, nc, name):
    """Near an end these are nearly polynomials, so that a wide piece could pass its checks by the luck of rounding."""
    ends = np.geomspace(1e-17, 1e-6, 50_000)
    table = nctdist.ncbeta.tabulate(a, b, nc)
    x = np.append(table.ppf(ends), table.isf(ends))
    assert_allclose(getattr(table, name)(x), getattr(nctdist.ncbeta, name)(x, a, b, nc), rtol=4e-15)


def test_the_work_is_bounded(wild):
    tried = []

    def noise(x):
        tried.append(x.shape[1])
        return 1 + 1e-10 * wild.rng.random(x.shape)

    axis = Axis(Side(0, -np.inf, 1, -1e300), Side(0, np.inf, 1, 1e300))
    _, directory, pieces = make(Target(axis, noise, lambda x, y: y))
    assert sum(tried) == MOST_PIECES
    assert np.isnan(pieces).all()
    assert directory.nbytes < 130 * 1024


def test_every_way_in_gives_the_same_bits(variant, wild):
    """Some points are beyond the table, and a whole stretch is, so that they fill the room in which they wait."""
    p = wild.rng.random(140_000)
    p[::97], p[70_000:72_000] = 1e-30, 10 ** wild.rng.uniform(-200, -20, 2000)
    table = nctdist.ncf.tabulate(3, 20, 4)
    expected = table.ppf(p)
    assert_array_equal(expected[p < 1e-19], nctdist.ncf.ppf(p[p < 1e-19], 3, 20, 4))
    assert_array_equal([table.ppf(value) for value in p[:200].tolist()], expected[:200])
    assert_array_equal(table.ppf(p[:200].tolist()), expected[:200])
    assert_array_equal(table.ppf(p[::-1]), expected[::-1])
    assert_array_equal(table.ppf(p[::-3]), expected[::-3])
    assert_array_equal(table.ppf(p.reshape(7, -1)), expected.reshape(7, -1))
    assert_array_equal(table.ppf(p.reshape(7, -1).T), expected.reshape(7, -1).T)
    assert_array_equal(table.ppf(p.astype(">f8")), expected)
    assert_array_equal(table.ppf(np.frombuffer(b"." + p.tobytes(), offset=1)), expected)
    assert_array_equal(nctdist.ncf.tabulate(3, 20, 4).ppf(p[5:22]), expected[5:22])


def test_scalars_and_empty_arrays():
    table = nctdist.tabulate(np.float32(10), np.array(2))
    for one in 1, 1.0, True, np.float32(1), np.array(1.0), np.longdouble(1):
        assert type(table.cdf(one)) is np.float64
        assert table.cdf(one) == table.cdf([1])[0]
    assert table.cdf(10**400) == 1
    assert table.pdf(np.empty((0, 3))).shape == (0, 3)
    assert table.ppf(p=[]).shape == (0,)


def test_bad_arguments_are_named():
    with pytest.raises(TypeError, match=r"dfd must be a scalar, not of shape \(2,\)"):
        nctdist.ncf.tabulate(1, [2, 3], 4)
    with pytest.raises(TypeError, match="nc must be real numbers, not text"):
        nctdist.tabulate(1, "2")
    with pytest.raises(TypeError, match="q must be real numbers, not complex"):
        nctdist.tabulate(1, 2).isf(1j)
    with pytest.raises(TypeError, match="x must be pure numbers"):
        nctdist.tabulate(1, 2).cdf(3 * u.m)
    assert np.isnan(nctdist.tabulate(3, np.ma.masked).cdf(1))


def test_containers():
    table, x = nctdist.ncx2.tabulate(3, 4), np.linspace(0.5, 20, 50)
    expected = table.sf(x)
    series = pd.Series(x, index=range(100, 150), name="x")
    pd.testing.assert_series_equal(table.sf(series), pd.Series(expected, series.index, name="x"), check_exact=True)
    assert table.sf(pd.Series([1, None], dtype="Int64")).isna().tolist() == [False, True]
    assert table.sf(xr.DataArray(x, dims="i", attrs={"unit": "m"})).identical(xr.DataArray(expected, dims="i"))
    assert_array_equal(table.sf(np.ma.masked_greater(x, 10)).mask, x > 10)
    assert table.sf(100 * u.cm / u.m) == table.sf(1)
    assert table.sf(pl.Series([*x, None])).to_list() == [*expected, None]
    assert_array_equal(pl.DataFrame({"x": x}).select(table.sf(pl.col("x")))["x"], expected)
    for lazy in da.from_array(x, chunks=20), dd.from_pandas(series, npartitions=2):
        assert_array_equal(pickle.loads(pickle.dumps(table.sf(lazy))).compute(), expected)


@pytest.mark.parametrize(("law", "shapes"), [USUAL[0], USUAL[5], USUAL[7], USUAL[9]])
def test_draws_are_quantiles_of_one_uniform_each(law, shapes):
    table, generator = module_of(law).tabulate(*shapes), np.random.default_rng(1)
    uniform = np.random.default_rng(1).random(40_002)
    draws = table.rvs((2, 20_000), rng=generator)
    assert_array_equal(draws, table.ppf(uniform[:-2]).reshape(2, -1), strict=True)
    assert [table.rvs(rng=generator), table.rvs((), rng=generator)] == list(table.ppf(uniform[-2:]))
    assert stats.ks_2samp(draws[0], module_of(law).rvs(*shapes, size=20_000, rng=2)).pvalue > 0.001
    assert table.rvs(0).shape == (0,)


def test_a_uniform_of_zero_gives_a_finite_draw():
    def stuck_at_zero():
        bits = np.random.MT19937()
        bits.state = {"bit_generator": "MT19937", "state": {"key": np.zeros(624, np.uint32), "pos": 0}}
        return np.random.Generator(bits)

    table = nctdist.tabulate(10, 2)
    assert stuck_at_zero().random() == 0
    assert table.rvs(rng=stuck_at_zero()) == table.rvs(1, rng=stuck_at_zero()) == table.ppf(2.0**-54)


def test_it_is_immutable_and_pickles_as_its_shapes():
    for table in nctdist.tabulate(10, 2), nctdist.ncbeta.tabulate(2, 3, 4):
        value, stored = table.cdf(0.5), pickle.dumps(table)
        assert len(stored) < 100
        assert b"._" not in stored  # no private module
        for again in pickle.loads(stored), copy.deepcopy(table), eval(repr(table)):
            assert (again, hash(again), again.cdf(0.5)) == (table, hash(table), value)
        with pytest.raises(AttributeError):
            table.nc = 3
    assert nctdist.tabulate(3, 4) != nctdist.ncx2.tabulate(3, 4)


def test_first_use_from_several_threads(wild):
    p, start = wild.rng.random(5000), Barrier(6)

    def use(table):
        start.wait()
        return [getattr(table, name)(p) for name in NAMES]

    with ThreadPoolExecutor(6) as pool:
        for nc in range(5):
            expected = [getattr(nctdist.tabulate(7, nc), name)(p) for name in NAMES]
            for found in pool.map(use, [nctdist.tabulate(7, nc)] * 6):
                assert_array_equal(found, expected)


def test_a_table_leaves_nothing_behind():
    table = nctdist.tabulate(7, 2)
    table.cdf(1), table.cdf([1, 2]), table.rvs(2)
    pieces = weakref.ref(table._lookup("cdf")._arrays[2])
    gc.disable()  # so that a cycle would show too
    try:
        del table
        assert pieces() is None
    finally:
        gc.enable()
