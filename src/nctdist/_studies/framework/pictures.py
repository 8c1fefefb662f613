"""A picture as data: panels side by side, each with layers of marks.

`drawing` turns it into a figure of matplotlib's, and the page draws the same data as SVG.
"""

from collections.abc import Iterable, Mapping, Sequence
from itertools import chain, cycle
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from nctdist._studies.framework.report import plain

if TYPE_CHECKING:
    from nctdist._tables.samples import Sample

MAX_STRIPS, MAX_CURVES = 40, 20

# A colour is named by its part in the picture, and whoever draws it chooses the shade. Curves are "series-0" and on.
DATA, ANSWER, NEUTRAL, OTHER = "data", "answer", "neutral", "other"
SERIES = 10
SHAPES = ("", "square", "up", "diamond", "down", "cross")  # of marks; the first is round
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
    style: str = ""  # of a line: "dashed", "dotted" or "dash-dot"; of marks, one of SHAPES
    tags: Sequence[str] = ()  # beside uprights or levels; those of dashes go under their groups' names


class Panel(NamedTuple):
    """One pair of axes, with what is drawn on them."""

    layers: Sequence[Layer]
    xlabel: str
    ylabel: str
    scale: Literal["linear", "log", "percent", "density"] = "linear"  # of y
    categories: Sequence[str] = ()  # the names of x = 0, 1, 2 …
    sizes: Sequence[int] = ()  # and how many values each has


class Picture(NamedTuple):
    """A title, which may have several lines, over one panel or two."""

    title: str
    panels: Sequence[Panel]

    def as_data(self) -> dict[str, Any]:
        """The picture as plain lists and dicts, with None for a gap in a line."""
        panels = [panel._asdict() | {"layers": [layer._asdict() for layer in panel.layers]} for panel in self.panels]
        return {"title": self.title, "panels": plain(panels)}

    @classmethod
    def from_data(cls, data: Mapping[str, Any]) -> "Picture":
        """The picture whose `as_data` this is."""

        def layer(fields: dict[str, Any]) -> Layer:
            return Layer(**fields)._replace(y=np.array(fields["y"], float))

        panels = [Panel(**(panel | {"layers": list(map(layer, panel["layers"]))})) for panel in data["panels"]]
        return cls(data["title"], panels)


class Curve(NamedTuple):
    """A probability against some quantity, such as power against the size."""

    x: ArrayLike
    y: ArrayLike  # probabilities
    marks: dict[str, tuple[float, float]]  # the points of the answer, by their labels


def axis(name: str, unit: str) -> str:
    """The label of an axis that shows a column."""
    return f"{name} ({unit})" if unit else name


def check_curves(count: int) -> None:
    """Refuse more curves than can be told apart."""
    if count > MAX_CURVES:
        raise ValueError(f"a plot can show at most {MAX_CURVES} curves, not {count:,}")


def curves(named: Mapping[str, Curve], *, title: str, xlabel: str, ylabel: str) -> Picture:
    """A picture of the named curves. The legend tells the curves apart or, if there is only one, its marks."""
    check_curves(len(named))
    alone = len(named) == 1
    layers = []
    for index, (name, (x, y, marks)) in enumerate(named.items()):
        colour = DATA if alone else f"series-{index % SERIES}"
        style = "dashed" if index >= SERIES else ""
        layers.append(Layer("line", x, 100 * np.asarray(y), None if alone else name, colour, style))
        for shape, (label, (at, probability)) in zip(cycle(SHAPES if alone else [""]), marks.items()):
            shown = label if alone and len(marks) <= len(SHAPES) else None
            layers.append(Layer("marks", [at], [100 * probability], shown, ANSWER if alone else colour, shape))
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
    """Whether any of the samples has more values than were kept for drawing."""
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
    """Short level lines over the strips of `dots`, at the `heights` that are listed for each group."""
    at, y = np.array([(index, height) for index, group in enumerate(heights) for height in group]).reshape(-1, 2).T
    return Layer("dashes", at, y, label, colour, tags=tags)
