"""A table with named columns, read in chunks from a text file, a workbook or a frame."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from itertools import chain
from typing import NamedTuple, TypeAlias

from nctdist._messages import option
from nctdist._tables import layout
from nctdist._tables.frames import UNNAMED
from nctdist._tables.labels import LabelColumn, Selection
from nctdist._tables.numbers import Missing, NumberColumn, is_quantity, shown_mark
from nctdist._tables.settings import MARKS, Settings
from nctdist._tables.sheets import HEAD_ROWS, Chunk, Row, Sheet, cell_at, fold, listed, quoted, take, tidy
from nctdist._tables.source import Source, name_of, open_source

Name: TypeAlias = str | tuple[str, ...] | None  # a column's name, or its usual names, or the only column of numbers

_CHUNK_ROWS, _CHUNK_CELLS = 2**14, 2**20
_ASSUMED = f"the file is not UTF-8 and was read as Windows-1252; if its text looks wrong, give {option('encoding')}"


class Table:
    """The rows below a header. `indexes` and `label_indexes` are the positions of the columns that were asked for."""

    def __init__(
        self,
        source: Source,
        sheet: Sheet,
        first: list[Row],
        names: Sequence[Name],
        labels: Sequence[str],
        settings: Settings,
    ) -> None:
        self.source, self.sheet, self.settings = source, sheet, settings
        self.missing = Missing(settings.missing)
        self.close: Callable[[], None] = lambda: None  # lets go of the file, which Windows cannot replace while open
        self.notes: list[str] = []  # on its layout, which matter if this is the sheet that is read
        self.blank_rows = 0  # between the header and the last row read
        head, rest = first[:HEAD_ROWS], first[HEAD_ROWS:]
        self._skip_row_names(head)
        every_label = [*labels, *(condition.column for condition in settings.where)]
        present = {fold(cell) for _, cells in head for cell in cells} if tuple in map(type, names) else set()
        present.update(map(fold, sheet.header or ()))
        chosen = [max(one, key=lambda name: fold(name) in present) if isinstance(one, tuple) else one for one in names]
        known = [*filter(None, chosen), *every_label]
        header = self._header(head, rest, known)
        self.units = layout.units_in(head[header:]) if sheet.header is None else []  # from a row of them
        last = header + bool(self.units)
        self.header, self.head, self.has_titles = head[header][1], head[last + 1 :], last > 0
        self._first_block, self._first_row = self.head + rest, head[last][0] + 1
        if None in chosen:
            measured = sheet.measured or layout.measured_column(self.header, self.head, known, self.missing)
            chosen = [name or measured for name in chosen]
        self.indexes, self.label_indexes = list(map(self.index, filter(None, chosen))), list(map(self.index, labels))
        if every_label:
            self.require_even([*self.indexes, *map(self.index, every_label)])
        # Some programs end each row of data, but not the header, with a delimiter.
        self._widest = max(len(self.header), min((len(cells) for _, cells in self.head), default=0))
        beyond = [cells[len(self.header) :] for _, cells in self.head]
        if sheet.name is not None or (any(map(any, beyond)) and not any(cell_at(cells, 0) for cells in beyond)):
            self.header += [""] * max(map(len, beyond), default=0)  # cells beside the table are columns with no name
        self._mark = MARKS.get(settings.decimal or "") or shown_mark(cell for _, cells in self.head for cell in cells)
        self.usual_mark = self._mark or ("," if sheet.delimiter == ";" else ".")

    def _skip_row_names(self, head: list[Row]) -> None:
        """R leaves its rows' names out of the header. Between commas only its quotes tell them from decimal commas."""
        sheet = self.sheet
        if sheet.delimiter is None or (sheet.delimiter == "," and not sheet.quotes_first):
            return
        if (header := layout.header_without_row_names(head)) is not None:
            head[header][1].insert(0, "")
            if not sheet.quotes_first:
                self.notes.append("the header is one name short, so the first column was taken for the rows' names")

    def _header(self, head: list[Row], rest: list[Row], names: Sequence[str]) -> int:
        """Its position in `head`, which gains it if it is no row of the sheet."""
        if self.sheet.header is not None:
            head.insert(0, (0, list(self.sheet.header)))
            if not {*map(fold, names)} <= {*map(fold, self.sheet.header)}:
                raise layout.not_found(head, names, 0)
            return 0
        header = layout.find_header(head, names, self.notes.append)
        numberless = not any(is_quantity(cell) for _, cells in head for cell in cells)
        if rest and ((header is None and _holds(rest, names) and not _holds(head, names)) if names else numberless):
            raise layout.NoTable(f"no header was found, and at most {HEAD_ROWS - 1} rows of titles may stand above it")
        if header is None and not names and all(len(cells) == 1 for _, cells in head):
            head.insert(0, (head[0][0] - 1, [UNNAMED]))  # a bare list of numbers
            header, self.sheet.measured = 0, UNNAMED
        if header is None:
            partial = [at for name in names if (at := layout.find_header(head, [name])) is not None]
            raise layout.not_found(head, names, max(partial) if partial else layout.find_header(head, []))
        return header

    def index(self, name: str) -> int:
        return layout.column_index(self.header, self.head, name)

    def require_even(self, indexes: Sequence[int]) -> None:
        """The columns of a mapping may differ in length, unless their values belong together row by row."""
        lengths = {self.sheet.lengths[index]: self.name(index) for index in indexes if self.sheet.lengths}
        if len(lengths) > 1:
            found = " and ".join(f"{length:,} in {quoted(name)}" for length, name in lengths.items())
            raise ValueError(f"the columns differ in their number of values: {found}")

    def name(self, index: int) -> str:
        return tidy(self.header[index])

    def number_column(self, index: int, *, fractions: bool = False) -> NumberColumn:
        mark = MARKS.get(self.settings.decimal or "")
        unit, grouped = cell_at(self.units, index).strip("-"), mark is not None
        name, hunch = self.name(index), self._mark is None
        return NumberColumn(name, self.usual_mark, self.missing, mark, grouped, fractions, heading=unit, hunch=hunch)

    def label_column(self, index: int) -> LabelColumn:
        leads = index < max(self.indexes, default=0)
        column = LabelColumn(self.name(index), index, self.sheet, self.head, self.missing, leads)
        column.fills_down = {"fill": True, "keep": False}.get(self.settings.empty_labels or "", column.fills_down)
        return column

    def chunks(self) -> Iterator[Chunk]:
        """The rows that `where` selects, at least as wide as the header, with the columns of labels read."""
        conditions = [(self.index(c.column), c) for c in self.settings.where]
        selections = {i: Selection(self.name(i), [c for at, c in conditions if at == i]) for i, _ in conditions}
        readers = [self.label_column(index) for index in dict.fromkeys([*self.label_indexes, *selections])]
        for reader in readers:
            if reader.has_runs and not self.settings.empty_labels:
                filled = f"was given the label above it; {option('empty_labels', 'keep')} leaves it empty"
                kept = f"stayed empty; {option('empty_labels', 'fill')} gives it the label above"
                self.settings.note(
                    f"each empty cell of column {quoted(reader.name)} {filled if reader.fills_down else kept}"
                )
        selected = 0
        for chunk in self._every_chunk():
            for reader in readers:
                chunk.columns[reader.index] = reader.read(chunk.columns[reader.index], chunk.rows)
            if selections:
                verdicts = [selection.passes(chunk.columns[index]) for index, selection in selections.items()]
                chunk = chunk.select(list(map(all, zip(*verdicts, strict=True))))
            if chunk.rows:
                selected += len(chunk.rows)
                yield chunk
        self.close()
        for selection in selections.values():
            selection.finish(self.settings.note)
        if selections and not selected:
            raise ValueError(f"no row meets every condition of {option('where')}")

    def _every_chunk(self) -> Iterator[Chunk]:
        count, size = 0, min(_CHUNK_ROWS, 1 + _CHUNK_CELLS // len(self.header))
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
        return Chunk(numbers, [cells[index::width] for index in range(width)])

    def _fit(self, number: int, cells: list[str], width: int) -> None:
        commas = self.sheet.delimiter == ","
        if "".join(cells[width:]).strip() or (commas and len(cells) > max(self._widest, width)):
            cause = "is a decimal comma or a comma in text unquoted?" if commas else "is a delimiter misplaced?"
            raise ValueError(f"row {number} has {len(cells)} cells but the header has {width}: {cause}")
        cells[width:] = [""] * (width - len(cells))


def _holds(rows: Sequence[Row], names: Sequence[str]) -> bool:
    return any(all(fold(name) in fold("".join(cells)) for name in names) for _, cells in rows)


@contextmanager
def open_table(
    data: object, names: Sequence[Name], settings: Settings, *, labels: Sequence[str] = ()
) -> Iterator[Table]:
    """The table that has the named columns of numbers and of labels.

    Any ValueError while the table is open gets the file's name put in front.
    """
    known = [name for name in (*names, *labels, *(c.column for c in settings.where)) if isinstance(name, str)]
    if not all(map(fold, known)):
        raise ValueError("a column's name cannot be empty")
    place, source = [name] if (name := name_of(data)) else [], None
    try:
        with ExitStack() as stack:
            source = open_source(data, known, settings, stack)
            table = _choose(source, names, labels, settings)
            table.close = stack.close
            if len(source.sheets) > 1:
                place.append(f"sheet {quoted(table.sheet.name or '')}")
            yield table
    except ValueError as error:
        assumed = f" ({_ASSUMED})" if source and source.assumed_western else ""
        error.args = (f"{', '.join(place)}: {error}{assumed}".removeprefix(": "),)
        raise
    if source.assumed_western:
        settings.note(": ".join([*place, _ASSUMED]))


def _choose(source: Source, names: Sequence[Name], labels: Sequence[str], settings: Settings) -> Table:
    tables, failures = [], list[tuple[int, ValueError]]()
    for sheet in source.sheets:
        if first := take(sheet.blocks, HEAD_ROWS):
            try:
                tables.append(Table(source, sheet, first, names, labels, settings))
            except (layout.NoTable, layout.WhichColumn) as failure:
                failure.args = (f"on sheet {quoted(sheet.name)}, {failure}",) if sheet.name else failure.args
                failures.append((len(first), failure))
    if not tables:
        empty = "the file is empty" if source.lines or source.titles else "the data are empty"
        raise max(failures, key=lambda failure: failure[0])[1] if failures else ValueError(empty)
    for remark in tables[0].notes:
        settings.note(remark)
    other = f"{option('sheet')} chooses another"
    if len(tables) > 1 and names:
        sheets = listed(table.sheet.name or "" for table in tables)
        settings.note(f"the sheets {sheets} all have these columns; the first was read, and {other}")
    elif any(isinstance(failure, layout.WhichColumn) and failure.columns for _, failure in failures):
        settings.note(f"sheet {quoted(tables[0].sheet.name or '')} was read, but others hold numbers too; {other}")
    return tables[0]


class Preview(NamedTuple):
    sheets: list[str]  # of a workbook
    sheet: str | None  # the one shown
    header: list[str]
    rows: list[list[str]]  # each as wide as the header
    numeric: list[bool]  # for each column, whether it could hold measurements


def preview(data: object, settings: Settings, rows: int = 8) -> Preview:
    """The top of the table, for someone who has yet to choose its columns."""
    with open_table(data, [], settings) as table:
        indexes = range(len(table.header))
        shown = [[str(cell_at(cells, index)).strip() for index in indexes] for _, cells in table.head[:rows]]
        numeric = [
            layout.could_be_measured(table.name(i), layout.present(table.head, i, table.missing)) for i in indexes
        ]
        return Preview(list(table.source.titles), table.sheet.name, list(map(table.name, indexes)), shown, numeric)
