"""A table's rows written out again with results beside them, as delimited text or a workbook."""

import io
import math
import re
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import repeat
from pathlib import Path
from typing import IO, Any, TypeAlias

from nctdist._messages import option
from nctdist._tables.extras import import_extra
from nctdist._tables.files import replacing
from nctdist._tables.numbers import is_number
from nctdist._tables.sheets import Stored, quoted
from nctdist._tables.workbook import MAX_ROWS

Value: TypeAlias = str | float | None
Column: TypeAlias = Sequence[Value]  # of text or of numbers, with None for an empty cell
WriteColumns: TypeAlias = Callable[[Sequence[Column]], None]

TOO_LONG = f"a workbook holds at most {MAX_ROWS:,} rows; write CSV instead"

_FORMULA = re.compile(r"(?!-\d+\.?\d*\Z)([\t\r]|[\s\x00]*[=+\-@＝＋－＠].)", re.DOTALL)  # plain numbers fail fast
_ANY_FORMULA = re.compile(r"\n(?:[^\S\n]|[\x00=+@＝＋－＠]|-(?![0-9]+[.,]?[0-9]*\n))")  # among cells, one a line
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_EXACT_NUMBER = re.compile(r"(?=.{1,16}$)-?(0|[1-9][0-9]*)(\.[0-9]*[1-9])?")  # unlike 007 or 1.10, which may be labels
_MAX_CELL = 32_767  # characters in a workbook's cell


def is_workbook(path: object) -> bool:
    """Whether a target is the path of a workbook."""
    return isinstance(path, str) and path.lower().endswith(".xlsx")


@contextmanager
def text_output(path: str | IO[str] | None, *, marked: bool = False) -> Iterator[IO[str]]:
    """The stream itself, or one that writes UTF-8 to a file or standard output. Excel needs a file to be `marked`."""
    if not isinstance(path, str | None):
        yield path
    elif path is None or path == "-":
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(encoding="utf-8", newline="")  # or Windows would double a cell's own CR
        yield sys.stdout
    else:
        with replacing(path) as file, io.TextIOWrapper(file, "utf-8-sig" if marked else "utf-8", newline="") as text:
            yield text


@contextmanager
def open_writer(path: str | IO[str] | None, *, delimiter: str, mark: str, marked: bool) -> Iterator[WriteColumns]:
    """A function that writes the next rows, given as columns. The file appears only if the block ends without error."""
    suffix = Path(path).suffix.lower() if isinstance(path, str) else ""
    if suffix in (".xls", ".xlsm", ".xlsb", ".ods", ".gz", ".zip", ".parquet"):
        raise ValueError(f"{suffix} files cannot be written; end the name of {option('output')} in .csv, .tsv or .xlsx")
    if isinstance(path, str) and is_workbook(path):
        with _workbook_writer(path) as write:
            yield write
        return
    if suffix == ".tsv":
        delimiter = "\t"
    elif suffix == ".csv" and delimiter not in ",;":
        delimiter = ";" if mark == "," else ","
    with text_output(path, marked=marked) as file:

        def write_text(columns: Sequence[Column]) -> None:
            texts = [_as_text(column, delimiter, mark) for column in columns]
            file.write("\n".join(map(delimiter.join, zip(*texts, strict=True))) + "\n")

        yield write_text


def _as_text(column: Sequence[Any], delimiter: str, mark: str) -> Sequence[str]:
    """A column's cells as they are written. It is searched whole, since few columns have a cell that needs care."""
    kinds = set(map(type, column))
    if any(issubclass(kind, str) for kind in kinds):
        cells = [cell or "" for cell in column] if type(None) in kinds else column
        if _ANY_FORMULA.search("\n".join(["", *cells, ""])):
            # A spreadsheet would run text that starts like a formula; after an apostrophe it stays text.
            cells = ["'" + cell if _FORMULA.match(cell) and not is_number(cell) else cell for cell in cells]
    else:
        cells = list(map(repr, column))
        if type(None) in kinds:
            cells = ["" if value is None else cell for value, cell in zip(column, cells, strict=True)]
        if mark != ".":
            cells = list(map(str.replace, cells, repeat("."), repeat(mark)))
    special, joined = delimiter + '"\r\n', "".join(cells)
    if not any(character in joined for character in special):
        return cells
    needs_quotes = re.compile(f"[{re.escape(special)}]").search
    return ['"' + cell.replace('"', '""') + '"' if needs_quotes(cell) else cell for cell in cells]


@contextmanager
def _workbook_writer(path: str) -> Iterator[WriteColumns]:
    openpyxl = import_extra("openpyxl", extra="xlsx", purpose="writing a workbook")
    book, count = openpyxl.Workbook(write_only=True), 0
    sheet = book.create_sheet("results")

    def cell(content: str, kind: str) -> Any:
        made = openpyxl.cell.WriteOnlyCell(sheet, content)
        made.data_type = kind  # openpyxl would take =… for a formula, and write a float with 16 digits
        return made

    def as_cell(value: Value) -> Any:
        content = value.value if isinstance(value, Stored) else value
        if isinstance(content, float):
            return cell(repr(content), "n" if math.isfinite(content) else "s")
        if not isinstance(content, str):
            return content
        if _EXACT_NUMBER.fullmatch(content) and len(content.lstrip("-").replace(".", "")) <= 15:
            return cell(content, "n")
        escaped = _NOT_XML.sub(lambda match: f"_x{ord(match[0]):04X}_", content)
        if len(escaped) > _MAX_CELL:
            raise ValueError(f"{quoted(content)} is too long for a workbook's cell; write CSV instead")
        return cell(escaped, "s") if content else None

    def write(columns: Sequence[Column]) -> None:
        nonlocal count
        for row in zip(*columns, strict=True):
            if (count := count + 1) > MAX_ROWS:
                raise ValueError(TOO_LONG)
            sheet.append([as_cell(value) for value in row])

    with replacing(path) as file:
        try:
            yield write
        except BaseException:
            sheet.close()
            raise
        book.save(file)
