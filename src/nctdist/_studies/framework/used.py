"""What an answer from data rests on: its key `used`, and one line that says the same."""

from typing import TYPE_CHECKING, Any

from nctdist._studies.framework.report import Report
from nctdist._studies.framework.words import both, counted
from nctdist._tables.ledger import Ledger, Reason
from nctdist._tables.sheets import quoted

if TYPE_CHECKING:
    from nctdist._tables.samples import Samples

_ONE_CELL = {Reason.empty_cell: "empty cell", Reason.missing_value: "missing value"}  # as a row of one column has


def disclose(report: Report, samples: "Samples", rows: int, **design: Any) -> Report:
    """Add to a report what it used of the samples: so many `rows`, in a `design` whose keys join those of `used`."""
    report.record |= {"unit": samples.unit or None, "empty_cells": samples.empty_cells}
    return disclose_rows(report, samples.ledger, rows, design, several=len(samples.columns) > 1, gaps=samples.gaps)


def disclose_rows(
    report: Report, ledger: Ledger, rows: int, design: dict[str, Any], *, several: bool, gaps: int = 0
) -> Report:
    """The same from a ledger alone. A row may have `several` cells that count, and the used ones `gaps` among them."""
    report.record["used"] = used = ledger.close(rows) | design
    skipped = [
        counted(count, _ONE_CELL[reason])
        if reason in _ONE_CELL and not several
        else f"{counted(count, 'row')} {reason.value}"
        for reason in Reason
        if (count := ledger.left_out[reason])
    ]
    if gaps:
        skipped.append(f"{counted(gaps, 'empty cell')} in rows that were used")
    line = f"Used {rows:,} of {ledger.rows:,} rows" if rows < ledger.rows else f"Used all {counted(rows, 'row')}"
    if ledger.sheet is not None:
        line += f" of sheet {quoted(ledger.sheet)}"
    line += _header(ledger)
    if used["filter"]:
        line += f", where {both(used['filter'])}"
    report.lines.append(f"{line}. Skipped {both(skipped)}." if skipped else f"{line}.")
    return report


def _header(ledger: Ledger) -> str:
    if ledger.header_row is None:
        return ", with no header" if ledger.is_of_file else ""
    rows = "row" if ledger.subheads == 1 else f"{ledger.subheads} rows"
    below = f" and the {rows} of units or names below it" if ledger.subheads else ""
    return f", under the header in row {ledger.header_row:,}{below}"
