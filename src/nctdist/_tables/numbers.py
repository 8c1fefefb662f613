"""Numbers as people write them: with either decimal mark, thousands separators or a unit, and never by a guess."""

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from nctdist._messages import option
from nctdist._numerics.arguments import Array
from nctdist._tables.qualifiers import NON_DETECT, NOT_AVAILABLE
from nctdist._tables.settings import MARKS
from nctdist._tables.sheets import INVISIBLE, Numbers, Positions, Stored, Unsaved, fold, quoted

CENSORED_FITS = "nctdist fits no censored data, but SciPy (stats.CensoredData) and R's EnvStats do"
NON_DETECTS = (
    "such values are the lowest, so neither leaving them out nor putting a number in their place is safe. An upper "
    f"tolerance limit can count them by their rank, with {option('nonparametric', True)}; {CENSORED_FITS}"
)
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
_NOT_PLAIN = {mark: str.maketrans("", "", f"0123456789eE+-{mark}") for mark in _OTHER}

_CURRENCY = "[$€£¥₹]"
_UNIT = (  # such as MPa, cm-1, ft-lb or g/100 mL
    r"(?![ed][+-]?\d)(?:[%‰°℃℉\"″]|/?[^\W\d_²³¹⁰-⁹])"  # no exponent, whether 1e3, Fortran's 1d3 or 10³
    r"(?:[^\W\d_]|[°/·*^%⁻.()]|-?[1-4](?!\d)|-(?=[a-z])|(?<=/)10+){0,11}(?: (?:[^\W\d_]|/){1,3})?"
)
_DIGITS = r"[+-]?[.,]?\d[\d., ']{0,40}?(?:e[+-]?\d+)?"
_WITH_UNIT = re.compile(rf"(?:([+-]?)({_CURRENCY}) ?({_DIGITS})|({_DIGITS}) ?({_UNIT}|{_CURRENCY}))", re.IGNORECASE)
_QUALIFIED = re.compile(rf"(?:[<>≤≥~≈=(*' ]|ca\.|{_CURRENCY})*({_DIGITS})(?: ?(?:[±(*†)]|\+/-).*|(?: \D*)?)")


def _clean(cell: str) -> str:
    return (cell if cell.isascii() and cell.isprintable() else cell.translate(_TYPOGRAPHY)).strip()


def _value(text: str, mark: str) -> float | None:
    if not _GRAMMARS[mark].fullmatch(text):
        return None
    return float(text.replace(_OTHER[mark], "").replace(" ", "").replace("'", "").replace(mark, "."))


def _split(cell: str) -> tuple[str, str]:
    """A cell's number and its unit, or the whole cell and nothing."""
    text = _clean(cell)
    if not (match := _WITH_UNIT.fullmatch(text)):
        return text, ""
    sign, currency, amount, number, unit = match.groups()
    return (number, unicodedata.normalize("NFKC", unit)) if unit else (sign + amount, currency)


def is_number(cell: str) -> bool:
    """Whether a cell is a bare number, with either decimal mark."""
    text = _clean(cell)
    return any(grammar.fullmatch(text) for grammar in _GRAMMARS.values())


def unit_of(cell: str) -> str | None:
    """The unit of a number, which may be "", or None if the cell is no number."""
    number, unit = _split(cell)
    return unit if is_number(number) else None


def is_quantity(cell: str) -> bool:
    """Whether a cell is a number, with a unit or without."""
    return unit_of(cell) is not None


def is_datum(cell: str) -> bool:
    """Whether a column of numbers can hold this cell: a quantity, or a mark such as NA."""
    return is_quantity(cell) or bool(NOT_AVAILABLE.fullmatch(_clean(cell)))


def resembles_number(cell: str) -> bool:
    """Whether this is a number with something said about it, as in <0.5, 12.1* or 3 ± 1. A date or 1A is not."""
    match = _QUALIFIED.fullmatch(_clean(cell))
    return is_number(match[1]) if match else is_quantity(cell) and not cell.strip().isalnum()


def plain_value(cell: str) -> float | None:
    """The value of a code or a label that is a number, where 1,234 and 1.234 are both decimals."""
    text = _split(cell)[0] if cell.endswith("%") else _clean(cell)
    return _value(text.replace(",", "."), ".")


def rough_value(cell: str) -> float | None:
    """The value of a cell that is a quantity, for a comparison. Its unit is ignored, and 1,234 is a decimal."""
    text = _split(cell)[0]
    value = _value(text.replace(",", "."), ".")
    return value if value is not None else _value(text, ".") or _value(text, ",")


