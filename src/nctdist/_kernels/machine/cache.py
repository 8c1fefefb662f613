"""Compiling an entry point on first use, and keeping the machine code on disk.

Numba's cache notices a change only in the entry point's own file, and keeps one unlocked index for all versions of a
function. So each entry point is named after a digest of every kernel source and of the CPU. An edit or an upgrade then
looks in another file, and processes that race can only write the same one-line index.
"""

import hashlib
import os
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, cast

import llvmlite
import numba
import numpy as np
from numba.core import event, types
from numba.core.caching import NullCache
from numpy.typing import NDArray

from .lanes import TARGET

Runner = Callable[[int, NDArray[np.float64]], None]

_SIGNATURE = types.none(types.int64, types.float64[::1])

_LOCK = threading.RLock()
if hasattr(os, "register_at_fork"):  # a child must not inherit a compiler that another thread is half way through
    os.register_at_fork(before=_LOCK.acquire, after_in_parent=_LOCK.release, after_in_child=_LOCK._at_fork_reinit)  # type: ignore[attr-defined]


def _digest() -> str:
    digest = hashlib.sha256(repr((TARGET, numba.__version__, llvmlite.__version__)).encode())
    for source in sorted(Path(__file__).parents[1].rglob("*.py")):
        digest.update(source.read_bytes())
    return digest.hexdigest()[:16]


_DIGEST = _digest()  # taken as the sources are imported, not later, when the files may have changed


class _Notice(event.Listener):  # type: ignore[misc]
    """Tells a person at a terminal what the wait is."""

    def __init__(self, dispatcher: Any, subject: str) -> None:
        self.dispatcher, self.subject = dispatcher, subject

    def on_start(self, happened: Any) -> None:
        if happened.data["dispatcher"] is self.dispatcher and sys.stderr is not None and sys.stderr.isatty():
            kept = self.dispatcher.stats.cache_path is not None
            after = "only this once" if kept else "in every process, until NUMBA_CACHE_DIR names a writable directory"
            print(f"nctdist: compiling {self.subject} for this CPU. It takes some seconds, {after}.", file=sys.stderr)

    def on_end(self, happened: Any) -> None:
        pass


class Entry:
    """A function of (what to compute, data) for Python to call. It releases the GIL."""

    def __init__(self, function: Callable[..., None], subject: str) -> None:
        function.__qualname__ = f"{function.__name__}_{_DIGEST}"
        self.dispatcher = numba.njit(nogil=True, error_model="numpy", no_cfunc_wrapper=True, _nrt=False)(function)
        self._subject = subject

    def runner(self) -> Runner:
        """Load the machine code, or compile it."""
        with _LOCK:
            if not self.dispatcher.overloads:
                self._compile()
            return cast(Runner, self.dispatcher.overloads[_SIGNATURE.args].entry_point)

    def stored_in(self) -> Path | None:
        """The directory that holds the machine code, if one does."""
        directory = self.dispatcher.stats.cache_path
        name = self.dispatcher.py_func.__qualname__
        return Path(directory) if directory and any(Path(directory).glob(f"*.{name}-*.nbc")) else None

    def _compile(self) -> None:
        with suppress(RuntimeError):  # nowhere to write
            self.dispatcher.enable_caching()
        with event.install_listener("numba:compile", _Notice(self.dispatcher, self._subject)):
            try:
                self.dispatcher.compile(_SIGNATURE)
            except Exception:
                # The disk is full, or a cache file is damaged or not ours to read. Drop it for the next process's sake
                # and go on without. A fault of any other kind comes up again.
                with suppress(OSError):
                    self.dispatcher._cache.flush()
                self.dispatcher._cache = NullCache()
                self.dispatcher.compile(_SIGNATURE)
