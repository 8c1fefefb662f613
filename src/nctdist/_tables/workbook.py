"""The sheets of an xlsx workbook, streamed by openpyxl."""

import datetime
import zipfile
from collections.abc import Generator, Iterator
from contextlib import ExitStack, closing, contextmanager
from functools import cached_property
from typing import Any, BinaryIO

from nctdist._cli.extras import import_extra
from nctdist._tables.cells import Row, Sheet, Stored, Unsaved, listed, quoted

# Worksheets are streamed, while the other parts that openpyxl parses (shared text, styles) are held in memory.
MAX_UNPACKED = 2 * 2**30
MAX_TEXT = 256 * 2**20
MAX_OTHER_PART = 32 * 2**20
MAX_COMPRESSION = 200  # of a part above MAX_OTHER_PART; a table packs some tenfold
MAX_ROWS = 2**20  # the format's own limit


def sheets(stream: BinaryIO, name: str | None, stack: ExitStack) -> list[Sheet]:
    """The sheet of that name, or else every visible one."""
    _check_archive(stream)
    book = _Book(stream, stack)
    every = book.values.worksheets
    if name is None:
        chosen = [sheet for sheet in every if sheet.sheet_state == "visible"]
    else:
        chosen = [sheet for sheet in every if sheet.title.strip().casefold() == name.strip().casefold()]
        if not chosen:
            raise ValueError(f"no sheet is named {quoted(name)}; there are {listed(sheet.title for sheet in every)}")
    return [Sheet(stack.enter_context(closing(book.rows(sheet))), name=sheet.title) for sheet in chosen]


@contextmanager
def _damage_reported() -> Iterator[None]:
    try:
        yield
    except Exception as error:  # zipfile, zlib, the XML parser and openpyxl each have errors of their own
        raise ValueError(f"the workbook is damaged and cannot be read ({error})") from None


def _check_archive(stream: BinaryIO) -> None:
    """Refuse what is no workbook, or too large, from the archive's directory. zipfile holds each part to its entry."""
    with _damage_reported(), zipfile.ZipFile(stream) as archive:
        entries = archive.infolist()
    sizes = {entry.filename.lower(): entry.file_size for entry in entries}
    if "[content_types].xml" not in sizes or not any(
        name.startswith("xl/") and name.endswith(".xml") for name in sizes
    ):
        raise ValueError("this is a zip archive but not an xlsx workbook; save the table as xlsx or CSV")
    parts = [("its content", sum(sizes.values()), MAX_UNPACKED)]
    for name, size in sizes.items():
        if "sharedstrings" in name:
            parts.append(("its text", size, MAX_TEXT))
        elif name.endswith(("styles.xml", "workbook.xml", "types].xml", ".rels")) or "theme" in name:
            parts.append((f"its part {name}", size, MAX_OTHER_PART))
    for entry in entries:
        limit = max(MAX_COMPRESSION * entry.compress_size, MAX_OTHER_PART)
        parts.append((f"its very repetitive part {entry.filename}", entry.file_size, limit))
    for what, size, limit in parts:
        if size > limit:
            excess = f"{what} unpacks to {size / 2**20:,.0f} MiB, above the limit of {limit // 2**20:,} MiB"
            raise ValueError(f"the workbook is too large: {excess}; save the table as CSV")


class _Book:
    def __init__(self, stream: BinaryIO, stack: ExitStack) -> None:
        self._openpyxl = import_extra("openpyxl", extra="xlsx", purpose="reading a workbook")
        self._stream, self._stack = stream, stack
        self.values = self._load(data_only=True)

    @cached_property
    def _formulas(self) -> Any:
        return self._load(data_only=False)

    def _load(self, *, data_only: bool) -> Any:
        with _damage_reported():
            book = self._openpyxl.load_workbook(self._stream, read_only=True, data_only=data_only, keep_links=False)
        for sheet in self._stack.enter_context(closing(book)).worksheets:
            sheet.reset_dimensions()  # some programs record them wrongly, which would cut the table short
        return book

    def rows(self, sheet: Any) -> Generator[Row, None, None]:
        absent, formulas = self._openpyxl.cell.read_only.EMPTY_CELL, None
        with _damage_reported():
            for number, row in enumerate(sheet.iter_rows(), 1):
                if number > MAX_ROWS:
                    raise ValueError(f"it has more than {MAX_ROWS:,} rows")
                stored = {index: cell for index, cell in enumerate(row) if cell is not absent}
                texts = {index: _cell(cell.value) for index, cell in stored.items()}
                # A formula that no program has computed looks like a blank cell; only a second reading can tell.
                if blanks := [index for index, cell in stored.items() if cell.value is None and cell.data_type == "n"]:
                    formulas = formulas or enumerate(self._formulas[sheet.title].iter_rows(values_only=True), 1)
                    written = next(values for at, values in formulas if at == number)
                    texts |= {i: Unsaved(getattr(written[i], "text", written[i])) for i in blanks if written[i]}
                if filled := [index for index, text in texts.items() if text.strip()]:
                    yield number, [texts.get(index, "") for index in range(max(filled) + 1)]


def _cell(value: object) -> str:
    if value is None or isinstance(value, str):
        return value or ""
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return Stored(value.date().isoformat(), value.date())
    if isinstance(value, float):
        return Stored(repr(value).removesuffix(".0"), value)
    return Stored(str(value).upper() if isinstance(value, bool) else str(value), value)
