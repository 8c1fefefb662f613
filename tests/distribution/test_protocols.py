"""Containers that get the ufunc through NumPy's protocol, units, and a ufunc's keywords."""

import threading

import astropy.units as u
import dask.dataframe as dd
import numpy as np
import pandas as pd
import pint
import polars as pl
import pytest
from astropy.table import Column
from astropy.utils.masked import Masked
from numpy.testing import assert_array_equal

import nctdist
from nctdist._arrays.function import Function
from nctdist.special import nctdtr

FUNCTIONS = [lambda x: nctdist.cdf(x, 5, 1), lambda x: nctdist.mode(x, 1), lambda x: nctdtr(x, 1, 2)]
MASKED = np.ma.array([1.0, 2], mask=[0, 1])


@pytest.mark.parametrize("function", FUNCTIONS)
def test_missing_values_stay_missing(function):
    expected = [function(2), None]
    assert function(pl.Series([2, None])).to_list() == expected
    assert pl.DataFrame({"a": [2, None]}).select(function(pl.col("a")))["a"].to_list() == expected
    nullable, wanted = pd.Series([2, None], dtype="Int64", name="a"), pd.Series(expected, dtype="Float64", name="a")
    pd.testing.assert_series_equal(function(nullable), wanted)
    pd.testing.assert_series_equal(function(dd.from_pandas(nullable, 2)).compute(), wanted)
    assert function(Masked([1.0, 2], mask=[0, 1])).mask.tolist() == [False, True]


def test_what_polars_refuses_is_taken_as_an_array():
    assert_array_equal(nctdist.cdf(pl.Series([1, 2]), [[3], [4]], 1), nctdist.cdf([1, 2], [[3], [4]], 1))
    assert_array_equal(nctdist.cdf(pl.Series([1, 2]).cast(pl.Decimal(5, 2)), 3, 1), nctdist.cdf([1, 2], 3, 1))
    with pytest.raises(TypeError, match="x must be real numbers, not text"):
        nctdist.cdf(pl.Series(["1"]), 3, 1)


@pytest.mark.parametrize("function", [*FUNCTIONS, lambda x: nctdist.rvs(x, 1, (3, 2), rng=1)])
def test_units_are_converted_or_refused(function):
    quantity = pint.get_application_registry().Quantity
    for make in (u.Quantity, quantity, lambda values, unit: Column(values, unit=unit)):
        assert_array_equal(function(make(np.array([100, 200]), "cm/m")), function([1, 2]))
        with pytest.raises(TypeError, match="must be pure numbers, not in units of m"):
            function(make(np.array([1, 2]), "m"))


@pytest.mark.parametrize("row", [MASKED, [100, 200] * u.cm / u.m])
def test_a_list_hides_no_mask_or_unit(row):
    with pytest.raises(TypeError, match="stack them"):
        nctdist.cdf([[row], [row]], 3, 1)


def test_a_mask_becomes_nan_where_it_cannot_be_kept():
    for masked in (MASKED, Masked(MASKED)):
        assert nctdist.cdf(pd.Series([1, 2]), masked, 1).isna().tolist() == [False, True]
        assert np.isnan(nctdtr(masked, 1, 2, np.zeros(2))).tolist() == [False, True]
    assert nctdtr(MASKED, 1, 2, np.ma.zeros(2)).mask.tolist() == [False, True]


def test_draws_keep_a_mask():
    draws = nctdist.rvs(MASKED, 1, (3, 2), rng=1)
    assert draws.mask.tolist() == [[False, True]] * 3
    assert_array_equal(draws[:, 0], nctdist.rvs([1, 2], 1, (3, 2), rng=1)[:, 0])
    assert nctdist.rvs(pl.Series([2, None]), 1).is_null().to_list() == [False, True]


def test_any_container_gets_a_real_ufunc_that_never_warns(wild):
    class Spy:
        def __array_ufunc__(self, ufunc, method, *inputs):
            return ufunc

    ufunc, points = nctdist.logpdf(Spy(), 1, 2), wild.points()
    assert isinstance(ufunc, np.ufunc)
    with np.errstate(all="raise"):
        assert_array_equal(ufunc(*points), nctdist.logpdf(*points))
        assert_array_equal(ufunc(*np.array(points)[:, :5000]), nctdist.logpdf(*points)[:5000])


def test_a_containers_call_is_shared_among_threads_and_passes_on_errors(monkeypatch):
    monkeypatch.setenv("NCTDIST_NUM_THREADS", "2")
    both = threading.Barrier(2)

    def compute(rows):
        both.wait(60)
        raise ZeroDivisionError

    with pytest.raises(ZeroDivisionError):
        Function("test_failing", compute, ("x",), chunk=10)(pl.Series(np.zeros(1000)))


def test_keywords_of_special():
    x = np.linspace(-40, 9, 40_000).reshape(2, -1)
    expected = nctdist.cdf(x, 50, 9)
    assert nctdtr(np.float32(5), np.float32(1), np.float32(2), casting="safe").dtype == np.float64
    single = nctdtr(50, 9, x, dtype=np.float32, order="F")
    assert (single.dtype, single.flags.f_contiguous) == (np.float32, True)
    assert_array_equal(single, expected.astype(np.float32))
    assert nctdtr(5, 1, pd.Series([1, 2]), dtype=np.float32).dtype == np.float32
    assert nctdtr(5, 1, np.inf, np.zeros(1, int), casting="unsafe") == 1
    with pytest.raises(TypeError, match="cast"):
        nctdtr(5, 1, [1, 2], casting="no")
    assert nctdtr(50, 9, x, x) is x
    assert_array_equal(x, expected)
