"""A program of its own, which reads the workbook in a folder with python-calamine and leaves its sheets beside it.

Calamine holds a sheet whole, as a rectangle, and aborts when memory runs out. A small file can ask for any amount, so
it runs apart and under a limit. For the same reason, and to start quickly, this imports nothing of nctdist.
"""

import html
import json
import pickle
import re
import sys
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import IO, Any
from xml.etree import ElementTree

_BLOCK_CELLS, _BLOCK_BYTES = 2**16, 2**20
_HINT = re.compile(rb"""t=["']e["']|f[ >/]""")
_CELL = re.compile(
    rb"<(?:\w+:)?c\s(?P<attributes>[^<>]*)>\s*"
    rb"(?:<(?:\w+:)?f\b[^<>]*>(?P<formula>[^<]*)(?:</(?:\w+:)?f>)?\s*)?(?:<(?:\w+:)?v>(?P<value>[^<]*))?"
)
_ATTRIBUTE = re.compile(rb"""(\w+)=["']([^"']*)""")


def main(folder: Path, memory: int, wanted: str | None) -> None:
    """Write each sheet to a numbered file: its merged cells, then blocks of numbered rows. Print what was done."""
    with suppress(ImportError, ValueError, OSError):  # not on Windows, or a lower limit is set already
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    path = folder / "book"
    book = CalamineWorkbook.from_path(path)
    every = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    if wanted is None:
        chosen = [sheet.name for sheet in every if sheet.visible == SheetVisibleEnum.Visible]
    else:
        chosen = [sheet.name for sheet in every if sheet.name.strip().casefold() == wanted.strip().casefold()]
    for index, name in enumerate(chosen):
        with (folder / str(index)).open("wb") as file:
            _write(book.get_sheet_by_name(name), _unread_cells(path, name), file)
    print(json.dumps({"every": [sheet.name for sheet in every], "chosen": chosen}))


def _write(sheet: Any, unread: dict[int, dict[int, str]], file: IO[bytes]) -> None:
    merged = [(left, top + 1, bottom + 1) for (top, left), (bottom, _) in sheet.merged_cell_ranges or ()]
    pickle.dump((merged, unread), file)
    margin = [""] * (sheet.start[1] if sheet.start else 0)
    block, cells = [], 0
    for number, row in enumerate(sheet.iter_rows() if sheet.start else (), 1):
        if number in unread or row.count("") < len(row):
            block.append((number, margin + row))
            cells += len(block[-1][1])
        if cells >= _BLOCK_CELLS:
            pickle.dump(block, file)
            block, cells = [], 0
    pickle.dump(block + [(number, []) for number in sorted(unread) if not sheet.end or number > sheet.end[0] + 1], file)


def _unread_cells(path: Path, name: str) -> dict[int, dict[int, str]]:
    """The errors and the formulas never computed in an xlsx sheet, by row and column. Calamine gives both as empty."""
    found: dict[int, dict[int, str]] = defaultdict(dict)
    for block in filter(_HINT.search, _sheet_text(path, name)):
        for cell in _CELL.finditer(block):
            if cell["value"] and not cell["value"].startswith(b"#"):
                continue
            attributes = dict(_ATTRIBUTE.findall(cell["attributes"]))
            unsaved = cell["formula"] is not None and attributes.get(b"t", b"n") == b"n"
            place = re.fullmatch(rb"([A-Z]{1,3})(\d+)", attributes.get(b"r", b""))
            if place and (unsaved or attributes.get(b"t") == b"e"):
                column = sum((letter - 64) * 26**power for power, letter in enumerate(reversed(place[1]))) - 1
                text = b"=" + cell["formula"] if unsaved else cell["value"] or b""
                found[int(place[2])][column] = html.unescape(text.decode(errors="replace"))
    return dict(found)


def _sheet_text(path: Path, name: str) -> Iterator[bytes]:
    """The XML of an xlsx sheet, in blocks that end between cells. Other formats give nothing."""
    if not zipfile.is_zipfile(path):
        return
    with zipfile.ZipFile(path) as archive:
        parts = {part.lower().replace("\\", "/"): part for part in archive.namelist()}
        if "xl/workbook.xml" not in parts:
            return
        book, links = (
            ElementTree.fromstring(archive.read(parts[part]))
            for part in ("xl/workbook.xml", "xl/_rels/workbook.xml.rels")
        )
        sheet = next(sheet for sheet in book.iterfind(".//{*}sheet") if sheet.get("name") == name)
        key = next(value for attribute, value in sheet.items() if attribute.endswith("}id"))
        target = next(link.attrib["Target"] for link in links if link.get("Id") == key).lower()
        with archive.open(parts["xl/" + target.lstrip("/").removeprefix("xl/")]) as file:
            rest = b""
            while block := file.read(_BLOCK_BYTES):
                whole, end, rest = (rest[-_BLOCK_BYTES:] + block).rpartition(b"c>")
                yield whole + end


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]), sys.argv[3] if sys.argv[3:] else None)
