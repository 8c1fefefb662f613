"""`nctdist plan`."""

import argparse
from typing import Any

import numpy as np

from nctdist._cli.parsing import Commands, UsageError, add_command, add_fraction, add_plot, forbid, given
from nctdist._cli.report import answer, chance, figure, note, percent, typed
from nctdist._cli.values import Percent, fraction, number, whole

_SELDOM_MEANT = {"aql": 0.1, "rql": 0.4}  # fractions from here up are more likely percentages from a standard's table


def register(commands: Commands) -> None:
    parser = add_command(
        commands,
        "plan",
        "an acceptance sampling plan by variables",
        "It is the smallest that meets both risks, for one specification limit and an unknown standard deviation. "
        "With --n and --k, the risks of that plan are reported instead.",
        "--aql 0.01 --rql 0.05",
        "--aql 0.5% --rql 3% --alpha 0.05 --beta 0.05",
        "--n 50 --k 1.93 --aql 0.01 --rql 0.05",
    )
    parser.add_argument("--aql", type=fraction, metavar="P", help="acceptable fraction defective: 0.01 or 1%%")
    parser.add_argument("--rql", "--ltpd", "--lql", "--lq", type=fraction, metavar="P", help="rejectable fraction")
    add_fraction(parser, "--alpha", None, "producer's risk, of rejecting a lot at the AQL (default: 0.05)", risk=True)
    add_fraction(parser, "--beta", None, "consumer's risk, of accepting a lot at the RQL (default: 0.1)", risk=True)
    parser.add_argument("--n", type=whole, help="sample size of an existing plan")
    parser.add_argument("--k", type=number, help="its acceptance constant")
    add_plot(parser, "the operating characteristic")
    parser.set_defaults(run=_run)


def _run(args: argparse.Namespace) -> None:
    if args.aql is None or args.rql is None:
        raise UsageError("give --aql and --rql")
    record = _existing(args) if given(args, "n", "k") else _smallest(args)
    record |= {"aql": args.aql, "rql": args.rql}
    levels = [record[name] for name in _SELDOM_MEANT if not isinstance(record[name], Percent)]
    if any(record[name] >= least and not isinstance(record[name], Percent) for name, least in _SELDOM_MEANT.items()):
        read, meant = " and ".join(map(percent, levels)), " and ".join(f"{typed(level)}%" for level in levels)
        note(f"this plan is for {read} defective; Z1.9 and ISO 3951 print levels in percent, so for those type {meant}")
    if args.plot:
        _plot(args.plot, record)
    n, k = f"{record['n']:,}", figure(record["k"], 6)
    lines = [
        f"Plan: measure n = {n} items; accept the lot if their mean is at least k = {k} SDs inside the limit.",
        f"Producer's risk: {chance(record['alpha'])} of lots with {percent(args.aql)} defective are rejected.",
        f"Consumer's risk: {chance(record['beta'])} of lots with {percent(args.rql)} defective are accepted.",
        "Assumes normal measurements and one specification limit; the SD is that of the sample.",
    ]
    answer(args.json, record, lines)


def _smallest(args: argparse.Namespace) -> dict[str, Any]:
    from nctdist import sampling

    risks = {name: risk for name in ("alpha", "beta") if (risk := getattr(args, name)) is not None}
    return sampling.plan(args.aql, args.rql, **risks)._asdict()


def _existing(args: argparse.Namespace) -> dict[str, Any]:
    forbid(args, "with --n and --k, which fix the risks", "alpha", "beta")
    if args.n is None or args.k is None:
        raise UsageError("an existing plan needs both --n and --k")
    from nctdist import sampling

    return sampling._assess(args.aql, args.rql, args.n, args.k)._asdict()


def _plot(path: str, plan: dict[str, Any]) -> None:
    from nctdist import sampling
    from nctdist._cli import plots

    grid = np.linspace(0, min(1.8 * plan["rql"], 1), 400)
    marks = {
        f"AQL: {chance(1 - plan['alpha'])} accepted": (100 * plan["aql"], 1 - plan["alpha"]),
        f"RQL: {chance(plan['beta'])} accepted": (100 * plan["rql"], plan["beta"]),
    }
    plots.curves(
        path,
        {"": plots.Curve(100 * grid, sampling.acceptance(grid, plan["n"], plan["k"]), marks)},
        title=f"Operating characteristic: n = {plan['n']:,}, k = {figure(plan['k'], 6)}",
        xlabel="defective items in the lot (%)",
        ylabel="probability of acceptance",
    )
