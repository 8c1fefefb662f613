"""`nctdist equivalence`."""

import argparse
import math
from collections.abc import Callable
from functools import partial
from typing import Any

from nctdist._cli import studies
from nctdist._cli.parsing import Commands, UsageError, add_command, add_fraction, add_plot, forbid
from nctdist._cli.report import answer, chance, note, percent, typed
from nctdist._cli.values import Percent, fraction, number

_USUAL_GMR, _USUAL_RATIOS, _USUAL_POWER = 0.95, (0.8, 1.25), 0.8  # the conventions of bioequivalence studies
_ASSUMED_WITH_CV = {
    "two-sample": "Assumes independent normal samples with equal CVs, between and within subjects together.",
    "paired": "Assumes normal differences and no period effect; the CV is that within subjects.",
    "crossover": "Assumes normal data and no carry-over; the CV is that within subjects.",
}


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
    parser.add_argument(
        "--cv",
        type=fraction,
        help="coefficient of variation, in place of --sd: 0.25 or 25%%; within subjects if paired or crossover",
    )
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
    measurements = 2 if args.design == "paired" else 1  # a pair's difference has the variance of both
    logs = {"diff": math.log(gmr), "sd": math.sqrt(measurements * math.log1p(args.cv**2)), "bounds": bounds}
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
    _note_doubts(args, record)
    claim, truth, method = _in_words(record)
    if args.plot:
        studies.plot_sizes(args, record, power_at, f"Power to show {claim}\n{truth}")
    sizes, reached = studies.sizes_in_words(args.design, n, n2), f"Power: {chance(record['power'])}"
    if target is None:
        lines = [f"{reached} to show {claim} with {sizes}."]
    else:
        lines = [f"Sample size: {sizes}.", f"{reached} (target {percent(target)}) to show {claim}."]
    assumed = studies.assumptions(args.design)
    if args.cv:
        assumed = _ASSUMED_WITH_CV.get(args.design, assumed) + " All of this is on the log scale."
    answer(args.json, record, [*lines, f"{method}; {truth}.", assumed])


def _note_doubts(args: argparse.Namespace, record: dict[str, Any]) -> None:
    """Where the conventions of bioequivalence suggest that something else was meant."""
    low, high = record["bounds"]
    if args.cv and args.cv >= 1 and not isinstance(args.cv, Percent):
        note(f"--cv {typed(args.cv)} is {percent(args.cv)}; for {typed(args.cv)} percent, type {typed(args.cv)}%")
    if args.cv and "design" not in args.typed:
        note("this is for parallel groups and their total CV; a crossover study needs --design crossover")
    if not args.cv and (0 < low < 1 < high < math.inf or any(isinstance(bound, Percent) for bound in (low, high))):
        note("with --sd the bounds are differences, in its units; ratios such as 80% 125% go with --cv")
    if not low < record["diff"] < high:
        note("the true value is not inside the bounds, so this is the chance of a false claim rather than a power")
    if math.isfinite(high - low) and args.alpha == 0.1:
        note("--alpha 0.1 for each test matches an 80% interval; the usual 90% interval is --alpha 0.05")
    if math.isinf(high - low) and "alpha" not in args.typed:
        note("alpha is 0.05, one-sided; non-inferiority trials usually take --alpha 0.025")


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
    design = "parallel groups" if record["design"] == "two-sample" else f"{record['design']} design"
    method = f"{tests} at alpha = {typed(record['alpha'])}, {design}"
    return f"a {quantity} {claim}", f"true {quantity} {truth}", method
