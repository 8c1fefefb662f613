"""The share of variance that groups explain, and the noncentrality behind it."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

import nctdist
from nctdist._models.effects import variance
from nctdist._studies.effects.groups import group_record, group_table, picture
from nctdist._studies.effects.request import Effect
from nctdist._studies.framework.data import skipped
from nctdist._studies.framework.report import Line, Report
from nctdist._studies.framework.words import figure, interval, p_value, typed
from nctdist._tables.sheets import quoted

if TYPE_CHECKING:
    from nctdist._tables.samples import Sample, Samples


def estimate(request: Effect, name: str, value: float, limits: Any, *, exact: bool = True) -> str:
    shown, words = interval([value, *limits], **request.level)
    return f"{name} = {shown}, {'' if exact else 'approximate '}{words}."


def noncentrality(request: Effect, statistic: str, limits: Any) -> tuple[dict[str, Any], str]:
    if limits.high == 0:
        request.note(
            "the upper limit is 0 because the statistic is smaller than even chance would usually make it",
            "approximation",
        )
    words = interval([math.nan, *limits], **request.level)[1]
    return {"nc_low": limits.low, "nc_high": limits.high}, f"{statistic}; noncentrality: {words}."


def explained(request: Effect, name: str, f: float, dfn: float, dfd: float, total: float, limits: Any = None) -> Report:
    """The answer for an F statistic, without the assumptions. The `limits` are those of fixed groups, unless given."""
    share, p = variance.sample_share(f, dfn, dfd), float(nctdist.ncf.sf(f, dfn, dfd, 0))
    statistic = f"F({typed(dfn)}, {typed(dfd)}) = {figure(f, 5)}, {p_value(p)}"
    nc, line = dict.fromkeys(["nc_low", "nc_high"]), f"{statistic}."
    if limits is None:
        ends = nctdist.intervals.ncf(f, dfn, dfd, **request.level)
        limits, (nc, line) = (
            nctdist.intervals.Interval(*variance.shares(ends, total)),
            noncentrality(request, statistic, ends),
        )
    if 0 < limits.high < share:
        request.note(
            "the sample value lies above the interval, since chance alone explains some of any sample's variance",
            "approximation",
        )
    record = {"kind": name, "eta_squared": share, **limits._asdict(), "f": f, "dfn": dfn, "dfd": dfd, "p": p}
    return Report(record | nc | {"total": total}, [estimate(request, name, share, limits), line])


def _one_way(request: Effect, anova: variance.OneWay, total: int, table: Line, terms: Sequence[Line] = ()) -> Report:
    report = explained(request, "Eta^2", float(anova.f), float(anova.dfn), float(anova.dfd), total)
    omega = f"Omega^2 = {figure(float(anova.omega_squared))} estimates the same share of the variance, with less bias."
    assumed = f"{'Factorial' if terms else 'One-way'} ANOVA; assumes independent normal samples with equal SDs."
    return Report(
        report.record | {"omega_squared": float(anova.omega_squared)}, [*report.lines, omega, *terms, table, assumed]
    )


def summarised(request: Effect) -> Report:
    """From the mean, standard deviation and size of each group."""
    means, sds = request[Effect.means], request[Effect.sds]
    sizes: Sequence[float] = request.sizes or [request.n or (request.total or 0) / len(means)] * len(means)
    if request.total and request.total % len(means):
        request.note(
            f"a total of {request.total:,} does not divide among {len(means)} groups, which were taken as equal; see "
            f"{Effect.sizes}"
        )
    if min(sizes) < 1 or sum(sizes) <= len(sizes):
        raise ValueError(f"{Effect.sizes if request.sizes else request.size_option()} leaves no df for error")
    if not len(means) == len(sds) == len(sizes):
        raise ValueError(f"{Effect.means}, {Effect.sds} and {Effect.sizes} must each have one value for every group")
    if len(sizes) == 2:
        request.note(
            f"for Cohen's d of two groups, give {Effect.mean}, {Effect.sd}, {Effect.n}, {Effect.mean2}, {Effect.sd2} "
            f"and {Effect.n2}"
        )
    anova = variance.of_stats(means, sds, sizes)
    return _one_way(request, anova, total := round(sum(sizes)), f"{len(sizes)} groups, {total:,} in total.")


def measured(
    request: Effect, samples: "Samples", groups: "dict[str, Sample]", terms: "Callable[[], Report] | None"
) -> Report:
    """Crossed columns have `terms` too."""
    summaries = [sample.summary for sample in groups.values()]
    if len(summaries) > 2 and all(summary.n == 1 for summary in summaries):
        counts = f"; if it is a table of counts, give their column to {Effect.count}" * (len(samples.by) == 2)
        raise ValueError(
            f"no label in column {quoted(', '.join(samples.by))} recurs, so it does not make groups{counts}"
        )
    anova = variance.of_samples(f"the groups of {quoted(', '.join(samples.by))}", summaries)
    more = terms() if terms else Report({}, [])
    if lone := [label for label, sample in groups.items() if sample.summary.n == 1]:
        request.note(
            f"group {quoted(lone[0])} has one value; if its label is a slip, mend it or leave it out with "
            f"{Effect.where}",
            "reading",
        )
    spreads = [summary.sd for summary in summaries if summary.n >= 10]
    if spreads and max(spreads) > 3 * min(spreads):
        request.note("the largest SD is over three times the smallest, so the interval may not hold", "assumption")
    report = _one_way(request, anova, sum(summary.n for summary in summaries), group_table(samples, groups), more.lines)
    drawn = partial(picture, request, samples, groups, report.lines[0])
    return Report(
        report.record | more.record | group_record(samples, groups), [*report.lines, *skipped(samples)], [drawn]
    )
