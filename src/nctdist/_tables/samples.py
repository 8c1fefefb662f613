"""Columns of measurements, reduced to a summary for each group as they stream past."""

import argparse
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from nctdist._applications.arguments import Array
from nctdist._applications.summary import Summary
from nctdist._cli.report import note
from nctdist._tables.cells import Row, fold, quoted, tidy
from nctdist._tables.footer import Footer
from nctdist._tables.numbers import NumberColumn
from nctdist._tables.reader import Table, open_table

MAX_GROUPS = 100_000
MAX_POINTS = 1000  # of each group, kept for a plot


@dataclass
class Sample:
    summary: Summary = field(default_factory=Summary)
    points: Array = field(default_factory=lambda: np.empty(0))
    stride: int = 1  # `points` holds every stride-th value

    def keep(self, values: Array) -> None:
        """Remember evenly spaced values for a plot. This comes before they join the summary."""
        self.points = np.append(self.points, values[-self.summary.n % self.stride :: self.stride])
        while self.points.size > MAX_POINTS:
            self.points, self.stride = self.points[::2].copy(), 2 * self.stride


@dataclass
class Samples:
    columns: list[str]  # as the file spells them
    by: str | None
    groups: dict[str, Sample]  # in order of first appearance
    empty_cells: int


def read_samples(
    args: argparse.Namespace, columns: Sequence[str | None], *, paired: bool = False, log: bool = False
) -> Samples:
    """One column split by `args.by`, or several columns as one group each, or the differences of a pair."""
    with open_table(args.file, [*columns, *([] if args.by is None else [args.by])], args) as table:
        if len(set(table.indexes)) < len(table.indexes):
            raise ValueError("the same column is named twice")
        names = [tidy(table.header[index]) for index in table.indexes]
        samples = Samples(names[: len(columns)], None if args.by is None else names[-1], defaultdict(Sample), 0)
        for label, values in _pieces(table, samples, args, paired=paired, log=log):
            sample = samples.groups[label]
            if args.plot:
                sample.keep(values)
            sample.summary.add(np.log(values) if log else values)
            if len(samples.groups) > MAX_GROUPS:
                raise ValueError(f"column {quoted(names[-1])} has more than {MAX_GROUPS:,} groups")
        if len(table.header) == 1:  # here an empty cell makes an empty row
            samples.empty_cells += table.blank_rows
        if not any(sample.summary.n for sample in samples.groups.values()):
            raise ValueError(f"there are no numbers in column {quoted(names[0])}")
    if args.by is not None:
        _note_lookalikes(samples.groups)
    return samples


def _note_lookalikes(labels: Iterable[str]) -> None:
    seen: dict[str, str] = {}
    for label in labels:
        if (other := seen.setdefault(fold(label).removesuffix(".0").rstrip("."), label)) != label:
            note(f"{quoted(other)} and {quoted(label)} were taken as different groups")
            return


def _pieces(
    table: Table, samples: Samples, args: argparse.Namespace, *, paired: bool, log: bool
) -> Iterator[tuple[str, Array]]:
    """The label and the values of each group in each chunk. Empty cells are counted in `samples`."""
    readers = {index: table.number_column(index) for index in table.indexes[: len(samples.columns)]}
    footer, label_of = Footer(), lru_cache(MAX_GROUPS)(tidy)
    for chunk in table.chunks():
        columns = [_measurements(reader, index, chunk, log=log) for index, reader in readers.items()]
        samples.empty_cells += int(np.isnan(columns).sum())
        footer.watch(chunk, columns[0])
        groups = dict(zip(samples.columns, columns, strict=True))
        if paired:
            groups = {" - ".join(samples.columns): columns[0] - columns[1]}
        elif samples.by is not None:
            positions = defaultdict(list)
            for position, (_, cells) in enumerate(chunk):
                label = label_of(cells[table.indexes[-1]])
                positions["" if label in table.missing else label].append(position)
            samples.empty_cells += len(positions.pop("", ()))
            groups = {label: columns[0][where] for label, where in positions.items()}
        for label, values in groups.items():
            if (present := values[~np.isnan(values)]).size or samples.by is None:
                yield label, present
    if not args.all_rows:
        footer.check()


def _measurements(reader: NumberColumn, index: int, chunk: list[Row], *, log: bool) -> Array:
    """A column of finite numbers, with NaN for an empty cell."""
    numbers, cells = [number for number, _ in chunk], [row[index] for _, row in chunk]
    values = np.array(reader.read(cells, numbers), dtype=float)
    for wrong, problem in (np.isinf(values), "is not finite"), (log & (values <= 0), "is not positive, as --log needs"):
        if wrong.any():
            raise reader.error(numbers[wrong.argmax()], cells[wrong.argmax()], problem)
    return values
