"""Digits that a slip in one row has left in the column next to their own.

A delimiter too few or too many moves a value to the next cell, or runs it into that one, and a decimal comma cuts it in
two. Either way the measurement is absent or odd, and the cell beside it is unlike the rest of its column. A
decimal mark that is left out does the reverse, and runs the decimals into the whole part.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import chain

import numpy as np

from nctdist._numerics.arguments import Array
from nctdist._tables.likeness import Usual
from nctdist._tables.numbers import is_number, plain_value, rough_value
from nctdist._tables.reader import Table
from nctdist._tables.sheets import Chunk, Positions, has_text, picked, quoted

_FAR = 3  # ranges of a column's other values, beyond which one is none of them
_RARE = 0.25  # the share of a column's cells that may be empty or whole, for one such cell to be odd
_LONGEST = 40  # characters in two cells that have run together
_NEAR = 100  # rows to either side, which show what a column is like
_MOST_TRIED = 24  # rows of a chunk, beside each column
_BETWEEN = " \t.,;:|/-"  # what may have been typed for the delimiter
_SEPARATOR = re.compile(r"[ \t,;|]")
_LATER_NUMBERS = re.compile(r'(?<=[\t,;|"])(?=(-?\d+(?:[.,]\d+)?))')  # each that follows a delimiter
_DIGITS = re.compile(r"-?\d[\d ]*+(?![.,e])")  # of a number that has no decimal mark


class Strays:
    """Watches the columns of measurements, and keeps the first such `finding`."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self._measured = set(table.indexes)
        self.finding: str | None = None

    def see(self, chunk: Chunk, index: int, values: Array) -> None:
        """Look at a chunk's column of measurements, whose `values` have NaN where a cell has none."""
        # A value with nothing else in its row stands in the first column.
        near = dict.fromkeys([index + 1, index - 1, 0])
        beside = [at for at in near if 0 <= at < len(chunk.columns) and at not in self._measured]
        if self.finding is None and np.count_nonzero(~np.isnan(values)) >= 4:
            empty, far = _empty(chunk.columns[index], values), _far(values)
            findings = chain(
                self._moved(chunk, index, np.append(far, empty), beside),
                self._cut(chunk, index, values) if index + 1 in beside else (),
                self._unmarked(chunk, index, far),
            )
            self.finding = next(findings, None)

    def _moved(self, chunk: Chunk, index: int, odd: Positions, beside: Sequence[int]) -> Iterator[str]:
        """Values that stand in one of the columns `beside` their own, in the `odd` rows."""
        cells, name = chunk.columns[index], quoted(self._table.name(index))
        for at in beside:
            for position in _with_digits(chunk.columns[at], odd):
                own, cell = cells[position].strip(), chunk.columns[at][position].strip()
                if _has_strayed(cell, own, _around(cells, position), _around(chunk.columns[at], position)):
                    yield (
                        f"in row {chunk.rows[position]}, column {name} {f'has {quoted(own)}' if own else 'is empty'}, "
                        f"and {quoted(cell)} beside it was not used; is a value in the wrong column?"
                    )

    def _cut(self, chunk: Chunk, index: int, values: Array) -> Iterator[str]:
        """Values whose decimals stand in the next column, since the delimiter was typed for the decimal mark."""
        delimiter = self._table.sheet.delimiter
        if delimiter not in (",", ";"):
            return
        cells, after = chunk.columns[index : index + 2]
        whole = np.flatnonzero(values == np.floor(values))
        for position in _with_digits(after, whole) if whole.size <= _RARE * np.sum(~np.isnan(values)) else ():
            own = cells[position]
            cell = after[position]
            measured = _around(cells, position)
            are_decimals = cell.isdigit() and len(cell) in measured.decimals
            if are_decimals and not measured.has_shape(own) and not _around(after, position).has_shape(cell):
                yield (
                    f"in row {chunk.rows[position]}, {quoted(f'{own}{delimiter}{cell}')} was read as two cells, and "
                    "only the first as the value; if the second holds its decimals, write it as the others are"
                )

    def _unmarked(self, chunk: Chunk, index: int, far: Positions) -> Iterator[str]:
        """Values that lie `far` from the others only because a decimal mark is lacking, or a space was typed for it."""
        cells = chunk.columns[index]
        for position in _with_digits(cells, far):
            cell, measured = cells[position].strip(), _around(cells, position)
            if measured.has_shape(cell) or not (written := _DIGITS.match(cell)):
                continue
            digits = float(written[0].replace(" ", ""))
            for meant in (digits / 10**places for places in measured.decimals if places):
                if measured.spans(meant):
                    yield (
                        f"in row {chunk.rows[position]}, {quoted(cell)} was used as it stands, but has no decimal mark "
                        f"and lies far from the other values; was {meant:.15g} meant?"
                    )


def _empty(cells: Sequence[str], values: Array) -> Positions:
    """The rows whose cell is empty, unless that is usual."""
    absent = np.flatnonzero(np.isnan(values))
    empty = absent[~has_text(picked(cells, absent))]
    return empty if empty.size <= max(_RARE * values.size, 2) else empty[:0]


def _far(values: Array) -> Positions:
    """The rows whose value is far from all the others."""
    low, high = np.partition(values[~np.isnan(values)], [1, -2])[[1, -2]]
    return np.flatnonzero((values < low - _FAR * (high - low)) | (values > high + _FAR * (high - low)))


def _with_digits(column: Sequence[str], positions: Positions) -> list[int]:
    """Of those rows, one for each way in which their cells hold digits; the longest cells first."""
    cells = dict(zip(picked(column, positions), positions.tolist(), strict=True))
    kinds = {
        re.sub(r"\d", "0", cell): position
        for cell, position in cells.items()
        if len(cell) <= _LONGEST and any(map(str.isdigit, cell))
    }
    return [kinds[kind] for kind in sorted(kinds, key=len, reverse=True)[:_MOST_TRIED]]


def _around(column: Sequence[str], position: int) -> Usual:
    """What a column is like in the rows near one."""
    return Usual([*column[max(position - _NEAR, 0) : position], *column[position + 1 : position + _NEAR]])


def _has_strayed(cell: str, own: str, measured: Usual, others: Usual) -> bool:
    """Whether a `cell`, unlike the `others` of its column, holds a value like those `measured` beside it.

    `own` is the measured cell of its row.
    """
    if not measured.values:
        return False

    def is_value(text: str) -> bool:
        return len(text) > 1 and measured.spans(plain_value(text)) and measured.has_shape(text)

    if others.is_measured and is_number(cell):
        apart = others.values[-1] < measured.values[0] or measured.values[-1] < others.values[0]
        is_lone_fraction = not own and others.are_whole and not cell.lstrip("-").isdigit()
        belongs = not apart or others.spans(rough_value(cell), _FAR if others.has_shape(cell) else 0)
        if belongs and not is_lone_fraction:
            return False
    elif (others.fits(cell) or (is_number(cell) and others.has_shape(cell))) and not others.is_longer(cell):
        return False
    if is_value(cell):
        return True
    if own:
        return False
    first, *_ = _SEPARATOR.split(cell)
    if others.fits(first) and any(map(is_value, _LATER_NUMBERS.findall(cell))):
        return True  # the row was not split, and is all in its first cell
    for cut in range(1, len(cell)):
        for value, rest in (cell[:cut], cell[cut:]), (cell[cut:], cell[:cut]):
            if is_value(value) and (not value.isdigit() or (len(value) > 2 and others.fits(rest.strip(_BETWEEN)))):
                return True
    return False
