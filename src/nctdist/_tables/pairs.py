"""Pairs in long format: rows of two groups that are matched by a subject's ID. Every row is held in memory."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from nctdist._messages import option
from nctdist._tables.cells import listed, quoted
from nctdist._tables.options import Options
from nctdist._tables.reader import open_table
from nctdist._tables.samples import Levels, Sample, Samples, measurements, named


@dataclass
class Group:
    label: str
    values: dict[str, tuple[float, int]] = field(default_factory=dict)  # by ID, each with its row
    repeat: str | None = None  # the first ID that it has twice


@dataclass
class Subjects:
    samples: Samples
    levels: dict[Levels, Group]
    column: str  # of the IDs
    options: Options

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
                self.options.note(f"left out for lack of a value in {quoted(other.label)}: {self.column} {alone}")
        (x, rows), (y, _) = (np.array([group.values[subject] for subject in both]).T for group in (first, second))
        differences = Sample((f"{first.label} - {second.label}",))
        differences.keep(x - y, rows.astype(np.intp), [])
        self.samples.groups, self.samples.members = [differences], [Sample((first.label,)), Sample((second.label,))]
        for sample, values in zip([differences, *self.samples.members], (x - y, x, y), strict=True):
            sample.summary.add(values)
        return self.samples


def read_subjects(data: object, column: str | None, by: Sequence[str], subject: str, options: Options) -> Subjects:
    with open_table(data, [column], options, labels=[*by, subject]) as table:
        samples, groups = named(table), dict[Levels, Group]()
        subject = samples.by.pop()
        for chunk, (values,) in measurements(table, samples, log=False):
            labels = zip(*(chunk.columns[index] for index in table.label_indexes), strict=True)
            for row, value, cells in zip(chunk.rows, values.tolist(), labels, strict=True):
                if value != value or not all(cells):
                    samples.empty_cells += value == value
                    continue
                levels, key = cells[:-1], cells[-1]
                group = groups.get(levels) or groups.setdefault(levels, Group(", ".join(levels)))
                if (earlier := group.values.setdefault(key, (value, row))[1]) != row and not group.repeat:
                    group.repeat = f"{quoted(key)} is repeated in {quoted(group.label)}, in rows {earlier} and {row}"
        if not groups:
            raise ValueError(f"there are no numbers in column {quoted(samples.columns[0])}")
    return Subjects(samples, groups, subject, options)
