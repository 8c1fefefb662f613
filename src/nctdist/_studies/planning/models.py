"""An F or chi-square test, from a row that names its options and the function that reads them."""

import math
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from nctdist._applications.planning import Model
from nctdist._studies.options import AnyOption
from nctdist._studies.planning.solving import Axis, EffectTest, Words
from nctdist._studies.rules import Rule
from nctdist._studies.words import figure, typed

_SYMBOLS = {"f2": "f^2", "rmsea": "RMSEA", "eta2": "partial eta^2", "r2": "R^2", "cramers_v": "Cramer's V"}


class Setup(NamedTuple):
    model: Model
    name: list[str]  # in phrases
    convention: str
    assumed: str
    readers: Mapping[str, Callable[[Any], Any]]  # for each option that is not the model's own effect, the conversion
    arm: str = "group"
    unit: str = "observation"
    term: str | None = None  # which effect of the design is tested
    f2_per_odds: float | None = None  # f² over η²/(1 − η²), where the test has a partial η²


class Row(NamedTuple):
    read: Callable[[Any], Setup]
    effects: tuple[AnyOption, ...]  # the options that give its effect
    others: tuple[AnyOption, ...]
    rules: tuple[Rule, ...]


class ModelTest(EffectTest):
    ask: Any

    def __init__(self, ask: Any, row: Row) -> None:
        super().__init__(ask)
        self.form = next((one.name for one in row.effects if ask.has(one)), None)
        self.sizes = ask.sizes
        self.setup = setup = row.read(ask)
        self.model, self.arm, self.unit = setup.model, setup.arm, setup.unit
        self.groups, self.least = int(self.model.groups), math.ceil(self.model.least)
        self.null = float(self.model.null)
        self.effect = None if self.form is None else float(setup.readers.get(self.form, float)(getattr(ask, self.form)))
        self.effect_options = (*(one.name for one in row.effects), "sd", "r2_full", "covariate_r2")
        self.columns = (self.model.name, *["eta2"] * (setup.f2_per_odds is not None))

    def power(self, effect: Any, n: Any, n2: Any) -> Any:
        return self.model.power(effect, n, self.ask.alpha)

    def size(self, effect: float, power: float) -> tuple[Any, Any]:
        return self.model.size(effect, power, self.ask.alpha)[0], None

    def detectable(self, n: float, n2: int | None, power: float) -> float:
        return float(self.model.effect(n, power, self.ask.alpha))

    def axis(self, effect: float, n: float, n2: int | None) -> Axis:
        symbol = _SYMBOLS.get(self.model.name, self.model.name)
        far = max(2 * effect - self.null, 0) if self.model.name == "rmsea" else self.certain(n, n2)
        return Axis(f"true {symbol}", symbol, (self.null, effect + 0.15 * (effect > self.null) * effect, far))

    def describe(self, effect: float, n: float, n2: int | None) -> tuple[dict[str, Any], Words]:
        ask, setup, model = self.ask, self.setup, self.model
        test = model.test(np.array(effect), np.array(float(n)), np.array(ask.alpha), *model.parameters.values())
        degrees, nc, critical = [float(df) for df in test.degrees], float(test.nc), float(test.critical)
        forms = {model.name: effect}
        if setup.f2_per_odds is not None:
            f2 = effect * effect if model.squared else effect
            forms |= {"f2": f2, "eta2": 1.0 if f2 == math.inf else f2 / (f2 + setup.f2_per_odds)}
        shown = {name: forms[name] for name in self.columns}
        if self.form in _SYMBOLS or self.form == "f":
            forms[self.form] = getattr(ask, self.form)
            shown = {self.form: forms[self.form]} | shown
        symbols = _SYMBOLS | ({} if model.squared else {"eta2": "partial R^2"})
        if ask.r2_full is not None:
            symbols["r2"] = "added R^2"
        first, *others = (f"{symbols.get(name, name)} = {figure(value)}" for name, value in shown.items())
        aim = f"{first} ({', '.join(others)})" if others else first

        statistic, keys = ("F", ("dfn", "dfd")) if len(degrees) == 2 else ("chi-square", ("df",))
        parameters = {name: int(value) if value % 1 == 0 else float(value) for name, value in model.parameters.items()}
        record = {
            "test": ask.test,
            **forms,
            **parameters,
            "effect": setup.term,
            **dict(zip(keys, degrees, strict=True)),
        }
        record |= {"nc": nc, "critical": critical, "alpha": ask.alpha, "convention": setup.convention}
        details = [f"df = {' and '.join(map(figure, degrees))}", f"noncentrality = {figure(nc)}"]
        return record, Words(
            [*setup.name, f"alpha = {typed(ask.alpha)}"],
            f"detect {aim}",
            [*details, f"critical {statistic} = {figure(critical)}"],
            [f"Convention: {setup.convention}.", f"Assumes {setup.assumed}."],
        )
