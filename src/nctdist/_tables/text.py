"""Delimited text: find the delimiter, then stream the rows through the `csv` module."""

import csv
import re
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, count, pairwise, repeat

from nctdist._messages import option
from nctdist._tables import aligned, commas
from nctdist._tables.numbers import is_datum, is_number, is_quantity
from nctdist._tables.settings import DELIMITERS, Settings
from nctdist._tables.sheets import HEAD_ROWS, MAX_LINE, Row, Sheet, counts_up, fold, take

# In order of preference: decimal commas make a semicolon file look comma-separated too, but not the reverse.
_DETECTED = "\t;|,"

_DECLARATION = re.compile(r'"?sep=(.)"?[,;\t]*\s*', re.IGNORECASE)  # Excel's optional first line
_CONTROL = re.compile("[\x01-\x08\x0e-\x19\x1c-\x1f]")  # text may hold NUL as padding, Ctrl-Z and Esc
_END = "\ud800"  # never in decoded text; fed to the parser last, so that a quote left open swallows it
_BLANK = " \t\r\n\x00\x1a\u00a0\u3000"
_DRAWN = "-=_~+|:`─━═┼"  # what a rule is drawn with, or the fence of a table copied from Markdown
_STROKE = re.compile(r"([-=_~`─━═])(?: ?\1){2}|^[|: ]*-+[: ]*\|[-|: ]*$")


_DECIMAL = re.compile(r"-?\d+(,\d+)?\s*")
_FIELD_LIMIT = threading.Lock()


def sheet(blocks: Iterator[list[str]], names: Sequence[str], settings: Settings) -> Sheet:
    """The rows in blocks of lines. `names` are columns that they are expected to have."""
    first = take(blocks, 5 * HEAD_ROWS)
    delimiter = DELIMITERS.get(settings.delimiter or "")
    sample = "".join(first[: 5 * HEAD_ROWS])
    if len(_CONTROL.findall(sample)) > 2 + len(sample) / 20:
        raise ValueError(f"this is not a text table or a workbook; save it as CSV, or name its {option('encoding')}")
    if first and (declared := _DECLARATION.fullmatch(first[0])):
        delimiter = delimiter or declared[1]
        first[0] = "\n"
    head = [(number, line) for number, line in enumerate(first[: 5 * HEAD_ROWS], 1) if line.strip(_BLANK + _DRAWN)]
    head = head[:HEAD_ROWS]
    lines = [line for _, line in head]
    if len(head) == 1 and len(first) < 5 * HEAD_ROWS and not names and (cells := _list_in(lines[0], delimiter)):
        settings.note(f"the one line was read as a list of {len(cells):,} values")
        return Sheet(iter([[(number, [cell]) for number, cell in enumerate(cells, 1)]]))
    prose = commas.prose_names(lines)
    may_be_aligned = delimiter == " "
    if delimiter is None:
        delimiter, may_be_aligned = _delimiter(lines)
        if delimiter == "," and (at := _heading_of_decimals(lines, prose, settings)) is not None:
            delimiter, may_be_aligned = None, False
            name = lines[at].partition(",")[0]
            if fold(name) in map(fold, names):  # which stands for the whole heading
                first[head[at][0] - 1] = name + "\n"
    columns = aligned.find(head, names) if may_be_aligned else None
    if columns:
        delimiter = " "
    elif delimiter == " ":
        raise ValueError("no header was found with as many names as the rows have cells between spaces")
    quotes_first = bool(lines) and lines[-1].startswith('"')
    found = Sheet(iter(()), delimiter=delimiter, quotes_first=quotes_first, after_prose_commas=prose)
    parser = _Parser(delimiter or "\t", found.rules.append, settings.note)
    blocks = chain([first], blocks)
    found.blocks = parser.aligned(blocks, columns) if columns else parser.delimited(blocks)
    return found


def _list_in(line: str, delimiter: str | None) -> list[str] | None:
    """The values of a line that is nothing but a list of them, as it would be typed."""
    for separator in [delimiter] if delimiter else [";", "\t", ", ", " ", ","]:
        cells = [cell.strip() for cell in line.strip().split(separator) if cell.strip()]
        if len(cells) > 2 and all(map(is_number, cells)):
            return cells
    return None


