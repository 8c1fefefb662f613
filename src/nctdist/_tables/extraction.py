"""A program of its own, which reads the workbook in a folder with python-calamine and leaves its sheets beside it.

Calamine holds a sheet whole, as a rectangle, and aborts when memory runs out. A small file can ask for any amount, so
it runs apart and under a limit. For the same reason, and to start quickly, this imports nothing of nctdist. Where a
stray cell makes the rectangle too large, a second run streams an xlsx through openpyxl. In a browser, which has no
second process, `extract` is called directly.
"""

import json
import pickle
import re
import sys
import zipfile
from collections.abc import Iterable, Sequence
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import IO, Any

UNSAVED = "\ufdd0"  # no character; it starts the text of a formula that was never computed
PERCENT = "\ufdd1"  # and this a number that is shown as a percentage

_BLOCK_CELLS = 2**16
_BLOCK_BYTES = 2**20
_CELL_BYTES = 32
_HINT = re.compile(rb"""t=["']e["']|f[ >/]|:formula=""")
_OTHERS = rb"(?>(?:\s+(?!t=)[^\s<>]+)*)"  # attributes but the type; before Python 3.11.5, `*+` on a group goes wrong
_UNSAVED_CELL = rb'<\1c\2\3 t="str"><\1v>%b=\4</\1v>' % UNSAVED.encode()
_AS_TEXT = {  # an error in xlsx, a formula with no value there, and an error in ods
    rb"""(<(?:\w+:)?c\s[^<>]*\bt=["'])e(?=["'])""": rb"\1str",
    rb"""<(\w+:|)c(%b)(?:\s+t=["']n["'])?(%b)\s*>\s*<\1f\b[^<>]*?""" % (_OTHERS, _OTHERS)
    + rb"(?:/>|>([^<]*)</\1f>)\s*(?:<\1v\s*/>|<\1v></\1v>)?\s*(?=</\1c>)": _UNSAVED_CELL,
    rb'office:value-type="\w+"([^<>]*?) office:(?:value="0|string-value=")"'
    rb"(?=[^<>]*>\s*<text:p>(?:#[^#\d<]|\w+:5\d\d<))": rb'office:value-type="string"\1',
}


def main(folder: Path, memory: int, streams: bool, wanted: str | None, percent: bool) -> None:
    """Run `extract` under the limit of memory, and print what it returns."""
    with suppress(ImportError, ValueError, OSError):  # not on Windows, or a lower limit is set already
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
    sys.modules["numpy"] = None  # type: ignore[assignment]  # openpyxl would load it, and its threads use up the limit
    print(extract(folder, memory, streams, wanted, percent))


def extract(folder: Path, memory: int, streams: bool, wanted: str | None, percent: bool) -> str:
    """Write each sheet to a numbered file: its merged cells, then blocks of numbered rows.

    Returns JSON with the names of `every` sheet, and of those `chosen` to be written.
    """
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    path, binary = _with_errors_as_text(folder / "book", percent)
    book = CalamineWorkbook.from_path(path)
    every = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    if wanted is None:
        chosen = [sheet.name for sheet in every if sheet.visible == SheetVisibleEnum.Visible]
    else:
        chosen = [sheet.name for sheet in every if sheet.name.strip().casefold() == wanted.strip().casefold()]
    if streams:  # slowly, and without the merged cells
        book = import_module("openpyxl").load_workbook(path.open("rb"), read_only=True, data_only=True)
    for index, name in enumerate(chosen):
        with (folder / str(index)).open("wb") as file:
            if streams:
                (sheet := book[name]).reset_dimensions()  # type: ignore[index]  # some programs record them wrongly
                pickle.dump(([], 0), file)
                _write(sheet.iter_rows(values_only=True), 0, memory // _CELL_BYTES, file)
                continue
            sheet = book.get_sheet_by_name(name)
            merged = [(left, top + 1, bottom + 1) for (top, left), (bottom, _) in sheet.merged_cell_ranges or ()]
            pickle.dump((merged, sheet.end[0] + 1 if binary and sheet.end else 0), file)
            if sheet.start:
                _write(sheet.iter_rows(), sheet.start[1], memory // _CELL_BYTES, file)
    return json.dumps({"every": [sheet.name for sheet in every], "chosen": chosen})


def _write(rows: Iterable[Sequence[Any]], margin: int, most_cells: int, file: IO[bytes]) -> None:
    block, widest = list[tuple[int, list[Any]]](), 0
    for number, row in enumerate(rows, 1):
        if (most_cells := most_cells - len(row)) < 0:
            raise MemoryError
        if row.count("") < len(row):
            if len(block) * (widest := max(widest, margin + len(row))) >= _BLOCK_CELLS:
                pickle.dump(block, file)
                block, widest = [], margin + len(row)
            block.append((number, [*[""] * margin, *row]))
    pickle.dump(block, file)


def _with_errors_as_text(path: Path, percent: bool) -> tuple[Path, bool]:
    """Calamine gives errors and unsaved formulas as empty or 0. The flag is for xls and xlsb, where they stay so."""
    with path.open("rb") as file:
        if file.read(2) != b"PK":  # an xls, which may have an archive inside it
            return path, True
    with zipfile.ZipFile(path) as archive, zipfile.ZipFile(copy := path.with_name("copy"), "w") as target:
        percentages = _percentages(archive) if percent else {}
        for name in archive.namelist():
            cell_end, rest = b"-cell>" if name == "content.xml" else b"c>", b""
            with archive.open(name) as source, target.open(name, "w", force_zip64=True) as part:
                while block := source.read(_BLOCK_BYTES):
                    cells, end, rest = (rest + block).rpartition(cell_end)
                    cells += end
                    changes = (_AS_TEXT if _HINT.search(cells) else {}) | percentages
                    for pattern, text in changes.items() if name.endswith(".xml") else ():
                        cells = re.sub(pattern, text, cells)
                    part.write(cells + rest[:-_BLOCK_BYTES])
                    rest = rest[-_BLOCK_BYTES:]
                part.write(rest)
        return copy, "xl/workbook.bin" in archive.namelist()


def _percentages(archive: zipfile.ZipFile) -> dict[bytes, bytes]:
    """The changes that mark them, in ods and in xlsx, since calamine does not tell a cell's format."""
    styles = archive.read("xl/styles.xml") if "xl/styles.xml" in archive.namelist() else b""
    own = [tag for tag in re.findall(rb"numFmt\s[^>]*", styles) if b"%" in re.sub(rb"&quot;.*?&quot;|\\.", b"", tag)]
    formats = [b"9", b"10", *re.findall(rb'numFmtId="(\d+)', b"".join(own))]
    used = re.findall(rb'xf\s[^>]*?numFmtId="(\d+)', styles.partition(b"cellXfs")[2])
    shown = b"|".join(b"%d" % index for index, format in enumerate(used) if format in formats)
    ods = rb'office:value-type="percentage"([^<>]*?) office:value="'
    xlsx = rb'<(\w+:|)c(?=[^<>]*\ss="(?:%b)")(?![^<>]*\st="[^n])([^<>]*?)(?: t="n"([^<>]*))?'
    xlsx += rb"(>(?:<\1f\b[^<]*(?:</\1f>)?)?<\1v>)(?!<)"
    mark = PERCENT.encode()
    return {
        ods: rb'office:value-type="string"\1 office:string-value="' + mark,
        xlsx % shown: rb'<\1c\2\3 t="str"\4' + mark,
    }


if __name__ == "__main__":
    sys.path[:], place, *request = json.load(sys.stdin)
    main(Path(place), *request)
