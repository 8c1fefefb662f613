"""Time and accuracy by region, on one thread, with every point having its own arguments."""

import multiprocessing
import os
import time
import timeit
import warnings
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
from peers import libraries
from reference import Columns, inverse_errors, points_of, read, relative_error
from variants import on_each

import nctdist

PATIENCE = 40  # seconds for one library, function and region


class Measure(NamedTuple):
    seconds: float  # a point
    ours: np.ndarray  # nctdist's seconds a point on each of the compared variants, timed in turn with that
    right: float  # the share of results within 1e-14
    close: float  # and within 1e-6


def best_time(call: Callable[[], object], repeats: int = 7, budget: float = 2.0) -> float:
    """The least of several timings, or of fewer if they are slow."""
    times: list[float] = []
    while len(times) < repeats and sum(times) < budget:
        start = time.perf_counter()
        call()
        times.append(time.perf_counter() - start)
    return min(times)


def processor_time(call: Callable[[], object]) -> float:
    """The seconds of one call, less any in which another process had the core."""
    return timeit.timeit(call, timer=time.process_time, number=1)


def arguments(name: str, columns: Columns) -> np.ndarray:
    (x, *shapes, nc), p = points_of(columns), np.clip(columns["cdf"], 1e-300, 1 - 1e-16)
    return np.array({"ppf": (p, *shapes, nc), "nc_from_cdf": (p, x, *shapes)}.get(name, (x, *shapes, nc)))


def _or_nan(function: Callable[..., np.ndarray]) -> Callable[..., np.ndarray]:
    """SciPy raises at some points, and that takes the whole array with it."""

    def one(*point: float) -> float:
        try:
            return float(function(*point))
        except OverflowError:
            return np.nan

    return np.vectorize(one, otypes=[float])


def _errors(function: Callable[..., np.ndarray], name: str, columns: Columns) -> np.ndarray:
    """A tail is judged where it is the smaller."""
    if name not in columns:
        return inverse_errors(function, name, columns)
    kept = (columns[name] <= 0.5) | (name == "pdf")
    return relative_error(function(*arguments(name, columns)[:, kept]), columns[name][kept])


def _long_enough(function: Callable[..., np.ndarray], points: np.ndarray) -> tuple[Callable[[], object], int]:
    """A call on the points, repeated until its own cost does not show, and their number."""
    points = np.tile(points, int(np.clip(0.003 / best_time(partial(function, *points), 2, 0.1), 1, 128)))
    return partial(function, *points), points.shape[1]


def costs(law: str, name: str) -> dict[str, float]:
    """nctdist's seconds a point in each region, timed in turn so that a change in the machine's pace hits all alike."""
    function = libraries(law)["nctdist"][name]
    calls = {region: _long_enough(function, arguments(name, columns)) for region, columns in read(law).items()}
    runs = [[processor_time(call) / count for call, count in calls.values()] for _ in range(40)]
    return dict(zip(calls, np.min(runs, axis=0), strict=True))


def _measure(library: str, law: str, name: str, region: str) -> Measure:
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # R prints its warnings
    warnings.simplefilter("ignore")
    nctdist.set_num_threads(1)
    function, columns = libraries(law)[library][name], read(law)[region]
    errors, points = _errors(_or_nan(function), name, columns), arguments(name, columns)
    try:
        function(*points)
    except OverflowError:
        points = points[:, ~np.isnan(_or_nan(function)(*points))]
    call, count = _long_enough(function, points)
    our_call, our_count = _long_enough(libraries(law)["nctdist"][name], points)
    runs = []
    while len(runs) < 25 and np.sum(runs) < 1:
        runs.append([processor_time(each) for each in (call, *on_each(our_call))])
    least = np.min(runs, axis=0)
    shares = (float(np.mean(errors <= limit)) if errors.size else np.nan for limit in (1e-14, 1e-6))
    return Measure(least[0] / count, least[1:] / our_count, *shares)


def measure(library: str, law: str, name: str, region: str) -> Measure | None:
    """In a process of its own, because a peer can hang; None if it does."""
    with multiprocessing.get_context("fork").Pool(1) as pool:
        try:
            return pool.apply_async(_measure, (library, law, name, region)).get(PATIENCE)
        except multiprocessing.TimeoutError:
            return None
