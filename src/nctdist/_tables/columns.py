"""Which columns of a sheet are meant: by their names, or as the only one that could hold the measurements."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from difflib import get_close_matches
from itertools import groupby

from nctdist._messages import option
from nctdist._tables.numbers import Missing, is_number, resembles_number, unit_of
from nctdist._tables.sheets import Row, cell_at, column_of, counts_up, filled, fold, listed, quoted, tidy
from nctdist._tables.summary_words import is_only_a_statistic

_LABEL_NAME = re.compile(
    r"(?i)(.*[ _])?(id|no|nr|#)\.?|index|row|obs|case|specimen|subject|year|lot|batch|date|(comment|note|remark)s?"
)


class NoTable(ValueError):
    """A sheet has no header, or none with the names."""


class WhichColumn(ValueError):
    """The column of measurements has to be named. `columns` are those that could be meant."""

    def __init__(self, message: str, columns: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.columns = list(columns)


def by_position(index: int) -> str:
    """The name of a column in a table that has no header."""
    return f"column {index + 1}"


def position_in(name: str) -> int | None:
    """The index that a name such as "column 2", or just "2", stands for."""
    match = re.fullmatch(r"(?:column)?([1-9][0-9]{0,5})", fold(name))
    return int(match[1]) - 1 if match else None


class Names:
    """Finds the columns of a header by name. `rows` are the first ones below it."""

    def __init__(self, header: Sequence[str], rows: Sequence[Row]) -> None:
        self._header = header
        self._rows = rows
        self._indexes: defaultdict[str, list[int]] = defaultdict(list)
        for index, cell in enumerate(header):
            self._indexes[fold(cell)].append(index)

    def index(self, name: str) -> int:
        """The position of the one column that has the name."""
        matches = self._indexes[fold(name)]
        best = [index for index in matches if tidy(self._header[index]) == tidy(name)] or matches
        if len(best) > 1:  # a block of statistics beside the table may repeat its names
            best = [index for index in best if not (index and _are_statistics(self._rows, index - 1))]
        if len(best) != 1:
            numbers = " and ".join(str(index + 1) for index in matches)
            raise ValueError(f"columns {numbers} share the name {quoted(name)}; rename all but one")
        return best[0]


def extent(header: Sequence[str], rows: Sequence[Row], used: Sequence[int]) -> list[int]:
    """The columns of the table that has those `used`. What lies beyond an empty column, or its last name, is not."""
    counts = Counter(index for _, cells in rows for index in filled(cells))
    runs = groupby(range(len(header)), lambda index: bool(counts[index] or header[index].strip()))
    columns = []
    for block in (list(indexes) for is_block, indexes in runs if is_block):
        named = [index for index in block if header[index].strip()]
        only_set_apart = (counts[index] >= counts[used[0]] and not _are_statistics(rows, index) for index in block)
        if named and ({*block} & {*used} or all(only_set_apart)):
            columns += [index for index in block if index <= named[-1]]
    return columns


def _are_statistics(rows: Sequence[Row], index: int) -> bool:
    labels = [label for cell in column_of(rows, index) if (label := cell.strip())]
    return 2 * sum(map(is_only_a_statistic, labels)) >= max(len(labels), 1)


def measured_column(header: Sequence[str], rows: Sequence[Row], others: Sequence[str], missing: Missing) -> str:
    """The name of the one column, besides `others`, that could hold the measurements."""
    taken = {"", *map(fold, others)}
    columns = [(tidy(name), present(rows, at, missing)) for at, name in enumerate(header) if fold(name) not in taken]
    likely = [(name, cells) for name, cells in columns if could_be_measured(name, cells)]
    names = [name for name, _ in likely]
    found = f"the columns of numbers are {listed(names)}" if likely else "no column of numbers was found"
    if len(likely) == 1:
        name, cells = likely[0]
        runs = [label for label, _ in groupby(cells)]  # such as 7, 7, 8, 8
        named = _LABEL_NAME.fullmatch(name) or (2 * len(runs) <= len(cells) and counts_up(runs, least=2))
        with_digits = sum(all(cell[0].isdigit() for cell in cells) for _, cells in columns)  # such as 1:30 or 5-6
        if not ((named and "".join(cells).isdigit() and len(columns) > 1) or (counts_up(cells) and with_digits > 1)):
            return name
        found = f"only {quoted(name)} holds numbers, and they look like labels"
    raise WhichColumn(f"give {option('column')}: {found}", names)


def present(rows: Sequence[Row], index: int, missing: Missing) -> list[str]:
    """The cells of a column that are neither empty nor missing."""
    return [cell for _, cells in rows if (cell := cell_at(cells, index).strip()) and not missing.number(cell)]


def could_be_measured(name: str, cells: Sequence[str]) -> bool:
    """Whether a column with this name and these cells may hold measurements, though some be mistyped."""
    if _LABEL_NAME.fullmatch(name) and 2 * sum(map(is_number, cells)) < len(cells):
        return False
    units = set(map(unit_of, cells))
    return "" in units or (len(units) == 1 and None not in units) or 2 * sum(map(resembles_number, cells)) > len(cells)


def not_found(header: Sequence[str], names: Sequence[str]) -> NoTable:
    """The error for names that are not in the likeliest header, which may be empty."""
    columns = {fold(cell): tidy(cell) for cell in header if cell.strip()}
    absent = [name for name in names if fold(name) not in columns]
    if not columns or not absent:
        return NoTable("there is no row of column names above the numbers")
    first = fold(absent[0])
    close = [key for key in columns if key.startswith(first)] or get_close_matches(first, columns, 1)
    hint = f" (did you mean {quoted(columns[close[0]])}?)" if close else ""
    found = f"the columns are {listed(columns.values())}"
    return NoTable(f"there is no column {' or '.join(map(quoted, absent))}{hint}; {found}")
