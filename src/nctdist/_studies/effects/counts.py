"""A table of counts in data, with a row for each cell or for each subject."""

from collections import Counter
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from nctdist._models.pearson import SMALL_COUNT, statistic
from nctdist._studies.effects import statistics
from nctdist._studies.effects.request import Effect
from nctdist._studies.framework.data import read, reading
from nctdist._studies.framework.options import UsageError
from nctdist._studies.framework.report import Column, Grid, Report
from nctdist._studies.framework.used import disclose_rows
from nctdist._studies.framework.words import counted, figure
from nctdist._tables.ledger import Ledger, Reason
from nctdist._tables.sheets import quoted

if TYPE_CHECKING:
    from nctdist._tables.samples import Levels

MAX_LEVELS = 1000  # of each column
_SHOWN = 12


class _Counts(NamedTuple):
    names: list[str]  # of the two columns of labels
    cells: "Counter[Levels]"
    ledger: Ledger
    rows: int  # that were used
    skipped: int  # for an empty cell


def estimate(request: Effect) -> Report:
    """Cramér's V, from two crossed columns of labels."""
    if len(request.factors) != 2:
        advice = "" if request.count else f"; a correlation needs {Effect.column} and {Effect.versus}"
        raise UsageError(f"a table of counts needs two columns in {Effect.by}, for its rows and its columns{advice}")
    counts = _of_subjects(request) if request.count is None else _of_cells(request)
    cells = +counts.cells  # a level that nobody has is none
    rows, columns = (list(dict.fromkeys(cell[side] for cell in cells)) for side in (0, 1))
    for name, levels in zip(counts.names, (rows, columns), strict=True):
        if not 2 <= len(levels) <= MAX_LEVELS:
            found = counted(len(levels), "label")
            raise ValueError(f"column {quoted(name)} has {found}; it needs from 2 to {MAX_LEVELS:,}")
    table = np.array([[cells[row, column] for column in columns] for row in rows], float)
    expected = np.outer(table.sum(1), table.sum(0)) / table.sum()
    if (least := expected.min()) < SMALL_COUNT:
        request.note(f"the least expected count is {figure(least, 2)}, so p and the limits are rough", "approximation")
    chi2 = float(statistic(table.ravel(), expected.ravel()))
    report = statistics.association(request, chi2, int(table.sum()), table.shape)
    if max(table.shape) <= _SHOWN:
        body = (Column(column, [cells[row, column] for row in rows]) for column in columns)
        report.lines.insert(-1, Grid.of([Column(" by ".join(counts.names), rows), *body]))
    report.record |= {"rows": rows, "columns": columns, "counts": table.astype(int).tolist()}
    report.record["empty_cells"] = counts.skipped
    return disclose_rows(report, counts.ledger, counts.rows, {}, several=True)


def _of_cells(request: Effect) -> _Counts:
    """Each row has a count."""
    samples = read(request, [request.count], counts=True)
    cells = Counter({sample.levels: round(sample.summary.n * sample.summary.mean) for sample in samples.groups})
    rows = sum(sample.summary.n for sample in samples.groups)
    return _Counts(samples.by, cells, samples.ledger, rows, samples.empty_cells)


def _of_subjects(request: Effect) -> _Counts:
    """Each row is one subject."""
    from nctdist._tables.reader import open_table

    cells: Counter[Levels] = Counter()
    with open_table(request.data, [], reading(request), labels=request.factors) as table:
        for chunk in table.chunks():
            cells.update(zip(*(chunk.columns[index] for index in table.label_indexes), strict=True))
            if len(cells) > MAX_LEVELS**2:
                raise ValueError(f"a table of counts has at most {MAX_LEVELS:,} rows and columns")
    skipped = sum(cells.pop(cell) for cell in list(cells) if not all(cell))
    table.ledger.leave(Reason.no_label, skipped)
    if set(cells.values()) == {1}:
        advice = f"if a column holds the counts, give it to {Effect.count}"
        request.note("each row was taken as one subject", "reading", advice)
    return _Counts(list(map(table.name, table.label_indexes)), cells, table.ledger, cells.total(), skipped)
