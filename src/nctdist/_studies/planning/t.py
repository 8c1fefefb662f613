"""The t test of one mean or two."""

import math
from typing import Any

import numpy as np

import nctdist
from nctdist._applications.designs import Design, Study
from nctdist._applications.significance import critical_t
from nctdist._studies import kinds, layouts
from nctdist._studies.options import Each, EachSpelled, One, Option
from nctdist._studies.planning.options import Shared
from nctdist._studies.planning.solving import Axis, EffectTest, Words
from nctdist._studies.rules import Among, Bars, Needs, OneOf
from nctdist._studies.words import figure, typed


class TOptions(Shared, section="t"):
    sd2: Each[float | None] = Option(
        kinds.POSITIVE.several, "SD of the second group", "that of the second group; selects Welch's test"
    )
    sd_ratio: EachSpelled[float | None] = Option(
        kinds.RATIO.several, "Ratio of SDs", "the second SD as a multiple of the first; selects Welch's test"
    )
    design: One[Design] = Option(
        layouts.one_of(layouts.DESIGNS), "Design", "how the subjects are arranged", default="two-sample", aliases="type"
    )
    paired: One[bool] = Option(kinds.FLAG, "Paired", "", stands_for=("design", "paired"))


T = TOptions
TAKES = T.d, T.diff, T.sd, T.sd2, T.sd_ratio, T.design, T.alternative, T.n2, T.ratio
RULES = (
    OneOf("the effect", T.diff, T.d),
    OneOf("the second SD", T.sd2, T.sd_ratio),
    Bars(Among(T.design, "one-sample", "paired"), T.n2, T.sd2, T.sd_ratio, why=", which has no second group"),
    Needs(T.diff, T.sd),
    Needs(T.sd2, T.sd),
)
EFFECTS = f"{T.d}, or {T.diff} and {T.sd}"


class TTest(EffectTest):
    ask: TOptions
    effect_options = ("d", "diff")

    def __init__(self, ask: TOptions) -> None:
        super().__init__(ask)
        self.lay_out(ask.design)
        self.options = {name: getattr(ask, name) for name in ("alpha", "design", "alternative")}
        self.options["sd_ratio"], self.effect = _sd_ratio(ask), _effect(ask)
        self.columns = ("d",) if ask.sd is None else ("diff", "sd", "d")

    def power(self, effect: Any, n: Any, n2: Any) -> Any:
        return nctdist.power.ttest(effect, n, n2, **self.options)

    def size(self, effect: float, power: float) -> tuple[Any, Any]:
        return nctdist.power.ttest_size(effect, power, ratio=self.ask.ratio, n=self.ask.n, **self.options)[:2]

    def detectable(self, n: float, n2: int | None, power: float) -> float:
        return float(nctdist.power.ttest_effect(n, power, n2, **self.options))

    def axis(self, effect: float, n: float, n2: int | None) -> Axis:
        ask, certain = self.ask, self.certain(n, n2)
        span = 0, 1.15 * effect, math.copysign(certain, effect) if ask.alternative == "two-sided" else certain
        if ask.sd is None or ask.d is not None:
            return Axis("true effect d", "d", span)
        return Axis("true difference, in the units of the data", "difference", span, ask.sd)

    def describe(self, effect: float, n: float, n2: int | None) -> tuple[dict[str, Any], Words]:
        ask, sd_ratio, d = self.ask, self.options["sd_ratio"], effect
        if {"less": d > 0, "greater": d < 0}.get(ask.alternative):
            ask.note(
                f"{T.alternative(ask.alternative)} tests for an effect of the other sign, so the power is below alpha"
            )
        study = Study(ask.design, welch=sd_ratio is not None)
        df, error = study.precision(*study.sizes(n, n2), study.sd_ratio(sd_ratio))
        diff = ask.diff if ask.diff is not None or ask.sd is None else d * ask.sd
        nc, critical = d / float(error), float(critical_t(df, np.array(ask.alpha), ask.alternative))
        record = {"test": "t", "d": d, "diff": diff, "sd": ask.sd, "df": float(df), "nc": nc, "critical_t": critical}

        kind, assumed = ask.design.capitalize(), layouts.assumptions(ask.design)
        if sd_ratio is not None:
            kind, spread = "Welch's", f"the second SD {figure(sd_ratio)} times the first"
            assumed = f"Assumes independent normal samples, {spread}; Satterthwaite's approximation."
        sides, sign = ("two-sided", "+/-") if ask.alternative == "two-sided" else (f"one-sided ({ask.alternative})", "")
        aim = f"d = {figure(d)}"
        if ask.sd is not None:
            aim = f"a difference of {figure(d * ask.sd, 5)} (SD {typed(ask.sd)}, {aim})"
        name = [f"{kind} t test", sides, f"alpha = {typed(ask.alpha)}"]
        details = [
            f"df = {figure(float(df))}",
            f"noncentrality = {figure(nc)}",
            f"critical t = {sign}{figure(critical)}",
        ]
        return record | self.options, Words(name, f"detect {aim}", details, [assumed])


def _effect(ask: TOptions) -> float | None:
    if ask.d is not None and abs(ask.d) > (3 if ask.sd is None else 1):
        ask.note(f"{T.d} {typed(ask.d)} is that many standard deviations; a difference in the data's units is {T.diff}")
    if ask.diff is None:
        return None if ask.d is None else float(ask.d)
    return float(ask.diff / ask[T.sd])


def _sd_ratio(ask: TOptions) -> float | None:
    if ask.sd2 is None:
        return None if ask.sd_ratio is None else float(ask.sd_ratio)
    return float(ask.sd2 / ask[T.sd])
