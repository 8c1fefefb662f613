"""What the F and chi-square tests share: an effect that can be given in several forms, and their sentences."""

import math
from abc import abstractmethod
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from nctdist._models.power.model import Sizes, Tested
from nctdist._models.significance import FTest, Test, TTest
from nctdist._studies.framework.options import AnyOption
from nctdist._studies.framework.words import figure, typed
from nctdist._studies.planning.designs.t import t_details
from nctdist._studies.planning.study import Axis, Description, EffectStudy

SYMBOLS = {
    "diff": "difference",
    "contrast_value": "contrast",
    "effect_sd": "SD of the effect",
    "f2": "f^2",
    "rmsea": "RMSEA",
    "eta2": "partial eta^2",
    "r2": "R^2",
    "cramers_v": "Cramer's V",
}


class Wording(NamedTuple):
    """What a design says of itself."""

    name: list[str]  # in phrases
    convention: str  # how its effect is defined
    assumed: str  # completes "Assumes ..."
    record: dict[str, Any]  # its own numbers


class NoncentralStudy(EffectStudy):
    """A study whose statistic is an F or a chi-square, or the t that is the root of such an F."""

    formula: Tested
    key: str  # of the effect in the form that the model takes
    symbols: Mapping[str, str] = SYMBOLS

    @abstractmethod
    def wording(self, effect: float, by_textbook: bool) -> Wording:
        """The design's name, convention and assumptions."""

    def in_each_form(self, effect: float, sizes: Sizes) -> dict[str, float]:
        """The effect in each of its forms, by their keys."""
        return {self.key: effect}

    def take_effect(self, readers: Mapping[AnyOption, Callable[[Any], Any]]) -> None:
        """Read the effect from whichever of these options was given, each with its conversion."""
        self.forms = list(readers)
        self.form = next((option for option in readers if self.request.has(option)), None)
        self.effect = None if self.form is None else float(readers[self.form](self.request[self.form]))

    def statistic(self, effect: float, sizes: Sizes) -> Test:
        return self.formula.test(np.array(effect), sizes)

    def axis(self, effect: float, sizes: Sizes, certain: Callable[[], float]) -> Axis:
        symbol = self.symbols.get(self.key, self.key)
        return Axis(f"true {symbol}", symbol, (0, 1.15 * effect, certain()))

    def describe(self, effect: float, sizes: Sizes, by_textbook: bool) -> Description:
        request = self.request
        wording = self.wording(effect, by_textbook)
        test = self.statistic(effect, sizes)
        forms = self.in_each_form(effect, sizes)
        shown = {name: forms[name] for name in self.columns}
        if self.form is not None and not isinstance(given := request[self.form], list):
            forms[self.form.name] = given
            shown = {self.form.name: given} | shown
        first, *others = (f"{self.symbols.get(name, name)} = {figure(value)}" for name, value in shown.items())
        figures, details = _statistic(test)
        record = {"test": request.test, **forms, "effect": None, **wording.record, **figures}
        record |= {"alpha": request.alpha, "convention": wording.convention}
        return Description(
            record,
            [*wording.name, f"alpha = {typed(request.alpha)}"],
            f"{first} ({', '.join(others)})" if others else first,
            details,
            [f"Convention: {wording.convention}.", f"Assumes {wording.assumed}."],
        )


def partial_share(f2: float, f2_per_odds: float = 1) -> float:
    """The partial η² of an f². `f2_per_odds` is f² over η²/(1 − η²), which is 1 except within subjects."""
    return 1.0 if f2 == math.inf else f2 / (f2 + f2_per_odds)


def _statistic(test: Test) -> tuple[dict[str, float], list[str]]:
    """The statistic's figures, as keys and as phrases."""
    nc, critical = float(test.nc), float(test.critical)
    name, keys = ("F", ["dfn", "dfd"]) if isinstance(test, FTest) else ("chi-square", ["df"])
    degrees = list(map(float, test.degrees))
    if isinstance(test, TTest):
        return {"dfn": 1.0, "dfd": degrees[0], "nc": nc, "critical": critical, "critical_t": critical}, t_details(test)
    details = [f"df = {' and '.join(map(figure, degrees))}", f"noncentrality = {figure(nc)}"]
    figures = {**dict(zip(keys, degrees, strict=True)), "nc": nc, "critical": critical}
    return figures, [*details, f"critical {name} = {figure(critical)}"]
