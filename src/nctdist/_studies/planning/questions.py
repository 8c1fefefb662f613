"""`power` and `sample-size` over all the designs, and `equivalence`."""

from functools import partial

from nctdist._studies.framework.options import UsageError
from nctdist._studies.framework.question import Question
from nctdist._studies.framework.rules import Absent, Among, Bars, Either, Needs
from nctdist._studies.framework.words import either
from nctdist._studies.planning.designs import (
    anova,
    chisquare,
    correlation,
    hotelling,
    margin,
    precision,
    proportions,
    regression,
    repeated,
    rmsea,
    t,
    verification,
)
from nctdist._studies.planning.designs.margin import MarginPlan
from nctdist._studies.planning.shared import USUAL_POWER, WithSD
from nctdist._studies.planning.showing import SEVERAL_HELP, show
from nctdist._studies.planning.solving import Solution, solve
from nctdist._studies.planning.study import Design, Study

DESIGNS = [
    *t.DESIGNS,
    *precision.DESIGNS,
    *anova.DESIGNS,
    *repeated.DESIGNS,
    *hotelling.DESIGNS,
    *regression.DESIGNS,
    *correlation.DESIGNS,
    *proportions.DESIGNS,
    *chisquare.DESIGNS,
    *rmsea.DESIGNS,
    *verification.DESIGNS,
]


class Planning(
    verification.VerificationOptions,
    rmsea.FitOptions,
    chisquare.ChiSquareOptions,
    proportions.ProportionsOptions,
    correlation.CorrelationOptions,
    regression.RegressionOptions,
    hotelling.HotellingOptions,
    repeated.RepeatedOptions,
    anova.AnovaOptions,
    precision.PrecisionOptions,
):
    """The options of all the designs."""


def study_of(request: Planning) -> tuple[Study, Design]:
    """The study that a request describes, and its design."""
    if request.means and len(request.varied.get("sd", ())) == len(request.means):
        one = Planning.sds if request.test == "repeated" else "their pooled SD"
        finding = f"each value of {Planning.sd} is a study in which all the means have that SD"
        request.note(finding, advice=f"for one study, give {one}")
    design = DESIGNS[SAMPLE_SIZE.cases.index(SAMPLE_SIZE.case(request.given))]
    return design.build(request), design


def _power(request: Planning) -> Solution:
    study, design = study_of(request)
    if study.measure != "power" and request.assurance is not None:
        raise UsageError(
            f"{Planning.assurance} is what is found when the size is given; to set it, ask for the sample size"
        )
    if (study.effect is None) == (request.power is None):
        forms = either(list(map(str, design.effects)))
        raise UsageError(f"give either the effect ({forms}) or {Planning.power}")
    return solve(study, "effect" if study.effect is None else "power", request.power)


def _sample_size(request: Planning) -> Solution:
    study, design = study_of(request)
    if study.effect is None:
        raise UsageError(f"give the effect: {either(list(map(str, design.effects)))}")
    if study.measure == "power":
        return solve(study, "size", request.power or USUAL_POWER)
    if request.sd_df is not None and request.assurance is None:
        request.note(
            f"this size supposes that the SD comes out as estimated, so {Planning.sd_df} changed only the assurance",
            advice=f"to allow for it in the size, give a target such as {Planning.assurance(0.8)}",
        )
    return solve(study, "size", request.assurance)


def _equivalence(request: MarginPlan) -> Solution:
    target = request.power or (None if request.has(MarginPlan.n, MarginPlan.total) else USUAL_POWER)
    return solve(margin.Margin(request), "size" if target else "power", target)


_ONE_GROUP = Among(WithSD.design, "one-sample", "paired", "2x3x3")
_OF_EVERY_PLAN = [
    Bars(WithSD.exact, WithSD.textbook, why="; choose one"),
    Bars(WithSD.total, WithSD.n, WithSD.n2),
    Bars(WithSD.n2, WithSD.ratio),
    Bars(_ONE_GROUP, WithSD.n2, WithSD.ratio, why=", which has no second group"),
]
_ASSURED = Bars(
    (Absent(WithSD.sd_df), Absent(Planning.width), Absent(Planning.half_width)),
    WithSD.assurance,
    why=", one of which says what is uncertain",
)
_ACTUAL = "If the test's actual power is over a point from the textbook's, the answer gives both."

