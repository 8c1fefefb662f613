"""Delimited text: find the delimiter, then stream the rows through the `csv` module."""

import csv
import re
from collections.abc import Iterable, Iterator
from itertools import chain, pairwise

from nctdist._tables.cells import HEAD_ROWS, Row, Sheet, take
from nctdist._tables.encodings import MAX_LINE
from nctdist._tables.numbers import is_number

# In order of preference: decimal commas make a semicolon file look comma-separated too, but not the reverse.
DELIMITERS = {"tab": "\t", "semicolon": ";", "pipe": "|", "comma": ","}

_DECLARATION = re.compile(r'"?sep=(.)"?[,;\t]*\s*', re.IGNORECASE)  # Excel's optional first line
_CONTROL = re.compile("[\x01-\x08\x0e-\x19\x1c-\x1f]")  # text may hold NUL as padding, Ctrl-Z and Esc
_END = "\ud800"  # never in decoded text; fed to the parser last, so that a quote left open swallows it
_FENCE = "```"  # ends a table copied from Markdown
_BLANK = " \t\r\n\x00\x1a\u00a0\u3000"


def sheet(lines: Iterable[str], delimiter: str | None) -> Sheet:
    lines = iter(lines)
    head = [cells[0] for _, cells in take(((0, [line]) for line in lines), 5 * HEAD_ROWS)]
    sample = "".join(head)
    if len(_CONTROL.findall(sample)) > 2 + len(sample) / 20:
        raise ValueError("this is not a text table or an xlsx workbook; save it as CSV, or name its --encoding")
    if head and (declared := _DECLARATION.fullmatch(head[0])):
        delimiter, head[0] = delimiter or declared[1], "\n"
    csv.field_size_limit(MAX_LINE)
    delimiter = delimiter or _delimiter(head)
    return Sheet(_rows(chain(head, lines), delimiter or "\t"), delimiter=delimiter)


def _parse(lines: Iterable[str], delimiter: str) -> Iterator[list[str]]:
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True)


def _delimiter(head: list[str]) -> str | None:
    """The delimiter that sets numbers free in the most rows, or None for a single column."""
    head = [line for line in head if line.strip(_BLANK)][:HEAD_ROWS]
    try:
        tables = {delimiter: list(_parse(head, delimiter)) for delimiter in DELIMITERS.values()}
    except csv.Error as error:
        raise ValueError(f"a quotation mark near the top is never closed ({error})") from None

    def merit(delimiter: str) -> tuple[int, bool, int]:
        rows = tables[delimiter]
        data = sum(len(cells) > 1 and _has_number(cells) for cells in rows[len(rows) // 2 :])  # below any titles
        return data, any(len(cells) > 1 and not _has_number(cells) for cells in rows), sum(len(c) > 1 for c in rows)

    best = max(tables, key=merit)
    return None if not merit(best)[-1] or (best == "," and _is_one_column(tables[best])) else best


def _is_one_column(rows: list[list[str]]) -> bool:
    """Whether rows split at commas are really numbers such as 12,5 below a lone heading."""
    starts = [(above, cells) for above, cells in pairwise(rows) if _has_number(cells) and not _has_number(above)]
    if any(len(above) == len(cells) > 1 for above, cells in starts):
        return False
    return any(len(above) == 1 and is_number(",".join(cells)) for above, cells in starts)


def _has_number(cells: list[str]) -> bool:
    return any(map(is_number, cells))


def _rows(lines: Iterable[str], delimiter: str) -> Iterator[Row]:
    number = spanned = length = 0
    previous: list[str] = []

    def counted() -> Iterator[str]:
        nonlocal spanned, length
        for line in chain(lines, [_END]):
            spanned, length = spanned + 1, length + len(line)
            if length > MAX_LINE:
                raise ValueError(f"row {number + 1} is longer than {MAX_LINE:,} characters; is a quotation mark open?")
            yield line

    for number, cells in enumerate(_parse(counted(), delimiter), 1):
        if cells == [_END] and spanned == 1:
            return
        if spanned > 1 and (cells[-1].endswith(_END) or _swallows_rows(cells, previous, delimiter)):
            raise ValueError(f"row {number} opens a quotation mark that it does not close")
        spanned = length = 0
        if "".join(cells).strip(_BLANK) not in ("", _FENCE):
            previous = cells
            yield number, cells


def _swallows_rows(cells: list[str], previous: list[str], delimiter: str) -> bool:
    """Whether a quoted cell holds lines shaped like rows of data, as between two stray quotation marks."""
    shapes = [shape for row in (cells, previous) if any(shape := list(map(is_number, row)))]
    inside = (line for cell in cells for line in cell.splitlines()[1:])
    return any(list(map(is_number, line.split(delimiter))) in shapes for line in inside)
