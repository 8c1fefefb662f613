"""The chi-square tests. Each is a row of `MODELS`."""

import argparse
import math
from collections.abc import Callable
from typing import Any

import numpy as np

import nctdist
from nctdist._cli.parsing import UsageError, flag, forbid, need
from nctdist._cli.planning.models import Row, Setup
from nctdist._cli.report import counted, figure, note, typed

_LARGE_SAMPLE = "the power is a large-sample approximation"


def _chisquare(args: argparse.Namespace) -> Setup:
    from nctdist._applications.arguments import probability
    from nctdist.power._chisquare import _counts

    if args.proportions is None:
        forbid(args, "without --proportions", "null_proportions")
    shape = args.levels or (args.proportions and [len(args.proportions)])
    if args.levels:
        forbid(args, "with --levels", "df")
    elif not shape:
        need(args, "a chi-square test without --levels", "df")
    elif args.df not in (None, shape[0] - 1):
        need(
            args,
            f"a list of {shape[0]} proportions with --df {args.df}, if not a table with --levels,",
            "null_proportions",
        )
    if len(shape or ()) > 2 or (args.cramers_v is not None and len(shape or ()) != 2):
        raise UsageError("give the rows and columns of the table, as in --levels 2x3")
    df = math.prod(count - 1 for count in shape) if args.df is None else args.df

    def cells(name: str) -> Any:
        if (values := getattr(args, name)) is None:
            return None
        option, total = flag(name), sum(values)
        if len(values) != math.prod(shape):
            raise ValueError(f"{option} has {counted(len(values), 'value')} for {math.prod(shape)} cells")
        not_shares = min(abs(total - 1), abs(total / 100 - 1)) > 0.015
        if not_shares and any(value % 1 for value in values):
            raise ValueError(f"{option} add up to {figure(total)}; give the shares of all the cells, or their counts")
        if not_shares and max(values) < 100:
            note(f"{option} were taken as the counts of all the cells, and not as percentages of each group")
        return np.reshape(values, shape)

    readers: dict[str, Callable[[Any], Any]] = {
        "cramers_v": lambda v: probability("--cramers-v", v, closed=True) * math.sqrt(min(shape) - 1),
        "proportions": lambda _: nctdist.power.w_from_proportions(cells("proportions"), cells("null_proportions")),
    }
    name = ["Pearson's chi-square test", *([f"{'x'.join(map(str, shape))} cells"] if shape else [])]
    if args.proportions and not args.null_proportions:
        name.append("against independence" if len(shape) == 2 else "against equal proportions")
    convention = "w^2 is the sum of (p1 - p0)^2/p0 over the cells; noncentrality = w^2*N"
    return Setup(_counts(df), name, convention, f"independent observations; {_LARGE_SAMPLE}", readers)


def _rmsea(args: argparse.Namespace) -> Setup:
    from nctdist.power._chisquare import _fit

    need(args, "a test of fit", "rmsea", "df")
    null = 0.05 if args.null is None else args.null
    for name in ("rmsea", "null"):
        if (value := getattr(args, name) or 0) >= 0.3:
            note(f"--{name} {typed(value)} is far beyond the usual 0.05 to 0.1; a percentage needs its %")
    fit = "not-close" if args.rmsea < null else "close" if null else "exact"
    phrases = ["Chi-square test of a model", f"hypothesis of {fit} fit", f"null RMSEA = {typed(null)}"]
    convention = "noncentrality = (N - 1)*df*RMSEA^2 under either hypothesis, as in MacCallum, Browne and Sugawara"
    return Setup(_fit(args.df, null), phrases, convention, f"one group of normal data; {_LARGE_SAMPLE}", {})


MODELS = {
    "chisquare": Row(_chisquare, ("w", "cramers_v", "proportions"), ("df", "levels", "null_proportions")),
    "rmsea": Row(_rmsea, ("rmsea",), ("df", "null")),
}
