"""`effect` on data: which estimate its columns and groups call for."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

from nctdist._studies.effects import differences, doubts, terms, variance
from nctdist._studies.effects.request import OF_D, Effect
from nctdist._studies.framework.data import read, reading
from nctdist._studies.framework.labels import note_labels
from nctdist._studies.framework.options import UsageError
from nctdist._studies.framework.report import Preamble, Report
from nctdist._studies.framework.used import disclose
from nctdist._studies.framework.words import counted
from nctdist._tables.ledger import Reason
from nctdist._tables.sheets import fold, listed, quoted, tidy

if TYPE_CHECKING:
    from nctdist._tables.pairs import Subjects
    from nctdist._tables.samples import Levels, Samples


def estimate(request: Effect) -> Report:
    """The answer from measurements."""
    if request.stack and len(request.stack) < 2:
        raise UsageError(f"{Effect.stack} takes two columns or more; one alone is a {Effect.column}")
    two_alone = len(request.stack or ()) == 2 and not (request.factors or request.anova)
    if request.id is None and (not request.stack or two_alone):
        return _of_rows(request)
    subjects = _read_subjects(request)
    all_between = len(request.factors) == len(set(map(fold, request.between or ()))) and not request.stack
    if all_between or (subjects.are_nested() and not request.paired):
        return _of_means(request, subjects)
    if _is_of_variance(request, {levels: group.size for levels, group in subjects.levels.items()}):
        return terms.repeated(request, subjects)
    return _of_pairs(request, subjects)


def _of_rows(request: Effect) -> Report:
    """Each row is one subject, or one pair."""
    from nctdist._tables.columns import WhichColumn

    columns: Sequence[str | None] = request.stack or [request.column]
    if request.versus is not None:
        columns = [request.column, request.versus]
    paired = request.paired or bool(request.stack)
    try:
        samples = read(request, columns, arrangement="paired" if paired else "apart")
    except WhichColumn as error:
        if {"sd", "sd1", "sd1i", "se", "se1", "se1i", "n1"} & {*map(fold, error.columns)}:
            raise ValueError(f"{error}; if each row is a study, give the file to {Effect.table}") from None
        if len(request.factors) == 2:
            advice = f"to cross the two columns of labels alone, give {Effect.association(True)}"
            raise ValueError(f"{error}; {advice}") from None
        raise
    doubts.note_rows(request, samples)
    report, used = _independent(request, samples, {sample.levels: sample.summary.n for sample in samples.groups})
    return disclose(report, samples, samples.rows if len(columns) > 1 else used)


def _read_subjects(request: Effect) -> "Subjects":
    from nctdist._tables.pairs import read_subjects, read_wide

    settings = reading(request)
    if request.stack:
        subjects = read_wide(request.data, request.stack, request.factors, request.id, settings)
    else:
        between = request.between or ()
        subjects = read_subjects(request.data, request.column, request.factors, request[Effect.id], between, settings)
    note_labels(request, subjects.samples, subjects.levels)
    return subjects


def _of_means(request: Effect, subjects: "Subjects") -> Report:
    """Each subject is in one group, and counts as the mean of its rows."""
    samples = subjects.averaged()
    report, used = _independent(request, samples, {levels: group.size for levels, group in subjects.levels.items()})
    count = sum(group["n"] for group in report.record["groups"])
    each = f"Each {subjects.column} counts once, as the mean of its rows"
    report.lines.insert(0, Preamble(f"{each}: {counted(count, 'subject')}."))
    return disclose(report, samples, used, subjects=count, within=[], between=samples.by)


def _of_pairs(request: Effect, subjects: "Subjects") -> Report:
    """Each subject is in both of two groups."""
    sizes = {levels: group.size for levels, group in subjects.levels.items()}
    first, second = (subjects.levels[levels] for levels in _two(request, subjects.samples, sizes))
    if repeat := first.repeat or second.repeat:
        raise doubts.repeated_subject(subjects, repeat)
    samples = subjects.paired(first, second)
    (pairs,) = samples.groups
    doubts.note_pairs(request, subjects, first, second)
    report = differences.measured(request, samples, {pairs.label: pairs})
    count = pairs.summary.n
    report.lines.insert(0, Preamble(terms.design_of(subjects, count, samples.by, [])))
    return disclose(report, samples, 2 * count // subjects.per_row, subjects=count, within=samples.by, between=[])


def _independent(request: Effect, samples: "Samples", sizes: "Mapping[Levels, int]") -> tuple[Report, int]:
    """The answer for independent groups, and how many values it used. `sizes` has the count of each group's."""
    by_levels = {sample.levels: sample for sample in samples.groups}
    of_variance = _is_of_variance(request, sizes)
    chosen = _two(request, samples, sizes) if request.factors and not of_variance else list(by_levels)
    groups = {by_levels[levels].label: by_levels[levels] for levels in chosen}
    if of_variance:
        of_terms = partial(terms.between, request, samples) if len(samples.by) > 1 else None
        report = variance.measured(request, samples, groups, of_terms)
    else:
        report = differences.measured(request, samples, groups)
    return report, sum(sizes[levels] for levels in chosen)


def _is_of_variance(request: Effect, sizes: "Mapping[Levels, int]") -> bool:
    """Whether the answer is η², and not d. `sizes` has the number of values in each group."""
    if not (request.anova or (len(sizes) > 2 and request.groups is None)):
        return False
    for option in OF_D:
        implied = option is Effect.paired and request.has(Effect.id, Effect.stack)
        if request.has(option) and not implied:
            advice = f"give {Effect.stack} two columns alone" if request.stack else f"choose two with {Effect.groups}"
            smallest = min(sizes, key=sizes.__getitem__)
            if sizes[smallest] == 1:
                advice = f"{quoted(', '.join(smallest))} has one value, so mend that label if it is a slip, or {advice}"
            raise UsageError(f"{option} cannot be used with {len(sizes):,} groups; {advice}")
    return True


def _two(request: Effect, samples: "Samples", sizes: "Mapping[Levels, int]") -> "list[Levels]":
    """The two groups to compare, of those whose `sizes` are given. The rows of the others are left out."""
    groups = {", ".join(levels): levels for levels in sizes}
    found = f"column {quoted(', '.join(samples.by))} has {listed(groups)}"
    if request.groups is None:
        if len(groups) != 2:
            raise ValueError(f"d compares two groups, but {found}")
        return list(sizes)
    typed: dict[str, Any] = {",".join(levels): levels for levels in sizes} | groups  # with the spaces or without
    labels = [tidy(str(name)) for name in request.groups]
    chosen = [typed[label] for label in labels if label in typed]
    if len(set(chosen)) != 2:
        raise ValueError(f"{Effect.groups} must name two different groups, not {listed(labels)}; {found}")
    samples.ledger.leave(Reason.other_group, sum(size for levels, size in sizes.items() if levels not in chosen))
    return chosen
