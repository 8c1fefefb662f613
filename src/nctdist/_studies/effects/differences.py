"""A mean or a difference, in standard deviations and in its own units, from data or from what a paper reports."""

import math
import re
from collections.abc import Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from nctdist._models.effects.limits import effect_from
from nctdist._models.effects.standardizers import (
    KINDS,
    KindOfD,
    Standardized,
    Standardizer,
    standardize_samples,
    standardize_stats,
)
from nctdist._models.effects.units import in_units
from nctdist._models.layouts import Design, precision_of
from nctdist._numerics.arguments import positive
from nctdist._studies.effects import evidence
from nctdist._studies.effects.groups import group_record, group_table, picture
from nctdist._studies.effects.request import Effect
from nctdist._studies.effects.wording import estimate, note_if_outside
from nctdist._studies.framework.arrangements import assumptions, halves
from nctdist._studies.framework.options import UsageError
from nctdist._studies.framework.report import Hint, Line, Report
from nctdist._studies.framework.words import figure, typed, unit_suffix
from nctdist._tables.sheets import quoted

if TYPE_CHECKING:
    from nctdist._tables.samples import Sample, Samples

_SPLIT = "the total was split evenly between two groups"
_UNEVEN = f"if they differ, give {Effect.n} and {Effect.n2}"
_CONTROL = re.compile(r"(?i)(control|ctrl|placebo|baseline|before|pre(-?test)?|ref(erence)?|sham|untreated)s?\b")


def kind_of(request: Effect, design: Design) -> tuple[Standardizer | None, KindOfD]:
    """The library's standardizer, and the kind of d that it gives."""
    word = request.standardizer
    given = Effect.standardizer(word)
    if word == "differences" and design != "paired":
        raise UsageError(f"{given} needs {Effect.paired}")
    if word is not None and design == "one-sample":
        raise UsageError(f"{given} needs two groups or pairs")
    standardizer: Standardizer | None = None
    if word == "average" or word == "control":
        standardizer = word
    elif word == "pooled" and design == "paired":
        standardizer = "average"
    kind = KINDS[design, standardizer]
    if request.bounds and not kind.exact:
        advice = f"{Effect.margin} tests the difference in its own units"
        raise UsageError(f"{Effect.bounds} cannot be used with {given}, which has no exact test; {advice}")
    if request.bayes and not kind.exact:
        raise UsageError(f"{Effect.bayes} cannot be used with {given}, since it rests on the usual t, with one SD")
    return standardizer, kind._replace(name=kind.name.replace("Δ", "delta"))


class _Sample(NamedTuple):
    """Where a d comes from."""

    design: Design
    sizes: Sequence[int]
    kind: KindOfD
    quantity: str | None = None  # what is estimated in the data's units, such as "mean(a) minus mean(b)", if known
    unit: str = ""

    @property
    def in_words(self) -> str:
        if self.design == "two-sample":
            return f"Two groups of {self.sizes[0]:,} and {self.sizes[1]:,}"
        return f"{self.sizes[0]:,} pairs" if self.design == "paired" else f"One sample of {self.sizes[0]:,}"

    @property
    def assumed(self) -> str:
        if self.kind.exact:
            return assumptions(self.design)
        return (
            f"Assumes {'normal pairs' if self.design == 'paired' else 'independent normal samples'}; "
            "the SDs may differ."
        )


