"""Answers, notes, errors and progress, for people and for scripts."""

import json
import math
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from typing import IO, TYPE_CHECKING, Any

from nctdist._messages import as_flag, spell
from nctdist._studies.framework.report import Report, plain
from nctdist._studies.framework.words import printable

if TYPE_CHECKING:
    from nctdist._studies.framework.tabulation import Job

_PROGRESS_DELAY = 1.0  # seconds


def complain(message: str, kind: str = "error") -> None:
    """One line on standard error."""
    print(f"nctdist: {kind}: {printable(spell(message, as_flag))}", file=sys.stderr)


def show(report: Report, *, as_json: bool) -> None:
    """Print an answer, as text or as JSON."""
    if not as_json:
        print(report.text())
    elif report.listing is None:
        print(to_json(report.json(as_flag), indent=2))
    else:
        json_array(sys.stdout, report.json(as_flag))


def stream(job: "Job", *, as_json: bool) -> None:
    """The rows of a table, as they are computed."""
    from nctdist._tables.writer import is_workbook, text_output

    if not as_json:
        job.write(job.output or "-")
    elif job.in_place or is_workbook(job.output):
        problem = "would replace the table with something else" if job.in_place else "cannot be written to a workbook"
        raise ValueError(f"--json {problem}; choose another --output")
    else:
        with text_output(job.output) as file:
            json_array(file, job.records())


def to_json(value: object, indent: int | None = None) -> str:
    """Strict JSON. NaN becomes null, and an infinity the string that Python's float and JavaScript's Number read."""
    return json.dumps(plain(value, {math.inf: "Infinity", -math.inf: "-Infinity"}), indent=indent, allow_nan=False)


def json_array(file: IO[str], items: Iterable[object]) -> None:
    """Stream an array with one item a line."""
    opening = "["
    for item in items:
        file.write(f"{opening}\n  {to_json(item)}")
        opening = ","
    file.write("[]\n" if opening == "[" else "\n]\n")


@contextmanager
def progress_bar() -> Iterator[Callable[[int, float | None], None]]:
    """A listener for a request's progress, which shows a bar to a person who has been waiting at a terminal."""
    start, bars = time.monotonic(), list[Any]()
    with ExitStack() as stack:

        def advance(rows: int, fraction: float | None) -> None:
            if rows and not bars and sys.stderr.isatty() and time.monotonic() - start >= _PROGRESS_DELAY:
                from tqdm import tqdm

                bars.append(stack.enter_context(tqdm(unit=" rows", unit_scale=True, initial=rows, leave=False)))
            for bar in bars if rows else ():
                bar.total = round(rows / fraction) if fraction else None
                bar.update(rows - bar.n)

        yield advance
