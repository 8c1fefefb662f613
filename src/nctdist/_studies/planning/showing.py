"""One plan in words, or a table with a plan for each combination of the options' values; and their plot."""

import math
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any, TypeVar

import numpy as np

from nctdist._applications.designs import second_size
from nctdist._studies import pictures
from nctdist._studies.kinds import Percent
from nctdist._studies.options import UsageError
from nctdist._studies.planning.options import Sized
from nctdist._studies.planning.solving import EffectTest, Plan
from nctdist._studies.report import Grid, Line, Report
from nctdist._studies.words import chance, figure, percent, typed

S = TypeVar("S", bound=Sized)

MAX_ROWS = 10_000
_WIDTH = 118

SEVERAL_HELP = (
    f"Several values for an option, as in {Sized.alpha([0.05, 0.01])}, give a table, and a plot with several curves."
)


def show(ask: S, plan_for: Callable[[S], Plan]) -> Report:
    varied = list(ask.varied)
    if (rows := math.prod(map(len, ask.varied.values()))) > MAX_ROWS:
        raise UsageError(f"these values make a table of {rows:,} rows, and the most is {MAX_ROWS:,}")
    plans = []
    for point in ask.each():
        try:
            plans.append(plan_for(point))
        except ValueError as error:
            if isinstance(error, UsageError) or not varied:
                raise
            raise ValueError(f"at {_setting(point, varied)}: {error}") from None
    drawn = [partial(_picture, plans, varied)]
    if not varied:
        return Report(plans[0].record, [*_headlines(plans[0]), *_conventions(plans)], drawn)
    records = [{"given": {name: plan.test.ask.given[name] for name in varied}} | plan.record for plan in plans]
    return Report({"rows": records}, _table(plans, varied), drawn)


def _headlines(plan: Plan) -> list[str]:
    aim, target, reached = plan.words.aim, plan.record["target_power"], f"Power: {chance(plan.record['power'])}"
    if plan.sought == "power":
        return [f"{reached} to {aim} with {plan.sizes}."]
    if plan.sought == "size":
        return [f"Sample size: {plan.sizes}.", f"{reached} (target {percent(target)}) to {aim}."]
    return [f"Smallest detectable effect: {aim.removeprefix('detect ')}, at {percent(target)} power with {plan.sizes}."]


def _shared(lists: Iterable[Sequence[str]]) -> list[str]:
    first, *others = lists
    return [phrase for phrase in first if all(phrase in other for other in others)]


def _conventions(plans: Sequence[Plan]) -> list[str]:
    test, details = _shared(plan.words.test for plan in plans), _shared(plan.words.details for plan in plans)
    parts = [", ".join(phrases) for phrases in (test, details) if phrases]
    lines = ["; ".join(parts)] if sum(map(len, parts)) < _WIDTH else [*(part + ";" for part in parts[:-1]), parts[-1]]
    return [*lines[:-1], f"{lines[-1]}.", *dict.fromkeys(sentence for plan in plans for sentence in plan.words.assumed)]


def _as_typed(value: float) -> str:
    return percent(value) if isinstance(value, Percent) else f"{value:,}" if isinstance(value, int) else typed(value)


def _setting(ask: Sized, names: Iterable[str]) -> str:
    return ", ".join(f"{name.replace('_', '-')} = {_as_typed(getattr(ask, name))}" for name in names)


def _table(plans: Sequence[Plan], varied: Sequence[str]) -> list[Line]:
    test, records = plans[0].test, [plan.record for plan in plans]
    uneven = any(record["n2"] not in (None, record["n"]) for record in records)
    grouped = any(plan.test.groups > 1 for plan in plans)
    sizes = ["n", *["n2"] * uneven, *["total"] * grouped]
    titles = {"n": "n" if uneven else f"n per {test.arm}" if grouped else f"{test.unit}s", "power": "target"}
    columns = {}
    target = ["power"] if plans[0].sought == "size" or "power" in varied else []
    settings = [name for name in varied if name not in (*test.columns, *target, *sizes)]
    for name in [*settings, *test.columns, *target, *sizes]:
        if name == "power":
            cells = [percent(record["target_power"]) for record in records]
        elif name in settings or (name in test.ask.given and name not in sizes):
            cells = [_as_typed(getattr(plan.test.ask, name)) for plan in plans]
        else:
            cells = [f"{r[name]:,}" if isinstance(r[name], int) else figure(r[name]) for r in records]
        columns[titles.get(name, name.replace("_", "-"))] = cells
    columns["power"] = [chance(record["power"]) for record in records]
    aims = [f"Power is that to {aim}." for aim in _shared([plan.words.aim] for plan in plans)]
    return [Grid([list(columns), *zip(*columns.values(), strict=True)]), *aims, *_conventions(plans)]


