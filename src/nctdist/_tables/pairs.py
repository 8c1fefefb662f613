"""Rows that are matched, or averaged, by the subject that they belong to. That holds every row in memory."""

from collections.abc import Container, Sequence
from dataclasses import dataclass, field
from statistics import fmean

import numpy as np

from nctdist._models.summary import Pairs
from nctdist._numerics.arguments import Array
from nctdist._tables.ledger import Reason
from nctdist._tables.measurements import Demands, Measurements
from nctdist._tables.reader import open_table
from nctdist._tables.samples import Levels, Sample, Samples, no_numbers, no_samples, usable_rows
from nctdist._tables.settings import Settings
from nctdist._tables.sheets import fold, listed, quoted

MEASUREMENT = "measurement"  # the factor whose levels are the columns of a wide table


@dataclass
class Group:
    """The values that have one combination of labels."""

    label: str
    values: dict[str, tuple[float, int]] = field(default_factory=dict)  # by subject, each with its row
    repeat: str | None = None  # in words, the first subject that it has twice
    more: dict[str, list[float]] = field(default_factory=dict)  # the later values of each such subject

    @property
    def size(self) -> int:
        """How many values it has."""
        return len(self.values) + sum(map(len, self.more.values()))

    def add(self, subject: str, value: float, row: int) -> None:
        """Take in one more value."""
        if subject not in self.values:
            self.values[subject] = value, row
            return
        self.more.setdefault(subject, []).append(value)
        if self.repeat is None:
            rows = f"rows {self.values[subject][1]} and {row}"
            self.repeat = f"{quoted(subject)} is repeated in {quoted(self.label)}, in {rows}"

    def means(self, levels: Levels, among: Container[str]) -> Sample:
        """A sample with one value for each of those subjects: the mean of its rows."""
        kept = ((fmean([x, *self.more.get(key, ())]), row) for key, (x, row) in self.values.items() if key in among)
        return _sample(levels, *np.array(list(kept)).T)


def _sample(levels: Levels, values: Array, rows: Array) -> Sample:
    sample = Sample(levels)
    sample.keep(values, np.arange(values.size), rows.astype(np.intp), [])
    sample.summary.add(values)
    return sample


@dataclass
class Subjects:
    """The groups of a table, with each value under its subject."""

    samples: Samples
    levels: dict[Levels, Group]
    column: str  # of the subjects' labels; "row" in a wide table that has none
    settings: Settings
    per_row: int = 1  # values

    def are_nested(self) -> bool:
        """Whether each is in one group alone, and some have several rows there."""
        keys = [key for group in self.levels.values() for key in group.values]
        return len(set(keys)) == len(keys) and any(group.more for group in self.levels.values())

    def averaged(self) -> Samples:
        """The samples in which each subject counts once, as the mean of its rows."""
        self.samples.groups = [group.means(levels, group.values) for levels, group in self.levels.items()]
        return self.samples

    def paired(self, first: Group, second: Group) -> Samples:
        """The differences of the subjects that are in both groups."""
        both = [subject for subject in first.values if subject in second.values]
        if not both:
            raise ValueError(f"no {self.column} is in both {quoted(first.label)} and {quoted(second.label)}")
        for group, other in (first, second), (second, first):
            if alone := [subject for subject in group.values if subject not in other.values]:
                self.samples.ledger.leave(Reason.incomplete_subject, len(alone))
                self.settings.note(
                    f"left out for lack of a value in {quoted(other.label)}: {self.column} {listed(alone)}"
                )
        (x, rows), (y, _) = (np.array([group.values[subject] for subject in both]).T for group in (first, second))
        self.samples.groups = [_sample((f"{first.label} - {second.label}",), x - y, rows)]
        self.samples.members = [_sample((first.label,), x, rows), _sample((second.label,), y, rows)]
        return self.samples


def read_subjects(
    data: object, column: str | None, by: Sequence[str], subject: str, between: Sequence[str], settings: Settings
) -> Subjects:
    """A long table, with a value in each row. A subject's label counts only within its levels of `between`."""
    nesting = [at for at, name in enumerate(by) if fold(name) in map(fold, between)]
    with open_table(data, [column], settings, labels=[*by, subject]) as table:
        samples = no_samples(table, len(by))
        groups: dict[Levels, Group] = {}
        for chunk, (values,), _ in usable_rows(table, samples, Measurements(table, Demands())):
            labels = zip(*(chunk.columns[index] for index in table.label_indexes), strict=True)
            for row, value, cells in zip(chunk.rows.tolist(), values.tolist(), labels, strict=True):
                key = f"{cells[-1]} of {', '.join(cells[at] for at in nesting)}" if nesting else cells[-1]
                _group(groups, cells[:-1] or (samples.columns[0],)).add(key, value, row)
        if not groups:
            raise no_numbers(samples, Demands())
    return Subjects(samples, groups, samples.subgroups.pop(), settings)


def read_wide(
    data: object, columns: Sequence[str], by: Sequence[str], subject: str | None, settings: Settings
) -> Subjects:
    """A wide table, with a subject in each row. Its columns become the levels of the last factor."""
    demands = Demands(whole_rows=True)
    with open_table(data, columns, settings, labels=[*by, *filter(None, [subject])]) as table:
        table.require_rows(table.indexes)
        samples = no_samples(table, len(by))
        groups: dict[Levels, Group] = {}
        for chunk, measured, _ in usable_rows(table, samples, Measurements(table, demands)):
            labels = [chunk.columns[index] for index in table.label_indexes]
            for position, (row, values) in enumerate(
                zip(chunk.rows.tolist(), np.transpose(measured).tolist(), strict=True)
            ):
                levels = tuple(column[position] for column in labels[: len(by)])
                key = " of ".join(filter(None, [labels[-1][position], ", ".join(levels)])) if subject else str(row)
                for name, value in zip(samples.columns, values, strict=True):
                    _group(groups, (*levels, name)).add(key, value, row)
        if not groups:
            raise no_numbers(samples, demands)
    samples.by.append(MEASUREMENT)
    return Subjects(samples, groups, samples.subgroups.pop() if subject else "row", settings, len(columns))


def read_correlation(data: object, column: str | None, other: str, settings: Settings) -> tuple[Samples, float]:
    """A group for each of two columns, from the rows that have both; and their correlation. These rows are not held."""
    demands = Demands(whole_rows=True, one_unit=False)
    with open_table(data, [column, other], settings) as table:
        table.require_rows(table.indexes)
        samples = no_samples(table, 0)
        samples.groups = [Sample((name,)) for name in samples.columns]
        pairs = Pairs(samples.groups[0].summary, samples.groups[1].summary)
        for chunk, measured, _ in usable_rows(table, samples, Measurements(table, demands)):
            for sample, values in zip(samples.groups, measured, strict=True):
                sample.keep(values, np.arange(values.size), chunk.rows, [])
            pairs.add(*measured)
        if not samples.rows:
            raise no_numbers(samples, demands)
    return samples, pairs.correlation


def _group(groups: dict[Levels, Group], levels: Levels) -> Group:
    if levels not in groups:
        groups[levels] = Group(", ".join(levels))
    return groups[levels]
