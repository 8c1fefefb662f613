"""The library's functions of floats, for Python and Numba alike."""

from collections.abc import Callable
from types import ModuleType
from typing import Any, TypeVar

from .._native import FUNCTIONS
from .function import compiled

try:
    import numba
except ImportError:
    numba = None

Scalar = TypeVar("Scalar", bound=Callable[..., float])


class _Symbol:
    """To Numba, a C function that it finds by name. So a cached caller holds no address, and needs no preparation."""

    def __init__(self, name: str) -> None:
        self._function = compiled(name)
        if numba:
            doubles = [numba.float64] * len(FUNCTIONS[name][0])
            self._numba_type_ = numba.types.ExternalFunction(f"nctdist_{name}", numba.float64(*doubles))

    def __call__(self, *arguments: float) -> float:
        return float(self._function(*arguments))


class _Symbols(ModuleType):
    """A module, because Numba resolves a module's attributes as it compiles."""

    def __getattr__(self, name: str) -> Callable[..., float]:
        if name not in FUNCTIONS:
            raise AttributeError(name)
        return vars(self).setdefault(name, _Symbol(name))  # type: ignore[no-any-return]


C = _Symbols("nctdist's library")


def jitable(function: Scalar) -> Scalar:
    """Leave a function of `C` as it is for Python, and let compiled code see its compiled twin.

    Nothing is registered with Numba, so this works even in the middle of the caller's compilation.
    """
    if numba and not numba.config.DISABLE_JIT:
        twin: Any = numba.njit(function, fastmath=False)
        vars(function).update(_twin=twin, _numba_type_=numba.typeof(twin))  # the type's reference to it is weak
    return function
