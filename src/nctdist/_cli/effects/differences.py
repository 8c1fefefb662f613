"""Standardised differences, from data or from what a paper reports."""

import argparse
import math
import re
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import nctdist
from nctdist._cli import measurements
from nctdist._cli.effects.groups import group_record, group_table, plot
from nctdist._cli.parsing import UsageError, forbid, need
from nctdist._cli.report import Report, figure, interval, note, p_value, percent, typed
from nctdist._cli.studies import assumptions, halves
from nctdist._cli.values import Percent
from nctdist._tables.cells import quoted

if TYPE_CHECKING:
    from nctdist._applications.standardizers import Kind
    from nctdist._tables.samples import Sample, Samples

_CONTROL = re.compile(r"(?i)(control|ctrl|placebo|baseline|before|pre(-?test)?|reference|sham|untreated)s?\b")
_USUAL_ALPHA = 0.05


def kind_of(args: argparse.Namespace, design: Any) -> "tuple[Any, Kind]":
    """The library's standardizer, and the kind of d that it gives."""
    from nctdist._applications.standardizers import KINDS

    word = args.standardizer
    if word is not None and (design == "one-sample" or (word == "differences" and design != "paired")):
        raise UsageError(
            f"--standardizer {word} needs {'--paired' if word == 'differences' else 'two groups or pairs'}"
        )
    standardizer: Any = {"differences": None, "pooled": "average" if design == "paired" else None}.get(word, word)
    kind = KINDS[design, standardizer]
    if not kind.exact:
        forbid(args, f"with --standardizer {word}, which has no exact test", "bounds")
    return standardizer, kind._replace(name=kind.name.replace("Δ", "delta"))


def equivalence(args: argparse.Namespace, d: Any, n: Any, n2: Any) -> Any:
    low, high = args.bounds
    if any(isinstance(bound, Percent) or 2 < abs(bound) < math.inf for bound in args.bounds) or 0 < low < 1 < high:
        note("--bounds are values of d, in standard deviations; they are not ratios, or in the units of the data")
    return nctdist.intervals.equivalence(d, n, n2, bounds=args.bounds, alpha=_alpha(args))


def _alpha(args: argparse.Namespace) -> float:
    return _USUAL_ALPHA if args.alpha is None else float(args.alpha)


def _report(
    args: argparse.Namespace,
    kind: "Kind",
    fields: Mapping[str, Any],
    design: str,
    sizes: Sequence[int],
    lines: list[str],
) -> Report:
    n, n2 = sizes[0], sizes[1] if len(sizes) == 2 else None
    record = {**fields, "kind": kind.name, "exact": kind.exact, "design": design, "n": n, "n2": n2}
    d, limits = interval([fields["d"], fields["low"], fields["high"]], args.confidence, args.alternative)
    headline = f"{kind.name} = {d}, {'' if kind.exact else 'approximate '}{limits}."
    unbiased = "" if math.isnan(fields["g"]) else f"Hedges' g = {figure(fields['g'])}; "
    tests = [f"{unbiased}t = {figure(fields['t'])} with df = {figure(fields['df'])}."]
    if args.bounds:
        test, alpha = equivalence(args, fields["d"], n, n2), _alpha(args)
        record["equivalence"] = test._asdict() | {"bounds": args.bounds, "alpha": alpha}
        low, high = args.bounds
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
    return record, [headline, *tests, *lines, assumed]


def _sizes(args: argparse.Namespace, *, two: bool) -> list[int]:
    """`two` is whether there are known to be two groups."""
    if args.paired:
        forbid(args, "with --paired, where --n counts the pairs", "n2", "total")
    if args.total is not None:
        forbid(args, "with --total", "n", "n2")
        note("the total was split evenly between two groups; if they differ, give --n and --n2")
        return list(halves(args.total))
    need(args, "a reported effect", "n")
    return [args.n, args.n2] if args.n2 is not None else [args.n] * (1 + (two and not args.paired))


def _design(args: argparse.Namespace, samples: int) -> str:
    return "paired" if args.paired else "one-sample" if samples == 1 else "two-sample"


def _in_words(sizes: Sequence[int], design: str) -> str:
    if design == "two-sample":
        return f"Two groups of {sizes[0]:,} and {sizes[1]:,}"
    return f"{sizes[0]:,} pairs" if design == "paired" else f"One sample of {sizes[0]:,}"


