"""Equivalence and non-inferiority: one-sided t tests against the bounds of a margin, on a difference or on a ratio."""

import math
from typing import Any

from nctdist._models.power.claims import WithinMargin
from nctdist._models.power.difference import Difference
from nctdist._models.power.model import Sizes
from nctdist._numerics.arguments import equivalence_test
from nctdist._studies.framework import kinds, unsupported
from nctdist._studies.framework.arrangements import CROSSOVERS
from nctdist._studies.framework.kinds import FRACTION, Percent
from nctdist._studies.framework.margins import Margins, are_like_ratios, claim
from nctdist._studies.framework.options import Each, EachSpelled, ManySpelled, One, Option, OptionError
from nctdist._studies.framework.rules import Absent, Bars, Case, Either, Needs, OneOf, Rule
from nctdist._studies.framework.words import figure, percent, typed
from nctdist._studies.planning.designs import comparison
from nctdist._studies.planning.designs.comparison import Comparison
from nctdist._studies.planning.shared import WithSD
from nctdist._studies.planning.study import Description, Study

# The conventions of bioequivalence studies.
_USUAL_GMR = 0.95
_USUAL_RATIOS = 0.8, 1.25
_HIGHLY_VARIABLE = 0.3  # the CV above which regulators let the bounds widen

_ASSUMED_WITH_CV = {
    "two-sample": "Assumes independent normal samples with equal CVs, between and within subjects together.",
    "paired": "Assumes normal differences and no period effect; the CV is that within subjects.",
    **dict.fromkeys(CROSSOVERS, "Assumes normal data and no carry-over; the CV is that within subjects."),
}


class MarginPlan(Margins, WithSD, section=Margins.margin.section):
    """The options of `equivalence`. The last four are declared only to be refused with a reason."""

    bounds: ManySpelled[float] = Option(
        FRACTION.pair("LOW", "HIGH"), "the two bounds, of which one may be infinite. For a ratio, 0.8 1.25 by default"
    )
    diff: Each[float] = Option(kinds.FINITE.several, "the true difference, first group minus second", default=0.0)
    gmr: EachSpelled[float] = Option(
        FRACTION.several, "the true ratio of geometric means", default=_USUAL_GMR, aliases="theta0"
    )
    cv: EachSpelled[float | None] = Option(
        FRACTION.several, "coefficient of variation: 0.25 or 25%; within subjects if paired or crossover", aliases="CV"
    )
    theta1: EachSpelled[float | None] = Option(FRACTION.named("LOW").several, "the lower bound for a ratio, on its own")
    theta2: EachSpelled[float | None] = Option(
        FRACTION.named("HIGH").several, "the upper bound for a ratio; either defaults to the other's reciprocal"
    )
    d: Each[float | None] = Option(kinds.NUMBER.several)
    alternative: One[str | None] = Option(kinds.TEXT)
    scaled: One[bool] = Option(kinds.FLAG, aliases="abel rsabe scabel")
    data: One[object] = Option(kinds.DATA)


