"""The pictures of `--plot`."""

import textwrap
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import cycle
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from nctdist._cli.report import printable
from nctdist._tables.extras import import_extra
from nctdist._tables.files import replacing
from nctdist._tables.samples import Sample

MAX_STRIPS, MAX_CURVES = 40, 20

_DATA, _ANSWER = "#1f6fb4", "#c8401e"
_SHAPES = "os^DvP"
_STYLE = {"text.parse_math": False, "axes.spines.top": False, "axes.spines.right": False, "savefig.dpi": 150}


@contextmanager
def _axes(path: str, title: str, xlabel: str, ylabel: str) -> Iterator[Any]:
    matplotlib = import_extra("matplotlib", extra="plot", purpose="--plot")
    from matplotlib.figure import Figure

    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph|Matplotlib currently does not support|constrained_layout")
        figure = Figure(figsize=(7, 4.5), layout="constrained")
        axes = figure.add_subplot(xlabel=printable(xlabel), ylabel=printable(ylabel))
        axes.set_title("\n".join(textwrap.fill(printable(line), 80) for line in title.splitlines()), fontsize=11)
        axes.grid(alpha=0.25)
        yield axes
        if labels := axes.get_legend_handles_labels()[1]:
            figure.legend(loc="outside lower center", ncols=max(1, 92 // (8 + max(map(len, labels)))), frameon=False)
        with replacing(path) as file:
            figure.savefig(file, format=Path(path).suffix[1:].lower())


class Curve(NamedTuple):
    x: ArrayLike
    y: ArrayLike  # probabilities
    marks: Mapping[str, tuple[float, float]]  # the points of the answer, by their labels


def curves(path: str, named: Mapping[str, Curve], *, title: str, xlabel: str, ylabel: str) -> None:
    """The legend tells the curves apart or, if there is only one, its marks."""
    if len(named) > MAX_CURVES:
        raise ValueError(f"--plot can show at most {MAX_CURVES} curves, not {len(named):,}")
    alone = len(named) == 1
    with _axes(path, title, xlabel, ylabel) as axes:
        for index, (name, (x, y, marks)) in enumerate(named.items()):
            color, dashes = _DATA if alone else f"C{index % 10}", "--" if index >= 10 else "-"
            axes.plot(x, 100 * np.asarray(y), dashes, color=color, linewidth=2, label=None if alone else name)
            for shape, (label, (at, probability)) in zip(cycle(_SHAPES if alone else "o"), marks.items()):
                style = {"color": _ANSWER if alone else color, "clip_on": False, "zorder": 3}
                axes.plot(at, 100 * probability, shape, label=label if alone and len(marks) <= 6 else None, **style)
        axes.set_ylim(0, 102)
        axes.yaxis.set_major_formatter("{x:.0f}%")
        if np.asarray(x).dtype.kind == "i":
            axes.xaxis.get_major_locator().set_params(integer=True)


def strips(
    path: str,
    groups: Mapping[str, Sequence[Sample]],
    lines: Mapping[str, Sequence[Sequence[float]]],
    *,
    title: str,
    xlabel: str,
    ylabel: str,
    log: bool = False,
) -> None:
    """The values in each group's samples, side by side. Each of `lines` has, for every group, the heights to rule."""
    if len(groups) > MAX_STRIPS:
        raise ValueError(f"--plot can show at most {MAX_STRIPS} groups, not {len(groups):,}")
    with _axes(path, title, xlabel, ylabel) as axes:
        values = [np.concatenate([sample.points for sample in samples]) for samples in groups.values()]
        thinned = any(sample.points.size < sample.summary.n for samples in groups.values() for sample in samples)
        # The golden ratio spreads points evenly, and the same way every time.
        x = [index + 0.4 * (np.arange(v.size) * 0.618034 % 1 - 0.5) for index, v in enumerate(values)]
        label = "an evenly spaced selection of the data" if thinned else "data"
        axes.plot(np.hstack(x), np.hstack(values), "o", color=_DATA, alpha=0.55, markersize=4, label=label)
        for (label, heights), color in zip(lines.items(), ("#333333", _ANSWER), strict=False):
            at, y = np.array([(i, h) for i, group in enumerate(heights) for h in group]).reshape(-1, 2).T
            axes.hlines(y, at - 0.35, at + 0.35, color=color, linewidth=2, label=label)
        labels = [printable(label if len(label) <= 24 else label[:21] + "...") for label in groups]
        crowded = len(labels) * max(map(len, labels)) > 70
        axes.set_xticks(range(len(labels)), labels, rotation=90 if crowded else 0)
        axes.set_xlim(-0.7, len(labels) - 0.3)
        axes.grid(axis="x", visible=False)
        if log:
            from matplotlib.ticker import LogFormatter

            axes.set_yscale("log")
            axes.yaxis.set_major_formatter(LogFormatter())
            axes.yaxis.set_minor_formatter(LogFormatter(minor_thresholds=(2, 0.5)))
