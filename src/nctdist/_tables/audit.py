"""Numbers that the reader's choice of a layout has put out of reach.

These checks know nothing of how the header, the delimiter or the columns were chosen. They only look where a number
could be lost: above the data, or in the other half of a cell that was split. `strays` looks in the column next to its
own.
"""

import re
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from nctdist._messages import option
from nctdist._tables import commas
from nctdist._tables.ledger import Reason
from nctdist._tables.likeness import Usual
from nctdist._tables.numbers import is_number, plain_value, resembles_number, unit_of
from nctdist._tables.sheets import column_of, filled, listed, quoted

if TYPE_CHECKING:
    from nctdist._tables.reader import Table

_NUMBER = re.compile(r"\d+(?:[.,]\d+)?")
_LIKE_DIGITS = str.maketrans("Ool", "001")
_OPENS_WITH_DIGIT = re.compile(r"\W*\d")
_NUMBER_THEN_WORDS = re.compile(r"\d+(?:%? ?[^\W\d]+|-[^\W\d]+\W+[^\W\d]+)(?:\W\D*)?")  # 24h, or 28-day strength


def audit_layout(table: "Table") -> None:
    """Count the rows above the data in the table's ledger, and note any number that they or a split cell hold."""
    columns = {index: Usual(column_of(table.head, index)) for index in table.indexes}
    for finding in _titles(table, columns), *_header(table, columns), *_split_cells(table):
        if finding:
            table.settings.note(finding)


def _titles(table: "Table", columns: dict[int, Usual]) -> str | None:
    units = {"", *(unit_of(cell) for index in table.indexes[:2] for cell in column_of(table.head[:9], index))} - {None}

    compared = list(columns.values())[:2]

    def numbers_in(cells: Sequence[str]) -> list[str]:
        # A row of data that was not split, or is damaged, still has a value like the others somewhere in it.
        return [cell for cell in cells if unit_of(cell) in units or any(one.is_in(cell) for one in compared)]

    numbered = [(number, found) for number, cells in table.titles if (found := numbers_in(cells))]
    table.ledger.titles = len(table.titles) - len(numbered)
    table.ledger.pass_over(Reason.above_header, len(numbered))
    if not numbered:
        return None
    shown = listed((cell.strip() for _, found in numbered for cell in found), 3)
    first, last = numbered[0][0], numbered[-1][0]
    rows = f"row {first}" if first == last else f"rows {first} to {last}"
    return (
        f"the table was taken to start at row {table.ledger.header_row}, and what stands above for titles, so these "
        f"numbers in {rows} were not used: {shown}"
    )


def _header(table: "Table", columns: dict[int, Usual]) -> Iterator[str]:
    """A name may be a value, or a row below the header may be one of data."""
    row = table.ledger.header_row
    doubtful = [
        name
        for index, usual in columns.items()
        for name in map(table.name, range(max(index - 1, 0), index + 2))
        if is_number(name) and usual.is_in(name)
    ]
    if table.chose_column and row:
        doubtful += [table.name(index) for index, usual in columns.items() if _could_be_data(table, index, usual)]
    if doubtful:
        where = "" if row is None else f" in row {row}"
        yield f"{quoted(doubtful[0])}{where} was taken for the name of a column, and not for a cell of its data"
    if table.subheads and not table.units:
        first, last = table.subheads[0][0], table.subheads[-1][0]
        rows = f"row {first} was" if first == last else f"rows {first} to {last} were"
        cells = listed(cell for index in list(columns)[:1] for cell in column_of(table.subheads, index))
        yield f"{rows} taken for more names of the columns, and not for data{cells and ': '}{cells}"
    elif table.chose_column and _could_be_header(table):
        yield (
            f"row {row} was taken for the header, and row {table.titles[-1][0]} for a title; if the header is the "
            f"latter, name the {option('column')}"
        )


def _could_be_data(table: "Table", index: int, usual: Usual) -> bool:
    """Whether the name of a measured column could be a damaged value, or the other names could be labels."""
    name = table.name(index)
    if usual.is_in(name) or _is_damaged_number(name, usual):
        return True
    others = filled(table.header) - {index}
    return bool(others) and all(Usual(column_of(table.head, at)).fits(table.header[at]) for at in others)


def _is_damaged_number(name: str, usual: Usual) -> bool:
    """Whether a name is more like a number that went wrong, such as 52:0, 12-Mar or "ca. 429", than like a name."""
    opens_with_digit = bool(_OPENS_WITH_DIGIT.match(name))
    if opens_with_digit and not _NUMBER_THEN_WORDS.fullmatch(name):
        return True
    readings = _NUMBER.findall(name) if opens_with_digit or resembles_number(name) else []
    if _NUMBER.search(name):
        readings.append(name.split()[0].translate(_LIKE_DIGITS))
    return any(usual.spans(plain_value(reading)) for reading in readings)


def _could_be_header(table: "Table") -> bool:
    """Whether the row just above the header has several names, and may be the header of a first row that slipped."""
    if not table.titles or table.titles[-1][0] + 1 != table.ledger.header_row:
        return False
    above = table.titles[-1][1]
    names = [above[index] for index in filled(above)]
    if len(set(names)) < max(len(names), 2) or any(map(is_number, names)):
        return False
    if filled(above) == filled(table.header):
        return True
    return set(table.indexes) <= filled(above) and any(map(is_number, table.header))


def _split_cells(table: "Table") -> Iterator[str]:
    if table.sheet.delimiter != "," or table.settings.delimiter:
        return
    firsts = {first for index in table.indexes for first in (index - 1, index) if 0 <= first < len(table.header) - 1}
    for first in sorted(firsts):
        wholes, fractions = (column_of(table.head, index) for index in (first, first + 1))
        names = table.header[first : first + 2]
        stated = table.settings.decimal == "comma"
        unnamed = not names[1].strip() or (table.ledger.header_row is None and len(table.header) == 2)
        if commas.are_halves(wholes, fractions) and (
            stated
            or unnamed
            or commas.signs(names, fractions, table.sheet.after_prose_commas, alone=len(table.header) == 2)
        ):
            way = f"give {option('decimal', 'comma')}" if len(table.header) == 2 else "save the file with semicolons"
            yield (
                f"{quoted(f'{wholes[0]},{fractions[0]}')} in row {table.head[0][0]} was read as two cells, and so "
                f"were the others like it; if its comma marks decimals, {way}"
            )
            return
