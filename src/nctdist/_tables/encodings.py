"""From bytes to lines of text, whatever the encoding and the line ends."""

import codecs
import io
import re
from collections.abc import Iterator, Sequence
from typing import BinaryIO

from nctdist._messages import option
from nctdist._tables.sheets import MAX_LINE, fold

_BLOCK = 2**18  # characters

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_WINDOWS_CODE_PAGES = [f"cp{page}" for page in (1252, 1250, 1251, *range(1253, 1259), 874, 932, 936, 949, 950)]

# The handler "surrogateescape" keeps each byte that is not UTF-8 as one of these. They become Windows-1252, in which
# the five bytes that Python leaves undefined are control characters.
_ESCAPED = re.compile("[\udc80-\udcff]")
_WESTERN = {0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(0x80, 0x100)}


def detect(start: bytes, names: Sequence[str]) -> str:
    """The encoding that the first bytes declare or prove, and UTF-8 for want of either.

    Digits and separators are the same in every Windows code page, so the choice matters to labels alone. A code page
    is proved when the column `names` that the user typed appear under it.
    """
    for mark, encoding in _MARKS.items():
        if start.startswith(mark):
            return encoding
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if abs(even - odd) > len(start) / 8:  # the high bytes of UTF-16 digits
        return "utf-16-le" if odd > even else "utf-16-be"
    foreign = [fold(name) for name in names if not name.isascii()]
    for encoding in ["utf-8", *_WINDOWS_CODE_PAGES] if foreign else []:
        text = fold(start.decode(encoding, "replace"))
        if all(name in text for name in foreign):
            return encoding
    return "utf-8"


def decoded(cell: bytes) -> str:
    """A cell's bytes as a file's would be read: as UTF-8, and as Windows-1252 where they are not that."""
    return cell.decode("utf-8", "surrogateescape").translate(_WESTERN)


class Lines:
    """The lines of a byte stream, a block at a time, each of bounded length."""

    def __init__(self, stream: BinaryIO, encoding: str, *, strict: bool) -> None:
        self.encoding = encoding
        self.assumed_western = False
        self._errors = "surrogateescape" if encoding.startswith("utf-8") and not strict else "strict"
        self._text = io.TextIOWrapper(stream, encoding, self._errors, newline="")

    def __iter__(self) -> Iterator[list[str]]:
        number = 0
        try:
            while text := self._text.read(_BLOCK) + self._text.readline(MAX_LINE + 1):
                if not text.isascii() and _ESCAPED.search(text):
                    self.assumed_western, text = True, text.translate(_WESTERN)
                lines = io.StringIO(text, newline="").readlines()
                number += len(lines)
                if len(lines[-1]) > MAX_LINE:
                    raise ValueError(f"line {number} is longer than the limit of {MAX_LINE:,} characters")
                yield [line.removeprefix("\ufeff") for line in lines] if "\ufeff" in text else lines
        except UnicodeError:
            problem = f"the text is not valid {self.encoding}" + (f" after line {number}" if number else "")
            raise ValueError(f"{problem}; the file is cut short, or needs another {option('encoding')}") from None
