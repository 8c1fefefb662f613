"""The t test of one mean or two: of subjects, of pairs, in a crossover, or of the means of clusters."""

import math
from collections.abc import Callable

import numpy as np

from nctdist._models.power.claims import NotZero
from nctdist._models.power.difference import DifferenceTest
from nctdist._models.power.model import Sizes
from nctdist._models.significance import TTest
from nctdist._studies.framework.rules import Absent, Among, Bars, Either, Needs
from nctdist._studies.framework.words import figure, typed
from nctdist._studies.planning.designs import comparison
from nctdist._studies.planning.designs.comparison import CLUSTERS, ESTIMATED_SD, SECOND_SD, Comparison
from nctdist._studies.planning.designs.precision import PrecisionOptions, given_d
from nctdist._studies.planning.shared import Shared
from nctdist._studies.planning.study import Axis, Description, Design, EffectStudy


class MeansTest(EffectStudy):
    """The effect is d, over the SD that was given."""

    formula: DifferenceTest
    forms = Shared.d, Shared.diff

    def __init__(self, request: Shared) -> None:
        super().__init__(request)
        self.comparison = Comparison(request)
        self.groups = self.comparison.groups
        self.effect = given_d(request)
        self.columns = ("d",) if request.sd is None else ("diff", "sd", "d")
        claim = NotZero(request.alpha, request.alternative)
        self.formula = DifferenceTest(self.comparison.estimator, claim, self.comparison.spread)
        self.model, self.textbook = self.comparison.models(self.formula, usual_welch=True)

    def statistic(self, effect: float, sizes: Sizes) -> TTest:
        return self.formula.test(np.array(effect), sizes)

    def axis(self, effect: float, sizes: Sizes, certain: Callable[[], float]) -> Axis:
        request = self.request
        far = math.copysign(certain(), effect) if request.alternative == "two-sided" else certain()
        span = 0, 1.15 * effect, far
        if request.sd is None or request.d is not None:
            return Axis("true effect d", "d", span)
        return Axis("true difference, in the units of the data", "difference", span).scaled(request.sd)

    def describe(self, effect: float, sizes: Sizes, by_textbook: bool) -> Description:
        request = self.request
        design = self.comparison
        test = self.statistic(effect, sizes)
        diff = request.diff if request.diff is not None or request.sd is None else effect * request.sd
        record = {"test": "t", "d": effect, "diff": diff, "sd": request.sd}
        record |= {"df": float(test.df), "nc": float(test.nc), "critical_t": float(test.critical)}
        record |= {"alpha": request.alpha, "alternative": request.alternative, **design.record(sizes)}
        goal = f"d = {figure(effect)}"
        if diff is not None:
            goal = f"a difference of {figure(diff, 5)} (SD {typed(request[Shared.sd])}, {goal})"
        details = t_details(test)
        if design.is_correlated_pair:
            record["d_z"] = effect / design.spread
            details.insert(-1, f"d_z = {figure(effect / design.spread)}")
        return Description(record, [self._name(), *self.side_and_level()], goal, details, [design.assumed(by_textbook)])

    def _name(self) -> str:
        if self.request.cluster_size:
            return f"t test {self.comparison.phrases[0]}"
        return "Welch's t test" if self.comparison.sd_ratio else f"{self.request.design.capitalize()} t test"


def t_details(test: TTest) -> list[str]:
    """The phrases that give a t test's figures."""
    sign = "+/-" if test.alternative == "two-sided" else ""
    return [
        f"df = {figure(float(test.df))}",
        f"noncentrality = {figure(float(test.nc))}",
        f"critical t = {sign}{figure(float(test.critical))}",
    ]


_OF_TWO_ARMS = Shared.sd, *ESTIMATED_SD, Shared.alternative, Shared.ratio, Shared.n2

DESIGNS = [
    Design(
        title="Two means, or one (t test)",
        when=Among(Shared.test, "t"),
        build=MeansTest,
        effects=(Shared.diff, Shared.d),
        takes=(*_OF_TWO_ARMS, Shared.design, Shared.correlation, *SECOND_SD),
        example="--diff 5 --sd 8",
        size="--n 40",
        rules=(
            Bars(
                Among(Shared.design, "two-sample", "one-sample"),
                Shared.correlation,
                why=f"; it is for {Shared.design('paired')}, or for a baseline in {Shared.test('ancova')}",
            ),
            *comparison.RULES,
            Needs(Shared.diff, Shared.sd),
        ),
    ),
    Design(
        title="Two arms of clusters",
        when=(Among(Shared.test, "t"), Either(*CLUSTERS), Absent(PrecisionOptions.half_width)),
        build=MeansTest,
        effects=(Shared.diff, Shared.d),
        takes=_OF_TWO_ARMS,
        example="--d 0.4 --cluster-size 20 --icc 0.05",
        size="--n 8",
        rules=(*comparison.RULES, Needs(Shared.diff, Shared.sd)),
    ),
]
