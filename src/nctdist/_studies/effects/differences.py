"""Standardised differences, from data or from what a paper reports."""

import math
import re
from collections.abc import Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

import nctdist
from nctdist._models.effects.limits import effect_from
from nctdist._models.effects.standardizers import KINDS, KindOfD, Standardized, standardize_samples
from nctdist._models.layouts import precision_of
from nctdist._numerics.arguments import equivalence_test, positive
from nctdist._studies.effects.groups import group_record, group_table, picture
from nctdist._studies.effects.request import Effect
from nctdist._studies.effects.statistics import one_df
from nctdist._studies.effects.variance import estimate
from nctdist._studies.framework.arrangements import assumptions, halves
from nctdist._studies.framework.data import skipped
from nctdist._studies.framework.kinds import Percent
from nctdist._studies.framework.options import UsageError
from nctdist._studies.framework.report import Line, Report
from nctdist._studies.framework.words import figure, p_value, percent, typed
from nctdist._tables.sheets import quoted

if TYPE_CHECKING:
    from nctdist._tables.samples import Sample, Samples

_SPLIT = f"the total was split evenly between two groups; if they differ, give {Effect.n} and {Effect.n2}"
_CONTROL = re.compile(r"(?i)(control|ctrl|placebo|baseline|before|pre(-?test)?|reference|sham|untreated)s?\b")


def kind_of(request: Effect, design: Any) -> tuple[Any, KindOfD]:
    """The library's standardizer, and the kind of d that it gives."""
    word = request.standardizer
    if word is not None and (design == "one-sample" or (word == "differences" and design != "paired")):
        raise UsageError(
            f"{Effect.standardizer(word)} needs {Effect.paired if word == 'differences' else 'two groups or pairs'}"
        )
    usual: dict[Any, Any] = {"differences": None, "pooled": "average" if design == "paired" else None}
    standardizer = usual.get(word, word)
    kind = KINDS[design, standardizer]
    if request.bounds and not kind.exact:
        raise UsageError(f"{Effect.bounds} cannot be used with {Effect.standardizer(word)}, which has no exact test")
    return standardizer, kind._replace(name=kind.name.replace("Δ", "delta"))


def equivalence(request: Effect, d: Any, n: Any, n2: Any) -> Any:
    low, high = bounds = request[Effect.bounds]
    equivalence_test((low, high), request.alpha, str(Effect.bounds), str(Effect.alpha))
    if any(isinstance(bound, Percent) or 2 < abs(bound) < math.inf for bound in bounds) or 0 < low < 1 < high:
        request.note(
            f"{Effect.bounds} are values of d, in standard deviations; they are not ratios, or in the units of the data"
        )
    return nctdist.intervals.equivalence(d, n, n2, bounds=(low, high), alpha=request.alpha)


def _report(
    request: Effect,
    kind: KindOfD,
    fields: Mapping[str, Any],
    design: str,
    sizes: Sequence[int],
    lines: list[Line],
) -> Report:
    n, n2 = sizes[0], sizes[1] if len(sizes) == 2 else None
    record = {**fields, "kind": kind.name, "exact": kind.exact, "design": design, "n": n, "n2": n2}
    headline = estimate(request, kind.name, fields["d"], (fields["low"], fields["high"]), exact=kind.exact)
    unbiased = "" if math.isnan(fields["g"]) else f"Hedges' g = {figure(fields['g'])}; "
    tests = [f"{unbiased}t = {figure(fields['t'])} with df = {figure(fields['df'])}."]
    if request.bounds:
        test, alpha = equivalence(request, fields["d"], n, n2), request.alpha
        record["equivalence"] = test._asdict() | {"bounds": request.bounds, "alpha": alpha}
        low, high = request.bounds
        claim = f"between {typed(low)} and {typed(high)}"
        if math.isinf(high - low):
            claim = f"below {typed(high)}" if math.isinf(low) else f"above {typed(low)}"
        tests += [
            f"Equivalence: the true d is {'' if test.equivalent else 'not '}shown to be {claim} ({p_value(test.p)}).",
            f"Exact one-sided tests at alpha = {typed(alpha)}; the matching {percent(round(1 - 2 * alpha, 14))} "
            f"interval is {figure(test.low)} to {figure(test.high)}.",
        ]
    assumed = assumptions(design)
    if not kind.exact:
        assumed = (
            f"Assumes {'normal pairs' if design == 'paired' else 'independent normal samples'}; the SDs may differ."
        )
    return Report(record, [headline, *tests, *lines, assumed])


def _sizes(request: Effect, *, two: bool) -> list[int]:
    """`two` is whether there are known to be two groups, each with its own SD."""
    sizes = _read_sizes(request, two=two)
    lone = len(sizes) == 2 and not two and sum(sizes) > 2  # a pooled SD can do with one value in a group
    for option, count in zip((Effect.n, Effect.n2), sizes, strict=False):
        if count < 2 - lone:
            raise ValueError(f"{option if request.has(option) else Effect.total} is too small to estimate an SD")
    return sizes


def _read_sizes(request: Effect, *, two: bool) -> list[int]:
    if request.df:
        return _from_df(request, one_df(request, "a t statistic"))
    if request.total is not None:
        request.note(_SPLIT)
        return list(halves(request.total))
    n = request[Effect.n]
    return [n, request.n2] if request.n2 is not None else [n] * (1 + (two and not request.pairs))


