"""Draw which method applies where, for docs/methods.md:  python tools/make_map.py"""

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from pages import DOCS

from nctdist._arrays.function import named
from nctdist._native import CONSTANTS

COLOURS = [colormaps["tab20"](k) for k in (14, 15, 4, 6, 2, 3, 1, 0)]  # related methods share a hue


def main() -> None:
    figure = Figure(figsize=(10, 7.4), layout="constrained")
    x, nc = np.geomspace(0.02, 2000, 700), np.sinh(np.linspace(-4.5, 6, 700))
    seen = set()
    for axes, df in zip(figure.subplots(2, 2, sharex=True, sharey=True).flat, (0.2, 4, 30, 10_000), strict=True):
        methods = named("_method")(x, df, nc[:, None])
        seen |= set(np.unique(methods).astype(int))
        axes.pcolormesh(x, nc, methods, cmap=ListedColormap(COLOURS), vmin=-0.5, vmax=len(COLOURS) - 0.5)
        axes.set(xscale="log", yscale="asinh", title=f"df = {df:,}", xlabel="x", ylabel="nc")
        axes.set_yticks([-30, -10, -3, -1, 0, 1, 3, 10, 30, 100], minor=False)
        axes.yaxis.set_major_formatter("{x:g}")
        axes.label_outer()
    handles = [Patch(color=COLOURS[k], label=" ".join(CONSTANTS["T_METHODS"][k])) for k in sorted(seen, reverse=True)]
    figure.legend(handles=handles, loc="outside lower center", ncols=3, frameon=False)
    figure.savefig(DOCS / "images/methods.png", dpi=100)


if __name__ == "__main__":
    main()