class Margin(Study):
    """The effect is the true difference, which for a ratio is that of the logarithms."""

    request: MarginPlan
    effect: float
    verb = "show"

    def __init__(self, request: MarginPlan) -> None:
        super().__init__(request)
        self.comparison = Comparison(request)
        self.groups = self.comparison.groups
        self.hypotheses = _of_difference(request) if request.cv is None else _of_ratio(request)
        self.low, self.high = self.hypotheses["bounds"]
        given = MarginPlan.margin if request.margin else MarginPlan.bounds
        equivalence_test((self.low, self.high), request.alpha, str(given), str(MarginPlan.alpha))
        self.effect = self.hypotheses["diff"]
        self.columns = ("diff", "sd") if request.cv is None else ("gmr", "cv")
        sd = self.hypotheses["sd"] * self.comparison.spread
        formula = Difference(self.comparison.estimator, WithinMargin(self.low, self.high, request.alpha), sd)
        self.model, self.textbook = self.comparison.models(formula)
        self._note_conventions()

    def require_reach(self, target: float) -> None:
        self.require_above_alpha(target)
        if not self.low < self.effect < self.high:
            true = MarginPlan.gmr(self.request.gmr) if self.request.cv else MarginPlan.diff(self.request.diff)
            bounds = "margin" if len(self.request.margin or ()) == 1 else "bounds"
            raise ValueError(f"{true} is not inside the {bounds}, so the power never exceeds alpha{self._hint}")

    def note_doubts(self) -> None:
        if not self.low < self.effect < self.high:
            finding = (
                "the true value is not inside the bounds, so this is the chance of a false claim rather than a power"
            )
            self.request.note(finding + self._hint)

    @property
    def _hint(self) -> str:
        """What to add where the truth is outside the bounds, since elsewhere several values make a table."""
        if len(self.request.margin or ()) == 2 and 0 < self.low < self.high < math.inf:
            return f"; two values of {MarginPlan.margin} are a low and a high bound, and not two plans"
        if self.request.cv and self.request.gmr > 10:
            return "; a percentage needs its %"
        return ""

    def describe(self, effect: float, sizes: Sizes, by_textbook: bool) -> Description:
        request, design = self.request, self.comparison
        record: dict[str, Any] = self.hypotheses | {
            "alpha": request.alpha,
            "better": request.better,
            **design.record(sizes),
        }
        assumed = [design.assumed(by_textbook)]
        if request.cv:
            shown = [float(figure(bound, 7)) for bound in record["ratio_bounds"]]  # one may be a reciprocal
            goal = f"a ratio {claim(shown, floor=0)}"
            truth = [f"true ratio {typed(request.gmr)}", f"CV {percent(request.cv)}"]
            if not (design.covariates.number or request.cluster_size):
                assumed = [_ASSUMED_WITH_CV.get(request.design, assumed[0])]
            assumed[0] += " All of this is on the log scale."
        else:
            goal = f"a difference {claim([self.low, self.high])}"
            truth = [f"true difference {typed(effect)}", f"SD {typed(record['sd'])}"]
        if request.design in CROSSOVERS and request.design != "crossover":
            assumed.append(
                "Both treatments vary alike, and the bounds are fixed, not scaled to the reference's variation."
            )
        name = ["Two one-sided t tests", f"each at alpha = {typed(request.alpha)}"]
        if math.isinf(self.high - self.low):
            name = ["One-sided t test", f"alpha = {typed(request.alpha)}"]
        return Description(record, [*name, *design.phrases], goal, truth, assumed)

    def _note_conventions(self) -> None:
        """Remark where the conventions of these trials suggest that something else was meant."""
        request = self.request
        low = self.low
        high = self.high
        if request.cv:
            _note_ratios(request, *self.hypotheses["ratio_bounds"])
        elif are_like_ratios(low, high) or any(isinstance(bound, Percent) for bound in (low, high)):
            finding = f"with {MarginPlan.sd} the bounds are differences, in its units"
            request.note(finding, advice=f"ratios such as 80% 125% go with {MarginPlan.cv}")
        request.note_level(low, high, MarginPlan.alpha)


def _of_difference(request: MarginPlan) -> dict[str, Any]:
    bounds = request.worse_side(request.bounds or request.margin_bounds())
    return {"diff": request.diff, "sd": request.sd, "bounds": bounds, "gmr": None, "cv": None, "ratio_bounds": None}


def _of_ratio(request: MarginPlan) -> dict[str, Any]:
    """The same hypotheses for the logarithms of lognormal data."""
    cv, gmr = request[MarginPlan.cv], request.gmr
    if not 0 < cv < 10:
        raise ValueError(f"{MarginPlan.cv} must be a positive fraction below 10, such as 0.25 or 25%, not {typed(cv)}")
    if not 0 < gmr < math.inf:
        raise ValueError(f"{MarginPlan.gmr} must be positive and finite, not {typed(gmr)}")
    low, high = request.worse_side(_ratio_bounds(request), floor=0.0)
    measurements = 2 if request.design == "paired" else 1  # a pair's difference has the variance of both
    return {
        "diff": math.log(gmr),
        "sd": math.sqrt(measurements * math.log1p(cv**2)),
        "bounds": [math.log(low) if low else -math.inf, math.log(high)],
        "gmr": gmr,
        "cv": cv,
        "ratio_bounds": [low, high],
    }


