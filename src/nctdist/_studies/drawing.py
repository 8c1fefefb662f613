"""The one piece of code that draws a picture, for a file, a notebook and the page. It changes no global setting."""

import textwrap
import threading
import warnings
from pathlib import Path
from typing import IO, Any

import numpy as np

from nctdist._studies.pictures import Layer, Panel, Picture
from nctdist._studies.report import Notes
from nctdist._studies.words import printable
from nctdist._tables.extras import import_extra
from nctdist._tables.files import replacing

_SIZE, _DPI = (7, 4.5), 150
_LOCK = threading.RLock()  # matplotlib's fonts and parsers are shared


def save(picture: Picture, path: str, notes: Notes) -> None:
    _matplotlib()
    with replacing(path) as file:
        render(picture, file, Path(path).suffix[1:].lower(), notes)


def render(picture: Picture, file: IO[bytes], format: str, notes: Notes) -> None:
    with _LOCK, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph|Matplotlib currently does not support|constrained_layout")
        figure = _matplotlib("figure").Figure(figsize=_SIZE, layout="constrained")
        _fill(figure, picture)
        figure.savefig(file, format=format, dpi=_DPI)


def draw(picture: Picture, axes: Any = None) -> Any:
    """On the caller's axes, or in a new figure of pyplot's, which a notebook shows. Returns the first panel's axes."""
    with _LOCK:
        if axes is None:
            return _fill(_matplotlib("pyplot").figure(figsize=_SIZE, layout="constrained"), picture)[0]
        every, count = [axes], len(picture.panels)
        if count > 1:
            axes.set_axis_off()
            every = [axes.inset_axes(((i + 0.08) / count, 0, 0.84 / count, 1)) for i in range(count)]
        axes.set_title(_title(picture), fontsize=11)
        for own, panel in zip(every, picture.panels, strict=True):
            _panel(own, panel)
            if own.get_legend_handles_labels()[1]:
                own.legend(frameon=False, fontsize=9)
        return axes


def _matplotlib(module: str = "") -> Any:
    import_extra("matplotlib", extra="plot", purpose="a plot")
    return import_extra(f"matplotlib.{module}".rstrip("."), extra="plot", purpose="a plot")


def _fill(figure: Any, picture: Picture) -> Any:
    every = figure.subplots(1, len(picture.panels), squeeze=False)[0]
    (every[0].set_title if len(every) == 1 else figure.suptitle)(_title(picture), fontsize=11)
    legend: dict[str, Any] = {}
    for axes, panel in zip(every, picture.panels, strict=True):
        _panel(axes, panel)
        legend |= {label: handle for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)}
    if legend:
        columns = max(1, 92 // (8 + max(map(len, legend))))
        figure.legend(legend.values(), legend, loc="outside lower center", ncols=columns, frameon=False)
    return every


def _text(text: str) -> str:
    """Users' labels are not formulas."""
    return printable(text).replace("$", r"\$")


def _title(picture: Picture) -> str:
    return "\n".join(textwrap.fill(_text(line), 80) for line in picture.title.splitlines())


def _panel(axes: Any, panel: Panel) -> None:
    axes.set(xlabel=_text(panel.xlabel), ylabel=_text(panel.ylabel))
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(alpha=0.25)
    for layer in panel.layers:
        _layer(axes, layer)
    if panel.categories:
        labels = [_text(label if len(label) <= 24 else label[:21] + "...") for label in panel.categories]
        crowded = len(labels) * max(map(len, labels)) > 70
        axes.set_xticks(range(len(labels)), labels, rotation=90 if crowded else 0)
        axes.set_xlim(-0.7, len(labels) - 0.3)
        axes.grid(axis="x", visible=False)
    elif np.asarray(panel.layers[0].x).dtype.kind == "i":
        axes.xaxis.get_major_locator().set_params(integer=True)
    if panel.scale == "percent":
        axes.set_ylim(0, 102)
        axes.yaxis.set_major_formatter("{x:.0f}%")
    elif panel.scale == "density":
        axes.set_ylim(bottom=0)
    elif panel.scale == "log":
        ticker = _matplotlib("ticker")
        axes.set_yscale("log")
        axes.yaxis.set_major_formatter(ticker.LogFormatter())
        axes.yaxis.set_minor_formatter(ticker.LogFormatter(minor_thresholds=(2, 0.5)))


def _layer(axes: Any, layer: Layer) -> None:
    x, y, how = np.asarray(layer.x), layer.y, {"color": layer.colour, "label": layer.label and _text(layer.label)}
    match layer.form:
        case "line":
            axes.plot(x, y, layer.style or "-", linewidth=2, **how)
        case "area":
            axes.fill_between(x, y, alpha=0.3, linewidth=0, **how)
        case "dots":
            axes.plot(x, y, "o", alpha=0.55, markersize=4, **how)
        case "marks":
            axes.plot(x, y, layer.style or "o", clip_on=False, zorder=3, **how)
        case "dashes":
            axes.hlines(y, x - 0.35, x + 0.35, linewidth=2, **how)
        case "uprights":
            axes.vlines(x, 0, 1, transform=axes.get_xaxis_transform(), linestyles=layer.style or "-", **how)
