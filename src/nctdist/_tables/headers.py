"""Which row of a sheet is the header: below any titles, and above any units or further rows of names."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from nctdist._tables.likeness import Usual
from nctdist._tables.numbers import Missing, is_datum, is_number, is_quantity, plain_value, rough_value, unit_of
from nctdist._tables.qualifiers import NON_DETECT, is_unit
from nctdist._tables.sheets import Row, cell_at, column_of, counts_up, filled, fold, tidy
from nctdist._tables.summary_words import is_only_a_statistic

_NO_NAME = re.compile(r"\W+\d[\d.,]*+\W*|\d[\d.,]*+[*†]|#[A-Z].*[!?]|[-–—?*/.]+")  # (1.2), 12*, #DIV/0! and a dash
_BRACKETED = re.compile(r"\((?!\d)(.*)\)|\[(.*)\]")
_NOTHING_MISSING = Missing([])
_JUDGED_BY = 50  # rows below one, against which it is compared
_MOST_NAME_ROWS = 3  # below the header


def find_header(head: Sequence[Row], names: Sequence[str], missing: Missing = _NOTHING_MISSING) -> int | None:
    """The position of the header: of the rows that have the names and stand above numbers, the one above the most."""
    wanted = set(map(fold, names))
    holders = [at for at, (_, cells) in enumerate(head) if wanted <= set(map(fold, cells))]
    if holders == [0] and not any(map(is_quantity, head[0][1])):
        return 0

    def may_head(at: int) -> bool:
        return bool(wanted) or not _is_slip(head, at, missing)

    numbers = [{index for index, cell in enumerate(cells) if is_quantity(cell)} for _, cells in head]
    starts = _starts(head, sorted(filter(may_head, _headings(head, set(holders), wanted))), numbers)
    if not starts:
        plain = [at for at in holders if not numbers[at] and (wanted or not any(numbers[:at])) and may_head(at)]
        return max(plain, key=lambda at: len(filled(head[at][1])), default=None)

    def size(start: int, end: int) -> int:
        named = filled(head[start][1])
        rows = (head[at][1] for at in range(start + 1, end) if numbers[at] & named)
        return sum(not is_only_a_statistic(cell_at(cells, 0)) for cells in rows)

    sizes = dict(zip(starts, map(size, starts, [*starts[1:], len(head)]), strict=True))
    fullest = max(starts, key=lambda at: (sizes[at], at))
    return _top_of_names(head, fullest, holders, missing)


def _starts(head: Sequence[Row], headings: Sequence[int], numbers: Sequence[set[int]]) -> list[int]:
    """Those of the headings that start a table. `numbers` has the columns in which each row holds one."""
    starts: list[int] = []
    for at in headings:
        (row, cells), (previous, above) = head[at], head[at - 1]
        if starts and any(numbers[starts[-1] + 1 : at]):
            alike = _last_filled(above) == _last_filled(cells) or (numbers[at] and numbers[at - 1])
            partial = all(filled(cells) < filled(head[other][1]) for other in (starts[-1], at + 1))
            if (row == previous + 1 and alike) or partial or cells == head[starts[-1]][1]:
                continue  # a faulty row, a subheading or a repeated header, which will be refused if it matters
        elif at - 1 in starts and (units_in(head[at - 1 :]) or (numbers[at] and filled(cells) <= filled(above))):
            continue
        starts.append(at)
    return starts


def _last_filled(cells: Sequence[str]) -> int:
    return max(filled(cells), default=0)


def _headings(head: Sequence[Row], holders: set[int], wanted: set[str]) -> Iterator[int]:
    """Those of the `holders` that have names over most of the columns of numbers below them, from the bottom up."""
    below = Counter[int]()  # in each column, the cells that are neither empty nor missing
    numeric = Counter[int]()
    units: set[tuple[int, str | None]] = set()
    for at in reversed(range(len(head))):
        cells = head[at][1]
        if at in holders:
            columns = {index for index, count in numeric.items() if 2 * count >= below[index]}
            over = {index: cells[index].strip() for index in columns & filled(cells)}
            full = max(numeric.values(), default=0) / 2
            if 2 * len(over) >= sum(numeric[index] >= full for index in columns):
                # A name such as 24h passes for a number only where the numbers have that unit.
                data = [cell for index, cell in over.items() if is_number(cell) or (index, unit_of(cell)) in units]
                if _are_names(head, at, over, data, wanted):
                    yield at
        found = {(index, unit) for index, unit in enumerate(map(unit_of, cells)) if unit is not None}
        numeric.update(index for index, _ in found)
        below.update(filled(cells) - {index for index, cell in enumerate(cells) if _is_missing(cell)})
        units |= found


def _is_missing(cell: str) -> bool:
    return _NOTHING_MISSING.number(cell)


def _are_names(head: Sequence[Row], at: int, over: dict[int, str], data: Sequence[str], wanted: set[str]) -> bool:
    """Whether a row's cells `over` columns of numbers are names. Those in `data` are numbers themselves."""
    numbers = set(data)
    texts = [cell for cell in over.values() if cell not in numbers and (fold(cell) in wanted or _is_name(cell))]
    whole = all(map(str.isdigit, data))
    if texts and (whole or len(texts) >= len(data)):
        return True
    if not data or any(sum(map(is_quantity, above)) >= len(data) for _, above in head[max(at - 3, 0) : at]):
        return False
    unlike = whole and not any(cell_at(head[at + 1][1], index).strip().isdigit() for index in over)
    return counts_up(data) or bool(wanted and (unlike or len(data) < len(head[at][1])))


