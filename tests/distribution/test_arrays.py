"""Arguments of every kind, and large ones."""

import multiprocessing
import pickle
import sys
import threading
import time
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import nctdist
from nctdist._arrays.elementwise import CHUNK, Elementwise

X = np.arange(-3.0, 9.0)
LARGE = np.linspace(-5, 15, 5 * CHUNK + 7)


@pytest.fixture
def threads():
    yield nctdist.set_num_threads
    nctdist.set_num_threads(None)


def read_only(array):
    array = array.copy()
    array.flags.writeable = False
    return array


@pytest.mark.parametrize(
    "disguise",
    [list, tuple, read_only, lambda x: np.repeat(x, 2)[::2], lambda x: x[::-1].copy()[::-1]]
    + [lambda x, kind=kind: x.astype(kind) for kind in (">f8", "f4", "f2", "g", "i1", ">i4", object)],
)
@pytest.mark.parametrize("copies", [1, CHUNK // 4])
def test_kinds_of_array(disguise, copies):
    x = np.tile(X, copies)
    assert_array_equal(nctdist.cdf(disguise(x), 5, 2), np.tile([nctdist.cdf(value, 5, 2) for value in X], copies))


@pytest.mark.parametrize("one", [1, True, np.float32(1), np.uint8(1), np.array(1.0), Fraction(1), Decimal(1)])
@pytest.mark.parametrize("function", [nctdist.cdf, nctdist.nc_from_sf, nctdist.moment])
def test_scalars_give_a_float64(function, one):
    assert type(function(one, 5, 2)) is np.float64
    assert function(one, 5, 2) == function(1.0, 5.0, 2.0)


def test_integers_beyond_the_doubles_are_infinite():
    assert nctdist.cdf(1, 10**400, 0) == nctdist.cdf(1, np.inf, 0)


@pytest.mark.parametrize("bad", ["1", b"1", 1j, [1, "2"], np.array([1j]), None, [1, None], np.datetime64("2020")])
def test_what_is_not_real_is_refused(bad):
    with pytest.raises(TypeError, match="nc must be real"):
        nctdist.cdf(1, 2, bad)


def test_small_calls_leak_nothing():
    x, huge = np.ones(3), 10**400
    watched = x, huge, x.dtype, np.ndarray, np.float64
    calls = [(x, 2, 3.0), (np.float64(1), np.array(2.0), -1), (x, huge, 1), (x[:0], 2, 3)]
    before = [sys.getrefcount(thing) for thing in watched]
    for arguments in calls * 1000:
        nctdist.cdf(*arguments)
    assert [sys.getrefcount(thing) for thing in watched] == pytest.approx(before, abs=100)


def test_unaligned_arrays():
    records = np.zeros(12, [("flag", "i1"), ("x", "f8")])
    records["x"] = X
    assert_array_equal(nctdist.cdf(records["x"], 5, 2), nctdist.cdf(X, 5, 2))


def test_broadcasting():
    assert nctdist.cdf(np.empty((0, 3)), [1, 2, 3], 1).shape == (0, 3)
    grid = nctdist.pdf(LARGE[::100, None, None], np.arange(1, 8)[:, None], np.asfortranarray(np.tile(X, (7, 1))))
    assert grid.shape == (LARGE[::100].size, 7, 12)
    assert_array_equal(grid[:, 3, 5], nctdist.pdf(LARGE[::100], 4, X[5]))
    with pytest.raises(ValueError, match=r"x \(2,\), df \(3,\)"):
        nctdist.cdf(X[:2], X[:3], 0)
    assert_array_equal(nctdist.cdf(X[:1], X, 0), nctdist.cdf(X[0], X, 0))


def test_arguments_are_left_alone():
    x = X.copy()
    nctdist.cdf(x, x + 4, x)
    assert_array_equal(x, X)


def test_arguments_are_not_expanded():
    x, df = np.zeros((2000, 1), "f4"), np.ones(2000, int)
    nctdist.cdf(0, 1, 1)
    tracemalloc.start()
    result = nctdist.cdf(x, df, 1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak - result.nbytes < 1e6 * (1 + nctdist.get_num_threads())


def test_threads_change_nothing(threads):
    threads(1)
    expected = nctdist.cdf(LARGE, 7, 3)
    threads(5)
    with ThreadPoolExecutor(4) as callers:
        for found in callers.map(lambda _: nctdist.cdf(LARGE, 7, 3), range(8)):
            assert_array_equal(found, expected)


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")  # the test runner has threads of its own
@pytest.mark.skipif("fork" not in multiprocessing.get_all_start_methods(), reason="needs fork")
def test_a_forked_child_can_use_threads(threads):
    threads(3)
    expected = nctdist.cdf(LARGE, 7, 3)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert_array_equal(pool.apply_async(nctdist.cdf, (LARGE, 7, 3)).get(120), expected)


def test_an_interrupt_stops_every_thread(threads):
    threads(3)
    chunks, interrupted = [], threading.Event()

    def compute(rows):
        chunks.append(1)
        if threading.current_thread().name != "nctdist":
            interrupted.set()
            raise KeyboardInterrupt
        interrupted.wait()
        return rows[0]

    with pytest.raises(KeyboardInterrupt):
        Elementwise(compute, ("x", "y"), chunk=1)(np.zeros(10**6), 0)
    assert len(chunks) < 10**5
    assert not any(thread.name == "nctdist" for thread in threading.enumerate())


@pytest.mark.parametrize("method", ["start", "join"])
def test_no_thread_works_on_after_an_interrupt(threads, monkeypatch, method):
    threads(2)
    start, begun, ended = threading.Thread.start, threading.Event(), []

    def compute(rows):
        if threading.current_thread().name == "nctdist":
            begun.set()
            time.sleep(0.2)
            ended.append(True)
        begun.wait()
        return rows[0]

    def interrupt(thread):
        if method == "start":
            start(thread)
        begun.wait()
        raise KeyboardInterrupt

    monkeypatch.setattr(threading.Thread, method, interrupt)
    with pytest.raises(KeyboardInterrupt):
        Elementwise(compute, ("x", "y"), chunk=1)(np.zeros(2), 0)
    assert ended


def test_thread_settings(threads, monkeypatch):
    monkeypatch.setenv("NCTDIST_NUM_THREADS", "7")
    assert nctdist.get_num_threads() == 7
    monkeypatch.setenv("NCTDIST_NUM_THREADS", "many")
    with pytest.raises(ValueError, match="NCTDIST_NUM_THREADS"):
        nctdist.cdf(LARGE, 7, 3)
    threads(2)
    assert nctdist.get_num_threads() == 2
    with pytest.raises(ValueError, match="at least 1"):
        threads(0)


def test_functions_pickle_by_name():
    assert all(pickle.loads(pickle.dumps(getattr(nctdist, name))) is getattr(nctdist, name) for name in nctdist.__all__)
