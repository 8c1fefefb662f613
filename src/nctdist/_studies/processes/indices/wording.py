"""Capability in words and tables. `found` is the record of one process."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import Any

from nctdist._numerics.arguments import opposite
from nctdist._studies.framework.report import Column, Grid, Hint, Line
from nctdist._studies.framework.words import both, capitalised, chance, counted, figure, interval, percent
from nctdist._studies.processes.indices.request import Assessment

_MILLION = 1e6


def title(found: dict[str, Any]) -> str:
    """The title of a picture."""
    short = f", Cpk = {figure(found['within']['cpk']['value'])}" if found["within"] else ""
    counts = f"{found['observed']['count']:,} of {found['n']:,} out of specification"
    return f"{found['column']}: Ppk = {figure(found['ppk']['value'])}{short}; {counts}"


def subgroups(request: Assessment, columns: Sequence[str], sizes: Counter[int]) -> str:
    """The sentence that states the subgroups, of which there are so many of each of the `sizes`."""
    if request.subgroup_size == 1:
        return f"{counted(sizes.total(), 'single value')}, taken in the order of the rows."
    size = f"{min(sizes):,}" if len(sizes) == 1 else f"{min(sizes):,} to {max(sizes):,}"
    source = "one in each row" if request.stack else "taken in the order of the rows"
    if columns:
        source = f"one for each {both(columns)}"
    return f"{counted(sizes.total(), 'subgroup')} of {size}, {source}."


def _is_off_centre(found: dict[str, Any]) -> bool:
    return bool(found["cpm"]) and not math.isclose(found["cpm"]["value"], found["cpm_star"]["value"], rel_tol=1e-9)


def single(request: Assessment, found: dict[str, Any], subject: str = "") -> list[Line]:
    """The answer for one process. `subject` follows its first index."""
    two_limits = found["pp"] is not None
    by_range = request.subgroup_size == 1

    def stated(name: str, estimate: dict[str, float], about: str, *, exact: bool) -> str:
        index, limits = interval(estimate.values(), request.confidence, request.alternative)
        return f"{name} = {index}{about}, {limits if exact else f'approximate {limits}'}."

    lines: list[Line] = [stated("Ppk", found["ppk"], subject, exact=not two_limits)]
    summary = (
        f"n = {found['n']:,}, mean = {figure(found['mean'], 5, resolving=found['sd'])}, SD = {figure(found['sd'])}"
    )
    if short := found["within"]:
        source = "from the moving range" if by_range else "within subgroups"
        lines.append(stated("Cpk", short["cpk"], f" {source}", exact=not (two_limits or by_range)))
        summary += f" overall and {figure(short['sd'])} {source} (df = {figure(short['df'], 3)})"
    if found["cpm"]:
        lines.append(stated("Cpm", found["cpm"], "", exact=False))
    if _is_off_centre(found):
        lines.append(
            stated("Cpm*", found["cpm_star"], " by the limit nearer to the target, which is off centre", exact=False)
        )
    lines.append(_predicted(request, found["outside"], exact=not two_limits))
    if seen := found["observed"]:
        share = figure(100 * seen["outside"], 3)
        lines.append(f"Observed out of specification: {seen['count']:,} of {found['n']:,}, or {share}%.")
    lines.append(f"{summary}.")
    if two_limits:
        lines.append(_each_side(found, " (approximate)" if by_range else ""))
    return lines


def _predicted(request: Assessment, outside: dict[str, float], *, exact: bool) -> str:
    rounded = (float(figure(value * _MILLION)) for value in outside.values())  # or one end gets the other's decimals
    ppm, limits = interval(rounded, request.confidence, opposite(request.alternative))
    limits = limits if exact else f"approximate {limits}"
    return f"Predicted out of specification: {chance(outside['value'])} or {ppm} ppm, {limits} ppm."


def _each_side(found: dict[str, Any], caveat: str) -> Grid:
    rows = {key.title(): list(found[key].values()) for key in ("pp", "ppl", "ppu")}
    if found["within"]:
        rows |= {key.title() + caveat: list(found["within"][key].values()) for key in ("cp", "cpl", "cpu")}
    rows |= {f"ppm {side}": [value * _MILLION for value in found[side].values()] for side in ("below", "above")}
    figures = map(Column, ("estimate", "low", "high"), zip(*rows.values(), strict=True))
    return Grid.of([Column("exact limits", list(rows)), *figures])


def table(request: Assessment, by: str, groups: list[dict[str, Any]]) -> list[Line]:
    """The answer for the groups of the column `by`."""
    sound = [found for found in groups if found["problem"] is None]
    first, two_limits = sound[0], sound[0]["pp"] is not None

    def with_limits(name: str, estimates: Sequence[dict[str, float]], scale: float = 1) -> list[Column]:
        titles = {"value": name, "low": "low", "high": "high"}
        return [
            Column(title, [one[key] * scale for one in estimates], is_answer=key == "value" and scale == 1)
            for key, title in titles.items()
        ]

    columns = [
        Column(by, [found["group"] for found in sound]),
        Column("n", [found["n"] for found in sound]),
        Column("mean", [found["mean"] for found in sound], lambda mean: figure(mean, 5, resolving=first["sd"])),
        Column("SD", [found["sd"] for found in sound]),
    ]
    sets = {"P": sound, "C": [found["within"] for found in sound]} if first["within"] else {"P": sound}
    for letter, records in sets.items():
        if two_limits:
            columns.append(Column(f"{letter}p", [record["cp"]["value"] for record in records]))
        columns += with_limits(f"{letter}pk", [record["cpk"] for record in records])
    if first["cpm"]:
        columns.append(Column("Cpm", [found["cpm"]["value"] for found in sound]))
    if _is_off_centre(first):
        columns.append(Column("Cpm*", [found["cpm_star"]["value"] for found in sound]))
    columns += with_limits("ppm outside", [found["outside"] for found in sound], _MILLION)
    columns.append(Column("observed", [found["observed"]["count"] for found in sound]))
    kind = "approximate" if two_limits or request.subgroup_size == 1 else "exact"
    limits = f"Low and high are {kind} {percent(request.confidence)} confidence limits"
    return [Grid.of(columns), f"{limits}; observed is the number of values out of specification."]


def assumed(request: Assessment) -> list[Line]:
    """The specification, and what is assumed of the process."""
    law = "lognormal process; mean, SD and indices are of natural logarithms" if request.log else "normal process"
    line = f"{capitalised(', '.join(request.ends_in_words))}. Assumes a stable, {law}."
    return [line] if request.has_subgroups else [f"{line} Ppk is on the overall SD.", Hint("Cpk needs subgroups.")]
