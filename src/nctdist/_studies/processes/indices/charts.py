"""The picture of a process against its specification."""

import math
from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np

from nctdist._numerics.arguments import Array
from nctdist._numerics.laws import normal_density
from nctdist._studies.framework.pictures import (
    ANSWER,
    NEUTRAL,
    OTHER,
    SELECTION,
    Layer,
    Panel,
    Picture,
    axis,
    dashes,
    dots,
    thinned,
)

if TYPE_CHECKING:
    from nctdist._tables.samples import Samples

_REACH = 4  # standard deviations, of a fitted curve
_MOST_BINS = 40


def groups(data: "Samples", limits: Mapping[str, float], *, log: bool) -> Picture:
    """The values of the groups side by side. `limits` are under their labels."""
    column = ", ".join(data.columns)
    means = [[math.exp(sample.summary.mean) if log else sample.summary.mean] for sample in data.groups]
    layers = [
        *dots([[sample.points] for sample in data.groups], data.groups),
        dashes(means, "geometric mean" if log else "mean", NEUTRAL),
        Layer("levels", (), list(limits.values()), "specification", ANSWER, tags=list(limits)),
    ]
    names, sizes = [sample.label for sample in data.groups], [sample.summary.n for sample in data.groups]
    panel = Panel(layers, ", ".join(data.by), axis(column, data.unit), "log" if log else "linear", names, sizes)
    return Picture(f"Capability for {column}", [panel])


def process(
    data: "Samples",
    spreads: Mapping[str, float],
    limits: Mapping[str, float],
    title: str,
    *,
    target: float | None,
    log: bool,
) -> Picture:
    """A histogram with a curve for each of the `spreads`, beside the values in their order.

    `limits` are under their labels, and include the `target` if there is one.
    """
    sample, name = data.groups[0], axis(", ".join(data.columns), data.unit)
    points = sample.points
    mean = sample.summary.mean
    widest = max(spreads.values())
    heights, edges = np.histogram(points, _edges(points), density=True)
    shape = [Layer("bars", edges, heights, SELECTION if thinned([sample]) else "data")]
    if thinned([sample]):
        shape.append(Layer("marks", [sample.lowest[0], sample.highest[0]], [0, 0], "lowest and highest", style="up"))
    x = mean + widest * np.linspace(-_REACH, _REACH, 801)
    for (label, sd), style in zip(spreads.items(), ("", "dashed"), strict=False):
        at, density = np.exp(x) if log else x, normal_density((x - mean) / sd) / sd
        shown = at <= max(math.exp(mean + 3 * widest), sample.highest[0], *limits.values()) if log else ...
        shape.append(Layer("line", at[shown], (density / at if log else density)[shown], label, NEUTRAL, style))
    ends = {label: end for label, end in limits.items() if end != target}
    aim = {label: end for label, end in limits.items() if label not in ends}
    shape.append(Layer("uprights", list(ends.values()), label="specification", colour=ANSWER, tags=list(ends)))
    shape += [Layer("uprights", [end], label=label, colour=OTHER, style="dash-dot") for label, end in aim.items()]
    order = [
        Layer("trace", sample.places + 1, points),
        Layer("levels", (), [math.exp(mean) if log else mean], "geometric mean" if log else "mean", NEUTRAL, "dotted"),
        Layer("levels", (), list(ends.values()), colour=ANSWER, tags=list(ends)),
        *(Layer("levels", (), [end], colour=OTHER, style="dash-dot") for end in aim.values()),
    ]
    return Picture(title, [Panel(shape, name, "density", "density"), Panel(order, "in the order of the rows", name)])


def _edges(points: Array) -> Array:
    """Each bin spans a whole number of the steps to which the values are rounded, or some would hold more of them."""
    from nctdist._models.checks import resolution

    low, span = points.min(), np.ptp(points)
    step = resolution(points) or span / 1000 or 1.0
    width = step * math.ceil(max(span / min(math.ceil(1.2 * math.sqrt(points.size)), _MOST_BINS), step) / step - 1e-9)
    return np.asarray(low - step / 2 + width * np.arange(math.ceil((span + step) / width - 1e-9) + 1))
