"""A table with a row for each plan."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from nctdist._studies.framework.kinds import Percent
from nctdist._studies.framework.report import Column, Grid
from nctdist._studies.framework.words import chance, number, percent
from nctdist._studies.planning.phrases import as_typed
from nctdist._studies.planning.solving import Solution


def measure_name(plan: Solution) -> str:
    """What the plan's chance of success is called."""
    request = plan.study.request
    if request.sd_df is None or plan.study.measure != "power":
        return plan.study.measure
    return "expected power" if request.assurance is None else "assured power"


def table(plans: Sequence[Solution], varied: Sequence[str]) -> Grid:
    """What sets the plans apart, then their sizes, and then their power. `varied` names the options that differ."""
    first = plans[0]
    sizes = list(_sizes(plans))
    columns = [*_settings(plans, varied)]
    if first.target and (first.sought == "size" or "power" in varied):
        columns.append(Column("target", [plan.target for plan in plans], percent))
    powers = [plan.stated.power for plan in plans]
    columns += [*sizes, Column(measure_name(first), powers, chance, is_answer=first.sought == "power")]
    if any(plan.misleads for plan in plans):
        columns.append(
            Column(f"actual {first.study.measure}", [plan.actual and plan.actual.power for plan in plans], chance)
        )
        if first.sought == "size":
            key = "n" if first.study.request.n is None else "n2"
            columns.append(_of_records(plans, f"actual_{key}", f"actual {key}"))
    if any(plan.small_counts for plan in plans):
        columns.append(_of_records(plans, "actual_alpha", "actual level", chance))
    return Grid.of(columns)


def _of_records(plans: Sequence[Solution], key: str, title: str, show: Callable[[Any], str] = number) -> Column:
    return Column(title, [plan.record[key] for plan in plans], show)


def _settings(plans: Sequence[Solution], varied: Sequence[str]) -> Iterator[Column]:
    """The options that vary, and the effect. A size or a target that varies has its own column further on."""
    first = plans[0]
    study, elsewhere = first.study, (first.study.measure, *_size_keys(plans))
    for name in dict.fromkeys([*(name for name in varied if name not in study.columns), *study.columns]):
        title = name.replace("_", "-")
        if name in elsewhere:
            continue
        if name in study.request.given and not isinstance(study.request.given[name], list):
            values = [plan.study.request.given[name] for plan in plans]
            yield Column(title, values, percent if isinstance(values[0], Percent) else as_typed)
        else:
            yield _of_records(plans, name, title)._replace(is_answer=first.sought == "effect")


def _size_keys(plans: Sequence[Solution]) -> list[str]:
    keys = ["n"]
    if plans[0].study.groups.has_n2 and _are_uneven(plans):
        keys.append("n2")
    if any(plan.study.groups.count > 1 for plan in plans):
        keys.append("total")
    return keys


def _are_uneven(plans: Sequence[Solution]) -> bool:
    return any(len(set(plan.stated.size.counts)) > 1 for plan in plans)


def _sizes(plans: Sequence[Solution]) -> Iterator[Column]:
    first, keys = plans[0], _size_keys(plans)
    groups, titles = first.study.groups, {}
    if not _are_uneven(plans):
        titles["n"] = f"n per {groups.arm}" if "total" in keys else f"{groups.unit}s"
    for key in keys:
        yield _of_records(plans, key, titles.get(key, key))._replace(is_answer=first.sought == "size")
    if first.enrolled:
        yield _of_records(plans, "enrol_total", "to enrol")
