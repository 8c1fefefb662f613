"""`nctdist tolerance`."""

import argparse
import math
from typing import TYPE_CHECKING, Any

import numpy as np

from nctdist._cli.measurements import add_data, forbid_data
from nctdist._cli.parsing import Commands, UsageError, add_command, add_fraction, add_plot, forbid, number, whole
from nctdist._cli.report import aligned, answer, figure, percent, skipped, typed
from nctdist._tables.cells import quoted

if TYPE_CHECKING:
    from nctdist._tables.samples import Samples

_ENDS = {"lower": ("low",), "upper": ("high",), "both": ("low", "high")}
_TITLES = {"lower": "Lower tolerance limit", "upper": "Upper tolerance limit", "both": "Tolerance interval"}
_WHERE = {"lower": "above", "upper": "below", "both": "within"}
_FORMULAS = {"lower": "mean - k*SD", "upper": "mean + k*SD", "both": "mean +/- k*SD"}


def register(commands: Commands) -> None:
    parser = add_command(
        commands,
        "tolerance",
        "tolerance limits for normal or lognormal data",
        "They hold at least the stated fraction of the population, with the stated confidence. The defaults give a "
        "B-basis allowable, and --coverage 0.99 an A-basis one. Without a file, --n gives the factor k alone.",
        "strength.csv --column strength --coverage 0.9 --confidence 0.95",
        "strength.csv --column strength --by lot --side both",
        "--n 30 --coverage 0.99 --mean 412 --sd 9.5",
    )
    add_data(parser, "give limits for each value of this column")
    add_fraction(parser, "--coverage", 0.9, "fraction of the population to hold")
    add_fraction(parser, "--confidence", 0.95, "confidence level")
    parser.add_argument("--side", choices=_ENDS, default="lower", help="which limits (default: lower)")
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
    """Give each sample its factor, and its limits if it has a mean."""
    from nctdist import tolerance

    sizes = sorted({sample["n"] for sample in samples})
    factors = tolerance.factor(sizes, args.coverage, args.confidence, sides=2 if args.side == "both" else 1, df=args.df)
    factor_of = dict(zip(sizes, np.ravel(factors).tolist(), strict=True))
    for sample in samples:
        sample["k"] = k = factor_of[sample["n"]]
        if sample["mean"] is not None:
            limits = tolerance._about(sample["mean"], k * sample["sd"], side=args.side, log=args.log)
            sample["low"], sample["high"] = map(float, limits)


def _sample(n: int, mean: float | None, sd: float | None) -> dict[str, Any]:
    return {"low": None, "high": None, "k": None, "n": n, "mean": mean, "sd": sd}


def _reported(args: argparse.Namespace) -> tuple[dict[str, Any], list[str]]:
    forbid_data(args)
    if args.n is None or (args.mean is None) != (args.sd is None):
        raise UsageError("give a file of data, or else --n alone or with both --mean and --sd")
    if args.mean is not None and not (math.isfinite(args.mean) and 0 < args.sd < math.inf):
        raise ValueError(f"--mean must be finite and --sd positive, not {typed(args.mean)} and {typed(args.sd)}")
    sample = _sample(args.n, args.mean, args.sd)
    _with_limits(args, [sample])
    pooled = "" if args.df is None else f"; the SD has df = {typed(args.df)}"
    headline = f"Tolerance factor: k = {figure(sample['k'], 6)} for n = {args.n:,}"
    lines = [headline, _promise(args, _FORMULAS[args.side])] if args.mean is None else _single(args, sample, "")
    return sample | {"df": args.n - 1 if args.df is None else args.df}, [*lines, _assumed(args) + pooled + "."]


