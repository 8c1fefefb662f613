"""`nctdist tolerance`."""

import argparse
import math
from typing import TYPE_CHECKING, Any

import numpy as np

from nctdist._cli.measurements import add_data, forbid_data, named_groups, read, skipped
from nctdist._cli.parsing import Commands, UsageError, add_command, add_fraction, add_plot, forbid
from nctdist._cli.report import Report, aligned, answer, figure, note, percent, typed
from nctdist._cli.values import number, spelled, whole

if TYPE_CHECKING:
    from nctdist._tables.samples import Levels, Sample, Samples

_ENDS = {"lower": ("low",), "upper": ("high",), "both": ("low", "high")}
_TITLES = {"lower": "Lower tolerance limit", "upper": "Upper tolerance limit", "both": "Tolerance interval"}
_WHERE = {"lower": "above", "upper": "below", "both": "within"}
_FORMULAS = {"lower": "mean - k*SD", "upper": "mean + k*SD", "both": "mean +/- k*SD"}
_LARGEST_LOG_MEAN, _LARGEST_LOG_SD = 20, 3  # that are likely: values of 5e8, or spread over five decades


def register(commands: Commands) -> None:
    parser = add_command(
        commands,
        "tolerance",
        "tolerance limits for normal or lognormal data",
        "They hold at least the stated fraction of the population, with the stated confidence. The defaults are "
        "those of a B-basis value, and --coverage 0.99 that of an A-basis one. A note says if the data clearly are not "
        "normal, hold an outlier or differ between batches; silence does not prove them fit for design. Without a "
        "file, --n gives the factor k alone.",
        "strength.csv --column strength --coverage 0.9 --confidence 0.95",
        "strength.csv --column strength --by lot --side both",
        "strength.csv --column strength --batch lot",
        "--n 30 --coverage 0.99 --mean 412 --sd 9.5",
    )
    add_data(parser, "give limits for each value of this column")
    parser.add_argument("--batch", metavar="NAME", help="allow for variation between these, by ANOVA as in CMH-17")
    add_fraction(parser, "--coverage", 0.9, "fraction of the population to hold")
    add_fraction(parser, "--confidence", 0.95, "confidence level")
    side = spelled(
        list(_ENDS), {"two-sided": "both", "2": "both"}, vague=dict.fromkeys(["one-sided", "1"], "lower or upper")
    )
    parser.add_argument("--side", type=side, choices=_ENDS, default="lower", help="which limits (default: lower)")
    parser.add_argument("--log", action="store_true", help="the data are lognormal")
    parser.add_argument("--n", type=whole, help="sample size, in place of a file")
    parser.add_argument("--mean", type=number, help="sample mean, with --n (of natural logarithms with --log)")
    parser.add_argument("--sd", type=number, help="sample standard deviation, likewise")
    parser.add_argument("--df", type=number, help="its degrees of freedom, if not n - 1")
    add_plot(parser, "the data with their limits")
    parser.set_defaults(run=_run)


def _run(args: argparse.Namespace) -> None:
    record, lines = _reported(args) if args.file is None else _measured(args)
    record |= {name: getattr(args, name) for name in ("coverage", "confidence", "side", "log")}
    answer(args.json, record, lines)


def _with_limits(args: argparse.Namespace, samples: list[dict[str, Any]]) -> None:
    """Give each sample its factor, and its limits if it has a mean. An analysis of its batches is used up."""
    from nctdist import tolerance

    sizes = sorted({sample[size] for sample in samples for size in ("n", "batches") if size in sample})
    factors = tolerance.factor(sizes, args.coverage, args.confidence, sides=2 if args.side == "both" else 1, df=args.df)
    factor_of = dict(zip(sizes, np.ravel(factors).tolist(), strict=True))
    for sample in samples:
        k, analysis = factor_of[sample["n"]], sample.pop("analysis", None)
        sample["k"] = k = k if analysis is None else analysis.factor(k, factor_of[analysis.batches])
        if sample["mean"] is not None:
            limits = tolerance._about(sample["mean"], k * sample["sd"], side=args.side, log=args.log)
            sample["low"], sample["high"] = map(float, limits)


