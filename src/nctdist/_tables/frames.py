"""Data in memory, as a sheet: a pandas or polars frame or series, a mapping of columns, or one sequence of values.

Each cell is what the frame's own CSV would have there. Neither library is imported: whoever has one of its frames has
done that. Rows are numbered from 1.
"""

import sys
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

from nctdist._tables.encodings import decoded
from nctdist._tables.sheets import HEAD_ROWS, Memory, Numbers, Sheet, Stored, quoted, stored

UNNAMED = "values"  # the name of a column that has none

_KINDS = "a path, a binary file, a pandas or polars frame, a mapping of columns, or one sequence of values"
_EXACT_WHOLE = 2**53  # the whole numbers that a double holds
_EXACT_POWER = 22  # and the powers of ten


def sheet(data: Any) -> Sheet:
    """The data as a sheet, whose columns stay in memory."""
    measured = None
    unmatched: list[int] = []
    if isinstance(data, Mapping):
        named, unmatched = _aligned(list(data.items()))
    elif _is(data, "pandas", "DataFrame"):
        named = list(data.items())
    elif _is(data, "polars", "DataFrame"):
        named = list(data.to_dict().items())
    elif isinstance(data, np.ndarray) and data.dtype.names:
        named = [(name, data[name]) for name in data.dtype.names]
    else:
        name = getattr(data, "name", None)
        measured = UNNAMED if name is None or name == "" else _name(name)
        named = [(measured, data)]
    if _is(data, "pandas", "DataFrame") or _is(data, "pandas", "Series"):
        taken = {None, *(name for name, _ in named)}
        levels = [(name, at) for at, name in enumerate(data.index.names) if name not in taken]
        named[:0] = [(name, data.index.get_level_values(at)) for name, at in levels]
    given = [_sliceable(values, None if values is data else _name(name)) for name, values in named]
    lengths = list(map(len, given))
    columns = [_column(values, max(lengths)) for values in given]
    head = zip(*(column[:HEAD_ROWS] for column in columns), strict=True)
    memory = Memory([_name(name) for name, _ in named], columns, measured, lengths, unmatched)
    return Sheet(iter([list(enumerate(map(list, head), 1))]), memory=memory)


def _is(value: object, library: str, kind: str) -> bool:
    return isinstance(value, getattr(sys.modules.get(library), kind, ()))


def _name(name: object) -> str:
    return " ".join(map(str, name)).strip() if isinstance(name, tuple) else str(name)


def _aligned(named: list[tuple[Any, Any]]) -> tuple[list[tuple[Any, Any]], list[int]]:
    """A mapping's columns with its pandas series matched by label, as in a frame; and those that cannot be."""
    series = [at for at, (_, values) in enumerate(named) if _is(values, "pandas", "Series")]
    indexes = [named[at][1].index for at in series]
    if all(index.equals(indexes[0]) for index in indexes):
        return named, []
    if len(series) < len(named) or not all(index.is_unique for index in indexes):
        return named, series
    labels = indexes[0].append(indexes[1:]).unique()
    return [(name, _with_room_for_gaps(values).reindex(labels)) for name, values in named], []


def _with_room_for_gaps(series: Any) -> Any:
    """A gap would turn whole numbers into floats, and round those that are long."""
    return series.convert_dtypes() if series.dtype.kind in "iu" else series


def _sliceable(values: Any, name: str | None) -> Any:
    """The column as something that has a length, and slices by position."""
    if _is(values, "pandas", "Series") or _is(values, "pandas", "Index"):
        return values.to_numpy() if isinstance(values.dtype, np.dtype) and values.dtype.kind in "iuf" else values.array
    if _is(values, "polars", "Series") or _is(values, "pandas.api.extensions", "ExtensionArray"):
        return values
    kind = type(values).__name__
    if hasattr(values, "__array__"):
        if (values := np.asanyarray(values)).ndim == 1:
            return values
        kind = f"an array of {values.ndim} dimensions"
    elif isinstance(values, Sequence) and not isinstance(values, str | bytes | bytearray):
        values = list(values)
        if not (nested := [one for one in set(map(type, values)) if _is_collection(one)]):
            return values
        kind = f"a {kind} of {nested[0].__name__}s"
    wanted = f"the data must be {_KINDS}" if name is None else f"column {quoted(name)} must be a sequence of values"
    raise TypeError(f"{wanted}, not {kind}")


def _is_collection(kind: type) -> bool:
    return hasattr(kind, "__len__") and not issubclass(kind, str | bytes | type(np.ma.masked))


def _column(values: Any, length: int) -> Sequence[str]:
    """The cells of a column, with empty ones added up to that `length`."""
    if (numbers := _as_doubles(values)) is None:
        return _Cells(values, length)
    return Numbers(np.append(numbers, np.full(length - numbers.size, np.nan)) if numbers.size < length else numbers)


