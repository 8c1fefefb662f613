"""`nctdist capability`."""

import argparse
import math
from typing import TYPE_CHECKING, Any

from nctdist._cli.measurements import add_data, forbid_data, named_groups, read, skipped
from nctdist._cli.parsing import (
    Commands,
    UsageError,
    add_alternative,
    add_command,
    add_fraction,
    add_plot,
    forbid,
    need,
)
from nctdist._cli.report import Report, aligned, answer, chance, figure, interval, note, percent, typed
from nctdist._cli.values import number, whole

if TYPE_CHECKING:
    from nctdist._applications.summary import Summary

_OF_TWO_LIMITS = {"cp": "Cp", "cpl": "Cpl", "cpu": "Cpu", "below": "ppm below", "above": "ppm above"}
_IMPLAUSIBLE = 30  # an index this large suggests limits in another unit


def register(commands: Commands) -> None:
    parser = add_command(
        commands,
        "capability",
        "the capability of a process, and the fraction out of specification",
        "Cp, Cpk and the parts per million beyond one limit or two come with confidence intervals. They are on the "
        "overall SD, and so are the indices that are also written Pp and Ppk. A note says if the data clearly are not "
        "normal, hold an outlier or differ between batches.",
        "shafts.csv --column diameter --lsl 9.95 --usl 10.05",
        "strength.csv --column strength --by lot --lsl 380 --alternative greater",
        "--mean 10.01 --sd 0.01 --n 100 --usl 10.05",
    )
    add_data(parser, "judge each value of this column apart")
    parser.add_argument("--lsl", "--LSL", "--lower", type=_limit, help="lower specification limit")
    parser.add_argument("--usl", "--USL", "--upper", type=_limit, help="upper specification limit")
    add_fraction(parser, "--confidence", 0.95, "confidence level")
    add_alternative(parser, "greater gives the least that each index can be, and the most that each fraction can")
    parser.add_argument("--n", type=whole, help="sample size, in place of a file")
    parser.add_argument("--mean", type=number, help="sample mean, with --n")
    parser.add_argument("--sd", type=number, help="sample standard deviation, likewise")
    add_plot(parser, "the data with the limits")
    parser.set_defaults(run=_run)


class _InPercent(float):
    """A limit such as 95%, which is 95 in the unit of a column whose cells end in %."""


def _limit(text: str) -> float:
    return _InPercent(number(text[:-1])) if text.endswith("%") else number(text)


def _check_unit(args: argparse.Namespace, unit: str) -> None:
    if unit != "%" and _InPercent in (type(args.lsl), type(args.usl)):
        raise ValueError("a limit with % needs a file whose cells end in %; type it on the scale of the values")


def _run(args: argparse.Namespace) -> None:
    limits = [limit for limit in (args.lsl, args.usl) if limit is not None]
    if not limits:
        raise UsageError("give a specification limit: --lsl, --usl or both")
    if not all(map(math.isfinite, limits)) or (len(limits) == 2 and args.lsl >= args.usl):
        raise ValueError("the limits must be finite, and --lsl below --usl; leave out one that does not exist")
    record, lines = _reported(args) if args.file is None else _measured(args, limits)
    record |= {name: getattr(args, name) for name in ("lsl", "usl", "confidence", "alternative")}
    answer(args.json, record, lines)


def _judge(args: argparse.Namespace, name: str, sample: "Summary") -> dict[str, Any]:
    from nctdist.intervals._process import capability_of

    found = capability_of(name, sample, args.lsl, args.usl, args.confidence, args.alternative)
    if not 0 < found.cpk.value < _IMPLAUSIBLE:
        where = "far inside" if found.cpk.value > 0 else "not inside"
        note(f"the mean of {name} is {where} the specification; are the limits on the right sides, and in its units?")
    return {key: value._asdict() if hasattr(value, "low") else value for key, value in found._asdict().items()}


def _figures(found: dict[str, Any], key: str) -> list[str]:
    """An estimate and its limits, with a fraction in parts per million."""
    return [figure(value * (1 if key.startswith("cp") else 1e6)) for value in found[key].values()]


