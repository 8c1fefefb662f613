"""`effect`: the sources of an estimate, and the options that go with each."""

from collections.abc import Callable

from nctdist._studies.effects import association, counts, differences, measured, statistics, table, variance
from nctdist._studies.effects.request import OF_D, OF_T, Effect
from nctdist._studies.framework import unsupported
from nctdist._studies.framework.data import DATA, READING
from nctdist._studies.framework.question import Question
from nctdist._studies.framework.report import Report
from nctdist._studies.framework.rules import Absent, Bars, Case, Either, Needs, OneOf

_SIZES = (Effect.n, Effect.n2, Effect.total)
_PAIRS = Bars(
    Either(Effect.paired, Effect.correlation), Effect.n2, Effect.total, why=f", where {Effect.n} counts the pairs"
)
_NO_MARGIN = Absent(Effect.margin), Absent(Effect.bounds)
_SIZED = Needs((), Effect.n, Effect.total, any_of=True, say=f"a reported effect needs {Effect.n}")
_SOURCES: list[tuple[Callable[[Effect], Report], Case]] = [
    (
        measured.estimate,
        Case(
            "From data",
            Effect.data,
            [
                *DATA,
                Effect.groups,
                Effect.versus,
                Effect.id,
                Effect.between,
                Effect.stack,
                Effect.anova,
                Effect.plot,
                *OF_D,
            ],
            "scores.csv --column score --by group",
            [
                Bars(Effect.stack, Effect.column, Effect.versus, Effect.groups),
                Bars((Absent(Effect.by), Absent(Effect.between)), Effect.groups),
                Bars(Effect.versus, Effect.by, Effect.between, Effect.id),
                Bars(
                    (Absent(Effect.versus), Absent(Effect.id), Absent(Effect.stack)),
                    Effect.paired,
                    why=", one of which makes the pairs",
                ),
                Bars((Effect.id, Absent(Effect.by), Absent(Effect.stack)), Effect.paired),
                Bars(Effect.anova, Effect.groups, *OF_D),
            ],
        ),
    ),
    (
        counts.estimate,
        Case(
            "From counts in two crossed columns",
            (Effect.data, Either(Effect.count, Effect.association)),
            [option for option in DATA if option is not Effect.column],
            "outcomes.csv --by arm --by outcome --count count",
            [OneOf("the counts", Effect.count, Effect.association)],
        ),
    ),
    (
        association.measured,
        Case(
            "A correlation of two columns",
            (Effect.data, Effect.versus, Effect.association),
            [*(option for option in DATA if option is not Effect.by), Effect.plot],
            "pressure.csv --column after --versus before --association",
        ),
    ),
    (
        table.studies,
        Case(
            "From a table with a study in each row",
            Effect.table,
            [Effect.columns, Effect.standard_errors, Effect.output, *READING, *OF_D, Effect.correlation],
            "--table trials.csv",
            [Needs(Effect.standard_errors, Effect.columns)],
        ),
    ),
    (
        statistics.from_t,
        Case(
            "The noncentrality of a t",
            (Effect.t, Effect.df, Absent(Effect.n), Absent(Effect.total)),
            OF_T,
            "--t 2.7 --df 20",
            [Bars(Absent(Effect.n), *OF_T, why=f", since d needs the size, and for two groups {Effect.n2} too")],
        ),
    ),
    (
        differences.reported,
        Case(
            "From a reported d or t",
            Either(Effect.d, Effect.t),
            [*_SIZES, Effect.df, *OF_T, Effect.margin],
            "--t 2.7 --n 35 --n2 29",
            [
                OneOf("the effect", Effect.d, Effect.t),
                Bars(
                    Either(Effect.d, Effect.t),
                    Effect.margin,
                    why=f", which has no units; give the means and SDs, or {Effect.bounds} in SDs",
                ),
                _PAIRS,
                _SIZED,
            ],
        ),
    ),
    (
        differences.summarised,
        Case(
            "From one mean or two",
            Effect.mean,
            [Effect.sd, Effect.n, Effect.mean2, Effect.sd2, Effect.n2, Effect.total, Effect.correlation, *OF_D],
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
            [Effect.sds, Effect.sizes, Effect.n, Effect.total],
            "--means 10 12 15 --sds 6 5.5 6.2 --n 20",
            [
                Needs(Effect.means, Effect.sds),
                OneOf("the size", Effect.n, Effect.sizes, Effect.total),
                Needs(Effect.means, Effect.n, Effect.sizes, Effect.total, any_of=True),
            ],
        ),
    ),
    (
        statistics.from_f,
        Case(
            "From an F statistic, eta squared or R squared",
            Either(Effect.f, Effect.eta2, Effect.r2),
            [
                Effect.df,
                Effect.dfn,
                Effect.dfd,
                Effect.predictors,
                Effect.n,
                Effect.total,
                Effect.measurements,
                Effect.random,
            ],
            "--f 5 --df 3 76 --confidence 0.9",
            [
                OneOf("the effect", Effect.f, Effect.eta2, Effect.r2),
                Bars(Effect.predictors, Effect.df, Effect.dfn, Effect.dfd),
                Bars(Effect.df, Effect.dfn, Effect.dfd),
                Bars(Either(Effect.random, Effect.predictors, Effect.r2), Effect.measurements),
                Needs(
                    Effect.measurements,
                    Effect.total,
                    Effect.n,
                    any_of=True,
                    say=f"{Effect.measurements} needs the number of subjects, as {Effect.total}",
                ),
            ],
        ),
    ),
    (
        association.reported,
        Case(
            "From a correlation",
            Effect.correlation,
            [Effect.n, Effect.total],
            "--r 0.4 --n 30",
            [_SIZED],
        ),
    ),
    (
        statistics.from_chi2,
        Case(
            "From a chi-square statistic or an RMSEA",
            Either(Effect.chi2, Effect.rmsea),
            [Effect.df, Effect.levels, Effect.n, Effect.total],
            "--chi2 85.3 --df 24 --n 301 --confidence 0.9",
            [
                OneOf("the statistic", Effect.chi2, Effect.rmsea),
                Needs(Either(Effect.chi2, Effect.rmsea), Effect.df, Effect.levels, any_of=True),
                Bars(Effect.rmsea, Effect.levels),
                Needs(Effect.levels, Effect.n, Effect.total, any_of=True),
            ],
        ),
    ),
    (
        statistics.from_cv,
        Case("From a coefficient of variation", Effect.cv, [Effect.n, Effect.total], "--cv 2% --n 6", [_SIZED]),
    ),
]


