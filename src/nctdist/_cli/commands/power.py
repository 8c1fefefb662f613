"""`nctdist power` and `nctdist sample-size`."""

import argparse
import math
from functools import partial
from typing import Any

import numpy as np

from nctdist._cli import studies
from nctdist._cli.parsing import (
    Commands,
    UsageError,
    add_alternative,
    add_command,
    add_fraction,
    add_plot,
    forbid,
)
from nctdist._cli.report import answer, chance, figure, note, percent, typed
from nctdist._cli.values import number, ratio


def register(commands: Commands) -> None:
    parser = add_command(
        commands,
        "power",
        "the power of a t test, or the smallest effect it can detect",
        "Give the effect to get the power, or give --power to get the effect.",
        "--d 0.5 --n 20",
        "--diff 5 --sd 8 --sd2 12 --n 30 --n2 45",
        "--n 20 --power 0.8 --design paired",
    )
    studies.add_sizes(parser, required=True)
    add_fraction(parser, "--power", None, "find the smallest effect detected with this power")
    _add_test(parser)
    add_plot(parser, "the power against the effect")
    parser.set_defaults(run=_power)

    parser = add_command(
        commands,
        "sample-size",
        "the sample size for a t test",
        "It is the smallest that reaches the power.",
        "--d 0.5 --power 0.8",
        "--diff 5 --sd 8 --power 0.9 --ratio 2 --alternative greater",
    )
    add_fraction(parser, "--power", 0.8, "the power to reach")
    studies.add_ratio(parser)
    _add_test(parser)
    add_plot(parser, "the power against the sample size")
    parser.set_defaults(run=_sample_size)