def _parse(
    lines: Sequence[str], delimiter: str, *, strict: bool = False, ends: list[int] | None = None
) -> list[list[str]]:
    """The rows in the lines. `ends` is given the number of the last line of each."""

    def attempt() -> list[list[str]]:
        reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)
        if ends is None:
            return list(reader)
        found = [(cells, reader.line_num) for cells in reader]
        ends[:] = [end for _, end in found]
        return [cells for cells, _ in found]

    try:
        return attempt()
    except csv.Error:
        # The cell may only be long. The whole process shares the limit, so it is raised for no longer than need be.
        with _FIELD_LIMIT:
            usual = csv.field_size_limit(max(csv.field_size_limit(), MAX_LINE))
            try:
                return attempt()
            finally:
                csv.field_size_limit(usual)


def _heading_of_decimals(lines: Sequence[str], prose: frozenset[str], settings: Settings) -> int | None:
    """Where the rows are surely numbers such as 9,96 below a heading such as "Diameter, mm", that one's position."""
    rows = _parse(lines, ",")
    first = next((at for at, cells in enumerate(rows) if _DECIMAL.fullmatch(",".join(cells))), 0)
    at = next((at for at in reversed(range(first)) if len(rows[at]) == 2 and not _has_datum(rows[at])), None)
    data = [line.strip().partition(",") for line in lines[first:]]
    if at is None or len(rows) != len(lines) or any(", " in line for line in lines[first:] if line != lines[at]):
        return None
    wholes, fractions = [whole for whole, _, _ in data], [fraction for _, _, fraction in data]
    sure = settings.decimal == "comma" or commas.signs(rows[at], fractions, prose, alone=True) >= commas.SURE
    return at if sure and commas.are_halves(wholes, fractions) else None


def _delimiter(head: list[str]) -> tuple[str | None, bool]:
    """The delimiter that sets numbers free in the most rows, or None for one column, and whether spaces might do so."""
    try:
        tables = {delimiter: _parse(head, delimiter) for delimiter in _DETECTED}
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
    if any(len(cells) > 1 and len(above) == len(cells) for above, cells in starts):
        return best, not data
    # Rows split at commas may really be numbers such as 12,5 below a lone heading.
    decimals = best == "," and any(len(above) == 1 and is_quantity(",".join(cells)) for above, cells in starts)
    return None if decimals or not split else best, best == "," or not data


def _are_decimals(rows: list[list[str]]) -> bool:
    """Whether these are numbers such as 12,5 with no heading, rather than serial numbers with their values."""
    others = [cells for cells in rows if not _DECIMAL.fullmatch(",".join(cells))]
    # A few may be slips, but none may be a header.
    slips = all(len(cells) < 2 or (cells[0][:1].isdigit() and any(map(is_number, cells))) for cells in others)
    numbers = [cells[0] for cells in rows if cells not in others]
    few = 5 * len(others) <= len(rows) and (not others or others[0] is not rows[0] or len(rows[0]) > 1)
    return slips and few and not counts_up(numbers[:3] if others else numbers)


def _has_datum(cells: list[str]) -> bool:
    return any(map(is_datum, cells))


class _Parser:
    """Turns blocks of lines into blocks of numbered rows. `ruled` hears the number of each row that is a rule."""

    def __init__(self, delimiter: str, ruled: Callable[[int], None], note: Callable[[str], None]) -> None:
        self._delimiter = delimiter
        self._ruled = ruled
        self._note = note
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
                rows = _parse([*lines, _END], self._delimiter)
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
        start = 0
        ends: list[int] = []
        rows = _parse([*lines, _END], self._delimiter, ends=ends)
        for number, (cells, end) in enumerate(zip(rows, ends, strict=True), self._done + 1):
            if end > len(lines):
                break
            if end > start + 1:
                self._check_quotes(number, cells, lines[start:end])
            start = end
        return lines[start:]

    def _check_quotes(self, number: int, cells: list[str], lines: list[str]) -> None:
        """Two stray quotation marks, such as ditto marks, make one cell of the rows between them."""
        try:
            _parse([line.rstrip() + "\n" for line in lines], self._delimiter, strict=True)
        except csv.Error:
            raise ValueError(f"row {number} opens a quotation mark that it does not close") from None
        for index, cell in enumerate(cells):
            first, *others = rows = [line.split(self._delimiter) for line in re.split(r"\r\n?|\n", cell)]
            fits = len(first) == len(cells) - index and len(rows[-1]) == index + 1
            from_ditto = bool(others) and cell.startswith(self._delimiter)  # the mark was all that its cell had
            if (
                (fits or from_ditto)
                and any(map(_has_datum, others if first[0].strip() else rows))
                and not self._doubted
            ):
                self._doubted = True
                self._note(f"a quoted cell in row {number} holds what look like rows; is a quotation mark astray?")
