"""What a file becomes once it is parsed: sheets of numbered rows of cells, each of which reads as a string."""

import unicodedata
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, NamedTuple, Self, TypeAlias, TypeVar, overload

import numpy as np
from numpy.typing import NDArray

Row: TypeAlias = tuple[int, list[str]]  # the number that a spreadsheet would show, and the cells
Positions: TypeAlias = NDArray[np.intp]
T = TypeVar("T")

HEAD_ROWS = 200  # the layout of a table is judged from this many rows that are not empty
MAX_LINE = 2**22  # characters in a line or a row
_HEAD_BLOCKS = 8

# Padding, the end-of-file mark of DOS, and what comes along with text pasted from a page.
INVISIBLE = dict.fromkeys(map(ord, "\x00\x1a\u200b\u200e\u200f\ufeff"), "")


class Stored(str):
    """A cell of a workbook or a frame that is not text. It reads as text, and keeps the value behind it."""

    value: object

    def __new__(cls, text: str, value: object) -> Self:
        cell = super().__new__(cls, text)
        cell.value = value
        return cell


def stored(value: object) -> Stored:
    """The cell that holds a number, a date or another such value."""
    text = repr(value).removesuffix(".0") if isinstance(value, float) else str(value).removesuffix(" 00:00:00")
    return Stored(text, value)


class Unsaved(str):
    """A workbook formula whose value was never computed."""


class Numbers(Sequence[str]):
    """A column of numbers in memory, with NaN for an empty cell. Only the cells that are looked at become text."""

    def __init__(self, values: NDArray[Any]) -> None:
        self.values = values

    def __len__(self) -> int:
        return len(self.values)

    @overload
    def __getitem__(self, where: int) -> str: ...
    @overload
    def __getitem__(self, where: slice) -> "Numbers": ...
    def __getitem__(self, where: int | slice) -> "str | Numbers":
        return Numbers(self.values[where]) if isinstance(where, slice) else self._cell(self.values[where].item())

    def __iter__(self) -> Iterator[str]:
        return map(self._cell, self.values.tolist())

    @staticmethod
    def _cell(value: float) -> str:
        return stored(value) if value == value else ""


def picked(column: Sequence[str], positions: Positions) -> Sequence[str]:
    """The cells of a column at those positions."""
    if isinstance(column, Numbers):
        return Numbers(column.values[positions])
    return list(map(column.__getitem__, positions.tolist()))


def has_text(column: Sequence[str]) -> NDArray[np.bool_]:
    """Which cells of a column are not blank."""
    if isinstance(column, Numbers):
        return np.asarray(~np.isnan(column.values))
    if all(map(str.strip, set(column))):
        return np.ones(len(column), bool)
    return np.fromiter(map(bool, map(str.strip, column)), bool, len(column))


class Chunk(NamedTuple):
    """Rows of a table, turned into columns."""

    rows: Positions  # their numbers
    columns: list[Sequence[str]]

    def select(self, wanted: Sequence[bool] | NDArray[np.bool_]) -> "Chunk":
        """The rows for which `wanted` is true."""
        positions = np.flatnonzero(wanted)
        if positions.size == self.rows.size:
            return self
        return Chunk(self.rows[positions], [picked(column, positions) for column in self.columns])


@dataclass
class Memory:
    """What data in memory have, and a file has not."""

    header: list[str]
    columns: list[Sequence[str]]  # all of one length
    measured: str | None  # the name of a series, which may have an index beside it
    lengths: Sequence[int]  # of the columns as they were given
    unmatched: Sequence[int] = ()  # the columns whose labels do not say which of their values belong together


@dataclass
class Sheet:
    """The rows of a text file, of one sheet of a workbook, or of data in memory."""

    blocks: Iterator[list[Row]]  # of some thousands of rows, without the empty ones and the rules
    name: str | None = None  # in a workbook
    merged: Sequence[tuple[int, int, int]] = ()  # the column, first row and last row of each merged cell
    last_row: int = 0  # only of an xls or xlsb, where a row of errors looks empty
    delimiter: str | None = None  # of a text file with more than one column
    quotes_first: bool = False  # whether its rows start with a quotation mark
    after_prose_commas: frozenset[str] = frozenset()  # names that follow a comma and a space, where no datum does
    rules: deque[int] = field(default_factory=lambda: deque(maxlen=HEAD_ROWS))  # the numbers of the latest ones
    fraction_read: Callable[[], float | None] = lambda: None
    memory: Memory | None = None  # `blocks` then has only the first rows


def take(blocks: Iterator[list[T]], least: int) -> list[T]:
    """The next blocks as one: `least` items or more, or fewer if they are long."""
    taken: list[T] = []
    for block in islice(blocks, _HEAD_BLOCKS):
        taken += block
        if len(taken) >= least:
            break
    return taken


def cell_at(cells: Sequence[str], index: int) -> str:
    """A row's cell in that column, which is empty if the row is too short."""
    return cells[index] if index < len(cells) else ""


def column_of(rows: Iterable[Row], index: int) -> list[str]:
    """The cells of the rows in that column."""
    return [cell_at(cells, index) for _, cells in rows]


def filled(cells: Sequence[str]) -> set[int]:
    """The positions of the cells that are not blank."""
    return {index for index, cell in enumerate(cells) if cell.strip()}


def counts_up(cells: Sequence[str], least: int = 3) -> bool:
    """Whether these are serial numbers, such as 1, 2, 3."""
    first = int(cells[0]) if len(cells) >= least and cells[0].isdecimal() and len(cells[0]) < 20 else None
    return first is not None and list(cells) == [str(first + step) for step in range(len(cells))]


def tidy(text: str) -> str:
    """A label as a person sees it: accents composed, one space between words, nothing invisible."""
    if not (text.isascii() and text.isprintable()):
        text = unicodedata.normalize("NFC", text.translate(INVISIBLE))
    return " ".join(text.split())


def fold(name: str) -> str:
    """A column's name without the differences that people do not count: case, spaces and underscores."""
    return unicodedata.normalize("NFKC", tidy(name)).casefold().replace(" ", "").replace("_", "")


def quoted(text: str) -> str:
    """A cell or a name as a message shows it, cut short if it is long."""
    return repr(text if len(text) <= 40 else text[:37] + "...")


def listed(names: Iterable[str], most: int = 12) -> str:
    """Names as a message lists them, with a count of those beyond the `most`."""
    shown = [quoted(name) for name in names]
    return ", ".join(shown[:most]) + (f" and {len(shown) - most:,} more" if len(shown) > most else "")