POWER: Question[Planning] = Question(
    Planning,
    partial(show, solve=_power),
    f"Give the effect to get the power, or give {Planning.power} to get the effect. {_ACTUAL} {SEVERAL_HELP}",
    [design.case(sized=True) for design in DESIGNS],
    rules=[
        *_OF_EVERY_PLAN,
        _ASSURED,
        Bars(Either(Planning.sizes, Planning.total), Planning.allocation, why=f"; give {Planning.n}, of the smallest"),
        Needs(
            (),
            Planning.n,
            Planning.total,
            Planning.sizes,
            any_of=True,
            say=f"give the size, as {Planning.n} or {Planning.total}; to find one, ask for the sample size",
        ),
    ],
    examples=["--d 0.5 --n 20 30 40", "--diff 5 --sd 8 --sd2 12 --n 6 --n2 18", "--n 20 --power 0.8 --design paired"],
)
SAMPLE_SIZE: Question[Planning] = Question(
    Planning,
    partial(show, solve=_sample_size),
    f"It is the smallest that reaches the power. For two groups with {Planning.n} it is that of the second. {_ACTUAL} "
    f"{SEVERAL_HELP}",
    [design.case(sized=False) for design in DESIGNS],
    rules=[
        Bars((), Planning.n2, Planning.total, why="when the size is sought; the question of power takes a size"),
        Bars((), Planning.sizes, why=f"when the size is sought; give {Planning.allocation}"),
        *_OF_EVERY_PLAN,
        _ASSURED,
        Bars(Planning.n, Planning.ratio),
    ],
    examples=[
        "--diff 5 --sd 8 --power 0.9 --ratio 2 --alternative greater --dropout 10%",
        "--diff 5 --sd 9.1 --sd-df 22 --power 0.9",
        "--diff 5 --sd 8 --paired --correlation 0.7",
        "--test anova --means 36 34 30 --sd 4 --contrast 2 -1 -1 --allocation 2 1 1",
        "--test ancova --d 0.5 --correlation 0.5",
        "--test repeated --within 2x2 --effect AxB --means 10 10 10 12 --sd 5 --correlation 0.5",
        "--test repeated --means 10 11 13 --sds 4 5 7 --correlations 0.7 0.4 0.6",
        "--test repeated --means 10 11 13 --sd 5 --correlation 0.6 --contrast -1 0 1 --alternative greater",
    ],
)
EQUIVALENCE: Question[MarginPlan] = Question(
    MarginPlan,
    partial(show, solve=_equivalence),
    f"The analysis is two one-sided t tests (TOST), each at {MarginPlan.alpha}, and its power is exact. Give "
    f"{MarginPlan.n} or {MarginPlan.total} to get the power, neither to get the sample size, or {MarginPlan.n} and "
    f"{MarginPlan.power} to get that of the second group. With {MarginPlan.sd} the margin is a difference; with "
    f"{MarginPlan.cv} the bounds are ratios, and the data are analysed as logarithms. {MarginPlan.better} asks for "
    f"non-inferiority. In a crossover, {MarginPlan.n} is the size of each sequence. {SEVERAL_HELP} To test data, ask "
    f"for the effect with {MarginPlan.margin}.",
    margin.CASES,
    rules=[
        *margin.RULES,
        *_OF_EVERY_PLAN,
        Bars(Absent(WithSD.sd_df), WithSD.assurance, why=", which says how uncertain the SD is"),
        Bars(Absent(WithSD.n), WithSD.n2, why=f"; use {WithSD.ratio}"),
        Bars((WithSD.n, WithSD.power), WithSD.ratio),
        Bars(Either(WithSD.total, WithSD.n2), WithSD.power, why=", since every size is given"),
        Bars((WithSD.n, _ONE_GROUP), WithSD.power, why=", since every size is given"),
    ],
    examples=[
        "--sd 10 --margin 4 --better higher --alpha 0.025 --power 0.9",
        "--sd 10 --margin 4 --better higher --alpha 0.025 --correlation 0.6",
        "--cv 30% 40% --design 2x2x4 --total 24",
        "--cv 30% --sd-df 28 --design crossover",
    ],
)
