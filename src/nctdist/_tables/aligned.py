"""Text whose columns are set apart by spaces, as instruments, R and pandas print it."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np

from nctdist._tables.numbers import is_datum, is_number, is_quantity, unit_of
from nctdist._tables.qualifiers import is_unit
from nctdist._tables.sheets import counts_up, fold

_QUOTED, _WORD = r'"(?:[^"\\]|\\.|"")*"(?!\S)', r"[^ \t\r\n\x00\x1a]+"
_WORDS = re.compile(f"{_QUOTED}|{_WORD}")
_PHRASES = re.compile(f"{_QUOTED}|{_WORD}(?: {_WORD})*")  # it takes two spaces to end a cell
_TEXT = rf"(?!(?:NA|NaN)\b)(?=[^\W\d]){_WORD}"
_NAMES = re.compile(f"{_QUOTED}|{_TEXT}(?: {_TEXT})*|{_WORD}")  # or else a number
_LEAD = re.compile(r"\s*(#+|%+|\w+:\s)")  # before a header that is written as a comment
_SAMPLE = 20  # the last rows of the head, which are surely below any titles


@dataclass
class Columns:
    """How the lines of one table are split into cells."""

    pattern: re.Pattern[str]
    header_row: int  # 0 if there is none
    header: list[str]
    edges: list[set[int]]  # for each column, where its cells start, and negated where they end
    units_row: int | None

    def split(self, number: int, line: str) -> list[str]:
        """The cells of the line that has this number. A title or a remark is one cell."""
        if number == self.header_row:
            return self.header
        if number < self.header_row:
            return [line.strip()]
        cells = _cells(self.pattern, line)
        if len(cells) == len(self.edges):
            return cells
        if number == self.units_row:  # each goes to the column that starts nearest to it
            starts = np.array([max(edges) for edges in self.edges])
            units = {int(abs(starts - unit.start()).argmin()): unit[0] for unit in _WORDS.finditer(line)}
            return [units.get(index, "") for index in range(len(self.edges))]
        if len(cells) > len(self.edges):
            return cells if any(map(is_datum, cells)) else [line.strip()]
        return self._place(number, line, cells)

    def _place(self, number: int, line: str, cells: list[str]) -> list[str]:
        """A row that is short of cells has empty ones, or wide ones that nearly touch, or is a remark."""
        words, places = _cells(_WORDS, line), self._places(_WORDS, line)
        if places == [[index] for index in range(len(self.edges))]:
            return words
        numbers = {
            max(place): word for word, place in zip(words, places, strict=True) if any(place) and is_number(word)
        }
        if not numbers and not any(map(is_datum, cells)):
            return [line.strip()]
        found = {
            place[0]: cell
            for cell, place in zip(cells, self._places(self.pattern, line), strict=True)
            if len(place) == 1
        }
        if (
            len(found) < len(cells)
            or any(map(_is_fused, cells))
            or any(word not in found.get(at, "").split() for at, word in numbers.items())
        ):
            raise ValueError(f"row {number} lacks a cell, and its spacing does not show which; write NA in empty cells")
        return [found.get(index, "") for index in range(len(self.edges))]

    def _places(self, pattern: re.Pattern[str], line: str) -> list[list[int]]:
        """For each cell, the columns that it lines up with."""
        spans = map(_edges, pattern.finditer(line))
        return [[index for index, edges in enumerate(self.edges) if edges & span] for span in spans]


def _edges(cell: re.Match[str]) -> set[int]:
    return {cell.start(), -cell.end()}


def find(head: Sequence[tuple[int, str]], names: Sequence[str]) -> Columns | None:
    """The way to split numbered lines that gives a header with the names, and the most regular rows below it."""
    if _is_one_column([line for _, line in head], names):
        return None
    tables = [table for pattern in (_PHRASES, _WORDS, _NAMES) if (table := _table(pattern, head, names))]
    return max(tables, key=lambda table: table[0])[1] if tables else _without_header(head)


def _without_header(head: Sequence[tuple[int, str]]) -> Columns | None:
    """The columns of lines that hold nothing but numbers, several in most of them."""
    rows = [list(_WORDS.finditer(line)) for _, line in head]
    if not rows or not all(is_datum(cell[0]) and not cell[0].endswith(",") for cells in rows for cell in cells):
        return None
    width, count = Counter(map(len, rows)).most_common(1)[0]
    if width < 2 or 2 * count <= len(rows):
        return None
    columns = zip(*(cells for cells in rows if len(cells) == width), strict=True)
    return Columns(_WORDS, 0, [], [set().union(*map(_edges, column)) for column in columns], None)


def _cells(pattern: re.Pattern[str], line: str) -> list[str]:
    cells: list[str] = pattern.findall(line)
    return [re.sub(r'[\\"]"', '"', cell[1:-1]) if cell[0] == cell[-1] == '"' else cell for cell in cells]


def _is_one_column(lines: Sequence[str], names: Sequence[str]) -> bool:
    """Whether the spaces are within numbers, as in 12.5 MPa and 1 234, rather than between a row's two cells."""
    data = [line for line in lines if any(map(is_quantity, line.split()))][-_SAMPLE:]
    units = set(map(unit_of, data))
    if len(units) != 1 or None in units:
        return False
    words = [line.split() for line in data]
    if units != {""} or any(len(row) < 2 for row in words) or {*map(fold, names)} & {*map(fold, lines)}:
        return not counts_up([row[0] for row in words if len(row) == 2 and is_number(row[1])])
    return False


