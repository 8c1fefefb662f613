"""A picture as data: panels side by side, each with layers of marks. `drawing` turns it into a figure."""

from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import TYPE_CHECKING, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

if TYPE_CHECKING:
    from nctdist._tables.samples import Sample

MAX_STRIPS, MAX_CURVES = 40, 20

DATA, ANSWER, NEUTRAL = "#1f6fb4", "#c8401e", "#333333"


class Layer(NamedTuple):
    """A "line" joins its points, and an "area" lies under one. "dots" are data, and "marks" the points of an answer.

    "dashes" are short level lines about each point, and "uprights" cross the panel at each x.
    """

    form: Literal["line", "area", "dots", "marks", "dashes", "uprights"]
    x: ArrayLike
    y: ArrayLike = ()
    label: str | None = None  # in the legend
    colour: str = DATA
    style: str = ""  # matplotlib's name for a line's dashes, or a mark's shape


class Panel(NamedTuple):
    layers: Sequence[Layer]
    xlabel: str
    ylabel: str
    scale: Literal["linear", "log", "percent", "density"] = "linear"  # of y
    categories: Sequence[str] = ()  # the names of x = 0, 1, 2 …


class Picture(NamedTuple):
    title: str
    panels: Sequence[Panel]


class Curve(NamedTuple):
    x: ArrayLike
    y: ArrayLike  # probabilities
    marks: dict[str, tuple[float, float]]  # the points of the answer, by their labels


def curves(named: Mapping[str, Curve], *, title: str, xlabel: str, ylabel: str) -> Picture:
    """The legend tells the curves apart or, if there is only one, its marks."""
    if len(named) > MAX_CURVES:
        raise ValueError(f"a plot can show at most {MAX_CURVES} curves, not {len(named):,}")
    alone, layers = len(named) == 1, []
    for index, (name, (x, y, marks)) in enumerate(named.items()):
        colour = DATA if alone else f"C{index % 10}"
        layers.append(Layer("line", x, 100 * np.asarray(y), None if alone else name, colour, "--" * (index >= 10)))
        for shape, (label, (at, probability)) in zip(cycle("os^DvP" if alone else "o"), marks.items()):
            shown = label if alone and len(marks) <= 6 else None
            layers.append(Layer("marks", at, 100 * probability, shown, ANSWER if alone else colour, shape))
    return Picture(title, [Panel(layers, xlabel, ylabel, "percent")])


def strips(
    groups: Mapping[str, Sequence["Sample"]],
    lines: Mapping[str, Sequence[Sequence[float]]],
    *,
    title: str,
    xlabel: str,
    ylabel: str,
    log: bool = False,
) -> Picture:
    """The values in each group's samples, side by side. Each of `lines` has, for every group, the heights to rule."""
    if len(groups) > MAX_STRIPS:
        raise ValueError(f"a plot can show at most {MAX_STRIPS} groups, not {len(groups):,}")
    values = [np.concatenate([sample.points for sample in samples]) for samples in groups.values()]
    thinned = any(sample.points.size < sample.summary.n for samples in groups.values() for sample in samples)
    # The golden ratio spreads points evenly, and the same way every time.
    x = [index + 0.4 * (np.arange(v.size) * 0.618034 % 1 - 0.5) for index, v in enumerate(values)]
    layers = [
        Layer("dots", np.hstack(x), np.hstack(values), "an evenly spaced selection of the data" if thinned else "data")
    ]
    for (label, heights), colour in zip(lines.items(), (NEUTRAL, ANSWER), strict=False):
        at, y = np.array([(i, h) for i, group in enumerate(heights) for h in group]).reshape(-1, 2).T
        layers.append(Layer("dashes", at, y, label, colour))
    return Picture(title, [Panel(layers, xlabel, ylabel, "log" if log else "linear", list(groups))])
