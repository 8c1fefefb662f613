"""Where the table is on a sheet: its header below any titles, its units, its extent, and its columns by name."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from difflib import get_close_matches
from itertools import groupby

from nctdist._messages import option
from nctdist._tables.numbers import Missing, is_datum, is_number, is_quantity, resembles_number, unit_of
from nctdist._tables.qualifiers import NON_DETECT, is_unit
from nctdist._tables.sheets import Row, cell_at, counts_up, fold, listed, quoted, tidy
from nctdist._tables.summary_words import is_only_a_statistic

_LABEL_NAME = re.compile(
    r"(?i)(.*[ _])?(id|no|nr|#)\.?|index|row|obs|case|specimen|subject|year|lot|batch|date|(comment|note|remark)s?"
)
_NO_NAME = re.compile(r"\W+\d[\d.,]*+\W*|\d[\d.,]*+[*†]|#[A-Z].*[!?]")  # (1.2), 12* and #DIV/0!
_BRACKETED = re.compile(r"\((?!\d)(.*)\)|\[(.*)\]")


class NoTable(ValueError):
    """A sheet has no header, or none with the names."""


class WhichColumn(ValueError):
    """The column of measurements has to be named. `columns` are those that could be meant."""

    def __init__(self, message: str, columns: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.columns = list(columns)


def find_header(head: Sequence[Row], names: Sequence[str], note: Callable[[str], None] = lambda _: None) -> int | None:
    """The position of the header: of the rows that have the names and stand above numbers, the one above the most."""
    wanted = set(map(fold, names))
    holders = [at for at, (_, cells) in enumerate(head) if wanted <= set(map(fold, cells))]
    if holders == [0] and not any(map(is_quantity, head[0][1])):
        return 0
    numbers = [{index for index, cell in enumerate(cells) if is_quantity(cell)} for _, cells in head]
    starts: list[int] = []
    for at in sorted(_headings(head, set(holders), wanted)):
        if starts and any(numbers[starts[-1] + 1 : at]):
            (row, cells), (previous, above) = head[at], head[at - 1]
            goes_on = row == previous + 1 and (_extent(above) == _extent(cells) or (numbers[at] and numbers[at - 1]))
            partial = all(_filled(cells) < _filled(head[other][1]) for other in (starts[-1], at + 1))
            if goes_on or partial or cells == head[starts[-1]][1]:
                continue  # a faulty row, a subheading or a repeated header, which will be refused if it matters
        elif at - 1 in starts and (
            units_in(head[at - 1 :]) or (numbers[at] and _filled(head[at][1]) <= _filled(head[at - 1][1]))
        ):
            continue
        starts.append(at)
    sizes = {
        start: sum(
            bool(numbers[at] & _filled(head[start][1])) and not any(map(is_only_a_statistic, head[at][1][:1]))
            for at in range(start + 1, end)
        )
        for start, end in zip(starts, [*starts[1:], len(head)], strict=False)
    }
    if not sizes:
        plain = [at for at in holders if not numbers[at] and (wanted or not any(numbers[:at]))]
        return max(plain, key=lambda at: len(_filled(head[at][1])), default=None)
    fullest = max(starts, key=lambda at: (sizes[at], at))
    if any(size > 2 and start < fullest for start, size in sizes.items()):
        note(f"the table was taken to start at row {head[fullest][0]}, and the numbers above that were not used")
    return fullest


def _filled(cells: Sequence[str]) -> set[int]:
    return {index for index, cell in enumerate(cells) if cell.strip()}


def _extent(cells: Sequence[str]) -> int:
    return max(_filled(cells), default=0)


def _headings(head: Sequence[Row], holders: set[int], wanted: set[str]) -> Iterator[int]:
    """Those of the `holders` that have names over most of the columns of numbers below them, from the bottom up."""
    filled, numeric, units = Counter[int](), Counter[int](), set[tuple[int, str | None]]()
    for at in reversed(range(len(head))):
        cells, full = head[at][1], max(numeric.values(), default=0) / 2
        columns = {index for index, count in numeric.items() if 2 * count >= filled[index]}
        over = {index: cells[index].strip() for index in columns & _filled(cells)}
        if at in holders and 2 * len(over) >= sum(numeric[index] >= full for index in columns):
            # A name such as 24h passes for a number only where the numbers have that unit.
            data = [cell for index, cell in over.items() if is_number(cell) or (index, unit_of(cell)) in units]
            texts = [cell for cell in over.values() if cell not in data and (fold(cell) in wanted or _is_name(cell))]
            whole = all(map(str.isdigit, data))
            if texts and (whole or len(texts) >= len(data)):
                yield at
            elif data and all(sum(map(is_quantity, above)) < len(data) for _, above in head[max(at - 3, 0) : at]):
                unlike = whole and not any(cell_at(head[at + 1][1], index).strip().isdigit() for index in over)
                yield from [at] if counts_up(data) or (wanted and (unlike or len(data) < len(cells))) else []
        found = {(index, unit) for index, unit in enumerate(map(unit_of, cells)) if unit is not None}
        filled.update(index for index in _filled(cells) if is_quantity(cells[index]) or not is_datum(cells[index]))
        numeric.update(index for index, _ in found)
        units |= found


def _is_name(cell: str) -> bool:
    return not (_NO_NAME.fullmatch(cell) or NON_DETECT.fullmatch(cell) or (is_datum(cell) and not is_quantity(cell)))


def units_in(rows: Sequence[Row]) -> list[str]:
    """Of a header and the rows below it: the cells of the second, if they are units."""
    if len(rows) < 3 or any(is_number(cell) for cell in rows[1][1]):
        return []
    cells = [tidy(cell) for cell in rows[1][1]]
    over = [cell for index, cell in enumerate(cells) if cell and is_datum(cell_at(rows[2][1], index))]
    if not any(is_unit(cell) or (_BRACKETED.fullmatch(cell) and _is_name(cell)) for cell in over):
        return []
    return [match[1] or match[2] or "" if (match := _BRACKETED.fullmatch(cell)) else cell for cell in cells]


def extent(header: Sequence[str], rows: Sequence[Row], used: Sequence[int]) -> list[int]:
    """The columns of the table that has those `used`. What lies beyond an empty column, or its last name, is not."""
    counts = Counter(index for _, cells in rows for index in _filled(cells))
    runs = groupby(range(len(header)), lambda index: bool(counts[index] or header[index].strip()))
    columns = []
    for block in (list(indexes) for is_block, indexes in runs if is_block):
        named = [index for index in block if header[index].strip()]
        spaced = all(counts[i] >= counts[used[0]] and not _are_statistics(rows, i) for i in block)  # only set apart
        if named and (spaced or {*block} & {*used}):
            columns += [index for index in block if index <= named[-1]]
    return columns


def _are_statistics(rows: Sequence[Row], index: int) -> bool:
    labels = [label for _, cells in rows if (label := cell_at(cells, index).strip())]
    return 2 * sum(map(is_only_a_statistic, labels)) >= max(len(labels), 1)


def header_without_row_names(head: Sequence[Row]) -> int | None:
    """The position of a header that is one cell short of every row below, each of which starts with its own name."""
    width = len(head[-1][1])
    header = next((position for position in reversed(range(len(head))) if len(head[position][1]) != width), None)
    if header is None or len(head[header][1]) != width - 1 or any(map(is_number, head[header][1])):
        return None
    if any(len(cells) >= width for _, cells in head[:header]):  # so this is only a short row among the data
        return None
    rows = [cells for _, cells in head[header + 1 :]]
    named = len({cells[0] for cells in rows}) == len(rows) and any(cells[-1].strip() for cells in rows)
    return header if named and any(map(is_datum, rows[0][1:])) else None


def measured_column(header: Sequence[str], rows: Sequence[Row], others: Sequence[str], missing: Missing) -> str:
    """The name of the one column, besides `others`, that could hold the measurements."""
    unused = [index for index, name in enumerate(header) if fold(name) and fold(name) not in map(fold, others)]
    columns = [(tidy(header[index]), present(rows, index, missing)) for index in unused]
    likely = [(name, cells) for name, cells in columns if could_be_measured(name, cells)]
    names, found = [name for name, _ in likely], "no column of numbers was found"
    if len(likely) == 1:
        name, cells = likely[0]
        runs = [label for label, _ in groupby(cells)]  # such as 7, 7, 8, 8
        named = _LABEL_NAME.fullmatch(name) or (2 * len(runs) <= len(cells) and counts_up(runs, least=2))
        with_digits = sum(all(cell[0].isdigit() for cell in cells) for _, cells in columns)  # such as 1:30 or 5-6
        if not ((named and "".join(cells).isdigit() and len(columns) > 1) or (counts_up(cells) and with_digits > 1)):
            return name
        found = f"only {quoted(name)} holds numbers, and they look like labels"
    elif likely:
        found = f"the columns of numbers are {listed(names)}"
    raise WhichColumn(f"give {option('column')}: {found}", names)


def present(rows: Sequence[Row], index: int, missing: Missing) -> list[str]:
    return [cell for _, cells in rows if (cell := cell_at(cells, index).strip()) and not missing.number(cell)]


def could_be_measured(name: str, cells: Sequence[str]) -> bool:
    if _LABEL_NAME.fullmatch(name) and 2 * sum(map(is_number, cells)) < len(cells):
        return False
    units = set(map(unit_of, cells))
    return "" in units or (len(units) == 1 and None not in units) or 2 * sum(map(resembles_number, cells)) > len(cells)


def column_index(header: Sequence[str], rows: Sequence[Row], name: str) -> int:
    matches = [index for index, cell in enumerate(header) if fold(cell) == fold(name)]
    best = [index for index in matches if tidy(header[index]) == tidy(name)] or matches
    if len(best) > 1:  # a block of statistics beside the table may repeat its names
        best = [index for index in best if not (index and _are_statistics(rows, index - 1))]
    if len(best) != 1:
        numbers = " and ".join(str(index + 1) for index in matches)
        raise ValueError(f"columns {numbers} share the name {quoted(name)}; rename all but one")
    return best[0]


def not_found(head: Sequence[Row], names: Sequence[str], header: int | None) -> NoTable:
    """The error for names that are not in the header, which is the likeliest row if there is one."""
    columns = {} if header is None else {fold(cell): tidy(cell) for cell in head[header][1] if cell.strip()}
    absent = [name for name in names if fold(name) not in columns]
    if not columns or not absent:
        return NoTable("there is no row of column names above the numbers")
    first = fold(absent[0])
    close = [key for key in columns if key.startswith(first)] or get_close_matches(first, columns, 1)
    hint = f" (did you mean {quoted(columns[close[0]])}?)" if close else ""
    found = f"the columns are {listed(columns.values())}"
    return NoTable(f"there is no column {' or '.join(map(quoted, absent))}{hint}; {found}")
