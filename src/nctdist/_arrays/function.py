"""An elementwise function over whatever the caller holds."""

from collections.abc import Callable
from functools import cache, partial
from math import prod
from typing import Any

import numpy as np

from .._native import FUNCTIONS, ufuncs
from .containers import is_container, through_container, through_ufunc, unmasked
from .convert import PLAIN, Doubles, Values, common_shape, real_array, without_unit
from .elementwise import CHUNK, Elementwise

_BY_NAME: dict[str, "Function"] = {}
MAKERS: dict[str, Callable[[], "Function"]] = {}  # of those that are not the library's, but are also made on first use


class Function:
    """`compute` is as for `Elementwise`. The name is unique, and is what pickles hold, as when Dask sends work out."""

    def __init__(
        self,
        name: str,
        compute: Callable[[Doubles], Doubles],
        names: tuple[str, ...],
        chunk: int = CHUNK,
        address: int | None = None,
    ) -> None:
        self.name = name
        self.names = names
        self._elementwise = Elementwise(compute, names, chunk)
        self.ufunc = ufuncs.ufunc(name, len(names), address, chunk, self._elementwise.fill)
        self._small = chunk if address else -1  # up to this size the ufunc is quickest
        _BY_NAME[name] = self

    def __reduce__(self) -> tuple[Any, ...]:
        return named, (self.name,)

    def __call__(self, *arguments: Any, **options: Any) -> Values:
        """Compute the function of any arguments. The options are a ufunc's, with `out` not in a tuple."""
        if "out" in options or not PLAIN.issuperset(map(type, arguments)):
            arguments = tuple(map(without_unit, arguments, self.names))
            if any(map(is_container, (*arguments, options.get("out")))):
                return self._in_containers(arguments, **options)
        arrays = list(map(real_array, arguments, self.names))
        size = prod(common_shape(arrays, self.names))
        if options:
            with np.errstate(all="ignore"):  # casts may overflow
                return self.ufunc(*map(_castable, arrays), **options)
        if size <= self._small and all(array.itemsize <= 8 for array in arrays):
            return self.ufunc(*arrays, order="C")
        return self._elementwise(*arrays)

    def _in_containers(self, arguments: tuple[Any, ...], out: Any = None, **options: Any) -> Values:
        if out is not None and not isinstance(out, np.ndarray):
            return through_ufunc(self.ufunc, arguments, self.names, out=(out,), **options)
        if out is not None:
            where = options.pop("where", True)
            return _deliver(self(*arguments, **options), out, where, options.get("casting", "same_kind"))
        result = through_container(partial(self, **options) if options else self, arguments, self.names)
        return through_ufunc(self.ufunc, arguments, self.names, **options) if result is None else result


def _castable(array: Any) -> Any:
    """A long double has no safe cast to a double, and is the only real type without one."""
    return array if array.itemsize <= 8 else array.astype(np.float64)


def _deliver(result: Values, out: Any, where: Any, casting: Any) -> Values:
    """Copy the result into the caller's `out`, as a ufunc would, and return that."""
    with np.errstate(all="ignore"):
        np.copyto(out, unmasked(result), casting, where)
    if isinstance(out, np.ma.MaskedArray):
        out.mask = np.where(where, np.ma.getmask(result), out.mask)
    return out


def named(name: str) -> Function:
    """The function of this name. One of the library's is made on first use."""
    if name not in _BY_NAME and name in MAKERS:
        MAKERS[name]()
    elif name not in _BY_NAME:
        names, chunk = FUNCTIONS[name]
        address = ufuncs.function_named(name)
        Function(name, partial(ufuncs.run, address), tuple(names), chunk, address)
    return _BY_NAME[name]


def _unpickled_ufunc(label: str) -> np.ufunc:
    """A worker that is sent a ufunc, as in a Dask dataframe, may not have made it yet."""
    name = label.removeprefix("nctdist_")
    if name == label or not (name in FUNCTIONS or name in MAKERS):
        raise AttributeError(f"module {ufuncs.__name__!r} has no attribute {label!r}")
    return named(name).ufunc


vars(ufuncs)["__getattr__"] = _unpickled_ufunc


@cache
def compiled(name: str) -> Callable[..., Values]:
    """A function of kernels/exports.py, with a shortcut for small calls."""
    return ufuncs.shortcut(name, ufuncs.function_named(name), FUNCTIONS[name][1], named(name))


def vectorised(name: str, *names: str) -> Callable[[Callable[[Doubles], Doubles]], Function]:
    """Decorate a function of rows that is written with NumPy."""
    return lambda compute: Function(name, compute, names)
