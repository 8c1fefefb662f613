"""The share of variance that an effect explains, a model's misfit, and the noncentrality behind each."""

import argparse
import math
from typing import TYPE_CHECKING, Any

import nctdist
from nctdist._cli import measurements
from nctdist._cli.effects.groups import group_record, group_table, plot
from nctdist._cli.parsing import UsageError, forbid, need
from nctdist._cli.report import Report, figure, interval, note, p_value, typed
from nctdist._tables.cells import quoted

if TYPE_CHECKING:
    from nctdist._tables.samples import Sample, Samples


def _level(args: argparse.Namespace) -> dict[str, Any]:
    return {"confidence": args.confidence, "alternative": args.alternative}


def _estimate(args: argparse.Namespace, name: str, value: float, limits: Any) -> str:
    shown, words = interval([value, *limits], **_level(args))
    return f"{name} = {shown}, {words}."


def _noncentrality(args: argparse.Namespace, statistic: str, limits: Any) -> tuple[dict[str, Any], str]:
    if limits.high == 0:
        note("the upper limit is 0 because the statistic is smaller than even chance would usually make it")
    words = interval([math.nan, *limits], **_level(args))[1]
    return {"nc_low": limits.low, "nc_high": limits.high}, f"{statistic}; noncentrality: {words}."


def _total(args: argparse.Namespace) -> int | None:
    """Here there is no size but the total, however it is typed."""
    if args.total is not None:
        forbid(args, "with --total", "n")
    total: int | None = args.n if args.total is None else args.total
    return total


def _one_df(args: argparse.Namespace, statistic: str) -> float:
    need(args, statistic, "df")
    if len(args.df) != 1:
        raise UsageError(f"{statistic} has one --df, not {len(args.df)}")
    return float(args.df[0])


def _two_dfs(args: argparse.Namespace, n: int | None) -> tuple[float, float]:
    if args.predictors is not None:
        forbid(args, "with --predictors", "df", "dfn", "dfd")
        if n is None or not 0 < args.predictors < n - 1:
            raise UsageError("--predictors must be at least 1, and needs an --n that is greater by 2 or more")
        return args.predictors, n - args.predictors - 1
    if args.df is not None:
        forbid(args, "with --df", "dfn", "dfd")
    degrees = args.df or [args.dfn, args.dfd]
    if len(degrees) != 2 or None in degrees:
        raise UsageError("give both degrees of freedom, as in --df 3 76, or for a regression --predictors and --n")
    return degrees[0], degrees[1]


def _explained(args: argparse.Namespace, name: str, f: float, dfn: float, dfd: float, n: int | None) -> Report:
    """The answer for an F statistic, without the assumptions."""
    limits = nctdist.intervals.eta_squared(f, dfn, dfd, n=n, **_level(args))
    total = dfn + dfd + 1 if n is None else n
    share, p = f * dfn / (f * dfn + dfd), float(nctdist.ncf.sf(f, dfn, dfd, 0))
    statistic = f"F({typed(dfn)}, {typed(dfd)}) = {figure(f, 5)}, {p_value(p)}"
    nc, line = _noncentrality(args, statistic, nctdist.intervals.ncf(f, dfn, dfd, **_level(args)))
    if 0 < limits.high < share:
        note("the sample value lies above the interval, since chance alone explains some of any sample's variance")
    record = {"kind": name, "eta_squared": share, **limits._asdict(), "f": f, "dfn": dfn, "dfd": dfd, "p": p}
    return record | nc | {"total": total}, [_estimate(args, name, share, limits), line]


def from_f(args: argparse.Namespace) -> Report:
    """From an F statistic, or from the η² or R² that stands for one."""
    from nctdist import power
    from nctdist._applications.arguments import positive

    n, f = _total(args), args.f
    dfn, dfd = _two_dfs(args, n)
    if f is None:
        odds = power.f2_from_r_squared(args.r2) if args.eta2 is None else power.f_from_eta_squared(args.eta2) ** 2
        f = float(odds * dfd / positive("dfn", dfn))
    elif 0 < f < 0.6:
        note(f"--f {typed(f)} was taken for the F statistic, not for Cohen's f")
    name = "Partial eta^2" if args.r2 is None and args.predictors is None else "R^2"
    record, lines = _explained(args, name, f, dfn, dfd, n)
    lines.append(f"The limits are nc/(nc + N), with N = {record['total']:,.15g}")
    lines[-1] += "." if n is not None else " as in a one-way design or a whole regression; else give --total."
    fixed = "predictors; with random ones the interval is too narrow" if name == "R^2" else "groups or predictors"
    return record, [*lines, f"Assumes independent normal errors with one SD, and fixed {fixed}."]


