"""Figures 1 and 2, on matplotlib figures that the caller supplies."""

from collections.abc import Callable
from typing import Any

import numpy as np

from nctdist import precise

DPS = 6
COLOUR = "#1f6fb4"
GUIDE = {"color": "0.45", "linestyle": "--", "linewidth": 0.8}


def distribution_function(figure: Any) -> None:
    """Figure 1: F against δ and against x. It is near ½ at the transition x = δ."""
    left, right = figure.subplots(1, 2, sharey=True)
    figure.suptitle(r"Figure 1. The distribution function $F_n(x;\delta)$")
    _plot(left, np.linspace(-5, 10, 61), lambda nc: precise.cdf(5, 10, nc, dps=DPS))
    left.set(title="$x = 5$, $n = 10$", xlabel=r"$\delta$", ylabel=r"$F_n(x;\delta)$")
    _plot(right, np.linspace(-5, 15, 81), lambda x: precise.cdf(x, 10, 5, dps=DPS))
    right.set(title=r"$n = 10$, $\delta = 5$", xlabel="$x$")
    for axes in (left, right):
        axes.axvline(5, label=r"$x = \delta$", **GUIDE)
        axes.legend(frameon=False)


def erfc_integrand(figure: Any) -> None:
    """Figure 2: the integrand of (2.3), as a bell and with a cliff at t = δ/x."""
    left, right = figure.subplots(1, 2)
    figure.suptitle(r"Figure 2. The integrand of (2.3), with the factor $A_n$")
    _integrand(left, 20, 30, 10, np.linspace(0.3, 1.7, 141))
    _integrand(right, 52, 4, 70, np.linspace(1, 2.6, 321))


def _integrand(axes: Any, x: int, df: int, nc: int, grid: Any) -> None:
    _plot(axes, grid, lambda t: precise.integrals.erfc_integrand(x, df, nc, t, dps=DPS))
    axes.axvline(nc / x, label=r"$t = \delta/x$", **GUIDE)
    axes.set(title=rf"$x = {x}$, $n = {df}$, $\delta = {nc}$", xlabel="$t$")
    axes.legend(frameon=False)


def _plot(axes: Any, grid: Any, function: Callable[[float], Any]) -> None:
    axes.plot(grid, [float(function(point)) for point in grid], color=COLOUR, linewidth=2)
    axes.set_xlim(grid[0], grid[-1])
    axes.grid(alpha=0.25)
