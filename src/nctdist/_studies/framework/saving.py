"""One of a report's tables, written as CSV, TSV or a workbook."""

from typing import IO

from nctdist._studies.framework.report import Grid
from nctdist._tables.writer import open_writer


def save_grid(grid: Grid, target: str | IO[str]) -> None:
    """Write the table to a path or a stream. Numbers have every digit, and probabilities are fractions."""
    heading, *rows = grid.rows
    with open_writer(target, delimiter=",", mark=".", marked=not "".join(map("".join, grid.rows)).isascii()) as write:
        write([[title] for title in heading])
        if rows:
            write(grid.values or list(zip(*rows, strict=True)))
