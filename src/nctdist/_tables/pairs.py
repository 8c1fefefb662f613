"""Long format: rows that are matched, or averaged, by a subject's ID. Every row is held in memory."""

from collections.abc import Container, Sequence
from dataclasses import dataclass, field
from statistics import fmean

import numpy as np

from nctdist._messages import option
from nctdist._numerics.arguments import Array
from nctdist._tables.measurements import Measurements
from nctdist._tables.reader import open_table
from nctdist._tables.samples import Levels, Sample, Samples, measurements, named
from nctdist._tables.settings import Settings
from nctdist._tables.sheets import listed, quoted


@dataclass
class Group:
    label: str
    values: dict[str, tuple[float, int]] = field(default_factory=dict)  # by ID, each with its row
    repeat: str | None = None  # the first ID that it has twice
    more: dict[str, list[float]] = field(default_factory=dict)  # the later values of each such ID

    def means(self, levels: Levels, among: Container[str]) -> Sample:
        """A value for each of those subjects: the mean of its rows."""
        kept = ((fmean([x, *self.more.get(key, ())]), row) for key, (x, row) in self.values.items() if key in among)
        return _sample(levels, *np.array(list(kept)).T)


def _sample(levels: Levels, values: Array, rows: Array) -> Sample:
    sample = Sample(levels)
    sample.keep(values, rows.astype(np.intp), [])
    sample.summary.add(values)
    return sample


@dataclass
class Subjects:
    samples: Samples
    levels: dict[Levels, Group]
    column: str  # of the IDs
    settings: Settings

    def are_nested(self) -> bool:
        """Whether each is in one group alone, and some have several rows there."""
        keys = [key for group in self.levels.values() for key in group.values]
        return len(set(keys)) == len(keys) and any(group.more for group in self.levels.values())

    def averaged(self) -> Samples:
        self.samples.groups = [group.means(levels, group.values) for levels, group in self.levels.items()]
        return self.samples

    def paired(self, first: Group, second: Group) -> Samples:
        """The differences of the subjects that are in both groups."""
        if repeat := first.repeat or second.repeat:
            advice = f"a pair has one row in each group, and {option('where')} selects rows"
            raise ValueError(f"{self.column} {repeat}; {advice}")
        both = [subject for subject in first.values if subject in second.values]
        if not both:
            raise ValueError(f"no {self.column} is in both {quoted(first.label)} and {quoted(second.label)}")
        for group, other in (first, second), (second, first):
            if alone := listed(subject for subject in group.values if subject not in other.values):
                self.settings.note(f"left out for lack of a value in {quoted(other.label)}: {self.column} {alone}")
        (x, rows), (y, _) = (np.array([group.values[subject] for subject in both]).T for group in (first, second))
        self.samples.groups = [_sample((f"{first.label} - {second.label}",), x - y, rows)]
        self.samples.members = [_sample((first.label,), x, rows), _sample((second.label,), y, rows)]
        return self.samples


def read_subjects(data: object, column: str | None, by: Sequence[str], subject: str, settings: Settings) -> Subjects:
    with open_table(data, [column], settings, labels=[*by, subject]) as table:
        samples, groups = named(table), dict[Levels, Group]()
        subject = samples.by.pop()
        for chunk, (values,) in measurements(table, samples, Measurements(table, log=False)):
            labels = zip(*(chunk.columns[index] for index in table.label_indexes), strict=True)
            for row, value, cells in zip(chunk.rows, values.tolist(), labels, strict=True):
                if value != value or not all(cells):
                    samples.empty_cells += value == value
                    continue
                levels, key = cells[:-1] or (samples.columns[0],), cells[-1]
                group = groups.get(levels) or groups.setdefault(levels, Group(", ".join(levels)))
                if (earlier := group.values.setdefault(key, (value, row))[1]) != row:
                    group.repeat = group.repeat or (
                        f"{quoted(key)} is repeated in {quoted(group.label)}, in rows {earlier} and {row}"
                    )
                    group.more.setdefault(key, []).append(value)
        if not groups:
            raise ValueError(f"there are no numbers in column {quoted(samples.columns[0])}")
    return Subjects(samples, groups, subject, settings)
