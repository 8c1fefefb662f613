"""Numbers as people write them: with either decimal mark, with thousands separators, and never by a guess."""

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

from nctdist._tables.cells import INVISIBLE, Stored, Unsaved, fold, quoted

MARKS = {"point": ".", "comma": ","}
_NAMES = {mark: name for name, mark in MARKS.items()}
_OTHER = {".": ",", ",": "."}

_TYPOGRAPHY = (
    str.maketrans(
        {chr(0xFEE0 + code): chr(code) for code in range(0x21, 0x7F)}  # full-width forms
        | dict.fromkeys("\u2212\u2013\u2011", "-")
        | dict.fromkeys("\u00a0\u2009\u202f", " ")
        | {"\u2019": "'", "∞": "inf"}
    )
    | INVISIBLE
)


def _grammar(mark: str) -> re.Pattern[str]:
    point, group = re.escape(mark), f"[{_OTHER[mark]} ']"
    whole = rf"\d+|[1-9]\d{{0,2}}(?P<group>{group})\d{{3}}(?:(?P=group)\d{{3}})*"
    if mark == ".":
        whole += r"|[1-9]\d?(?:,\d\d)+,\d{3}"  # lakhs and crores
    return re.compile(
        rf"[+-]?(?:(?:(?:{whole})(?:{point}\d*)?|{point}\d+)(?:e[+-]?\d+)?|(?a:inf|infinity))", re.IGNORECASE
    )


_GRAMMARS = {mark: _grammar(mark) for mark in _OTHER}
_PLAIN = {mark: re.compile(rf"[0-9eE+\-{mark}]*") for mark in _OTHER}


def _clean(cell: str) -> str:
    return (cell if cell.isascii() and cell.isprintable() else cell.translate(_TYPOGRAPHY)).strip()


def _value(text: str, mark: str) -> float | None:
    if not _GRAMMARS[mark].fullmatch(text):
        return None
    return float(text.replace(_OTHER[mark], "").replace(" ", "").replace("'", "").replace(mark, "."))


def is_number(cell: str) -> bool:
    text = _clean(cell)
    return any(grammar.fullmatch(text) for grammar in _GRAMMARS.values())


def _shown_mark(text: str) -> str | None:
    """The decimal mark under which alone this is a number: 1.5 and 1,234,567 show the point, 12 and 1,234 nothing."""
    fits = [mark for mark, grammar in _GRAMMARS.items() if grammar.fullmatch(text)]
    return fits[0] if len(fits) == 1 else None


def _marks_shown(cells: Iterable[str]) -> set[str]:
    return {mark for cell in cells if not isinstance(cell, Stored) and (mark := _shown_mark(_clean(cell)))}


def usual_mark(delimiter: str | None, cells: Iterable[str]) -> str:
    """The decimal mark to expect in a table: the one that its cells show, or else the one its delimiter goes with."""
    shown = _marks_shown(cells)
    return shown.pop() if len(shown) == 1 else "," if delimiter == ";" else "."


@dataclass
class NumberColumn:
    """Reads one column, chunk by chunk, and holds it to one decimal mark.

    Only a cell such as 1,234 or 1.234 has two readings. Its separator is the decimal mark if the column shows that
    mark, or shows none and the mark is the table's usual one. It separates thousands if the column has a cell such as
    1,234.5, or the user named the other mark. Otherwise the cell is refused.
    """

    name: str
    usual: str
    first_row: int
    missing: Collection[str] = ()
    mark: str | None = None
    grouped: bool = False

    def read(self, cells: Sequence[str], rows: Sequence[int]) -> list[float | None]:
        """The cells' values, with None for an empty one."""
        joined = "".join(cells)
        if self.mark is None and ("." in joined or "," in joined or not joined.isascii()):
            self.mark = next((mark for cell in cells for mark in _marks_shown([cell])), None)
        if _PLAIN[self.mark or "."].fullmatch(joined) and not self.missing and (self.mark or "." not in joined):
            try:
                return self._plain(cells)
            except ValueError:
                pass  # the careful way finds the cell and says what is wrong with it
        if self.mark and not self.grouped:
            self.grouped = _marks_shown(cell for cell in cells if _OTHER[self.mark] in _clean(cell)) >= {self.mark}
        return [self._careful(cell, row) for cell, row in zip(cells, rows, strict=True)]

    def _plain(self, cells: Sequence[str]) -> list[float | None]:
        if self.mark == ",":
            return [float(cell.replace(",", ".")) if cell else None for cell in cells]
        return [float(cell) if cell else None for cell in cells]

    def _careful(self, cell: str, row: int) -> float | None:
        text = _clean(cell)
        if not text or text in self.missing:
            return None
        if isinstance(cell, Stored) and type(cell.value) in (int, float):
            return float(cell)
        point, comma = _value(text, "."), _value(text, ",")
        if point is None and comma is None:
            raise self.error(row, cell, self._why_not_a_number(cell, row))
        if point is not None and comma is not None and point != comma:
            self._settle("." if "." in text else ",", cell, row)
        value = comma if self.mark == "," else point
        if value is None:
            raise self.error(row, cell, f"does not fit the decimal {_NAMES[self.mark or '.']} of this column")
        return value

    def _settle(self, separator: str, cell: str, row: int) -> None:
        if self.mark is None and self.usual == separator:
            self.mark = separator
        if self.mark != separator and not self.grouped:
            advice = f"its {_NAMES[separator]} may mark decimals or thousands; give --decimal point or --decimal comma"
            raise self.error(row, cell, f"is ambiguous: {advice}")

    def _why_not_a_number(self, cell: str, row: int) -> str:
        if isinstance(cell, Unsaved):
            return "is a formula with no saved value; open the workbook in a spreadsheet program and save it"
        if fold(cell) == fold(self.name):
            return "is not a number; remove the repeated header"
        if any(character.isdigit() for character in cell) or len(cell) > 12:
            return "is not a number"
        units = " (is this a row of units?)" if row == self.first_row else ""
        return f"is not a number{units}; to skip such cells, give --missing={quoted(cell.strip())}"

    def error(self, row: int, cell: str, problem: str) -> ValueError:
        return ValueError(f"row {row}, column {quoted(self.name)}: {quoted(cell.strip())} {problem}")
