"""Columns of measurements, reduced to a summary for each group as they stream past."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from nctdist._models.summary import Summary
from nctdist._numerics.arguments import Array
from nctdist._tables.labels import grouped
from nctdist._tables.ledger import Ledger
from nctdist._tables.measurements import Demands, Measurements, Usable
from nctdist._tables.reader import Table, open_table
from nctdist._tables.settings import Settings
from nctdist._tables.sheets import Positions, column_of, picked, quoted

MAX_GROUPS = 100_000
MAX_KEPT_GROUPS = MAX_POINTS = 1000  # so many values of so many groups are kept, for a plot and for checks

Levels: TypeAlias = tuple[str, ...]
Arrangement: TypeAlias = Literal["apart", "paired", "stacked"]  # of several measured columns

_MAX_FACTORS = 12
_START_ROWS = 2**14
_GOLDEN = (math.sqrt(5) - 1) / 2


@dataclass
class Sample:
    """One group's summary, its extremes, and an even selection of its values."""

    levels: Levels  # its label in each column of `by`, or else the name of its column
    keeps: bool = True  # whether it has the extremes and the points below
    summary: Summary = field(default_factory=Summary)
    lowest: tuple[float, int] = (math.inf, 0)  # with its row
    highest: tuple[float, int] = (-math.inf, 0)
    points: Array = field(default_factory=lambda: np.empty(0))
    places: Positions = field(default_factory=lambda: np.empty(0, np.intp))  # of the points among all values, from 0
    factors: list[NDArray[Any]] = field(default_factory=list)  # for each of `Samples.factors`, the points' cells

    @property
    def label(self) -> str:
        return ", ".join(self.levels)

    def keep(self, values: Array, at: Positions, rows: Positions, factors: Sequence[Sequence[str]]) -> None:
        """Remember what is kept of more values, before they join the summary.

        `at` has the position of each in a chunk, whose `rows` and columns of `factors` are given whole.
        """
        low, high = values.argmin(), values.argmax()
        self.lowest = min(self.lowest, (float(values[low]), int(rows[at[low]])))
        self.highest = max(self.highest, (float(values[high]), int(rows[at[high]])))
        share = MAX_POINTS / (self.summary.n + values.size)
        places = self.summary.n + np.arange(values.size)
        old, new = _chosen(self.places, share), _chosen(places, share)
        self.points = np.append(self.points[old], values[new])
        self.places = np.append(self.places[old], places[new])
        cells = [np.array(list(picked(column, at[new])), object) for column in factors]
        self.factors = [
            np.append(*pair) for pair in zip((own[old] for own in self.factors), cells, strict=False)
        ] or cells


def _chosen(places: Positions, share: float) -> Positions:
    """Multiples of the golden ratio spread evenly, and unlike every k-th row they favour no phase of a cycle."""
    turns = places * _GOLDEN
    return np.flatnonzero(turns - np.floor(turns) < share)


class Start(NamedTuple):
    """The first usable rows, some thousands if there are so many, for the checks that need them unthinned."""

    values: list[Array]  # of each column, with NaN where a cell is empty
    by: list[Sequence[str]]
    subgroups: list[Sequence[str]]
    others: dict[str, Sequence[str]]  # the table's unused columns, by name


@dataclass
class Samples:
    """What was read from a table."""

    columns: list[str]  # as the file spells them
    by: list[str]
    ledger: Ledger
    subgroups: list[str] = field(default_factory=list)  # the columns that label them
    factors: list[str] = field(default_factory=list)  # unused columns whose cells recur, as those of batches do
    groups: list[Sample] = field(default_factory=list)  # in order of first appearance
    members: list[Sample] = field(default_factory=list)  # of pairs: their first values, and their second
    start: Start = field(default_factory=lambda: Start([], [], [], {}))
    unit: str = ""
    rows: int = 0  # that have a value in any of the groups
    gaps: int = 0  # empty cells in those rows
    empty_cells: int = 0  # in all the rows, with the values that have no label


class Piece(NamedTuple):
    """The values that one group has in a chunk, in the order of the rows."""

    sample: Sample
    values: Array
    subgroups: NDArray[Any]  # the labels of each, or else its row
    detection_limits: Array  # of its non-detects, with -inf where none is stated


