"""A table with named columns, read in chunks from a CSV, TSV or xlsx file or from standard input."""

import argparse
import codecs
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from itertools import chain

from nctdist._cli.report import note
from nctdist._tables import layout
from nctdist._tables.cells import HEAD_ROWS, Row, Sheet, fold, listed, quoted, take, tidy
from nctdist._tables.numbers import MARKS, NumberColumn, is_number, usual_mark
from nctdist._tables.source import Source, open_source
from nctdist._tables.text import DELIMITERS

_CHUNK_ROWS = 2**14
_PROGRESS_DELAY = 1.0  # seconds
_ASSUMED = "the file is not UTF-8 and was read as Windows-1252; if its text looks wrong, give --encoding"

OPTIONS = ("sheet", "decimal", "delimiter", "encoding", "missing")


def add_reading_options(parser: argparse.ArgumentParser) -> argparse._ArgumentGroup:
    group = parser.add_argument_group("reading a file (seldom needed)")
    group.add_argument("--sheet", metavar="NAME", help="of a workbook (default: the first that has the columns)")
    group.add_argument("--decimal", choices=MARKS, help="the decimal mark, where 1,234 or 1.234 is ambiguous")
    group.add_argument("--delimiter", choices=DELIMITERS, help="between the cells (default: detected)")
    group.add_argument("--encoding", type=_encoding, metavar="NAME", help="such as cp1251 (default: detected)")
    group.add_argument("--missing", action="append", metavar="TEXT", help="treat this text, such as NA, as empty")
    return group


def _encoding(name: str) -> str:
    try:
        "".encode(name)
    except LookupError:
        raise argparse.ArgumentTypeError(f"{name!r} is not a known text encoding") from None
    return codecs.lookup(name).name


class Table:
    """The rows below a header. `indexes` are the positions of the columns that were asked for."""

    def __init__(
        self, source: Source, sheet: Sheet, head: list[Row], names: Sequence[str], args: argparse.Namespace
    ) -> None:
        header = layout.find_header(head, names)
        if header is None:
            raise LookupError(layout.why_not_found(head, names))
        self.source, self.sheet, self._args = source, sheet, args
        self.header = head[header][1]
        self.indexes = [layout.column_index(self.header, name) for name in names]
        self.has_titles = header > 0
        self.missing = {text.strip() for text in args.missing or ()}
        self._head = head[header + 1 :]
        self._first_row = head[header][0] + 1
        self.blank_rows = 0  # between the header and the last row read
        # Some programs end each row of data, but not the header, with a delimiter.
        self._widest = max(len(self.header), min((len(cells) for _, cells in self._head), default=0))
        if sheet.name is not None:  # in a workbook, cells beside the table are only columns with no name
            self.header += [""] * (max((len(cells) for _, cells in self._head), default=0) - len(self.header))
        below = (cell for _, cells in self._head for cell in cells)
        self.usual_mark = MARKS.get(args.decimal) or usual_mark(sheet.delimiter, below)

    def number_column(self, index: int) -> NumberColumn:
        mark = MARKS.get(self._args.decimal)
        name = tidy(self.header[index])
        return NumberColumn(name, self.usual_mark, self._first_row, self.missing, mark, grouped=mark is not None)

    def chunks(self) -> Iterator[list[Row]]:
        """The rows below the header, each at least as wide as it, with a progress bar for a person who is waiting."""
        from tqdm import tqdm

        rows, width, count = chain(self._head, self.sheet.rows), len(self.header), 0
        with tqdm(unit=" rows", unit_scale=True, delay=_PROGRESS_DELAY, leave=False, disable=None) as progress:
            while chunk := take(rows, _CHUNK_ROWS):
                for number, cells in chunk:
                    if len(cells) != width:
                        self._fit(number, cells)
                count += len(chunk)
                self.blank_rows = chunk[-1][0] - self._first_row + 1 - count
                yield chunk
                if fraction := self.sheet.fraction_read():
                    progress.total = round(count / fraction)
                progress.update(len(chunk))

    def _fit(self, number: int, cells: list[str]) -> None:
        width = len(self.header)
        cells += [""] * (width - len(cells))
        if self.sheet.name is not None:
            return
        commas = self.sheet.delimiter == ","
        if "".join(cells[width:]).strip() or (commas and len(cells) > self._widest):
            cause = "is a decimal comma or a comma in text unquoted?" if commas else "is a delimiter misplaced?"
            raise ValueError(f"row {number} has {len(cells)} cells but the header has {width}: {cause}")
        del cells[width:]


@contextmanager
def open_table(path: str, names: Sequence[str | None], args: argparse.Namespace) -> Iterator[Table]:
    """The table that has the named columns. A None among them stands for the only column of numbers.

    Any ValueError while the table is open gets the file's name put in front.
    """
    if not all(name is None or fold(name) for name in names):
        raise ValueError("a column's name cannot be empty")
    place = "standard input" if path == "-" else path
    source = None
    try:
        with ExitStack() as stack:
            known = [name for name in names if name is not None]
            delimiter = DELIMITERS.get(args.delimiter)
            source = open_source(path, known, stack, sheet=args.sheet, encoding=args.encoding, delimiter=delimiter)
            table = _choose(source, names, args)
            if len(source.sheets) > 1:
                place += f", sheet {quoted(table.sheet.name or '')}"
            yield table
    except ValueError as error:
        raise ValueError(f"{place}: {error}{f' ({_ASSUMED})' if source and source.assumed_western else ''}") from None
    if source.assumed_western:
        note(f"{place}: {_ASSUMED}")


def _choose(source: Source, names: Sequence[str | None], args: argparse.Namespace) -> Table:
    tables, failures = [], []
    for sheet in source.sheets:
        if head := take(sheet.rows, HEAD_ROWS):
            try:
                tables.append(Table(source, sheet, head, _resolve(head, names), args))
            except LookupError as failure:
                failures.append((len(head), f"on sheet {quoted(sheet.name)}, {failure}" if sheet.name else failure))
    if not tables:
        raise ValueError(max(failures, key=lambda failure: failure[0])[1] if failures else "the file is empty")
    if len(tables) > 1:
        sheets = listed(table.sheet.name or "" for table in tables)
        note(f"the sheets {sheets} all have these columns; the first was read, and --sheet chooses another")
    return tables[0]


def _resolve(head: list[Row], names: Sequence[str | None]) -> list[str]:
    known = [name for name in names if name is not None]
    if len(known) == len(names):
        return known
    header = layout.find_header(head, known) if known else layout.likely_header(head)
    if header is None and not known and all(len(cells) == 1 for _, cells in head) and is_number(head[0][1][0]):
        head.insert(0, (head[0][0] - 1, ["values"]))  # a bare list of numbers
        return ["values"]
    if header is None:
        raise LookupError(layout.why_not_found(head, known))
    columns = [name for name in layout.number_columns(head, header) if fold(name) not in map(fold, known)]
    if len(columns) != 1:
        found = f"the columns of numbers are {listed(columns)}" if columns else "no column of numbers was found"
        raise LookupError(f"give --column: {found}")
    return [columns[0] if name is None else name for name in names]
