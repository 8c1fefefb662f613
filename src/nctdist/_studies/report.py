"""What a question comes back with. Its notes still hold their options unspelled; its record and lines have none."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeAlias

import numpy as np

from nctdist._messages import Voice, spell
from nctdist._studies.words import printable

if TYPE_CHECKING:
    from nctdist._studies.pictures import Picture

NoteKind: TypeAlias = Literal["option", "reading", "assumption", "approximation"]


class Notes:
    """Remarks on an answer, each once, in the order in which they were made."""

    def __init__(self) -> None:
        self._kinds: dict[str, NoteKind] = {}

    def add(self, message: str, kind: NoteKind = "option") -> None:
        self._kinds.setdefault(message, kind)

    def __iter__(self) -> Iterator[tuple[str, NoteKind]]:
        return iter(self._kinds.items())

    def spelled(self, voice: Voice) -> dict[str, list[str]]:
        return {"notes": [spell(message, voice) for message in self._kinds], "note_kinds": [*self._kinds.values()]}


class Grid(NamedTuple):
    """A small table, whose first row is its heading."""

    rows: Sequence[Sequence[str]]

    def lines(self) -> list[str]:
        """The first column to the left, the others to the right."""
        rows = [[printable(cell) for cell in row] for row in self.rows]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        return ["  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]).rstrip() for row in rows]

    def html(self) -> str:
        from html import escape

        heading, *rows = ([escape(printable(cell)) for cell in row] for row in self.rows)
        body = "".join(f"<tr><td>{'</td><td>'.join(row)}</td></tr>" for row in rows)
        return f"<table><thead><tr><th>{'</th><th>'.join(heading)}</th></tr></thead><tbody>{body}</tbody></table>"


Line: TypeAlias = str | Grid


@dataclass(eq=False, repr=False)
class Report:
    record: dict[str, Any]
    lines: list[Line]
    pictures: Sequence[Callable[[], "Picture"]] = ()  # described only when wanted; the first is that of `plot`
    notes: Notes = field(default_factory=Notes)
    delimited: str | None = None  # the text of a table with a result for each row, which `record` has under "rows"

    def json(self, voice: Voice) -> Any:
        """Plain lists, dicts and numbers. NaN becomes None."""
        return plain(self.record["rows"] if self.delimited is not None else self.record | self.notes.spelled(voice))

    def text(self) -> str:
        if self.delimited is not None:
            return self.delimited.removesuffix("\n")
        parts = (line.lines() if isinstance(line, Grid) else [printable(line)] for line in self.lines)
        return "\n".join(line for part in parts for line in part)

    def picture(self) -> "Picture":
        if not self.pictures:
            raise ValueError("this answer has nothing to draw; a picture needs measurements, or a plan")
        return self.pictures[0]()


def plain(value: object, infinities: Mapping[float, str] = {}) -> Any:
    """Python's own types, with None for NaN, and any other names that are given for the infinities."""
    if isinstance(value, float):
        return None if math.isnan(value) else infinities.get(value) or float(value)
    if isinstance(value, Mapping):
        return {key: plain(item, infinities) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item, infinities) for item in value]
    return plain(value.item(), infinities) if isinstance(value, np.generic) else value
