"""A confidence interval that is narrow enough, in place of a test: for a mean or a difference, or for d."""

import numpy as np

from nctdist._models.effects.limits import scaled_limits
from nctdist._models.layouts import Precision
from nctdist._models.power.claims import Narrow, NarrowForD
from nctdist._models.power.difference import Difference
from nctdist._models.power.model import Sizes
from nctdist._studies.framework import kinds
from nctdist._studies.framework.arrangements import CROSSOVERS
from nctdist._studies.framework.options import Each, Option
from nctdist._studies.framework.rules import Among, Bars, Needs
from nctdist._studies.framework.words import figure, percent, typed
from nctdist._studies.planning.designs import comparison
from nctdist._studies.planning.designs.comparison import CLUSTERS, COVARIATES, ESTIMATED_SD, SECOND_SD, Comparison
from nctdist._studies.planning.shared import Shared
from nctdist._studies.planning.study import Description, Design, Study


class PrecisionOptions(Shared, section="precision, in place of a power"):
    half_width: Each[float | None] = Option(
        kinds.POSITIVE.named("H").several,
        "how far the interval for a mean or a difference may reach to either side, in the data's units",
        aliases="margin-of-error",
    )
    width: Each[float | None] = Option(
        kinds.POSITIVE.several, "the whole width that the interval for d may have, in standard deviations"
    )


def given_d(request: Shared) -> float | None:
    """The effect in standard deviations, whether it was given as that or as a difference."""
    if request.d is not None and abs(request.d) > (3 if request.sd is None else 1):
        finding = f"{Shared.d(request.d)} is that many standard deviations"
        request.note(finding, advice=f"a difference in the data's units is {Shared.diff}")
    return request.d if request.diff is None else request.diff / request[Shared.sd]


class _OfPrecision(Study):
    """The chance of success is the assurance: that the interval comes out narrow enough."""

    request: PrecisionOptions
    verb = "get"
    measure = "assurance"

    def require_reach(self, target: float) -> None:
        """Any precision can be had."""


class HalfWidth(_OfPrecision):
    """The interval for a mean or a difference, in the data's units. Its width does not depend on the effect."""

    effect = 0.0
    columns = ("sd", "half_width")

    def __init__(self, request: PrecisionOptions) -> None:
        super().__init__(request)
        self.comparison = Comparison(request, adjusted=request.test == "ancova")
        self.groups = self.comparison.groups
        self.claim = Narrow(request[PrecisionOptions.half_width], request.confidence)
        self.formula = Difference(self.comparison.estimator, self.claim, request[Shared.sd] * self.comparison.spread)
        self.model, self.textbook = self.comparison.models(self.formula)
        if request.diff is not None:
            request.note(f"{Shared.diff} was not used, since the width of this interval does not depend on it")

    def describe(self, effect: float, sizes: Sizes, by_textbook: bool) -> Description:
        request, design = self.request, self.comparison
        reach = float(self.claim.reach(self.formula.sd, design.estimator.uncertainty(sizes)))
        record = {"test": request.test, "sd": request.sd, "half_width": request.half_width, "actual_half_width": reach}
        record |= {"confidence": request.confidence, **design.record(sizes)}
        quantity = "mean" if request.design == "one-sample" else "difference"
        goal = (
            f"a {percent(request.confidence)} interval for the {quantity} within "
            f"+/-{typed(request[PrecisionOptions.half_width])}"
        )
        balanced = " and the covariates balance" if design.covariates.number else ""
        details = [f"if the SD comes out as {typed(request[Shared.sd])}{balanced}, it is +/-{figure(reach)}"]
        name = [f"t interval for the {quantity}", *design.phrases]
        return Description(record, name, f"{goal}, in the data's units", details, [design.assumed(by_textbook)])


class WidthOfD(_OfPrecision):
    """The interval for d, whose width grows a little with the effect."""

    columns = ("d", "width")

    def __init__(self, request: PrecisionOptions) -> None:
        super().__init__(request)
        self.comparison = Comparison(request)
        self.groups = self.comparison.groups
        self.effect = given_d(request)
        self.width = request[PrecisionOptions.width]
        self.model = Difference(self.comparison.estimator, NarrowForD(self.width, request.confidence))
        self.size_is = f"for d within an interval {typed(self.width)} SDs wide"
        if request.sd is not None:
            self.size_is += f", which is {figure(self.width * request.sd)} in the data's units"
            request.note(
                f"{PrecisionOptions.width} is in standard deviations, like d, and not in the units of {Shared.sd}",
                advice=f"for a width of {typed(self.width)} in those, "
                f"give {PrecisionOptions.half_width(self.width / 2)} "
                "in its place",
            )

    def describe(self, effect: float, sizes: Sizes, by_textbook: bool) -> Description:
        request = self.request
        df, error, *_ = self.comparison.estimator.uncertainty(sizes)
        ends = scaled_limits(np.array(effect), Precision(df, error), np.array(request.confidence), "two-sided")
        low, high = map(float, ends)
        record = {"test": "t", "d": effect, "width": self.width, "confidence": request.confidence}
        record |= {"design": request.design, "low": low, "high": high, "actual_width": high - low}
        interval = f"a {percent(request.confidence)} interval for d at most {typed(self.width)} SDs wide"
        seen = (
            f"at an observed d of {figure(effect)} it is {figure(low)} to {figure(high)}, or {figure(high - low)} wide"
        )
        return Description(
            record,
            [f"Exact interval for d, {request.design} design"],
            f"{interval}, if the true d is {figure(effect)}",
            [seen],
            [self.comparison.assumed(by_textbook)],
        )


def _no_test(width: Each[float | None]) -> list[Bars]:
    return [
        Bars(width, Shared.power, why=f"; the chance that the interval is so narrow is {Shared.assurance}"),
        Bars(width, Shared.alpha, why=f"; the level of the interval is {Shared.confidence}"),
    ]


_TAKES = Shared.sd, *ESTIMATED_SD, Shared.confidence, Shared.design, Shared.ratio, Shared.n2

DESIGNS = [
    Design(
        title="A narrow interval for a mean or a difference",
        when=(Among(Shared.test, "t", "ancova"), PrecisionOptions.half_width),
        build=HalfWidth,
        effects=(),
        takes=(*_TAKES, Shared.diff, Shared.correlation, *SECOND_SD, *COVARIATES, *CLUSTERS),
        example="--sd 9 --half-width 6 --confidence 0.99",
        size="--n 36",
        rules=(
            *_no_test(PrecisionOptions.half_width),
            *comparison.RULES,
            Needs(PrecisionOptions.half_width, Shared.sd),
        ),
    ),
    Design(
        title="A narrow interval for d",
        when=(Among(Shared.test, "t"), PrecisionOptions.width),
        build=WidthOfD,
        effects=(Shared.d, Shared.diff),
        takes=_TAKES,
        example="--d 0.75 --width 0.5",
        size="--n 135",
        rules=(
            *_no_test(PrecisionOptions.width),
            Bars(
                Among(Shared.design, *CROSSOVERS), PrecisionOptions.width, why=f"; give {PrecisionOptions.half_width}"
            ),
            Needs(
                PrecisionOptions.width,
                Shared.d,
                Shared.diff,
                any_of=True,
                say=f"{PrecisionOptions.width} is that of the interval for d, which depends a little on the effect, so "
                f"give the {Shared.d} that you expect; "
                f"a width in the data's units is twice {PrecisionOptions.half_width}",
            ),
            Needs(Shared.diff, Shared.sd),
        ),
    ),
]