class Missing:
    """The user's codes for a missing value. One that is a number matches however it is written."""

    def __init__(self, codes: Iterable[str]) -> None:
        self._texts = {_clean(code) for code in codes}
        self.values = [value for code in self._texts if (value := plain_value(code)) is not None]

    def label(self, cell: str) -> bool:
        """Whether a cell in a column of labels is one of the codes."""
        return _clean(cell) in self._texts or (bool(self.values) and plain_value(cell) in self.values)

    def number(self, cell: str) -> bool:
        """Whether a cell in a column of numbers is missing by its text alone.

        NA needs no code here, though as a label it may be North America.
        """
        text = _clean(cell)
        return text in self._texts or bool(NOT_AVAILABLE.fullmatch(text))


def _shown_mark(text: str) -> str | None:
    """The decimal mark under which alone this is a number: 1.5 and 1,234,567 show the point, 12 and 1,234 nothing."""
    fits = [mark for mark, grammar in _GRAMMARS.items() if grammar.fullmatch(text)]
    if len(fits) != 1:
        return None
    (mark,) = fits
    is_left_over = text.endswith(mark) and _OTHER[mark] in text  # as the comma of "9.974," is
    return None if is_left_over else mark


def _marks_shown(cells: Iterable[str]) -> set[str]:
    return {mark for cell in cells if not isinstance(cell, Stored) and (mark := _shown_mark(_split(cell)[0]))}


def shown_mark(cells: Iterable[str]) -> str | None:
    """The decimal mark of a table, if its cells show one."""
    shown = _marks_shown(cells)
    return shown.pop() if len(shown) == 1 else None


def _beside_hundreds(cells: Iterable[str]) -> bool:
    """Whether the cells without a separator are nearer to the others read as thousands, as 987 is to 1.234."""
    sizes = [
        (cell.isdigit(), value)
        for cell in (_split(cell)[0].lstrip("+-") for cell in cells)
        if (value := plain_value(cell))
    ]
    whole, others = ([value for is_whole, value in sizes if is_whole == wanted] for wanted in (True, False))
    return bool(whole and others and np.median(whole) > math.sqrt(1000) * np.median(others))


