"""Opening a file or standard input, and telling from its first bytes what it holds."""

import io
import os
import stat
import sys
import tempfile
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from typing import Any, BinaryIO, cast

from nctdist._tables import encodings, text, workbook
from nctdist._tables.cells import Sheet

_BLOCK = 2**16
_UNSUPPORTED = {
    b"\xd0\xcf\x11\xe0": "an old .xls workbook or one with a password; save it as plain xlsx or CSV",
    b"\x1f\x8b": "compressed with gzip; unpack it, or pipe it in and give - as the file",
    b"%PDF-": "a PDF document, not a table",
    b"PAR1\x15": "a Parquet file; save the table as CSV",
}


@dataclass
class Source:
    sheets: list[Sheet]
    lines: encodings.Lines | None = None  # of a text file

    @property
    def assumed_western(self) -> bool:
        return self.lines is not None and self.lines.assumed_western


class _Rejoined(io.RawIOBase):
    """A stream with the bytes already read from it put back in front, since a pipe cannot be rewound."""

    def __init__(self, start: bytes, rest: BinaryIO) -> None:
        self._start, self._rest, self.count = io.BytesIO(start), rest, 0

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = self._start.read(len(buffer)) or self._rest.read(len(buffer))
        buffer[: len(data)] = data
        self.count += len(data)
        return len(data)


def open_source(
    path: str, names: Sequence[str], stack: ExitStack, *, sheet: str | None, encoding: str | None, delimiter: str | None
) -> Source:
    """The sheets in a file, which stays open as long as `stack`. `names` are columns that it is expected to have."""
    stream = sys.stdin.buffer if path == "-" else stack.enter_context(open(path, "rb"))  # noqa: SIM115
    size = status.st_size if path != "-" and stat.S_ISREG((status := os.fstat(stream.fileno())).st_mode) else None
    start = stream.read(_BLOCK)
    for signature, what in _UNSUPPORTED.items():
        if start.startswith(signature):
            raise ValueError(f"this is {what}")
    whole = _Rejoined(start, stream)
    if start.startswith(b"PK\x03\x04"):
        return Source(workbook.sheets(stream if size else _spooled(whole, stack), sheet, stack))
    if sheet is not None:
        raise ValueError("--sheet is for workbooks, and this is a text file")
    lines = encodings.Lines(
        stack.enter_context(io.BufferedReader(whole, _BLOCK)),
        encoding or encodings.detect(start, names),
        strict=encoding is not None,
    )
    table = text.sheet(lines, delimiter)
    table.fraction_read = lambda: whole.count / size if size else None
    return Source([table], lines)


def _spooled(stream: _Rejoined, stack: ExitStack) -> BinaryIO:
    """A copy on disk, because a zip archive is read from its end."""
    copy = stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
    while block := stream.read(_BLOCK):
        if stream.count > workbook.MAX_UNPACKED:
            raise ValueError(f"the workbook is larger than the limit of {workbook.MAX_UNPACKED // 2**20:,} MiB")
        copy.write(block)
    return cast(BinaryIO, copy)
