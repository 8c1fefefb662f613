"""The size at which the confidence interval for d is narrow enough."""

from typing import Any

import numpy as np

import nctdist
from nctdist._applications import precision
from nctdist._applications.designs import Study, second_size
from nctdist._studies import kinds, layouts
from nctdist._studies.options import Each, EachSpelled, Option, UsageError, level
from nctdist._studies.planning.design import Design, Test, Words
from nctdist._studies.planning.t import TOptions, effect_of
from nctdist._studies.rules import Among, Bars, Needs
from nctdist._studies.words import figure, percent, typed


class WidthOptions(TOptions, section="the precision of d, in place of a power"):
    width: Each[float | None] = Option(
        kinds.POSITIVE.several, "Width of the interval", "the whole width that the interval for d may have"
    )
    confidence: EachSpelled[float] = level("Confidence", "that of the interval", 0.95, several=True)
    assurance: EachSpelled[float | None] = level(
        "Assurance", "the chance that it is so narrow; by default it is if d comes out as given", None, several=True
    )


W = WidthOptions


class Width(Test):
    ask: WidthOptions
    released = False
    measure, columns = "assurance", ("d", "width")

    def __init__(self, ask: WidthOptions) -> None:
        super().__init__(ask)
        self.lay_out(ask.design)
        self.study, self.effect = Study(ask.design), effect_of(ask)
        if ask.design == "crossover":
            raise UsageError(f"{W.width} is for {W.design('two-sample')}, one-sample or paired")
        if ask.sd is not None:
            ask.note(f"{W.width} is in standard deviations, like d, and not in the units of {W.sd}")

    def power(self, effect: Any, n: Any, n2: Any) -> Any:
        known = self.study.precision(*self.study.sizes(n, n2))
        return precision.assurance(
            np.asarray(effect), np.array(self.ask[W.width]), known, np.array(self.ask.confidence)
        )

    def size(self, effect: float, power: float) -> tuple[Any, Any]:
        how = {name: getattr(self.ask, name) for name in ("design", "ratio", "confidence", "assurance")}
        n = np.array(nctdist.intervals.cohens_d_size(effect, self.ask[W.width], **how), float)
        return n, second_size(n, np.array(self.ask.ratio)) if self.has_n2 else None

    def describe(self, effect: float, n: float, n2: int | None) -> tuple[dict[str, Any], Words]:
        ask = self.ask
        low, high = map(float, nctdist.intervals.cohens_d(effect, n, n2, confidence=ask.confidence))
        record = {"test": "t", "d": effect, "width": ask.width, "confidence": ask.confidence, "design": ask.design}
        record |= {"low": low, "high": high, "actual_width": high - low}
        aim = f"get a {percent(ask.confidence)} interval at most {typed(ask[W.width])} wide"
        aim += f", if the true d is {figure(effect)}"
        details = [
            f"at an observed d of {figure(effect)} it is {figure(low)} to {figure(high)}, or {figure(high - low)} wide"
        ]
        return record, Words(
            [f"Exact interval for d, {ask.design} design"], aim, details, [layouts.assumptions(ask.design)]
        )


DESIGNS = [
    Design(
        "A narrow interval for d",
        (Among(W.test, "t"), W.width),
        Width,
        (W.d, W.diff),
        (W.sd, W.confidence, W.assurance, W.design, W.ratio),
        "--d 0.75 --width 0.5",
        None,
        (
            Bars(W.width, W.power, why=f"; the chance that the interval is so narrow is {W.assurance}"),
            Bars(W.width, W.alpha, why=f"; the level of the interval is {W.confidence}"),
            Bars(W.width, W.n),
            Needs(
                W.width,
                W.d,
                W.diff,
                any_of=True,
                say=f"the width depends a little on the effect, so give the {W.d} that you expect",
            ),
            Needs(W.diff, W.sd),
        ),
    )
]
