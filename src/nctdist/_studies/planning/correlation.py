"""The test of a correlation."""

import math
from typing import Any

import numpy as np

import nctdist
from nctdist._models import correlation as law
from nctdist._models.significance import TTest
from nctdist._studies.framework import kinds
from nctdist._studies.framework.options import Each, Option
from nctdist._studies.framework.rules import Among
from nctdist._studies.framework.words import figure, typed
from nctdist._studies.planning.design import Axis, Design, EffectTest, Words, sides
from nctdist._studies.planning.shared import Shared


class CorrelationOptions(Shared, section="correlation"):
    r: Each[float | None] = Option(kinds.CORRELATION.several, "True correlation", "the true correlation")


C = CorrelationOptions


class Correlation(EffectTest):
    request: CorrelationOptions
    effect_options, columns = ("r", "correlation"), ("r",)
    unit, least = "pair", law.LEAST_PAIRS
    released = False

    def __init__(self, request: CorrelationOptions) -> None:
        super().__init__(request)
        for option in C.r, C.correlation, C.null:
            law.as_z(str(option), request.given.get(option.name, 0))
        self.effect, self.null = request.correlation if request.r is None else request.r, request.null or 0.0
        self.options: dict[str, Any] = {"null": self.null, "alpha": request.alpha, "alternative": request.alternative}

    def power(self, effect: Any, n: Any, n2: Any) -> Any:
        return nctdist.power.correlation(effect, n, **self.options)

    def size(self, effect: float, power: float) -> tuple[Any, Any]:
        return nctdist.power.correlation_size(effect, power, **self.options).n, None

    def detectable(self, n: float, n2: int | None, power: float) -> float:
        return float(nctdist.power.correlation_effect(n, power, **self.options))

    def statistic(self, effect: Any, n: Any, n2: Any) -> TTest:
        nc = (np.arctanh(effect) - math.atanh(self.null)) / law.spread(n)
        return TTest(
            nc, np.array(self.request.alpha), np.array(math.inf if self.null else n - 2), self.request.alternative
        )

    def axis(self, effect: float, n: float, n2: int | None) -> Axis:
        null = math.atanh(self.null)
        far = null + math.copysign(min(5 * float(law.spread(np.array(n))), 3), effect - self.null)
        return Axis("true correlation", "r", (self.null, effect, math.tanh(far)))

    def describe(self, effect: float, n: float, n2: int | None) -> tuple[dict[str, Any], Words]:
        tails = law.edges(
            np.array(float(n)), np.arctanh(np.array(self.null)), np.array(self.request.alpha), self.request.alternative
        )
        critical = sorted(sign * math.tanh(z) for sign, z in tails)
        name = [
            f"Exact test of a correlation against {typed(self.null)}",
            *sides(self.request),
            f"alpha = {typed(self.request.alpha)}",
        ]
        details = [f"critical r = {' and '.join(map(figure, critical))}"]
        record = {"test": "correlation", "r": effect, "df": n - 2, "critical_r": critical} | self.options
        return record, Words(
            name,
            f"detect r = {figure(effect)}",
            details,
            ["Assumes independent pairs from a bivariate normal population."],
        )


DESIGNS = [
    Design(
        "Correlation",
        Among(C.test, "correlation"),
        Correlation,
        (C.r, C.correlation),
        (C.null, C.alternative),
        "--test correlation --r 0.3",
        "--n 60",
        labels={C.n: "Pairs", C.null: "Correlation to reject"},
    )
]
