"""Notes on data whose rows do not behave as the design that was asked for would have them.

Rows that were taken as independent may belong to one subject, and rows that were taken for one subject's may not.
The tests look at the first few thousand rows, and share a level that keeps them rare for sound data.
"""

import math
import re
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from nctdist._models import checks
from nctdist._models.summary import Summary
from nctdist._numerics.arguments import Array
from nctdist._studies.effects.request import Effect
from nctdist._studies.framework.labels import batches_in, is_yes_or_no, p_below
from nctdist._studies.framework.unsupported import CROSSOVER_ANALYSIS
from nctdist._studies.framework.words import figure
from nctdist._tables.sheets import Positions, quoted, tidy

if TYPE_CHECKING:
    from nctdist._tables.pairs import Group, Subjects
    from nctdist._tables.samples import Samples, Start

_LEVEL = 0.005  # of the tests of independence together
_FEW_SUBJECTS = 5  # fewer labels that all the groups share are the levels of a factor, such as sex
_LEAST_FOR_CROSSOVER = 6
# A handful of rows can show nothing, but whoever named a column so has said that they belong together.
_SUBJECT = re.compile(r"(?i)(u?subj(ect)?|participant|patient|animal|mouse|pair)\W?_?(id|no|nr|number|#)?")


def note_rows(request: Effect, samples: "Samples") -> None:
    """Remark on data in which each row was taken for a subject of its own."""
    if not samples.members and is_yes_or_no(samples.groups):
        crossing = f"{Effect.by(samples.columns[0])} in place of {Effect.column}, and {Effect.association(True)}"
        request.note(
            "the data have only two values, like a yes or a no, so these limits for normal data do not hold",
            "assumption",
            f"to compare the proportions, give {crossing}" if len(samples.by) == 1 else "",
        )
    if len(samples.columns) == 2 and not samples.members:
        _note_correlated(request, samples)
    else:
        _note_subjects(request, samples.start)


def _note_correlated(request: Effect, samples: "Samples") -> None:
    x, y = samples.start.values
    x, y = (values[~np.isnan(x - y)] for values in (x, y))
    both_sorted = all((np.diff(values) >= 0).all() for values in (x, y))
    if both_sorted or (p := checks.uncorrelated(x, y)) > _LEVEL:
        return
    advice = f"if each row is a pair, give {Effect.paired(True)}"
    differences = Summary().add(x - y)
    if differences.sd and x.size == max(group.summary.n for group in samples.groups):
        advice += f", which gives t = {figure(differences.mean / differences.sd * math.sqrt(x.size), 3)}"
    request.note(f"the columns were taken as independent, but they correlate ({p_below(p)})", "assumption", advice)


class _Suspect(NamedTuple):
    """An unused column whose labels recur. The order of the fields puts the likeliest to be the subjects first."""

    is_only_crossed: bool  # unless its name says that it is
    p: float  # -1 if its name needs no test
    name: str
    is_crossed: bool  # whether its labels recur in several groups


def _note_subjects(request: Effect, start: "Start") -> None:
    """Name the column, if any, whose labels mark rows that are more alike than the others of their groups."""
    from nctdist._tables.labels import grouped

    values = start.values[0] - sum(start.values[1:])
    groups = np.zeros(values.size, np.intp)
    residuals = values - values.mean()
    for code, (_, rows) in enumerate(grouped(start.by) if start.by else ()):
        groups[rows] = code
        residuals[rows] = values[rows] - values[rows].mean()
    suspects = [
        suspect
        for name, cells in start.others.items()
        if (subjects := batches_in(list(cells), values)) and (suspect := _judge(name, subjects, groups, residuals))
    ]
    if not (telling := [suspect for suspect in suspects if suspect.p <= _LEVEL / len(suspects)]):
        return
    _, p, name, is_crossed = min(telling)
    sign = f"labels recur in column {quoted(name)}"
    if p >= 0:
        sign += f", and rows that share one are alike ({p_below(p)})"
    advice = f"if each label is one subject, {Effect.id(name)} takes the mean of its rows"
    if is_crossed:
        advice = (
            f"if those are the same subjects or blocks, {Effect.id(name)} matches them; "
            f"a factor in whose levels the labels start again goes to {Effect.between} as well"
        )
    request.note(
        f"the {'groups' if is_crossed else 'rows'} were taken as independent, but {sign}", "assumption", advice
    )


