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
from nctdist._tables.numbers import is_number, plain_value, unit_of
from nctdist._tables.sheets import column_of, filled, listed, quoted

if TYPE_CHECKING:
    from nctdist._tables.reader import Table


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
    mended = (re.sub(r"[^\d.,-]", digit, name) for digit in ("", "0", "1"))
    mostly_digits = name[:1].isdigit() and sum(map(str.isdigit, name)) >= len(name) - 2
    if usual.is_in(name) or (mostly_digits and any(usual.spans(plain_value(text)) for text in mended)):
        return True
    others = filled(table.header) - {index}
    return bool(others) and all(Usual(column_of(table.head, at)).fits(table.header[at]) for at in others)


def _could_be_header(table: "Table") -> bool:
    """Whether the row just above the header has a different name over each of the same columns."""
    if not table.titles or table.titles[-1][0] + 1 != table.ledger.header_row:
        return False
    above = table.titles[-1][1]
    return (
        filled(above) == filled(table.header) and len(set(above)) == len(above) > 1 and not any(map(is_number, above))
    )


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
