"""What a file becomes once it is parsed: sheets of numbered rows of cells, each of which is a string."""

import unicodedata
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Self, TypeAlias

Row: TypeAlias = tuple[int, list[str]]  # the number that a spreadsheet would show, and the cells

HEAD_ROWS = 200  # the layout of a table is judged from this many rows that are not empty
_CHUNK_CHARACTERS = 2**21

# Padding, the end-of-file mark of DOS, and what comes along with text pasted from a page.
INVISIBLE = dict.fromkeys(map(ord, "\x00\x1a\u200b\u200e\u200f\ufeff"), "")


class Stored(str):
    """A workbook cell that is not text. It reads as its text, and keeps the number, date or truth value behind it."""

    value: object

    def __new__(cls, text: str, value: object) -> Self:
        cell = super().__new__(cls, text)
        cell.value = value
        return cell


class Unsaved(str):
    """A workbook formula whose value was never computed."""


@dataclass
class Sheet:
    rows: Iterator[Row]  # without the empty ones
    name: str | None = None  # in a workbook
    delimiter: str | None = None  # of a text file with more than one column
    fraction_read: Callable[[], float | None] = lambda: None


def take(rows: Iterable[Row], most: int) -> list[Row]:
    """The next rows: `most` of them, or fewer if they are long."""
    taken, characters = [], 0
    for row in rows:
        taken.append(row)
        characters += len("".join(row[1])) + len(row[1])
        if len(taken) == most or characters > _CHUNK_CHARACTERS:
            break
    return taken


def cell_at(cells: list[str], index: int) -> str:
    return cells[index] if index < len(cells) else ""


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
