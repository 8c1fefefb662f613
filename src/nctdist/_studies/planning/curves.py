"""Power against the size if that was sought or there is no effect to detect, and otherwise against the effect."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from nctdist._models.power import solver
from nctdist._models.power.allocation import Allocation, InRatio, Weighted
from nctdist._models.power.model import Cost, Model, Sizes
from nctdist._numerics.arguments import Array
from nctdist._studies.framework import pictures
from nctdist._studies.framework.words import chance, figure
from nctdist._studies.planning.phrases import setting, shared
from nctdist._studies.planning.sizes import allocation_of, sought_allocation
from nctdist._studies.planning.solving import Solution
from nctdist._studies.planning.study import Axis, EffectStudy
from nctdist._studies.planning.table import measure_name

_POINTS = {Cost.FORMULA: 180, Cost.INTEGRAL: 72, Cost.LONG: 16}
_SHORT_SUM = 2000  # subjects, up to which a sum over counts is quick, and its teeth are worth seeing
_TITLE_WIDTH = 76


class _Path(NamedTuple):
    """The studies along a plan's curve, and the place of the plan's own among them."""

    x: Array
    effect: Array
    sizes: Sizes
    label: str
    at: float


_PathOf = Callable[[Solution, Model], _Path]


def picture(plans: Sequence[Solution], varied: Sequence[str]) -> pictures.Picture:
    """A curve for each setting of the options that vary, with each plan marked on its own."""
    first = plans[0]
    study = first.study
    request = first.study.request
    measure = measure_name(first)
    if first.sought != "size" and isinstance(study, EffectStudy):
        xlabel, path_of = _against_effect(plans)
        along = [option.name for option in (*study.forms, *study.scales)]
        subtitle = shared([plan.study.groups.in_words(plan.stated.size.counts)] for plan in plans)
        if "n" in varied and study.groups.count > 1:
            subtitle = [f"n is the size of {'each' if request.n2 is None else 'the first'} {study.groups.arm}"]
    else:
        xlabel, path_of = _against_size(plans)
        along = ["n", "total"] if first.sought == "power" and request.n2 is None else []
        subtitle = shared([f"to {plan.study.verb} {plan.description.goal}"] for plan in plans)
    if not isinstance(study, EffectStudy):
        subtitle += shared(plan.description.details for plan in plans)

    apart = [name for name in varied if name not in (*along, study.measure)]
    names = [setting(plan.study.request, apart) for plan in plans]
    pictures.check_curves(len(set(names)))  # before the work of computing them
    curves: dict[str, pictures.Curve] = {}
    for name, plan in zip(names, plans, strict=True):
        request.progress(0, None)
        path = path_of(plan, plan.stated.model)
        if name not in curves:
            curves[name] = pictures.Curve(path.x, plan.stated.model.power(path.effect, path.sizes), {})
        curves[name].marks[f"{path.label}: {measure} {chance(plan.stated.power)}"] = path.at, plan.stated.power
    title = "\n".join(map(_wrapped, [shared(plan.description.name for plan in plans), subtitle]))
    drawn = pictures.curves(curves, title=title, xlabel=xlabel, ylabel=measure)
    if len(plans) > 1 or first.actual is None or not first.misleads:
        return drawn
    path, (panel,) = path_of(first, first.actual.model), drawn.panels
    real = 100 * first.actual.model.power(path.effect, path.sizes)
    truth = pictures.Layer("line", path.x, real, f"actual {study.measure}", pictures.NEUTRAL, "dashed")
    return drawn._replace(panels=[panel._replace(layers=[*panel.layers, truth])])


def _wrapped(phrases: Sequence[str]) -> str:
    """The phrases on lines that break only between them."""
    lines = [""]
    for phrase in phrases:
        if lines[-1] and len(lines[-1]) + len(phrase) > _TITLE_WIDTH:
            lines.append("")
        lines[-1] += f"{phrase}, "
    return "\n".join(line.rstrip() for line in lines).removesuffix(",")


def _points(plan: Solution, model: Model) -> int:
    """How many points a curve has: fewer, the dearer each is."""
    simulated = plan.actual is not None and plan.actual.chance.error is not None
    short = model.is_toothed and not simulated and plan.record["total"] <= _SHORT_SUM
    return _POINTS[Cost.FORMULA if short else model.cost]


def _certain(plan: Solution, study: EffectStudy) -> float:
    """The effect at which the study's power has all but reached the top."""
    target = np.array(1 - (1 - study.request.alpha) / 200)
    return float(solver.effect(study.formula, plan.stated.size.arrays, target))


def _against_effect(plans: Sequence[Solution]) -> tuple[str, _PathOf]:
    def axis_of(plan: Solution) -> Axis:
        assert isinstance(plan.study, EffectStudy)
        return plan.study.axis(plan.stated.effect, plan.stated.size.arrays, partial(_certain, plan, plan.study))

    axes = {plan: axis_of(plan) for plan in plans}
    ends = [float(axis.shown(end)) for axis in axes.values() for end in axis.span]

    def path_of(plan: Solution, model: Model) -> _Path:
        axis = axes[plan]
        at = float(axis.shown(plan.stated.effect))
        x = np.unique(np.append(np.linspace(min(ends), max(ends), _points(plan, model)), at))
        effects = np.where(x == at, plan.stated.effect, axis.effect_at(x))
        return _Path(x, effects, plan.stated.size.arrays, f"{axis.symbol} = {figure(at)}", at)

    return axes[plans[0]].label, path_of


def _allocation(plan: Solution) -> Allocation:
    """How the plan's groups grow along its curve."""
    request = plan.study.request
    groups = plan.study.groups
    counts = plan.stated.size.counts
    if plan.sought == "size":
        return sought_allocation(request, groups)
    if groups.has_n2 and "ratio" not in request.given:
        return InRatio(counts[1] / counts[0])
    return Weighted(tuple(counts)) if "sizes" in request.given else allocation_of(request, groups)


def _against_size(plans: Sequence[Solution]) -> tuple[str, _PathOf]:
    groups = plans[0].study.groups
    key = "n2" if plans[0].sought == "size" and plans[0].study.request.n is not None else "n"
    marked = [math.ceil(plan.record[key]) for plan in plans]
    top = max(2 * max(marked) if len(plans) == 1 else 1.3 * max(marked), 10)

    def path_of(plan: Solution, model: Model) -> _Path:
        least, count = max(math.ceil(model.least), 2), _points(plan, model)
        steps = np.append(np.linspace(least, top, 2 * count // 3), np.geomspace(least, top, count // 3))
        x = np.unique(np.maximum(np.append(steps, marked), least).astype(np.int64))
        sizes, at = _allocation(plan).sizes(x.astype(float)), plan.record[key]
        return _Path(x, np.array(plan.stated.effect), sizes, f"{key} = {at:,.10g}", at)

    if all(plan.study.groups.count == 1 for plan in plans):
        return f"{groups.unit}s", path_of
    if key == "n2":
        which = "in the second"
    elif all(len(set(plan.stated.size.counts)) == 1 for plan in plans):
        which = "per"
    else:
        which = "in the first" if groups.has_n2 else "in the smallest"
    return f"{'clusters' if groups.cluster else 'n'} {which} {groups.arm}", path_of
