"""`nctdist equivalence`."""

import argparse
import math
from collections.abc import Callable
from functools import partial
from typing import Any

from nctdist._cli import studies
from nctdist._cli.parsing import Commands, UsageError, add_command, add_fraction, add_plot, forbid, fraction, number
from nctdist._cli.report import answer, chance, percent, typed

_USUAL_GMR, _USUAL_RATIOS, _USUAL_POWER = 0.95, (0.8, 1.25), 0.8  # the conventions of bioequivalence studies


def register(commands: Commands) -> None:
    parser = add_command(
        commands,
        "equivalence",
        "the power or sample size for equivalence or non-inferiority",
        "The analysis is two one-sided t tests (TOST), and its power is exact. Give --n to get the power, or leave it "
        "out to get the sample size. With --sd the bounds are differences; with --cv they are ratios, and the data are "
        "analysed as logarithms. In a crossover, --n is the size of each sequence.",
        "--diff 0 --sd 1 --bounds -0.5 0.5 --n 70",
        "--cv 0.25 --gmr 0.95 --design crossover --power 0.8",
        "--sd 10 --bounds -4 inf --alpha 0.025 --power 0.9",
    )
    parser.add_argument(
        "--bounds",
        type=fraction,
        nargs=2,
        metavar=("LOW", "HIGH"),
        help="equivalence bounds; one may be infinite (default with --cv: 0.8 1.25)",
    )
    parser.add_argument("--diff", type=number, help="the true difference (default: 0)")
    parser.add_argument(
        "--sd", type=number, help="standard deviation: of differences if paired, within subjects if crossover"
    )
    parser.add_argument("--gmr", type=fraction, help=f"the true ratio of geometric means (default: {_USUAL_GMR})")
    parser.add_argument("--cv", type=fraction, help="coefficient of variation, in place of --sd: 0.25 or 25%%")
    studies.add_sizes(parser, required=False)
    add_fraction(parser, "--power", None, f"the power to reach (default: {_USUAL_POWER})")
    studies.add_ratio(parser)
    studies.add_design(parser, (*studies.DESIGNS, "crossover"), "level of each one-sided test")
    add_plot(parser, "the power against the sample size")
    parser.set_defaults(run=_run)


def _differences(args: argparse.Namespace) -> dict[str, Any]:
    forbid(args, "without --cv", "gmr")
    if args.sd is None or args.bounds is None:
        raise UsageError("give --sd and --bounds, or --cv")
    return {
        "diff": args.diff or 0.0,
        "sd": args.sd,
        "bounds": args.bounds,
        "gmr": None,
        "cv": None,
        "ratio_bounds": None,
    }


def _ratios(args: argparse.Namespace) -> dict[str, Any]:
    """The same hypotheses for the logarithms of lognormal data."""
    forbid(args, "with --cv, which works with ratios", "diff", "sd")
    gmr, (low, high) = _USUAL_GMR if args.gmr is None else args.gmr, args.bounds or _USUAL_RATIOS
    if not 0 < args.cv < 10:
        raise ValueError(f"--cv must be a positive fraction below 10, such as 0.25 or 25%, not {typed(args.cv)}")
    if not 0 < gmr < math.inf:
        raise ValueError(f"--gmr must be positive and finite, not {typed(gmr)}")
    if not 0 <= low < min(high, 10 * gmr):
        raise ValueError(
            f"with --cv the bounds are ratios, such as 0.8 1.25 or 80% 125%, not {typed(low)} {typed(high)}"
        )
    if args.n is None and not low < gmr < high:
        raise ValueError(f"--gmr {typed(gmr)} is not inside the bounds, so the power never exceeds alpha")
    bounds = [math.log(low) if low else -math.inf, math.log(high)]
    logs = {"diff": math.log(gmr), "sd": math.sqrt(math.log1p(args.cv**2)), "bounds": bounds}
    return logs | {"gmr": gmr, "cv": args.cv, "ratio_bounds": [low, high]}


def _run(args: argparse.Namespace) -> None:
    given = _differences(args) if args.cv is None else _ratios(args)
    if args.n is None:
        forbid(args, "without --n; use --ratio", "n2")
    else:
        forbid(args, "with --n", "power", "ratio")
    from nctdist import power

    diff, sd = given["diff"], given["sd"]
    test: dict[str, Any] = {"bounds": given["bounds"], "alpha": args.alpha, "design": args.design}
    n, n2, target = args.n, studies.second_group(args), None
    if n is None:
        target = _USUAL_POWER if args.power is None else args.power
        size = power.tost_size(diff, sd, target, ratio=1 if args.ratio is None else args.ratio, **test)
        n, n2 = size.n, None if size.n2 is None else int(size.n2)
    power_at: Callable[..., Any] = partial(power.tost, diff, sd, **test)
    record = {"power": float(power_at(n, n2)), "n": n, "n2": n2, "target_power": target} | given | test
    claim, truth, method = _in_words(record)
    if args.plot:
        studies.plot_sizes(args, record, power_at, f"Power to show {claim}\n{truth}")
    sizes, reached = studies.sizes_in_words(args.design, n, n2), f"Power: {chance(record['power'])}"
    if target is None:
        lines = [f"{reached} to show {claim} with {sizes}."]
    else:
        lines = [f"Sample size: {sizes}.", f"{reached} (target {percent(target)}) to show {claim}."]
    assumed = studies.assumptions(args.design) + (" All of this is on the log scale." if args.cv else "")
    answer(args.json, record, [*lines, f"{method}; {truth}.", assumed])


def _in_words(record: dict[str, Any]) -> tuple[str, str, str]:
    """What the study is to show, what is taken to be true, and how it is tested."""
    quantity, truth = "difference", f"{typed(record['diff'])}, SD {typed(record['sd'])}"
    if record["cv"]:
        quantity, truth = "ratio", f"{typed(record['gmr'])}, CV {percent(record['cv'])}"
    low, high = map(typed, record["ratio_bounds"] or record["bounds"])
    open_below, open_above = map(math.isinf, record["bounds"])
    claim, tests = f"between {low} and {high}", "Two one-sided t tests, each"
    if open_below or open_above:
        claim, tests = f"below {high}" if open_below else f"above {low}", "One-sided t test"
    method = f"{tests} at alpha = {typed(record['alpha'])}, {record['design']} design"
    return f"a {quantity} {claim}", f"true {quantity} {truth}", method
