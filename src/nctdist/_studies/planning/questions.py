"""`power` and `sample-size`, over all the designs."""

from functools import partial

from nctdist._studies.framework.options import UsageError
from nctdist._studies.framework.question import Question
from nctdist._studies.framework.rules import Among, Bars, Needs
from nctdist._studies.planning import anova, chisquare, correlation, proportions, regression, repeated, rmsea, t, width
from nctdist._studies.planning.design import Design, Test
from nctdist._studies.planning.shared import USUAL_POWER
from nctdist._studies.planning.showing import SEVERAL_HELP, show
from nctdist._studies.planning.solving import Plan, solve

_DESIGNS = [
    t.SUBJECTS,
    t.CLUSTERS,
    *width.DESIGNS,
    *anova.DESIGNS,
    *repeated.DESIGNS,
    *regression.DESIGNS,
    *correlation.DESIGNS,
    *proportions.DESIGNS,
    *chisquare.DESIGNS,
    *rmsea.DESIGNS,
]


class Planning(
    rmsea.FitOptions,
    chisquare.ChiSquareOptions,
    proportions.ProportionsOptions,
    correlation.CorrelationOptions,
    regression.RegressionOptions,
    repeated.RepeatedOptions,
    anova.AnovaOptions,
    width.WidthOptions,
):
    pass


P = Planning


def _test(request: Planning) -> tuple[Test, Design]:
    if len(request.varied.get("sd", ())) == len(request.means or ()) > 0:
        one = P.sds if request.test == "repeated" else "their pooled SD"
        request.note(f"each value of {P.sd} is a study in which all the means have that SD; for one study, give {one}")
    design = _DESIGNS[SAMPLE_SIZE.cases.index(SAMPLE_SIZE.case(request.given))]
    return design.build(request), design


def _power(request: Planning) -> Plan:
    test, design = _test(request)
    if (test.effect is None) == (request.power is None):
        raise UsageError(f"give either the effect ({design.forms}) or {P.power}")
    return solve(test, sought="effect" if test.effect is None else "power", target=request.power)


def _sample_size(request: Planning) -> Plan:
    test, design = _test(request)
    if test.effect is None:
        raise UsageError(f"give the effect: {design.forms}")
    return solve(test, sought="size", target=request.assurance if request.width else request.power or USUAL_POWER)


_ACTUAL = "If the test's actual power is over a point from the textbook's, the answer gives both."
_ELSEWHERE = "; the question of power takes a size"
POWER: Question[Planning] = Question(
    Planning,
    partial(show, plan_for=_power),
    f"Give the effect to get the power, or give {P.power} to get the effect. {_ACTUAL} {SEVERAL_HELP}",
    [design.case(sized=True) for design in _DESIGNS if design.size],
    rules=[
        Bars((), P.width, P.confidence, P.assurance, why="when the size is given; ask for the sample size"),
        Bars((), P.allocation, why=f"when the size is given; give {P.sizes}"),
        Bars(P.total, P.n, P.n2),
        Bars(P.n2, P.ratio),
        Bars(t.ONE_GROUP, P.ratio, why=", which has no second group"),
        Needs(
            (),
            P.n,
            P.total,
            P.sizes,
            any_of=True,
            say=f"give the size, as {P.n} or {P.total}; to find one, ask for the sample size",
        ),
    ],
    examples=["--d 0.5 --n 20 30 40", "--diff 5 --sd 8 --sd2 12 --n 6 --n2 18", "--n 20 --power 0.8 --design paired"],
)
SAMPLE_SIZE: Question[Planning] = Question(
    Planning,
    partial(show, plan_for=_sample_size),
    f"It is the smallest that reaches the power. For a t test with {P.n} it is that of the second group. {_ACTUAL} "
    f"{SEVERAL_HELP}",
    [design.case(sized=False) for design in _DESIGNS],
    rules=[
        Bars((), P.n2, P.total, why=f"when the size is sought{_ELSEWHERE}"),
        Bars((), P.sizes, why=f"when the size is sought; give {P.allocation}"),
        Bars(Among(P.test, *set(P.test.kind.choices) - {"t"}), P.n, why=_ELSEWHERE),
        Bars(t.ONE_GROUP, P.n, why=f", which has no second group to find{_ELSEWHERE}"),
        Bars(P.n, P.ratio),
    ],
    examples=[
        "--diff 5 --sd 8 --power 0.9 --ratio 2 --alternative greater --dropout 10%",
        "--diff 5 --sd 8 --paired --correlation 0.7",
        "--test anova --means 36 34 30 --sd 4 --contrast 2 -1 -1 --allocation 2 1 1",
        "--test ancova --d 0.5 --correlation 0.5",
        "--test repeated --within 2x2 --effect AxB --means 10 10 10 12 --sd 5 --correlation 0.5",
        "--test repeated --means 10 11 13 --sds 4 5 7 --correlations 0.7 0.4 0.6",
    ],
)
