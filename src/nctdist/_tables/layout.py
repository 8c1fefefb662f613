"""Where the table is on a sheet: its header below any titles, and its columns by name."""

import re
from collections.abc import Sequence
from difflib import get_close_matches

from nctdist._messages import option
from nctdist._tables.cells import Row, cell_at, counts_up, fold, listed, quoted, tidy
from nctdist._tables.numbers import Missing, is_datum, is_number, is_quantity, resembles_number, unit_of

BATCH_NAME = re.compile(
    r"(?i)(?<![a-z])(batch|lot[est]?|los|charge|heat|melt|panel|coil|run)(e?s|id|no|nr)?(?![a-z])|批|ロット|партия"
)
_LABEL_NAME = re.compile(
    r"(?i)(.*[ _])?(id|no|nr|#)\.?|index|row|obs|case|specimen|subject|year|lot|batch|date|(comment|note|remark)s?"
)
_NO_NAME = re.compile(r"\W*\d[\d.,]*+\W*|[<>] ?\w{3,4}|N\.?D\.?|n\.?d\.|B[LQ]{2}|BDL|#[A-Z].*[!?]")  # <0.5, (1.2)


class NoTable(ValueError):
    """A sheet has no header, or none with the names."""


class WhichColumn(ValueError):
    """The column of measurements has to be named. `columns` are those that could be meant."""

    def __init__(self, message: str, columns: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.columns = list(columns)


def find_header(head: Sequence[Row], names: Sequence[str]) -> int | None:
    """The position of the row that has all the names. A title can have them too, so the last one above the numbers."""
    wanted = {fold(name) for name in names}
    found, columns = None, list[int]()
    for position, (_, cells) in enumerate(head):
        folded = [fold(cell) for cell in cells]
        if wanted <= set(folded):
            found, columns = position, [index for index, name in enumerate(folded) if name in wanted]
        elif any(is_quantity(cell_at(cells, index)) for index in columns):
            break
    return found


def likely_header(head: Sequence[Row], missing: Missing) -> int | None:
    """With no names to go by: the fullest row of text that is not below the table's first full row of numbers."""
    filled = [sum(bool(cell.strip()) for cell in cells) for _, cells in head]
    numeric = [any(map(is_number, cells)) for _, cells in head]
    if 2 * sum(numeric) < len(head):  # a name such as 24h passes for a number only where the numbers have units
        numeric = [any(map(is_quantity, cells)) for _, cells in head]
    data = [position for position, has_number in enumerate(numeric) if has_number]
    usual = sorted(filled[position] for position in data)[len(data) // 2] if data else 0
    end = next((position for position in data if filled[position] >= usual and position), len(head))
    if not data:
        return max(range(end), key=filled.__getitem__, default=None)
    texts = [position for position in reversed(range(end)) if not numeric[position]]
    texts = [position for position in texts if not any(_NO_NAME.fullmatch(cell.strip()) for cell in head[position][1])]

    def merit(position: int) -> tuple[int, bool]:
        return filled[position], not any(is_datum(cell) or missing.number(cell) for cell in head[position][1])

    return max(texts, key=merit, default=None)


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


def measured_column(head: Sequence[Row], header: int, others: Sequence[str], missing: Missing) -> str:
    """The name of the one column, besides `others`, that could hold the measurements."""
    columns = []
    for index, name in enumerate(head[header][1]):
        if fold(name) and fold(name) not in map(fold, others):
            texts = (cell_at(row, index).strip() for _, row in head[header + 1 :])
            columns.append((tidy(name), [cell for cell in texts if cell and not missing.number(cell)]))
    likely = [(name, cells) for name, cells in columns if _could_be_measured(name, cells)]
    if len(likely) != 1:
        names = listed(name for name, _ in likely)
        found = f"the columns of numbers are {names}" if likely else "no column of numbers was found"
        raise WhichColumn(f"give {option('column')}: {found}", [name for name, _ in likely])
    name, cells = likely[0]
    in_turn = BATCH_NAME.fullmatch(name) and (cells == sorted(cells) or 2 * len(set(cells)) <= len(cells))
    named = (_LABEL_NAME.fullmatch(name) or in_turn) and "".join(cells).isdigit()
    with_digits = sum(all(cell[0].isdigit() for cell in cells) for _, cells in columns)  # such as 1:30, 5-6 or none
    if (named and len(columns) > 1) or (counts_up(cells) and with_digits > 1):
        found = f"only {quoted(name)} holds numbers, and they look like labels"
        raise WhichColumn(f"give {option('column')}: {found}", [name])
    return name


def holds_numbers(name: str, rows: Sequence[Row], index: int, missing: Missing) -> bool:
    texts = (cell_at(row, index).strip() for _, row in rows)
    return _could_be_measured(name, [cell for cell in texts if cell and not missing.number(cell)])


def _could_be_measured(name: str, cells: Sequence[str]) -> bool:
    if _LABEL_NAME.fullmatch(name) and 2 * sum(map(is_number, cells)) < len(cells):
        return False
    units = set(map(unit_of, cells))
    return "" in units or (len(units) == 1 and None not in units) or 2 * sum(map(resembles_number, cells)) > len(cells)


def column_index(header: Sequence[str], name: str) -> int:
    matches = [index for index, cell in enumerate(header) if fold(cell) == fold(name)]
    exact = [index for index in matches if tidy(header[index]) == tidy(name)]
    if len(exact or matches) > 1:
        numbers = " and ".join(str(index + 1) for index in matches)
        raise ValueError(f"columns {numbers} share the name {quoted(name)}; rename all but one")
    return (exact or matches)[0]


def why_not_found(head: Sequence[Row], names: Sequence[str], missing: Missing, header: int | None = None) -> str:
    partial = [position for name in names if (position := find_header(head, [name])) is not None]
    if header is None:
        header = max(partial) if partial else likely_header(head, missing)
    if header is None:
        return "there is no row of column names above the numbers"
    columns = {fold(cell): tidy(cell) for cell in head[header][1] if cell.strip()}
    absent = [name for name in names if fold(name) not in columns]
    close = [key for key in columns if key.startswith(fold(absent[0]))] or get_close_matches(
        fold(absent[0]), columns, 1
    )
    hint = f" (did you mean {quoted(columns[close[0]])}?)" if close else ""
    return f"there is no column {' or '.join(map(quoted, absent))}{hint}; the columns are {listed(columns.values())}"
