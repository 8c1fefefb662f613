"""The share of variance that groups explain, and the noncentrality behind it."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

from nctdist import intervals, ncf
from nctdist._models.effects import variance
from nctdist._studies.effects.groups import group_record, group_table, picture
from nctdist._studies.effects.request import Effect
from nctdist._studies.effects.wording import BY_CHANCE, estimate, limits_alone, note_if_outside
from nctdist._studies.framework.report import Line, Report
from nctdist._studies.framework.words import both, figure, p_value, typed
from nctdist._tables.sheets import quoted

if TYPE_CHECKING:
    from nctdist._tables.samples import Sample, Samples


def noncentrality(request: Effect, statistic: str, limits: intervals.Interval) -> tuple[dict[str, Any], str]:
    """The keys and the line for the limits of a noncentrality. `statistic` has what they come from, in words."""
    if limits.high == 0:
        finding = "the upper limit is 0 because the statistic is smaller than even chance would usually make it"
        request.note(finding, "approximation")
    line = f"{statistic}; noncentrality: {limits_alone(request, map(float, limits))}."
    return {"nc_low": limits.low, "nc_high": limits.high}, line


def explained(
    request: Effect,
    name: str,
    f: float,
    dfn: float,
    dfd: float,
    total: float,
    limits: intervals.Interval | None = None,
    omega: float | None = None,
) -> Report:
    """The answer for an F statistic, without the assumptions.

    The `limits` are those of fixed groups, and `omega` is never below zero, unless they are given.
    """
    share, p = variance.sample_share(f, dfn, dfd), float(ncf.sf(f, dfn, dfd, 0))
    statistic = f"F({typed(dfn)}, {typed(dfd)}) = {figure(f, 5)}, {p_value(p)}"
    more: dict[str, Any] = {"nc_low": None, "nc_high": None}
    lines = [f"{statistic}."]
    if limits is None:
        ends = intervals.ncf(f, dfn, dfd, **request.level)
        limits = intervals.Interval(*variance.shares(ends, total))
        more, line = noncentrality(request, statistic, ends)
        more["omega_squared"] = omega = variance.omega_squared(f, dfn, total) if omega is None else omega
        lines = [line, f"Omega^2 = {figure(omega)} estimates the same share of the variance, with less bias."]
    low, high = map(float, limits)
    if high > 0 or more["nc_high"] is None:
        note_if_outside(request, "the sample value", share, (low, high), BY_CHANCE)
    record = {"kind": name, "eta_squared": share, "low": low, "high": high, "f": f, "dfn": dfn, "dfd": dfd, "p": p}
    return Report(record | more | {"total": total}, [estimate(request, name, share, (low, high)), *lines])


def _one_way(request: Effect, anova: variance.OneWay, total: int, table: Line, terms: Sequence[Line] = ()) -> Report:
    report = explained(
        request, "Eta^2", float(anova.f), float(anova.dfn), float(anova.dfd), total, omega=float(anova.omega_squared)
    )
    assumed = f"{'Factorial' if terms else 'One-way'} ANOVA; assumes independent normal samples with equal SDs."
    report.lines += [*terms, table, assumed]
    return report


def summarised(request: Effect) -> Report:
    """The answer from the mean, standard deviation and size of each group."""
    means, sds = request[Effect.means], request[Effect.sds]
    sizes: Sequence[float] = request.sizes or [request.n or (request.total or 0) / len(means)] * len(means)
    if request.total and request.total % len(means):
        finding = f"a total of {request.total:,} does not divide among {len(means)} groups, which were taken as equal"
        request.note(finding, advice=f"see {Effect.sizes}")
    if min(sizes) < 1 or sum(sizes) <= len(sizes):
        raise ValueError(f"{Effect.sizes if request.sizes else request.size_option()} leaves no df for error")
    if not len(means) == len(sds) == len(sizes):
        raise ValueError(f"{Effect.means}, {Effect.sds} and {Effect.sizes} must each have one value for every group")
    if len(sizes) == 2:
        options = [Effect.mean, Effect.sd, Effect.n, Effect.mean2, Effect.sd2, Effect.n2]
        request.note(
            "this is a share of the variance",
            advice=f"for Cohen's d of two groups, give {both(list(map(str, options)))}",
        )
    total = round(sum(sizes))
    return _one_way(request, variance.of_stats(means, sds, sizes), total, f"{len(sizes)} groups, {total:,} in total.")


def measured(
    request: Effect, samples: "Samples", groups: "Mapping[str, Sample]", terms: Callable[[], Report] | None
) -> Report:
    """The answer from groups in data. Those of crossed columns have `terms` too."""
    summaries = [sample.summary for sample in groups.values()]
    if len(summaries) > 2 and all(summary.n == 1 for summary in summaries):
        raise _no_groups(samples.by)
    anova = variance.of_samples(f"the groups of {quoted(', '.join(samples.by))}", summaries)
    more = terms() if terms else Report({}, [])
    if lone := [label for label, sample in groups.items() if sample.summary.n == 1]:
        advice = f"if its label is a slip, mend it or leave it out with {Effect.where}"
        request.note(f"group {quoted(lone[0])} has one value", "reading", advice)
    spreads = [summary.sd for summary in summaries if summary.n >= 10]
    if spreads and max(spreads) > 3 * min(spreads):
        request.note("the largest SD is over three times the smallest, so the interval may not hold", "assumption")
    report = _one_way(request, anova, sum(summary.n for summary in summaries), group_table(samples, groups), more.lines)
    report.record |= more.record | group_record(groups)
    report.pictures = [partial(picture, request, samples, groups, str(report.lines[0]))]
    return report


def _no_groups(by: Sequence[str]) -> ValueError:
    if len(by) == 1:
        return ValueError(f"no label in column {quoted(by[0])} recurs, so it does not make groups")
    problem = (
        f"each combination of {both(list(map(quoted, by)))} has one row, which leaves nothing to estimate the error"
    )
    advice = f"if one of them marks blocks or subjects, give it to {Effect.id} in place of {Effect.by}"
    if len(by) == 2:
        advice += f"; if this is a table of counts, give their column to {Effect.count}"
    return ValueError(f"{problem}; {advice}")
