"""Time nctdist beside SciPy and R, and write the tables and chart of docs/performance.md:  python benchmarks/run.py

It takes a few minutes on a machine that is otherwise idle, and needs the `plot` extra and a system with fork.
"""

import platform
import re
import sys
from importlib.metadata import version
from pathlib import Path

sys.path.insert(1, str(Path(__file__).parents[1] / "tools"))

import numpy as np
import overheads
from matplotlib.figure import Figure
from pages import DOCS, fill, table
from peers import NAMES, libraries
from regions import T
from throughput import PATIENCE, Measure, measure

import nctdist

RACED = ("everyday", "power", "tolerance")  # where the peers are at their best; the cdf is raced everywhere
Results = dict[tuple[str, str, str], Measure | None]  # by library, function and region


def machine() -> str:
    info = Path("/proc/cpuinfo").read_text() if Path("/proc/cpuinfo").exists() else ""
    model = re.search(r"model name\s*: (.*)", info)
    cpu = (model[1] if model else platform.processor()) + (" with AVX-512" if "avx512f" in info else "")
    software = ", ".join(f"{name} {version(name)}" for name in ("Numba", "NumPy", "SciPy"))
    return f"Measured on {cpu}, {nctdist.get_num_threads()} cores; Python {platform.python_version()}, {software}."


def race_row(results: Results, peers: list[str], name: str, region: str) -> list[str]:
    ours, cells = results["nctdist", name, region], []
    for library in peers:
        if (library, name, region) not in results:
            cells += ["", ""]
        elif (found := results[library, name, region]) is None:
            cells += [f"stopped after {PATIENCE} s", ""]
        else:
            ratio = "" if found is ours else f" ({found.seconds / ours.seconds:,.1f}×)"
            cells += [f"{found.seconds * 1e9:,.0f}{ratio}", f"{found.right:.0%}"]
    return cells


def chart(results: Results, peers: list[str]) -> None:
    figure = Figure(figsize=(10, 5.2), layout="constrained")
    speed, accuracy = figure.subplots(1, 2, sharey=True, width_ratios=(2, 1))
    for k, library in enumerate(peers):
        found = [results[library, "cdf", region] or Measure(np.nan, np.nan) for region in T.descriptions()]
        places = np.arange(len(found)) + 0.27 * (k - (len(peers) - 1) / 2)
        speed.barh(places, [each.seconds * 1e9 for each in found], 0.25, label=library)
        accuracy.barh(places, [each.right * 100 for each in found], 0.25)
        for place in places[np.isnan([each.seconds for each in found])]:
            speed.text(11, place, f"{library}: stopped after {PATIENCE} s", va="center", size=7, color=f"C{k}")
    speed.set(xscale="log", xlim=(10, None), xlabel="cdf, ns a point on one thread (shorter is better)")
    speed.set_yticks(range(len(T.descriptions())), T.descriptions())
    speed.invert_yaxis()
    speed.legend(frameon=False)
    accuracy.set(xlim=(0, 100), xlabel="% within 1e-14 (longer is better)")
    figure.savefig(DOCS / "images/speed.png", dpi=100)


def main() -> None:
    available, results = libraries(), {}
    for name in NAMES:
        for region in T.descriptions():
            for library, functions in available.items():
                if name in functions and (library == "nctdist" or name == "cdf" or region in RACED):
                    results[library, name, region] = measure(library, name, region)
            print(name, region, file=sys.stderr)

    peers = list(available)
    header = [title for library in peers for title in (f"{library}, ns", "right")]
    others = [(name, region) for name in NAMES[1:] for region in RACED]
    costs = {name: {region: results["nctdist", name, region].seconds for region in T.descriptions()} for name in NAMES}
    dearest = {name: max(set(cost) - {"extreme"}, key=cost.get) for name, cost in costs.items()}
    sections = {
        "machine": machine(),
        "cdf": table(["Region", *header], [[f"`{r}`", *race_row(results, peers, "cdf", r)] for r in T.descriptions()]),
        "others": table(
            ["Function", "Region", *header], [[f"`{f}`", f"`{r}`", *race_row(results, peers, f, r)] for f, r in others]
        ),
        "flatness": table(
            ["Function", "Dearest region, `extreme` aside", "Times `everyday`"],
            [[f"`{f}`", f"`{r}`", f"{costs[f][r] / costs[f]['everyday']:.1f}"] for f, r in dearest.items()],
        ),
        "overheads": table(
            ["What", "Result"], [*overheads.small_calls(), *overheads.large_arrays(), *overheads.start_up()]
        ),
        "cpus": table(["Variant", "Worst error", "`cdf`, ns", "`pdf`, ns", "`ppf`, ns"], overheads.variants()),
    }
    chart(results, peers)
    fill("performance.md", sections)
    print("\n\n".join(sections.values()))


if __name__ == "__main__":
    main()
