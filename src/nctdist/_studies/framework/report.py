"""What a question comes back with: a record for programs, lines and notes for people, and pictures.

Notes still hold their options unspelled, as marks of `nctdist._messages`. The record and the lines hold none.
"""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeAlias

import numpy as np

from nctdist._messages import Voice, spell
from nctdist._studies.framework.words import number, printable

if TYPE_CHECKING:
    from nctdist._studies.framework.pictures import Picture

NoteKind: TypeAlias = Literal["option", "reading", "assumption", "approximation"]

NO_VALUE = "-"  # what a table shows in a cell that has none


class Note(NamedTuple):
    """A remark on an answer: what was found or assumed, and perhaps what the person can do about it."""

    finding: str
    kind: NoteKind = "option"
    advice: str = ""
    is_of_name: bool = False  # it only says what an option's short name was taken to mean, as a form's label does

    @property
    def text(self) -> str:
        return f"{self.finding}; {self.advice}" if self.advice else self.finding


class Notes:
    """The notes on one answer, each once, in the order in which they were made."""

    def __init__(self) -> None:
        self._notes: dict[str, Note] = {}

    def add(self, note: Note) -> None:
        self._notes.setdefault(note.text, note)

    def __iter__(self) -> Iterator[Note]:
        return iter(self._notes.values())

    def spelled(self, voice: Voice) -> dict[str, list[str]]:
        """The keys `notes` and `note_kinds` of an answer, with the options spelled in that voice."""
        return {"notes": [spell(note.text, voice) for note in self], "note_kinds": [note.kind for note in self]}


class Column(NamedTuple):
    """One column of a table. `show` writes a value as a person reads it, and `is_answer` marks what was asked for."""

    title: str
    values: Sequence[Any]
    show: Callable[[Any], str] = number
    is_answer: bool = False


class Grid(NamedTuple):
    """A small table of texts, whose first row is its heading."""

    rows: Sequence[Sequence[str]]
    values: Sequence[Sequence[Any]] = ()  # of each column, with every digit, for a file; if not given, the texts serve
    answer: Sequence[int] = ()  # the positions of the columns that hold what was asked for

    @classmethod
    def of(cls, columns: Sequence[Column]) -> "Grid":
        """The table that has these columns. A value of None or NaN is shown as a dash."""
        values = [plain(column.values) for column in columns]
        texts = [
            [column.title, *(NO_VALUE if value is None else column.show(value) for value in own)]
            for column, own in zip(columns, values, strict=True)
        ]
        answer = [position for position, column in enumerate(columns) if column.is_answer]
        return cls([list(row) for row in zip(*texts, strict=True)], values, answer)

    @classmethod
    def of_records(
        cls,
        heading: Sequence[str],
        rows: Sequence[Sequence[str]],
        values: Sequence[Sequence[Any]],
        answer: Sequence[str] = (),
    ) -> "Grid":
        """The table that has these rows of texts, and the same rows of `values`. `answer` has titles of columns."""
        positions = [position for position, title in enumerate(heading) if title in answer]
        return cls([heading, *rows], plain(list(zip(*values, strict=True))), positions)

    def lines(self) -> list[str]:
        """The rows as aligned text, with the first column to the left and the others to the right."""
        rows = [[printable(cell) for cell in row] for row in self.rows]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        return ["  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]).rstrip() for row in rows]

    def html(self) -> str:
        """The table for a notebook."""
        from html import escape

        heading, *rows = ([escape(printable(cell)) for cell in row] for row in self.rows)
        body = "".join(f"<tr><td>{'</td><td>'.join(row)}</td></tr>" for row in rows)
        return f"<table><thead><tr><th>{'</th><th>'.join(heading)}</th></tr></thead><tbody>{body}</tbody></table>"


class Hint(NamedTuple):
    """A line that tells the person at the screen what else they could request. It has no place in a protocol."""

    text: str


class Preamble(NamedTuple):
    """A line that states the design of the data, and so stands before the results."""

    text: str


class Clauses(NamedTuple):
    """One sentence whose parts are joined by semicolons. A terminal gives each its own line if the whole is long."""

    parts: Sequence[str]

    @property
    def text(self) -> str:
        return "; ".join(self.parts) + "."

    def lines(self) -> list[str]:
        if sum(map(len, self.parts)) < _TERMINAL_WIDTH:
            return [self.text]
        return [*(f"{part};" for part in self.parts[:-1]), f"{self.parts[-1]}."]


Line: TypeAlias = str | Hint | Preamble | Clauses | Grid

_TERMINAL_WIDTH = 118


def sentence(line: str | Hint | Preamble | Clauses) -> str:
    """The text of a line that is not a table, safe to show."""
    return printable(line if isinstance(line, str) else line.text)


@dataclass(eq=False, repr=False)
class Report:
    """An answer, before a front end has shown it."""

    record: dict[str, Any]
    lines: list[Line]
    pictures: Sequence[Callable[[], "Picture"]] = ()  # described only when wanted; the first is that of `plot`
    notes: Notes = field(default_factory=Notes)
    listing: str | None = None  # for an answer that is only rows: their text for scripts, in place of the lines
    cautions: Mapping[str, str] = field(default_factory=dict)  # for keys of the record that are easily mistaken
    protocol: Sequence[Line] = ()  # the answer as a protocol would put it, where that differs from the lines

    def json(self, voice: Voice) -> Any:
        """The record with the notes, as plain lists, dicts and numbers; or for a listing, its rows alone."""
        return plain(self.record["rows"] if self.listing is not None else self.record | self.notes.spelled(voice))

    def text(self) -> str:
        """What the command prints."""
        if self.listing is not None:
            return self.listing.removesuffix("\n")
        parts = (line.lines() if isinstance(line, Grid | Clauses) else [sentence(line)] for line in self.lines)
        return "\n".join(printable(line) for part in parts for line in part)

    def picture(self, index: int = 0) -> "Picture":
        """One of the pictures, or a ValueError that says why there is none."""
        if not self.pictures:
            raise ValueError("this answer has nothing to draw; a picture needs measurements, or a plan")
        with np.errstate(all="ignore"):
            return self.pictures[index]()


def plain(value: object, infinities: Mapping[float, str] = {}) -> Any:
    """The value in Python's own types, with None for NaN, and any other names that are given for the infinities."""
    if isinstance(value, float):
        return None if math.isnan(value) else infinities.get(value) or float(value)
    if isinstance(value, Mapping):
        return {key: plain(item, infinities) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item, infinities) for item in value]
    if isinstance(value, np.generic | np.ndarray):
        return plain(value.tolist(), infinities)
    return str.__str__(value) if isinstance(value, str) else value
