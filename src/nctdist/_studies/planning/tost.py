"""Two one-sided t tests, of a difference or of a ratio."""

import math
from functools import partial
from typing import Any, Literal

import nctdist
from nctdist._numerics.arguments import equivalence_test
from nctdist._studies.framework import arrangements as layouts
from nctdist._studies.framework import kinds
from nctdist._studies.framework.kinds import FRACTION, Percent
from nctdist._studies.framework.options import Each, EachSpelled, ManySpelled, One, Option
from nctdist._studies.framework.question import Question
from nctdist._studies.framework.rules import Absent, Among, Bars, Case, Either, Needs
from nctdist._studies.framework.words import percent, typed
from nctdist._studies.planning.design import Test, Words
from nctdist._studies.planning.shared import USUAL_POWER, Sized
from nctdist._studies.planning.showing import SEVERAL_HELP, show
from nctdist._studies.planning.solving import Plan, solve

_USUAL_GMR, _USUAL_RATIOS = 0.95, (0.8, 1.25)  # the conventions of bioequivalence studies
_ASSUMED_WITH_CV = {
    "two-sample": "Assumes independent normal samples with equal CVs, between and within subjects together.",
    "paired": "Assumes normal differences and no period effect; the CV is that within subjects.",
    **dict.fromkeys(layouts.CROSSOVERS, "Assumes normal data and no carry-over; the CV is that within subjects."),
}


class Equivalence(Sized, section="the hypotheses"):
    bounds: ManySpelled[float] = Option(
        FRACTION.pair("LOW", "HIGH"),
        "Bounds",
        "equivalence bounds; one may be infinite. For a ratio, 0.8 1.25 by default",
    )
    diff: Each[float] = Option(kinds.FINITE.several, "True difference", "the true difference", default=0.0)
    sd: Each[float | None] = Option(
        kinds.POSITIVE.several, "SD", "standard deviation: of differences if paired, within subjects if crossover"
    )
    gmr: EachSpelled[float] = Option(
        FRACTION.several, "True ratio", "the true ratio of geometric means", default=_USUAL_GMR, aliases="theta0"
    )
    cv: EachSpelled[float | None] = Option(
        FRACTION.several,
        "CV",
        "coefficient of variation: 0.25 or 25%; within subjects if paired or crossover",
        aliases="CV",
    )
    theta1: EachSpelled[float | None] = Option(
        FRACTION.named("LOW").several, "Lower bound", "the lower bound for a ratio, on its own"
    )
    theta2: EachSpelled[float | None] = Option(
        FRACTION.named("HIGH").several,
        "Upper bound",
        "the upper bound for a ratio; either defaults to the other's reciprocal",
    )
    design: One[Literal["two-sample", "one-sample", "paired", "crossover", "2x2x3", "2x2x4", "2x3x3"]] = Option(
        layouts.one_of((*layouts.DESIGNS, *layouts.CROSSOVERS)),
        "Design",
        "how the subjects are arranged; parallel is two-sample",
        default="two-sample",
        confirmable=True,
        aliases="type",
    )
    paired: One[bool] = Option(kinds.FLAG, "Paired", "", stands_for=("design", "paired"))
    d: Each[float | None] = Option(kinds.NUMBER.several, "d", "")


E = Equivalence


