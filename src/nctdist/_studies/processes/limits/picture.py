"""The picture of measurements with their tolerance limits."""

import math
from typing import TYPE_CHECKING, Any, Literal

from nctdist._studies.framework import pictures
from nctdist._studies.framework.pictures import ANSWER, NEUTRAL, OTHER, Layer, Panel, Picture
from nctdist._studies.framework.report import NO_VALUE
from nctdist._studies.framework.words import chance, percent
from nctdist._studies.processes.limits import wording
from nctdist._studies.processes.limits.request import ENDS, Tolerance

if TYPE_CHECKING:
    from nctdist._numerics.arguments import Array
    from nctdist._tables.samples import Levels, Sample, Samples

_MOST_TAGGED = 8  # groups whose limits are written out


def picture(
    request: Tolerance,
    data: "Samples",
    groups: "dict[Levels, tuple[str, list[Sample]]]",
    samples: "dict[Levels, dict[str, Any]]",
    differing: dict[str, int],
) -> Picture:
    """Each group with its limits; or one population batch by batch, with its limits across them.

    `differing` has, for a population's name, the unused column in whose batches a check found it to differ.
    """
    records = list(samples.values())
    limits = [[one[end] for end in ENDS[request.sides] if one[end] is not None] for one in records]
    tags = [shown for one in records for shown in wording.limits(request, one) if shown != NO_VALUE]
    name = wording.TITLES[request.sides]
    centre = "geometric mean" if request.log else "mean"
    if request.nonparametric:
        means, level = [], chance(min(one["achieved_confidence"] or 1 for one in records))
    else:
        means = [[math.exp(one["mean"]) if request.log else one["mean"]] for one in records]
        level = percent(request.confidence)
    title = f"{name}: {percent(request.coverage)} coverage, {level} confidence"
    if () in groups:
        xlabel, parts, sizes = _batches(data, differing.get(groups[()][0]))
        names = list(parts)
        layers = pictures.dots(list(parts.values()), data.groups)
        if means:
            layers.append(Layer("levels", (), means[0], centre, NEUTRAL))
        layers.append(Layer("levels", (), limits[0], name.lower(), ANSWER, tags=tags))
        title += f"\n{wording.size(records[0])}" + (", not drawn" if records[0].get("non_detects") else "")
    else:
        xlabel = ", ".join(data.by[: len(request.factors)])
        names, sizes = list(map(", ".join, groups)), [one["n"] for one in records]
        layers = pictures.dots([[part.points for part in parts] for _, parts in groups.values()], data.groups)
        if means:
            layers.append(pictures.dashes(means, centre, NEUTRAL))
        layers.append(pictures.dashes(limits, name.lower(), ANSWER, tags if len(groups) <= _MOST_TAGGED else ()))
    if request.ends:
        ends = list(request.ends.values())
        layers.append(Layer("levels", (), ends, "specification", OTHER, "dash-dot", tags=request.ends_in_words))
    scale: Literal["log", "linear"] = "log" if request.log else "linear"
    ylabel = pictures.axis(", ".join(data.columns), data.unit)
    return Picture(title, [Panel(layers, xlabel, ylabel, scale, names, sizes)])


def _batches(data: "Samples", differing: int | None) -> "tuple[str, dict[str, list[Array]], list[int]]":
    """The column, values and sizes of the batches that were named, or else of those that a check found to differ."""
    column = ", ".join(data.by)
    parts = {part.label if data.by else "": [part.points] for part in data.groups}
    sizes = [part.summary.n for part in data.groups] if data.by else []
    if differing is not None:
        points, labels = data.groups[0].points, data.groups[0].factors[differing]
        column = data.factors[differing]
        parts = {label: [points[labels == label]] for label in dict.fromkeys(labels)}
        sizes = [] if pictures.thinned(data.groups) else [values.size for (values,) in parts.values()]
    if len(parts) > pictures.MAX_STRIPS:
        return column, {"": [values for (values,) in parts.values()]}, []
    return column, parts, sizes
