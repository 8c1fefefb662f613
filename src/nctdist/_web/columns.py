"""The fields of a form that reads a file: the file itself, its columns, their labels, and how it is written.

A choice that the file does not have is kept and marked, and stops the answer until it is changed or fits again.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import TYPE_CHECKING

from nctdist._web.conditions import on
from nctdist._web.fields import Cell, Field, Words

if TYPE_CHECKING:
    from nctdist._web.screen import Screen

_RELATIONS = [("=", "is"), ("!=", "is not")]


@dataclass(frozen=True)
class Upload(Field):
    """The file, or pasted cells. Its `example` is the name of a sample, and its option takes the content."""

    control = "file"

    _: KW_ONLY
    wide: bool = True

    def cells(self, screen: "Screen") -> list[Cell]:
        if name := screen.state.file or screen.state.sample:
            return [Cell(self.name, name, "typed")]
        example = on(screen, self.example) if screen.state.has_example else ""
        return [Cell(self.name, example, "example" if example else "default")]

    def values(self, cells: Sequence[Cell]) -> list[tuple[Cell, str]]:
        return []

    def lacking(self, cells: Sequence[Cell]) -> Cell | None:
        return None

    def adopting(self, screen: "Screen", given: Words) -> Iterator[dict[str, str]]:
        yield {}


def _listing(cell: Cell, names: Sequence[str], match: str | None, blank: str, lack: str) -> Cell:
    """A cell as a list of the names. `match` is the one that its text stands for, and `lack` says why none does."""
    choices = [("", blank), *((name, name) for name in dict.fromkeys(names) if name)]
    if not cell.text:
        return cell._replace(choices=choices)
    if match is not None:
        return cell._replace(text=match, choices=choices)
    stray = f"{cell.text} (not in this file)" if lack else cell.text
    return cell._replace(choices=[*choices, (cell.text, stray)], problem=lack)


def _column(screen: "Screen", cell: Cell, blank: str) -> Cell:
    """A cell as a list of the file's columns."""
    if (preview := screen.preview) is None:
        return _listing(cell, [], None, blank, "")
    lack = f"{preview.place} has no column {cell.text!r:.60}; choose one that it has"
    return _listing(cell, preview.header, preview.column(cell.text), blank, lack)


def _label(screen: "Screen", cell: Cell, column: str, blank: str) -> Cell:
    """A cell as a list of the labels in a column; or as a box, if those are too many or are not known."""
    if (preview := screen.preview) is None or (labels := preview.labels.get(column)) is None:
        return cell
    lack = f"column {column!r:.60} has no row with {cell.text!r:.60}; choose a label that it has"
    return _listing(cell, labels, preview.label(column, cell.text), blank, lack)


@dataclass(frozen=True)
class ColumnPick(Field):
    """One of the file's columns. `blank` is the title of the entry that chooses none."""

    control = "list"

    _: KW_ONLY
    blank: str = ""

    def cells(self, screen: "Screen") -> list[Cell]:
        blank = self.blank or ("None" if self.optional else "Choose a column")
        return [_column(screen, cell, blank) for cell in super().cells(screen)]

    def adopting(self, screen: "Screen", given: Words) -> Iterator[dict[str, str]]:
        if len(self._own(screen, given)) <= 1:
            yield from super().adopting(screen, given)


@dataclass(frozen=True)
class LabelPick(Field):
    """One of the labels in the column that the field `of` names."""

    control = "list"

    _: KW_ONLY
    of: str
    blank: str = "Choose one"

    def cells(self, screen: "Screen") -> list[Cell]:
        return [_label(screen, cell, screen.text(self.of), self.blank) for cell in super().cells(screen)]


@dataclass(frozen=True)
class SheetPick(Field):
    """A sheet of a workbook. Until one is chosen, it is the one whose first rows are shown."""

    control = "list"

    _: KW_ONLY
    optional: bool = True

    def cells(self, screen: "Screen") -> list[Cell]:
        cell, preview = screen.cell(self.name), screen.preview
        if preview is None:
            return [_listing(cell, [], None, "The one with the data", "")]
        match = preview.sheet_named(cell.text)
        if not cell.text or match:
            return [cell._replace(text=match or preview.sheet or "", choices=[(name, name) for name in preview.sheets])]
        lack = f"{preview.name} has no sheet {cell.text!r:.60}; choose again"
        return [_listing(cell, preview.sheets, None, "The one with the data", lack)]


