"""Columns of measurements, reduced to a summary for each group as they stream past."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from nctdist._models.summary import Summary
from nctdist._numerics.arguments import Array
from nctdist._tables.labels import grouped
from nctdist._tables.measurements import Measurements
from nctdist._tables.reader import Table, open_table
from nctdist._tables.settings import Settings
from nctdist._tables.sheets import Chunk, cell_at, quoted

MAX_GROUPS = 100_000
MAX_KEPT_GROUPS = MAX_POINTS = 1000  # so many values of so many groups are kept, for a plot and for checks

Levels: TypeAlias = tuple[str, ...]

_MAX_FACTORS = 12
_GOLDEN = (math.sqrt(5) - 1) / 2


@dataclass
class Sample:
    levels: Levels  # its label in each column of `by`, or else the name of its column
    keeps: bool = True  # whether it has the extremes and the points below
    summary: Summary = field(default_factory=Summary)
    lowest: tuple[float, int] = (math.inf, 0)  # with its row
    highest: tuple[float, int] = (-math.inf, 0)
    _kept: Any = None  # a row for each point: its value, its place in the sample, and its labels

    @property
    def label(self) -> str:
        return ", ".join(self.levels)

    @property
    def points(self) -> Array:
        return np.empty(0) if self._kept is None else self._kept[0]

    @property
    def places(self) -> NDArray[np.intp]:
        """Those of the points among all the values, from 0."""
        return np.asarray(self._kept[1])

    @property
    def factors(self) -> NDArray[Any]:
        """For each of `Samples.factors`, the cells beside the points."""
        return np.asarray(self._kept[2])

    def keep(self, values: Array, rows: NDArray[np.intp], factors: Any) -> None:
        """Remember the extremes and an even selection of the values. This comes before they join the summary."""
        low, high = values.argmin(), values.argmax()
        self.lowest = min(self.lowest, (float(values[low]), int(rows[low])))
        self.highest = max(self.highest, (float(values[high]), int(rows[high])))
        parts = [values, self.summary.n + np.arange(values.size), np.reshape(factors, (len(factors), values.size))]
        if self._kept is not None:
            parts = [np.concatenate(pair, axis=-1) for pair in zip(self._kept, parts, strict=True)]
        # Multiples of the golden ratio spread evenly, and unlike every k-th row they favour no phase of a cycle.
        kept = parts[1] * _GOLDEN % 1 < MAX_POINTS / (self.summary.n + values.size)
        self._kept = [part[..., kept] for part in parts]


class Start(NamedTuple):
    """The first rows, some thousands if there are so many, for the checks that need them unthinned."""

    values: list[Array]  # of each column, with NaN where a cell is empty
    by: list[Sequence[str]]
    others: dict[str, Sequence[str]]  # the table's unused columns, by name


@dataclass
class Samples:
    columns: list[str]  # as the file spells them
    by: list[str]
    factors: list[str] = field(default_factory=list)  # unused columns whose cells recur, as those of batches do
    groups: list[Sample] = field(default_factory=list)  # in order of first appearance
    members: list[Sample] = field(default_factory=list)  # of pairs: their first values, and their second
    start: Start = field(default_factory=lambda: Start([], [], {}))
    unit: str = ""
    empty_cells: int = 0
    marked_missing: int = 0  # those of the empty cells that hold NA or a code


class Piece(NamedTuple):
    """The values that one group has in a chunk, in the order of the rows."""

    sample: Sample
    values: Array
    subgroups: NDArray[Any]  # the label of each, or else its row
    detection_limits: Array  # of its non-detects, with -inf where none is stated


def read_samples(
    data: object,
    columns: Sequence[str | None],
    by: Sequence[str],
    settings: Settings,
    *,
    paired: bool = False,
    stacked: bool = False,
    log: bool = False,
    apart: int = 0,
    subgroup: str | None = None,
    non_detects: bool = False,
    visit: Callable[[Piece], None] = lambda _: None,
) -> Samples:
    """A column split by the columns `by`; or several, as one group each, as the differences of a pair, or `stacked`.

    The groups of the first `apart` of `by` are not compared, and so may differ in unit. `visit` sees every value.
    """
    with open_table(data, columns, settings, labels=[*by, *filter(None, [subgroup])]) as table:
        table.require_even(table.indexes if paired or stacked else ())
        samples, groups = named(table), dict[Levels, Sample]()
        names, samples.by = samples.columns, samples.by[: len(by)]
        samples.members = [Sample((name,)) for name in names if paired]
        source = Measurements(table, log=log, apart=apart, non_detects=non_detects)
        factors = [table.label_column(index) for index in _recurring(table, source.unused)]
        samples.factors = [factor.name for factor in factors]
        for chunk, measured in measurements(table, samples, source):
            for member, values in zip(samples.members, measured, strict=False):
                member.summary.add(values[~np.isnan(measured[0] - measured[1])])
            rows, marks = np.array(chunk.rows), [chunk.columns[index] for index in table.label_indexes]
            subgroups = np.array(marks.pop(), object) if subgroup else rows
            cells = [factor.filled(chunk.columns[factor.index], chunk.rows) for factor in factors]
            labels = np.array(cells, object).reshape(len(factors), rows.size)
            named_columns = {" - ".join(names): [measured[0] - measured[1]]} if paired else {", ".join(names): measured}
            if not paired and not stacked:
                named_columns = {name: [values] for name, values in zip(names, measured, strict=True)}
            for name, parts in named_columns.items():
                matrix = np.column_stack(parts)
                for levels, where in grouped(marks) if marks else [((name,), np.arange(rows.size))]:
                    limits = source.detection_limits(rows[where])
                    values, at = matrix[where].ravel(), where.repeat(len(parts))
                    usable = ~np.isnan(values) & all(levels) & (subgroups[at] != "" if subgroup else True)
                    samples.empty_cells += values.size - int(usable.sum() + np.isnan(values).sum())
                    values, at = values[usable], at[usable]
                    if marks and not (all(levels) and values.size + limits.size):
                        continue
                    sample = groups.get(levels) or groups.setdefault(
                        levels, Sample(levels, len(groups) < MAX_KEPT_GROUPS)
                    )
                    if sample.keeps and values.size:
                        sample.keep(values, rows[at], labels[:, at])
                    visit(Piece(sample, values, subgroups[at], limits))
                    sample.summary.add(np.log(values) if log else values)
            if len(groups) > MAX_GROUPS:
                raise ValueError(f"column {quoted(', '.join(by))} has more than the limit of {MAX_GROUPS:,} groups")
        if not any(sample.summary.n for sample in groups.values()):
            raise ValueError(f"there are no numbers in column {quoted(names[0])}")
    samples.groups = list(groups.values())
    return samples


def named(table: Table) -> Samples:
    """No samples yet, but the names of their columns."""
    if len({*table.indexes, *table.label_indexes}) < len(table.indexes) + len(table.label_indexes):
        raise ValueError("the same column is named twice")
    return Samples(list(map(table.name, table.indexes)), list(map(table.name, table.label_indexes)))


def _recurring(table: Table, indexes: Sequence[int]) -> list[int]:
    """Text first, since a table of many numbers has mostly measurements."""
    columns = {index: [cell_at(cells, index) for _, cells in table.head] for index in indexes}
    found = [index for index, cells in columns.items() if any(cells) and 4 * len(set(cells)) <= 3 * len(cells)]
    return sorted(found, key=lambda index: not any(map(str.isalpha, max(columns[index]))))[:_MAX_FACTORS]


def measurements(table: Table, samples: Samples, source: Measurements) -> Iterator[tuple[Chunk, list[Array]]]:
    """Each chunk with its columns of finite numbers, in which NaN is an empty cell. These are counted in `samples`."""
    for chunk, columns in source:
        if not samples.start.values:
            others = {table.name(index): chunk.columns[index] for index in source.unused}
            samples.start = Start(columns, [chunk.columns[index] for index in table.label_indexes], others)
        yield chunk, columns
    samples.empty_cells += source.empty_cells
    samples.unit, samples.marked_missing = source.unit, source.marked_missing
