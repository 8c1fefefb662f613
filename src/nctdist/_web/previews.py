"""What a form knows of the person's file: its sheets, its columns with their labels, and its first rows."""

import io
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

from nctdist._studies.framework.data import Reading, reading
from nctdist._studies.framework.words import printable
from nctdist._tables.columns import by_position, position_in
from nctdist._tables.labels import same_label
from nctdist._tables.reader import Table, open_table
from nctdist._tables.settings import Settings
from nctdist._tables.sheets import cell_at, fold, tidy

if TYPE_CHECKING:
    from nctdist._web.screen import Screen

_ROWS_SHOWN = 5
_CELL_SHOWN = 40  # characters
_MOST_LABELS = 200  # in a column whose labels are offered as a list
_MOST_CELLS = 50_000  # in a table that is searched for its labels


@dataclass
class Preview:
    """It is plain JSON. The page sends it back, so that the file is looked at again only when `how` changes."""

    name: str
    how: list[Any]  # the settings and the columns that it was made with
    sheets: list[str] = field(default_factory=list)
    sheet: str | None = None  # the one that the rest is of
    header: list[str] = field(default_factory=list)
    rows: list[list[str]] = field(default_factory=list)
    labels: dict[str, list[str]] = field(default_factory=dict)  # of each column whose labels are few, and all known
    error: str = ""  # why there is no table

    @property
    def place(self) -> str:
        """What a message calls the table."""
        return f"sheet {self.sheet!r:.60}" if len(self.sheets) > 1 else self.name

    def column(self, name: str) -> str | None:
        """The column that the reader would take for this name."""
        position = position_in(name)
        return _among(self.header, name) or (None if position is None else _among(self.header, by_position(position)))

    def sheet_named(self, name: str) -> str | None:
        return _among(self.sheets, name)

    def label(self, column: str, text: str) -> str | None:
        """The label in that column which the reader would take for this text."""
        alike = [label for label in self.labels[column] if same_label(label, tidy(text))]
        return text if text in alike else next(iter(alike), None)


def _among(names: Sequence[str], name: str) -> str | None:
    return name if name in names else next((other for other in names if name and fold(other) == fold(name)), None)


def opened(name: str, content: bytes) -> io.BytesIO:
    """The content as a file, with the name that messages are to give it."""
    file = io.BytesIO(content)
    file.name = printable(name)
    return file


def look(screen: "Screen", content: bytes, earlier: Preview | None) -> Preview:
    """The preview of a screen's file, read with its settings, and on the sheet that has its columns."""
    assert screen.source
    name, words = screen.source.cells[0].text, screen.words()
    settings = {key: value for key, value in screen.keywords().items() if key in Reading.declared and key != "where"}
    columns = [word for key in words if screen.declared(key).kind.role == "column" for word in words[key]]
    how = [settings, columns]
    if earlier and (earlier.name, earlier.how) == (name, how):
        return earlier
    try:
        stated = reading(Reading(**settings))
    except (ValueError, TypeError):  # its own field will say why
        stated = reading(Reading())
    # A choice that does not fit is left out, so that the form can show what the file does have.
    attempts = [
        (stated, columns),
        (stated, []),
        (replace(stated, sheet=None), columns),
        (replace(stated, sheet=None), []),
    ]
    error = ""
    for index, (chosen, names) in enumerate(attempts):
        if (chosen, names) not in attempts[:index]:
            try:
                return _read(Preview(name, how), opened(name, content), chosen, names)
            except (ValueError, OSError) as failure:
                error = str(failure)
    return Preview(name, how, error=error)


def _read(preview: Preview, file: io.BytesIO, settings: Settings, columns: Sequence[str]) -> Preview:
    with open_table(file, [], settings, labels=columns) as table:
        indexes = range(len(table.header))
        preview.sheets, preview.sheet = list(table.source.titles), table.sheet.name
        preview.header = list(map(table.name, indexes))
        preview.rows = [[_short(cell_at(cells, index)) for index in indexes] for _, cells in table.head[:_ROWS_SHOWN]]
        with suppress(ValueError):  # a fault further down is for the question to report
            preview.labels = _labels(table)
    return preview


def _short(cell: str) -> str:
    text = printable(str(cell).strip())
    return text if len(text) <= _CELL_SHOWN else f"{text[: _CELL_SHOWN - 1]}…"


def _labels(table: Table) -> dict[str, list[str]]:
    """The labels of each column that has few, in their order; or none at all if the table is too long to search."""
    found: dict[int, dict[str, None]] = {index: {} for index in range(len(table.header))}
    cells = 0
    for chunk in table.chunks():
        if (cells := cells + chunk.rows.size * len(table.header)) > _MOST_CELLS:
            return {}
        for index in found:
            found[index] |= dict.fromkeys(map(tidy, dict.fromkeys(chunk.columns[index])))
        found = {index: labels for index, labels in found.items() if len(labels) <= _MOST_LABELS}
    return {table.name(index): list(filter(None, labels)) for index, labels in found.items()}