def _sample(n: int, mean: float | None, sd: float | None) -> dict[str, Any]:
    return {"low": None, "high": None, "k": None, "n": n, "mean": mean, "sd": sd}


def _reported(args: argparse.Namespace) -> Report:
    forbid_data(args, "batch")
    if args.n is None or (args.mean is None) != (args.sd is None):
        raise UsageError("give a file of data, or else --n alone or with both --mean and --sd")
    if args.mean is not None and not (math.isfinite(args.mean) and 0 < args.sd < math.inf):
        raise ValueError(f"--mean must be finite and --sd positive, not {typed(args.mean)} and {typed(args.sd)}")
    if args.log and args.mean is not None and (args.mean > _LARGEST_LOG_MEAN or args.sd > _LARGEST_LOG_SD):
        note("with --log, --mean and --sd are those of the natural logarithms, but these look like the data's own")
    sample = _sample(args.n, args.mean, args.sd)
    _with_limits(args, [sample])
    pooled = "" if args.df is None else f"; the SD has df = {typed(args.df)}"
    headline = f"Tolerance factor: k = {figure(sample['k'], 6)} for n = {args.n:,}"
    lines = [headline, _promise(args, _FORMULAS[args.side])] if args.mean is None else _single(args, sample, "")
    return sample | {"df": args.n - 1 if args.df is None else args.df}, [*lines, _assumed(args) + pooled + "."]


def _measured(args: argparse.Namespace) -> Report:
    forbid(args, "with a file", "n", "mean", "sd", "df")
    if args.side == "both":
        forbid(args, "with --side both, since its method is one-sided", "batch")
    from nctdist._applications.arguments import probability
    from nctdist._cli.assumptions import note_doubts

    for name in ("coverage", "confidence"):  # before a long read
        probability(name, getattr(args, name))
    data = read(args, [args.column], [] if args.batch is None else [args.batch], log=args.log)
    column, by, batch = data.columns[0], data.by, None
    if args.batch is not None:
        *by, batch = by
    named = named_groups(data, by)
    names, groups = {key: name for key, (name, _) in named.items()}, {key: parts for key, (_, parts) in named.items()}
    samples = {levels: _estimate(names[levels], parts, batched=batch is not None) for levels, parts in groups.items()}
    problems = {levels: sample.pop("problem") for levels, sample in samples.items() if "problem" in sample}
    if len(problems) == len(samples):
        raise ValueError(next(iter(problems.values())))
    _with_limits(args, [sample for levels, sample in samples.items() if levels not in problems])
    sound = {names[levels]: parts for levels, parts in groups.items() if levels not in problems}
    note_doubts(sound, data.factors, batch=batch, log=args.log)
    if args.plot:
        _plot(args, data, by, {", ".join(levels) or column: parts for levels, parts in groups.items()}, samples)
    unit = data.unit if data.unit in ("", "%") else f" {data.unit}"
    record: dict[str, Any]
    if by:
        rows = [
            {
                "group": ", ".join(levels),
                "levels": dict(zip(by, levels, strict=True)),
                **sample,
                "problem": problems.get(levels),
            }
            for levels, sample in samples.items()
        ]
        record = {"groups": rows, "by": ", ".join(by)}
        lines = [f"{_TITLES[args.side]}s for {column}{data.unit and ', in '}{data.unit}", *_table(args, by, samples)]
        lines += [_promise(args, "its limits" if args.side == "both" else "its limit", "each population")]
        lines += [f"No limit: {problem}." for problem in problems.values()]
    else:
        record, lines = samples[()], _single(args, samples[()], f" for {column}", unit)
    record |= {"column": column, "unit": data.unit or None, "batch": batch, "empty_cells": data.empty_cells}
    return record, [*lines, _assumed(args) + ".", *skipped(data)]


