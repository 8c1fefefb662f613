"""A picture drawn by matplotlib, for a file or a notebook. It changes no global setting."""

import textwrap
import threading
import warnings
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from nctdist._studies.framework.pictures import ANSWER, DATA, NEUTRAL, OTHER, SERIES, SHAPES, Layer, Panel, Picture
from nctdist._studies.framework.report import Note, Notes
from nctdist._studies.framework.words import printable
from nctdist._tables.extras import import_extra
from nctdist._tables.files import replacing

_SIZE = 7, 4.5  # inches
_DPI = 150
_COLOURS = {DATA: "#1f6fb4", ANSWER: "#c8401e", NEUTRAL: "#333333", OTHER: "#2a9d6f"}
_COLOURS |= {f"series-{index}": f"C{index}" for index in range(SERIES)}
_DASHES = {"": "-", "dashed": "--", "dotted": ":", "dash-dot": "-."}
_MARKERS = dict(zip(SHAPES, "os^DvP", strict=True))
_LOCK = threading.RLock()  # matplotlib's fonts and parsers are shared


def save(picture: Picture, path: str, notes: Notes) -> None:
    """Write the picture to a file, in the format of its ending. A character that no font has draws a note."""
    figures = _matplotlib("figure")
    with replacing(path) as file, _LOCK, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph|Matplotlib currently does not support|constrained_layout")
        figure = figures.Figure(figsize=_SIZE, layout="constrained")
        _fill(figure, picture)
        if lacking := _choose_fonts(figure):
            finding = f"no installed font has {lacking[:8]!r}, so the plot shows boxes"
            notes.add(Note(finding, "reading", "install one, such as Noto Sans CJK"))
        figure.get_layout_engine().execute(figure)
        figure.set_layout_engine(None)  # or saving draws it all once more, only to lay it out
        figure.savefig(file, format=Path(path).suffix[1:].lower(), dpi=_DPI)


def draw(picture: Picture, axes: Any = None) -> Any:
    """Draw on the caller's axes, or in a new figure that a notebook shows, and return the first panel's axes."""
    with _LOCK:
        if axes is None:
            axes = _fill(_matplotlib("pyplot").figure(figsize=_SIZE, layout="constrained"), picture)[0]
            _choose_fonts(axes.figure)
            return axes
        every, count = [axes], len(picture.panels)
        if count > 1:
            axes.set_axis_off()
            every = [axes.inset_axes(((i + 0.08) / count, 0, 0.84 / count, 1)) for i in range(count)]
        axes.set_title(_title(picture), fontsize=11)
        for own, panel in zip(every, picture.panels, strict=True):
            _panel(own, panel)
            if own.get_legend_handles_labels()[1]:
                own.legend(frameon=False, fontsize=9)
        _choose_fonts(axes)
        return axes


def _matplotlib(module: str = "") -> Any:
    import_extra("matplotlib", extra="plot", purpose="a plot")
    return import_extra(f"matplotlib.{module}".rstrip("."), extra="plot", purpose="a plot")