def _answer(request: Effect) -> Report:
    chosen = EFFECT.case(request.given)
    report = next(estimate for estimate, case in _SOURCES if case is chosen)(request)
    if report.listing is None:
        report.record |= request.level
    return report


EFFECT: Question[Effect] = Question(
    Effect,
    _answer,
    f"Cohen's d and Hedges' g come from data, from means and SDs, or from a reported d or t. Without {Effect.n2}, a "
    "reported value is that of one sample or of pairs. Three groups or more, or a reported F, give eta^2, and crossed "
    f"columns give that of each term, with {Effect.id} for repeated measures. Counts give Cramer's V, and a model's "
    f"chi-square its RMSEA. {Effect.margin} tests a difference for equivalence or non-inferiority. "
    "An interval is exact unless it says otherwise.",
    [case for _, case in _SOURCES],
    rules=[
        Bars(Effect.total, Effect.n, Effect.n2),
        OneOf("the margin", Effect.margin, Effect.bounds),
        Bars(_NO_MARGIN, Effect.alpha, why=f"; the level of an interval is {Effect.confidence}"),
        Bars(_NO_MARGIN, Effect.better),
        Bars(Absent(Effect.bayes), Effect.prior_scale),
        Bars((), Effect.period, Effect.crossover, why=f"here: {unsupported.CROSSOVER_ANALYSIS}"),
        Bars(
            (),
            Effect.design,
            why=f"here: pairs are {Effect.paired}, and two groups need nothing; {unsupported.CROSSOVER_ANALYSIS}",
        ),
        Bars((), Effect.covariate, why=f"here: {unsupported.ADJUSTED_ANALYSIS}"),
        Bars((), Effect.log, why=f"here: {unsupported.RATIO_ANALYSIS}"),
        Bars((), Effect.nonparametric, why=f"here: {unsupported.RANK_TEST}"),
        Bars((), Effect.multivariate, why=f"here: {unsupported.MANOVA_ANALYSIS}"),
        Bars((), Effect.test, why=f"here, where the columns choose a t, F or chi-square test; {unsupported.RANK_TEST}"),
    ],
    examples=[
        "pressure.csv --column after --versus before --paired",
        "visits.csv --column score --by visit --id subject --groups post pre --standardizer average",
        "strength.csv --column strength --by lot",
        "scores.csv --column score --by group --groups treated control --margin 3 --better higher --alpha 0.025",
        "pressure.csv --stack after before",
        "--t 2.2 --n 20 --n2 20 --bayes",
        "--d 0.1 --n 80 --n2 80 --bounds -0.5 0.5",
        "growth.csv --column height --by feed --by week --id plant",
        "--f 20 --df 1 29 --total 30 --measurements 2",
        "--r2 0.3 --predictors 4 --n 60 --random",
        "--chi2 12.6 --n 200 --levels 2x3",
    ],
    lacking=f"give {Effect.data}, a {Effect.table} of studies, or a reported "
    f"{Effect.d}, {Effect.t}, {Effect.mean}, {Effect.f}, {Effect.r}, {Effect.r2}, {Effect.cv} or {Effect.chi2}",
)
