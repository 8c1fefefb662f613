"""What the labels in a table, and its unused columns, may show that its rows are."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import TYPE_CHECKING, Any

import numpy as np

from nctdist._messages import option
from nctdist._numerics.arguments import Array
from nctdist._studies.framework.options import Request
from nctdist._tables.sheets import Positions, quoted, tidy

if TYPE_CHECKING:
    from nctdist._tables.samples import Sample, Samples

_LEAST_FOR_TWO_VALUES = 6
_FREQUENCY = re.compile(r"(?i)counts?|freq(uency)?")
_NO_LABEL = re.compile(r"(?i)#?n/?a|nan")


def note_labels(request: Request, samples: "Samples", groups: Iterable[Sequence[str]]) -> None:
    """Remark on labels of the `groups` that may be slips, and on a column of frequencies that was not used."""
    from nctdist._tables.labels import lookalikes

    for labels in zip(*groups, strict=True) if samples.by else ():
        if alike := lookalikes(labels):
            request.note(f"{quoted(alike[0])} and {quoted(alike[1])} were taken as different groups", "reading")
        if label := next(filter(_NO_LABEL.fullmatch, labels), None):
            advice = f"if it marks a missing label, give {option('missing', label)}"
            request.note(f"{quoted(label)} was taken as a group", "reading", advice)
    values, others = samples.start.values[0], samples.start.others
    for name in filter(_FREQUENCY.fullmatch, others):
        if np.unique(values).size == values.size and all(cell.strip().isdigit() for cell in others[name]):
            doubt = f"if column {quoted(name)} holds frequencies, they were not used"
            request.note(f"each row was taken as one value; {doubt}", "reading")


def p_below(p: float) -> str:
    """The p-value of a check on data, as a note gives it."""
    return "p < 0.001" if p <= 0.001 else f"p = {p:.3f}"


def is_yes_or_no(samples: Sequence["Sample"]) -> bool:
    """Whether the samples have only two values, which are usual codes for a yes and a no."""
    points = np.concatenate([sample.points for sample in samples])
    return points.size >= _LEAST_FOR_TWO_VALUES and set(points.tolist()) in ({0, 1}, {1, 2}, {-1, 1}, {0, 100})


def batches_in(cells: Any, values: Array) -> list[Positions]:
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
    in_runs = _runs(cells) <= max(len(sizes), sum(sizes) / 4)
    usual, alike = Counter(sizes).most_common(1)[0]
    even = usual > 1 and 3 * alike >= 2 * len(sizes)
    measured = min(sizes) == 1 and all(map(is_datum, found))
    verdict = _runs(np.asarray(cells, object)[values.argsort()]) <= len(sizes) + 1
    return list(found.values()) if in_runs or even or not (measured or verdict) else []


def _runs(cells: Iterable[str]) -> int:
    return sum(1 for _ in groupby(filter(None, cells)))
