"""`value_and_grad`: against reference derivatives, at the limits, and under the rules for arrays."""

import pickle
import subprocess
import sys
import threading
import tracemalloc

import dask.array as da
import dask.dataframe as dd
import mpmath
import numpy as np
import pandas as pd
import polars as pl
import pytest
import xarray as xr
from gradient_errors import FOLDER, errors_of, names_of
from numpy.testing import assert_allclose, assert_array_equal
from reference import INVERSES, SHAPES, module_of, read

import nctdist
from nctdist import ncbeta, ncf, ncx2, value_and_grad

FORWARD = ("cdf", "sf", "pdf", "logcdf", "logsf", "logpdf")
TABLES = {law: read(law, FOLDER) for law in SHAPES}
each_law = pytest.mark.parametrize("law", SHAPES)


def everyday(law):
    return [TABLES[law]["everyday"][name] for name in names_of(law)]


def anywhere(law, wild):
    """A fifth of `wild`'s points, with some arguments infinite or 0."""
    x, df, nc = wild.points()
    if law != "nct":
        x, nc = abs(x) / (1 + abs(x)) if law == "ncbeta" else abs(x), abs(nc)
    point = np.array([x, df, *[wild.positive()] * (len(SHAPES[law]) - 1), nc])[:, ::5]
    return np.where(wild.rng.random(point.shape) < 0.05, wild.rng.choice([0, 2, np.inf], point.shape), point)


@each_law
def test_reference_values(law, variant):
    for region, columns in TABLES[law].items():
        for key, errors in errors_of(law, columns).items():
            in_shape = key.split("_")[1] in SHAPES[law]
            limit = (1e-2 if in_shape else 1e-9) if region == "remote" else 3e-13 if in_shape else 3e-14
            assert errors.max() <= limit, (region, key, [columns[name][errors.argmax()] for name in names_of(law)])


def test_the_density_in_nc_at_large_nc(wild):
    """It is a Kummer function. The smallest dfd are beyond the reach of its expansion, and their tails are level."""
    rng, count = wild.rng, wild.count // 200
    (dfn, dfd), nc = 10 ** rng.uniform(-2, rng.choice([-1, 2], count), (2, count)), 10 ** rng.uniform(2, 8, count)
    point = np.array([ncf.ppf(rng.uniform(0, 0.7, count), dfn, dfd, nc), dfn, dfd, nc])
    found = value_and_grad(ncf.logpdf, *point, wrt="nc")[1].nc
    floor = np.maximum(*(abs(value_and_grad(tail, *point, wrt="nc")[1].nc) for tail in (ncf.logcdf, ncf.logsf)))
    with mpmath.workdps(150):
        for k, (x, m, n, nc) in enumerate(map(mpmath.mpf, each) for each in point.T):
            a, both, y = m / 2, (m + n) / 2, m * x / (m * x + n)
            ratio = mpmath.hyp1f1(both + 1, a + 1, nc * y / 2) / mpmath.hyp1f1(both, a, nc * y / 2)
            true = (y * both / a * ratio - 1) / 2
            assert abs(found[k] - true) <= 2e-14 * (abs(true) + floor[k]), point[:, k]


@each_law
def test_the_other_functions_follow_from_the_smaller_tail_and_the_density(law):
    own, columns, point = module_of(law), TABLES[law]["everyday"], everyday(law)
    lower, upper, density = own.cdf(*point), own.sf(*point), own.pdf(*point)
    tail, pdf = (np.array([columns[f"{of}_{name}"] for name in names_of(law)]) for of in ("tail", "pdf"))
    rise = np.where(columns["upper"], -upper, lower) * tail
    expected = {"cdf": rise, "sf": -rise, "logcdf": rise / lower, "logsf": -rise / upper, "pdf": density * pdf}
    for name, gradient in expected.items():
        assert_allclose(value_and_grad(getattr(own, name), *point)[1], gradient, rtol=1e-9, err_msg=name)
    assert_array_equal(value_and_grad(own.cdf, *point)[1].x, density)
    assert_array_equal(value_and_grad(own.cdf, *point)[1].nc, own.dcdf_dnc(*point))

    for name in INVERSES:
        forward = name.removeprefix("nc_from_").removeprefix("i").replace("ppf", "cdf")
        slopes, unknown = expected[forward], -1 if name.startswith("nc") else 0
        others, by_others = np.delete(point, unknown, axis=0), np.delete(slopes, unknown, axis=0)
        root, gradient = value_and_grad(getattr(own, name), getattr(own, forward)(*point), *others)
        assert_allclose(root, point[unknown], rtol=1e-9)
        assert_allclose(gradient, [1 / slopes[unknown], *(-by_others / slopes[unknown])], rtol=1e-8, err_msg=name)


