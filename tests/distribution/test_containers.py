"""pandas, xarray, masked and Dask arrays."""

import dask.array as da
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from distributed import Client, LocalCluster
from numpy.testing import assert_array_equal

import nctdist

P = np.array([0.1, 0.4, 0.8])
FUNCTIONS = [
    lambda p: nctdist.cdf(p, 5, 1),
    lambda p: nctdist.logpdf(1, p, 1),
    lambda p: nctdist.ppf(p, 5, 1),
    lambda p: nctdist.df_from_cdf(p, 4, 3),
    lambda p: nctdist.skew(7, p),
    lambda p: nctdist.mode(p, 2),
    lambda p: nctdist.special.nctdtr(5, 1, p),
]


@pytest.mark.parametrize("function", FUNCTIONS)
def test_labels_and_masks_are_kept(function):
    plain = function(P)
    pd.testing.assert_series_equal(
        function(pd.Series(P, list("abc"), name="p")), pd.Series(plain, list("abc"), name="p")
    )
    xr.testing.assert_identical(function(xr.DataArray(P, {"k": [3, 1, 2]})), xr.DataArray(plain, {"k": [3, 1, 2]}))
    masked = function(np.ma.array(P, mask=[0, 1, 0]))
    assert masked.mask.tolist() == [False, True, False]
    assert_array_equal(masked.compressed(), plain[::2])


def test_pandas_aligns():
    found = nctdist.cdf(pd.Series([1, 2], ["a", "b"]), pd.Series([4, 3, 9], ["b", "a", "c"]), 1)
    assert_array_equal(found[["a", "b", "c"]], [nctdist.cdf(1, 3, 1), nctdist.cdf(2, 4, 1), np.nan])
    frame = nctdist.cdf(pd.DataFrame({"u": [1, 2], "v": [3, 4]}), pd.Series({"v": 9, "u": 5}), 1)
    assert frame.loc[1, "v"] == nctdist.cdf(4, 9, 1)


@pytest.mark.parametrize("labels", [("aab", "aba", "abc"), ("aab", "aab", "bba"), ("cab", "dab", "aad")])
def test_repeated_labels_align_as_in_a_sum(labels):
    x, df, nc = (pd.Series([1.0, 2, 3], list(letters)) for letters in labels)
    expected = nctdist.cdf(x + 0 * df + 0 * nc, 0 * x + df + 0 * nc, 0 * x + 0 * df + nc)
    pd.testing.assert_series_equal(nctdist.cdf(x, df, nc), expected)
    pd.testing.assert_frame_equal(nctdist.cdf(x.to_frame(), df.to_frame(), nc.to_frame()), expected.to_frame())


def test_pandas_missing_values_and_text():
    for dtype in ("Float64", "Int64", object):
        found = nctdist.cdf(pd.DataFrame([1, None], dtype=dtype), 5, 1)
        assert_array_equal(found[0], [nctdist.cdf(1, 5, 1), np.nan])
    assert_array_equal(nctdist.cdf(pd.Series([1, None], dtype=object), 5, 1), found[0])
    with pytest.raises(TypeError, match="text"):
        nctdist.cdf(pd.Series(["1"]), 5, 1)


def test_xarray_broadcasts_by_name():
    found = nctdist.cdf(xr.DataArray(P, dims="x"), xr.DataArray([2, 9], dims="df"), 1)
    assert found.dims == ("x", "df")
    assert_array_equal(found, nctdist.cdf(P[:, None], [2, 9], 1))


def test_masks_combine_and_broadcast():
    found = nctdist.cdf(np.ma.array(P, mask=[1, 0, 0]), np.ma.array([[2], [3]], mask=[[0], [1]]), 1)
    assert found.mask.tolist() == [[True, False, False], [True, True, True]]
    assert nctdist.cdf(np.ma.masked, 3, 1) is np.ma.masked


def test_dask_stays_lazy():
    def fail(block):
        raise AssertionError("computed")

    trap = da.ones(4, chunks=2).map_blocks(fail, meta=np.empty(0))
    assert isinstance(nctdist.cdf(trap, 3, np.ones((5, 1))), da.Array)
    assert isinstance(nctdist.ppf(xr.DataArray(trap), 3, 1).data, da.Array)
    assert isinstance(nctdist.rvs(trap, 1), da.Array)
    with pytest.raises(TypeError, match="complex"):
        nctdist.cdf(trap.astype(complex), 3, 1)


def test_draws_keep_labels_and_differ_between_blocks():
    assert nctdist.rvs(pd.Series([3, 4], ["a", "b"]), 1).index.tolist() == ["a", "b"]
    draws = nctdist.rvs(da.full(100, 5, chunks=10), 1, rng=1)
    assert np.unique(draws.compute()).size == 100
    assert_array_equal(draws, nctdist.rvs(da.full(100, 5, chunks=10), 1, rng=1))


def test_dask_runs_in_worker_processes():
    p, df = np.linspace(0.01, 0.99, 600), np.array([[3.0], [30.0]])
    expected = [function(p) for function in FUNCTIONS] + [nctdist.sf(p, df, p)]
    lazy = da.from_array(p, chunks=200)
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "worker_dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster, Client(cluster) as client:
        graphs = [function(lazy) for function in FUNCTIONS] + [nctdist.sf(lazy, df, lazy.rechunk(250))]
        for found, wanted in zip(client.gather(client.compute(graphs)), expected, strict=True):
            assert_array_equal(found, wanted)
