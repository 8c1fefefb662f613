"""A table as the library reads it. kernels/library/table.c is the other half."""

import ctypes
from ctypes import addressof, c_double, c_int, c_size_t, c_ssize_t, c_void_p
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .library import LIBRARY
from .ufuncs import function_named

_run_table = ctypes.CFUNCTYPE(None, c_void_p, c_size_t, *[c_void_p, c_ssize_t] * 2)(("nctdist__run_table", LIBRARY))


class _Table(ctypes.Structure):
    _fields_ = (*((name, c_void_p) for name in ("axis", "directory", "pieces", "plain")), ("shapes", c_double * 3))


class _Function(ctypes.Structure):
    _fields_ = (*((name, c_int) for name in ("entry", "kind", "arity", "few")), ("table", c_void_p))


class Lookup:
    """A function of the library that reads a table, and owns the memory of that table.

    `reader` names a row of `TABLES` in kernels/exports.py. `arrays` are the axis, the directory and the pieces. A point
    that they do not hold goes to the function named `plain`, with these shapes.
    """

    def __init__(self, reader: str, arrays: tuple[NDArray[Any], ...], plain: str, shapes: tuple[float, ...]) -> None:
        self._arrays = arrays
        self._table = _Table(*(array.ctypes.data for array in arrays), function_named(plain), shapes)
        self._function = _Function.from_buffer_copy(_Function.from_address(function_named(reader)))
        self._function.table = addressof(self._table)
        self.address = addressof(self._function)

    def fill(self, points: NDArray[np.float64], results: NDArray[np.float64]) -> None:
        """Write the values at a vector of points, with the GIL released. The two must not overlap."""
        vectors = points.ctypes.data, points.strides[0], results.ctypes.data, results.strides[0]
        _run_table(self.address, points.size, *vectors)
