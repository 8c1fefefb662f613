"""Power against the size if that was sought or there is no effect to detect, and otherwise against the effect."""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from nctdist._models.layouts import second_size
from nctdist._studies.framework import pictures
from nctdist._studies.framework.words import chance, figure
from nctdist._studies.planning.design import Axis, EffectTest, Test
from nctdist._studies.planning.phrases import setting, shared
from nctdist._studies.planning.solving import Plan

_POINTS, _COSTLY_POINTS = 180, 16
_TITLE_WIDTH = 76


class _Path(NamedTuple):
    """The studies along a plan's curve."""

    x: Any
    studies: tuple[Any, Any, Any]  # the effect, n and n2
    label: str  # of the plan's own point
    at: float


def picture(plans: Sequence[Plan], varied: Sequence[str]) -> pictures.Picture:
    first, request = plans[0], plans[0].test.request
    subtitle = shared([f"to {plan.words.aim}"] for plan in plans)
    along: Sequence[str] = ("n", "total") if first.sought == "power" and request.n2 is None else ()
    if first.sought != "size" and isinstance(first.test, EffectTest):
        xlabel, path_of = _against_effect(plans)
        subtitle, along = shared([plan.stated.in_words()] for plan in plans), first.test.effect_options
        if "n" in varied and first.test.groups > 1:
            subtitle = [f"n is the size of {'each' if request.n2 is None else 'the first'} {first.test.arm}"]
    else:
        xlabel, path_of = _against_size(plans)
    if not isinstance(first.test, EffectTest):
        subtitle += shared(plan.words.details for plan in plans)
    names = [setting(plan.test.request, [name for name in varied if name not in (*along, "power")]) for plan in plans]
    pictures.check_curves(len(set(names)))  # before the work of computing them
    curves: dict[str, pictures.Curve] = {}
    for name, plan in zip(names, plans, strict=True):
        request.progress(0, None)
        path = path_of(plan, plan.test)
        if name not in curves:
            curves[name] = pictures.Curve(path.x, plan.test.power(*path.studies), {})
        curves[name].marks[f"{path.label}: {plan.test.measure} {chance(plan.stated.power)}"] = (
            path.at,
            plan.stated.power,
        )
    title = "\n".join(map(_wrapped, [shared(plan.words.test for plan in plans), subtitle]))
    drawn = pictures.curves(curves, title=title, xlabel=xlabel, ylabel=first.test.measure)
    if len(plans) == 1 and first.actual and first.misleads:
        path, (panel,) = path_of(first, first.actual.test), drawn.panels
        truth = pictures.Layer(
            "line", path.x, 100 * first.actual.test.power(*path.studies), "actual power", pictures.NEUTRAL, "dashed"
        )
        return drawn._replace(panels=[panel._replace(layers=[*panel.layers, truth])])
    return drawn


def _wrapped(phrases: Sequence[str]) -> str:
    """On lines that break between phrases."""
    lines = [""]
    for phrase in phrases:
        if lines[-1] and len(lines[-1]) + len(phrase) > _TITLE_WIDTH:
            lines.append("")
        lines[-1] += f"{phrase}, "
    return "\n".join(line.rstrip() for line in lines).removesuffix(",")


def _points(test: Test, plan: Plan) -> int:
    """Few, if each is dear. A short sum over counts is not, and its teeth are worth seeing."""
    real = test.actual or not test.flaw
    short = test.toothed and plan.stated.total <= 2000 and not (plan.actual and plan.actual.error)
    return _COSTLY_POINTS if test.costly and real and not short else _POINTS


def _against_effect(plans: Sequence[Plan]) -> tuple[str, Callable[[Plan, Test], _Path]]:
    def axis_of(plan: Plan) -> Axis:
        assert isinstance(plan.test, EffectTest)
        return plan.test.axis(plan.stated.effect, plan.stated.n, plan.stated.n2)

    axes = {id(plan): axis_of(plan) for plan in plans}
    ends = [end * axis.scale for axis in axes.values() for end in axis.span]

    def path_of(plan: Plan, test: Test) -> _Path:
        axis, stated = axes[id(plan)], plan.stated
        at = stated.effect * axis.scale
        grid = np.unique(np.append(np.linspace(min(ends), max(ends), _points(test, plan)), at))
        return _Path(grid, (grid / axis.scale, stated.n, stated.n2), f"{axis.symbol} = {figure(at)}", at)

    return axes[id(plans[0])].label, path_of


def _against_size(plans: Sequence[Plan]) -> tuple[str, Callable[[Plan, Test], _Path]]:
    first = plans[0].test
    key = "n2" if plans[0].sought == "size" and first.request.n is not None else "n"
    marked = [math.ceil(plan.record[key]) for plan in plans]
    top = max(2 * max(marked) if len(plans) == 1 else 1.3 * max(marked), 10)

    def path_of(plan: Plan, test: Test) -> _Path:
        least, n, n2, count = max(math.ceil(test.least), 2), plan.stated.n, plan.stated.n2, _points(test, plan)
        steps = np.append(np.linspace(least, top, 2 * count // 3), np.geomspace(least, top, count // 3))
        grid = np.unique(np.maximum(np.append(steps, marked), least).astype(np.int64))
        seconds = (
            None if n2 is None else second_size(grid.astype(float), np.asarray(test.request.given.get("ratio", n2 / n)))
        )
        studies = (plan.stated.effect, n, grid) if key == "n2" else (plan.stated.effect, grid, seconds)
        return _Path(grid, studies, f"{key} = {plan.record[key]:,.10g}", plan.record[key])

    if all(plan.test.groups == 1 for plan in plans):
        return f"{first.unit}s", path_of
    even = all(len(set(plan.stated.sizes)) == 1 for plan in plans)
    which = "in the second" if key == "n2" else "per" if even else "in the first" if first.has_n2 else "in the smallest"
    return f"{'clusters' if first.unit == 'cluster' else 'n'} {which} {first.arm}", path_of