def _fill(figure: Any, picture: Picture) -> Any:
    """Draw the picture in an empty figure, and return the axes of its panels."""
    every = figure.subplots(1, len(picture.panels), squeeze=False).ravel()
    if len(every) == 1:
        every[0].set_title(_title(picture), y=1, fontsize=11)
    else:
        figure.suptitle(_title(picture), fontsize=11)
    legend: dict[str, Any] = {}
    for axes, panel in zip(every, picture.panels, strict=True):
        _panel(axes, panel, 1 / len(every))
        legend |= {label: handle for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)}
    if legend:
        columns = max(1, 92 // (8 + max(map(len, legend))))
        figure.legend(legend.values(), legend, loc="outside lower center", ncols=columns, frameon=False)
    return every


def _choose_fonts(artist: Any) -> str:
    """Let its texts fall back on installed fonts that have their characters. Return those that no font has."""
    fonts, texts = _matplotlib("font_manager"), artist.findobj(_matplotlib("text").Text)
    lacking = dict.fromkeys(letter for text in texts for letter in text.get_text() if not letter.isascii())
    usual = fonts.FontProperties()
    faces = sorted(fonts.fontManager.ttflist, key=lambda font: (font.style == "normal", font.weight == 400))
    installed = {font.name: font.fname for font in faces if "Last Resort" not in font.name}  # the regular face is last
    families = []
    for name, path in [(usual.get_name(), fonts.findfont(usual)), *sorted(installed.items())]:
        with suppress(OSError, RuntimeError):  # a font that has been removed, or is damaged
            if lacking and (
                found := [letter for letter in lacking if fonts.get_font(path).get_char_index(ord(letter))]
            ):
                families.append(name)
                lacking = dict.fromkeys(letter for letter in lacking if letter not in found)
    for text in texts if {*families} - {usual.get_name()} else ():
        text.set_fontfamily([usual.get_name(), *families])
    return "".join(lacking)


def _text(text: str) -> str:
    """Users' labels are not formulas."""
    return printable(text).replace("$", r"\$")


def _title(picture: Picture) -> str:
    return "\n".join(textwrap.fill(_text(line), 76) for line in picture.title.splitlines())


def _panel(axes: Any, panel: Panel, share: float = 1) -> None:
    """Draw a panel, which has that `share` of the figure's width."""
    axes.set(xlabel=_text(panel.xlabel), ylabel=_text(panel.ylabel))
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(alpha=0.25)
    with suppress(AttributeError):  # the caller's axes may have another formatter
        axes.ticklabel_format(useOffset=False)
    for layer in panel.layers:
        _layer(axes, layer)
    if panel.categories:
        names = [_text(label if len(label) <= 24 else label[:21] + "...") for label in panel.categories]
        captions = [[name, *_caption(panel, index)] for index, name in enumerate(names)]
        crowded = len(names) * (1 + max(len(line) for lines in captions for line in lines)) > 74 * share
        labels = [(", " if crowded else "\n").join(lines) for lines in captions]
        axes.set_xticks(range(len(labels)), labels, rotation=90 if crowded else 0)
        axes.set_xlim(-0.7, len(labels) - 0.3)
        axes.grid(axis="x", visible=False)
    elif np.asarray(panel.layers[0].x).dtype.kind == "i":
        axes.xaxis.get_major_locator().set_params(integer=True)
    if not panel.categories and share < 0.75:
        axes.locator_params(axis="x", nbins=4)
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


def _caption(panel: Panel, index: int) -> list[str]:
    """What stands under the name of a group: its size, and the tags of its dashes, the highest first."""
    dashes = [layer for layer in panel.layers if layer.form == "dashes" and layer.tags]
    tags = [
        (y, tag)
        for layer in dashes
        for x, y, tag in zip(np.asarray(layer.x), np.asarray(layer.y), layer.tags, strict=True)
        if x == index
    ]
    sizes = [f"n = {size:,}" for size in panel.sizes[index : index + 1]]
    return [*sizes, *(_text(tag) for _, tag in sorted(tags, reverse=True))]


def _layer(axes: Any, layer: Layer) -> None:
    x, y = np.asarray(layer.x), layer.y
    how = {"color": _COLOURS[layer.colour], "label": layer.label and _text(layer.label)}
    match layer.form:
        case "line":
            axes.plot(x, y, _DASHES[layer.style], linewidth=2, **how)
        case "area":
            axes.fill_between(x, y, alpha=0.3, linewidth=0, **how)
        case "dots":
            axes.plot(x, y, "o", alpha=0.55, markersize=4, **how)
        case "marks":
            axes.plot(x, y, _MARKERS[layer.style], clip_on=False, zorder=3, **how)
        case "dashes":
            axes.hlines(y, x - 0.35, x + 0.35, linewidth=2, **how)
        case "uprights":
            axes.vlines(x, 0, 1, transform=axes.get_xaxis_transform(), linestyles=_DASHES[layer.style], **how)
        case "levels":
            axes.hlines(y, 0, 1, transform=axes.get_yaxis_transform(), linestyles=_DASHES[layer.style], **how)
        case "trace":
            axes.plot(x, y, "o-", linewidth=0.5, markersize=3 if x.size < 200 else 1.5, alpha=0.8, **how)
        case "bars":
            axes.bar(x[:-1], y, np.diff(x), align="edge", alpha=0.45, edgecolor="white", linewidth=0.5, **how)
    for at, tag in enumerate(layer.tags if layer.form != "dashes" else ()):
        _tag(axes, layer, at, _text(tag))


def _tag(axes: Any, layer: Layer, at: int, tag: str) -> None:
    """Label an upright line along itself, or a level one to the right of the panel, where there are no data."""
    x, y = np.asarray(layer.x), np.asarray(layer.y)
    how = {"color": _COLOURS[layer.colour], "fontsize": 9, "textcoords": "offset points"}
    if layer.form == "uprights":
        axes.annotate(tag, (x[at], 1), (-2, 0), axes.get_xaxis_transform(), rotation=90, ha="right", va="top", **how)
        axes.margins(x=0.1)
    else:
        axes.annotate(tag, (1, y[at]), (4, 0), axes.get_yaxis_transform(), ha="left", va="center", **how)
    axes.margins(y=0.08)
