"""Pearson's test of one sample of counts: of their fit, or of a table's independence."""

import math
from functools import partial
from typing import Any

import numpy as np

import nctdist
from nctdist._messages import option as named
from nctdist._models.pearson import MAX_CELLS, SMALL_COUNT, Cells
from nctdist._models.significance import ChiSquareTest
from nctdist._numerics.arguments import Array, nonnegative, positive, probability
from nctdist._studies.framework import kinds
from nctdist._studies.framework.kinds import MAX_GRID, Layout
from nctdist._studies.framework.options import AnyOption, Each, ManySpelled, Option, UsageError
from nctdist._studies.framework.rules import Absent, Among, Bars, Given, Needs
from nctdist._studies.framework.words import counted, figure
from nctdist._studies.planning.design import Design, pointwise
from nctdist._studies.planning.noncentral import Noncentral
from nctdist._studies.planning.shared import Shared, huge


def _grid(given: Given) -> Layout | None:
    if len(levels := given.get("levels") or []) != 2 or math.prod(levels) > MAX_GRID:
        return None
    return Layout([f"Row {i + 1}" for i in range(levels[0])], [f"Column {i + 1}" for i in range(levels[1])])


_CELLS = kinds.FRACTION.listed.laid_out(_grid)


class ChiSquareOptions(Shared, section="chisquare"):
    w: Each[float | None] = Option(
        kinds.NONNEGATIVE.several,
        "Cohen's w",
        "the true effect, as Cohen's w",
        doubt=huge("w", 1.5, "is it a chi-square statistic?"),
    )
    cramers_v: Each[float | None] = Option(
        kinds.NUMBER.checked(partial(probability, closed=True)).several,
        "Cramer's V",
        "the true effect in a table, as Cramer's V",
    )
    proportions: ManySpelled[float] = Option(
        _CELLS.checked(nonnegative), "Proportions", "the true share or count of each cell, row by row", aliases="p1"
    )
    null_proportions: ManySpelled[float] = Option(
        _CELLS.checked(positive),
        "Proportions under no effect",
        "each cell's share if there is no effect; by default equal, or independent",
        aliases="p0",
    )


C = ChiSquareOptions


class ChiSquare(Noncentral):
    request: ChiSquareOptions
    key, least = "w", 1
    flaw, costly, toothed = "is for large samples", True, True
    convention = "w^2 is the sum of (p1 - p0)^2/p0 over the cells; noncentrality = w^2*N"

    def __init__(self, request: ChiSquareOptions) -> None:
        super().__init__(request)
        shape = _shape(request)
        free = math.prod(count - 1 for count in shape)
        self.df = request.df or free
        true, null = (_cells(request, option, shape) for option in (C.proportions, C.null_proportions))
        self.take_effect(
            {
                "w": float,
                "cramers_v": lambda v: v * math.sqrt(min(shape) - 1),
                "proportions": lambda _: nctdist.power.w_from_proportions(np.asarray(true), null),
            }
        )
        self.parameters = {"df": self.df}
        self.name = ["Pearson's chi-square test", *([f"{'x'.join(map(str, shape))} cells"] if shape else [])]
        if true is None:
            self.unsettled = f"the actual one depends on the {C.proportions} of the cells"
            return
        if null is None:
            self.name.append("against independence" if len(shape) == 2 else "against equal proportions")
        self.true = true / true.sum()
        usual = np.outer(self.true.sum(1), self.true.sum(0)) if len(shape) == 2 else np.full(shape, 1 / true.size)
        self.expected = usual if null is None else null / null.sum()
        if self.df != free or (len(shape) == 2 and not np.allclose(self.expected, usual, 0, 1e-9)):
            self.unsettled = f"the options do not say how the {C.null_proportions} will be estimated"
        elif true.size > MAX_CELLS:
            self.unsettled = f"the actual one is simulated for at most {MAX_CELLS} cells"

    def statistic(self, effect: Any, n: Any, n2: Any) -> ChiSquareTest:
        return ChiSquareTest(np.asarray(effect * effect * n, float), np.array(self.request.alpha), np.array(self.df))

    def power(self, effect: Any, n: Any, n2: Any) -> Any:
        return pointwise(self._counted, effect, n) if self.actual else super().power(effect, n, n2)

    def _counted(self, effect: float, n: float) -> float:
        """Another effect than the one given lies in the same direction, for as long as no share is negative."""
        self.request.progress(0, None)
        true = self.true
        if effect != self.effect:
            true = self.expected + (true - self.expected) * (effect / self.effect if self.effect else math.nan)
        return Cells(true, self.expected, self.request.alpha).power(n) if (true >= 0).all() else math.nan

    def size(self, effect: float, power: float) -> tuple[Any, Any]:
        n, _ = super().size(effect, power)
        return Cells(self.true, self.expected, self.request.alpha).size(power, float(n)) if self.actual else n, None

    def level(self, effect: float, n: float, n2: int | None) -> tuple[float, float] | None:
        least = float(n * self.expected.min())
        return (
            (least, Cells(self.expected, self.expected, self.request.alpha).power(n)) if least < SMALL_COUNT else None
        )

    def assumptions(self) -> str:
        method = "there is no continuity correction" if self.actual else "the power is a large-sample approximation"
        return f"independent observations{', of which only the total is fixed' * self.actual}; {method}"


