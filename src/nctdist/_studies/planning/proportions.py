"""The rates of an event in two groups of fixed size."""

import math
from functools import partial
from typing import Any

import numpy as np

import nctdist
from nctdist._models.pearson import SMALL_COUNT
from nctdist._models.significance import TTest
from nctdist._numerics.arguments import probability
from nctdist._numerics.search import positive_root
from nctdist._studies.framework import kinds
from nctdist._studies.framework.options import ManySpelled, Option, UsageError
from nctdist._studies.framework.rules import Among, Needs
from nctdist._studies.framework.words import chance, figure, percent, typed
from nctdist._studies.planning.design import Axis, Design, EffectTest, Words, sides
from nctdist._studies.planning.shared import Shared


class ProportionsOptions(Shared, section="proportions"):
    rates: ManySpelled[float] = Option(
        kinds.PROBABILITY.checked(partial(probability, closed=True)).listed,
        "Rates in the two groups",
        "those of the two groups: 0.3 0.2 or 30% 20%; to find the second, the first alone",
    )


P = ProportionsOptions


class Proportions(EffectTest):
    """The effect is the first rate minus the second."""

    request: ProportionsOptions
    effect_options, columns = ("rates",), ("diff",)
    groups, has_n2, least = 2, True, 1
    costly = toothed = True

    def __init__(self, request: ProportionsOptions) -> None:
        super().__init__(request)
        self.first, *self.others = map(float, request[P.rates])
        if len(self.others) > 1:
            raise UsageError(
                f"{P.rates} are those of two groups; for more, give {P.test('chisquare')} the shares of a table"
            )
        self.effect = self.first - self.others[0] if self.others else None
        self.options: dict[str, Any] = {"alpha": request.alpha, "alternative": request.alternative}

    def _second(self, effect: Any) -> Any:
        return self.others[0] if effect is self.effect else np.clip(self.first - effect, 0, 1)

    def power(self, effect: Any, n: Any, n2: Any) -> Any:
        return nctdist.power.proportions(self.first, self._second(effect), n, n2, **self.options)

    def size(self, effect: float, power: float) -> tuple[Any, Any]:
        return nctdist.power.proportions_size(
            self.first, self._second(effect), power, ratio=self.request.ratio, **self.options
        )[:2]

    def detectable(self, n: float, n2: int | None, power: float) -> float:
        """A higher second rate, unless the alternative is a lower one."""
        most = self.first - (self.request.alternative != "greater")
        if (best := float(self.power(most, n, n2))) <= power:
            raise ValueError(
                f"{P.power} is out of reach: a second rate of {figure(self.first - most)} has {chance(best)}"
            )
        odds = positive_root(
            lambda odds: self.power(most / (1 + 1 / odds), n, n2) - power, np.array(n**-0.5), 1.0, (), name="the rate"
        )
        return float(most / (1 + 1 / odds))

    def _pooled(self, effect: float, n: float, n2: float) -> float:
        return float((n * self.first + n2 * self._second(effect)) / (n + n2))

    def statistic(self, effect: Any, n: Any, n2: Any) -> TTest:
        rate = self._pooled(effect, n, n2)
        nc = np.nan_to_num(effect / np.sqrt(rate * (1 - rate) * (1 / n + 1 / n2)))
        return TTest(nc, np.array(self.request.alpha), np.array(math.inf), self.request.alternative)

    def level(self, effect: float, n: float, n2: int | None) -> tuple[float, float] | None:
        assert n2 is not None
        rate = self._pooled(effect, n, n2)
        least = min(n, n2) * min(rate, 1 - rate)
        return (
            (least, float(nctdist.power.proportions(rate, rate, n, n2, **self.options)))
            if least < SMALL_COUNT
            else None
        )

    def axis(self, effect: float, n: float, n2: int | None) -> Axis:
        far = float(np.clip(1.8 * effect or 0.2, self.first - 1, self.first))
        return Axis(
            f"true difference of the rates, where the first is {percent(self.first)}", "difference", (0, effect, far)
        )

    def describe(self, effect: float, n: float, n2: int | None) -> tuple[dict[str, Any], Words]:
        second = float(self._second(effect))
        name = [
            "Pearson's test of two rates, without a continuity correction",
            *sides(self.request),
            f"alpha = {typed(self.request.alpha)}",
        ]
        aim = f"detect rates of {percent(self.first)} and {percent(second) if self.others else chance(second)}"
        record = {"test": "proportions", "rates": [self.first, second], "diff": effect} | self.options
        return record, Words(name, aim, [], ["Assumes independent subjects, in two groups of fixed size."])


DESIGNS = [
    Design(
        "Two rates",
        Among(P.test, "proportions"),
        Proportions,
        (P.rates,),
        (P.alternative, P.ratio, P.n2),
        "--test proportions --rates 30% 15%",
        "--n 100",
        (Needs(Among(P.test, "proportions"), P.rates),),
    )
]
