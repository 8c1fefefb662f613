"""The t test of one mean or two."""

import argparse
import math
from typing import Any

import nctdist
from nctdist._cli import studies
from nctdist._cli.parsing import forbid, need
from nctdist._cli.planning.solving import Axis, EffectTest, Words
from nctdist._cli.report import figure, note, typed

OPTIONS = ("d", "diff", "sd", "sd2", "sd_ratio", "design", "alternative", "n2", "ratio")
EFFECTS = "--d, or --diff and --sd"


class TTest(EffectTest):
    effect_options = ("d", "diff")

    def __init__(self, args: argparse.Namespace) -> None:
        super().__init__(args)
        self.lay_out(args.design)
        self.options = {name: getattr(args, name) for name in ("alpha", "design", "alternative")}
        self.options["sd_ratio"], self.effect = _sd_ratio(args), _effect(args)
        self.columns = ("d",) if args.sd is None else ("diff", "sd", "d")

    def power(self, effect: Any, n: Any, n2: Any) -> Any:
        return nctdist.power.ttest(effect, n, n2, **self.options)

    def size(self, effect: float, power: float) -> tuple[Any, Any]:
        ratio = 1 if self.args.ratio is None else self.args.ratio
        return nctdist.power.ttest_size(effect, power, ratio=ratio, n=self.args.n, **self.options)[:2]

    def detectable(self, n: float, n2: int | None, power: float) -> float:
        return float(nctdist.power.ttest_effect(n, power, n2, **self.options))

    def axis(self, effect: float, n: float, n2: int | None) -> Axis:
        args, certain = self.args, self.certain(n, n2)
        span = 0, 1.15 * effect, math.copysign(certain, effect) if args.alternative == "two-sided" else certain
        if args.sd is None or args.d is not None:
            return Axis("true effect d", "d", span)
        return Axis("true difference, in the units of the data", "difference", span, args.sd)

    def describe(self, effect: float, n: float, n2: int | None) -> tuple[dict[str, Any], Words]:
        from nctdist._applications.designs import Study
        from nctdist._applications.significance import critical_t

        args, sd_ratio, d = self.args, self.options["sd_ratio"], effect
        if {"less": d > 0, "greater": d < 0}.get(args.alternative):
            note(f"--alternative {args.alternative} tests for an effect of the other sign, so the power is below alpha")
        study = Study(args.design, welch=sd_ratio is not None)
        df, error = study.precision(*study.sizes(n, n2), study.sd_ratio(sd_ratio))
        diff = args.diff if args.diff is not None or args.sd is None else d * args.sd
        nc, critical = d / float(error), float(critical_t(df, args.alpha, args.alternative))
        record = {"test": "t", "d": d, "diff": diff, "sd": args.sd, "df": float(df), "nc": nc, "critical_t": critical}

        kind, assumed = args.design.capitalize(), studies.assumptions(args.design)
        if sd_ratio is not None:
            kind, spread = "Welch's", f"the second SD {figure(sd_ratio)} times the first"
            assumed = f"Assumes independent normal samples, {spread}; Satterthwaite's approximation."
        sides, sign = (
            ("two-sided", "+/-") if args.alternative == "two-sided" else (f"one-sided ({args.alternative})", "")
        )
        aim = f"d = {figure(d)}"
        if args.sd is not None:
            aim = f"a difference of {figure(diff, 5)} (SD {typed(args.sd)}, {aim})"
        name = [f"{kind} t test", sides, f"alpha = {typed(args.alpha)}"]
        details = [
            f"df = {figure(float(df))}",
            f"noncentrality = {figure(nc)}",
            f"critical t = {sign}{figure(critical)}",
        ]
        return record | self.options, Words(name, f"detect {aim}", details, [assumed])


def _effect(args: argparse.Namespace) -> float | None:
    if args.d is not None and abs(args.d) > (3 if args.sd is None else 1):
        note(f"--d {typed(args.d)} is that many standard deviations; a difference in the data's units is --diff")
    if args.diff is None:
        return None if args.d is None else float(args.d)
    forbid(args, "with --diff", "d")
    need(args, "--diff", "sd")
    return float(args.diff / args.sd)


def _sd_ratio(args: argparse.Namespace) -> float | None:
    if args.design != "two-sample":
        forbid(args, f"with the {args.design} design, which has no second group", "sd2", "sd_ratio")
    if args.sd2 is None:
        return None if args.sd_ratio is None else float(args.sd_ratio)
    forbid(args, "with --sd2", "sd_ratio")
    need(args, "--sd2", "sd")
    return float(args.sd2 / args.sd)
