"""The share of variance that an effect explains, a model's misfit, and the noncentrality behind each."""

import math
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

import nctdist
from nctdist import intervals, power
from nctdist._applications import variance
from nctdist._applications.arguments import positive, size
from nctdist._studies.data import skipped
from nctdist._studies.effects.groups import group_record, group_table, picture
from nctdist._studies.effects.options import Effect
from nctdist._studies.options import UsageError
from nctdist._studies.report import Line, Report
from nctdist._studies.words import figure, interval, p_value, typed
from nctdist._tables.cells import quoted

if TYPE_CHECKING:
    from nctdist._tables.samples import Sample, Samples


def _estimate(ask: Effect, name: str, value: float, limits: Any) -> str:
    shown, words = interval([value, *limits], **ask.level)
    return f"{name} = {shown}, {words}."


def _noncentrality(ask: Effect, statistic: str, limits: Any) -> tuple[dict[str, Any], str]:
    if limits.high == 0:
        ask.note(
            "the upper limit is 0 because the statistic is smaller than even chance would usually make it",
            "approximation",
        )
    words = interval([math.nan, *limits], **ask.level)[1]
    return {"nc_low": limits.low, "nc_high": limits.high}, f"{statistic}; noncentrality: {words}."


def _total(ask: Effect) -> int | None:
    """Here there is no size but the total, however it is typed."""
    return ask.n if ask.total is None else ask.total


def _one_df(ask: Effect, statistic: str) -> float:
    if len(df := ask[Effect.df]) != 1:
        raise UsageError(f"{statistic} has one {Effect.df}, not {len(df)}")
    return df[0]


def _two_dfs(ask: Effect, n: int | None) -> tuple[float, float]:
    if ask.predictors is not None:
        if n is None or not 0 < ask.predictors < n - 1:
            raise UsageError(
                f"{Effect.predictors} must be at least 1, and needs an {Effect.n} that is greater by 2 or more"
            )
        return ask.predictors, n - ask.predictors - 1
    degrees = ask.df or [df for df in (ask.dfn, ask.dfd) if df is not None]
    if len(degrees) != 2:
        raise UsageError(
            f"give both degrees of freedom, as in {Effect.df([3, 76])}, or for a regression {Effect.predictors} and "
            f"{Effect.n}"
        )
    return degrees[0], degrees[1]


def _explained(ask: Effect, name: str, f: float, dfn: float, dfd: float, n: int | None) -> Report:
    """The answer for an F statistic, without the assumptions."""
    ends, total = intervals.ncf(f, dfn, dfd, **ask.level), dfn + dfd + 1 if n is None else n
    limits = intervals.Interval(*variance.shares(ends, *np.array([dfn, dfd, total])))
    share, p = f * dfn / (f * dfn + dfd), float(nctdist.ncf.sf(f, dfn, dfd, 0))
    statistic = f"F({typed(dfn)}, {typed(dfd)}) = {figure(f, 5)}, {p_value(p)}"
    nc, line = _noncentrality(ask, statistic, ends)
    if 0 < limits.high < share:
        ask.note(
            "the sample value lies above the interval, since chance alone explains some of any sample's variance",
            "approximation",
        )
    record = {"kind": name, "eta_squared": share, **limits._asdict(), "f": f, "dfn": dfn, "dfd": dfd, "p": p}
    return Report(record | nc | {"total": total}, [_estimate(ask, name, share, limits), line])


def from_f(ask: Effect) -> Report:
    """From an F statistic, or from the η² or R² that stands for one."""
    n, f = _total(ask), ask.f
    dfn, dfd = _two_dfs(ask, n)
    if f is None:
        odds = power.f2_from_r_squared(ask[Effect.r2]) if ask.eta2 is None else power.f_from_eta_squared(ask.eta2) ** 2
        f = float(odds * dfd / positive("dfn", dfn))
    elif 0 < f < 0.6:
        ask.note(f"{Effect.f} {typed(f)} was taken for the F statistic, not for Cohen's f")
    name = "Partial eta^2" if ask.r2 is None and ask.predictors is None else "R^2"
    report = _explained(ask, name, f, dfn, dfd, n)
    guessed = " as in a one-way design or a whole regression; else give the total size" * (n is None)
    report.lines.append(f"The limits are nc/(nc + N), with N = {report.record['total']:,.15g}{guessed}.")
    fixed = "predictors; with random ones the interval is too narrow" if name == "R^2" else "groups or predictors"
    report.lines.append(f"Assumes independent normal errors with one SD, and fixed {fixed}.")
    return report