def _add_test(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--d", type=number, help="the true effect, in standard deviations (Cohen's d)")
    parser.add_argument("--diff", type=number, help="the true difference, in the units of --sd")
    parser.add_argument("--sd", type=number, help="standard deviation: of the first group, or of paired differences")
    parser.add_argument("--sd2", type=number, help="that of the second group; selects Welch's test")
    parser.add_argument("--sd-ratio", type=ratio, metavar="RATIO", help="the same as a multiple of the first")
    studies.add_design(parser, studies.DESIGNS, "significance level")
    add_alternative(parser, "the direction of the effect that is tested for")


def _effect(args: argparse.Namespace) -> float | None:
    if args.d is not None and abs(args.d) > (3 if args.sd is None else 1):
        note(f"--d {typed(args.d)} is that many standard deviations; a difference in the data's units is --diff")
    if args.diff is None:
        return None if args.d is None else float(args.d)
    forbid(args, "with --diff", "d")
    if args.sd is None:
        raise UsageError("--diff needs --sd")
    return float(args.diff / args.sd)


def _test(args: argparse.Namespace) -> dict[str, Any]:
    """The keyword arguments of the library's functions."""
    for name in ("sd", "sd2"):
        if (sd := getattr(args, name)) is not None and not 0 < sd < math.inf:
            raise ValueError(f"--{name} must be positive and finite, not {typed(sd)}")
    sd_ratio = args.sd_ratio
    if args.design != "two-sample":
        forbid(args, f"with the {args.design} design, which has no second group", "sd2", "sd_ratio")
    if args.sd2 is not None:
        forbid(args, "with --sd2", "sd_ratio")
        if args.sd is None:
            raise UsageError("--sd2 needs --sd")
        sd_ratio = args.sd2 / args.sd
    return {"alpha": args.alpha, "design": args.design, "alternative": args.alternative, "sd_ratio": sd_ratio}


def _power(args: argparse.Namespace) -> None:
    test, d = _test(args), _effect(args)
    if (d is None) == (args.power is None):
        raise UsageError("give either the effect (--d, or --diff and --sd) or --power")
    from nctdist import power

    effect = float(power.ttest_effect(args.n, args.power, args.n2, **test)) if d is None else d
    achieved = float(power.ttest(effect, args.n, args.n2, **test))
    record = _record(args, test, effect, args.n, studies.second_group(args), achieved)
    if {"less": effect > 0, "greater": effect < 0}.get(args.alternative):
        note(f"--alternative {args.alternative} tests for an effect of the other sign, so the power is below alpha")
    sizes = studies.sizes_in_words(args.design, args.n, record["n2"])
    if args.plot:
        from nctdist._cli import plots

        certain = power.ttest_effect(args.n, 1 - (1 - args.alpha) / 200, args.n2, **test)
        ends = 0, 1.15 * effect, math.copysign(certain, effect) if args.alternative == "two-sided" else certain
        grid = np.linspace(min(ends), max(ends), 200)
        marks = {f"d = {figure(effect)}: power {chance(achieved)}": (effect, achieved)}
        title = f"{_name(test)}\n{sizes}"
        powers = power.ttest(grid, args.n, args.n2, **test)
        plots.curve(args.plot, grid, powers, marks, title=title, xlabel="true effect d", ylabel="power")
    if d is None:
        headline = f"Smallest detectable effect: {_in_words(record)}, at {percent(args.power)} power with {sizes}."
    else:
        headline = f"Power: {chance(achieved)} to detect {_in_words(record)} with {sizes}."
    answer(args.json, record, [headline, *_details(record)])


def _sample_size(args: argparse.Namespace) -> None:
    test, d = _test(args), _effect(args)
    if d is None:
        raise UsageError("give the effect: --d, or --diff and --sd")
    from nctdist import power

    size = power.ttest_size(d, args.power, ratio=1.0 if args.ratio is None else args.ratio, **test)
    n, n2, achieved = int(size.n), None if size.n2 is None else int(size.n2), float(size.power)
    record = _record(args, test, d, n, n2, achieved) | {"target_power": args.power}
    if args.plot:
        studies.plot_sizes(args, record, partial(power.ttest, d, **test), f"{_name(test)}\n{_in_words(record)}")
    lines = [
        f"Sample size: {studies.sizes_in_words(args.design, n, n2)}.",
        f"Power: {chance(achieved)} (target {percent(args.power)}) to detect {_in_words(record)}.",
    ]
    answer(args.json, record, [*lines, *_details(record)])


def _record(
    args: argparse.Namespace, test: dict[str, Any], d: float, n: int, n2: int | None, power: float
) -> dict[str, Any]:
    from nctdist._applications.designs import Study
    from nctdist._applications.significance import critical_t

    study = Study(args.design, welch=test["sd_ratio"] is not None)
    df, error = study.precision(*study.sizes(n, n2), study.sd_ratio(test["sd_ratio"]))
    diff = args.diff if args.diff is not None or args.sd is None else d * args.sd
    result = {"power": power, "d": d, "diff": diff, "sd": args.sd, "n": n, "n2": n2, "df": float(df)}
    return result | {"nc": d / float(error), "critical_t": float(critical_t(df, args.alpha, args.alternative))} | test


def _in_words(record: dict[str, Any]) -> str:
    d = f"d = {figure(record['d'])}"
    return d if record["sd"] is None else f"a difference of {figure(record['diff'], 5)} (SD {typed(record['sd'])}, {d})"


def _name(test: dict[str, Any]) -> str:
    kind = test["design"].capitalize() if test["sd_ratio"] is None else "Welch's"
    sides = "two-sided" if test["alternative"] == "two-sided" else f"one-sided ({test['alternative']})"
    return f"{kind} t test, {sides}, alpha = {typed(test['alpha'])}"


def _details(record: dict[str, Any]) -> list[str]:
    critical = ("+/-" if record["alternative"] == "two-sided" else "") + figure(record["critical_t"])
    numbers = f"df = {figure(record['df'])}, noncentrality = {figure(record['nc'])}, critical t = {critical}"
    assumed = studies.assumptions(record["design"])
    if record["sd_ratio"] is not None:
        spread = f"the second SD {figure(record['sd_ratio'])} times the first"
        assumed = f"Assumes independent normal samples, {spread}; Satterthwaite's approximation."
    return [f"{_name(record)}; {numbers}.", assumed]
