"""NumPy ufuncs and built-in functions over the library, made by ctypes. kernels/library/python.c is the other half.

Each ufunc is also an attribute of this module, which is where pickle looks for it.
"""

import ctypes
from collections.abc import Callable
from contextlib import suppress
from ctypes import PYFUNCTYPE, addressof, c_char_p, c_int, c_size_t, c_ssize_t, c_void_p, py_object, pythonapi
from functools import cache
from importlib import import_module
from types import SimpleNamespace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .library import LIBRARY

_FROM_PYTHON = (  # in the order of `nctdist__python`
    *("PyEval_SaveThread", "PyEval_RestoreThread"),
    *("PyErr_Occurred", "PyErr_CheckSignals", "PyErr_Clear", "PyFloat_AsDouble", "PyLong_AsVoidPtr"),
    *("PyObject_Type", "PyObject_CallFunction", "PyObject_Vectorcall", "Py_DecRef"),
)
_ARRAY_SCALAR, _ARRAY_NEW = 60, 93  # places in NumPy's tables of C functions
_UFUNC_FROM_FUNC_AND_DATA, _UFUNC_ADD_LOOP_FROM_SPEC = 1, 43
_METH_FASTCALL = 0x80
_NO_IDENTITY = -1
_RESULTS = (np.dtype(np.float64), np.dtype(np.float32))  # a loop for each; the second is used only on request


class _Binding(ctypes.Structure):
    _fields_ = (("function", c_void_p), ("chunk", c_ssize_t), ("otherwise", py_object))


class _MethodDef(ctypes.Structure):
    _fields_ = (("name", c_char_p), ("method", c_void_p), ("flags", c_int), ("doc", c_char_p))


def _address(function: Any) -> int:
    return ctypes.cast(function, c_void_p).value or 0


def _from_numpy(table: str, place: int) -> int:
    capsule = getattr(import_module("numpy._core._multiarray_umath"), table)  # where every extension module finds it
    start = PYFUNCTYPE(c_void_p, py_object, c_char_p)(("PyCapsule_GetPointer", pythonapi))(capsule, None)
    return int((c_size_t * (place + 1)).from_address(start)[place])


def _for_ever(*objects: object) -> None:
    """C keeps pointers into these, and may use them until the process ends."""
    pythonapi.Py_IncRef(py_object(objects))


def _introduce() -> None:
    words: list[Any] = [
        *(_address(pythonapi[name]) for name in _FROM_PYTHON),
        *(_from_numpy("_ARRAY_API", place) for place in (_ARRAY_SCALAR, _ARRAY_NEW)),
        _from_numpy("_UFUNC_API", _UFUNC_ADD_LOOP_FROM_SPEC),
        *map(id, (np.ndarray, np.dtype(np.float64), float, int, np.float64, np.int64)),
        object.__basicsize__,
    ]
    (c_size_t * len(words)).in_dll(LIBRARY, "nctdist__python")[:] = words


_introduce()
_new_builtin = PYFUNCTYPE(py_object, c_void_p, py_object, c_void_p)(("PyCFunction_NewEx", pythonapi))
_new_ufunc = PYFUNCTYPE(py_object, *[c_void_p] * 3, *[c_int] * 4, c_char_p, c_char_p, c_int)(
    _from_numpy("_UFUNC_API", _UFUNC_FROM_FUNC_AND_DATA)
)
_add_loop = PYFUNCTYPE(c_int, py_object, c_void_p)(("nctdist__add_loop", LIBRARY))
_run = ctypes.CFUNCTYPE(None, c_void_p, c_void_p, c_size_t)(("nctdist__run", LIBRARY))
_run_gradient = ctypes.CFUNCTYPE(None, c_void_p, c_int, c_void_p, c_size_t)(("nctdist__run_gradient", LIBRARY))


@cache
def function_named(name: str) -> int:
    """The address of a row of kernels/exports.py."""
    return addressof(c_int.in_dll(LIBRARY, f"nctdist__function_{name}"))


def run(function: int, rows: NDArray[np.float64]) -> NDArray[np.float64]:
    """Replace the first of the contiguous rows by the function of them all, with the GIL released, and return it."""
    _run(function, rows.ctypes.data, rows.shape[1])
    return rows[0, :]


def run_gradient(function: int, wanted: int, rows: NDArray[np.float64]) -> None:
    """As `run`, with a spare last row. The derivative in argument k, if bit k is wanted, goes in row k + 1."""
    _run_gradient(function, wanted, rows.ctypes.data, rows.shape[1])


class _Address(int):
    """The address of a binding, which lives as long as this number does."""

    binding: _Binding


@cache
def _method(name: str) -> _MethodDef:
    method = _MethodDef(name.encode(), _address(LIBRARY.nctdist__shortcut), _METH_FASTCALL, None)
    _for_ever(method)
    return method


def shortcut(name: str, function: int, chunk: int, otherwise: Callable[..., Any]) -> Callable[..., Any]:
    """A built-in that computes on plain numbers and on vectors of up to `chunk` doubles, and passes on all else.

    It keeps `otherwise` alive, and so the function too if that owns it.
    """
    binding = _Binding(function, chunk, otherwise)
    address = _Address(addressof(binding))
    address.binding = binding
    builtin: Callable[..., Any] = _new_builtin(addressof(_method(name)), address, None)
    return builtin


def ufunc(name: str, arity: int, function: int | None, chunk: int, fill: Callable[..., None]) -> np.ufunc:
    """A ufunc of doubles. `fill(arguments, result)` gets any run longer than `chunk`, and all with no function."""

    def binding(result: np.dtype[Any]) -> _Binding:
        def otherwise(starts: int, count: int, steps: int) -> None:
            places = ((kind * (arity + 1)).from_address(at) for kind, at in ((c_size_t, starts), (c_ssize_t, steps)))
            *arguments, out = map(_view, [np.dtype(np.float64)] * arity + [result], [count] * (arity + 1), *places)
            fill(arguments, out)

        return _Binding(function if result == np.float64 else None, chunk, otherwise)

    label = f"nctdist_{name}".encode()
    bindings = [binding(result) for result in _RESULTS]
    data = (c_void_p * len(bindings))(*map(addressof, bindings))
    signatures: list[list[Any]] = [[np.dtype(np.float64)] * arity + [result] for result in _RESULTS]
    types = bytes(dtype.num for signature in signatures for dtype in signature)
    _for_ever(label, bindings, data, types)
    made: np.ufunc = _new_ufunc(None, data, types, 0, arity, 1, _NO_IDENTITY, label, None, 0)
    for signature in signatures:
        _add_loop(made, (c_void_p * len(signature))(*(id(type(dtype)) for dtype in signature)))
    globals()[made.__name__] = made
    with suppress(AttributeError):  # before NumPy 2.2, pickle searches every module instead
        made.__module__ = __name__
    return made


def _view(dtype: np.dtype[Any], count: int, start: int, step: int) -> NDArray[Any]:
    layout = {"version": 3, "typestr": dtype.str, "shape": (count,), "data": (start, False), "strides": (step,)}
    return np.asarray(SimpleNamespace(__array_interface__=layout))