@each_law
@pytest.mark.parametrize("name", [*FORWARD, "ppf", "nc_from_sf"])
def test_the_value_is_the_functions_and_a_derivative_is_nan_only_with_it(law, name, wild):
    function, point = getattr(module_of(law), name), anywhere(law, wild)
    if name not in FORWARD:
        point = np.array([wild.rng.random(point.shape[1]), *(point[1:] if name == "ppf" else point[:-1])])
    value, gradient = value_and_grad(function, *point)
    assert_array_equal(value, function(*point))
    for derivative in gradient:
        assert_array_equal(np.isnan(derivative), np.isnan(value))


@each_law
@pytest.mark.parametrize("name", ["logsf", "logpdf"])
def test_a_derivative_depends_on_its_own_point_alone(law, name, wild):
    function, point = getattr(module_of(law), name), anywhere(law, wild)
    gradient, order = value_and_grad(function, *point)[1], wild.rng.permutation(point.shape[1])
    for k, argument in enumerate(gradient._fields):
        alone = value_and_grad(function, *point[:, order], wrt=argument)[1]
        assert [derivative is not None for derivative in alone] == [j == k for j in range(len(point))]
        assert_array_equal(alone[k], gradient[k][order])
    for i in range(20):
        assert_array_equal(value_and_grad(function, *point[:, i])[1], np.array(gradient)[:, i])


@pytest.mark.parametrize(
    ("function", "point", "expected"),
    [
        (nctdist.logpdf, (1, np.inf, 3), (2, 0, -2)),
        (nctdist.logcdf, (-1e100, np.inf, 0), (1e100, 0, -1e100)),
        (nctdist.cdf, (0, 7, 0), (nctdist.pdf(0, 7, 0), 0, -((2 * np.pi) ** -0.5))),
        (nctdist.logpdf, (0, 1, 1e-300), (1e-300 * np.pi**0.5 / 2**0.5, np.log(2) - 0.5, 0)),
        (nctdist.logsf, (1e300, 2, 0), (-2e-300, -300 * np.log(10) + 1 - np.log(2) / 2, 2 / (np.pi / 2) ** 0.5)),
        (nctdist.logcdf, (np.inf, 3, 1), (0, 0, 0)),
        (nctdist.logcdf, (-np.inf, 3, 1), (0, 0, 0)),
        (nctdist.ppf, (0.5, np.inf, 1), ((2 * np.pi) ** 0.5, 0, 1)),
        (nctdist.isf, (0, 3, 1), (-np.inf, 0, 0)),
        (ncx2.logpdf, (-1, 3, 1), (0, 0, 0)),
        (ncx2.cdf, (0, 2, 0), (0.5, 0, 0)),
        (ncx2.ppf, (0, 2, 0), (2, 0, 0)),
        (ncx2.logpdf, (1e-200, 2, 6), (1, (np.log(0.5e-200) + np.euler_gamma) / 2, -0.5)),
        (ncx2.logsf, (1e300, 2, 0), (-0.5, None, 2.5e299)),
        (ncx2.logpdf, (1e-9, 1e-20, 1), (1e-20 / 2 / 1e-9 * (1 - 4e9) - 0.5 + 1 / 8, None, None)),
        (ncf.logpdf, (2, 4, np.inf, 0), (-1.5, None, 0, 0.5)),
        (ncf.logcdf, (2, np.inf, 2, 5), (0.25, 0, None, 0)),
        (ncbeta.logpdf, (1, 3, 1, 0), (2, None, None, 1 / 6)),
        (ncx2.marcum_q, (1, 0, 3), (None, 0, -3 * np.exp(-4.5))),
        (ncx2.marcum_q, (0.5, 2, 0), (0, 0, -((2 / np.pi) ** 0.5) * np.exp(-2))),
        (ncx2.marcum_q, (0.4, 2, 0), (0, 0, -np.inf)),
        (ncx2.marcum_q, (0.6, 2, 0), (0, 0, 0)),
        (ncx2.marcum_q, (1, 1e200, 1e200), (None, (2 * np.pi) ** -0.5, -((2 * np.pi) ** -0.5))),
        (nctdist.mean, (np.inf, 3), (0, 1)),
        (nctdist.var, (5, np.inf), (0, 0)),
        (ncx2.var, (3, 0), (2, 4)),
        (ncf.var, (4, np.inf, 2), (-3 / 8, 0, 1 / 4)),
    ],
)
def test_limits_and_closed_forms(function, point, expected):
    for found, true in zip(value_and_grad(function, *point)[1], expected, strict=True):
        if true is not None:
            assert found == pytest.approx(true, rel=1e-9, abs=1e-13 * (true == 0))


