"""Keeping labels, masks and laziness. No library is imported here: an argument can only be of one that is loaded."""

import sys
from collections.abc import Callable
from functools import reduce
from typing import Any

import numpy as np

from .convert import Values, require_real

Function = Callable[..., Values]


def through_container(function: Function, arguments: tuple[Any, ...], names: tuple[str, ...]) -> Values | None:
    """Call `function` on the arguments with their outermost container taken off, and put that back on the result.

    The result is None if there is no container.
    """
    for module, classes, unwrap in _CONTAINERS:
        if library := sys.modules.get(module):
            kinds = tuple(getattr(library, name, ()) for name in classes)  # it may be part way through its import
            if any(isinstance(argument, kinds) for argument in arguments):
                return unwrap(library, function, arguments, names)
    return None


def _xarray(xarray: Any, function: Function, arguments: tuple[Any, ...], names: tuple[str, ...]) -> Values:
    join = xarray.get_options()["arithmetic_join"]
    return xarray.apply_ufunc(function, *arguments, dask="allowed", join=join, dataset_join=join, keep_attrs=False)


def _dask(dask_array: Any, function: Function, arguments: tuple[Any, ...], names: tuple[str, ...]) -> Values:
    arrays = [dask_array.asanyarray(argument) for argument in arguments]
    for array, name in zip(arrays, names, strict=True):
        if array.dtype.kind != "O":  # objects can only be checked once they are computed
            require_real(array.dtype, name)
    axes = tuple(range(max(array.ndim for array in arrays)))
    indexed = [part for array in arrays for part in (array, axes[len(axes) - array.ndim :])]
    masked = any(isinstance(array._meta, np.ma.MaskedArray) for array in arrays)
    meta = (np.ma.empty if masked else np.empty)((0,) * len(axes))
    return dask_array.blockwise(function, axes, *indexed, token="nctdist", meta=meta, dtype=np.float64)


def _pandas(pandas: Any, function: Function, arguments: tuple[Any, ...], names: tuple[str, ...]) -> Values:
    """Labels align as in pandas' arithmetic: an outer join, with a Series against the columns of a DataFrame."""
    frames = [argument for argument in arguments if isinstance(argument, pandas.DataFrame)]
    series = [argument for argument in arguments if isinstance(argument, pandas.Series)]

    def join(axes: list[Any]) -> Any:
        return reduce(lambda left, right: left if left.equals(right) else left.join(right, how="outer"), axes)

    labels = join([frame.columns for frame in frames] + [column.index for column in series])
    rows = join([frame.index for frame in frames]) if frames else None

    def bare(argument: Any) -> Any:
        if isinstance(argument, pandas.DataFrame):
            argument = argument.reindex(index=rows, columns=labels)
        elif isinstance(argument, pandas.Series):
            argument = argument.reindex(labels)
        else:
            return argument
        values = argument.to_numpy()
        return np.where(pandas.isna(values), np.nan, values) if values.dtype.kind == "O" else values

    values = function(*map(bare, arguments))
    if frames:
        return pandas.DataFrame(values, index=rows, columns=labels, copy=False)
    name = series[0].name if all(column.name == series[0].name for column in series) else None
    return pandas.Series(values, index=labels, name=name, copy=False)


def _masked(ma: Any, function: Function, arguments: tuple[Any, ...], names: tuple[str, ...]) -> Values:
    values = function(*(argument.data if isinstance(argument, ma.MaskedArray) else argument for argument in arguments))
    mask = np.zeros(np.shape(values), dtype=bool)
    for argument in arguments:
        mask |= ma.getmask(argument)
    return ma.MaskedArray(values, mask)[()]


_CONTAINERS = (
    ("xarray", ("DataArray", "Dataset", "Variable"), _xarray),
    ("dask.array", ("Array",), _dask),
    ("pandas", ("Series", "DataFrame"), _pandas),
    ("numpy.ma", ("MaskedArray",), _masked),
)
