"""A table of counts in data, with a row for each cell or for each subject."""

from collections import Counter
from typing import TYPE_CHECKING

import numpy as np

from nctdist._models.pearson import SMALL_COUNT, statistic
from nctdist._studies.effects import statistics
from nctdist._studies.effects.request import Effect
from nctdist._studies.framework.data import factors, read, reading
from nctdist._studies.framework.options import UsageError
from nctdist._studies.framework.report import Grid, Report
from nctdist._studies.framework.words import counted, figure, typed
from nctdist._tables.sheets import quoted

if TYPE_CHECKING:
    from nctdist._tables.samples import Levels

MAX_LEVELS = 1000  # of each column
_SHOWN = 12
ONE_EACH = Effect.association(True)


def estimate(request: Effect) -> Report:
    if len(factors(request)) != 2:
        raise UsageError(f"a table of counts needs two columns in {Effect.by}, for its rows and its columns")
    names, cells, skipped = _rows(request) if request.count is None else _cells(request)
    cells = +cells  # a level that nobody has is none
    rows, columns = (list(dict.fromkeys(cell[side] for cell in cells)) for side in (0, 1))
    for name, levels in zip(names, (rows, columns), strict=True):
        if not 2 <= len(levels) <= MAX_LEVELS:
            raise ValueError(
                f"column {quoted(name)} has {counted(len(levels), 'label')}; it needs from 2 to {MAX_LEVELS:,}"
            )
    table = np.array([[cells[row, column] for column in columns] for row in rows], float)
    expected = np.outer(table.sum(1), table.sum(0)) / table.sum()
    if (least := expected.min()) < SMALL_COUNT:
        request.note(f"the least expected count is {figure(least, 2)}, so p and the limits are rough", "approximation")
    report = statistics.association(
        request, float(statistic(table.ravel(), expected.ravel())), int(table.sum()), table.shape
    )
    if max(table.shape) <= _SHOWN:
        body = ([row, *(f"{cells[row, column]:,}" for column in columns)] for row in rows)
        report.lines.insert(-1, Grid([[" by ".join(names), *columns], *body]))
    report.lines += [f"Skipped {counted(skipped, 'row')} with an empty cell."] * bool(skipped)
    report.record |= {"rows": rows, "columns": columns, "counts": table.astype(int).tolist(), "empty_cells": skipped}
    return report


def _cells(request: Effect) -> "tuple[list[str], Counter[Levels], int]":
    samples, cells = read(request, [request.count]), Counter["Levels"]()
    for sample in samples.groups:
        values = np.append(sample.points, sample.summary.mean)
        if (wrong := values[:-1][(values[:-1] < 0) | (values[:-1] % 1 != 0)]).size or values[-1] < 0:
            shown = typed(np.append(wrong, values[-1])[0])
            raise ValueError(
                f"column {quoted(samples.columns[0])} must hold counts, but has {shown} for {quoted(sample.label)}"
            )
        cells[sample.levels] = round(sample.summary.n * sample.summary.mean)
    return samples.by, cells, samples.empty_cells


def _rows(request: Effect) -> "tuple[list[str], Counter[Levels], int]":
    from nctdist._tables.reader import open_table

    cells = Counter["Levels"]()
    with open_table(request.data, [], reading(request), labels=factors(request)) as table:
        for chunk in table.chunks():
            cells.update(zip(*(chunk.columns[index] for index in table.label_indexes), strict=True))
            if len(cells) > MAX_LEVELS**2:
                raise ValueError(f"a table of counts has at most {MAX_LEVELS:,} rows and columns")
    skipped = sum(cells.pop(cell) for cell in list(cells) if not all(cell))
    if set(cells.values()) == {1}:
        request.note(
            f"each row was taken as one subject; if a column holds the counts, give it to {Effect.count}", "reading"
        )
    return list(map(table.name, table.label_indexes)), cells, skipped
