"""Compiling an entry point on first use, and keeping the machine code on disk.

Numba's cache notices a change only in the entry point's own file, and keeps one unlocked index for all versions of a
function. So each entry point is named after a digest of every kernel source and of the CPU. An edit or an upgrade then
looks in another file, and processes that race can only write the same one-line index.
"""

import hashlib
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, cast

import llvmlite
import numba
import numpy as np
from numba.core import config, event, types
from numba.core.caching import FunctionCache
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import CPUDispatcher
from numpy.typing import NDArray

from .lanes import TARGET

Runner = Callable[[int, NDArray[np.float64]], None]

SIGNATURE = types.none(types.int64, types.float64[::1])
_OPTIONS = {"nopython": True, "nogil": True, "fastmath": False, "no_cfunc_wrapper": True, "_nrt": False}

if hasattr(os, "register_at_fork"):  # a child must not inherit a compiler that another thread is half way through
    os.register_at_fork(
        before=global_compiler_lock.acquire,
        after_in_parent=global_compiler_lock.release,
        after_in_child=global_compiler_lock.release,
    )


def _digest() -> str:
    digest = hashlib.sha256(repr((TARGET, numba.__version__, llvmlite.__version__)).encode())
    for source in sorted(Path(__file__).parents[1].rglob("*.py")):
        digest.update(source.read_bytes())
    return digest.hexdigest()[:16]


_DIGEST = _digest()  # taken as the sources are imported, not later, when the files may have changed


class _Cache(FunctionCache):  # type: ignore[misc]
    """Numba's cache, except that trouble with it costs only time."""

    def load_overload(self, signature: Any, context: Any) -> Any:
        # Numba would first import its whole library of implementations, which is half of a warm start. Code that uses
        # neither those nor Numba's runtime loads without them.
        try:
            return self._load_overload(signature, context)
        except Exception:  # a damaged file can fail in any way
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: Any, code: Any) -> None:
        with suppress(Exception):  # the disk is full, or a damaged index could not be replaced
            super().save_overload(signature, code)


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


@contextmanager
def _compiling(dispatcher: Any, subject: str) -> Iterator[None]:
    """The setting for a compilation.

    NUMBA_DISABLE_JIT is overridden: people set it to debug their own code, and the kernels cannot run uncompiled.
    A Ctrl-C that comes while LLVM runs surfaces in one of its callbacks, where Python would drop it; so it is kept.
    """
    disabled, report = config.DISABLE_JIT, sys.unraisablehook
    interrupts: list[Any] = []
    config.DISABLE_JIT = False
    sys.unraisablehook = lambda lost: interrupts.append(lost) if lost.exc_type is KeyboardInterrupt else report(lost)
    try:
        with event.install_listener("numba:compile", _Notice(dispatcher, subject)):
            yield
    finally:
        config.DISABLE_JIT, sys.unraisablehook = disabled, report
    if interrupts:
        raise KeyboardInterrupt


class Entry:
    """A function of (what to compute, data) for Python to call. It releases the GIL."""

    def __init__(self, function: Callable[..., None], subject: str) -> None:
        function.__qualname__ = f"{function.__name__}_{_DIGEST}"
        self.dispatcher = CPUDispatcher(function, {}, _OPTIONS)
        self._subject = subject

    def runner(self) -> Runner:
        """The machine code as a Python function."""
        return cast(Runner, self._code().entry_point)

    def address(self) -> int:
        """The machine code for a caller in Numba's calling convention."""
        code = self._code()
        return cast(int, code.library.get_pointer_to_function(code.fndesc.llvm_func_name))

    def stored_in(self) -> Path | None:
        """The directory that holds the machine code, if one does."""
        directory, name = self.dispatcher.stats.cache_path, self.dispatcher.py_func.__qualname__
        return Path(directory) if directory and any(Path(directory).glob(f"*.{name}-*.nbc")) else None

    def _code(self) -> Any:
        with global_compiler_lock:
            if not self.dispatcher.overloads:
                with suppress(RuntimeError):  # nowhere to write
                    self.dispatcher._cache = _Cache(self.dispatcher.py_func)
                with _compiling(self.dispatcher, self._subject):
                    self.dispatcher.compile(SIGNATURE)
            return self.dispatcher.overloads[SIGNATURE.args]