def _as_doubles(values: Any) -> NDArray[np.float64] | None:
    """The values, with NaN for a missing one, if they are all numbers that doubles hold."""
    if isinstance(values, list):
        return np.array(values, float) if set(map(type, values)) <= {float, np.float64, type(None)} else None
    if _is(values, "polars", "Series"):
        if not (
            values.dtype.is_float() or (values.dtype.is_integer() and values.dtype.__class__.__name__[-3:] != "128")
        ):
            return None
        values = values.to_numpy()
        if values.dtype.kind == "f" and _may_be_rounded(values):
            return None
    elif not isinstance(values, np.ndarray):
        kind = getattr(values.dtype, "numpy_dtype", np.dtype(object))
        if kind.kind not in "iuf":
            return None
        values = np.ma.masked_array(values.to_numpy(kind, na_value=0), values.isna())
    if values.dtype.kind not in "iuf" or values.itemsize > 8:
        return None
    doubles = _as_written(np.ma.getdata(values)) if values.dtype.kind == "f" else np.ma.getdata(values).astype(float)
    if values.dtype.kind != "f" and _may_be_rounded(doubles):
        return None
    return np.where(values.mask, np.nan, doubles) if np.ma.is_masked(values) else doubles


def _may_be_rounded(wholes: NDArray[Any]) -> bool:
    return bool((abs(wholes.astype(float, copy=False)) >= _EXACT_WHOLE).any())


def _as_written(values: NDArray[Any]) -> NDArray[np.float64]:
    """The doubles nearest to the shortest decimals that name these floats: 10.05, and not 10.050000190734863."""
    doubles = values.astype(float, copy=False)
    if values.itemsize == 8:
        return doubles
    left = np.flatnonzero(np.isfinite(doubles) & (doubles != 0))
    exponents = np.floor(np.log10(abs(doubles[left]))).astype(int)
    sure = np.finfo(values.dtype).precision  # a decimal of so many digits survives the trip through such a float
    usual = (abs(exponents) < _EXACT_POWER - 9) & (abs(values[left]) >= np.finfo(values.dtype).tiny)
    rare, left, exponents = left[~usual], left[usual], exponents[usual]
    for digits in range(sure, sure + 4):
        up = 10.0 ** np.maximum(digits - 1 - exponents, 0)
        down = 10.0 ** np.maximum(exponents + 1 - digits, 0)
        rounded = np.round(doubles[left] * up / down) * down / up
        with np.errstate(over="ignore"):
            same = rounded.astype(values.dtype) == values[left]
        doubles[left[same]] = rounded[same]
        lopsided = ~same & (abs(np.frexp(doubles[left])[0]) == 0.5)  # the shortest decimal need not be the nearest
        rare = np.append(rare, left[lopsided])
        left, exponents = left[~same & ~lopsided], exponents[~same & ~lopsided]
    doubles[rare] = values[rare].astype(str).astype(float)
    return doubles


class _Cells(Sequence[str]):
    """A column of anything but plain numbers. A slice of it is turned into text when it is taken."""

    def __init__(self, values: Any, length: int) -> None:
        self._values = values
        self._length = length

    def __len__(self) -> int:
        return self._length

    @overload
    def __getitem__(self, where: int) -> str: ...
    @overload
    def __getitem__(self, where: slice) -> list[str]: ...
    def __getitem__(self, where: int | slice) -> str | list[str]:
        if not isinstance(where, slice):
            return self[where:][0]
        cells = list(map(cell_of, _objects(self._values[where])))
        return cells + [""] * (len(range(self._length)[where]) - len(cells))


def _objects(part: Any) -> Any:
    if isinstance(part, np.ndarray) and part.dtype.kind not in "mM":  # `tolist` would make integers of some dates
        return part.tolist()
    if _is(part, "pandas", "Categorical") and part.categories.dtype == np.float32:
        return np.asarray(part)
    return part.to_list() if _is(part, "polars", "Series") else part


def cell_of(value: Any) -> str:
    """A value in memory as the cell of a table, which is empty for any of the kinds of missing value."""
    if isinstance(value, str):
        return str.__str__(value)
    if value is None or value is np.ma.masked or value is getattr(sys.modules.get("pandas"), "NA", None):
        return ""
    if isinstance(value, bytes):
        return decoded(value)
    if isinstance(value, Decimal):
        return "" if value.is_nan() else Stored(str(value), float(value))
    if isinstance(value, np.floating):
        value = float(str(value))
    elif isinstance(value, np.datetime64):
        value = value.astype("datetime64[us]").item() or np.nan
    elif isinstance(value, np.integer | np.bool_):
        value = value.item()
    elif hasattr(value, "as_integer_ratio") and not isinstance(value, int | float):  # a Fraction
        value = float(value)
    return "" if not _is_collection(type(value)) and value != value else stored(value)
