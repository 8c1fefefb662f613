"""Columns of measurements, reduced to a summary for each group as they stream past."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from nctdist._applications.arguments import Array
from nctdist._applications.summary import Summary
from nctdist._messages import option
from nctdist._tables.cells import Chunk, cell_at, quoted, tidy
from nctdist._tables.labels import grouped
from nctdist._tables.layout import BATCH_NAME
from nctdist._tables.numbers import NumberColumn, is_datum
from nctdist._tables.options import Options
from nctdist._tables.reader import Table, open_table
from nctdist._tables.summaries import Watch

MAX_GROUPS = 100_000
MAX_KEPT_GROUPS = MAX_POINTS = 1000  # so many values of so many groups are kept, for a plot and for checks

Levels: TypeAlias = tuple[str, ...]

_MAX_FACTORS = 4
_GOLDEN = (math.sqrt(5) - 1) / 2
_VERDICT_NAME = re.compile(r"(?i)result|status|pass|grade|verdict|note|comment|remark")
_USUAL_CODES = [-9, *(sign * code for sign in (-1, 1) for code in (99, 99.9, 999, 999.9, 9999, 99999, 999999))]


@dataclass
class Sample:
    levels: Levels  # its label in each column of `by`, or else the name of its column
    keeps: bool = True  # whether it has the extremes and the points below
    summary: Summary = field(default_factory=Summary)
    lowest: tuple[float, int] = (math.inf, 0)  # with its row
    highest: tuple[float, int] = (-math.inf, 0)
    points: Array = field(default_factory=lambda: np.empty(0))
    factors: list[NDArray[Any]] = field(default_factory=list)  # the labels of the points in `Samples.factors`
    _ranks: Array = field(default_factory=lambda: np.empty(0))

    @property
    def label(self) -> str:
        return ", ".join(self.levels)

    def keep(self, values: Array, rows: NDArray[np.intp], factors: Sequence[NDArray[Any]]) -> None:
        """Remember the extremes and an even selection of the values. This comes before they join the summary."""
        low, high = values.argmin(), values.argmax()
        self.lowest = min(self.lowest, (float(values[low]), int(rows[low])))
        self.highest = max(self.highest, (float(values[high]), int(rows[high])))
        # Multiples of the golden ratio spread evenly, and unlike every k-th row they favour no phase of a cycle.
        ranks = np.append(self._ranks, (self.summary.n + np.arange(values.size)) * _GOLDEN % 1)
        kept = ranks < MAX_POINTS / (self.summary.n + values.size)
        self._ranks, self.points = ranks[kept], np.append(self.points, values)[kept]
        before = self.factors or [labels[:0] for labels in factors]
        self.factors = [np.append(old, new)[kept] for old, new in zip(before, factors, strict=True)]


@dataclass
class Samples:
    columns: list[str]  # as the file spells them
    by: list[str]
    factors: list[str] = field(default_factory=list)  # other columns that look like batches
    groups: list[Sample] = field(default_factory=list)  # in order of first appearance
    members: list[Sample] = field(default_factory=list)  # of pairs: their first values, and their second
    head: list[dict[str, str]] = field(default_factory=list)  # the first rows, by the names of their columns
    unit: str = ""
    empty_cells: int = 0
    marked_missing: int = 0  # those of the empty cells that hold NA or a code


def read_samples(
    data: object,
    columns: Sequence[str | None],
    by: Sequence[str],
    options: Options,
    *,
    paired: bool = False,
    log: bool = False,
) -> Samples:
    """One column split by the columns `by`, or several columns as one group each, or the differences of a pair."""
    with open_table(data, columns, options, labels=by) as table:
        if paired:
            table.require_even(table.indexes)
        samples, groups = named(table), dict[Levels, Sample]()
        factors = [table.label_column(index) for index in _batch_like(table)]
        names, by, samples.factors = samples.columns, samples.by, [factor.name for factor in factors]
        samples.members = [Sample((name,)) for name in names if paired]
        for chunk, measured in measurements(table, samples, log=log):
            for member, values in zip(samples.members, measured, strict=False):
                member.summary.add(values[~np.isnan(measured[0] - measured[1])])
            rows = np.array(chunk.rows)
            labels = [np.array(factor.read(chunk.columns[factor.index], chunk.rows), object) for factor in factors]
            for levels, values, where in _pieces(table, samples, chunk, measured, paired=paired):
                if levels not in groups:
                    groups[levels] = Sample(levels, keeps=len(groups) < MAX_KEPT_GROUPS)
                sample = groups[levels]
                if sample.keeps and where.size:
                    sample.keep(values[where], rows[where], [column[where] for column in labels])
                sample.summary.add(np.log(values[where]) if log else values[where])
            if len(groups) > MAX_GROUPS:
                raise ValueError(f"column {quoted(', '.join(by))} has more than {MAX_GROUPS:,} groups")
        if not any(sample.summary.n for sample in groups.values()):
            raise ValueError(f"there are no numbers in column {quoted(names[0])}")
    samples.groups = list(groups.values())
    return samples


def named(table: Table) -> Samples:
    """No samples yet, but the names of their columns."""
    if len({*table.indexes, *table.label_indexes}) < len(table.indexes) + len(table.label_indexes):
        raise ValueError("the same column is named twice")
    head = [dict(zip(map(tidy, table.header), map(tidy, cells), strict=False)) for _, cells in table.head]
    return Samples(list(map(table.name, table.indexes)), list(map(table.name, table.label_indexes)), head=head)


def _batch_like(table: Table) -> list[int]:
    """The unused columns that are named like a batch, then those of text that recurs."""
    named, recurring = [], []
    for index, name in enumerate(table.header):
        if index in (*table.indexes, *table.label_indexes) or not name.strip() or _VERDICT_NAME.search(name):
            continue
        cells = [cell for _, row in table.head if (cell := cell_at(row, index).strip())]
        if BATCH_NAME.search(name):
            named.append(index)
        elif 0 < 2 * len(set(cells)) <= len(cells) and not all(map(is_datum, set(cells))):
            recurring.append(index)
    return [*named, *recurring][:_MAX_FACTORS]


def measurements(table: Table, samples: Samples, *, log: bool) -> Iterator[tuple[Chunk, list[Array]]]:
    """Each chunk with its columns of finite numbers, in which NaN is an empty cell. These are counted in `samples`."""
    readers = {index: table.number_column(index) for index in table.indexes}
    watches = {} if table.options.all_rows else {index: Watch(index, table.options.note) for index in readers}
    codes: list[float] = []
    for chunk in table.chunks():
        columns = {index: _finite(reader, chunk, index, log=log) for index, reader in readers.items()}
        for index, watch in watches.items():
            watch.see(chunk, columns[index])
        for values in columns.values():
            samples.empty_cells += int(np.isnan(values).sum())
            codes = codes or _likely_codes(values[~np.isnan(values)])
        yield chunk, list(columns.values())
    if len(table.header) == 1 or table.sheet.last_row:  # here an empty cell or an error makes an empty row
        samples.empty_cells += table.blank_rows * len(readers)
    for watch in watches.values():
        watch.finish()
    if codes:
        code = f"{codes[0]:g}"
        table.options.note(f"{code} was used as a measurement; if it marks none, give {option('missing', code)}")
    units = {reader.unit: reader.name for reader in readers.values() if reader.unit is not None}
    if len(units) > 1:
        found = " and ".join(f"{unit or 'none'} in {quoted(name)}" for unit, name in units.items())
        raise ValueError(f"the columns have different units: {found}")
    samples.unit = next(iter(units), "")
    samples.marked_missing = sum(reader.marked_missing for reader in readers.values())


def _finite(reader: NumberColumn, chunk: Chunk, index: int, *, log: bool) -> Array:
    cells = chunk.columns[index]
    values = reader.read(cells, chunk.rows)
    not_positive = log & (values <= 0), f"is not positive, as {option('log')} needs"
    for wrong, problem in (np.isinf(values), "is not finite"), not_positive:
        if wrong.any():
            first = int(wrong.argmax())
            raise reader.error(chunk.rows[first], cells[first], problem)
    return values


def _likely_codes(values: Array) -> list[float]:
    """Values such as -999 that lie far from all the others."""
    usual = np.isin(values, _USUAL_CODES)
    if (others := values[~usual]).size < 3:
        return []
    low, high = float(others.min()), float(others.max())
    reach = max(3 * (high - low), abs(low), abs(high))
    return [code for code in values[usual].tolist() if not low - reach <= code <= high + reach or code < -9 < 0 <= low]


def _pieces(
    table: Table, samples: Samples, chunk: Chunk, columns: list[Array], *, paired: bool
) -> Iterator[tuple[Levels, Array, NDArray[np.intp]]]:
    """For each group in a chunk: its levels, a column, and the positions of its values there."""
    if samples.by:
        for levels, positions in grouped([chunk.columns[index] for index in table.label_indexes]):
            if not all(levels):
                samples.empty_cells += positions.size
            elif (present := positions[~np.isnan(columns[0][positions])]).size:
                yield levels, columns[0], present
        return
    names = [" - ".join(samples.columns)] if paired else samples.columns
    for name, values in zip(names, [columns[0] - columns[1]] if paired else columns, strict=True):
        yield (name,), values, np.flatnonzero(~np.isnan(values))
