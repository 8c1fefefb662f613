"""The test of a structural equation model's fit."""

from typing import Any

from nctdist._models import significance
from nctdist._models.power.models import fit_model
from nctdist._numerics.arguments import nonnegative
from nctdist._studies.framework import kinds
from nctdist._studies.framework.options import EachSpelled, Option
from nctdist._studies.framework.rules import Among, Needs
from nctdist._studies.framework.words import typed
from nctdist._studies.planning.design import Axis, Design
from nctdist._studies.planning.noncentral import Noncentral
from nctdist._studies.planning.shared import Shared

_USUAL_NULL, _UNUSUAL = 0.05, 0.3


class FitOptions(Shared, section="rmsea"):
    rmsea: EachSpelled[float | None] = Option(
        kinds.FRACTION.checked(nonnegative).several, "True RMSEA", "the true RMSEA"
    )


F = FitOptions


class Fit(Noncentral):
    request: FitOptions
    key = "rmsea"
    unsettled = "the actual one depends on the model itself"
    convention = "noncentrality = (N - 1)*df*RMSEA^2 under either hypothesis, as in MacCallum, Browne and Sugawara"
    assumed = "one group of normal data; the power is a large-sample approximation"

    def __init__(self, request: FitOptions) -> None:
        super().__init__(request)
        true, self.null = (
            request[F.rmsea],
            _USUAL_NULL if request.null is None else float(nonnegative(str(F.null), request.null)),
        )
        for option, value in (F.rmsea, true), (F.null, self.null):
            if value >= _UNUSUAL:
                request.note(f"{option(value)} is far beyond the usual 0.05 to 0.1; a percentage needs its %")
        self.model, self.parameters = fit_model(request[F.df], self.null), {"df": request.df, "null": self.null}
        self.take_effect({"rmsea": float})
        fit = "not-close" if true < self.null else "close" if self.null else "exact"
        self.name = ["Chi-square test of a model", f"hypothesis of {fit} fit", f"null RMSEA = {typed(self.null)}"]
        if self.null:
            self.way_out = f"; {F.null} is {typed(self.null)}, and the test of exact fit has {F.null(0)}"

    def statistic(self, effect: Any, n: Any, n2: Any) -> significance.Test:
        return self.model.at(effect, n, self.request.alpha)

    def axis(self, effect: float, n: float, n2: int | None) -> Axis:
        return Axis(
            "true RMSEA",
            "RMSEA",
            (self.null, effect * (1 + 0.15 * (effect > self.null)), max(2 * effect - self.null, 0)),
        )


DESIGNS = [
    Design(
        "Fit of a model (RMSEA)",
        Among(F.test, "rmsea"),
        Fit,
        (F.rmsea,),
        (F.null, F.df),
        "--test rmsea --rmsea 0.08 --null 0.05 --df 20",
        "--n 300",
        (Needs((), F.rmsea, F.df, say=f"a test of fit needs {F.rmsea} and {F.df}"),),
        {F.n: "Observations", F.null: "RMSEA to reject"},
    )
]
