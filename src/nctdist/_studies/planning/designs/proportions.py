"""The rates of an event in two groups of fixed size."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from nctdist._models.pearson import SMALL_COUNT
from nctdist._models.power import solver
from nctdist._models.power.counts import CountedRates, NormalRates
from nctdist._models.power.model import Sizes
from nctdist._models.significance import TTest
from nctdist._numerics.arguments import probability
from nctdist._studies.framework import kinds
from nctdist._studies.framework.options import ManySpelled, Option, UsageError
from nctdist._studies.framework.rules import Among, Needs
from nctdist._studies.framework.words import chance, percent, typed
from nctdist._studies.planning.shared import Shared
from nctdist._studies.planning.sizes import Groups
from nctdist._studies.planning.study import Axis, Description, Design, EffectStudy, SmallCounts, Textbook


class ProportionsOptions(Shared, section="proportions"):
    rates: ManySpelled[float] = Option(
        kinds.PROBABILITY.checked(partial(probability, closed=True)).listed,
        "the rates in the two groups: 0.3 0.2 or 30% 20%; to find the second, the first alone",
    )


class TwoRates(EffectStudy):
    """The effect is the second group's rate."""

    request: ProportionsOptions
    model: CountedRates
    formula: NormalRates
    forms = (ProportionsOptions.rates,)
    columns = ("diff",)
    groups = Groups(2, has_n2=True)

    def __init__(self, request: ProportionsOptions) -> None:
        super().__init__(request)
        self.first, *others = map(float, request[ProportionsOptions.rates])
        if len(others) > 1:
            table = f"for more, give {ProportionsOptions.test('chisquare')} the shares of a table"
            raise UsageError(f"{ProportionsOptions.rates} are those of two groups; {table}")
        if request.alternative != "two-sided" and request.alpha >= 0.5:
            raise ValueError(f"a one-sided {ProportionsOptions.alpha} must be below 0.5, not {typed(request.alpha)}")
        self.effect = others[0] if others else None
        self.model = CountedRates(request.alpha, self.first, request.alternative)
        self.formula = NormalRates(request.alpha, self.first, request.alternative)
        self.textbook = Textbook(self.formula, "takes the difference of the rates to be normal")

    def statistic(self, effect: float, sizes: Sizes) -> TTest:
        return self.formula.test(np.array(effect), sizes)

    def small_counts(self, effect: float, sizes: Sizes) -> SmallCounts | None:
        rate = self.formula.pooled(np.array(effect), *sizes)
        least = float(min(sizes) * min(rate, 1 - rate))
        return SmallCounts(least, replace(self.model, first=rate).chance(rate, sizes)) if least < SMALL_COUNT else None

    def axis(self, effect: float, sizes: Sizes, certain: Callable[[], float]) -> Axis:
        far = float(np.clip(self.first + (1.8 * (effect - self.first) or -0.2), 0, 1))
        label = f"true rate in the second group (%), where the first has {percent(self.first)}"
        return Axis(label, "second rate (%)", (self.first, effect, far)).scaled(100)

    def describe(self, effect: float, sizes: Sizes, by_textbook: bool) -> Description:
        request = self.request
        record = {"test": "proportions", "rates": [self.first, effect], "diff": self.first - effect}
        record |= {"alpha": request.alpha, "alternative": request.alternative}
        second = chance(effect) if self.effect is None else percent(effect)
        method = "; the power is a normal approximation" if by_textbook else ""
        sentences = [f"Assumes independent subjects, in two groups of fixed size{method}."]
        if lower := self._lower_rate(self.formula if by_textbook else self.model, sizes):
            record["lower_rate"] = lower
            sentences.insert(0, f"On the other side, it detects a second rate of {chance(lower)} with that power.")
        return Description(
            record,
            ["Pearson's test of two rates, without a continuity correction", *self.side_and_level()],
            f"rates of {percent(self.first)} and {second}",
            [],
            sentences,
        )

    def _lower_rate(self, model: NormalRates, sizes: Sizes) -> float | None:
        """Where a two-sided test's second rate is sought, that below the first: by symmetry, from the non-events."""
        if self.effect is not None or self.request.alternative != "two-sided":
            return None
        mirrored, target = replace(model, first=1 - self.first), self.request[ProportionsOptions.power]
        if mirrored.power(np.array(1.0), sizes) <= target:
            return None
        return 1 - float(solver.effect(mirrored, sizes, np.array(target)))


_CHOSEN = Among(ProportionsOptions.test, "proportions")

DESIGNS = [
    Design(
        title="Two rates",
        when=_CHOSEN,
        build=TwoRates,
        effects=TwoRates.forms,
        takes=(ProportionsOptions.alternative, ProportionsOptions.ratio, ProportionsOptions.n2),
        example="--test proportions --rates 30% 15%",
        size="--n 100",
        rules=(Needs(_CHOSEN, ProportionsOptions.rates),),
    )
]
