"""Opening a file or standard input, and telling from its first bytes what it holds."""

import io
import os
import sys
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from typing import Any

from nctdist._messages import option
from nctdist._tables import encodings, frames, text, workbook
from nctdist._tables.formats import refuse_foreign
from nctdist._tables.settings import Settings
from nctdist._tables.sheets import Sheet

_BLOCK = 2**16
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")  # a zip archive, and the container of .xls


@dataclass
class Source:
    """The sheets in some data, with what a writer or a message needs to know of their file."""

    sheets: list[Sheet]
    lines: encodings.Lines | None = None  # of a text file
    titles: Sequence[str] = ()  # of all the sheets of a workbook

    @property
    def assumed_western(self) -> bool:
        return self.lines is not None and self.lines.assumed_western


class _Rejoined(io.RawIOBase):
    """A stream with the bytes already read from it put back in front, since a pipe cannot be rewound."""

    def __init__(self, start: bytes, rest: Any) -> None:
        self._start = io.BytesIO(start)
        self._rest = getattr(rest, "read1", rest.read)
        self.count = 0  # bytes handed out

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        # One system call at most, so that a signal is heard even if the pipe then stalls.
        data = self._start.read(len(buffer)) or self._rest(len(buffer))
        buffer[: len(data)] = data
        self.count += len(data)
        return len(data)


def name_of(data: object) -> str:
    """What a message calls the data, if they have a name."""
    name = getattr(data, "name", None) if _is_file(data) else data
    if not isinstance(name, str | os.PathLike):
        return ""
    return "standard input" if name == "-" else os.fsdecode(name)


def _is_file(data: object) -> bool:
    return callable(getattr(data, "read", None))


def _size(stream: Any) -> int | None:
    """How many bytes are left, unless it is a pipe."""
    try:
        here = stream.tell()
        size: int = stream.seek(0, os.SEEK_END) - here
    except (OSError, AttributeError):
        return None
    stream.seek(here)
    return size


def open_source(data: Any, names: Sequence[str], settings: Settings, stack: ExitStack) -> Source:
    """The sheets in the data. A path stays open as long as `stack`. `names` are columns that are expected."""
    if isinstance(data, str | os.PathLike):
        stream = sys.stdin.buffer if data == "-" else stack.enter_context(open(data, "rb"))  # noqa: SIM115
    elif not _is_file(data):
        if given := [name for name in ("sheet", "delimiter", "encoding") if getattr(settings, name) is not None]:
            raise ValueError(f"{option(given[0])} is for files, and these data are in memory")
        return Source([frames.sheet(data)])
    elif isinstance((stream := data).read(0), str):
        raise TypeError("the file is open as text; open it in the mode 'rb', or give its path")
    size = _size(stream)
    start = stream.read(_BLOCK)
    refuse_foreign(start, name_of(data))
    counted = _Rejoined(start, stream)
    whole = stack.enter_context(io.BufferedReader(counted, _BLOCK))
    if start.startswith(_WORKBOOKS):
        if settings.delimiter or settings.encoding:
            unused = f"{option('delimiter')} and {option('encoding')}"
            settings.note(f"{unused} are for text files, and had no effect on this workbook")
        sheets, titles = workbook.sheets(whole, settings, stack)
        return Source(sheets, titles=titles)
    if settings.sheet is not None:
        raise ValueError(f"{option('sheet')} is for workbooks, and this is a text file")
    encoding = settings.encoding or encodings.detect(start, names)
    lines = encodings.Lines(whole, encoding, strict=settings.encoding is not None)
    sheet = text.sheet(iter(lines), names, settings)
    sheet.fraction_read = lambda: counted.count / size if size else None
    return Source([sheet], lines)