def _table(
    pattern: re.Pattern[str], head: Sequence[tuple[int, str]], names: Sequence[str]
) -> tuple[tuple[bool, bool, float, int], Columns] | None:
    rows = [_cells(pattern, line) for _, line in head]
    is_data = [any(map(is_datum, cells)) for cells in rows]
    last = [cells for cells, data in zip(rows, is_data, strict=True) if data][-_SAMPLE:]
    widths = Counter(map(len, last))
    width = max(widths, key=lambda width: (widths[width], width), default=0)
    if width < 2 or all(cells[0].endswith(",") for cells in last):
        return None
    if pattern is _PHRASES and any(map(_is_fused, chain.from_iterable(last))):
        return None
    tables: list[tuple[tuple[bool, bool, bool], tuple[bool, bool, float, int], Columns]] = []
    for position, (number, line) in enumerate(head[:-1]):
        below = [at for at in range(position + 1, len(head)) if is_data[at] and len(rows[at]) == width]
        header = _header(line, width, row_names=_has_row_names(line, [rows[at] for at in below])) if below else None
        if (
            header is None
            or not (is_data[position + 1] or _are_units(rows[position + 1]))
            or (_are_units(rows[position]) and tables)
        ):
            continue
        named = {*map(fold, names)} <= {*map(fold, header)}
        # A header may say "Run 1", but any other number in it shows a row of data, split in the wrong places.
        numbers = [word for word in line.split() if is_number(word) and not (word.isdigit() and len(header) == width)]
        plain = not numbers and not any(map(is_datum, header))
        if not plain and not (
            names and named and not (is_data[position - 1] and len(rows[position - 1]) == width and position)
        ):
            continue
        edges: list[set[int]] = [set() for _ in range(width)]
        for at in below:
            for column, match in zip(edges, pattern.finditer(head[at][1]), strict=True):
                column |= _edges(match)
        regular = sum(is_data[at] and len(rows[at]) <= width for at in range(position + 1, len(head)))
        spans = list(map(_edges, pattern.finditer(line)))
        lined_up = pattern is _PHRASES and len(spans) == width and all(map(set.intersection, spans, edges))
        merit = named, lined_up, regular / (len(head) - position - 1), sum(map(is_quantity, rows[below[-1]]))
        units = None if is_data[position + 1] else head[position + 1][0]
        tables.append(((named, merit[2] >= 0.5, plain), merit, Columns(pattern, number, header, edges, units)))
    # A row of text among the data is no header, so take the first that has mostly data below it.
    return max(tables, key=lambda table: table[0])[1:] if tables else None


def _are_units(cells: Sequence[str]) -> bool:
    words = " ".join(cells).split()
    return all(is_unit(word) or word[0] + word[-1] in ("()", "[]", "--") for word in words)


def _is_fused(cell: str) -> bool:
    """Whether a phrase is really the numbers of several columns."""
    return " " in cell.strip() and all(map(is_datum, cell.split())) and not is_datum(cell)


def _has_row_names(header: str, rows: Sequence[list[str]]) -> bool:
    """Whether the first cells are distinct names, which the header passes over or is too cramped to line up with."""
    firsts = [cells[0] for cells in rows]
    if len(set(firsts)) < len(firsts) or not any(is_datum(cell) for cells in rows for cell in cells[1:]):
        return False
    if any(is_number(name) and not name.isdigit() for name in firsts):
        return False
    return header.startswith(('"', " " * (1 + max(map(len, firsts))))) or "  " not in header.rstrip()


def _header(line: str, width: int, *, row_names: bool) -> list[str] | None:
    texts = [line[lead.end() :], line] if (lead := _LEAD.match(line)) else [line]
    splits = [_cells(pattern, text) for text in texts for pattern in (_PHRASES, _WORDS)]
    return next((cells for size in (width, width - row_names) for cells in splits if len(cells) == size), None)
