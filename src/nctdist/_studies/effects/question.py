"""`effect`: the sources of an estimate, and the options that go with each."""

from collections.abc import Callable, Mapping, Sequence
from typing import TypeVar

from nctdist._studies.data import DATA, READING, factors, read, reading
from nctdist._studies.effects import differences, table, variance
from nctdist._studies.effects.options import Effect
from nctdist._studies.labels import note_subjects
from nctdist._studies.options import UsageError
from nctdist._studies.question import Question
from nctdist._studies.report import Report
from nctdist._studies.rules import Absent, Bars, Case, Either, Needs, OneOf
from nctdist._tables.cells import fold, listed, quoted, tidy

T = TypeVar("T")


def _measured(ask: Effect) -> Report:
    from nctdist._tables.layout import WhichColumn
    from nctdist._tables.pairs import read_subjects

    if ask.id is not None:
        subjects = read_subjects(ask.data, ask.column, factors(ask), ask.id, reading(ask))
        samples = subjects.paired(*_two(subjects.levels, subjects.samples.by, ask.groups).values())
        return differences.measured(ask, samples, {sample.label: sample for sample in samples.groups})
    try:
        samples = read(ask, [ask.column, *([] if ask.versus is None else [ask.versus])], paired=ask.paired)
    except WhichColumn as error:
        if any(fold(name).startswith("sd") for name in error.columns):
            raise ValueError(f"{error}; if each row is a study, give the file to {Effect.table}") from None
        raise
    groups = {sample.label: sample for sample in samples.groups}
    note_subjects(ask, samples, selected=bool(ask.where))
    if ask.anova or (len(groups) > 2 and ask.groups is None):
        for option in _OF_D:
            if ask.has(option):
                raise UsageError(
                    f"{option} cannot be used with {len(groups):,} groups; choose two with {Effect.groups}"
                )
        return variance.measured(ask, samples, groups)
    if ask.by is not None:
        groups = _two({sample.levels: sample for sample in samples.groups}, samples.by, ask.groups)
    return differences.measured(ask, samples, groups)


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


