"""A table with named columns, read in chunks from a text file, a workbook or a frame."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from itertools import chain
from typing import TypeAlias

import numpy as np

from nctdist._messages import option
from nctdist._tables import columns, headers
from nctdist._tables.audit import audit_layout
from nctdist._tables.frames import UNNAMED
from nctdist._tables.labels import LabelColumn, Selection
from nctdist._tables.ledger import Ledger, Reason
from nctdist._tables.numbers import Missing, NumberColumn, is_datum, is_quantity, shown_mark
from nctdist._tables.settings import MARKS, Settings
from nctdist._tables.sheets import (
    HEAD_ROWS,
    Chunk,
    Memory,
    Row,
    Sheet,
    cell_at,
    filled,
    fold,
    listed,
    quoted,
    take,
    tidy,
)
from nctdist._tables.source import Source, name_of, open_source

Name: TypeAlias = str | tuple[str, ...] | None  # a column's name, or its usual names, or the only column of numbers

_CHUNK_ROWS = 2**14
_CHUNK_CELLS = 2**20
_ROWS_OF_ARRAYS = 4  # times as many, in a chunk of data that are in memory already
_ASSUMED = f"the file is not UTF-8 and was read as Windows-1252; if its text looks wrong, give {option('encoding')}"


class Table:
    """The rows below a header, with the columns that were asked for."""

    header: list[str]
    titles: list[Row]  # the rows above the header
    subheads: list[Row]  # those between it and the data
    units: list[str]  # of each column, if one of those rows has them
    head: list[Row]  # the first rows of data
    indexes: list[int]  # the positions of the columns of numbers
    label_indexes: list[int]

    def __init__(
        self,
        source: Source,
        sheet: Sheet,
        first: list[Row],
        names: Sequence[Name],
        labels: Sequence[str],
        settings: Settings,
    ) -> None:
        self.source = source
        self.sheet = sheet
        self.settings = settings
        self.missing = Missing(settings.missing)
        self.close: Callable[[], None] = lambda: None  # lets go of the file, which Windows cannot replace while open
        self.notes: list[str] = []  # on its layout, which matter if this is the sheet that is read
        self.blank_rows = 0  # between the header and the last row read
        self.chose_column = None in names and sheet.memory is None
        self._by_position = False
        head, rest = first[:HEAD_ROWS], first[HEAD_ROWS:]
        self._skip_row_names(head)
        chosen = self._among_usual_names(names, head)
        every_label = [*labels, *(condition.column for condition in settings.where)]
        known = [*filter(None, chosen), *every_label]
        self._lay_out(head, rest, known)
        self._first_block = self.head + rest
        self._names = columns.Names(self.header, self.head)
        if None in chosen:
            measured = self._measured(known)
            chosen = [name or measured for name in chosen]
        self.indexes = [self.index(name) for name in chosen if name]
        self.label_indexes = list(map(self.index, labels))
        if every_label:
            self.require_rows([*self.indexes, *map(self.index, every_label)])
        self._allow_for_unnamed_cells()
        self._mark = MARKS.get(settings.decimal or "") or shown_mark(cell for _, cells in self.head for cell in cells)
        self.usual_mark = self._mark or ("," if sheet.delimiter == ";" else ".")

    def _skip_row_names(self, head: list[Row]) -> None:
        """R leaves its rows' names out of the header. Between commas only its quotes tell them from decimal commas."""
        sheet = self.sheet
        if sheet.delimiter is None or (sheet.delimiter == "," and not sheet.quotes_first):
            return
        if (header := headers.header_without_row_names(head)) is not None:
            head[header][1].insert(0, "")
            if not sheet.quotes_first:
                self.notes.append("the header is one name short, so the first column was taken for the rows' names")

    def _among_usual_names(self, names: Sequence[Name], head: Sequence[Row]) -> list[str | None]:
        """The names, with the one that the sheet has in place of each tuple of usual ones."""
        present: set[str] = set()
        if any(isinstance(name, tuple) for name in names):
            cells = self.sheet.memory.header if self.sheet.memory else (cell for _, row in head for cell in row)
            present = set(map(fold, cells))
        return [max(one, key=lambda name: fold(name) in present) if isinstance(one, tuple) else one for one in names]

    def _lay_out(self, head: list[Row], rest: list[Row], names: Sequence[str]) -> None:
        """Divide the first rows into titles, the header, subheads and data, and open the ledger."""
        self.titles = []
        self.subheads = []
        self.units = []
        self.head = head
        header_row = None
        if memory := self.sheet.memory:
            self.header = list(memory.header)
            if not {*map(fold, names)} <= {*map(fold, self.header)}:
                raise columns.not_found(self.header, names)
        elif (at := self._find_header(head, rest, names)) is None:
            self.header = self._names_of_bare_columns(head, names)
        else:
            count, self.units = headers.subheads(head[at:], self.missing)
            header_row, self.header = head[at]
            self.titles = head[:at]
            self.subheads = head[at + 1 : at + 1 + count]
            self.head = head[at + 1 + count :]
        self._first_row = head[0][0] if header_row is None else max([header_row, *dict(self.subheads)]) + 1
        self.ledger = Ledger(
            self.sheet.name, header_row, self.settings.where, is_of_file=not memory, subheads=len(self.subheads)
        )

    def _find_header(self, head: list[Row], rest: list[Row], names: Sequence[str]) -> int | None:
        header = headers.find_header(head, names, self.missing)
        if names:
            too_far_down = header is None and _holds(rest, names) and not _holds(head, names)
        else:
            too_far_down = bool(rest) and not any(is_quantity(cell) for _, cells in head for cell in cells)
        if too_far_down:
            raise columns.NoTable(f"no header was found, and at most {HEAD_ROWS - 1} rows of titles may stand above it")
        return header

    def _names_of_bare_columns(self, head: list[Row], names: Sequence[str]) -> list[str]:
        """Where no row has the names, the columns may have none, and go by their positions."""
        partial = [at for name in names if (at := headers.find_header(head, [name])) is not None]
        likeliest = max(partial) if partial else headers.find_header(head, [], self.missing) if names else None
        if likeliest is not None:
            raise columns.not_found(head[likeliest][1], names)
        used = set().union(*(filled(cells) for _, cells in head))
        header = [columns.by_position(index) if index in used else "" for index in range(max(used) + 1)]
        if not names and len(used) == 1:
            return [name and UNNAMED for name in header]
        if not any(is_datum(cell) for _, cells in head for cell in cells):
            raise columns.not_found([], names)
        if any(columns.position_in(name) not in used for name in names):
            found = f"so the columns go by their positions: {', '.join(str(index + 1) for index in sorted(used)[:12])}"
            raise columns.NoTable(f"there is no row of column names above the numbers, {found}")
        self._by_position = True
        return header

    def _measured(self, known: Sequence[str]) -> str:
        """The name of the column of measurements, where none was given."""
        if self.sheet.memory and self.sheet.memory.measured:
            return self.sheet.memory.measured
        if self.ledger.header_row is None and not self.sheet.memory and not self._by_position:
            return UNNAMED
        taken = [self.header[self.index(name)] for name in known] if self._by_position else known
        try:
            return columns.measured_column(self.header, self.head, taken, self.missing)
        except columns.WhichColumn as error:
            if self._by_position and error.columns:
                numbers = ", ".join(str(self.index(name) + 1) for name in error.columns[:12])
                error.args = (f"there is no header, so give {option('column')} by its position: {numbers}",)
            raise

    def _allow_for_unnamed_cells(self) -> None:
        # Some programs end each row of data, but not the header, with a delimiter.
        self._widest = max(len(self.header), min((len(cells) for _, cells in self.head), default=0))
        beyond = [cells[len(self.header) :] for _, cells in self.head]
        if self.sheet.name is not None or (any(map(any, beyond)) and not any(cell_at(cells, 0) for cells in beyond)):
            self.header += [""] * max(map(len, beyond), default=0)  # cells beside the table are columns with no name

    def index(self, name: str) -> int:
        """The position of the column that has this name."""
        if self._by_position and (position := columns.position_in(name)) is not None:
            return position
        return self._names.index(name)

    def name(self, index: int) -> str:
        """The name of the column at this position, as the table spells it."""
        return tidy(cell_at(self.header, index))

    def require_rows(self, indexes: Sequence[int]) -> None:
        """Refuse columns of a mapping whose values must belong together row by row, and cannot."""
        if (memory := self.sheet.memory) is None:
            return
        lengths = {memory.lengths[index]: self.name(index) for index in indexes}
        if len(lengths) > 1:
            found = " and ".join(f"{length:,} in {quoted(name)}" for length, name in lengths.items())
            raise ValueError(f"the columns differ in their number of values: {found}")
        if len(indexes) > 1 and set(indexes) & set(memory.unmatched):
            raise ValueError(
                "the series differ in their indexes, and cannot be matched by label, since a label is repeated or a "
                "column has none; put them in one frame, or give their values alone to match them by position"
            )

    def number_column(self, index: int, *, fractions: bool = False) -> NumberColumn:
        """A reader for a column of numbers. With `fractions`, 5% is 0.05."""
        stated = MARKS.get(self.settings.decimal or "")
        return NumberColumn(
            self.name(index),
            self.usual_mark,
            self.missing,
            mark=stated,
            grouped=stated is not None,
            fractions=fractions,
            heading=cell_at(self.units, index).strip("-"),
            hunch=self._mark is None,
        )

    def label_column(self, index: int) -> LabelColumn:
        """A reader for a column of labels."""
        leads = index < max(self.indexes, default=0)
        column = LabelColumn(self.name(index), index, self.sheet, self.head, self.missing, leads)
        if self.settings.empty_labels:
            column.fills_down = self.settings.empty_labels == "fill"
        return column

    def chunks(self) -> Iterator[Chunk]:
        """The rows that `where` selects, at least as wide as the header, with the columns of labels read."""
        conditions = [(self.index(one.column), one) for one in self.settings.where]
        selections = {
            index: Selection(self.name(index), [one for at, one in conditions if at == index])
            for index, _ in conditions
        }
        readers = [self.label_column(index) for index in dict.fromkeys([*self.label_indexes, *selections])]
        for reader in readers:
            if reader.has_runs and not self.settings.empty_labels:
                self.settings.note(reader.treatment_of_empty_cells())
        selected = 0
        for chunk in self._in_memory(self.sheet.memory) if self.sheet.memory else self._from_blocks():
            self.ledger.rows += (count := chunk.rows.size)
            for reader in readers:
                chunk.columns[reader.index] = reader.read(chunk.columns[reader.index], chunk.rows)
            if selections:
                verdicts = [selection.passes(chunk.columns[index]) for index, selection in selections.items()]
                chunk = chunk.select(np.all(verdicts, axis=0))
                self.ledger.leave(Reason.filter, count - chunk.rows.size)
            if chunk.rows.size:
                selected += chunk.rows.size
                yield chunk
        self.close()
        self.ledger.pass_over(Reason.empty_cell if self.hides_empty_cells else Reason.blank, self.blank_rows)
        for selection in selections.values():
            selection.finish(self.settings.note)
        if selections and not selected:
            raise ValueError(f"no row meets every condition of {option('where')}")

    @property
    def has_measurements(self) -> bool:
        """Whether any column could hold them, to judge by the first rows."""
        present = (columns.present(self.head, index, self.missing) for index in range(len(self.header)))
        return any(cells and columns.could_be_measured(self.name(index), cells) for index, cells in enumerate(present))

    @property
    def hides_empty_cells(self) -> bool:
        """Whether a blank row may be an empty cell: in one column, or in a format whose errors look empty."""
        return len(self.header) == 1 or bool(self.sheet.last_row)

    @property
    def _chunk_rows(self) -> int:
        return min(_CHUNK_ROWS, 1 + _CHUNK_CELLS // len(self.header))

    def _in_memory(self, memory: Memory) -> Iterator[Chunk]:
        length, size = max(memory.lengths), _ROWS_OF_ARRAYS * self._chunk_rows
        for start in range(0, length, size):
            end = min(start + size, length)
            yield Chunk(np.arange(start + 1, end + 1), [column[start:end] for column in memory.columns])
            self.settings.progress(end, end / length)

    def _from_blocks(self) -> Iterator[Chunk]:
        count, size = 0, self._chunk_rows
        for block in chain([self._first_block], self.sheet.blocks):
            for start in range(0, len(block), size):
                yield self._chunk(block[start : start + size])
            count += len(block)
            if block and self.head:
                rules = sum(self._first_row <= number < self.head[0][0] for number in self.sheet.rules)
                self.blank_rows = max(block[-1][0], self.sheet.last_row) - self._first_row + 1 - count - rules
            self.settings.progress(count, self.sheet.fraction_read())

    def _chunk(self, block: list[Row]) -> Chunk:
        numbers, rows = zip(*block, strict=True)
        widths = set(map(len, rows))
        width = len(self.header) if self.sheet.name is None else max(len(self.header), *widths)
        if widths != {width}:
            for number, cells in block:
                self._fit(number, cells, width)
        cells = list(chain.from_iterable(rows))
        return Chunk(np.fromiter(numbers, np.intp, len(rows)), [cells[index::width] for index in range(width)])

    def _fit(self, number: int, cells: list[str], width: int) -> None:
        commas = self.sheet.delimiter == ","
        if "".join(cells[width:]).strip() or (commas and len(cells) > max(self._widest, width)):
            cause = "is a decimal comma or a comma in text unquoted?" if commas else "is a delimiter misplaced?"
            raise ValueError(f"row {number} has {len(cells)} cells but the header has {width}: {cause}")
        cells[width:] = [""] * (width - len(cells))


def _holds(rows: Sequence[Row], names: Sequence[str]) -> bool:
    """Whether any of the rows has all the names somewhere in it."""
    return any(all(fold(name) in text for name in names) for text in (fold("".join(cells)) for _, cells in rows))


@contextmanager
def open_table(
    data: object, names: Sequence[Name], settings: Settings, *, labels: Sequence[str] = ()
) -> Iterator[Table]:
    """The table that has the named columns of numbers and of labels.

    Any ValueError while the table is open gets the file's name put in front.
    """
    known = [name for name in (*names, *labels, *(one.column for one in settings.where)) if isinstance(name, str)]
    if not all(map(fold, known)):
        raise ValueError("a column's name cannot be empty")
    place = [name] if (name := name_of(data)) else []
    source = None
    try:
        with ExitStack() as stack:
            source = open_source(data, known, settings, stack)
            table = _choose(source, names, labels, settings)
            table.close = stack.close
            if len(source.sheets) > 1:
                place.append(f"sheet {quoted(table.sheet.name or '')}")
            audit_layout(table)
            yield table
    except ValueError as error:
        assumed = f" ({_ASSUMED})" if source and source.assumed_western else ""
        error.args = (f"{', '.join(place)}: {error}{assumed}".removeprefix(": "),)
        raise
    if source.assumed_western:
        settings.note(": ".join([*place, _ASSUMED]))


def _choose(source: Source, names: Sequence[Name], labels: Sequence[str], settings: Settings) -> Table:
    """The first sheet that has the columns. One with a header goes before one without."""
    tables = []
    failures: list[tuple[int, ValueError]] = []
    for sheet in source.sheets:
        if first := take(sheet.blocks, HEAD_ROWS):
            try:
                tables.append(Table(source, sheet, first, names, labels, settings))
            except (columns.NoTable, columns.WhichColumn) as failure:
                failure.args = (f"on sheet {quoted(sheet.name)}, {failure}",) if sheet.name else failure.args
                failures.append((len(first), failure))
    if not tables:
        empty = "the file is empty" if source.lines or source.titles else "the data are empty"
        raise max(failures, key=lambda failure: failure[0])[1] if failures else ValueError(empty)
    if not names and not labels:  # with no column to go by, a cover sheet is known by having few rows or no numbers
        most = max(len(table.head) for table in tables)
        tables.sort(key=lambda table: (3 * len(table.head) < most, not table.has_measurements))
    tables.sort(key=lambda table: table.ledger.header_row is None and len(table.header) > 1)
    for remark in tables[0].notes:
        settings.note(remark)
    other = f"{option('sheet')} chooses another"
    if len(tables) > 1 and names:
        sheets = listed(table.sheet.name or "" for table in tables)
        settings.note(f"the sheets {sheets} all have these columns; the first was read, and {other}")
    elif any(isinstance(failure, columns.WhichColumn) and failure.columns for _, failure in failures):
        settings.note(f"sheet {quoted(tables[0].sheet.name or '')} was read, but others hold numbers too; {other}")
    return tables[0]
