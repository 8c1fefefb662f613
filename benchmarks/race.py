"""The tables and the chart of nctdist beside SciPy and R."""

import sys
from collections.abc import Iterator

import numpy as np
from matplotlib.figure import Figure
from pages import DOCS, fill, table
from peers import NAMES, libraries
from regions import SAMPLERS
from throughput import PATIENCE, Measure, costs, measure

TITLES = {"nct": "t", "ncf": "F", "ncx2": "χ²", "ncbeta": "beta"}
RACED = ("everyday", "power")  # where the peers are at their best; the cdf is raced everywhere
REGIONS = [(law, region) for law, sampler in SAMPLERS.items() for region in sampler.descriptions()]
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
    ours = results["nctdist", *case]
    yield from (f"{ours.seconds * 1e9:,.0f}", f"{ours.right:.0%}")
    for library in _libraries(results)[1:]:
        if (library, *case) not in results:
            yield from ("", "")
        elif (found := results[library, *case]) is None:
            yield from (f"stopped after {PATIENCE} s", "")
        else:
            yield from (f"{found.ratio:,.1f}", f"{found.right:.0%}, {found.close:.0%}")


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
    def cell(law: str, name: str) -> str:
        ours, peer = (results.get((library, law, name, "everyday")) for library in ("nctdist", "SciPy"))
        return f"{ours.seconds * 1e9:,.0f}" + (f" ({peer.ratio:.1f}×)" if peer else "")

    names = [name for name in NAMES if name != "sf"]
    rows = [[title, *(cell(law, name) for name in names)] for law, title in TITLES.items()]
    return table(["", *(f"`{name}`" for name in names)], rows)


def _chart(results: Results) -> None:
    """A few regions of each distribution, for the README."""
    shown = [case for case in REGIONS if case[1] in ("everyday", "large_nc", "deep_tail") and case[0] != "ncbeta"]
    figure, peers = Figure(figsize=(9, 3.9), layout="constrained"), _libraries(results)
    speed, accuracy = figure.subplots(1, 2, sharey=True, width_ratios=(3, 2))
    for k, library in enumerate(peers):
        found = [results[library, law, "cdf", region] or Measure(*[np.nan] * 4) for law, region in shown]
        seconds, _, right, close = np.array(found).T
        places = np.arange(len(found)) + 0.27 * (k - (len(peers) - 1) / 2)
        speed.barh(places, seconds * 1e9, 0.25, label=library, color=f"C{k}")
        accuracy.barh(places, close * 100, 0.25, color=f"C{k}", alpha=0.3)
        accuracy.barh(places, right * 100, 0.25, color=f"C{k}")
        for place in places[np.isnan(seconds)]:
            speed.text(11, place, f"stopped after {PATIENCE} s", va="center", size=7, color=f"C{k}")
    speed.set(xscale="log", xlim=(10, None), xlabel="cdf, ns a point on one thread (shorter is better)")
    speed.set_yticks(range(len(shown)), [f"{TITLES[law]}, {region.replace('_', ' ')}" for law, region in shown])
    speed.invert_yaxis()
    figure.legend(loc="outside upper center", ncols=len(peers), frameon=False)
    accuracy.set(xlim=(0, 100), xlabel="% within 1e-14, and (pale) within 1e-6")
    figure.savefig(DOCS / "images/speed.png", dpi=100)


def sections() -> dict[str, str]:
    results = _run()
    _chart(results)
    fill("../README.md", {"headline": _headline(results)})
    return _tables(results)
