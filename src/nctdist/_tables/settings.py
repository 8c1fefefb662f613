"""What the user may say about a file, and how the reader answers back."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

DELIMITERS = {"tab": "\t", "semicolon": ";", "pipe": "|", "comma": ",", "space": " "}
MARKS = {"point": ".", "comma": ","}


class Condition(NamedTuple):
    """That a row has, or has not, this label in this column."""

    column: str
    value: str
    equal: bool = True


@dataclass(frozen=True)
class Settings:
    """How a table is to be read. Whatever is None is found from the table itself."""

    note: Callable[[str], None]  # takes each remark on something that was assumed, or that looks wrong
    sheet: str | None = None
    decimal: str | None = None  # a key of MARKS
    delimiter: str | None = None  # a key of DELIMITERS
    encoding: str | None = None
    missing: Sequence[str] = ()
    where: Sequence[Condition] = ()
    all_rows: bool = False  # even those that look like summaries
    empty_labels: str | None = None  # "fill" each with the label above it, or "keep" it empty
    percent: bool = False  # whether a workbook's cell that shows 5% is 5 in the unit %, rather than 0.05
    # Hears after each block how many rows have been read, and what fraction of all if that is known. It may raise.
    progress: Callable[[int, float | None], None] = lambda rows, fraction: None
