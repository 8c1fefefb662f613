"""What a file becomes once it is parsed: sheets of numbered rows of cells, each of which is a string."""

import unicodedata
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import compress, islice
from typing import NamedTuple, Self, TypeAlias, TypeVar

Row: TypeAlias = tuple[int, list[str]]  # the number that a spreadsheet would show, and the cells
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
    text = repr(value).removesuffix(".0") if isinstance(value, float) else str(value).removesuffix(" 00:00:00")
    return Stored(text, value)


class Unsaved(str):
    """A workbook formula whose value was never computed."""


@dataclass
class Sheet:
    blocks: Iterator[list[Row]]  # of some thousands of rows, without the empty ones and the rules
    name: str | None = None  # in a workbook
    merged: Sequence[tuple[int, int, int]] = ()  # the column, first row and last row of each merged cell
    last_row: int = 0  # only of an xls or xlsb, where a row of errors looks empty
    delimiter: str | None = None  # of a text file with more than one column
    quotes_first: bool = False  # whether its rows start with a quotation mark
    rules: deque[int] = field(default_factory=lambda: deque(maxlen=HEAD_ROWS))  # the numbers of the latest ones
    fraction_read: Callable[[], float | None] = lambda: None
    header: list[str] | None = None  # of data in memory, as are the next two
    measured: str | None = None  # the name of a series, which may have an index beside it
    lengths: Sequence[int] = ()  # of the columns


class Chunk(NamedTuple):
    """Rows of a table, turned into columns."""

    rows: Sequence[int]
    columns: list[Sequence[str]]

    def select(self, wanted: Sequence[bool]) -> "Chunk":
        return Chunk(list(compress(self.rows, wanted)), [list(compress(column, wanted)) for column in self.columns])


def take(blocks: Iterator[list[T]], least: int) -> list[T]:
    """The next blocks as one: `least` items or more, or fewer if they are long."""
    taken: list[T] = []
    for block in islice(blocks, _HEAD_BLOCKS):
        taken += block
        if len(taken) >= least:
            break
    return taken


def cell_at(cells: list[str], index: int) -> str:
    return cells[index] if index < len(cells) else ""


def counts_up(cells: Sequence[str], least: int = 3) -> bool:
    """Whether these are serial numbers, such as 1, 2, 3."""
    first = int(cells[0]) if len(cells) >= least and cells[0].isdecimal() and len(cells[0]) < 20 else None
    return first is not None and list(cells) == [str(first + step) for step in range(len(cells))]


def tidy(text: str) -> str:
    """A label as a person sees it: accents composed, one space between words, nothing invisible."""
    return " ".join(unicodedata.normalize("NFC", text.translate(INVISIBLE)).split())


def fold(name: str) -> str:
    """A column's name without the differences that people do not count: case, spaces and underscores."""
    return unicodedata.normalize("NFKC", tidy(name)).casefold().replace(" ", "").replace("_", "")


def quoted(text: str) -> str:
    return repr(text if len(text) <= 40 else text[:37] + "...")


def listed(names: Iterable[str], most: int = 12) -> str:
    shown = [quoted(name) for name in names]
    return ", ".join(shown[:most]) + (f" and {len(shown) - most:,} more" if len(shown) > most else "")
