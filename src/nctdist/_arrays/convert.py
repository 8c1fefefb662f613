"""Checking that an argument holds real numbers."""

from decimal import Decimal
from math import inf
from numbers import Real
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Doubles: TypeAlias = NDArray[np.float64]
Values: TypeAlias = Any
"""A `numpy.float64` for scalar arguments, else an array; pandas, xarray, Dask and masked arguments keep their kind."""


def real_array(value: object, name: str) -> NDArray[Any]:
    """The argument as an array of some real dtype. An array of one already is not copied."""
    array = np.asarray(value)
    if array.dtype.kind == "O":
        return np.array([_real(item, name) for item in array.flat]).reshape(array.shape)
    require_real(array.dtype, name)
    return array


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
