"""What the F and chi-square tests share: an effect with no sign, in several forms, and their sentence."""

import math
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from nctdist._messages import option
from nctdist._models.power.planning import detectable
from nctdist._numerics.search import LARGEST_SIZE, TOO_LARGE, smallest_size
from nctdist._studies.framework.words import figure, typed
from nctdist._studies.planning.design import Axis, EffectTest, Words
from nctdist._studies.planning.shared import Shared

_SYMBOLS = {"f2": "f^2", "rmsea": "RMSEA", "eta2": "partial eta^2", "r2": "R^2", "cramers_v": "Cramer's V"}


class Noncentral(EffectTest):
    request: Shared
    key: str  # of the effect in its own form
    squared = True  # whether the noncentrality goes with its square
    f2_per_odds: float | None = None  # f² over η²/(1 − η²), where the test has a partial η²
    symbols: Mapping[str, str] = _SYMBOLS

    name: list[str]  # in phrases
    convention: str
    assumed: str
    parameters: dict[str, Any]  # for the record
    term: str | None = None  # which effect of the design is tested

    def take_effect(self, readers: Mapping[str, Callable[[Any], Any]]) -> None:
        """From whichever of these options was given, each with its conversion."""
        self.form = next((name for name in readers if name in self.request.given), None)
        self.effect = None if self.form is None else float(readers[self.form](self.request.given[self.form]))
        self.effect_options = (*readers, "sd", "r2_full", "covariate_r2")
        self.columns = (self.key, *["eta2"] * (self.f2_per_odds is not None))

    def power(self, effect: Any, n: Any, n2: Any) -> Any:
        return self.statistic(effect, n, n2).power()

    def second(self, n: Any) -> Any:
        """The n2 that goes with n in a search."""
        return None

    def size(self, effect: float, power: float) -> tuple[Any, Any]:
        n = self.search(lambda n: self.statistic(effect, n, self.second(n)).power() >= power)
        return n, self.second(n)

    def search(self, suffices: Callable[[Any], Any], guess: float | None = None) -> Any:
        n = smallest_size(suffices, np.ceil(np.array(self.least, float)), (), guess)
        if n * self.groups > LARGEST_SIZE:
            raise ValueError(f"{option(self.form or self.key)} is out of reach: {TOO_LARGE}")
        return n

    def detectable(self, n: float, n2: int | None, power: float) -> float:
        ratio = float(detectable(self.statistic(1.0, n, n2), np.array(power)))
        return math.sqrt(ratio) if self.squared else ratio

    def axis(self, effect: float, n: float, n2: int | None) -> Axis:
        symbol = self.symbols.get(self.key, self.key)
        return Axis(f"true {symbol}", symbol, (0, 1.15 * effect, self.certain(n, n2)))

    def forms(self, effect: float, n: float, n2: int | None) -> dict[str, float]:
        forms = {self.key: effect}
        if self.f2_per_odds is not None:
            f2 = effect * effect if self.squared else effect
            forms |= {"f2": f2, "eta2": 1.0 if f2 == math.inf else f2 / (f2 + self.f2_per_odds)}
        return forms

    def describe(self, effect: float, n: float, n2: int | None) -> tuple[dict[str, Any], Words]:
        request, test, forms = self.request, self.statistic(effect, n, n2), self.forms(effect, n, n2)
        degrees, nc, critical = [float(df) for df in test.degrees], float(test.nc), float(test.critical)
        shown = {name: forms[name] for name in self.columns}
        if self.form is not None and not isinstance(given := request.given[self.form], list):
            forms[self.form] = given
            shown = {self.form: given} | shown
        first, *others = (f"{self.symbols.get(name, name)} = {figure(value)}" for name, value in shown.items())
        statistic, keys = ("F", ("dfn", "dfd")) if len(degrees) == 2 else ("chi-square", ("df",))
        record = {
            "test": request.test,
            **forms,
            **self.parameters,
            "effect": self.term,
            **dict(zip(keys, degrees, strict=True)),
        }
        record |= {"nc": nc, "critical": critical, "alpha": request.alpha, "convention": self.convention}
        details = [f"df = {' and '.join(map(figure, degrees))}", f"noncentrality = {figure(nc)}"]
        return record, Words(
            [*self.name, f"alpha = {typed(request.alpha)}"],
            f"detect {first} ({', '.join(others)})" if others else f"detect {first}",
            [*details, f"critical {statistic} = {figure(critical)}"],
            [f"Convention: {self.convention}.", f"Assumes {self.assumptions()}."],
        )

    def assumptions(self) -> str:
        return self.assumed
