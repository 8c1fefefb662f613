"""The chi-square tests. Each is a row of `MODELS`."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

import nctdist
from nctdist._applications.arguments import probability
from nctdist._applications.models import counts_model, fit_model
from nctdist._messages import option as named
from nctdist._studies import kinds
from nctdist._studies.options import Each, EachSpelled, ManySpelled, Option, UsageError
from nctdist._studies.planning.models import Row, Setup
from nctdist._studies.planning.options import Shared, huge
from nctdist._studies.rules import Absent, Bars, Needs
from nctdist._studies.words import counted, figure, typed

_LARGE_SAMPLE = "the power is a large-sample approximation"


class ChiSquareOptions(Shared, section="chisquare and rmsea"):
    w: Each[float | None] = Option(
        kinds.NONNEGATIVE.several,
        "Cohen's w",
        "the true effect, as Cohen's w",
        doubt=huge("w", 1.5, "is it a chi-square statistic?"),
    )
    cramers_v: Each[float | None] = Option(
        kinds.NUMBER.checked(partial(probability, closed=True)).several, "Cramer's V", "the true effect, as Cramer's V"
    )
    proportions: ManySpelled[float] = Option(
        kinds.FRACTION.listed, "Proportions", "the true share or count of each cell, row by row", aliases="p1"
    )
    null_proportions: ManySpelled[float] = Option(
        kinds.FRACTION.listed,
        "Proportions under no effect",
        "the same if there is no effect; by default equal, or independent",
        aliases="p0",
    )
    rmsea: EachSpelled[float | None] = Option(kinds.FRACTION.several, "True RMSEA", "the true RMSEA")


C = ChiSquareOptions


def _chisquare(ask: ChiSquareOptions) -> Setup:
    shape: Any = ask.levels or (ask.proportions and [len(ask.proportions)])
    if shape and not ask.levels and ask.df not in (None, shape[0] - 1) and not ask.null_proportions:
        raise UsageError(
            f"a list of {shape[0]} proportions with {C.df(ask.df)}, if not a table with {C.levels}, needs "
            f"{C.null_proportions}"
        )
    if len(shape or ()) > 2 or (ask.cramers_v is not None and len(shape or ()) != 2):
        raise UsageError(f"give the rows and columns of the table, as in {C.levels('2x3')}")
    df = math.prod(count - 1 for count in shape) if ask.df is None else ask.df

    def cells(name: str) -> Any:
        if (values := getattr(ask, name)) is None:
            return None
        option, total = named(name), sum(values)
        if len(values) != math.prod(shape):
            raise ValueError(f"{option} has {counted(len(values), 'value')} for {math.prod(shape)} cells")
        not_shares = min(abs(total - 1), abs(total / 100 - 1)) > 0.015
        if not_shares and any(value % 1 for value in values):
            raise ValueError(f"{option} add up to {figure(total)}; give the shares of all the cells, or their counts")
        if not_shares and max(values) < 100:
            ask.note(f"{option} were taken as the counts of all the cells, and not as percentages of each group")
        return np.reshape(values, shape)

    readers: dict[str, Callable[[Any], Any]] = {
        "cramers_v": lambda v: v * math.sqrt(min(shape) - 1),
        "proportions": lambda _: nctdist.power.w_from_proportions(cells("proportions"), cells("null_proportions")),
    }
    name = ["Pearson's chi-square test", *([f"{'x'.join(map(str, shape))} cells"] if shape else [])]
    if ask.proportions and not ask.null_proportions:
        name.append("against independence" if len(shape) == 2 else "against equal proportions")
    convention = "w^2 is the sum of (p1 - p0)^2/p0 over the cells; noncentrality = w^2*N"
    return Setup(counts_model(df), name, convention, f"independent observations; {_LARGE_SAMPLE}", readers)


def _rmsea(ask: ChiSquareOptions) -> Setup:
    null = 0.05 if ask.null is None else ask.null
    for name in ("rmsea", "null"):
        if (value := getattr(ask, name) or 0) >= 0.3:
            ask.note(f"{named(name)} {typed(value)} is far beyond the usual 0.05 to 0.1; a percentage needs its %")
    fit = "not-close" if ask[C.rmsea] < null else "close" if null else "exact"
    phrases = ["Chi-square test of a model", f"hypothesis of {fit} fit", f"null RMSEA = {typed(null)}"]
    convention = "noncentrality = (N - 1)*df*RMSEA^2 under either hypothesis, as in MacCallum, Browne and Sugawara"
    return Setup(fit_model(ask[C.df], null), phrases, convention, f"one group of normal data; {_LARGE_SAMPLE}", {})


MODELS = {
    "chisquare": Row(
        _chisquare,
        (C.w, C.cramers_v, C.proportions),
        (C.df, C.levels, C.null_proportions),
        (
            Bars(Absent(C.proportions), C.null_proportions),
            Bars(C.levels, C.df),
            Needs(
                (Absent(C.levels), Absent(C.proportions)),
                C.df,
                say=f"a chi-square test without {C.levels} needs {C.df}",
            ),
        ),
    ),
    "rmsea": Row(
        _rmsea, (C.rmsea,), (C.df, C.null), (Needs((), C.rmsea, C.df, say=f"a test of fit needs {C.rmsea} and {C.df}"),)
    ),
}
