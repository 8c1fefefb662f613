"""Sharing chunks among threads.

The threads belong to one call and end with it. With no pool to inherit or to queue for, forked children and concurrent
callers need no special care.
"""

import operator
import os
import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, suppress
from itertools import chain

_VARIABLE = "NCTDIST_NUM_THREADS"
_chosen: int | None = None


def set_num_threads(n: int | None) -> None:
    """Use at most `n` threads for a large array, in the whole process.

    `None` goes back to the environment variable `NCTDIST_NUM_THREADS`, or without that to every core. Raises ValueError
    if `n` is below 1.

    >>> import nctdist
    >>> nctdist.set_num_threads(1)
    >>> nctdist.get_num_threads()
    1
    >>> nctdist.set_num_threads(None)
    """
    global _chosen
    if n is not None and operator.index(n) < 1:
        raise ValueError(f"the number of threads must be at least 1, not {n}")
    _chosen = None if n is None else operator.index(n)


def get_num_threads() -> int:
    """Return the number of threads among which a large array is shared.

    It is that given to `set_num_threads`, or else `NCTDIST_NUM_THREADS`, or else the number of available cores.

    >>> import nctdist
    >>> nctdist.get_num_threads() >= 1
    True
    """
    if _chosen is not None:
        return _chosen
    if setting := os.environ.get(_VARIABLE, "").strip():
        if not setting.isdecimal() or int(setting) < 1:
            raise ValueError(f"{_VARIABLE} must be a whole number of at least 1, not {setting!r}")
        return int(setting)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def share(work: Callable[[Iterator[int]], None], count: int) -> None:
    """Call `work` in each thread, this one included, with an iterator that hands out 0 … count − 1 among them.

    An exception in any thread, or Ctrl-C, stops them all after their current chunk. No thread works on after the call,
    since a ufunc's memory is then freed. `join` cannot ensure that: Ctrl-C may come within it, or within `start`.
    """
    remaining = iter(range(count))
    lock = threading.Lock()
    failures: list[BaseException] = []
    helpers: dict[threading.Thread, AbstractContextManager[bool]] = {}  # each holds its lock while it works

    def take() -> int:
        with lock:
            return count if failures else next(remaining, count)

    def assist(busy: AbstractContextManager[bool]) -> None:
        with busy:
            try:
                if (first := take()) < count:
                    work(chain([first], iter(take, count)))
            except BaseException as failure:
                failures.append(failure)

    try:
        with suppress(RuntimeError):  # the system will give no more threads; do with those we have
            for _ in range(min(get_num_threads(), count) - 1):
                busy = threading.Lock()
                helper = threading.Thread(target=assist, args=[busy], name="nctdist")
                helpers[helper] = busy
                helper.start()
        work(iter(take, count))
        for helper in filter(threading.Thread.is_alive, helpers):
            helper.join()
    except BaseException as failure:
        failures.append(failure)
    while helpers:
        try:
            with next(reversed(helpers.values())):
                helpers.popitem()
        except BaseException as failure:
            failures.append(failure)
    if failures:
        raise failures[0]
