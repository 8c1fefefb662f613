"""The sheets of an xlsx, xlsb, xls or ods workbook, which `extraction` unpacks into a temporary folder."""

import json
import pickle
import subprocess
import sys
import tempfile
import traceback
import zipfile
from collections.abc import Generator
from contextlib import ExitStack, closing
from decimal import Decimal
from importlib import resources
from pathlib import Path
from typing import IO, Any

from nctdist._tables.extraction import PERCENT, UNSAVED, extract
from nctdist._tables.extras import import_extra
from nctdist._tables.settings import Settings
from nctdist._tables.sheets import MAX_LINE, Row, Sheet, Stored, Unsaved, listed, quoted, stored

MAX_MEMORY = 2 * 2**30
MAX_UNPACKED = 2 * 2**30
MAX_REPETITIVE = 32 * 2**20  # for a part that packs more than MAX_COMPRESSION-fold; a table packs some tenfold
MAX_COMPRESSION = 200
MAX_ROWS = 2**20  # the limit of xlsx


def sheets(stream: IO[bytes], settings: Settings, stack: ExitStack) -> tuple[list[Sheet], list[str]]:
    """The sheet that is named, or else every visible one; and the names of all."""
    import_extra("python_calamine", extra="xlsx", purpose="reading a workbook")
    folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="nctdist-")))
    with (folder / "book").open("w+b") as copy:
        while block := stream.read(2**20):
            copy.write(block)
            _check_size("it", copy.tell(), MAX_UNPACKED)
        copy.seek(0)
        if copy.read(2) == b"PK":
            _check_archive(copy)
    names = _extract(folder, settings)
    if (name := settings.sheet) is not None and not names["chosen"]:
        raise ValueError(f"no sheet is named {quoted(name)}; there are {listed(names['every'])}")
    found = []
    for index, title in enumerate(names["chosen"]):
        with (folder / str(index)).open("rb") as file:
            merged, last_row = pickle.load(file)
            blocks = _blocks(folder / str(index), file.tell())
        found.append(Sheet(stack.enter_context(closing(blocks)), title, merged, last_row))
    return found, names["every"]


def _check_size(what: str, size: int, limit: int) -> None:
    if size > limit:
        excess = f"{what} takes {size / 2**20:,.0f} MiB, above the limit of {limit // 2**20:,} MiB"
        raise ValueError(f"the workbook is too large: {excess}; save the table as CSV")


def _damaged(cause: object) -> ValueError:
    return ValueError(f"the workbook is damaged and cannot be read ({cause})")


def _check_archive(file: IO[bytes]) -> None:
    """Refuse what is no workbook, or too large, from the archive's directory."""
    try:
        with zipfile.ZipFile(file) as archive:
            entries = archive.infolist()
    except (zipfile.BadZipFile, NotImplementedError, OSError) as error:
        raise _damaged(error) from None
    if not any(entry.filename.lower().startswith(("xl/", "xl\\", "content.xml")) for entry in entries):
        raise ValueError("this is a zip archive but not a workbook; save the table as xlsx or CSV")
    _check_size("its content", sum(entry.file_size for entry in entries), MAX_UNPACKED)
    for entry in entries:
        limit = max(MAX_COMPRESSION * entry.compress_size, MAX_REPETITIVE)
        _check_size(f"its very repetitive part {entry.filename}", entry.file_size, limit)


def _run_apart(folder: Path, *request: Any) -> subprocess.CompletedProcess[str]:
    """Run `extraction` in a second Python, which may run out of memory without harm to this one."""
    if getattr(sys, "frozen", False) or not sys.executable:
        raise ValueError("a workbook is read by a second Python, which this application lacks; save the table as CSV")
    program = resources.files(__package__).joinpath("extraction.py").read_text("utf-8")
    paths = [str(path) for path in sys.path]  # which a program may have added to
    given = json.dumps([paths, str(folder), *request])
    command = [sys.executable, "-P", "-c", program]
    return subprocess.run(command, input=given, capture_output=True, text=True, errors="replace")


def _run_here(folder: Path, *request: Any) -> subprocess.CompletedProcess[str]:
    """Do the same in this Python, for a browser. Its 32-bit addresses are the limit there."""
    try:
        return subprocess.CompletedProcess([], 0, extract(folder, *request), "")
    except BaseException as error:  # a panic in calamine's Rust is no `Exception`
        return subprocess.CompletedProcess([], 1, "", "".join(traceback.format_exception_only(error)))


def _extract(folder: Path, settings: Settings) -> Any:
    run = _run_here if sys.platform == "emscripten" else _run_apart
    for how in "whole", "stream":
        done = run(folder, MAX_MEMORY, how == "stream", settings.sheet, settings.percent)
        if done.returncode == 0:
            return json.loads(done.stdout)
        if "PasswordError" in done.stderr:
            raise ValueError("the workbook has a password; save it without one")
        cause = done.stderr.strip().rpartition("\n")[2]
        if how == "whole" and cause.startswith(("ImportError", "ModuleNotFoundError")):
            raise ValueError(f"{sys.executable} could not load what reads workbooks ({cause}); the file may be sound")
        signs = "MemoryError", "memory alloc", "limit exceeded", "capacity overflow"
        if how == "whole" and done.returncode > 0 and not any(sign in done.stderr for sign in signs):
            raise _damaged(cause.removeprefix("python_calamine."))
    problem = f"it needs more memory than there is, or than the limit of {MAX_MEMORY // 2**20:,} MiB"
    raise ValueError(f"the workbook is too large: {problem}; delete any cell far from the table, or save it as CSV")


def _blocks(path: Path, start: int) -> Generator[list[Row], None, None]:
    with path.open("rb") as file:
        file.seek(start)
        while file.peek(1):
            rows = [(number, _row(number, values)) for number, values in pickle.load(file)]
            yield [row for row in rows if row[1]]


def _row(number: int, values: list[object]) -> list[str]:
    cells = list(map(_cell, values))
    while cells and not cells[-1].strip():
        cells.pop()
    if number > MAX_ROWS:
        raise ValueError(f"the workbook has more than {MAX_ROWS:,} rows")
    if sum(map(len, cells)) > MAX_LINE:
        raise ValueError(f"row {number} is longer than the limit of {MAX_LINE:,} characters")
    return cells


def _cell(value: object) -> str:
    if isinstance(value, str) and value.startswith(PERCENT):
        shown = Decimal(value[1:]).scaleb(2)
        return Stored(f"{shown:f}%", float(shown))
    if value is None or isinstance(value, str):
        return Unsaved(value[1:]) if value and value[0] == UNSAVED else value or ""
    return Stored(str(value).upper(), value) if isinstance(value, bool) else stored(value)