def _is_name(cell: str) -> bool:
    return not (_NO_NAME.fullmatch(cell) or NON_DETECT.fullmatch(cell) or (is_datum(cell) and not is_quantity(cell)))


def _columns_below(head: Sequence[Row], at: int) -> dict[int, Usual]:
    """For each cell of a row that is not blank, what the column below it is like."""
    rows = head[at + 1 : at + 1 + _JUDGED_BY]
    return {index: Usual(column_of(rows, index)) for index in filled(head[at][1])}


def _is_slip(head: Sequence[Row], at: int, missing: Missing) -> bool:
    """Whether a row that could pass for a header is rather one of the data, with one cell that is no number."""
    cells, columns = head[at][1], _columns_below(head, at)
    odd = [index for index, usual in columns.items() if not usual.fits(cells[index])]
    if len(odd) != 1 or not columns[odd[0]].is_numeric:
        return False
    cell, usual = cells[odd[0]].strip(), columns[odd[0]]
    if (
        missing.label(cell)
        or not _is_name(cell)
        or _is_mistyped(cell, usual)
        or (cell[0].isdigit() and usual.is_in(cell))
    ):
        return True
    if len(columns) > 1:
        return at > 0  # its other cells are like the data, and a row above can be the header
    if at + 1 < len(head) and len(filled(head[at + 1][1])) > 1:
        return False
    above = [rough_value(cell) for cell in column_of(head[:at], odd[0])]
    return bool(above) and usual.spans(above[-1], slack=3)


def _is_mistyped(cell: str, usual: Usual) -> bool:
    """Whether one wrong or extra character keeps a cell from being a number like those of its column."""
    if len(cell) > 30 or not re.match(r"[-+]?(\d|[OolI][^a-z])", cell) or re.fullmatch(r"\d+ ?[^\W\d]+", cell):
        return False  # 24h is a name
    mended = (cell[:at] + digit + cell[at + 1 :] for at in range(len(cell)) for digit in ["", *"0123456789"])
    return sum(map(str.isdigit, cell)) > 1 and not is_number(cell) and any(map(usual.spans, map(plain_value, mended)))


def _top_of_names(head: Sequence[Row], header: int, holders: Sequence[int], missing: Missing) -> int:
    """Where full rows of names stand one above another, as in a survey's export, the first of them."""
    cells = head[header][1]
    for at in range(max(header - _MOST_NAME_ROWS, 0), header):
        above = head[at][1]
        names = set(map(tidy, above)) - {""}
        distinct = len(names) > 2 and len(names) == len(filled(cells)) and not any(map(is_datum, above))
        adjacent = head[header][0] - head[at][0] == header - at
        if at in holders and distinct and adjacent and at + _rows_of_names(head[at:], missing) >= header:
            return at
    return header


class Subheads(NamedTuple):
    """The rows between a header and its data."""

    rows: int
    units: list[str]  # of each column, if the one such row has units


def subheads(rows: Sequence[Row], missing: Missing) -> Subheads:
    """Of a header and the rows below it: those that hold units, or more names."""
    if units := units_in(rows):
        return Subheads(1, units)
    return Subheads(_rows_of_names(rows, missing), [])


def units_in(rows: Sequence[Row]) -> list[str]:
    """Of a header and the rows below it: the cells of the second, if they are units."""
    if len(rows) < 3 or any(is_number(cell) for cell in rows[1][1]):
        return []
    cells = [tidy(cell) for cell in rows[1][1]]
    over = [cell for index, cell in enumerate(cells) if cell and is_datum(cell_at(rows[2][1], index))]
    if not any(is_unit(cell) or (_BRACKETED.fullmatch(cell) and _is_name(cell)) for cell in over):
        return []
    if any(usual.fits(cells[index]) for index, usual in _columns_below(rows, 1).items()):
        return []
    return [match[1] or match[2] or "" if (match := _BRACKETED.fullmatch(cell)) else cell for cell in cells]


def _rows_of_names(rows: Sequence[Row], missing: Missing) -> int:
    """How many rows below a header have a name of their own over every column of numbers, and nothing like data."""
    first = next((at for at, (_, cells) in enumerate(rows) if at and any(map(is_datum, cells))), 1)
    if not 1 < first <= 1 + _MOST_NAME_ROWS:
        return 0
    data = rows[first : first + _JUDGED_BY]
    columns = {index: Usual(column_of(data, index)) for index in filled(rows[0][1])}
    numeric = [index for index, usual in columns.items() if usual.is_numeric]
    if len(numeric) < 2 and not any(usual.is_regular for index, usual in columns.items() if index not in numeric):
        return 0
    for _, cells in rows[1:first]:
        names = [tidy(cell_at(cells, index)) for index in numeric]
        named = all(name and _is_name(name) and not missing.label(name) for name in names)
        like_data = any(usual.fits(cell_at(cells, index)) for index, usual in columns.items())
        if not named or len(set(names)) < len(names) or like_data or len(filled(cells)) < max(len(columns) / 2, 2):
            return 0
    return first - 1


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
