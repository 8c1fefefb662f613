"""Notes on a file whose labels, or unused columns, suggest that its rows are not what they were taken for."""

import re
from typing import TYPE_CHECKING

from nctdist._messages import option
from nctdist._studies.options import Asking
from nctdist._tables.cells import quoted

if TYPE_CHECKING:
    from nctdist._tables.samples import Samples

_SUBJECT = re.compile(
    r"(?i)(u?subj(ect)?|participant|patient|person|proband|volunteer|animal|mouse|rat|pair|record|p)?"
    r"[ _.]?(id|no|nr|num|number|code|#)?(?<=..)"
)
_FREQUENCY = re.compile(r"(?i)counts?|freq(uency)?")
_NO_LABEL = re.compile(r"(?i)#?n/?a|nan")


def note_labels(ask: Asking, samples: "Samples") -> None:
    from nctdist._tables.labels import lookalikes

    for labels in zip(*(group.levels for group in samples.groups), strict=True) if samples.by else ():
        if alike := lookalikes(labels):
            ask.note(f"{quoted(alike[0])} and {quoted(alike[1])} were taken as different groups", "reading")
        if label := next(filter(_NO_LABEL.fullmatch, labels), None):
            ask.note(
                f"{quoted(label)} was taken as a group; if it marks a missing label, give {option('missing', label)}",
                "reading",
            )
    for name in _unused(samples, _FREQUENCY):
        values = [row.get(samples.columns[0]) for row in samples.head]
        if len(set(values)) == len(values) and all(row.get(name, "").isdigit() for row in samples.head):
            ask.note(
                f"each row was taken as one value; if column {quoted(name)} holds frequencies, they were not used",
                "reading",
            )


def note_subjects(ask: Asking, samples: "Samples", *, selected: bool) -> None:
    """Judged by the first rows. These are from before any were `selected`, which may leave one of each subject."""
    for name in _unused(samples, _SUBJECT):
        rows = [cells for row in samples.head if all(cells := tuple(row.get(key) for key in (name, *samples.by)))]
        if len({cells[0] for cells in rows}) < len(set(rows)):
            problem = "the groups were taken as independent, but labels recur between them"
            ask.note(
                f"{problem} in column {quoted(name)}; if those are the same subjects, {option('id')} pairs two groups",
                "assumption",
            )
            return
        if len(set(rows)) < len(rows) and not selected:
            problem = f"the rows were taken as independent, but labels recur in column {quoted(name)}"
            ask.note(
                f"{problem}; if a subject has several rows, choose one with {option('where')}, or average them",
                "assumption",
            )
            return


def _unused(samples: "Samples", pattern: re.Pattern[str]) -> list[str]:
    names = dict.fromkeys(name for row in samples.head for name in row)
    return [name for name in names if pattern.fullmatch(name) and name not in (*samples.columns, *samples.by)]


def note_effect_data(ask: Asking, samples: "Samples") -> None:
    note_subjects(ask, samples, selected="where" in ask.given)