@dataclass
class NumberColumn:
    """Reads one column, chunk by chunk, and holds it to one decimal mark and one unit.

    Only a cell such as 1,234 or 1.234 has two readings. Its separator is the decimal mark if the column shows that
    mark, or shows none and the mark is the table's usual one. It separates thousands if the column has a cell such as
    1,234.5, or the user named the other mark. Otherwise the cell is refused.
    """

    name: str
    usual: str
    missing: Missing
    mark: str | None = None
    grouped: bool = False
    fractions: bool = False  # whether 5% is 0.05, rather than 5 in the unit %
    unit: str | None = None  # once a number has been read
    heading: str = ""  # the unit in the row below the header
    hunch: bool = False  # whether nothing in the table shows the usual mark
    detection_limits: dict[int, float] | None = None  # of the latest chunk by row, if non-detects are to count
    low_missing: str = ""  # a non-detect that was skipped
    _first_cell: str = ""  # the one that set the unit, in words

    def read(self, cells: Sequence[str], rows: Positions) -> Array:
        """The cells' values, with NaN for one that is empty or missing."""
        if self.detection_limits:
            self.detection_limits.clear()
        if isinstance(cells, Numbers):
            values = cells.values.copy()
            self.unit = self.unit if np.isnan(values).all() else ""
        else:
            values = self._parsed(cells, rows)
        if self.missing.values:
            values[np.isin(values, self.missing.values)] = np.nan
        return values

    def _parsed(self, cells: Sequence[str], rows: Positions) -> Array:
        joined = "".join(cells)
        stored = all(isinstance(cell, Stored) for cell in cells if cell)  # whose mark is nobody's choice
        if self.mark is None and not stored and ("." in joined or "," in joined or not joined.isascii()):
            marks = (mark for cell in cells if not self.missing.number(cell) for mark in _marks_shown([cell]))
            self.mark = next(marks, None)
            self.usual = self.usual if self.mark or not self.hunch or not _beside_hundreds(cells) else ""
        values = self._plain(cells, joined, "." if stored else self.mark)
        if values is None:
            if self.mark and not self.grouped:
                separated = (cell for cell in cells if _OTHER[self.mark] in _clean(cell))
                self.grouped = self.mark in _marks_shown(separated)
            values = np.array([self._careful(cell, row) for cell, row in zip(cells, rows.tolist(), strict=True)])
        return values

    def _plain(self, cells: Sequence[str], joined: str, mark: str | None) -> Array | None:
        """The quick way, for bare numbers. Failing that, the careful one finds the cell and says what is wrong."""
        if (
            self.unit
            or self.heading == "%"
            or joined.translate(_NOT_PLAIN[mark or "."])
            or (mark is None and "." in joined)
        ):
            return None
        if mark == "," or not all(cells):
            cells = [cell.replace(",", ".") or "nan" for cell in cells]
        try:
            values = np.fromiter(map(float, cells), float, len(cells))
        except ValueError:
            return None
        self.unit = "" if joined else self.unit
        return values

    def _careful(self, cell: str, row: int) -> float:
        text, unit = _split(cell)
        if not text or self.missing.number(cell):
            self.low_missing = self.low_missing or (text if NON_DETECT.fullmatch(text) else "")
            return math.nan
        if self.detection_limits is not None and NON_DETECT.fullmatch(_clean(cell)):
            limit = re.search(r"[.,]?\d[\d.,]*(?:e[+-]?\d+)?", _clean(cell), re.IGNORECASE)
            self.detection_limits[row] = self._number(limit[0], cell, row) if limit else -math.inf
            return math.nan
        stored = isinstance(cell, Stored) and type(cell.value) in (int, float)
        value = float(text) if stored else self._number(text, cell, row)
        if value in self.missing.values:
            return value
        if self.unit is None:
            self.unit = unit
            self._first_cell = f"{quoted(cell.strip())} in row {row}"
        if {unit, self.unit} in ({"", "U"}, {"", "UJ"}):
            raise self.error(row, cell, f"is in a column where a value flagged U is a non-detect: {NON_DETECTS}")
        if unit != self.unit:
            above = f"{self._first_cell}, which is in {self.unit}" if self.unit else "those above, which have no unit"
            raise self.error(row, cell, f"is not like {above}; convert mixed units to one")
        return float(Decimal(repr(value)).scaleb(-2)) if self.fractions and (unit or self.heading) == "%" else value

    def _number(self, text: str, cell: str, row: int) -> float:
        point, comma = _value(text, "."), _value(text, ",")
        if point is None and comma is None:
            raise self.error(row, cell, self._why_not_a_number(cell))
        if text.endswith(tuple(_OTHER)) and self.mark is None and not _shown_mark(text):
            raise self.error(row, cell, "is not a number")
        if point is not None and comma is not None and point != comma:
            self._settle("." if "." in text else ",", cell, row)
        value, other = (comma, point) if self.mark == "," else (point, comma)
        if value is None and other in self.missing.values:
            value = other
        if value is None:
            raise self.error(row, cell, f"does not fit the decimal {_NAMES[self.mark or '.']} of this column")
        return value

    def _settle(self, separator: str, cell: str, row: int) -> None:
        if self.mark is None and self.usual == separator:
            self.mark = separator
        if self.mark != separator and not self.grouped:
            choices = " or ".join(option("decimal", name) for name in MARKS)
            advice = f"its {_NAMES[separator]} may mark decimals or thousands; give {choices}"
            raise self.error(row, cell, f"is ambiguous: {advice}")

    def _why_not_a_number(self, cell: str) -> str:
        if isinstance(cell, Unsaved):
            return "is a formula with no saved value; open the workbook in a spreadsheet program and save it"
        if fold(cell) == fold(self.name):
            return "is not a number; remove the repeated header"
        if NON_DETECT.fullmatch(_clean(cell)):
            return f"is a non-detect: {NON_DETECTS}"
        if _clean(cell).startswith((">", "≥")):
            return f"is a censored value, and leaving it out would bias the answer; {CENSORED_FITS}"
        if (any(map(str.isdigit, cell)) and not cell.startswith(("#", "Err"))) or len(cell) > 12:
            return "is not a number"
        return f"is not a number; to skip such cells, give {option('missing', cell.strip())}"

    def error(self, row: int, cell: str, problem: str) -> ValueError:
        """The error for a cell of this column. The `problem` follows the cell in a sentence."""
        shown = quoted(cell.strip()) if cell.strip() else "the empty cell"
        return ValueError(f"row {row}, column {quoted(self.name)}: {shown} {problem}")