def _single(args: argparse.Namespace, found: dict[str, Any], subject: str = "") -> list[str]:
    from nctdist._applications.arguments import opposite

    rough = "" if found["cp"] is None else "approximate "
    index, limits = interval(found["cpk"].values(), args.confidence, args.alternative)
    parts = map(float, _figures(found, "outside"))  # or the upper limit would get the decimals of the lower
    ppm, ppm_limits = interval(parts, args.confidence, opposite(args.alternative))
    rows = [[label, *_figures(found, key)] for key, label in _OF_TWO_LIMITS.items() if rough]
    return [
        f"Cpk = {index}{subject}, {rough}{limits}.",
        f"Out of specification: {chance(found['outside']['value'])} or {ppm} ppm, {rough}{ppm_limits} ppm.",
        f"n = {found['n']:,}, mean = {figure(found['mean'], 5, resolving=found['sd'])}, SD = {figure(found['sd'])}.",
        *(aligned([["exact limits", "estimate", "low", "high"], *rows]) if rows else []),
    ]


def _table(args: argparse.Namespace, by: str, groups: list[dict[str, Any]]) -> list[str]:
    both = args.lsl is not None and args.usl is not None
    rows = [
        [
            *(found["group"], f"{found['n']:,}", figure(found["mean"], 5, resolving=found["sd"]), figure(found["sd"])),
            *(_figures(found, "cp")[:1] if both else []),
            *_figures(found, "cpk"),
            *_figures(found, "outside"),
        ]
        for found in groups
        if found["problem"] is None
    ]
    return [
        *aligned([[by, "n", "mean", "SD", *["Cp"] * both, "Cpk", "low", "high", "ppm outside", "low", "high"], *rows]),
        f"Low and high are {'approximate' if both else 'exact'} {percent(args.confidence)} confidence limits.",
        *(f"No indices: {found['problem']}." for found in groups if found["problem"]),
    ]


def _assumed(args: argparse.Namespace) -> str:
    ends = [f"{key.upper()} = {typed(limit)}" for key in ("lsl", "usl") if (limit := getattr(args, key)) is not None]
    return f"{', '.join(ends)}. Assumes a stable, normal process; the SD is the overall one, as for Pp and Ppk."


def _reported(args: argparse.Namespace) -> Report:
    from nctdist._applications.arguments import finite, positive, size
    from nctdist._applications.summary import Summary

    forbid_data(args)
    _check_unit(args, "")
    need(args, "without a file, capability", "mean", "sd", "n")
    norm = positive("sd", args.sd) * math.sqrt(size("n", args.n) - 1)
    found = _judge(args, "the sample", Summary(args.n, float(finite("mean", args.mean)), 0, float(norm)))
    return found, [*_single(args, found), _assumed(args)]


def _measured(args: argparse.Namespace, limits: list[float]) -> Report:
    forbid(args, "with a file", "n", "mean", "sd")
    from nctdist._applications.arguments import probability
    from nctdist._cli.assumptions import note_doubts

    probability("confidence", args.confidence)  # before a long read
    data = read(args, [args.column])
    _check_unit(args, data.unit)
    column, by, groups, sound = data.columns[0], ", ".join(data.by), [], {}
    for name, (sample,) in named_groups(data, data.by).values():
        try:
            found, problem = _judge(args, name, sample.summary), None
            sound[name] = [sample]
        except ValueError as error:
            found, problem = {"n": sample.summary.n}, str(error)
        levels = dict(zip(data.by, sample.levels, strict=False))
        groups.append({"group": sample.label, "levels": levels, **found, "problem": problem})
    if not sound:
        raise ValueError(groups[0]["problem"])
    note_doubts(sound, data.factors, of_limit=False)
    record: dict[str, Any] = {"groups": groups, "by": by} if by else found
    lines = [f"Capability for {column}", *_table(args, by, groups)] if by else _single(args, found, f" for {column}")
    if args.plot:
        from nctdist._cli import plots

        rules = {"mean": [[sample.summary.mean] for sample in data.groups], "specification": [limits] * len(groups)}
        strips = {sample.label: [sample] for sample in data.groups}
        plots.strips(args.plot, strips, rules, title=lines[0].removesuffix("."), xlabel=by, ylabel=column)
    record |= {"column": column, "unit": data.unit or None, "empty_cells": data.empty_cells}
    return record, [*lines, _assumed(args), *skipped(data)]