def _picture(plans: Sequence[Plan], varied: Sequence[str]) -> pictures.Picture:
    """Power against the size if that was sought or there is no effect to detect, and otherwise against the effect."""
    first, ask = plans[0], plans[0].test.ask
    subtitle = _shared([f"to {plan.words.aim}"] for plan in plans)
    along: Sequence[str] = ("n", "total") if first.sought == "power" and ask.n2 is None else ()
    if first.sought != "size" and isinstance(first.test, EffectTest):
        xlabel, draw = _against_effect(plans)
        subtitle, along = _shared([plan.sizes] for plan in plans), first.test.effect_options
        if "n" in varied and first.test.groups > 1:
            subtitle = [f"n is the size of {'each' if ask.n2 is None else 'the first'} {first.test.arm}"]
    else:
        xlabel, draw = _against_size(plans)
    if not isinstance(first.test, EffectTest):
        subtitle += _shared(plan.words.details for plan in plans)
    curves: dict[str, Any] = {}
    for plan in plans:
        name = _setting(plan.test.ask, [name for name in varied if name not in (*along, "power")])
        x, y, label, at = draw(plan)
        curve = curves.setdefault(name, pictures.Curve(x, y, {}))
        curve.marks[f"{label}: power {chance(plan.record['power'])}"] = at, plan.record["power"]
    title = ", ".join(_shared(plan.words.test for plan in plans)) + "\n" + ", ".join(subtitle)
    return pictures.curves(curves, title=title, xlabel=xlabel, ylabel="power")


def _against_effect(plans: Sequence[Plan]) -> tuple[str, Callable[[Plan], tuple[Any, Any, str, float]]]:
    def axis_of(plan: Plan) -> Any:
        assert isinstance(plan.test, EffectTest)
        return plan.test.axis(plan.effect, plan.record["n"], plan.record["n2"])

    ends = [end * axis.scale for axis in map(axis_of, plans) for end in axis.span]
    grid = np.linspace(min(ends), max(ends), 200)

    def draw(plan: Plan) -> tuple[Any, Any, str, float]:
        axis = axis_of(plan)
        powers, at = plan.test.power(grid / axis.scale, plan.record["n"], plan.record["n2"]), plan.effect * axis.scale
        return grid, powers, f"{axis.symbol} = {figure(at)}", at

    return axis_of(plans[0]).label, draw


def _against_size(plans: Sequence[Plan]) -> tuple[str, Callable[[Plan], tuple[Any, Any, str, float]]]:
    test = plans[0].test
    key = "n2" if plans[0].sought == "size" and test.ask.n is not None else "n"
    marked = [math.ceil(plan.record[key]) for plan in plans]
    top = max(2 * max(marked) if len(plans) == 1 else 1.3 * max(marked), 10)

    def draw(plan: Plan) -> tuple[Any, Any, str, float]:
        least, n, n2 = plan.test.least, plan.record["n"], plan.record["n2"]
        steps = np.append(np.linspace(least, top, 120), np.geomspace(least, top, 60))
        grid = np.unique(np.maximum(np.append(steps, marked), least).astype(np.int64))
        seconds = (
            None
            if n2 is None
            else second_size(grid.astype(float), np.asarray(plan.test.ask.given.get("ratio", n2 / n)))
        )
        powers = plan.test.power(plan.effect, *((n, grid) if key == "n2" else (grid, seconds)))
        return grid, powers, f"{key} = {plan.record[key]:,.10g}", plan.record[key]

    if all(plan.test.groups == 1 for plan in plans):
        return f"{test.unit}s", draw
    even = all(plan.record["n2"] in (None, plan.record["n"]) for plan in plans)
    return f"n {'in the second' if key == 'n2' else 'per' if even else 'in the first'} {test.arm}", draw