def test_containers_are_kept():
    x, df = np.array([0.5, 1, 4]), np.array([[2.0], [9]])
    expected = value_and_grad(ncx2.logsf, x, 3, 1)
    for wrap in pd.Series, pl.Series, xr.DataArray, np.ma.array, da.from_array:
        value, gradient = value_and_grad(ncx2.logsf, wrap(x), 3, 1, wrt=["nc", "df"])
        assert type(value) is type(gradient.df) is type(gradient.nc) is type(wrap(x))
        assert gradient.x is None
        assert_array_equal(np.asarray(pickle.loads(pickle.dumps(gradient)).df), expected[1].df)
    gradient = value_and_grad(nctdist.cdf, np.ma.array(x, mask=[1, 0, 0]), df, 1)[1]
    assert gradient.nc.mask.tolist() == [[True, False, False]] * 2
    assert type(value_and_grad(nctdist.cdf, np.float32(1), 2, True)[1].df) is np.float64
    assert value_and_grad(nctdist.ppf, [], df, 1)[1].p.shape == (2, 0)


def test_a_dask_dataframe_computes_in_a_new_process():
    x = dd.from_pandas(pd.Series([1.0, 2]), 1)
    value, gradient = value_and_grad(ncf.sf, x, 3, 4, 5)
    code = "import pickle, sys; print([column.compute().tolist() for column in pickle.load(sys.stdin.buffer)])"
    printed = subprocess.check_output([sys.executable, "-c", code], input=pickle.dumps([value, gradient.dfd]))
    value, gradient = value_and_grad(ncf.sf, [1, 2], 3, 4, 5)
    assert printed.decode().strip() == str([value.tolist(), gradient.dfd.tolist()])


def test_threads_share_a_large_array_in_flat_memory():
    x, df = np.linspace(-3, 3, 1000, dtype=np.float32)[:, None], np.arange(1, 301)
    nctdist.set_num_threads(2)
    tracemalloc.start()
    try:
        value, gradient = value_and_grad(nctdist.logpdf, x, df, 1, wrt="nc")
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
        nctdist.set_num_threads(None)
    assert peak < 2.6 * value.nbytes
    assert_array_equal(gradient.nc[::97], [value_and_grad(nctdist.logpdf, row, df, 1)[1].nc for row in x[::97]])


def test_a_small_stack_is_enough(variant, wild):
    points, done = {law: anywhere(law, wild)[:, :2000] for law in SHAPES}, []
    names = (*FORWARD, "ppf", "nc_from_sf")

    def work():
        done.extend(value_and_grad(getattr(module_of(law), name), *points[law]) for law in SHAPES for name in names)

    usual = threading.stack_size(128 * 1024)
    try:
        (thread := threading.Thread(target=work)).start()
    finally:
        threading.stack_size(usual)
    thread.join()
    assert len(done) == len(SHAPES) * len(names)


def test_mistakes_are_named():
    for function in nctdist.skew, nctdist.dcdf_dnc, np.exp, "cdf", nctdist.stats.nct.cdf:
        with pytest.raises(TypeError, match="pass one of cdf, sf"):
            value_and_grad(function, 1, 2, 3)
    with pytest.raises(TypeError, match=r"ncf\.cdf takes 4 arguments \(x, dfn, dfd, nc\), not 3"):
        value_and_grad(ncf.cdf, 1, 2, 3)
    with pytest.raises(ValueError, match="ppf has no argument 'x': wrt takes p, df, nc"):
        value_and_grad(nctdist.ppf, 0.5, 2, 3, wrt="x")
    with pytest.raises(TypeError, match="df must be real numbers, not text"):
        value_and_grad(nctdist.cdf, 1, "2", 3)
    with pytest.raises(ValueError, match=r"x \(2,\), df \(3,\)"):
        value_and_grad(nctdist.cdf, [1, 2], [1, 2, 3], 3)