def _from_df(request: Effect, df: float) -> list[int]:
    """The df show whether a size is that of one sample, of each of two, or of both."""
    given = request[request.size_option()]
    readings = (
        [[given, request.n2]]
        if request.n2
        else [[given], list(halves(given)), *[[given] * 2] * (request.total is None)]
    )
    sizes = next((sizes for sizes in readings[: 1 if request.pairs else None] if sum(sizes) - len(sizes) == df), None)
    if sizes is None:
        welch = f"; Welch's t does not give d, but {Effect.mean} and {Effect.sd} of each group do" * bool(df % 1)
        advice = welch or f"; give those of two groups as {Effect.n} and {Effect.n2}"
        raise ValueError(f"{Effect.df(df)} is not that of the sizes{advice}")
    if len(sizes) == 2 and sum(sizes) == given:
        request.note(_SPLIT)
    return sizes


def _design(paired: bool, samples: int) -> str:
    return "paired" if paired else "one-sample" if samples == 1 else "two-sample"


def _in_words(sizes: Sequence[int], design: str) -> str:
    if design == "two-sample":
        return f"Two groups of {sizes[0]:,} and {sizes[1]:,}"
    return f"{sizes[0]:,} pairs" if design == "paired" else f"One sample of {sizes[0]:,}"


def reported(request: Effect) -> Report:
    """From a d or a t."""
    sizes = _sizes(request, two=False)
    precision, design = precision_of(*sizes), _design(request.pairs, len(sizes))
    d = np.asarray(request[Effect.d] if request.t is None else request.t * precision.error)
    fields, kind = (
        effect_from(Standardized.exactly(d, np.array(1.0), precision), request.confidence, request.alternative),
        kind_of(request, design)[1],
    )
    rest = (
        ", or as many pairs; two groups need the size of the second"
        if design == "one-sample"
        else f"; d is over {kind.sd}"
    )
    return _report(request, kind, fields, design, sizes, [f"{_in_words(sizes, design)}{rest}."])


def summarised(request: Effect) -> Report:
    """From means, standard deviations and sizes."""
    two, mean = request.mean2 is not None, request[Effect.mean]
    sizes, mu = _sizes(request, two=two), request.mu or 0.0
    design = _design(request.pairs, len(sizes))
    standardizer, kind = kind_of(request, design)
    if two:
        given = {name: getattr(request, name) for name in ("mean", "sd", "mean2", "sd2", "correlation")}
        given |= {"n": sizes[0], "n2": None if request.pairs else sizes[1], "mu": mu, "standardizer": standardizer}
        fields = nctdist.intervals.effect_size_from_stats(**given, **request.level)._asdict()
    else:
        if standardizer is not None:
            raise UsageError(f"{Effect.standardizer(request.standardizer)} needs {Effect.mean2} and {Effect.sd2}")
        _note_zero(request, design, f"{Effect.mean2} and {Effect.sd2}")
        d = (mean - mu) / positive(str(Effect.sd), request[Effect.sd])
        fields = effect_from(Standardized.exactly(d, np.array(1.0), precision_of(*sizes)), **request.level)
    terms = [mean, *([] if request.mean2 is None else [request.mean2]), *([mu] if mu or not two else [])]
    line = f"{_in_words(sizes, design)}; d is {' minus '.join(map(typed, terms))}, over {kind.sd}."
    return _report(request, kind, fields | {"mu": mu}, design, sizes, [line])


def _note_zero(request: Effect, design: str, options: str) -> None:
    if design == "one-sample" and request.mu is None:
        request.note(
            f"the mean was compared with 0; give {Effect.mu} for another value, or {options} to compare two groups"
        )


def measured(request: Effect, samples: "Samples", groups: "dict[str, Sample]") -> Report:
    """From one group of a file or two. Pairs are the one group of their differences."""
    summaries, mu = [sample.summary for sample in groups.values()], request.mu or 0.0
    design = _design(bool(samples.members), len(groups))
    standardizer, kind = kind_of(request, design)
    _note_zero(request, design, f"{Effect.by} or {Effect.versus}")
    name, members = " and ".join(map(quoted, groups)), [sample.summary for sample in samples.members]
    fields = effect_from(standardize_samples(name, summaries, mu, standardizer, members), **request.level)
    shown = ({sample.label: sample for sample in samples.members} if standardizer else {}) | groups
    sd = kind.sd
    if standardizer == "control":
        first, second, *_ = shown
        sd = f"the SD of {second}"
        if _CONTROL.match(first) and not _CONTROL.match(second):
            swap = f"swap {Effect.column} and {Effect.versus}" if request.versus else f"{Effect.groups} sets the order"
            request.note(f"the control is the second group, {quoted(second)}, and not {quoted(first)}; {swap}")
    terms = [f"mean({label})" for label in groups] + ([typed(mu)] if mu or design == "one-sample" else [])
    lines: list[Line] = [group_table(samples, shown), f"d is {' minus '.join(terms)}, over {sd}."]
    report = _report(request, kind, fields, design, [summary.n for summary in summaries], lines)
    record, drawn = (
        report.record | {"mu": mu} | group_record(samples, groups),
        partial(picture, request, samples, groups, report.lines[0]),
    )
    return Report(record, [*report.lines, *skipped(samples)], [drawn])
