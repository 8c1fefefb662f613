"""`nctdist effect`."""

import argparse
import math
from typing import TYPE_CHECKING, Any

from nctdist._cli.measurements import add_data, forbid_data, read, skipped
from nctdist._cli.parsing import (
    Commands,
    UsageError,
    add_alternative,
    add_command,
    add_fraction,
    add_plot,
    forbid,
)
from nctdist._cli.report import aligned, answer, figure, note, percent, typed
from nctdist._cli.studies import add_sizes, assumptions
from nctdist._cli.values import number
from nctdist._tables.cells import listed, quoted, tidy

if TYPE_CHECKING:
    from nctdist._tables.samples import Sample, Samples


def register(commands: Commands) -> None:
    parser = add_command(
        commands,
        "effect",
        "an effect size with its exact confidence interval",
        "Cohen's d and Hedges' g come from a file of data, or from a reported d or t with its sample sizes. Without "
        "--n2, a reported value is that of one sample or of pairs.",
        "scores.csv --column score --by group",
        "pressure.csv --column after --versus before --paired",
        "--t 2.7 --n 35 --n2 29",
    )
    add_data(parser, "the column that says which group each row is in")
    parser.add_argument(
        "--groups", nargs=2, metavar=("A", "B"), help="compare A minus B (default: in the file's order)"
    )
    parser.add_argument("--versus", metavar="NAME", help="a second column of measurements, in place of --by")
    parser.add_argument("--paired", action="store_true", help="each row of --column and --versus is a pair")
    parser.add_argument("--mu", type=number, help="the mean, or difference, that counts as no effect (default: 0)")
    parser.add_argument("--d", type=number, help="a reported Cohen's d")
    parser.add_argument("--t", type=number, help="a reported t statistic")
    add_sizes(parser, required=False)
    add_fraction(parser, "--confidence", 0.95, "confidence level")
    add_alternative(parser, "greater gives a lower limit alone, less an upper one")
    add_plot(parser, "the data with their means")
    parser.set_defaults(run=_run)


def _run(args: argparse.Namespace) -> None:
    record, lines = _reported(args) if args.file is None else _measured(args)
    record |= {"confidence": args.confidence, "alternative": args.alternative}
    unbiased = "" if math.isnan(record["g"]) else f"Hedges' g = {figure(record['g'])}; "
    test = f"{unbiased}t = {figure(record['t'])} with df = {figure(record['df'])}."
    answer(args.json, record, [_headline(args, record) + ".", test, *lines])


def _headline(args: argparse.Namespace, record: dict[str, Any]) -> str:
    width = min(abs(record[end] - record["d"]) for end in ("low", "high"))
    d, low, high = (figure(record[name], resolving=10 * width) for name in ("d", "low", "high"))
    limits = {"two-sided": f"interval {low} to {high}", "greater": f"lower limit {low}", "less": f"upper limit {high}"}
    return f"Cohen's d = {d}, {percent(args.confidence)} confidence {limits[args.alternative]}"


def _reported(args: argparse.Namespace) -> tuple[dict[str, Any], list[str]]:
    forbid_data(args, "groups", "versus", "mu")
    if (args.d is None) == (args.t is None) or args.n is None:
        raise UsageError("give a file of data, or else --n with either --d or --t")
    if args.n2 is not None:
        forbid(args, "with --n2", "paired")
    from nctdist._applications.arguments import finite
    from nctdist._applications.effects import effect_from, precision_of

    sizes = [args.n] if args.n2 is None else [args.n, args.n2]
    precision = precision_of(sizes)
    d = finite("d", args.d) if args.t is None else finite("t", args.t) * precision.error
    design = "paired" if args.paired else "one-sample" if args.n2 is None else "two-sample"
    record = {
        **effect_from(d, precision, args.confidence, args.alternative),
        "design": design,
        "n": args.n,
        "n2": args.n2,
    }
    sample = f"One sample of {args.n:,}, or as many pairs; two groups need --n2."
    return record, [sample if args.n2 is None else f"Two groups of {args.n:,} and {args.n2:,}.", assumptions(design)]


def _measured(args: argparse.Namespace) -> tuple[dict[str, Any], list[str]]:
    forbid(args, "with a file", "d", "t", "n", "n2")
    if args.by is None:
        forbid(args, "without --by", "groups")
    if args.versus is None:
        forbid(args, "without --versus, the column that completes each pair", "paired")
    else:
        forbid(args, "with --versus", "by")
    from nctdist._applications.effects import effect_of

    samples = read(args, [args.column, *([] if args.versus is None else [args.versus])], paired=args.paired)
    groups = (
        {sample.label: sample for sample in samples.groups} if args.by is None else _two_groups(samples, args.groups)
    )
    summaries, mu = [sample.summary for sample in groups.values()], args.mu or 0.0
    design = "paired" if args.paired else "one-sample" if len(groups) == 1 else "two-sample"
    if design == "one-sample" and args.mu is None:
        note("the mean was compared with 0; give --mu for another value, or --by or --versus to compare two groups")
    record: dict[str, Any] = {
        **effect_of(" and ".join(map(quoted, groups)), summaries, mu, args.confidence, args.alternative),
        "design": design,
        "n": summaries[0].n,
        "n2": summaries[1].n if len(groups) == 2 else None,
        "mu": mu,
        "groups": [
            {"group": label, "n": s.n, "mean": s.mean, "sd": s.sd} for label, s in zip(groups, summaries, strict=True)
        ],
        "unit": samples.unit or None,
        "empty_cells": samples.empty_cells,
    }
    if args.plot:
        _plot(args, samples, groups, _headline(args, record))
    rows = [
        [g["group"], f"{g['n']:,}", figure(g["mean"], 5, resolving=g["sd"]), figure(g["sd"])] for g in record["groups"]
    ]
    contrast = " minus ".join(
        [f"mean({label})" for label in groups] + ([typed(mu)] if mu or design == "one-sample" else [])
    )
    return record, [
        *aligned([[", ".join(samples.by), "n", "mean", "SD"], *rows]),
        f"d is {contrast}, over the {'pooled ' if len(groups) == 2 else ''}SD.",
        assumptions(design),
        *skipped(samples),
    ]


def _two_groups(samples: "Samples", chosen: list[str] | None) -> "dict[str, Sample]":
    groups = {sample.label: sample for sample in samples.groups}
    found = f"column {quoted(', '.join(samples.by))} has {listed(groups)}"
    if chosen is None:
        if len(samples.groups) != 2:
            advice = "; choose two with --groups" if len(groups) > 2 else ""
            raise ValueError(f"an effect size compares two groups, but {found}{advice}")
        return groups
    crossed = {",".join(sample.levels): sample.label for sample in samples.groups}  # typed without the spaces
    labels = [crossed.get(label, label) for label in map(tidy, chosen)]
    if labels[0] == labels[1] or not set(labels) <= set(groups):
        raise ValueError(f"--groups must name two different groups, not {listed(labels)}; {found}")
    return {label: groups[label] for label in labels}


def _plot(args: argparse.Namespace, samples: "Samples", groups: "dict[str, Sample]", title: str) -> None:
    from nctdist._cli import plots

    lines = {"mean": [[sample.summary.mean] for sample in groups.values()]}
    if len(groups) == 1:
        lines["no effect"] = [[args.mu or 0.0]]
    ylabel = "" if args.versus else samples.columns[0]
    strips = {label: [sample] for label, sample in groups.items()}
    plots.strips(args.plot, strips, lines, title=title, xlabel=", ".join(samples.by), ylabel=ylabel)
