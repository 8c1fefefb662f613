"""Pearson's test of one sample of counts: of their fit, or of a table's independence."""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from nctdist._messages import option as named
from nctdist._models.pearson import MAX_CELLS, SMALL_COUNT, Cells
from nctdist._models.power.counts import CountedCells, LargeSample
from nctdist._models.power.model import Sizes
from nctdist._numerics.arguments import Array, nonnegative, positive, probability
from nctdist._studies.framework import kinds
from nctdist._studies.framework.options import AnyOption, Each, ManySpelled, Option, UsageError
from nctdist._studies.framework.rules import Absent, Among, Bars, Needs
from nctdist._studies.framework.words import counted, figure
from nctdist._studies.planning.designs.noncentral import NoncentralStudy, Wording
from nctdist._studies.planning.shared import Shared, huge
from nctdist._studies.planning.study import Design, SmallCounts, Textbook
from nctdist.power import w_from_proportions

_ROUNDED_SHARES = 0.015  # by how much shares that were rounded may miss their total


class ChiSquareOptions(Shared, section="chisquare"):
    w: Each[float | None] = Option(
        kinds.NONNEGATIVE.several,
        "the true effect, as Cohen's w",
        doubt=huge("w", 1.5, "is it a chi-square statistic?"),
    )
    cramers_v: Each[float | None] = Option(
        kinds.NUMBER.checked(partial(probability, closed=True)).several,
        "the true effect in a table, as Cramer's V",
    )
    proportions: ManySpelled[float] = Option(
        kinds.FRACTION.listed.checked(nonnegative), "the true share or count of each cell, row by row", aliases="p1"
    )
    null_proportions: ManySpelled[float] = Option(
        kinds.FRACTION.listed.checked(positive),
        "each cell's share if there is no effect; by default equal, or independent",
        aliases="p0",
    )


class ChiSquare(NoncentralStudy):
    """The effect is Cohen's w."""

    request: ChiSquareOptions
    key = "w"
    columns = ("w",)

    def __init__(self, request: ChiSquareOptions) -> None:
        super().__init__(request)
        self.shape = shape = _shape(request)
        self.df = request.df or math.prod(count - 1 for count in shape)
        true = _cells(request, ChiSquareOptions.proportions, shape)
        null = _cells(request, ChiSquareOptions.null_proportions, shape)
        self.take_effect(
            {
                ChiSquareOptions.w: float,
                ChiSquareOptions.cramers_v: lambda v: v * math.sqrt(min(shape) - 1),
                ChiSquareOptions.proportions: lambda _: w_from_proportions(np.asarray(true), null),
            }
        )
        self.formula = self.model = formula = LargeSample(request.alpha, self.df)
        self.cells = self._counted_cells(true, null)
        if self.cells is not None and self.effect is not None:
            self.model = CountedCells(formula, self.cells, self.effect)
            self.textbook = Textbook(formula, "is for large samples", is_default=True)

    def _counted_cells(self, true: Array | None, null: Array | None) -> Cells | None:
        """The cells whose test can be counted out. Where the options do not settle it, `unsettled` gets the reason."""
        if true is None:
            self.unsettled = f"the actual one depends on the {ChiSquareOptions.proportions} of the cells"
            return None
        true, is_table = true / true.sum(), len(self.shape) == 2
        usual = np.outer(true.sum(1), true.sum(0)) if is_table else np.full(self.shape, 1 / true.size)
        null = usual if null is None else null / null.sum()
        if self.df != math.prod(count - 1 for count in self.shape) or (
            is_table and not np.allclose(null, usual, 0, 1e-9)
        ):
            self.unsettled = f"the options do not say how the {ChiSquareOptions.null_proportions} will be estimated"
        elif true.size > MAX_CELLS:
            self.unsettled = f"the actual one is simulated for at most {MAX_CELLS} cells"
        return None if self.unsettled else Cells(true, null, self.request.alpha)

    def small_counts(self, effect: float, sizes: Sizes) -> SmallCounts | None:
        n = float(sizes[0])
        if self.cells is None or (least := n * float(self.cells.null.min())) >= SMALL_COUNT:
            return None
        return SmallCounts(least, replace(self.cells, true=self.cells.null).power(n))

    def in_each_form(self, effect: float, sizes: Sizes) -> dict[str, float]:
        if len(self.shape) != 2:
            return {"w": effect}
        return {"w": effect, "cramers_v": effect / math.sqrt(min(self.shape) - 1)}

    def wording(self, effect: float, by_textbook: bool) -> Wording:
        name = ["Pearson's chi-square test"]
        if self.shape:
            name.append(f"{'x'.join(map(str, self.shape))} cells")
        if self.request.proportions and not self.request.null_proportions:
            name.append("against independence" if len(self.shape) == 2 else "against equal proportions")
        assumed = "independent observations, of which only the total is fixed; there is no continuity correction"
        if by_textbook or self.unsettled:
            assumed = "independent observations; the power is a large-sample approximation"
        convention = "w^2 is the sum of (p1 - p0)^2/p0 over the cells; noncentrality = w^2*N"
        return Wording(name, convention, assumed, {"df": self.df})