def read_samples(
    data: object,
    columns: Sequence[str | None],
    by: Sequence[str],
    settings: Settings,
    demands: Demands = Demands(),  # noqa: B008 (it is immutable)
    *,
    arrangement: Arrangement = "apart",
    subgroups: Sequence[str] = (),
    visit: Callable[[Piece], None] = lambda piece: None,
) -> Samples:
    """The groups into which the columns `by` split the measurements. `visit` sees every value.

    Several measured columns are a group each if they are "apart", one group of differences if "paired", and one group
    of all their values if "stacked".
    """
    with open_table(data, columns, settings, labels=[*by, *subgroups]) as table:
        if arrangement != "apart":
            table.require_rows(table.indexes)
        samples = no_samples(table, len(by))
        if arrangement == "paired":
            samples.members = [Sample((name,)) for name in samples.columns]
        source = Measurements(table, demands)
        factors = [table.label_column(index) for index in _recurring(table, source.unused)]
        samples.factors = [factor.name for factor in factors]
        groups: dict[Levels, Sample] = {}
        for chunk, measured, limits in usable_rows(table, samples, source):
            for member, values in zip(samples.members, measured, strict=False):
                member.summary.add(values)
            labels = [chunk.columns[index] for index in table.label_indexes]
            marks = _crossed(labels[len(by) :]) if subgroups else chunk.rows
            cells = [factor.filled(chunk.columns[factor.index], chunk.rows) for factor in factors]
            for name, matrix in _arranged(samples.columns, measured, arrangement):
                for levels, where in grouped(labels[: len(by)]) if by else [((name,), np.arange(chunk.rows.size))]:
                    values, at = matrix[where].ravel(), where.repeat(matrix.shape[1])
                    if (absent := np.isnan(values)).any():
                        values, at = values[~absent], at[~absent]
                    if levels not in groups:
                        groups[levels] = Sample(levels, keeps=len(groups) < MAX_KEPT_GROUPS)
                    sample, own_limits = groups[levels], limits[where]
                    if sample.keeps and values.size:
                        sample.keep(values, at, chunk.rows, cells)
                    visit(Piece(sample, values, marks[at], own_limits[~np.isnan(own_limits)]))
                    sample.summary.add(np.log(values) if demands.log else values)
            if len(groups) > MAX_GROUPS:
                raise ValueError(f"column {quoted(', '.join(by))} has more than the limit of {MAX_GROUPS:,} groups")
        if not any(sample.summary.n for sample in groups.values()):
            raise no_numbers(samples, demands)
    samples.groups = list(groups.values())
    return samples


def _arranged(names: Sequence[str], measured: Sequence[Array], arrangement: Arrangement) -> list[tuple[str, Array]]:
    """Each set of values that makes a group unless labels split it: its name, and its values in each row."""
    if arrangement == "paired":
        return [(" - ".join(names), (measured[0] - measured[1])[:, None])]
    if arrangement == "stacked":
        return [(", ".join(names), np.column_stack(measured))]
    return [(name, values[:, None]) for name, values in zip(names, measured, strict=True)]


def _crossed(columns: Sequence[Sequence[str]]) -> NDArray[Any]:
    """One label for each row, from those that it has in the columns."""
    labels = columns[0] if len(columns) == 1 else zip(*columns, strict=True)
    return np.fromiter(labels, object, len(columns[0]))


def no_samples(table: Table, factors: int) -> Samples:
    """No samples yet, but the names of their columns. The first so many of the labels are `by`."""
    if len({*table.indexes, *table.label_indexes}) < len(table.indexes) + len(table.label_indexes):
        raise ValueError("the same column is named twice")
    labels = list(map(table.name, table.label_indexes))
    return Samples(list(map(table.name, table.indexes)), labels[:factors], table.ledger, labels[factors:])


def no_numbers(samples: Samples, demands: Demands) -> ValueError:
    """The error for a table that has no usable row."""
    if demands.whole_rows and len(samples.columns) > 1:
        return ValueError(f"no row has a number in each of the columns {', '.join(map(quoted, samples.columns))}")
    return ValueError(f"there are no numbers in column {quoted(samples.columns[0])}")


def _recurring(table: Table, indexes: Sequence[int]) -> list[int]:
    """The columns whose cells recur. Text comes first, since a table of many numbers has mostly measurements."""
    columns = {index: column_of(table.head, index) for index in indexes}
    found = [index for index, cells in columns.items() if any(cells) and 4 * len(set(cells)) <= 3 * len(cells)]
    return sorted(found, key=lambda index: not any(map(str.isalpha, max(columns[index]))))[:_MAX_FACTORS]


def usable_rows(table: Table, samples: Samples, source: Measurements) -> Iterator[Usable]:
    """The rows of the source, of which `samples` gets the first ones, the count, and what was skipped."""
    for usable in source:
        if not samples.rows:
            columns = [column[:_START_ROWS] for column in usable.chunk.columns]
            labels = [columns[index] for index in table.label_indexes]
            samples.start = Start(
                [values[:_START_ROWS] for values in usable.values],
                labels[: len(samples.by)],
                labels[len(samples.by) :],
                {table.name(index): columns[index] for index in source.unused},
            )
        samples.rows += usable.chunk.rows.size
        if len(usable.values) > 1:
            samples.gaps += int(np.isnan(usable.values).sum())
        yield usable
    samples.unit = source.unit
    samples.empty_cells = source.empty_cells