def _judge(name: str, subjects: Sequence[Positions], groups: Positions, residuals: Array) -> _Suspect | None:
    """Test whether the rows of each of a column's labels are alike, unless there are too few labels to tell."""
    count = np.unique(groups[np.concatenate(subjects)]).size
    parts = [rows[groups[rows] == code] for rows in subjects for code in np.unique(groups[rows])]
    n = sum(map(len, parts))
    is_crossed = len(parts) > len(subjects)
    is_paired = is_crossed and n < 1.5 * len(parts)
    if _SUBJECT.fullmatch(name):
        return _Suspect(False, -1.0, name, is_crossed)
    if len(subjects) < (_FEW_SUBJECTS if is_crossed and not is_paired else 3):
        return None
    if is_paired:
        p = checks.equal_means(
            [residuals[rows] for rows in subjects], (len(subjects) - 1, n - count - len(subjects) + 1)
        )
    else:
        p = checks.equal_means([residuals[rows] for rows in parts], (len(parts) - count, n - len(parts)))
    return _Suspect(is_crossed, p, name, is_crossed)


def note_strangers(request: Effect, noun: str, factor: str, groups: Sequence[Array], sizes: Sequence[int]) -> None:
    """Remark if the rows that share a label at different levels of a factor seem to be different subjects'.

    Each of the `groups` is an array of subjects by those levels by any other measurements. `sizes` has the number of
    labels at each level, complete or not, if each level's are the first so many of one list, and is otherwise empty.
    """
    restarted = bool(sizes) and max(sizes) - min(sizes) >= 2
    if checks.are_strangers(groups, _LEVEL, suspected=restarted):
        request.note(
            f"rows that share a label in column {quoted(noun)} were taken for one subject's at every level of "
            f"{quoted(factor)}, but they do not correlate from one level to another",
            "assumption",
            f"if the labels start again in each level, give {Effect.between(factor)}",
        )


def counts_if_restarted(labels: Sequence[Sequence[str]]) -> list[int]:
    """The lengths of the lists of labels, if each is the start of the longest; otherwise nothing."""
    longest = max(labels, key=len)
    return list(map(len, labels)) if all(list(own) == list(longest[: len(own)]) for own in labels) else []


def note_pairs(request: Effect, subjects: "Subjects", first: "Group", second: "Group") -> None:
    """Remark on pairs that were matched by a label, if they seem to be none, or to be those of a crossover."""
    samples = subjects.samples
    if subjects.per_row > 1:
        return
    if len(samples.by) == 1 and not request.paired:
        both = [[[value], [second.values[key][0]]] for key, (value, _) in first.values.items() if key in second.values]
        sizes = counts_if_restarted([list(first.values), list(second.values)])
        note_strangers(request, subjects.column, samples.by[0], [np.array(both)], sizes)
    labels = list(zip(*samples.start.by, strict=True))
    (keys,) = samples.start.subgroups
    for name, cells in samples.start.others.items():
        orders: dict[str, dict[tuple[str, ...], str]] = {}
        for key, levels, cell in zip(keys, labels, cells, strict=True):
            orders.setdefault(key, {})[levels] = tidy(cell)
        seen = {tuple(order[levels] for levels in sorted(order)) for order in orders.values() if len(order) == 2}
        either_order = len(seen) == 2 and all(
            one and other and one != other and (other, one) in seen for one, other in seen
        )
        if either_order and len(orders) >= _LEAST_FOR_CROSSOVER:
            request.note(
                f"column {quoted(name)} changes within each {subjects.column} too, in either order, as a crossover's "
                f"period does, and any effect of it was ignored: {CROSSOVER_ANALYSIS}",
                "assumption",
            )
            return


def repeated_subject(subjects: "Subjects", repeat: str) -> ValueError:
    """The error for a subject with two values in one cell. It names a column that tells those apart, if one does."""
    start = subjects.samples.start
    keys = list(zip(*start.by, *start.subgroups, strict=True))
    telling = [
        name
        for name, cells in start.others.items()
        if len(set(zip(keys, cells, strict=True))) == len(keys) and len(keys) > 3 * len(set(cells))
    ]
    advice = f"add the column that tells those rows apart to {Effect.by}, or choose among them with {Effect.where}"
    if telling:
        name = telling[0]
        advice = (
            f"column {quoted(name)} tells those rows apart, so give {Effect.by(name)} too if they are one subject's or "
            f"one block's, and {Effect.between(name)} if the labels start again in each"
        )
    return ValueError(f"{subjects.column} {repeat}; {advice}")
