"""Keeping labels, masks and laziness. No library is imported here.

A container gets our ufunc through NumPy's protocol, unless that would do less than is promised. It would keep xarray's
attributes, such as a unit; refuse a Series beside a DataFrame or a Dask array, and Python objects in either; and give
a masked array a scalar mask.
"""

import sys
from collections.abc import Callable
from typing import Any

import numpy as np

from .convert import Values, is_from, real_array, require_real

Function = Callable[..., Values]


def is_container(argument: object) -> bool:
    """Whether the argument is more than its values, and can say so to a ufunc. A pandas Index counts as plain."""
    if getattr(type(argument), "__array_ufunc__", None) in (None, np.ndarray.__array_ufunc__):
        return is_from("numpy.ma", ("MaskedArray",), argument)
    return not is_from("pandas", ("Index", "Categorical"), argument)


def computed(argument: Any) -> Any:
    """The values of one of Dask's lazy collections. Anything else passes through."""
    return argument.compute() if hasattr(argument, "__dask_graph__") else argument


def unmasked(values: Values) -> Values:
    """The values with NaN wherever they are masked, for a result that cannot hold a mask."""
    return np.ma.filled(values, np.nan) if isinstance(values, np.ndarray) else values


def through_ufunc(ufunc: np.ufunc, arguments: tuple[Any, ...], names: tuple[str, ...], **options: Any) -> Values:
    """Call the ufunc on the arguments, and leave their containers to NumPy's protocol."""
    operands = []
    for argument, name in zip(arguments, names, strict=True):
        if not is_container(argument):
            array = real_array(argument, name)
            argument = array.astype(np.float64, copy=False) if array.ndim else float(array)
        elif isinstance(dtype := getattr(argument, "dtype", None), np.dtype):
            require_real(dtype, name)
        operands.append(argument)
    try:
        return ufunc(*operands, **options)
    except (TypeError, ValueError):  # polars refuses decimals, and any shape but its own
        if not any(map(_is_polars, arguments)):
            raise
    return through_ufunc(ufunc, tuple(np.asarray(a) if _is_polars(a) else a for a in arguments), names, **options)


def _is_polars(argument: object) -> bool:
    return is_from("polars", ("Series",), argument)


def through_container(function: Function, arguments: tuple[Any, ...], names: tuple[str, ...]) -> Values | None:
    """Call `function` on the arguments with their outermost container taken off, and put that back on the result.

    The result is None if there is none of these kinds.
    """
    for module, classes, unwrap in _CONTAINERS:
        if any(is_from(module, classes, argument) for argument in arguments):
            return unwrap(sys.modules[module], function, arguments, names)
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
    arguments = tuple(map(computed, arguments))
    frames = [argument for argument in arguments if isinstance(argument, pandas.DataFrame)]
    series = [argument for argument in arguments if isinstance(argument, pandas.Series)]

    labels, across = _join([frame.columns for frame in frames] + [column.index for column in series])
    rows, down = _join([frame.index for frame in frames]) if frames else (None, [])
    for_frames = zip(down, across, strict=False)
    for_series = iter(across[len(frames) :])

    def bare(argument: Any) -> Any:
        if not isinstance(argument, pandas.DataFrame | pandas.Series):
            return argument
        for axis, places in enumerate(next(for_frames) if argument.ndim == 2 else [next(for_series)]):
            if places is not None:
                argument = argument.set_axis(range(argument.shape[axis]), axis=axis).reindex(places, axis=axis)
        if not frames and not isinstance(argument.dtype, np.dtype) and argument.dtype.kind in "biuf":
            return argument.array  # nullable, and so is the result
        values = argument.to_numpy()
        return np.where(pandas.isna(values), np.nan, values) if values.dtype.kind == "O" else values

    values = unmasked(function(*map(bare, arguments)))
    if frames:
        return pandas.DataFrame(values, index=rows, columns=labels, copy=False)
    name = series[0].name if all(column.name == series[0].name for column in series) else None
    return pandas.Series(values, index=labels, name=name, copy=False)


def _join(axes: list[Any]) -> tuple[Any, list[Any]]:
    """The labels of all, and for each axis the place of each label in it: −1 where it has none, or None if unmoved."""
    labels = axes[0]
    places: list[Any] = [None]
    for axis in axes[1:]:
        left = right = None
        if not labels.equals(axis):
            labels, left, right = labels.join(axis, how="outer", return_indexers=True)
        if left is not None:
            places = [left if old is None else np.append(old, -1)[left] for old in places]
        places.append(right)
    return labels, places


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
