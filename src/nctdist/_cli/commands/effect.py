"""`nctdist effect`."""

import argparse
from collections.abc import Callable, Mapping
from functools import partial
from typing import NamedTuple, TypeVar

import numpy as np

from nctdist._cli.design import note_subjects
from nctdist._cli.effects import differences, table, variance
from nctdist._cli.measurements import READING, add_data, add_output, factors, read, reading
from nctdist._cli.parsing import (
    Commands,
    UsageError,
    add_alternative,
    add_command,
    add_fraction,
    add_plot,
    flag,
    forbid,
    given,
)
from nctdist._cli.report import Report, answer
from nctdist._cli.studies import add_sizes
from nctdist._cli.values import fraction, number, spelled, whole
from nctdist._tables.cells import listed, quoted, tidy

T = TypeVar("T")

_STANDARDIZERS = ("pooled", "differences", "average", "control")
_OTHER_NAMES = {
    **dict.fromkeys(["dz", "d-z"], "differences"),
    **dict.fromkeys(["dav", "d-av", "av", "unequal", "unpooled", "welch"], "average"),
    **dict.fromkeys(["glass", "delta"], "control"),
}


def register(commands: Commands) -> None:
    parser = add_command(
        commands,
        "effect",
        "an effect size with its confidence interval",
        "Cohen's d and Hedges' g come from a file of data, from means and SDs, or from a reported d or t. Without "
        "--n2, a reported value is that of one sample or of pairs. Three groups or more, or a reported F, give eta^2; "
        "a chi-square gives the RMSEA. An interval is exact unless it says otherwise.",
        "scores.csv --column score --by group",
        "pressure.csv --column after --versus before --paired",
        "visits.csv --column score --by visit --id subject --groups post pre --standardizer average",
        "strength.csv --column strength --by lot",
        "--t 2.7 --n 35 --n2 29",
        "--d 0.1 --n 80 --n2 80 --bounds -0.5 0.5",
        "--mean 5.2 --sd 1.1 --n 20 --mean2 4.6 --sd2 1.3 --n2 22",
        "--table trials.csv",
        "--f 5 --df 3 76 --confidence 0.9",
        "--r2 0.3 --predictors 4 --n 60",
        "--chi2 85.3 --df 24 --n 301 --confidence 0.9",
    )
    parser.usage = "%(prog)s [FILE] OPTION ..."
    add_data(parser, "the column that says which group each row is in")
    add = parser.add_argument
    add("--groups", nargs=2, metavar=("A", "B"), help="compare A minus B (default: in the file's order)")
    add("--versus", metavar="NAME", help="a second column of measurements, in place of --by")
    add("--paired", action="store_true", help="the measurements are pairs, such as the rows of --column and --versus")
    add("--id", "--subject", metavar="NAME", help="the column that pairs the rows of two groups")
    add("--anova", action="store_true", help="give eta^2 even for two groups")
    add_fraction(parser, "--confidence", 0.95, "confidence level")
    add_alternative(parser, "greater gives a lower limit alone, less an upper one")
    add_plot(parser, "the data with their means")

    group = parser.add_argument_group("the kind of d, and its test")
    add = group.add_argument
    meaning = (
        "the SD: pooled (d) or of the differences (d_z) by default; average (d*, d_av); of the second group (Glass)"
    )
    add(
        "--standardizer",
        "--standardiser",
        type=spelled(_STANDARDIZERS, _OTHER_NAMES),
        choices=_STANDARDIZERS,
        help=meaning,
    )
    for options, word in (["--unequal-variances", "--welch"], "average"), (["--glass"], "control"):
        add(*options, nargs=0, const=word, dest="standardizer", help=f"the same as --standardizer {word}")
    add("--mu", type=number, help="the mean, or difference, that counts as no effect (default: 0)")
    add("--bounds", type=fraction, nargs=2, metavar=("LOW", "HIGH"), help="test whether the true d lies within these")
    add_fraction(group, "--alpha", None, "level of each one-sided test of --bounds (default: 0.05)", risk=True)

    group = parser.add_argument_group("reported values, in place of a file")
    add = partial(group.add_argument, type=number, metavar="X")
    add_sizes(group)
    add("--d", help="Cohen's d")
    add("--t", help="a t statistic; with --df in place of sizes, its noncentrality is bounded")
    add("--mean", "--mean1", "--m1", help="of the first group, or of the differences")
    add("--sd", "--sd1", help="its standard deviation")
    add("--mean2", "--m2", help="of the second group")
    add("--sd2", help="its standard deviation")
    add("--correlation", "--r", help="between the two, if they are pairs")
    add("--means", nargs="+", help="of several groups, for eta^2")
    add("--sds", nargs="+", help="their standard deviations")
    add("--sizes", type=whole, nargs="+", metavar="N", help="their sizes, in place of --n")
    add("--f", "--F", help="an F statistic; here and below, --n is the total")
    add("--eta2", "--eta-squared", type=fraction, help="or a partial eta^2")
    add("--r2", "--r-squared", type=fraction, help="or an R^2, not adjusted")
    add("--chi2", "--chisq", help="a chi-square statistic")
    add("--rmsea", type=fraction, help="or an RMSEA")
    add("--df", nargs="+", help="degrees of freedom; an F has two")
    add("--dfn", "--df1", help="or that of its numerator")
    add("--dfd", "--df2", help="and that of its denominator")
    add("--predictors", type=whole, metavar="N", help="of a regression, with --n in place of --df")
    group.add_argument("--table", metavar="FILE", help="a study in each row, in the columns m1, sd1, n1, m2, sd2, n2")
    group.add_argument("--columns", nargs="+", metavar="NAME", help="other names for those, in that order")
    add_output(group)
    parser.set_defaults(run=_run)


