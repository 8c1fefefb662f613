"""Checking that an argument holds real numbers."""

import sys
from decimal import Decimal
from math import inf
from numbers import Real
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Doubles: TypeAlias = NDArray[np.float64]
Values: TypeAlias = Any
"""A `numpy.float64` for scalar arguments, else an array; a container such as a Series keeps its kind."""

PLAIN = frozenset((float, int, list, tuple, np.float64, np.ndarray))  # no unit, label or mask of their own


def real_array(value: object, name: str) -> NDArray[Any]:
    """The argument as an array of some real dtype. An array of one already is not copied."""
    array = np.asarray(value if type(value) in PLAIN else without_unit(value, name))
    if array.ndim > 1 and isinstance(value, list | tuple):
        _require_bare(value, name, array.ndim)
    if array.dtype.kind == "O":
        return np.array([_real(item, name) for item in array.flat]).reshape(array.shape)
    require_real(array.dtype, name)
    return array


def is_from(module: str, classes: tuple[str, ...], argument: object) -> bool:
    """Whether the argument is of one of a library's classes. It can only be if the library is loaded."""
    library = sys.modules.get(module)  # it may be part way through its import
    return isinstance(argument, tuple(getattr(library, name, ()) for name in classes))


def without_unit(value: Any, name: str) -> Any:
    """The pure number that an astropy or Pint quantity stands for, such as 1 for 100 cm/m. All else passes through."""
    astropy = sys.modules.get("astropy.units")
    if astropy and isinstance(value, np.ndarray) and (unit := getattr(value, "unit", None)) is not None:
        if unit.is_equivalent(""):
            return value.to_value("") if isinstance(value, astropy.Quantity) else unit.to("") * value.data  # a column
    elif is_from("pint.facets.plain", ("PlainQuantity",), value):
        if (unit := value.units).dimensionless:
            return value.m_as("")
    else:
        return value
    raise TypeError(f"{name} must be pure numbers, not in units of {unit}")


def _require_bare(rows: Any, name: str, depth: int) -> None:
    """Raise TypeError if a list holds arrays with masks or units, which NumPy would strip without a word."""
    for row in rows:
        if isinstance(row, list | tuple):
            if depth > 2:
                _require_bare(row, name, depth - 1)
        elif without_unit(row, name) is not row or (
            isinstance(row, np.ndarray) and np.any(getattr(row, "mask", False))
        ):
            raise TypeError(f"{name} is a list of arrays with masks or units, which would be lost; stack them first")


def require_real(dtype: np.dtype[Any], name: str) -> None:
    """Raise TypeError unless the dtype is boolean, integer or floating."""
    if dtype.kind not in "biuf":
        found = {"c": "complex numbers", "U": "text", "S": "text", "T": "text"}.get(dtype.kind, str(dtype))
        raise TypeError(f"{name} must be real numbers, not {found}")


def _real(item: object, name: str) -> float:
    if not isinstance(item, Real | Decimal | np.bool_):
        raise TypeError(f"{name} must be real numbers, not {'text' if isinstance(item, str) else repr(item)}")
    try:
        return float(item)
    except OverflowError:
        return -inf if item < 0 else inf


def common_shape(arrays: list[NDArray[Any]], names: tuple[str, ...]) -> tuple[int, ...]:
    """The shape to which the arrays broadcast."""
    try:
        return np.broadcast(*arrays).shape
    except ValueError:
        shapes = ", ".join(f"{name} {array.shape}" for name, array in zip(names, arrays, strict=True))
        raise ValueError(f"the shapes do not broadcast: {shapes}") from None