def _measured(args: argparse.Namespace) -> tuple[dict[str, Any], list[str]]:
    forbid(args, "with a file", "n", "mean", "sd", "df")
    from nctdist._applications.arguments import probability
    from nctdist._applications.summary import pooled_sd
    from nctdist._tables.samples import read_samples

    for name in ("coverage", "confidence"):  # before a long read
        probability(name, getattr(args, name))
    data = read_samples(args, [args.column], log=args.log)
    samples, problems = {}, {}
    for label, group in data.groups.items():
        samples[label] = _sample(group.summary.n, group.summary.mean, group.summary.sd)
        try:
            pooled_sd(f"{data.by or 'column'} {quoted(label)}", group.summary)
        except ValueError as error:
            problems[label] = str(error)
    if len(problems) == len(samples):
        raise ValueError(next(iter(problems.values())))
    _with_limits(args, [sample for label, sample in samples.items() if label not in problems])
    column = data.columns[0]
    if args.plot:
        _plot(args, data, samples)
    record: dict[str, Any]
    if data.by is None:
        record, lines = samples[column], _single(args, samples[column], f" for {column}")
    else:
        groups = [{"group": label, **sample, "problem": problems.get(label)} for label, sample in samples.items()]
        record = {"groups": groups, "by": data.by}
        lines = [f"{_TITLES[args.side]}s for {column}", *_table(args, data.by, samples)]
        lines += [_promise(args, "its limits" if args.side == "both" else "its limit", "each population")]
        lines += [f"No limit: {problem}." for problem in problems.values()]
    record |= {"column": column, "empty_cells": data.empty_cells}
    return record, [*lines, _assumed(args) + ".", *skipped(data.empty_cells)]


def _figures(args: argparse.Namespace, sample: dict[str, Any]) -> list[str]:
    """The mean, the SD, k and each limit."""
    mean, sd = figure(sample["mean"], 5, resolving=sample["sd"]), figure(sample["sd"])
    if sample["k"] is None:
        return [mean, "-" if sample["n"] == 1 else sd, "-", *("-" for _ in _ENDS[args.side])]
    limits = [sample[end] for end in _ENDS[args.side]]
    shown = [figure(limit, 5, resolving=sample["sd"] * (limit if args.log else 1)) for limit in limits]
    return [mean, sd, figure(sample["k"], 5), *shown]


def _single(args: argparse.Namespace, sample: dict[str, Any], subject: str) -> list[str]:
    mean, sd, k, *limits = _figures(args, sample)
    return [
        f"{_TITLES[args.side]}{subject}: {' to '.join(limits)}",
        _promise(args, "it"),
        f"n = {sample['n']:,}, mean = {mean}, SD = {sd}, k = {k}.",
    ]


def _table(args: argparse.Namespace, by: str, samples: dict[str, dict[str, Any]]) -> list[str]:
    rows = [[label, f"{sample['n']:,}", *_figures(args, sample)] for label, sample in samples.items()]
    return aligned([[by, "n", "mean", "SD", "k", *_ENDS[args.side]], *rows])


def _promise(args: argparse.Namespace, limit: str, population: str = "the population") -> str:
    where = f"{_WHERE[args.side]} {limit}"
    return (
        f"With {percent(args.confidence)} confidence, at least {percent(args.coverage)} of {population} lies {where}."
    )


def _assumed(args: argparse.Namespace) -> str:
    if args.log:
        return "Assumes a random sample from a lognormal population; mean and SD are of natural logarithms"
    return "Assumes a random sample from a normal population"


def _plot(args: argparse.Namespace, data: "Samples", samples: dict[str, dict[str, Any]]) -> None:
    from nctdist._cli import plots

    centres = [[math.exp(sample["mean"]) if args.log else sample["mean"]] for sample in samples.values()]
    limits = [[sample[end] for end in _ENDS[args.side] if sample["k"] is not None] for sample in samples.values()]
    lines = {"geometric mean" if args.log else "mean": centres, _TITLES[args.side].lower(): limits}
    title = f"{_TITLES[args.side]}: {percent(args.coverage)} coverage, {percent(args.confidence)} confidence"
    plots.strips(args.plot, data.groups, lines, title=title, xlabel=data.by or "", ylabel=data.columns[0], log=args.log)
