"""Two one-sided t tests, of a difference or of a ratio."""

import argparse
import math
from typing import Any

import nctdist
from nctdist._cli import studies
from nctdist._cli.parsing import UsageError, forbid
from nctdist._cli.planning.solving import Test, Words
from nctdist._cli.report import note, percent, typed
from nctdist._cli.values import Percent

USUAL_GMR, _USUAL_RATIOS = 0.95, (0.8, 1.25)  # the conventions of bioequivalence studies
_ASSUMED_WITH_CV = {
    "two-sample": "Assumes independent normal samples with equal CVs, between and within subjects together.",
    "paired": "Assumes normal differences and no period effect; the CV is that within subjects.",
    **dict.fromkeys(studies.CROSSOVERS, "Assumes normal data and no carry-over; the CV is that within subjects."),
}


class Tost(Test):
    def __init__(self, args: argparse.Namespace) -> None:
        super().__init__(args)
        self.lay_out(args.design)
        self.given = _differences(args) if args.cv is None else _ratios(args)
        self.effect, self.columns = self.given["diff"], ("diff", "sd") if args.cv is None else ("gmr", "cv")
        self.options = {"bounds": self.given["bounds"], "alpha": args.alpha, "design": args.design}

    def power(self, effect: Any, n: Any, n2: Any) -> Any:
        return nctdist.power.tost(effect, self.given["sd"], n, n2, **self.options)

    def size(self, effect: float, power: float) -> tuple[Any, Any]:
        args, (low, high) = self.args, self.given["bounds"]
        if args.cv and not low < effect < high:
            raise ValueError(
                f"--gmr {typed(self.given['gmr'])} is not inside the bounds, so the power never exceeds alpha"
            )
        ratio = 1 if args.ratio is None else args.ratio
        return nctdist.power.tost_size(effect, self.given["sd"], power, ratio=ratio, n=args.n, **self.options)[:2]

    def describe(self, effect: float, n: float, n2: int | None) -> tuple[dict[str, Any], Words]:
        args, record = self.args, self.given | self.options
        _note_doubts(args, record)
        quantity, truth = "difference", [f"true difference {typed(effect)}", f"SD {typed(record['sd'])}"]
        assumed = [studies.assumptions(args.design)]
        if args.cv:
            quantity, truth = "ratio", [f"true ratio {typed(record['gmr'])}", f"CV {percent(args.cv)}"]
            assumed = [_ASSUMED_WITH_CV.get(args.design, assumed[0]) + " All of this is on the log scale."]
        low, high = map(typed, record["ratio_bounds"] or record["bounds"])
        open_below, open_above = map(math.isinf, record["bounds"])
        claim, name = f"between {low} and {high}", ["Two one-sided t tests", f"each at alpha = {typed(args.alpha)}"]
        if open_below or open_above:
            claim = f"below {high}" if open_below else f"above {low}"
            name = ["One-sided t test", f"alpha = {typed(args.alpha)}"]
        design = "parallel groups" if args.design == "two-sample" else f"{args.design} design"
        if args.design in studies.CROSSOVERS and args.design != "crossover":
            design += f" ({studies.CROSSOVERS[args.design]})"
            assumed.append(
                "Both treatments vary alike, and the bounds are fixed, not scaled to the reference's variation."
            )
        return record, Words([*name, design], f"show a {quantity} {claim}", truth, assumed)


def _differences(args: argparse.Namespace) -> dict[str, Any]:
    forbid(args, "without --cv", "gmr", "theta1", "theta2")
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
    gmr, (low, high) = USUAL_GMR if args.gmr is None else args.gmr, args.bounds or _USUAL_RATIOS
    if thetas := [theta for theta in (args.theta1, args.theta2) if theta is not None]:
        forbid(args, "with --theta1 or --theta2", "bounds")
        if len(thetas) == 1 and not (0 < thetas[0] < 1 if args.theta2 is None else 1 < thetas[0] < math.inf):
            raise ValueError("alone, --theta1 must lie between 0 and 1, and --theta2 above 1")
        low, high = thetas if len(thetas) == 2 else sorted([thetas[0], 1 / thetas[0]])
    if not 0 < args.cv < 10:
        raise ValueError(f"--cv must be a positive fraction below 10, such as 0.25 or 25%, not {typed(args.cv)}")
    if not 0 < gmr < math.inf:
        raise ValueError(f"--gmr must be positive and finite, not {typed(gmr)}")
    if not args.bounds and not thetas and 10 * gmr <= low:
        raise ValueError(f"--gmr is the ratio itself, such as 0.95 for 5% less, not {typed(gmr)}")
    if not 0 <= low < min(high, 10 * gmr):
        raise ValueError(
            f"with --cv the bounds are ratios, such as 0.8 1.25 or 80% 125%, not {typed(low)} {typed(high)}"
        )
    bounds = [math.log(low) if low else -math.inf, math.log(high)]
    measurements = 2 if args.design == "paired" else 1  # a pair's difference has the variance of both
    logs = {"diff": math.log(gmr), "sd": math.sqrt(measurements * math.log1p(args.cv**2)), "bounds": bounds}
    return logs | {"gmr": gmr, "cv": args.cv, "ratio_bounds": [low, high]}


def _note_doubts(args: argparse.Namespace, record: dict[str, Any]) -> None:
    """Where the conventions of bioequivalence suggest that something else was meant."""
    low, high = record["bounds"]
    if args.cv and args.cv >= 1 and not isinstance(args.cv, Percent):
        note(f"--cv {typed(args.cv)} is {percent(args.cv)}; for {typed(args.cv)} percent, type {typed(args.cv)}%")
    if args.cv and "design" not in args.typed:
        note("this is for parallel groups and their total CV; a crossover study needs --design crossover")
    if args.cv and args.n is not None and args.design in studies.CROSSOVERS and "power" not in args.typed:
        note("--n is the size of each sequence; the n of PowerTOST is --total")
    if args.cv and math.log(10) < high < math.inf:
        note(f"the upper bound is a ratio of {typed(record['ratio_bounds'][1])}; a percentage needs its %")
    if not args.cv and (0 < low < 1 < high < math.inf or any(isinstance(bound, Percent) for bound in (low, high))):
        note("with --sd the bounds are differences, in its units; ratios such as 80% 125% go with --cv")
    if not low < record["diff"] < high:
        note("the true value is not inside the bounds, so this is the chance of a false claim rather than a power")
    if math.isfinite(high - low) and args.alpha == 0.1:
        note("--alpha 0.1 for each test matches an 80% interval; the usual 90% interval is --alpha 0.05")
    if math.isinf(high - low) and "alpha" not in args.typed:
        note("alpha is 0.05, one-sided; non-inferiority trials usually take --alpha 0.025")