def from_chi2(ask: Effect) -> Report:
    """From a chi-square statistic, or from the RMSEA that stands for one."""
    n, chi2, df = _total(ask), ask.chi2, _one_df(ask, "a chi-square statistic")
    if chi2 is None:
        if n is None or ask.rmsea == 0:
            raise UsageError(
                f"{Effect.rmsea} needs {Effect.n}, and must be positive; one of 0 does not fix the {Effect.chi2} "
                "behind it"
            )
        chi2 = df * (1 + float(positive(str(Effect.rmsea), ask[Effect.rmsea]) ** 2) * max(n - 1, 0))
    limits, p = intervals.ncx2(chi2, df, **ask.level), float(nctdist.ncx2.sf(chi2, df, 0))
    nc, line = _noncentrality(ask, f"Chi-square({typed(df)}) = {figure(chi2, 5)}, {p_value(p)}", limits)
    record = {"kind": "noncentrality", **limits._asdict(), "chi2": chi2, "df": df, "p": p, **nc, "total": n}
    if n is None:
        return Report(
            record, [line, "Assumes a large sample. With its size, a model's RMSEA and Cohen's w are given too."]
        )
    w, w_low, w_high = (math.sqrt(value / max(n, 1)) for value in (chi2, *limits))
    counts = [_estimate(ask, "If it is instead a test of counts, Cohen's w", w, (w_low, w_high))]
    limits = intervals.Interval(*variance.misfits(limits, np.array(df), size(str(Effect.n), n)))
    rmsea = math.sqrt(max(chi2 - df, 0) / (df * (n - 1)))
    record |= {"kind": "RMSEA", "rmsea": rmsea, **limits._asdict(), "w": w, "w_low": w_low, "w_high": w_high}
    usual = "" if ask.has(Effect.confidence) else " Programs for such models print a 90% interval."
    lines: list[Line] = [
        _estimate(ask, "RMSEA", rmsea, limits),
        line,
        f"RMSEA is sqrt(nc/(df*(N - 1))), with N = {n:,}.{usual}",
        "Assumes a model's test of fit, in one large group of normal data.",
        *(counts if ask.rmsea is None else []),
    ]
    return Report(record, lines)


def from_t(ask: Effect) -> Report:
    t, df = ask[Effect.t], _one_df(ask, "a t statistic")
    limits = intervals.nc(t, df, **ask.level)
    nc, line = _noncentrality(ask, f"t({typed(df)}) = {typed(t)}", limits)
    record = {"kind": "noncentrality", **limits._asdict(), "t": t, "df": df, **nc}
    return Report(record, [line, "For Cohen's d, give the sizes in place of the degrees of freedom."])


def _one_way(ask: Effect, anova: variance.OneWay, total: int, table: Line) -> Report:
    report = _explained(ask, "Eta^2", float(anova.f), float(anova.dfn), float(anova.dfd), total)
    omega = f"Omega^2 = {figure(float(anova.omega_squared))} estimates the same share of the variance, with less bias."
    assumed = "One-way ANOVA; assumes independent normal samples with equal SDs."
    return Report(report.record | {"omega_squared": float(anova.omega_squared)}, [*report.lines, omega, table, assumed])


def summarised(ask: Effect) -> Report:
    """From the mean, standard deviation and size of each group."""
    means, sds = ask[Effect.means], ask[Effect.sds]
    sizes = ask.sizes or [ask[Effect.n]] * len(means)
    if not len(means) == len(sds) == len(sizes):
        raise ValueError(f"{Effect.means}, {Effect.sds} and {Effect.sizes} must each have one value for every group")
    if len(sizes) == 2:
        ask.note(
            f"for Cohen's d of two groups, give {Effect.mean}, {Effect.sd}, {Effect.n}, {Effect.mean2}, {Effect.sd2} "
            f"and {Effect.n2}"
        )
    anova = variance.of_stats(means, sds, sizes)
    return _one_way(ask, anova, sum(sizes), f"{len(sizes)} groups, {sum(sizes):,} in total.")


def measured(ask: Effect, samples: "Samples", groups: "dict[str, Sample]") -> Report:
    summaries = [sample.summary for sample in groups.values()]
    if len(summaries) > 2 and all(summary.n == 1 for summary in summaries):
        raise ValueError(f"no label in column {quoted(', '.join(samples.by))} recurs, so it does not make groups")
    anova = variance.of_samples(f"the groups of {quoted(', '.join(samples.by))}", summaries)
    if len(samples.by) > 1:
        ask.note(
            "the crossed columns were taken as one factor, so this is the share of all their effects together",
            "assumption",
        )
    if lone := [label for label, sample in groups.items() if sample.summary.n == 1]:
        ask.note(
            f"group {quoted(lone[0])} has one value; if its label is a slip, mend it or leave it out with "
            f"{Effect.where}",
            "reading",
        )
    spreads = [summary.sd for summary in summaries if summary.n >= 10]
    if spreads and max(spreads) > 3 * min(spreads):
        ask.note("the largest SD is over three times the smallest, so the interval may not hold", "assumption")
    report = _one_way(ask, anova, sum(summary.n for summary in summaries), group_table(samples, groups))
    drawn = partial(picture, ask, samples, groups, report.lines[0])
    return Report(report.record | group_record(samples, groups), [*report.lines, *skipped(samples)], [drawn])