def from_chi2(args: argparse.Namespace) -> Report:
    """From a chi-square statistic, or from the RMSEA that stands for one."""
    from nctdist._applications.arguments import positive

    n, chi2, df = _total(args), args.chi2, _one_df(args, "a chi-square statistic")
    if chi2 is None:
        if n is None or args.rmsea == 0:
            raise UsageError("--rmsea needs --n, and must be positive; one of 0 does not fix the --chi2 behind it")
        chi2 = df * (1 + float(positive("rmsea", args.rmsea) ** 2) * max(n - 1, 0))
    limits, p = nctdist.intervals.ncx2(chi2, df, **_level(args)), float(nctdist.ncx2.sf(chi2, df, 0))
    nc, line = _noncentrality(args, f"Chi-square({typed(df)}) = {figure(chi2, 5)}, {p_value(p)}", limits)
    record = {"kind": "noncentrality", **limits._asdict(), "chi2": chi2, "df": df, "p": p, **nc, "total": n}
    if n is None:
        return record, [line, "Assumes a large sample. With --n, a model's RMSEA and Cohen's w are given too."]
    w, w_low, w_high = (math.sqrt(value / max(n, 1)) for value in (chi2, *limits))
    counts = [_estimate(args, "If it is instead a test of counts, Cohen's w", w, (w_low, w_high))]
    limits = nctdist.intervals.rmsea(chi2, df, n, **_level(args))
    rmsea = math.sqrt(max(chi2 - df, 0) / (df * (n - 1)))
    record |= {"kind": "RMSEA", "rmsea": rmsea, **limits._asdict(), "w": w, "w_low": w_low, "w_high": w_high}
    usual = "" if "confidence" in args.typed else " Programs for such models print --confidence 0.9."
    return record, [
        _estimate(args, "RMSEA", rmsea, limits),
        line,
        f"RMSEA is sqrt(nc/(df*(N - 1))), with N = {n:,}.{usual}",
        "Assumes a model's test of fit, in one large group of normal data.",
        *(counts if args.rmsea is None else []),
    ]


def from_t(args: argparse.Namespace) -> Report:
    df = _one_df(args, "a t statistic")
    limits = nctdist.intervals.nc(args.t, df, **_level(args))
    nc, line = _noncentrality(args, f"t({typed(df)}) = {typed(args.t)}", limits)
    record = {"kind": "noncentrality", **limits._asdict(), "t": args.t, "df": df, **nc}
    return record, [line, "For Cohen's d, give the sizes --n and --n2 in place of --df."]


def _one_way(args: argparse.Namespace, anova: Any, total: int, table: list[str]) -> Report:
    record, lines = _explained(args, "Eta^2", float(anova.f), float(anova.dfn), float(anova.dfd), total)
    omega = f"Omega^2 = {figure(anova.omega_squared)} estimates the same share of the variance, with less bias."
    assumed = "One-way ANOVA; assumes independent normal samples with equal SDs."
    return record | {"omega_squared": anova.omega_squared}, [*lines, omega, *table, assumed]


def summarised(args: argparse.Namespace) -> Report:
    """From the mean, standard deviation and size of each group."""
    need(args, "--means", "sds")
    if (args.sizes is None) == (args.n is None):
        raise UsageError("--means needs either --sizes, or --n for equal groups")
    sizes = args.sizes or [args.n] * len(args.means)
    if not len(args.means) == len(args.sds) == len(sizes):
        raise ValueError("--means, --sds and --sizes must each have one value for every group")
    if len(sizes) == 2:
        note("for Cohen's d of two groups, give --mean, --sd, --n, --mean2, --sd2 and --n2")
    anova = nctdist.intervals.anova_from_stats(args.means, args.sds, sizes)
    return _one_way(args, anova, sum(sizes), [f"{len(sizes)} groups, {sum(sizes):,} in total."])


def measured(args: argparse.Namespace, samples: "Samples", groups: "dict[str, Sample]") -> Report:
    from nctdist.intervals._variance import anova_of

    summaries = [sample.summary for sample in groups.values()]
    if len(summaries) > 2 and all(summary.n == 1 for summary in summaries):
        raise ValueError(f"no label in column {quoted(', '.join(samples.by))} recurs, so it does not make groups")
    anova = anova_of(f"the groups of {quoted(', '.join(samples.by))}", summaries, **_level(args))
    if len(samples.by) > 1:
        note("the crossed columns were taken as one factor, so this is the share of all their effects together")
    if lone := [label for label, sample in groups.items() if sample.summary.n == 1]:
        note(f"group {quoted(lone[0])} has one value; if its label is a slip, mend it or leave it out with --where")
    spreads = [summary.sd for summary in summaries if summary.n >= 10]
    if spreads and max(spreads) > 3 * min(spreads):
        note("the largest SD is over three times the smallest, so the interval may not hold")
    record, lines = _one_way(args, anova, sum(summary.n for summary in summaries), group_table(samples, groups))
    if args.plot:
        plot(args, samples, groups, lines[0])
    return record | group_record(samples, groups), [*lines, *measurements.skipped(samples)]
