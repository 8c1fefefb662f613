"""Opening a file or standard input, and telling from its first bytes what it holds."""

import io
import os
import stat
import sys
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from typing import Any, cast

from nctdist._tables import encodings, text, workbook
from nctdist._tables.cells import Sheet
from nctdist._tables.options import Options

_BLOCK = 2**16
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")  # a zip archive, and the container of .xls
_UNSUPPORTED = {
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

    def __init__(self, start: bytes, rest: io.BufferedReader) -> None:
        self._start, self._rest, self.count = io.BytesIO(start), rest, 0

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        # One system call at most, so that a signal is heard even if the pipe then stalls.
        data = self._start.read(len(buffer)) or self._rest.read1(len(buffer))
        buffer[: len(data)] = data
        self.count += len(data)
        return len(data)


def open_source(path: str, names: Sequence[str], options: Options, stack: ExitStack) -> Source:
    """The sheets in a file, which stays open as long as `stack`. `names` are columns that it is expected to have."""
    stream = sys.stdin.buffer if path == "-" else stack.enter_context(open(path, "rb"))  # noqa: SIM115
    size = status.st_size if path != "-" and stat.S_ISREG((status := os.fstat(stream.fileno())).st_mode) else None
    start = stream.read(_BLOCK)
    for signature, what in _UNSUPPORTED.items():
        if start.startswith(signature):
            raise ValueError(f"this is {what}")
    counted = _Rejoined(start, cast(io.BufferedReader, stream))
    whole = stack.enter_context(io.BufferedReader(counted, _BLOCK))
    if start.startswith(_WORKBOOKS):
        if options.delimiter or options.encoding:
            options.note("--delimiter and --encoding are for text files, and had no effect on this workbook")
        return Source(workbook.sheets(whole, options.sheet, stack))
    if options.sheet is not None:
        raise ValueError("--sheet is for workbooks, and this is a text file")
    encoding = options.encoding or encodings.detect(start, names)
    lines = encodings.Lines(whole, encoding, strict=options.encoding is not None)
    sheet = text.sheet(iter(lines), names, options)
    sheet.fraction_read = lambda: counted.count / size if size else None
    return Source([sheet], lines)