class Tost(Test):
    request: Equivalence

    def __init__(self, request: Equivalence) -> None:
        super().__init__(request)
        self.lay_out(request.design)
        self.given = _differences(request) if request.cv is None else _ratios(request)
        equivalence_test(self.given["bounds"], request.alpha, str(E.bounds), str(E.alpha))
        self.effect, self.columns = self.given["diff"], ("diff", "sd") if request.cv is None else ("gmr", "cv")
        self.options: dict[str, Any] = {
            "bounds": self.given["bounds"],
            "alpha": request.alpha,
            "design": request.design,
        }

    def power(self, effect: Any, n: Any, n2: Any) -> Any:
        return nctdist.power.tost(effect, self.given["sd"], n, n2, **self.options)

    def size(self, effect: float, power: float) -> tuple[Any, Any]:
        request, (low, high) = self.request, self.given["bounds"]
        if not low < effect < high:
            true = E.gmr(request.gmr) if request.cv else E.diff(request.diff)
            raise ValueError(f"{true} is not inside the bounds, so the power never exceeds alpha")
        return nctdist.power.tost_size(
            effect, self.given["sd"], power, ratio=request.ratio, n=request.n, **self.options
        )[:2]

    def describe(self, effect: float, n: float, n2: int | None) -> tuple[dict[str, Any], Words]:
        request, record = self.request, self.given | self.options
        _note_doubts(request, record)
        quantity, truth = "difference", [f"true difference {typed(effect)}", f"SD {typed(record['sd'])}"]
        assumed = [layouts.assumptions(request.design)]
        if request.cv:
            quantity, truth = "ratio", [f"true ratio {typed(record['gmr'])}", f"CV {percent(request.cv)}"]
            assumed = [_ASSUMED_WITH_CV.get(request.design, assumed[0]) + " All of this is on the log scale."]
        low, high = map(typed, record["ratio_bounds"] or record["bounds"])
        open_below, open_above = map(math.isinf, record["bounds"])
        claim, name = f"between {low} and {high}", ["Two one-sided t tests", f"each at alpha = {typed(request.alpha)}"]
        if open_below or open_above:
            claim = f"below {high}" if open_below else f"above {low}"
            name = ["One-sided t test", f"alpha = {typed(request.alpha)}"]
        design = "parallel groups" if request.design == "two-sample" else f"{request.design} design"
        if request.design in layouts.CROSSOVERS and request.design != "crossover":
            design += f" ({layouts.CROSSOVERS[request.design]})"
            assumed.append(
                "Both treatments vary alike, and the bounds are fixed, not scaled to the reference's variation."
            )
        return record, Words([*name, design], f"show a {quantity} {claim}", truth, assumed)


def _differences(request: Equivalence) -> dict[str, Any]:
    return {
        "diff": request.diff,
        "sd": request.sd,
        "bounds": request.bounds,
        "gmr": None,
        "cv": None,
        "ratio_bounds": None,
    }


def _ratios(request: Equivalence) -> dict[str, Any]:
    """The same hypotheses for the logarithms of lognormal data."""
    cv, gmr, (low, high) = request[E.cv], request.gmr, request.bounds or _USUAL_RATIOS
    if thetas := [theta for theta in (request.theta1, request.theta2) if theta is not None]:
        if len(thetas) == 1 and not (0 < thetas[0] < 1 if request.theta2 is None else 1 < thetas[0] < math.inf):
            raise ValueError(f"alone, {E.theta1} must lie between 0 and 1, and {E.theta2} above 1")
        low, high = thetas if len(thetas) == 2 else sorted([thetas[0], 1 / thetas[0]])
    if not 0 < cv < 10:
        raise ValueError(f"{E.cv} must be a positive fraction below 10, such as 0.25 or 25%, not {typed(cv)}")
    if not 0 < gmr < math.inf:
        raise ValueError(f"{E.gmr} must be positive and finite, not {typed(gmr)}")
    if not request.bounds and not thetas and 10 * gmr <= low:
        raise ValueError(f"{E.gmr} is the ratio itself, such as 0.95 for 5% less, not {typed(gmr)}")
    if not 0 <= low < min(high, 10 * gmr):
        raise ValueError(
            f"with {E.cv} the bounds are ratios, such as 0.8 1.25 or 80% 125%, not {typed(low)} {typed(high)}"
        )
    bounds = [math.log(low) if low else -math.inf, math.log(high)]
    measurements = 2 if request.design == "paired" else 1  # a pair's difference has the variance of both
    logs = {"diff": math.log(gmr), "sd": math.sqrt(measurements * math.log1p(cv**2)), "bounds": bounds}
    return logs | {"gmr": gmr, "cv": request.cv, "ratio_bounds": [low, high]}


