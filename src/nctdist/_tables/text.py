"""Delimited text: find the delimiter, then stream the rows through the `csv` module."""

import csv
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, count, pairwise, repeat
from typing import TYPE_CHECKING

from nctdist._messages import option
from nctdist._tables import aligned
from nctdist._tables.numbers import is_datum, is_quantity
from nctdist._tables.settings import DELIMITERS, Settings
from nctdist._tables.sheets import HEAD_ROWS, MAX_LINE, Row, Sheet, counts_up, take

if TYPE_CHECKING:
    from _csv import Reader

# In order of preference: decimal commas make a semicolon file look comma-separated too, but not the reverse.
_DETECTED = "\t;|,"

_DECLARATION = re.compile(r'"?sep=(.)"?[,;\t]*\s*', re.IGNORECASE)  # Excel's optional first line
_CONTROL = re.compile("[\x01-\x08\x0e-\x19\x1c-\x1f]")  # text may hold NUL as padding, Ctrl-Z and Esc
_END = "\ud800"  # never in decoded text; fed to the parser last, so that a quote left open swallows it
_BLANK = " \t\r\n\x00\x1a\u00a0\u3000"
_DRAWN = "-=_~+|:`─━═┼"  # what a rule is drawn with, or the fence of a table copied from Markdown
_STROKE = re.compile(r"([-=_~`─━═])(?: ?\1){2}|^[|: ]*-+[: ]*\|[-|: ]*$")


def sheet(blocks: Iterator[list[str]], names: Sequence[str], settings: Settings) -> Sheet:
    """The rows in blocks of lines. `names` are columns that they are expected to have."""
    first, delimiter = take(blocks, 5 * HEAD_ROWS), DELIMITERS.get(settings.delimiter or "")
    sample = "".join(first[: 5 * HEAD_ROWS])
    if len(_CONTROL.findall(sample)) > 2 + len(sample) / 20:
        raise ValueError(f"this is not a text table or a workbook; save it as CSV, or name its {option('encoding')}")
    if first and (declared := _DECLARATION.fullmatch(first[0])):
        delimiter, first[0] = delimiter or declared[1], "\n"
    csv.field_size_limit(max(csv.field_size_limit(), MAX_LINE))  # which the whole process shares
    head = [(number, line) for number, line in enumerate(first[: 5 * HEAD_ROWS], 1) if line.strip(_BLANK + _DRAWN)]
    head, columns = head[:HEAD_ROWS], None
    may_be_aligned = delimiter == " "
    if delimiter is None:
        delimiter, may_be_aligned = _delimiter([line for _, line in head])
    if may_be_aligned and (columns := aligned.find(head, names)):
        delimiter = " "
    elif delimiter == " ":
        raise ValueError("no header was found with as many names as the rows have cells between spaces")
    found = Sheet(iter(()), delimiter=delimiter, quotes_first=bool(head) and head[-1][1].startswith('"'))
    parser = _Parser(delimiter or "\t", found.rules.append, settings.note)
    blocks = chain([first], blocks)
    found.blocks = parser.aligned(blocks, columns) if columns else parser.delimited(blocks)
    return found


def _parse(lines: Iterable[str], delimiter: str, *, strict: bool = False) -> "Reader":
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)