def _shape(request: ChiSquareOptions) -> list[int]:
    if len(request.proportions or ()) == 1:
        rate, usual = request[C.proportions][0], (request.null_proportions or [0.5])[0]
        true, null = ([share, float(figure(1 - share, 12))] for share in (rate, usual))
        one = f"{C.proportions(true)} and {C.null_proportions(null)}" if max(rate, usual) < 1 else "the rest too"
        two = f"{C.test('proportions')} and {named('rates', [rate, usual] if max(rate, usual) < 1 else None)}"
        raise UsageError(
            f"{C.proportions} needs a share for every cell: for one sample, give {one}; for two groups, {two}"
        )
    shape = request.levels or ([len(request.proportions)] if request.proportions else [])
    if len(shape) > 2 or (request.cramers_v is not None and len(shape) != 2):
        raise UsageError(f"give the rows and columns of the table, as in {C.levels('2x3')}")
    if shape and not request.levels and request.df not in (None, shape[0] - 1) and not request.null_proportions:
        listed = f"a list of {shape[0]} proportions with {C.df(request.df)}"
        raise UsageError(f"{listed}, if not a table with {C.levels}, needs {C.null_proportions}")
    return shape


def _cells(request: ChiSquareOptions, option: AnyOption, shape: list[int]) -> Array | None:
    if (values := request.given.get(option.name)) is None:
        return None
    if len(values) != math.prod(shape):
        raise ValueError(f"{option} has {counted(len(values), 'value')} for {math.prod(shape)} cells")
    total = sum(values)
    not_shares = min(abs(total - 1), abs(total / 100 - 1)) > 0.015
    if not_shares and any(value % 1 for value in values):
        rates = f", or for the rates of two groups {C.test('proportions')}" * (len(values) == 2)
        raise ValueError(
            f"{option} add up to {figure(total)}; give the shares of all the cells, or their counts{rates}"
        )
    if not_shares and max(values) < 100:
        request.note(f"{option} were taken as the counts of all the cells, and not as percentages of each group")
    return np.reshape(values, shape)


DESIGNS = [
    Design(
        "Counts in one sample (chi-square)",
        Among(C.test, "chisquare"),
        ChiSquare,
        (C.w, C.cramers_v, C.proportions),
        (C.null_proportions, C.levels, C.df),
        "--test chisquare --proportions 45% 30% 25%",
        "--n 120",
        (
            Bars(Absent(C.proportions), C.null_proportions),
            Bars(C.levels, C.df),
            Needs(
                (Absent(C.levels), Absent(C.proportions)),
                C.df,
                say=f"a chi-square test without {C.levels} needs {C.df}",
            ),
        ),
        {C.n: "Observations", C.levels: "Rows x columns"},
    )
]
