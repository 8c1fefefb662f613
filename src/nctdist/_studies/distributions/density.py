"""The picture of a density, with the values of x marked and a tail shaded."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from nctdist._numerics.arguments import Array, Mask
from nctdist._studies.distributions.functions import FUNCTIONS, Distribution
from nctdist._studies.framework.pictures import ANSWER, Layer, Panel, Picture
from nctdist._studies.framework.words import figure

_POINTS = 300
_OUT_OF_SIGHT = 0.002  # the tail at which a picture ends
_FARTHEST = 8  # interquartile ranges beyond a quartile, at which it ends in a heavy tail
_STRETCH = 3  # how many times wider it may be made, to reach a mark
_FAINT = 0.02  # a tail with less than this area, or share of the picture's height, also gets a panel of its own
_TALLEST = 12  # next to a pole, the density is cut off at so many times its mean height in the picture


class _Density:
    """One distribution with its shapes."""

    def __init__(self, distribution: Distribution, shapes: Sequence[float]) -> None:
        self._distribution = distribution
        self._shapes = shapes
        self.was_cut = False

    def __call__(self, function: str, at: Any) -> Any:
        return self._distribution.function(function)(at, *self._shapes)

    def panel(self, low: float, high: float, marks: Sequence[float], side: str | None, xlabel: str) -> Panel:
        """The density from `low` to `high`. With a `side`, "cdf" or "sf", that tail of the one mark is shaded."""
        edges = np.linspace(low, high, _POINTS)
        shown = [x for x in marks if low <= x <= high]
        x = np.union1d((edges[1:] + edges[:-1]) / 2, shown)  # an end may be at a pole
        y, is_cut = self._heights(x)
        hidden = is_cut & np.append(is_cut[1:], True) & np.append(True, is_cut[:-1])  # the line only leaves the panel
        layers = [Layer("line", x, np.where(hidden, np.nan, y))]
        if side and (within := x <= marks[0] if side == "cdf" else x >= marks[0]).any():
            layers.append(Layer("area", x[within], y[within], f"{side} = {figure(float(self(side, marks[0])))}"))
        if shown:
            layers.append(Layer("uprights", shown, (), f"x = {figure(shown[0])}" if len(marks) == 1 else "x", ANSWER))
        return Panel(layers, xlabel, "density", "density")

    def _heights(self, x: Array) -> tuple[Array, Mask]:
        """The density, but no higher than a picture has room for; and where it is higher."""
        y = np.asarray(self("pdf", x))
        has_pole = np.isinf(self("pdf", self("ppf", [0.0, 1.0]))).any()
        top = _TALLEST * y[np.isfinite(y)].mean() if has_pole else math.inf
        self.was_cut |= bool(y.max() > top)
        return np.minimum(y, top), y > top


def picture(distribution: Distribution, name: str, rows: Sequence[Mapping[str, Any]]) -> Picture:
    """The picture for the function of that name, from its arguments and results at each point."""
    function, keys = FUNCTIONS[name], distribution.arguments(("df", "nc"))
    points = [{**row, function.gives: row[name]} if function.gives else row for row in rows]
    shapes = [float(points[0][key]) for key in keys]
    if any(float(point[key]) != shape for point in points for key, shape in zip(keys, shapes, strict=True)):
        raise ValueError("these values do not settle one distribution")
    density = _Density(distribution, shapes)
    marks = [float(point["x"]) for point in points if "x" in point and not math.isnan(float(point["x"]))]
    low, high = _span(density, marks)
    side = function.tail if len(marks) == len(points) == 1 else None
    panels = [density.panel(low, high, marks, side, "x")]
    remarks = []
    if side and (zoom := _tail_span(density, marks[0], side, seen=low <= marks[0] <= high and not _is_flat(panels[0]))):
        panels.append(density.panel(*zoom, marks, side, "x, with the tail magnified"))
    elif beyond := [x for x in marks if not low <= x <= high]:
        which = f"x = {figure(beyond[0])} is" if len(beyond) == 1 else f"{len(beyond)} values of x are"
        tail = f", where {side} = {figure(float(density(side, beyond[0])))}" if side else ""
        remarks.append(f"{which} off the scale{tail}")
    elif side and (area := float(density(side, marks[0]))) < _FAINT:
        remarks.append(f"The tail, {side} = {figure(area)}, is off the scale: too thin to draw")
    if density.was_cut:
        remarks.append("The density has a pole, and is cut off there")
    title = ", ".join(
        [distribution.title, *(f"{key} = {figure(shape)}" for key, shape in zip(keys, shapes, strict=True))]
    )
    return Picture("\n".join([title, *remarks]), panels)


def _is_flat(panel: Panel) -> bool:
    """Whether the shading lies too close to the axis to be seen, as that of a heavy tail may."""
    line, *areas = (np.nanmax(layer.y) for layer in panel.layers if layer.form in ("line", "area"))
    return any(area < _FAINT * line for area in areas)


def _span(density: _Density, marks: Sequence[float]) -> tuple[float, float]:
    """The part of the axis that holds the body of the distribution, and any marks that are near it."""
    first, lower, upper, last = density("ppf", [_OUT_OF_SIGHT, 0.25, 0.75, 1 - _OUT_OF_SIGHT]).tolist()
    reach = _FARTHEST * (upper - lower)
    if not 0 < reach < math.inf:
        raise ValueError("this distribution is too narrow or too wide to draw")
    low, high = max(first, lower - reach), min(last, upper + reach)
    room = (_STRETCH - 1) * (high - low)
    start, end = density("ppf", [0.0, 1.0]).tolist()
    near = [
        x
        for x in marks
        if start <= x <= end and (low - room < x < high + room or _FAINT < density("cdf", x) < 1 - _FAINT)
    ]
    if not near:
        return low, high
    margin = (max(high, *near) - min(low, *near)) / 10  # so that a tail beyond the last mark has some width
    return min(low, max(min(near) - margin, start)), max(high, min(max(near) + margin, end))


def _tail_span(density: _Density, x: float, side: str, *, seen: bool) -> tuple[float, float] | None:
    """The part of the axis that shows the smaller tail at x, if the body's picture does not; or None."""
    small = "cdf" if density("cdf", x) < 0.5 else "sf"
    tail = float(density(small, x))
    if (seen and (tail >= _FAINT or small != side)) or tail < 1e-290:
        return None
    inverse = "ppf" if small == "cdf" else "isf"
    inner, third, outer = density(inverse, [min(2 * tail, 0.5), tail / 3, tail / 50]).tolist()
    far = x + math.copysign(min(abs(outer - x), 4 * abs(third - x)), outer - x)  # a heavy tail is cut short
    low, high = sorted([inner, far])
    drawable = math.isfinite(high - low) and high - low > 1e-9 * abs(x) and 0 < density("pdf", x) < math.inf
    return (low, high) if drawable else None
