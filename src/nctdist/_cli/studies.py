"""The designs of t tests: their options, and what each assumes."""

import argparse
from collections.abc import Sequence
from typing import Any

from nctdist._cli.values import ratio, spelled, whole

DESIGNS = ("two-sample", "one-sample", "paired")
CROSSOVERS = {"crossover": "TR, RT", "2x2x3": "TRT, RTR", "2x2x4": "TRTR, RTRT", "2x3x3": "TRR, RTR, RRT"}

_OTHER_NAMES = {
    **dict.fromkeys(["parallel", "independent"], "two-sample"),
    **dict.fromkeys(["2x2", "2x2x2", "cross-over"], "crossover"),
    "partial-replicate": "2x3x3",
}
_VAGUE_NAMES = {"replicate": "2x2x3, 2x2x4 or 2x3x3", "full-replicate": "2x2x3 or 2x2x4"}
_SPREADS = {
    "two-sample": "independent normal samples with equal SDs",
    "one-sample": "independent normal observations",
    "paired": "normal differences; the SD is that of the differences",
    **dict.fromkeys(CROSSOVERS, "normal data and no carry-over; the SD is that within subjects"),
}


def add_design(parser: argparse._ActionsContainer, designs: Sequence[str]) -> None:
    word, usual = spelled(designs, _OTHER_NAMES, vague=_VAGUE_NAMES if "crossover" in designs else {}), designs[0]
    meaning = f"(default: {usual}, or parallel)"
    parser.add_argument("--design", "--type", type=word, choices=designs, default=usual, help=meaning)
    parser.add_argument("--paired", nargs=0, const="paired", dest="design", help="the same as --design paired")


def add_sizes(parser: argparse._ActionsContainer, *, several: bool = False) -> None:
    how: dict[str, Any] = {"type": whole, "several": several, "metavar": "N"}
    for options, meaning in (
        ("--n --n1", "size of each group, or number of pairs"),
        ("--n2", "size of the second group, if it differs"),
        ("--total --N --n-total", "size of all groups together, in place of --n"),
    ):
        parser.add_argument(*options.split(), help=meaning, **how)


def add_ratio(parser: argparse._ActionsContainer) -> None:
    meaning = "size of the second group over the first: 2 or 2:1 (default: 1)"
    parser.add_argument("--ratio", type=ratio, several=True, help=meaning)


def halves(total: int) -> tuple[int, int]:
    return total - total // 2, total // 2


def assumptions(design: str) -> str:
    return f"Assumes {_SPREADS[design]}."