@dataclass(frozen=True)
class Entries(Field):
    """Any number of texts, each in a row of its own. There is always one more row, which is empty."""

    control = "rows"

    _: KW_ONLY
    least: int = 1  # rows that must be filled in, unless it is optional

    def cells(self, screen: "Screen") -> list[Cell]:
        example = on(screen, self.example).split()
        stored = (re.fullmatch(rf"{self.name}\.([0-9]{{1,3}})", key) for key in screen.state.values)
        count = max([len(example), *(int(match[1]) for match in stored if match)])
        cells = [screen.cell(f"{self.name}.{at + 1}", " ".join(example[at : at + 1])) for at in range(count)]
        while cells and not cells[-1].text.strip():
            cells.pop()
        rows = range(len(cells) + 1, max(len(cells) + 1, self.least) + 1)
        spare = [Cell(f"{self.name}.{row}", "", "default") for row in rows]
        return [cell._replace(label=str(row)) for row, cell in enumerate([*cells, *spare], 1)]

    def lacking(self, cells: Sequence[Cell]) -> Cell | None:
        enough = self.optional or len(self.values(cells)) >= self.least
        return None if enough else next(cell for cell in cells if not cell.text.strip())

    def adopting(self, screen: "Screen", given: Words) -> Iterator[dict[str, str]]:
        yield {f"{self.name}.{row}": word for row, word in enumerate(given.get(self.gives or "", []), 1)}


@dataclass(frozen=True)
class ColumnPicks(Entries):
    """Any number of the file's columns."""

    def cells(self, screen: "Screen") -> list[Cell]:
        cells = super().cells(screen)
        first = "None" if self.optional else "Choose a column"
        blanks = ["None" if cell.text else "Add a column" if row else first for row, cell in enumerate(cells)]
        return [_column(screen, cell, blank) for cell, blank in zip(cells, blanks, strict=True)]


@dataclass(frozen=True)
class Filter(Entries):
    """Conditions on the rows. Each has a column, "is" or "is not", and one of that column's labels."""

    _: KW_ONLY
    optional: bool = True
    wide: bool = True

    def cells(self, screen: "Screen") -> list[Cell]:
        cells = []
        for row, start in enumerate(super().cells(screen)):
            column = _column(screen, start, "No condition" if start.text else "Add a condition" if row else "All rows")
            cells.append(column._replace(label=f"column {start.label}"))
            if column.text:
                relation = screen.cell(f"{start.key}.is", "", "=")
                label = _label(screen, screen.cell(f"{start.key}.label"), column.text, "Choose a label")
                cells.append(relation._replace(label=f"relation {start.label}", choices=_RELATIONS))
                cells.append(label._replace(label=f"label {start.label}"))
        return cells

    def _conditions(self, cells: Sequence[Cell]) -> list[tuple[Cell, Cell, Cell]]:
        relations = (at for at, cell in enumerate(cells) if cell.key.endswith(".is"))
        return [(cells[at - 1], cells[at], cells[at + 1]) for at in relations]

    def values(self, cells: Sequence[Cell]) -> list[tuple[Cell, str]]:
        return [
            (label, column.text + relation.text + label.text) for column, relation, label in self._conditions(cells)
        ]

    def lacking(self, cells: Sequence[Cell]) -> Cell | None:
        return next((label for *_, label in self._conditions(cells) if not label.text), None)

    def adopting(self, screen: "Screen", given: Words) -> Iterator[dict[str, str]]:
        values: dict[str, str] = {}
        for row, word in enumerate(given.get(self.gives or "", []), 1):
            if not (match := re.fullmatch(r"(.+?)(!=|=)=?(.+)", word, re.DOTALL)):
                return
            values |= dict(
                zip([f"{self.name}.{row}{end}" for end in ("", ".is", ".label")], match.groups(), strict=True)
            )
        yield values


def of_this_file(field: Field, file: str) -> Field:
    """A setting that belongs to one file. It is kept under that file's name, so no other file gets it."""
    return replace(field, name=f"{field.name}@{file}", option=field.gives)
