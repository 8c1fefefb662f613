"""`effect` on data: which estimate its columns and groups call for."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, TypeVar

from nctdist._studies.data import factors, read, reading
from nctdist._studies.effects import counts, differences, terms, variance
from nctdist._studies.effects.options import OF_D, Effect
from nctdist._studies.labels import note_effect_data
from nctdist._studies.options import UsageError
from nctdist._studies.report import Report
from nctdist._tables.cells import fold, listed, quoted, tidy

if TYPE_CHECKING:
    from nctdist._tables.samples import Samples

T = TypeVar("T")


def estimate(ask: Effect) -> Report:
    from nctdist._tables.pairs import read_subjects

    if ask.id is None:
        samples = _rows(ask)
        note_effect_data(ask, samples)
        return _independent(ask, samples)
    subjects = read_subjects(ask.data, ask.column, factors(ask), ask.id, reading(ask))
    if not ask.by or (subjects.are_nested() and not ask.paired):
        report = _independent(ask, subjects.averaged())
        report.lines.insert(-1, f"Each {subjects.column} counts once, as the mean of its rows.")
        return report
    if _of_variance(ask, len(subjects.levels)):
        return terms.repeated(ask, subjects)
    samples = subjects.paired(*_two(subjects.levels, subjects.samples.by, ask.groups).values())
    return differences.measured(ask, samples, {sample.label: sample for sample in samples.groups})


def _rows(ask: Effect) -> "Samples":
    from nctdist._tables.layout import WhichColumn

    try:
        return read(ask, [ask.column, *([] if ask.versus is None else [ask.versus])], paired=ask.paired)
    except WhichColumn as error:
        if {"sd", "sd1", "sd1i", "se", "se1", "se1i", "n1"} & {*map(fold, error.columns)}:
            raise ValueError(f"{error}; if each row is a study, give the file to {Effect.table}") from None
        if len(factors(ask)) == 2:
            raise ValueError(f"{error}; to cross the two columns of labels alone, give {counts.ONE_EACH}") from None
        raise


def _independent(ask: Effect, samples: "Samples") -> Report:
    groups = {sample.label: sample for sample in samples.groups}
    if _of_variance(ask, len(groups)):
        return variance.measured(ask, samples, groups, partial(terms.between, ask, samples) if samples.by[1:] else None)
    if ask.by is not None:
        groups = _two({sample.levels: sample for sample in samples.groups}, samples.by, ask.groups)
    return differences.measured(ask, samples, groups)


def _of_variance(ask: Effect, groups: int) -> bool:
    """Whether the answer is η², and not d."""
    wanted = ask.anova or (groups > 2 and ask.groups is None)
    for option in OF_D if wanted else ():
        if ask.has(option) and (option, ask.id is None) != (Effect.paired, False):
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