def _report(request: Effect, found: Standardized, sample: _Sample, details: Sequence[Line]) -> tuple[Report, str]:
    """The answer, which opens with any test that was asked for; and the sentence that has d."""
    kind, unit = sample.kind, unit_suffix(sample.unit)
    fields = effect_from(found, request.confidence, request.alternative)
    d, low, high, g = (float(fields[key]) for key in ("d", "low", "high", "g"))
    record: dict[str, Any] = {
        **fields,
        "kind": kind.name,
        "exact": kind.exact,
        "design": sample.design,
        "n": sample.sizes[0],
    }
    record["n2"] = sample.sizes[1] if len(sample.sizes) == 2 else None
    headline = estimate(request, kind.name, d, (low, high), exact=kind.exact)
    note_if_outside(request, "the sample's d", d, (low, high))
    statistic = f"t = {figure(float(fields['t']))} with df = {figure(float(fields['df']))}."
    lines: list[Line] = [f"{headline} That is in SDs."]
    if sample.quantity is not None:
        units = {key: float(value) for key, value in in_units(found, **request.level).items()}
        record |= units
        name = "Mean" if sample.design == "one-sample" and not request.mu else "Difference"
        difference = estimate(request, name, units["diff"], (units["diff_low"], units["diff_high"]))
        lines = [
            f"{headline} That is in SDs of {figure(units['sd'], 5)}{unit}.",
            f"{difference[:-1]}{unit or ', in the units of the data'}; the SD has {figure(units['sd_df'])} df.",
        ]
    lines.append(statistic if math.isnan(g) else f"Hedges' g = {figure(g)}; {statistic}")
    tests = []
    if request.margin:
        welch = sample.design == "two-sample" and not kind.exact
        tests.append(evidence.of_margin(request, found, f"value of {sample.quantity}", unit, welch=welch))
        if sample.design != "one-sample":
            evidence.note_ratios(request)
    if request.bounds:
        tests.append(evidence.of_bounds(request, found, None if sample.quantity is None else unit))
    if request.bayes:
        tests.append(evidence.of_bayes(request, found))
    for test in reversed(tests):
        record |= test.record
        lines[:0] = test.lines
    pictures = [partial(evidence.picture, record)] if "equivalence" in record else []
    return Report(record, [*lines, *details, sample.assumed], pictures), headline


def _sizes(request: Effect, *, two: bool) -> list[int]:
    """The sizes that were reported. `two` is whether there are known to be two groups, each with its own SD."""
    sizes = _read_sizes(request, two=two)
    least = 1 if len(sizes) == 2 and not two and sum(sizes) > 2 else 2  # a pooled SD can do with one value in a group
    for option, count in zip((Effect.n, Effect.n2), sizes, strict=False):
        if count < least:
            raise ValueError(f"{option if request.has(option) else Effect.total} is too small to estimate an SD")
    return sizes


def _read_sizes(request: Effect, *, two: bool) -> list[int]:
    if request.df:
        return _from_df(request, request.one_df("a t statistic"))
    if request.total is not None:
        request.note(_SPLIT, advice=_UNEVEN)
        return list(halves(request.total))
    n = request[Effect.n]
    if request.n2 is not None:
        return [n, request.n2]
    return [n, n] if two and not request.pairs else [n]


def _from_df(request: Effect, df: float) -> list[int]:
    """The df show whether a size is that of one sample, of each of two, or of both."""
    given = request[request.size_option()]
    readings = [[given, request.n2]] if request.n2 else [[given]]
    if not request.n2 and not request.pairs:
        readings.append(list(halves(given)))
        if request.total is None:
            readings.append([given, given])
    sizes = next((sizes for sizes in readings if sum(sizes) - len(sizes) == df), None)
    if sizes is None:
        advice = f"give those of two groups as {Effect.n} and {Effect.n2}"
        if df % 1:
            advice = f"Welch's t does not give d, but {Effect.mean} and {Effect.sd} of each group do"
        raise ValueError(f"{Effect.df(df)} is not that of the sizes; {advice}")
    if len(sizes) == 2 and sum(sizes) == given:
        request.note(_SPLIT, advice=_UNEVEN)
    return sizes


def _design(samples: int, *, paired: bool) -> Design:
    if paired:
        return "paired"
    return "one-sample" if samples == 1 else "two-sample"


def reported(request: Effect) -> Report:
    """The answer from a d or a t."""
    sizes = _sizes(request, two=False)
    design, precision = _design(len(sizes), paired=request.pairs), precision_of(*sizes)
    d = np.asarray(request[Effect.d] if request.t is None else request.t * precision.error)
    sample = _Sample(design, sizes, kind_of(request, design)[1])
    details: list[Line] = [f"{sample.in_words}; d is over {sample.kind.sd}."]
    if design == "one-sample":
        details = [f"{sample.in_words}, or as many pairs.", Hint("Two groups need the size of the second.")]
    return _report(request, Standardized.exactly(d, np.array(1.0), precision), sample, details)[0]


