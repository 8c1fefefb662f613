"""The account of a table's rows. Each one is a title, a part of the header, used, or left out for a reason."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import Enum
from typing import Any

from nctdist._tables.settings import Condition


class Reason(Enum):
    """Why a row was left out. The name is its key in an answer, and the value follows a count in a sentence."""

    above_header = "with numbers above the header"
    filter = "by the filter"
    blank = "left blank"
    beside_table = "with cells only beside the table"
    empty_cell = "with an empty cell"
    missing_value = "with a missing value"
    no_label = "with no label"
    other_group = "of other groups"
    incomplete_subject = "of incomplete subjects"


@dataclass
class Ledger:
    """The reader counts the rows that it takes in, and whoever leaves one out says why."""

    sheet: str | None
    header_row: int | None  # None if there is none, as in a bare list or a frame
    filter: Sequence[Condition]
    is_of_file: bool
    titles: int = 0  # rows above the header, without numbers
    subheads: int = 0  # rows below it, of units or of more names
    rows: int = 0  # all the others
    left_out: Counter[Reason] = field(default_factory=Counter)

    def leave(self, reason: Reason, count: int) -> None:
        """Leave out so many of the rows that were taken in."""
        self.left_out[reason] += count

    def pass_over(self, reason: Reason, count: int) -> None:
        """Take in so many rows, only to leave them out."""
        self.rows += count
        self.leave(reason, count)

    def close(self, used: int) -> dict[str, Any]:
        """The key `used` of an answer that rests on so many rows. No answer is given unless the account balances."""
        if used + self.left_out.total() != self.rows:
            raise RuntimeError(f"of {self.rows} rows, {used} were used and {self.left_out.total()} left out")
        return {
            "sheet": self.sheet,
            "header_row": self.header_row,
            "titles": self.titles,
            "subheads": self.subheads,
            "filter": [f"{one.column}{'=' if one.equal else '!='}{one.value}" for one in self.filter],
            "rows": used,
            "left_out": {reason.name: self.left_out[reason] for reason in Reason if self.left_out[reason]},
        }
