"""The test of a correlation."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from nctdist._models.correlation import as_z, spread
from nctdist._models.power.correlation import ExactCorrelation, FishersZ
from nctdist._models.power.model import Sizes
from nctdist._models.significance import TTest
from nctdist._studies.framework import kinds
from nctdist._studies.framework.options import Each, Option
from nctdist._studies.framework.rules import Among
from nctdist._studies.framework.words import figure, typed
from nctdist._studies.planning.shared import Shared
from nctdist._studies.planning.sizes import Groups
from nctdist._studies.planning.study import Axis, Description, Design, EffectStudy, Textbook


class CorrelationOptions(Shared, section="correlation"):
    r: Each[float | None] = Option(kinds.CORRELATION.several, "the true correlation")


class Correlation(EffectStudy):
    """The effect is Fisher's z of the true correlation."""

    request: CorrelationOptions
    model: ExactCorrelation
    formula: FishersZ
    forms = CorrelationOptions.r, CorrelationOptions.correlation
    columns = ("r",)
    groups = Groups(unit="pair")

    def __init__(self, request: CorrelationOptions) -> None:
        super().__init__(request)
        self.r = request.correlation if request.r is None else request.r
        self.null = request.null or 0.0
        given = CorrelationOptions.correlation if request.r is None else CorrelationOptions.r
        self.effect = None if self.r is None else float(as_z(str(given), self.r))
        numbers = request.alpha, float(as_z(str(CorrelationOptions.null), self.null)), request.alternative
        self.model = ExactCorrelation(*numbers)
        self.formula = FishersZ(*numbers)
        self.textbook = Textbook(self.formula, "takes Fisher's z to be normal")

    def statistic(self, effect: float, sizes: Sizes) -> TTest:
        test = self.formula.test(np.array(effect), sizes)
        return test if self.null or self.request.textbook else replace(test, df=sizes[0] - 2)

    def axis(self, effect: float, sizes: Sizes, certain: Callable[[], float]) -> Axis:
        null = float(self.model.null)
        far = null + math.copysign(min(5 * float(spread(sizes[0])), 3), effect - null)
        return Axis("true correlation", "r", (null, effect, far), np.tanh, np.arctanh)

    def describe(self, effect: float, sizes: Sizes, by_textbook: bool) -> Description:
        request, (n,) = self.request, sizes
        r = math.tanh(effect) if self.r is None else self.r
        tails = (self.formula if by_textbook else self.model).tails(n)
        critical = sorted(sign * math.tanh(z) for sign, z in tails)
        record = {"test": "correlation", "r": r, "df": int(n) - 2, "critical_r": critical, "null": self.null}
        record |= {"alpha": request.alpha, "alternative": request.alternative}
        test = "Fisher's z test" if by_textbook else "Exact test"
        return Description(
            record,
            [f"{test} of a correlation against {typed(self.null)}", *self.side_and_level()],
            f"r = {figure(r)}",
            [f"critical r = {' and '.join(map(figure, critical))}"],
            ["Assumes independent pairs from a bivariate normal population."],
        )


DESIGNS = [
    Design(
        title="Correlation",
        when=Among(CorrelationOptions.test, "correlation"),
        build=Correlation,
        effects=Correlation.forms,
        takes=(CorrelationOptions.null, CorrelationOptions.alternative),
        example="--test correlation --r 0.3",
        size="--n 60",
    )
]