def _estimate(name: str, parts: "list[Sample]", *, batched: bool) -> dict[str, Any]:
    """A group's size, mean and SD, from its batches or its one sample, with the "problem" if it can have no limit."""
    from nctdist._applications.batches import analyse
    from nctdist._applications.summary import pooled_sd

    first = parts[0].summary
    sample = _sample(sum(part.summary.n for part in parts), first.mean, first.sd)
    try:
        if batched:
            sample["batches"] = len(parts)
            analysis = analyse(name, [part.summary for part in parts])
            return sample | {"mean": analysis.mean, "sd": analysis.sd, "analysis": analysis}
        pooled_sd(name, first)
    except ValueError as error:
        sample["problem"] = str(error)
    return sample


def _figures(args: argparse.Namespace, sample: dict[str, Any]) -> list[str]:
    """The mean, the SD, k and each limit."""
    mean, sd = figure(sample["mean"], 5, resolving=sample["sd"]), figure(sample["sd"])
    if sample["k"] is None:
        return [mean, "-" if sample["n"] == 1 else sd, "-", *("-" for _ in _ENDS[args.side])]
    limits = [sample[end] for end in _ENDS[args.side]]
    shown = [figure(limit, 5, resolving=sample["sd"] * (limit if args.log else 1)) for limit in limits]
    return [mean, sd, figure(sample["k"], 5), *shown]


def _single(args: argparse.Namespace, sample: dict[str, Any], subject: str, unit: str = "") -> list[str]:
    mean, sd, k, *limits = _figures(args, sample)
    batches = f" in {sample['batches']:,} batches" if "batches" in sample else ""
    return [
        f"{_TITLES[args.side]}{subject}: {' to '.join(limit + unit for limit in limits)}",
        _promise(args, "it"),
        f"n = {sample['n']:,}{batches}, mean = {mean}, SD = {sd}, k = {k}.",
    ]


def _table(args: argparse.Namespace, by: list[str], samples: "dict[Levels, dict[str, Any]]") -> list[str]:
    counts = ["n"] if args.batch is None else ["n", "batches"]
    rows = [
        [", ".join(levels), *(f"{sample[count]:,}" for count in counts), *_figures(args, sample)]
        for levels, sample in samples.items()
    ]
    return aligned([[", ".join(by), *counts, "mean", "SD", "k", *_ENDS[args.side]], *rows])


def _promise(args: argparse.Namespace, limit: str, population: str = "the population") -> str:
    where = f"{_WHERE[args.side]} {limit}"
    return (
        f"With {percent(args.confidence)} confidence, at least {percent(args.coverage)} of {population} lies {where}."
    )


def _assumed(args: argparse.Namespace) -> str:
    law, scale = ("lognormal", "; mean and SD are of natural logarithms") if args.log else ("normal", "")
    if args.batch is None:
        return f"Assumes a random sample from a {law} population{scale}"
    return f"Assumes random {law} batches of equal spread; approximate, by the ANOVA method of CMH-17{scale}"


def _plot(
    args: argparse.Namespace,
    data: "Samples",
    by: list[str],
    groups: "dict[str, list[Sample]]",
    samples: "dict[Levels, dict[str, Any]]",
) -> None:
    from nctdist._cli import plots

    centres = [[math.exp(sample["mean"]) if args.log else sample["mean"]] for sample in samples.values()]
    limits = [[sample[end] for end in _ENDS[args.side] if sample["k"] is not None] for sample in samples.values()]
    lines = {"geometric mean" if args.log else "mean": centres, _TITLES[args.side].lower(): limits}
    title = f"{_TITLES[args.side]}: {percent(args.coverage)} coverage, {percent(args.confidence)} confidence"
    plots.strips(args.plot, groups, lines, title=title, xlabel=", ".join(by), ylabel=data.columns[0], log=args.log)
