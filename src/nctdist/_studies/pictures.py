"""A picture as data: panels side by side, each with layers of marks. `drawing` turns it into a figure."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import chain, cycle
from typing import TYPE_CHECKING, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

if TYPE_CHECKING:
    from nctdist._tables.samples import Sample

MAX_STRIPS, MAX_CURVES = 40, 20

DATA, ANSWER, NEUTRAL, OTHER = "#1f6fb4", "#c8401e", "#333333", "#2a9d6f"
SELECTION = "an evenly spaced selection of the data"


class Layer(NamedTuple):
    """A "line" joins its points, and an "area" lies under one. "dots" are data, and "marks" the points of an answer.

    "dashes" are short level lines about each point, and "uprights" cross the panel at each x, as "levels" do at each y.
    A "trace" is data in their order. The x of "bars" are their edges.
    """

    form: Literal["line", "area", "dots", "marks", "dashes", "uprights", "levels", "trace", "bars"]
    x: ArrayLike
    y: ArrayLike = ()
    label: str | None = None  # in the legend
    colour: str = DATA
    style: str = ""  # matplotlib's name for a line's dashes, or a mark's shape
    tags: Sequence[str] = ()  # written beside dashes, uprights or levels


class Panel(NamedTuple):
    layers: Sequence[Layer]
    xlabel: str
    ylabel: str
    scale: Literal["linear", "log", "percent", "density"] = "linear"  # of y
    categories: Sequence[str] = ()  # the names of x = 0, 1, 2 …
    sizes: Sequence[int] = ()  # and how many values each has


class Picture(NamedTuple):
    title: str
    panels: Sequence[Panel]


class Curve(NamedTuple):
    x: ArrayLike
    y: ArrayLike  # probabilities
    marks: dict[str, tuple[float, float]]  # the points of the answer, by their labels


def check_curves(count: int) -> None:
    if count > MAX_CURVES:
        raise ValueError(f"a plot can show at most {MAX_CURVES} curves, not {count:,}")


def curves(named: Mapping[str, Curve], *, title: str, xlabel: str, ylabel: str) -> Picture:
    """The legend tells the curves apart or, if there is only one, its marks."""
    check_curves(len(named))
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
    layers = dots([[sample.points for sample in samples] for samples in groups.values()], chain(*groups.values()))
    for (label, heights), colour in zip(lines.items(), (NEUTRAL, ANSWER), strict=False):
        layers.append(dashes(heights, label, colour))
    return Picture(title, [Panel(layers, xlabel, ylabel, "log" if log else "linear", list(groups))])


def thinned(samples: Iterable["Sample"]) -> bool:
    return any(sample.points.size < sample.summary.n for sample in samples)


def dots(groups: Sequence[Sequence[NDArray[np.float64]]], of: Iterable["Sample"]) -> list[Layer]:
    """A strip for each group, which its batches share in alternate colours."""
    if len(groups) > MAX_STRIPS:
        raise ValueError(f"a plot can show at most {MAX_STRIPS} groups, not {len(groups):,}")
    shades: list[list[tuple[ArrayLike, ArrayLike]]] = [[], []]
    for index, batches in enumerate(groups):
        for place, values in enumerate(batches):
            # The golden ratio spreads points evenly, and the same way every time.
            across = (place + 0.5 + 0.6 * ((0.5 + np.arange(values.size) * 0.618034) % 1 - 0.5)) / len(batches)
            shades[place % 2].append((index + 0.7 * (across - 0.5), values))
    labels = SELECTION if thinned(of) else "data", "every second batch"
    return [
        Layer("dots", np.hstack([x for x, _ in parts]), np.hstack([y for _, y in parts]), label, colour)
        for parts, label, colour in zip(shades, labels, (DATA, OTHER), strict=True)
        if parts
    ]


def dashes(heights: Sequence[Sequence[float]], label: str, colour: str, tags: Sequence[str] = ()) -> Layer:
    """`heights` are those of each group."""
    at, y = np.array([(index, height) for index, group in enumerate(heights) for height in group]).reshape(-1, 2).T
    return Layer("dashes", at, y, label, colour, tags=tags)
