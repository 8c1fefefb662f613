"""Data in memory, as a sheet: a pandas or polars frame or series, a mapping of columns, or one sequence of values.

Neither library is imported: whoever has one of its frames has done that. Rows are numbered from 1.
"""

import sys
from collections.abc import Iterator, Mapping, Sequence
from itertools import zip_longest
from typing import Any

import numpy as np

from nctdist._tables.sheets import Row, Sheet, quoted, stored

UNNAMED = "values"  # the name of a column that has none

_BLOCK_CELLS = 2**16
_KINDS = "a path, a binary file, a pandas or polars frame, a mapping of columns, or one sequence of values"


def sheet(data: Any) -> Sheet:
    if _is(data, "pandas", "DataFrame") or isinstance(data, Mapping):
        named, measured = list(data.items()), None
    elif _is(data, "polars", "DataFrame"):
        named, measured = list(data.to_dict().items()), None
    elif isinstance(data, np.ndarray) and data.dtype.names:
        named, measured = [(name, data[name]) for name in data.dtype.names], None
    else:
        name = getattr(data, "name", None)
        named = [(measured := UNNAMED if name is None or name == "" else _name(name), data)]
    if _is(data, "pandas", "DataFrame") or _is(data, "pandas", "Series"):
        taken = {None, *(name for name, _ in named)}
        levels = [(name, at) for at, name in enumerate(data.index.names) if name not in taken]
        named[:0] = [(name, data.index.get_level_values(at)) for name, at in levels]
    header = [_name(name) for name, _ in named]
    columns = [_column(values, None if values is data else _name(name)) for name, values in named]
    lengths = list(map(len, columns))
    found = Sheet(iter(()), header=header, measured=measured, lengths=lengths)
    found.blocks = _blocks(found, columns, max(lengths, default=0))
    return found


def _is(value: object, library: str, kind: str) -> bool:
    return isinstance(value, getattr(sys.modules.get(library), kind, ()))


def _name(name: object) -> str:
    return " ".join(map(str, name)).strip() if isinstance(name, tuple) else str(name)


def _column(values: Any, name: str | None) -> Any:
    """Something that has a length, and slices by position."""
    if _is(values, "pandas", "Series") or _is(values, "pandas", "Index"):
        return values.array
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


def _blocks(sheet: Sheet, columns: Sequence[Any], length: int) -> Iterator[list[Row]]:
    size, done = 1 + _BLOCK_CELLS // max(len(columns), 1), 0
    sheet.fraction_read = lambda: done / length if length else None
    for start in range(0, length, size):
        done = min(start + size, length)
        rows = zip_longest(*(_cells(column[start:done]) for column in columns), fillvalue="")
        yield list(enumerate(map(list, rows), start + 1))


def _cells(part: Any) -> list[str]:
    if isinstance(part, np.ndarray):
        part = list(part) if part.dtype.kind in "mM" else part.tolist()  # which would make integers of some dates
    pandas_na = getattr(sys.modules.get("pandas"), "NA", None)
    return [
        "" if value is None or value is pandas_na or value is np.ma.masked else _cell(value)
        for value in (part.to_list() if _is(part, "polars", "Series") else part)
    ]


def _cell(value: Any) -> str:
    if isinstance(value, str):
        return str.__str__(value)
    if isinstance(value, bytes):
        return value.decode(errors="replace")
    if isinstance(value, np.generic) and value.dtype.kind in "biuf":
        value = float(value) if value.dtype.kind == "f" else value.item()
    elif hasattr(value, "as_integer_ratio") and not isinstance(value, int | float):  # a Decimal or a Fraction
        value = float(value)
    return "" if not _is_collection(type(value)) and value != value else stored(value)
