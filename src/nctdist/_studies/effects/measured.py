"""`effect` on data: which estimate its columns and groups call for."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, TypeVar

from nctdist._studies.effects import counts, differences, terms, variance
from nctdist._studies.effects.request import OF_D, Effect
from nctdist._studies.framework.data import factors, read, reading
from nctdist._studies.framework.labels import note_effect_data
from nctdist._studies.framework.options import UsageError
from nctdist._studies.framework.report import Report
from nctdist._tables.sheets import fold, listed, quoted, tidy

if TYPE_CHECKING:
    from nctdist._tables.samples import Samples

T = TypeVar("T")


def estimate(request: Effect) -> Report:
    from nctdist._tables.pairs import read_subjects

    if request.id is None:
        samples = _rows(request)
        note_effect_data(request, samples)
        return _independent(request, samples)
    subjects = read_subjects(request.data, request.column, factors(request), request.id, reading(request))
    if not request.by or (subjects.are_nested() and not request.paired):
        report = _independent(request, subjects.averaged())
        report.lines.insert(-1, f"Each {subjects.column} counts once, as the mean of its rows.")
        return report
    if _of_variance(request, len(subjects.levels)):
        return terms.repeated(request, subjects)
    samples = subjects.paired(*_two(subjects.levels, subjects.samples.by, request.groups).values())
    return differences.measured(request, samples, {sample.label: sample for sample in samples.groups})


def _rows(request: Effect) -> "Samples":
    from nctdist._tables.layout import WhichColumn

    try:
        return read(
            request, [request.column, *([] if request.versus is None else [request.versus])], paired=request.paired
        )
    except WhichColumn as error:
        if {"sd", "sd1", "sd1i", "se", "se1", "se1i", "n1"} & {*map(fold, error.columns)}:
            raise ValueError(f"{error}; if each row is a study, give the file to {Effect.table}") from None
        if len(factors(request)) == 2:
            raise ValueError(f"{error}; to cross the two columns of labels alone, give {counts.ONE_EACH}") from None
        raise


def _independent(request: Effect, samples: "Samples") -> Report:
    groups = {sample.label: sample for sample in samples.groups}
    if _of_variance(request, len(groups)):
        return variance.measured(
            request, samples, groups, partial(terms.between, request, samples) if samples.by[1:] else None
        )
    if request.by is not None:
        groups = _two({sample.levels: sample for sample in samples.groups}, samples.by, request.groups)
    return differences.measured(request, samples, groups)


def _of_variance(request: Effect, groups: int) -> bool:
    """Whether the answer is η², and not d."""
    wanted = request.anova or (groups > 2 and request.groups is None)
    for option in OF_D if wanted else ():
        if request.has(option) and (option, request.id is None) != (Effect.paired, False):
            raise UsageError(f"{option} cannot be used with {groups:,} groups; choose two with {Effect.groups}")
    return wanted


def _two(by_levels: Mapping[tuple[str, ...], T], by: list[str], chosen: Sequence[object] | None) -> dict[str, T]:
    """The two groups to compare, by their labels."""
    groups = {", ".join(levels): group for levels, group in by_levels.items()}
    found = f"column {quoted(', '.join(by))} has {listed(groups)}"
    if chosen is None:
        if len(groups) != 2:
            advice = f"; choose two with {Effect.groups}" if len(groups) > 2 else ""
            raise ValueError(f"d compares two groups, but {found}{advice}")
        return groups
    crossed = {",".join(levels): ", ".join(levels) for levels in by_levels}  # typed without the spaces
    labels = [crossed.get(label, label) for label in (tidy(str(name)) for name in chosen)]
    if labels[0] == labels[1] or not set(labels) <= set(groups):
        raise ValueError(f"{Effect.groups} must name two different groups, not {listed(labels)}; {found}")
    return {label: groups[label] for label in labels}