def _note_doubts(request: Equivalence, record: dict[str, Any]) -> None:
    """Where the conventions of bioequivalence suggest that something else was meant."""
    low, high = record["bounds"]
    if request.cv and request.cv >= 1 and not isinstance(request.cv, Percent):
        request.note(
            f"{E.cv} {typed(request.cv)} is {percent(request.cv)}; for {typed(request.cv)} percent, type {typed(request.cv)}%"  # noqa: E501
        )
    if request.cv and request.assumes(E.design):
        request.note(f"this is for parallel groups and their total CV; a crossover study needs {E.design('crossover')}")
    if request.cv and request.n is not None and request.design in layouts.CROSSOVERS and not request.has(E.power):
        request.note(f"{E.n} is the size of each sequence; the n of PowerTOST is {E.total}")
    if request.cv and math.log(10) < high < math.inf:
        request.note(f"the upper bound is a ratio of {typed(record['ratio_bounds'][1])}; a percentage needs its %")
    if not request.cv and (0 < low < 1 < high < math.inf or any(isinstance(bound, Percent) for bound in (low, high))):
        request.note(f"with {E.sd} the bounds are differences, in its units; ratios such as 80% 125% go with {E.cv}")
    if not low < record["diff"] < high:
        request.note(
            "the true value is not inside the bounds, so this is the chance of a false claim rather than a power"
        )
    if math.isfinite(high - low) and request.alpha == 0.1:
        request.note(f"{E.alpha(0.1)} for each test matches an 80% interval; the usual 90% interval is {E.alpha(0.05)}")
    if math.isinf(high - low) and request.assumes(E.alpha):
        request.note(f"alpha is 0.05, one-sided; non-inferiority trials usually take {E.alpha(0.025)}")


def _plan(request: Equivalence) -> Plan:
    target = request.power or (None if request.has(E.n, E.total) else USUAL_POWER)
    return solve(Tost(request), sought="size" if target else "power", target=target)


_ONE_SIZE = Among(E.design, "one-sample", "paired", "2x3x3")
EQUIVALENCE = Question(
    Equivalence,
    partial(show, plan_for=_plan),
    f"The analysis is two one-sided t tests (TOST), each at {E.alpha}, and its power is exact. Give {E.n} or "
    f"{E.total} to get the power, neither to get the sample size, or {E.n} and {E.power} to get that of the second "
    f"group. With {E.sd} the bounds are differences; with {E.cv} they are ratios, and the data are analysed as "
    f"logarithms. In a crossover, {E.n} is the size of each sequence. {SEVERAL_HELP} To test data, ask for "
    f"the effect with {E.bounds}.",
    cases=[
        Case(
            "A ratio of means, as in bioequivalence",
            E.cv,
            [E.gmr, E.bounds, E.theta1, E.theta2],
            "--cv 25% --gmr 0.95 --design crossover --power 0.8",
            [Bars(Either(E.theta1, E.theta2), E.bounds), Bars(E.bounds, E.theta1, E.theta2)],
        ),
        Case(
            "A difference of means",
            Absent(E.cv),
            [E.diff, E.sd, E.bounds],
            "--diff 0 --sd 1 --bounds -0.5 0.5 --power 0.8",
            [Needs((), E.sd, E.bounds, say=f"give {E.sd} and {E.bounds}, or {E.cv}")],
        ),
    ],
    rules=[
        Bars(
            (),
            E.d,
            why=f"here: to plan, give {E.diff} and {E.sd}; to test an observed d, ask for the effect with {E.bounds}",
        ),
        Bars(E.total, E.n, E.n2),
        Bars(_ONE_SIZE, E.n2, why=", which has no second size"),
        Bars(Absent(E.n), E.n2, why=f"; use {E.ratio}"),
        Bars(Either(E.n, E.total), E.ratio),
        Bars(Either(E.total, E.n2), E.power, why=", since every size is given"),
        Bars((E.n, _ONE_SIZE), E.power, why=", since every size is given"),
    ],
    examples=["--cv 30% 40% --design 2x2x4 --total 24", "--sd 10 --bounds -4 inf --alpha 0.025 --power 0.9"],
)