def _delimiter(head: list[str]) -> tuple[str | None, bool]:
    """The delimiter that sets numbers free in the most rows, or None for one column, and whether spaces might do so."""
    try:
        tables = {delimiter: list(_parse(head, delimiter)) for delimiter in _DETECTED}
    except csv.Error as error:
        raise ValueError(f"a quotation mark near the top is never closed ({error})") from None

    def merit(delimiter: str) -> tuple[float, bool, int]:
        rows = tables[delimiter]
        lower = rows[len(rows) // 2 :]  # below any titles
        data = sum(len(cells) > 1 and _has_datum(cells) for cells in lower) / max(len(lower), 1)
        return data, any(len(cells) > 1 and not _has_datum(cells) for cells in rows), sum(len(c) > 1 for c in rows)

    best = max(tables, key=merit)
    data, _, split = merit(best)
    if _are_decimals(tables[","]):
        return None, False
    starts = [(above, cells) for above, cells in pairwise(tables[best]) if _has_datum(cells) and not _has_datum(above)]
    if any(len(above) == len(cells) > 1 for above, cells in starts):
        return best, not data
    # Rows split at commas may really be numbers such as 12,5 below a lone heading.
    decimals = best == "," and any(len(above) == 1 and is_quantity(",".join(cells)) for above, cells in starts)
    return None if decimals or not split else best, best == "," or not data


def _are_decimals(rows: list[list[str]]) -> bool:
    """Whether these are numbers such as 12,5 with no heading, rather than serial numbers with their values."""
    numbers = all(re.fullmatch(r"-?\d+(,\d+)?\s*", ",".join(cells)) for cells in rows)
    return numbers and not counts_up([cells[0] for cells in rows])


def _has_datum(cells: list[str]) -> bool:
    return any(map(is_datum, cells))


class _Parser:
    def __init__(self, delimiter: str, ruled: Callable[[int], None], note: Callable[[str], None]) -> None:
        self._delimiter, self._ruled, self._note = delimiter, ruled, note
        self._done = 0  # rows
        self._doubted = False

    def aligned(self, blocks: Iterable[list[str]], columns: aligned.Columns) -> Iterator[list[Row]]:
        numbers = count(1)
        for lines in blocks:
            numbered = zip(lines, numbers, strict=False)
            yield [(number, columns.split(number, line)) for line, number in numbered if self._counts(number, line)]

    def delimited(self, blocks: Iterable[list[str]]) -> Iterator[list[Row]]:
        left: list[str] = []  # the lines of a row whose quotation mark is still open
        for block in blocks:
            lines = left + block
            try:
                rows = list(_parse([*lines, _END], self._delimiter))
                left = [] if len(rows) > len(lines) else self._check_long_rows(lines)
            except csv.Error:  # a cell beyond the limit
                left = lines
            if sum(map(len, left)) > MAX_LINE:
                number = self._done + 1 + (0 if left is lines else len(rows) - 1)
                raise ValueError(f"row {number} is longer than {MAX_LINE:,} characters; is a quotation mark open?")
            numbered = list(enumerate(rows[:-1], self._done + 1))
            self._done += len(numbered)
            if not all(map(str.lstrip, lines, repeat(_BLANK + _DRAWN + self._delimiter + '"'))):
                numbered = [(number, cells) for number, cells in numbered if self._counts(number, "|".join(cells))]
            yield numbered
        if left:
            raise ValueError(f"row {self._done + 1} opens a quotation mark that it does not close")

    def _counts(self, number: int, text: str) -> bool:
        """Whether a row is neither empty nor a rule."""
        if text.lstrip(_BLANK + _DRAWN):
            return True
        if _STROKE.search(text):
            self._ruled(number)
            return False
        return bool(text.strip(_BLANK + "|"))

    def _check_long_rows(self, lines: list[str]) -> list[str]:
        """Look over the rows that span lines, and return the lines of a last one that is unfinished."""
        parser, start = _parse([*lines, _END], self._delimiter), 0
        for number, cells in enumerate(parser, self._done + 1):
            if parser.line_num > len(lines):
                break
            if parser.line_num > start + 1:
                self._check_quotes(number, cells, lines[start : parser.line_num])
            start = parser.line_num
        return lines[start:]

    def _check_quotes(self, number: int, cells: list[str], lines: list[str]) -> None:
        """Two stray quotation marks, such as ditto marks, make one cell of the rows between them."""
        try:
            list(_parse((line.rstrip() + "\n" for line in lines), self._delimiter, strict=True))
        except csv.Error:
            raise ValueError(f"row {number} opens a quotation mark that it does not close") from None
        for index, cell in enumerate(cells):
            first, *others = rows = [line.split(self._delimiter) for line in re.split(r"\r\n?|\n", cell)]
            fits = len(first) == len(cells) - index and len(rows[-1]) == index + 1
            if fits and any(map(_has_datum, others)) and not self._doubted:
                self._doubted = True
                self._note(f"a quoted cell in row {number} holds what look like rows; is a quotation mark astray?")
