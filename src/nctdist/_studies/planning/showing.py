"""One plan in words, or a table with a plan for each combination of the options' values."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import TypeVar

from nctdist._studies.framework.options import UsageError
from nctdist._studies.framework.report import Grid, Line, Report
from nctdist._studies.framework.words import chance, figure, percent
from nctdist._studies.planning import curves, risks
from nctdist._studies.planning.design import EffectTest
from nctdist._studies.planning.phrases import as_typed, setting, shared
from nctdist._studies.planning.shared import Shared, Sized
from nctdist._studies.planning.solving import MAX_ACTUAL_ROWS, MAX_ROWS, Plan

S = TypeVar("S", bound=Sized)

_WIDTH = 118

SEVERAL_HELP = f"Several values, as in {Sized.alpha([0.05, 0.01])}, give a table, and a plot with several curves."


def show(request: S, plan_for: Callable[[S], Plan]) -> Report:
    varied = list(request.varied)
    if (rows := math.prod(map(len, request.varied.values()))) > MAX_ROWS:
        raise UsageError(f"these values make a table of {rows:,} rows, and the most is {MAX_ROWS:,}")
    plans = []
    for point in request.each():
        try:
            plans.append(plan_for(point))
        except ValueError as error:
            if isinstance(error, UsageError) or not varied:
                raise
            raise ValueError(f"at {setting(point, varied)}: {error}") from None
        request.progress(len(plans), len(plans) / rows)
    _note(request, plans, varied)
    first, drawn = plans[0], [partial(curves.picture, plans, varied)]
    if varied:
        records = [{"given": {name: plan.test.request.given[name] for name in varied}} | plan.record for plan in plans]
        return Report({"rows": records}, [*_table(plans, varied), *_methods(plans), *_conventions(plans)], drawn)
    drawn += [partial(risks.picture, first)] if isinstance(first.test, EffectTest) else []
    return Report(first.record, [*_headlines(first), *_methods(plans), *_conventions(plans)], drawn)


def _note(request: Sized, plans: Sequence[Plan], varied: Sequence[str]) -> None:
    if plan := next((plan for plan in plans if plan.misleads), None):
        advice = f"{Shared.exact(True)} plans by the actual power"
        request.note(f"the textbook formula {plan.test.flaw}, and is off by over a point; {advice}", "approximation")
    for plan in plans[:MAX_ACTUAL_ROWS]:
        if remark := plan.test.remark(
            plan.stated.effect, plan.stated.n, plan.target if plan.sought == "size" else None
        ):
            request.note(f"at {setting(plan.test.request, varied)}: {remark}" if varied else remark, "assumption")
            break


def _headlines(plan: Plan) -> Iterator[str]:
    stated, aim, test = plan.stated, plan.words.aim, plan.test
    reached = f"{test.measure.capitalize()}: {chance(stated.power)}"
    if plan.sought == "power":
        yield f"{reached} to {aim} with {stated.in_words()}."
    elif plan.sought == "size":
        yield f"Sample size: {stated.in_words()}."
        yield f"{reached}{f' (target {percent(plan.target)})' if plan.target else ''} to {aim}."
    else:
        assert plan.target
        at = f"at {percent(plan.target)} power with {stated.in_words()}"
        yield f"Smallest detectable effect: {aim.removeprefix('detect ')}, {at}."
    if plan.actual and plan.misleads:
        yield f"Actual power: {chance(plan.actual.power)}{_instead(plan)}."
    if plan.enrolled and test.request.dropout is not None:
        yield f"Enrol {test.in_words(plan.enrolled)}, to allow for a dropout of {percent(test.request.dropout)}."
    if plan.level:
        least, level = plan.level
        simulated = ", by simulation" * hasattr(level, "error")
        yield f"The least expected count is {figure(least, 2)}; the test's actual level is {chance(level)}{simulated}."


def _instead(plan: Plan) -> str:
    needed = plan.needed
    if plan.sought == "power":
        return ", when the test is run on real data"
    if needed is None:
        return f" with this plan. No {plan.sought} actually reaches the target"
    if plan.sought == "effect":
        aim = needed.test.describe(needed.effect, needed.n, needed.n2)[1].aim
        return f" for that effect. The target is actually reached at {aim.removeprefix('detect ')}"
    return f" at that size. The actual size for the target is {needed.in_words()}, with {chance(needed.power)}"


def _methods(plans: Sequence[Plan]) -> Iterator[str]:
    """How the real power was found, where it is shown."""
    shown = any(plan.misleads or plan.actual is plan.stated for plan in plans)
    points = [point for plan in plans for point in (plan.actual, plan.needed) if point and shown]
    if errors := [point.error for point in points if point.error]:
        which = "power" if plans[0].actual is plans[0].stated else "actual power"
        bound = "at most " * (len(set(errors)) > 1)
        yield f"The {which} is from seeded simulation, with a standard error of {bound}{100 * max(errors):.2f} points."
    if points and plans[0].sought == "size" and plans[0].test.toothed:
        which = "this" if plans[0].actual is plans[0].stated else "the actual size"
        yield f"Power is saw-toothed in n, so {which} is the first from which it does not fall back below the target."


def _conventions(plans: Sequence[Plan]) -> list[str]:
    test, details = shared(plan.words.test for plan in plans), shared(plan.words.details for plan in plans)
    parts = [", ".join(phrases) for phrases in (test, details) if phrases]
    lines = ["; ".join(parts)] if sum(map(len, parts)) < _WIDTH else [*(part + ";" for part in parts[:-1]), parts[-1]]
    return [*lines[:-1], f"{lines[-1]}.", *dict.fromkeys(sentence for plan in plans for sentence in plan.words.assumed)]


def _table(plans: Sequence[Plan], varied: Sequence[str]) -> list[Line]:
    test, records = plans[0].test, [plan.record for plan in plans]
    uneven = any(len(set(plan.stated.sizes)) > 1 for plan in plans)
    grouped = any(plan.test.groups > 1 for plan in plans)
    sizes = ["n", *["n2"] * (uneven and test.has_n2), *["total"] * grouped]
    titles = {"n": "n" if uneven else f"n per {test.arm}" if grouped else f"{test.unit}s", "enrol_total": "to enrol"}

    def column(key: str) -> list[str]:
        values = (record[key] for record in records)
        return ["-" if value is None else f"{value:,}" if isinstance(value, int) else figure(value) for value in values]

    columns = {}
    for name in dict.fromkeys([*(name for name in varied if name not in test.columns), *test.columns]):
        if name not in (test.measure, *sizes):
            typed = [as_typed(plan.test.request.given[name]) for plan in plans] if name in test.request.given else None
            columns[name.replace("_", "-")] = typed or column(name)
    if plans[0].target and (plans[0].sought == "size" or "power" in varied):
        columns["target"] = [percent(plan.target or 0) for plan in plans]
    columns |= {titles.get(name, name): column(name) for name in [*sizes, *["enrol_total"] * bool(plans[0].enrolled)]}
    columns[test.measure] = [chance(plan.stated.power) for plan in plans]
    if any(plan.misleads for plan in plans):
        columns["actual power"] = [chance(plan.actual.power) if plan.actual else "-" for plan in plans]
        if plans[0].sought == "size":
            key = "n2" if test.request.n else "n"
            columns[f"actual {key}"] = column(f"actual_{key}")
    if any(plan.level for plan in plans):
        columns["actual level"] = [chance(plan.level[1]) if plan.level else "-" for plan in plans]
    aims = [f"{test.measure.capitalize()} is that to {aim}." for aim in shared([plan.words.aim] for plan in plans)]
    return [Grid([list(columns), *zip(*columns.values(), strict=True)]), *aims]