def summarised(request: Effect) -> Report:
    """The answer from means, standard deviations and sizes."""
    mean = request[Effect.mean]
    sd = np.array(request[Effect.sd])
    mu = request.mu or 0.0
    sizes = _sizes(request, two=request.mean2 is not None)
    design = _design(len(sizes), paired=request.pairs)
    standardizer, kind = kind_of(request, design)
    if request.mean2 is None:
        if standardizer is not None:
            raise UsageError(f"{Effect.standardizer(request.standardizer)} needs {Effect.mean2} and {Effect.sd2}")
        _note_zero(request, design, f"{Effect.mean2} and {Effect.sd2}")
        found = Standardized.exactly(np.array(mean - mu), positive(str(Effect.sd), sd), precision_of(*sizes))
        terms, names = [mean, mu], ["the mean"]
    else:
        n, n2 = np.array([sizes[0], sizes[-1]], float)
        r = None if request.correlation is None else np.array(request.correlation)
        difference = np.array(mean - request.mean2 - mu)
        found = standardize_stats(difference, sd, n, np.array(request.sd2), n2, r, standardizer)
        terms, names = [mean, request.mean2, *filter(None, [mu])], ["the first mean", "the second"]
    sample = _Sample(design, sizes, kind, " minus ".join([*names, *map(typed, filter(None, [mu]))]))
    detail = f"{sample.in_words}; d is {' minus '.join(map(typed, terms))}, over {kind.sd}."
    report = _report(request, found, sample, [detail])[0]
    report.record["mu"] = mu
    return report


def _note_zero(request: Effect, design: Design, options: str) -> None:
    if design == "one-sample" and request.mu is None and not request.margin:
        advice = f"give {Effect.mu} for another value, or {options} to compare two groups"
        request.note("the mean was compared with 0", advice=advice)


def measured(request: Effect, samples: "Samples", groups: "Mapping[str, Sample]") -> Report:
    """The answer from one group of data or two. Pairs are the one group of their differences."""
    summaries, mu = [sample.summary for sample in groups.values()], request.mu or 0.0
    design = _design(len(groups), paired=bool(samples.members))
    standardizer, kind = kind_of(request, design)
    _note_zero(request, design, f"{Effect.by} or {Effect.versus}")
    members = {sample.label: sample for sample in samples.members}
    name = " and ".join(map(quoted, groups))
    found = standardize_samples(name, summaries, mu, standardizer, [sample.summary for sample in members.values()])
    compared = list(members or groups)
    if len(compared) == 2 and (standardizer == "control" or request.better):
        _note_order(request, *compared)
    terms = [f"mean({label})" for label in groups]
    if mu or (design == "one-sample" and not request.margin):
        terms.append(typed(mu))
    sample = _Sample(design, [summary.n for summary in summaries], kind, " minus ".join(terms), samples.unit)
    sd = f"the SD of {compared[1]}" if standardizer == "control" else kind.sd
    shown = {**members, **groups} if standardizer else groups
    details: list[Line] = [group_table(samples, shown), f"d is {sample.quantity}, over {sd}."]
    report, headline = _report(request, found, sample, details)
    report.record |= {"mu": mu} | group_record(groups)
    report.pictures = [partial(picture, request, samples, groups, headline), *report.pictures]
    return report


def _note_order(request: Effect, first: str, second: str) -> None:
    """The second group is the control, whatever its label says."""
    if _CONTROL.match(first) and not _CONTROL.match(second):
        swap = f"{Effect.groups} sets the order"
        if request.versus or request.stack:
            swap = f"swap {Effect.column} and {Effect.versus}" if request.versus else f"reverse {Effect.stack}"
        request.note(f"the control is the second group, {quoted(second)}, and not {quoted(first)}", advice=swap)
    elif request.better and not (_CONTROL.match(second) or request.has(Effect.groups, Effect.versus, Effect.stack)):
        request.note(
            f"{quoted(first)} comes first in the data, and so was taken for the new treatment, "
            f"and {quoted(second)} for the control",
            advice=f"{Effect.groups} sets the order",
        )