def _ratio_bounds(request: MarginPlan) -> tuple[float, float]:
    low, high = request.bounds or _USUAL_RATIOS
    thetas = [theta for theta in (request.theta1, request.theta2) if theta is not None]
    if len(thetas) == 2:
        low, high = thetas
    elif thetas:
        if not (0 < thetas[0] < 1 if request.theta2 is None else 1 < thetas[0] < math.inf):
            raise ValueError(f"alone, {MarginPlan.theta1} must lie between 0 and 1, and {MarginPlan.theta2} above 1")
        low, high = sorted([thetas[0], 1 / thetas[0]])
    elif not request.bounds and 10 * request.gmr <= low:
        raise ValueError(f"{MarginPlan.gmr} is the ratio itself, such as 0.95 for 5% less, not {typed(request.gmr)}")
    if not 0 <= low < min(high, 10 * request.gmr):
        raise OptionError(
            f"with {MarginPlan.cv} the bounds are ratios, such as 0.8 1.25 or 80% 125%, not {typed(low)} {typed(high)}",
            MarginPlan.bounds,
            MarginPlan.theta1,
            MarginPlan.theta2,
        )
    return low, high


def _note_ratios(request: MarginPlan, low: float, high: float) -> None:
    cv = request[MarginPlan.cv]
    if cv >= 1 and not isinstance(cv, Percent):
        request.note(
            f"{MarginPlan.cv} {typed(cv)} is {percent(cv)}", advice=f"for {typed(cv)} percent, type {typed(cv)}%"
        )
    if request.assumes(MarginPlan.design) and not request.has(*comparison.COVARIATES, *comparison.CLUSTERS):
        finding = "this is for parallel groups and their total CV"
        request.note(finding, advice=f"a crossover study needs {MarginPlan.design('crossover')}")
    if request.n is not None and request.design in CROSSOVERS and request.power is None:
        request.note(
            f"{MarginPlan.n} is the size of each sequence",
            advice=f"the n of PowerTOST is {MarginPlan.total}",
            is_of_name=True,
        )
    if 10 < high < math.inf:
        request.note(f"the upper bound is a ratio of {typed(high)}", advice="a percentage needs its %")
    elif cv > _HIGHLY_VARIABLE and 0 < low < _USUAL_RATIOS[0] and _USUAL_RATIOS[1] < high < math.inf:
        request.note(
            "these widened bounds were taken as fixed. Regulators' scaled rules set them from the CV that the study "
            "observes, and also hold the estimate within 0.8 to 1.25, so they need more subjects than this",
            "assumption",
            "R's PowerTOST plans for those rules, with sampleN.scABEL and sampleN.RSABE",
        )


CASES = [
    Case(
        "A ratio of means, as in bioequivalence",
        MarginPlan.cv,
        [MarginPlan.gmr, MarginPlan.bounds, MarginPlan.theta1, MarginPlan.theta2],
        "--cv 25% --gmr 0.95 --design crossover --power 0.8",
        [
            Bars(Either(MarginPlan.theta1, MarginPlan.theta2), MarginPlan.bounds),
            Bars(MarginPlan.cv, *comparison.SECOND_SD, why=", which is that of both treatments"),
        ],
    ),
    Case(
        "A difference of means",
        Absent(MarginPlan.cv),
        [MarginPlan.diff, MarginPlan.sd, MarginPlan.margin, MarginPlan.bounds],
        "--diff 0 --sd 1 --margin 0.5 --power 0.8",
        [
            OneOf("the margin", MarginPlan.margin, MarginPlan.bounds),
            Needs((), MarginPlan.sd, say=f"give {MarginPlan.sd} and {MarginPlan.margin}, or {MarginPlan.cv}"),
            Needs(
                Absent(MarginPlan.bounds), MarginPlan.margin, say=f"give {MarginPlan.margin}, in the units of the SD"
            ),
        ],
    ),
]
_TO_TEST = f"ask for the effect with {MarginPlan.margin}"
RULES: list[Rule] = [
    Bars(
        (),
        MarginPlan.d,
        why=f"here: to plan, give {MarginPlan.diff} and {MarginPlan.sd}; to test an observed d, ask for the effect "
        f"with {MarginPlan.bounds}",
    ),
    Bars((), MarginPlan.alternative, why=f"here: for one bound alone, give {MarginPlan.better}"),
    Bars((), MarginPlan.scaled, why=f"here: {unsupported.SCALED_LIMITS}"),
    Bars(
        (),
        MarginPlan.data,
        why=f"in a plan. For parallel groups or pairs, {_TO_TEST}; {unsupported.CROSSOVER_ANALYSIS}",
    ),
    Bars((MarginPlan.cv, comparison.PAIRED), MarginPlan.correlation, why=", where the CV is that within a subject"),
    *comparison.RULES,
]
