"""The size at which the confidence interval for d is narrow enough."""

from typing import Any

import numpy as np

import nctdist
from nctdist._models.layouts import Study, second_size
from nctdist._models.power import precision
from nctdist._studies.framework import arrangements as layouts
from nctdist._studies.framework import kinds
from nctdist._studies.framework.options import Each, EachSpelled, Option, UsageError, level
from nctdist._studies.framework.rules import Among, Bars, Needs
from nctdist._studies.framework.words import figure, percent, typed
from nctdist._studies.planning.design import Design, Test, Words
from nctdist._studies.planning.t import TOptions, effect_of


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
    request: WidthOptions
    released = False
    measure, columns = "assurance", ("d", "width")

    def __init__(self, request: WidthOptions) -> None:
        super().__init__(request)
        self.lay_out(request.design)
        self.study, self.effect = Study(request.design), effect_of(request)
        if request.design == "crossover":
            raise UsageError(f"{W.width} is for {W.design('two-sample')}, one-sample or paired")
        if request.sd is not None:
            request.note(f"{W.width} is in standard deviations, like d, and not in the units of {W.sd}")

    def power(self, effect: Any, n: Any, n2: Any) -> Any:
        known = self.study.precision(*self.study.sizes(n, n2))
        return precision.assurance(
            np.asarray(effect), np.array(self.request[W.width]), known, np.array(self.request.confidence)
        )

    def size(self, effect: float, power: float) -> tuple[Any, Any]:
        how = {name: getattr(self.request, name) for name in ("design", "ratio", "confidence", "assurance")}
        n = np.array(nctdist.intervals.cohens_d_size(effect, self.request[W.width], **how), float)
        return n, second_size(n, np.array(self.request.ratio)) if self.has_n2 else None

    def describe(self, effect: float, n: float, n2: int | None) -> tuple[dict[str, Any], Words]:
        request = self.request
        low, high = map(float, nctdist.intervals.cohens_d(effect, n, n2, confidence=request.confidence))
        record = {
            "test": "t",
            "d": effect,
            "width": request.width,
            "confidence": request.confidence,
            "design": request.design,
        }
        record |= {"low": low, "high": high, "actual_width": high - low}
        aim = f"get a {percent(request.confidence)} interval at most {typed(request[W.width])} wide"
        aim += f", if the true d is {figure(effect)}"
        details = [
            f"at an observed d of {figure(effect)} it is {figure(low)} to {figure(high)}, or {figure(high - low)} wide"
        ]
        return record, Words(
            [f"Exact interval for d, {request.design} design"], aim, details, [layouts.assumptions(request.design)]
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
