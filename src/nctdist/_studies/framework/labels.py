"""Notes on data whose labels, or unused columns, show that the rows are not what they were taken for."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from nctdist._messages import option
from nctdist._models import checks
from nctdist._models.summary import Summary
from nctdist._numerics.arguments import Array
from nctdist._studies.framework.options import Request
from nctdist._studies.framework.words import figure
from nctdist._tables.sheets import quoted, tidy

if TYPE_CHECKING:
    from nctdist._tables.samples import Sample, Samples, Start

_LEVEL = 0.005  # of the tests of independence together
_FEW_SUBJECTS = 5  # fewer labels that all the groups share are the levels of a factor, such as sex
_LEAST_FOR_TWO_VALUES = 6
# A handful of rows can show nothing, but whoever named a column so has said that they belong together.
_SUBJECT = re.compile(r"(?i)(u?subj(ect)?|participant|patient|animal|mouse|pair)\W?_?(id|no|nr|number|#)?")
_FREQUENCY = re.compile(r"(?i)counts?|freq(uency)?")
_NO_LABEL = re.compile(r"(?i)#?n/?a|nan")


def note_labels(request: Request, samples: "Samples") -> None:
    from nctdist._tables.labels import lookalikes

    for labels in zip(*(group.levels for group in samples.groups), strict=True) if samples.by else ():
        if alike := lookalikes(labels):
            request.note(f"{quoted(alike[0])} and {quoted(alike[1])} were taken as different groups", "reading")
        if label := next(filter(_NO_LABEL.fullmatch, labels), None):
            advice = f"if it marks a missing label, give {option('missing', label)}"
            request.note(f"{quoted(label)} was taken as a group; {advice}", "reading")
    values, _, others = samples.start
    for name in filter(_FREQUENCY.fullmatch, others):
        if np.unique(values[0]).size == values[0].size and all(cell.strip().isdigit() for cell in others[name]):
            doubt = f"if column {quoted(name)} holds frequencies, they were not used"
            request.note(f"each row was taken as one value; {doubt}", "reading")


def p_below(p: float) -> str:
    return "p < 0.001" if p <= 0.001 else f"p = {p:.3f}"


def is_yes_or_no(samples: Sequence["Sample"]) -> bool:
    points = np.concatenate([sample.points for sample in samples])
    return points.size >= _LEAST_FOR_TWO_VALUES and set(points.tolist()) in ({0, 1}, {1, 2}, {-1, 1}, {0, 100})


def batches_in(cells: Any, values: Array) -> list[NDArray[np.intp]]:
    """The positions of each label, if the cells beside the values could name batches or subjects; else nothing.

    Numbers do so if they come in runs, or nearly all recur, which those of another measurement seldom do. A verdict
    does not: it cuts the sorted values into stretches, of unequal size, whose rows are scattered.
    """
    from nctdist._tables.labels import grouped
    from nctdist._tables.numbers import is_datum

    found = {label: rows for (label,), rows in grouped([list(map(tidy, cells))]) if label}
    sizes = [rows.size for rows in found.values()]
    if not 1 < len(sizes) <= 0.75 * sum(sizes):
        return []
    in_runs = _runs(filter(None, cells)) <= max(len(sizes), sum(sizes) / 4)
    usual, alike = Counter(sizes).most_common(1)[0]
    even = usual > 1 and 3 * alike >= 2 * len(sizes)
    measured = min(sizes) == 1 and all(map(is_datum, found))
    verdict = _runs(filter(None, np.asarray(cells, object)[values.argsort()])) <= len(sizes) + 1
    return list(found.values()) if in_runs or even or not (measured or verdict) else []


def _runs(cells: Any) -> int:
    return sum(1 for _ in groupby(cells))


def note_effect_data(request: Request, samples: "Samples") -> None:
    """Judged by the first rows."""
    if not samples.members and is_yes_or_no(samples.groups):
        crossing = (
            f"{option('by', samples.columns[0])} in place of {option('column')}, and {option('association', True)}"
        )
        advice = f"; to compare the proportions, give {crossing}" * (len(samples.by) == 1)
        request.note(
            f"the data have only two values, like a yes or a no, so these limits for normal data do not hold{advice}",
            "assumption",
        )
    side_by_side = len(samples.columns) == 2 and not samples.members
    for doubt in _pairs(samples) if side_by_side else _subjects(samples.start):
        request.note(doubt, "assumption")


def _pairs(samples: "Samples") -> Iterator[str]:
    x, y = samples.start.values
    x, y = (values[~np.isnan(x - y)] for values in (x, y))
    both_sorted = all((np.diff(values) >= 0).all() for values in (x, y))
    if not both_sorted and (p := checks.uncorrelated(x, y)) <= _LEVEL:
        differences, whole = Summary().add(x - y), x.size == max(group.summary.n for group in samples.groups)
        t = f", which gives t = {figure(differences.mean / differences.sd * x.size**0.5, 3)}" if differences.sd else ""
        problem = f"the columns were taken as independent, but they correlate ({p_below(p)})"
        yield f"{problem}; if each row is a pair, give {option('paired', True)}{t * whole}"


def _subjects(start: "Start") -> Iterator[str]:
    """The column, if any, whose labels mark rows that are more alike than the others of their groups."""
    from nctdist._tables.labels import grouped

    values = start.values[0] - sum(start.values[1:])
    groups, residuals = np.full(values.size, -1), np.full(values.size, np.nan)
    for code, (levels, rows) in enumerate(grouped(start.by or [["all"] * values.size])):
        if all(levels) and (rows := rows[~np.isnan(values[rows])]).size:
            groups[rows], residuals[rows] = code, values[rows] - values[rows].mean()
    used, tests = groups >= 0, []
    groups, residuals = groups[used], residuals[used]
    for name, cells in start.others.items():
        if subjects := batches_in(np.array(cells, object)[used], values[used]):
            count = np.unique(groups[np.concatenate(subjects)]).size
            parts = [rows[groups[rows] == code] for rows in subjects for code in np.unique(groups[rows])]
            n, crossed = sum(map(len, parts)), len(parts) > len(subjects)
            paired = crossed and n < 1.5 * len(parts)
            df = (len(subjects) - 1, n - count - len(subjects) + 1) if paired else (len(parts) - count, n - len(parts))
            if _SUBJECT.fullmatch(name):
                tests.append((False, -1.0, name, crossed))
            elif len(subjects) >= (_FEW_SUBJECTS if crossed and not paired else 3):
                p = checks.equal_means([residuals[rows] for rows in (subjects if paired else parts)], df)
                tests.append((crossed, p, name, crossed))
    for _, p, name, crossed in sorted(test for test in tests if test[1] <= _LEVEL / len(tests))[:1]:
        sign = f"labels recur in column {quoted(name)}" + f", and rows that share one are alike ({p_below(p)})" * (
            p >= 0
        )
        advice = f"if those are the same subjects or blocks, {option('id', name)} matches them"
        if not crossed:
            advice = f"if each label is one subject, {option('id', name)} takes the mean of its rows"
        yield f"the {'groups' if crossed else 'rows'} were taken as independent, but {sign}; {advice}"