def _measured(args: argparse.Namespace) -> Report:
    from nctdist._tables.pairs import read_subjects

    if args.by is None:
        forbid(args, "without --by", "groups", "id")
    if args.versus is not None:
        forbid(args, "with --versus", "by")
    elif args.id is None:
        forbid(args, "without --versus, the column that completes each pair, or --id, which matches rows", "paired")
    if args.id is not None:
        forbid(args, "with --id", "anova")
        subjects = read_subjects(args.file, args.column, factors(args), args.id, reading(args))
        samples = subjects.paired(*_two(subjects.levels, subjects.samples.by, args.groups).values())
        return differences.measured(args, samples, {sample.label: sample for sample in samples.groups})
    try:
        samples = read(args, [args.column, *([] if args.versus is None else [args.versus])], paired=args.paired)
    except ValueError as error:
        if "give --column" in str(error) and "'sd" in str(error).lower():
            raise ValueError(f"{error}; if each row is a study, give the file to --table") from None
        raise
    groups = {sample.label: sample for sample in samples.groups}
    note_subjects(samples, selected=bool(args.where))
    if args.anova or (len(groups) > 2 and args.groups is None):
        reason = "with --anova" if args.anova else f"with {len(groups):,} groups; choose two with --groups"
        forbid(args, reason, "groups", "paired", "standardizer", "mu", "bounds")
        return variance.measured(args, samples, groups)
    if args.by is not None:
        groups = _two({sample.levels: sample for sample in samples.groups}, samples.by, args.groups)
    return differences.measured(args, samples, groups)


def _two(by_levels: Mapping[tuple[str, ...], T], by: list[str], chosen: list[str] | None) -> dict[str, T]:
    """The two groups to compare, by their labels."""
    groups = {", ".join(levels): group for levels, group in by_levels.items()}
    found = f"column {quoted(', '.join(by))} has {listed(groups)}"
    if chosen is None:
        if len(groups) != 2:
            advice = "; choose two with --groups" if len(groups) > 2 else ""
            raise ValueError(f"d compares two groups, but {found}{advice}")
        return groups
    crossed = {",".join(levels): ", ".join(levels) for levels in by_levels}  # typed without the spaces
    labels = [crossed.get(label, label) for label in map(tidy, chosen)]
    if labels[0] == labels[1] or not set(labels) <= set(groups):
        raise ValueError(f"--groups must name two different groups, not {listed(labels)}; {found}")
    return {label: groups[label] for label in labels}


class _Source(NamedTuple):
    """What an effect can be estimated from."""

    estimate: Callable[[argparse.Namespace], Report | None]
    takes: tuple[str, ...]


_D, _SIZES = ("paired", "bounds", "alpha"), ("n", "n2", "total")
_DATA = ("column", "by", "groups", "versus", "id", "anova", "plot", "all_rows", *READING)
_FROM_F = _Source(variance.from_f, ("df", "dfn", "dfd", "predictors", "n", "total"))
_FROM_CHI2 = _Source(variance.from_chi2, ("df", "n", "total"))
_SOURCES = {
    "file": _Source(_measured, (*_DATA, *_D, "standardizer", "mu")),
    "table": _Source(table.studies, ("columns", "output", *READING, *_D, "standardizer", "mu", "correlation")),
    **dict.fromkeys(["d", "t"], _Source(differences.reported, (*_D, *_SIZES))),
    "mean": _Source(differences.summarised, ("sd", "mean2", "sd2", "correlation", *_D, *_SIZES, "standardizer", "mu")),
    "means": _Source(variance.summarised, ("sds", "sizes", "n")),
    **dict.fromkeys(["f", "eta2", "r2"], _FROM_F),
    **dict.fromkeys(["chi2", "rmsea"], _FROM_CHI2),
}


def _run(args: argparse.Namespace) -> None:
    name = next((name for name in _SOURCES if getattr(args, name) is not None), None)
    if name is None:
        raise UsageError(
            "give a file of data, a --table of studies, or a reported --d, --t, --mean, --f, --r2 or --chi2"
        )
    source, subject = _SOURCES[name], "a file" if name == "file" else flag(name)
    if name == "t" and args.df is not None:
        source, subject = _Source(variance.from_t, ("df",)), "--t and --df"
    every = dict.fromkeys(option for key, other in _SOURCES.items() for option in (key, *other.takes))
    forbid(args, f"with {subject}", *(option for option in every if option not in (name, *source.takes)))
    if args.bounds is None:
        forbid(args, "without --bounds; the level of an interval is --confidence", "alpha")
    args.paired = bool(given(args, "paired", "id", "correlation"))
    with np.errstate(all="ignore"):
        report = source.estimate(args)
    if report is not None:
        answer(args.json, report[0] | {"confidence": args.confidence, "alternative": args.alternative}, report[1])