def _shape(request: ChiSquareOptions) -> list[int]:
    """The number of cells in a list, or the rows and columns of a table; or nothing if the options give only the df."""
    if len(request.proportions or ()) == 1:
        raise UsageError(
            _for_one_share(request[ChiSquareOptions.proportions][0], (request.null_proportions or [0.5])[0])
        )
    shape = request.levels or ([len(request.proportions)] if request.proportions else [])
    if len(shape) > 2 or (request.cramers_v is not None and len(shape) != 2):
        raise UsageError(f"give the rows and columns of the table, as in {ChiSquareOptions.levels('2x3')}")
    if shape and not request.levels and request.df not in (None, shape[0] - 1) and not request.null_proportions:
        listed = f"a list of {shape[0]} proportions with {ChiSquareOptions.df(request.df)}"
        raise UsageError(
            f"{listed}, if not a table with {ChiSquareOptions.levels}, needs {ChiSquareOptions.null_proportions}"
        )
    return shape


def _for_one_share(rate: float, usual: float) -> str:
    """What to say to someone who gave one share, and so may mean either of two tests."""
    one_sample, rates = "the rest too", None
    if max(rate, usual) < 1:
        true, null = ([share, float(figure(1 - share, 12))] for share in (rate, usual))
        one_sample, rates = (
            f"{ChiSquareOptions.proportions(true)} and {ChiSquareOptions.null_proportions(null)}",
            [rate, usual],
        )
    two_groups = f"{ChiSquareOptions.test('proportions')} and {named('rates', rates)}"
    return (
        f"{ChiSquareOptions.proportions} needs a share for every cell: for one sample, give {one_sample}; "
        f"for two groups, {two_groups}"
    )


def _cells(request: ChiSquareOptions, option: AnyOption, shape: list[int]) -> Array | None:
    """The shares or counts that an option gives, in the shape of the design."""
    if (values := request.given.get(option.name)) is None:
        return None
    if len(values) != math.prod(shape):
        raise ValueError(f"{option} has {counted(len(values), 'value')} for {math.prod(shape)} cells")
    total = sum(values)
    are_shares = min(abs(total - 1), abs(total / 100 - 1)) <= _ROUNDED_SHARES
    if not are_shares and any(value % 1 for value in values):
        rates = f", or for the rates of two groups {ChiSquareOptions.test('proportions')}" if len(values) == 2 else ""
        raise ValueError(
            f"{option} add up to {figure(total)}; give the shares of all the cells, or their counts{rates}"
        )
    if not are_shares and max(values) < 100:
        request.note(f"{option} were taken as the counts of all the cells, and not as percentages of each group")
    return np.reshape(values, shape)


DESIGNS = [
    Design(
        title="Counts in one sample (chi-square)",
        when=Among(ChiSquareOptions.test, "chisquare"),
        build=ChiSquare,
        effects=(ChiSquareOptions.w, ChiSquareOptions.cramers_v, ChiSquareOptions.proportions),
        takes=(ChiSquareOptions.null_proportions, ChiSquareOptions.levels, ChiSquareOptions.df),
        example="--test chisquare --proportions 45% 30% 25%",
        size="--n 120",
        rules=(
            Bars(Absent(ChiSquareOptions.proportions), ChiSquareOptions.null_proportions),
            Bars(ChiSquareOptions.levels, ChiSquareOptions.df),
            Needs(
                (Absent(ChiSquareOptions.levels), Absent(ChiSquareOptions.proportions)),
                ChiSquareOptions.df,
                say=f"a chi-square test without {ChiSquareOptions.levels} needs {ChiSquareOptions.df}",
            ),
        ),
    )
]
