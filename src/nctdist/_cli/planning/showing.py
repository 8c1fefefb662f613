"""One plan in words, or a table with a plan for each combination of the options' values; and their plot."""

import argparse
import math
from collections.abc import Callable, Iterable, Sequence
from itertools import product
from typing import Any

import numpy as np

from nctdist._cli.parsing import Several, UsageError, flag
from nctdist._cli.planning.solving import EffectTest, Plan
from nctdist._cli.report import aligned, answer, chance, figure, percent, typed
from nctdist._cli.values import Percent

MAX_ROWS = 10_000
_WIDTH = 118

SEVERAL_HELP = "Several values for an option, as in --alpha 0.05 0.01, give a table, and a plot with several curves."


def show(args: argparse.Namespace, plan_for: Callable[[argparse.Namespace], Plan]) -> None:
    varied = {name: values for name in args.typed if isinstance(values := getattr(args, name), Several)}
    if (rows := math.prod(map(len, varied.values()))) > MAX_ROWS:
        raise UsageError(f"these values make a table of {rows:,} rows, and the most is {MAX_ROWS:,}")
    plans = []
    with np.errstate(all="ignore"):
        for values in product(*varied.values()):
            point = argparse.Namespace(**vars(args) | dict(zip(varied, values, strict=True)))
            try:
                plans.append(plan_for(point))
            except ValueError as error:
                if isinstance(error, UsageError) or not varied:
                    raise
                raise ValueError(f"at {_setting(point, varied)}: {error}") from None
        if args.plot:
            _plot(args.plot, plans, list(varied))
    if varied:
        records = [{"given": {name: getattr(plan.test.args, name) for name in varied}} | plan.record for plan in plans]
        answer(args.json, {"rows": records}, _table(plans, list(varied)))
    else:
        answer(args.json, plans[0].record, [*_headlines(plans[0]), *_conventions(plans)])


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


def _setting(args: argparse.Namespace, names: Iterable[str]) -> str:
    return ", ".join(f"{flag(name)[2:]} = {_as_typed(getattr(args, name))}" for name in names)


def _table(plans: Sequence[Plan], varied: Sequence[str]) -> list[str]:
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
        elif name in settings or (name in test.args.typed and name not in sizes):
            cells = [_as_typed(getattr(plan.test.args, name)) for plan in plans]
        else:
            cells = [f"{r[name]:,}" if isinstance(r[name], int) else figure(r[name]) for r in records]
        columns[titles.get(name, flag(name)[2:])] = cells
    columns["power"] = [chance(record["power"]) for record in records]
    aims = [f"Power is that to {aim}." for aim in _shared([plan.words.aim] for plan in plans)]
    return [*aligned([list(columns), *zip(*columns.values(), strict=True)]), *aims, *_conventions(plans)]


def _plot(path: str, plans: Sequence[Plan], varied: Sequence[str]) -> None:
    """Power against the size if that was sought or there is no effect to detect, and otherwise against the effect."""
    from nctdist._cli import plots

    first, args = plans[0], plans[0].test.args
    subtitle = _shared([f"to {plan.words.aim}"] for plan in plans)
    along: Sequence[str] = ("n", "total") if first.sought == "power" and args.n2 is None else ()
    if first.sought != "size" and isinstance(first.test, EffectTest):
        xlabel, draw = _against_effect(plans)
        subtitle, along = _shared([plan.sizes] for plan in plans), first.test.effect_options
        if "n" in varied and first.test.groups > 1:
            subtitle = [f"n is the size of {'each' if args.n2 is None else 'the first'} {first.test.arm}"]
    else:
        xlabel, draw = _against_size(plans)
    if not isinstance(first.test, EffectTest):
        subtitle += _shared(plan.words.details for plan in plans)
    curves: dict[str, Any] = {}
    for plan in plans:
        name = _setting(plan.test.args, [name for name in varied if name not in (*along, "power")])
        x, y, label, at = draw(plan)
        curve = curves.setdefault(name, plots.Curve(x, y, {}))
        curve.marks[f"{label}: power {chance(plan.record['power'])}"] = at, plan.record["power"]
    title = ", ".join(_shared(plan.words.test for plan in plans)) + "\n" + ", ".join(subtitle)
    plots.curves(path, curves, title=title, xlabel=xlabel, ylabel="power")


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
    from nctdist._applications.designs import second_size

    test = plans[0].test
    key = "n2" if plans[0].sought == "size" and test.args.n is not None else "n"
    marked = [math.ceil(plan.record[key]) for plan in plans]
    top = max(2 * max(marked) if len(plans) == 1 else 1.3 * max(marked), 10)

    def draw(plan: Plan) -> tuple[Any, Any, str, float]:
        least, n, n2 = plan.test.least, plan.record["n"], plan.record["n2"]
        steps = np.append(np.linspace(least, top, 120), np.geomspace(least, top, 60))
        grid = np.unique(np.maximum(np.append(steps, marked), least).astype(np.int64))
        seconds = None if n2 is None else second_size(grid.astype(float), np.asarray(plan.test.args.ratio or n2 / n))
        powers = plan.test.power(plan.effect, *((n, grid) if key == "n2" else (grid, seconds)))
        return grid, powers, f"{key} = {plan.record[key]:,.10g}", plan.record[key]

    if all(plan.test.groups == 1 for plan in plans):
        return f"{test.unit}s", draw
    even = all(plan.record["n2"] in (None, plan.record["n"]) for plan in plans)
    return f"n {'in the second' if key == 'n2' else 'per' if even else 'in the first'} {test.arm}", draw
