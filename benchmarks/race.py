"""The tables and the chart of nctdist beside SciPy and R."""

import sys
from collections.abc import Iterator

import numpy as np
from matplotlib.figure import Figure
from pages import DOCS, fill, table
from peers import NAMES, libraries
from regions import SAMPLERS
from throughput import PATIENCE, Measure, costs, measure
from variants import COMPARED, side_by_side

TITLES = {"nct": "t", "ncf": "F", "ncx2": "χ²", "ncbeta": "beta"}
RACED = ("everyday", "power")  # where the peers are at their best; the cdf is raced everywhere
REGIONS = [(law, region) for law, sampler in SAMPLERS.items() for region in sampler.descriptions()]
_COLOURS = {"nctdist, avx512": "navy", "SciPy": "C1", "R": "C2"}
Results = dict[tuple[str, str, str, str], Measure | None]  # by library, distribution, function and region


def _run() -> Results:
    results = {}
    for law, region in REGIONS:
        print(law, region, file=sys.stderr)
        available = libraries(law)
        for name in NAMES:
            for library, functions in available.items():
                if name in functions and (library == "nctdist" or name == "cdf" or region in RACED):
                    results[library, law, name, region] = measure(library, law, name, region)
    return results


def _libraries(results: Results) -> list[str]:
    return list(dict.fromkeys(key[0] for key in results))


def _cells(results: Results, *case: str) -> Iterator[str]:
    own = results["nctdist", *case]
    yield from (side_by_side(own.ours * 1e9, ",.0f"), f"{own.right:.0%}")
    for library in _libraries(results)[1:]:
        if (library, *case) not in results:
            yield from ("", "")
        elif (found := results[library, *case]) is None:
            yield from (f"stopped after {PATIENCE} s", "")
        else:
            yield from (side_by_side(found.seconds / found.ours, ",.1f"), f"{found.right:.0%}, {found.close:.0%}")


def _tables(results: Results) -> dict[str, str]:
    header = [
        "ns",
        "Right",
        *(title for peer in _libraries(results)[1:] for title in (f"{peer}, ratio", "Right, close")),
    ]
    cdf = [[TITLES[law], f"`{region}`", *_cells(results, law, "cdf", region)] for law, region in REGIONS]
    others = [
        [TITLES[law], f"`{name}`", f"`{region}`", *_cells(results, law, name, region)]
        for law in TITLES
        for name in NAMES[1:]
        for region in RACED
        if (law, region) in REGIONS
    ]

    def dearest(law: str, name: str) -> str:
        found = costs(law, name)
        region = max((region for own, region in REGIONS if own == law and region != "extreme"), key=found.get)
        return f"{found[region] / found['everyday']:.1f}, `{region}`"

    flatness = [[TITLES[law], *(dearest(law, name) for name in NAMES)] for law in ("nct", "ncf", "ncx2")]
    return {
        "cdf": table(["", "Region", *header], cdf),
        "others": table(["", "Function", "Region", *header], others),
        "flatness": table(["", *(f"`{name}`" for name in NAMES)], flatness),
    }


def _headline(results: Results) -> str:
    def cell(law: str, name: str, place: int) -> str:
        own, peer = (results.get((library, law, name, "everyday")) for library in ("nctdist", "SciPy"))
        ratio = f" ({peer.seconds / peer.ours[place]:.1f}×)" if peer else ""
        return f"{own.ours[place] * 1e9:,.0f}{ratio}"

    names = [name for name in NAMES if name != "sf"]
    rows = [
        [title, f"`{variant}`", *(cell(law, name, place) for name in names)]
        for law, title in TITLES.items()
        for place, variant in enumerate(COMPARED)
    ]
    return table(["", "Variant", *(f"`{name}`" for name in names)], rows)


def _bars(results: Results, shown: list[tuple[str, str]]) -> dict[str, list[tuple[float, float, float]]]:
    """By the label of each bar: the cdf's seconds a point in each region, and the shares that are right and close."""
    bars = {}
    for library in _libraries(results):
        found = [results[library, law, "cdf", region] for law, region in shown]
        if library == "nctdist":
            for place, variant in enumerate(COMPARED):
                bars[f"nctdist, {variant}"] = [(each.ours[place], each.right, each.close) for each in found]
        else:
            bars[library] = [(each.seconds, each.right, each.close) if each else (np.nan,) * 3 for each in found]
    return bars


def _chart(results: Results) -> None:
    """A few regions of each distribution, for the README."""
    shown = [case for case in REGIONS if case[1] in ("everyday", "large_nc", "deep_tail") and case[0] != "ncbeta"]
    bars = _bars(results, shown)
    figure = Figure(figsize=(9, 4.4), layout="constrained")
    speed, accuracy = figure.subplots(1, 2, sharey=True, width_ratios=(3, 2))
    pitch = 0.8 / len(bars)
    for k, (label, found) in enumerate(bars.items()):
        seconds, right, close = np.transpose(found)
        places = np.arange(len(found)) + pitch * (k - (len(bars) - 1) / 2)
        colour = _COLOURS.get(label, "C0")
        speed.barh(places, seconds * 1e9, 0.92 * pitch, label=label, color=colour)
        accuracy.barh(places, close * 100, 0.92 * pitch, color=colour, alpha=0.3)
        accuracy.barh(places, right * 100, 0.92 * pitch, color=colour)
        for place in places[np.isnan(seconds)]:
            speed.text(11, place, f"stopped after {PATIENCE} s", va="center", size=7, color=colour)
    speed.set(xscale="log", xlim=(10, None), xlabel="cdf, ns a point on one thread (shorter is better)")
    speed.set_yticks(range(len(shown)), [f"{TITLES[law]}, {region.replace('_', ' ')}" for law, region in shown])
    speed.invert_yaxis()
    figure.legend(loc="outside upper center", ncols=len(bars), frameon=False)
    accuracy.set(xlim=(0, 100), xlabel="% within 1e-14, and (pale) within 1e-6")
    figure.savefig(DOCS / "images/speed.png", dpi=100)


def sections() -> dict[str, str]:
    results = _run()
    _chart(results)
    fill("../README.md", {"headline": _headline(results)})
    return _tables(results)