def reported(args: argparse.Namespace) -> Report:
    """From a d or a t."""
    from nctdist._applications.arguments import finite
    from nctdist._applications.effects import effect_from, precision_of

    sizes = _sizes(args, two=False)
    precision, design = precision_of(sizes), _design(args, len(sizes))
    d = finite("d", args.d) if args.t is None else finite("t", args.t) * precision.error
    fields, kind = effect_from(d, precision, args.confidence, args.alternative), kind_of(args, design)[1]
    rest = ", or as many pairs; two groups need --n2" if design == "one-sample" else f"; d is over {kind.sd}"
    return _report(args, kind, fields, design, sizes, [f"{_in_words(sizes, design)}{rest}."])


def summarised(args: argparse.Namespace) -> Report:
    """From means, standard deviations and sizes."""
    from nctdist._applications.arguments import finite, positive
    from nctdist._applications.effects import effect_from, precision_of

    two = args.mean2 is not None or args.sd2 is not None
    need(args, "a difference of means", "mean", "sd", *(["mean2", "sd2"] if two else []))
    if not two:
        forbid(args, "without --mean2", "n2", "total", "correlation")
    elif args.paired:
        need(args, "--paired with two means", "correlation")
    sizes, mu = _sizes(args, two=two), args.mu or 0.0
    design = _design(args, len(sizes))
    standardizer, kind = kind_of(args, design)
    level = {"confidence": args.confidence, "alternative": args.alternative}
    if two:
        given = {name: getattr(args, name) for name in ("mean", "sd", "mean2", "sd2", "correlation")}
        given |= {"n": sizes[0], "n2": None if args.paired else sizes[1], "mu": mu, "standardizer": standardizer}
        fields = nctdist.intervals.effect_size_from_stats(**given, **level)._asdict()
    else:
        if standardizer is not None:
            need(args, f"--standardizer {args.standardizer}", "mean2", "sd2")
        _note_zero(args, design, "--mean2 and --sd2")
        d = (finite("mean", args.mean) - finite("mu", mu)) / positive("sd", args.sd)
        fields = effect_from(d, precision_of(sizes), **level)
    terms = [args.mean, *[args.mean2] * two, *([mu] if mu or not two else [])]
    line = f"{_in_words(sizes, design)}; d is {' minus '.join(map(typed, terms))}, over {kind.sd}."
    return _report(args, kind, fields | {"mu": mu}, design, sizes, [line])


def _note_zero(args: argparse.Namespace, design: str, options: str) -> None:
    if design == "one-sample" and args.mu is None:
        note(f"the mean was compared with 0; give --mu for another value, or {options} to compare two groups")


def measured(args: argparse.Namespace, samples: "Samples", groups: "dict[str, Sample]") -> Report:
    """From one group of a file or two. Pairs are the one group of their differences."""
    from nctdist._applications.effects import effect_of

    summaries, mu, design = [sample.summary for sample in groups.values()], args.mu or 0.0, _design(args, len(groups))
    standardizer, kind = kind_of(args, design)
    _note_zero(args, design, "--by or --versus")
    name, members = " and ".join(map(quoted, groups)), [sample.summary for sample in samples.members]
    fields = effect_of(name, summaries, mu, args.confidence, args.alternative, standardizer, members)
    shown = ({sample.label: sample for sample in samples.members} if standardizer else {}) | groups
    sd = kind.sd
    if standardizer == "control":
        first, second, *_ = shown
        sd = f"the SD of {second}"
        if _CONTROL.match(first) and not _CONTROL.match(second):
            swap = "swap --column and --versus" if args.versus else "--groups sets the order"
            note(f"the control is the second group, {quoted(second)}, and not {quoted(first)}; {swap}")
    terms = [f"mean({label})" for label in groups] + ([typed(mu)] if mu or design == "one-sample" else [])
    lines = [*group_table(samples, shown), f"d is {' minus '.join(terms)}, over {sd}."]
    record, lines = _report(args, kind, fields, design, [summary.n for summary in summaries], lines)
    if args.plot:
        plot(args, samples, groups, lines[0])
    return record | {"mu": mu} | group_record(samples, groups), [*lines, *measurements.skipped(samples)]
