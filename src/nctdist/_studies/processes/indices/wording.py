"""Capability in words and tables. The indices on the overall SD are called Pp and Ppk, whatever their keys."""

from typing import TYPE_CHECKING, Any

from nctdist._numerics.arguments import opposite
from nctdist._studies.framework.report import Grid, Line
from nctdist._studies.framework.words import chance, figure, interval, percent, typed

if TYPE_CHECKING:
    from nctdist._studies.processes.indices.question import Capability


def _figures(estimate: dict[str, float], scale: float = 1) -> list[str]:
    return [figure(value * scale) for value in estimate.values()]


def _mean(found: dict[str, Any]) -> str:
    return figure(found["mean"], 5, resolving=found["sd"])


def title(found: dict[str, Any]) -> str:
    short = f", Cpk = {figure(found['within']['cpk']['value'])}" if found["within"] else ""
    counts = f"{found['observed']['count']:,} of {found['n']:,} out of specification"
    return f"{found['column']}: Ppk = {figure(found['cpk']['value'])}{short}; {counts}"


def single(request: "Capability", found: dict[str, Any], subject: str = "") -> list[Line]:
    both, short, by_range = found["cp"] is not None, found["within"], request.subgroup_size == 1

    def stated(name: str, estimate: dict[str, float], about: str, *, rough: bool) -> str:
        index, limits = interval(estimate.values(), request.confidence, request.alternative)
        return f"{name} = {index}{about}, {'approximate ' * rough}{limits}."

    lines: list[Line] = [stated("Ppk", found["cpk"], subject, rough=both)]
    sizes = f"n = {found['n']:,}, mean = {_mean(found)}, SD = {figure(found['sd'])}"
    rows = [[name, *_figures(found[key])] for key, name in (("cp", "Pp"), ("cpl", "Ppl"), ("cpu", "Ppu")) if both]
    if short:
        source = "from the moving range" if by_range else "within subgroups"
        lines.append(stated("Cpk", short["cpk"], f" {source}", rough=both or by_range))
        sizes += f" overall and {figure(short['sd'])} {source} (df = {figure(short['df'], 3)})"
        rows += [
            [key.title() + " (approximate)" * by_range, *_figures(short[key])] for key in ("cp", "cpl", "cpu") if both
        ]
    if found["cpm"]:
        lines.append(stated("Cpm", found["cpm"], "", rough=True))
    parts = map(float, _figures(found["outside"], 1e6))  # or the upper limit would get the decimals of the lower
    ppm, limits = interval(parts, request.confidence, opposite(request.alternative))
    predicted = f"{chance(found['outside']['value'])} or {ppm} ppm, {'approximate ' * both}{limits} ppm"
    lines.append(f"Predicted out of specification: {predicted}.")
    if seen := found["observed"]:
        share = figure(100 * seen["outside"], 3)
        lines.append(f"Observed out of specification: {seen['count']:,} of {found['n']:,}, or {share}%.")
    rows += [[f"ppm {side}", *_figures(found[side], 1e6)] for side in ("below", "above") if both]
    return [*lines, sizes + ".", *([Grid([["exact limits", "estimate", "low", "high"], *rows])] if rows else [])]


def table(request: "Capability", by: str, groups: list[dict[str, Any]]) -> list[Line]:
    sound = [found for found in groups if found["problem"] is None]
    both, short = sound[0]["cp"] is not None, sound[0]["within"] is not None

    def indices(found: dict[str, Any]) -> list[str]:
        return [*([figure(found["cp"]["value"])] if both else []), *_figures(found["cpk"])]

    rows = [
        [
            *(found["group"], f"{found['n']:,}", _mean(found), figure(found["sd"]), *indices(found)),
            *(indices(found["within"]) if short else []),
            *([figure(found["cpm"]["value"])] if found["cpm"] else []),
            *(*_figures(found["outside"], 1e6), f"{found['observed']['count']:,}"),
        ]
        for found in sound
    ]
    names = [name for letter in "PC"[: 1 + short] for name in (*[f"{letter}p"] * both, f"{letter}pk", "low", "high")]
    heading = [
        by,
        "n",
        "mean",
        "SD",
        *names,
        *["Cpm"] * (request.target is not None),
        "ppm outside",
        "low",
        "high",
        "observed",
    ]
    kind = "approximate" if both or request.subgroup_size == 1 else "exact"
    limits = f"Low and high are {kind} {percent(request.confidence)} confidence limits"
    return [Grid([heading, *rows]), f"{limits}; observed is the number of values out of specification."]


def assumed(request: "Capability") -> str:
    given = ", ".join(f"{name} = {typed(end)}" for name, end in request.ends.items())
    law = "lognormal process; mean, SD and indices are of natural logarithms" if request.log else "normal process"
    lacking = "" if request.has_subgroups else " Ppk is on the overall SD; Cpk needs subgroups."
    return f"{given[0].upper()}{given[1:]}. Assumes a stable, {law}.{lacking}"
