"""The bridge to the kernels. Numba is imported by the first call, and each entry point is compiled by its first."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from ._arrays.convert import Doubles, Values
from ._arrays.elementwise import CHUNK, Elementwise

_SCALARS = frozenset((float, int, np.float64, np.int64))


@cache
def _runner(entry: str) -> Callable[[int, Doubles], None]:
    from kernels.entries import ENTRIES

    return ENTRIES[entry].runner()


@dataclass(frozen=True)
class _Kernel:
    entry: str
    kind: int

    def __call__(self, rows: Doubles) -> Doubles:
        _runner(self.entry)(self.kind, rows.reshape(-1))
        return rows[0, :]


def compiled(entry: str, kind: int, names: tuple[str, str, str], chunk: int = CHUNK) -> Callable[..., Values]:
    """One of an entry point's functions, over any arguments. Plain numbers skip the array machinery."""
    general = Elementwise(_Kernel(entry, kind), names, chunk)

    def function(first: Any, second: Any, third: Any) -> Values:
        if type(first) in _SCALARS and type(second) in _SCALARS and type(third) in _SCALARS:
            try:
                data = np.array((first, second, third), float)
            except OverflowError:
                return general(first, second, third)
            _runner(entry)(kind, data)
            return data[0]
        return general(first, second, third)

    return function


def warmup() -> Path | None:
    """Compile everything now, as for a container image, and return the cache's directory; None if none is writable."""
    from kernels.entries import ENTRIES

    for entry in ENTRIES.values():
        entry.runner()
    directories = {entry.stored_in() for entry in ENTRIES.values()}
    return None if None in directories else directories.pop()