_OF_D = (Effect.paired, Effect.bounds, Effect.alpha, Effect.standardizer, Effect.mu)
_SIZES = (Effect.n, Effect.n2, Effect.total)
_IN_ALL = {Effect.n: "Total size"}
_PAIRS = Bars(
    Either(Effect.paired, Effect.correlation), Effect.n2, Effect.total, why=f", where {Effect.n} counts the pairs"
)
_SIZED = Needs((), Effect.n, Effect.total, any_of=True, say=f"a reported effect needs {Effect.n}")
_SOURCES: list[tuple[Callable[[Effect], Report], Case]] = [
    (
        _measured,
        Case(
            "From data",
            Effect.data,
            [*DATA, Effect.groups, Effect.versus, Effect.id, Effect.anova, Effect.plot, *_OF_D],
            "scores.csv --column score --by group",
            [
                Bars(Absent(Effect.by), Effect.groups, Effect.id),
                Bars(Effect.versus, Effect.by),
                Bars((Absent(Effect.versus), Absent(Effect.id)), Effect.paired, why=", one of which makes the pairs"),
                Bars(Effect.id, Effect.anova),
                Bars(Effect.anova, Effect.groups, *_OF_D),
            ],
        ),
    ),
    (
        table.studies,
        Case(
            "From a table with a study in each row",
            Effect.table,
            [Effect.columns, Effect.output, *READING, *_OF_D, Effect.correlation],
            "--table trials.csv",
        ),
    ),
    (variance.from_t, Case("The noncentrality of a t", (Effect.t, Effect.df), [], "--t 2.7 --df 20")),
    (
        differences.reported,
        Case(
            "From a reported d or t",
            Either(Effect.d, Effect.t),
            [*_SIZES, *_OF_D[:3]],
            "--t 2.7 --n 35 --n2 29",
            [OneOf("the effect", Effect.d, Effect.t), _PAIRS, _SIZED],
        ),
    ),
    (
        differences.summarised,
        Case(
            "From one mean or two",
            Effect.mean,
            [Effect.sd, Effect.n, Effect.mean2, Effect.sd2, Effect.n2, Effect.total, Effect.correlation, *_OF_D],
            "--mean 5.2 --sd 1.1 --n 20 --mean2 4.6 --sd2 1.3 --n2 22",
            [
                Needs(Effect.mean, Effect.sd),
                Needs(Either(Effect.mean2, Effect.sd2), Effect.mean2, Effect.sd2),
                Bars(Absent(Effect.mean2), Effect.n2, Effect.total, Effect.correlation),
                Needs(
                    (Effect.paired, Effect.mean2),
                    Effect.correlation,
                    say=f"{Effect.paired} with two means needs {Effect.correlation}",
                ),
                _PAIRS,
                _SIZED,
            ],
        ),
    ),
    (
        variance.summarised,
        Case(
            "From the means of several groups",
            Effect.means,
            [Effect.sds, Effect.sizes, Effect.n],
            "--means 10 12 15 --sds 6 5.5 6.2 --n 20",
            [
                Needs(Effect.means, Effect.sds),
                OneOf("the size", Effect.n, Effect.sizes),
                Needs(Effect.means, Effect.n, Effect.sizes, any_of=True),
            ],
        ),
    ),
    (
        variance.from_f,
        Case(
            "From an F statistic, eta squared or R squared",
            Either(Effect.f, Effect.eta2, Effect.r2),
            [Effect.df, Effect.dfn, Effect.dfd, Effect.predictors, Effect.n, Effect.total],
            "--f 5 --df 3 76 --confidence 0.9",
            [
                OneOf("the effect", Effect.f, Effect.eta2, Effect.r2),
                Bars(Effect.predictors, Effect.df, Effect.dfn, Effect.dfd),
                Bars(Effect.df, Effect.dfn, Effect.dfd),
            ],
            _IN_ALL,
        ),
    ),
    (
        variance.from_chi2,
        Case(
            "From a chi-square statistic or an RMSEA",
            Either(Effect.chi2, Effect.rmsea),
            [Effect.df, Effect.n, Effect.total],
            "--chi2 85.3 --df 24 --n 301 --confidence 0.9",
            [OneOf("the statistic", Effect.chi2, Effect.rmsea), Needs(Either(Effect.chi2, Effect.rmsea), Effect.df)],
            _IN_ALL,
        ),
    ),
]


def _answer(ask: Effect) -> Report:
    report = next(estimate for estimate, case in _SOURCES if case is EFFECT.case(ask.given))(ask)
    if report.delimited is None:
        report.record |= ask.level
    return report


EFFECT: Question[Effect] = Question(
    Effect,
    _answer,
    f"Cohen's d and Hedges' g come from data, from means and SDs, or from a reported d or t. Without {Effect.n2}, a "
    "reported value is that of one sample or of pairs. Three groups or more, or a reported F, give eta^2; a chi-square "
    "gives the RMSEA. An interval is exact unless it says otherwise.",
    [case for _, case in _SOURCES],
    rules=[
        Bars(Effect.total, Effect.n, Effect.n2),
        Bars(Absent(Effect.bounds), Effect.alpha, why=f"; the level of an interval is {Effect.confidence}"),
    ],
    examples=[
        "pressure.csv --column after --versus before --paired",
        "visits.csv --column score --by visit --id subject --groups post pre --standardizer average",
        "strength.csv --column strength --by lot",
        "--d 0.1 --n 80 --n2 80 --bounds -0.5 0.5",
        "--r2 0.3 --predictors 4 --n 60",
    ],
    lacking=f"give {Effect.data}, a {Effect.table} of studies, or a reported "
    f"{Effect.d}, {Effect.t}, {Effect.mean}, {Effect.f}, {Effect.r2} or {Effect.chi2}",
)
