"""The options and the words that the commands for planning a study share."""

import argparse
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from nctdist._cli.parsing import add_fraction
from nctdist._cli.report import chance, counted
from nctdist._cli.values import ratio, spelled, whole

DESIGNS = ("two-sample", "one-sample", "paired")

_OTHER_NAMES = {"parallel": "two-sample", "independent": "two-sample", "2x2": "crossover", "cross-over": "crossover"}
_ARMS = {"two-sample": "group", "crossover": "sequence"}
_UNITS = {"one-sample": "observation", "paired": "pair"}
_SPREADS = {
    "two-sample": "independent normal samples with equal SDs",
    "crossover": "normal data and no carry-over; the SD is that within subjects",
    "one-sample": "independent normal observations",
    "paired": "normal differences; the SD is that of the differences",
}


def add_design(parser: argparse.ArgumentParser, designs: Sequence[str], alpha: str) -> None:
    word, usual = spelled(designs, _OTHER_NAMES), designs[0]
    parser.add_argument("--design", type=word, choices=designs, default=usual, help=f"(default: {usual}, or parallel)")
    parser.add_argument("--paired", nargs=0, const="paired", dest="design", help="the same as --design paired")
    add_fraction(parser, "--alpha", 0.05, alpha, risk=True)


def add_sizes(parser: argparse.ArgumentParser, *, required: bool) -> None:
    parser.add_argument("--n", type=whole, required=required, help="size of each group, or number of pairs")
    parser.add_argument("--n2", type=whole, help="size of the second group, if it differs")


def add_ratio(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--ratio", type=ratio, help="size of the second group over the first: 2 or 2:1 (default: 1)")


def second_group(args: argparse.Namespace) -> int | None:
    n2: int | None = args.n if args.n2 is None and args.design in _ARMS else args.n2
    return n2


def sizes_in_words(design: str, n: int, n2: int | None) -> str:
    if n2 is None:
        return counted(n, _UNITS[design])
    each = f"{n:,} per {_ARMS[design]}" if n == n2 else f"{n:,} in the first {_ARMS[design]} and {n2:,} in the second"
    return f"{each} ({n + n2:,} in total)"


def plot_sizes(args: argparse.Namespace, record: Mapping[str, Any], power: Callable[..., Any], title: str) -> None:
    """Draw power(n, n2) against n, through the sizes in the record."""
    from nctdist._applications.designs import second_size
    from nctdist._cli import plots

    n, n2 = record["n"], record["n2"]
    grid = np.unique(np.append(np.linspace(2, max(2 * n, 10), 120).astype(np.int64), max(n, 2)))
    seconds = None if n2 is None else second_size(grid.astype(float), np.asarray(args.ratio or n2 / n))
    marks = {f"n = {n:,}: power {chance(record['power'])}": (n, record["power"])}
    arm = _ARMS.get(args.design)
    xlabel = f"n {'per' if n == n2 else 'in the first'} {arm}" if arm else f"{_UNITS[args.design]}s"
    plots.curve(args.plot, grid, power(grid, seconds), marks, title=title, xlabel=xlabel, ylabel="power")


def assumptions(design: str) -> str:
    return f"Assumes {_SPREADS[design]}."
