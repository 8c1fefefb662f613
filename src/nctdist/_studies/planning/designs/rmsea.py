"""The test of a structural equation model's fit."""

from collections.abc import Callable

from nctdist._models.power.fit import Fit
from nctdist._models.power.model import Sizes
from nctdist._numerics.arguments import nonnegative
from nctdist._studies.framework import kinds
from nctdist._studies.framework.options import EachSpelled, Option
from nctdist._studies.framework.rules import Among, Needs
from nctdist._studies.framework.words import typed
from nctdist._studies.planning.designs.noncentral import NoncentralStudy, Wording
from nctdist._studies.planning.shared import Shared
from nctdist._studies.planning.study import Axis, Design

_USUAL_NULL = 0.05
_UNUSUAL = 0.3  # an RMSEA from which a percentage is likelier


class FitOptions(Shared, section="rmsea"):
    rmsea: EachSpelled[float | None] = Option(kinds.FRACTION.checked(nonnegative).several, "the true RMSEA")


class ModelFit(NoncentralStudy):
    """The effect is the true RMSEA. One that is sought lies above the null."""

    request: FitOptions
    key = "rmsea"
    columns = ("rmsea",)
    unsettled = "the actual one depends on the model itself"

    def __init__(self, request: FitOptions) -> None:
        super().__init__(request)
        self.null = _USUAL_NULL if request.null is None else float(nonnegative(str(FitOptions.null), request.null))
        for option, value in (FitOptions.rmsea, request.rmsea or 0), (FitOptions.null, self.null):
            if value >= _UNUSUAL:
                request.note(f"{option(value)} is far beyond the usual 0.05 to 0.1", advice="a percentage needs its %")
        self.formula = self.model = Fit(request.alpha, request[FitOptions.df], self.null)
        self.take_effect({FitOptions.rmsea: float})
        if self.null:
            self.way_out = (
                f"; {FitOptions.null} is {typed(self.null)}, and the test of exact fit has {FitOptions.null(0)}"
            )

    def wording(self, effect: float, by_textbook: bool) -> Wording:
        fit = "not-close" if effect < self.null else "close" if self.null else "exact"
        return Wording(
            ["Chi-square test of a model", f"hypothesis of {fit} fit", f"null RMSEA = {typed(self.null)}"],
            "noncentrality = (N - 1)*df*RMSEA^2 under either hypothesis, as in MacCallum, Browne and Sugawara",
            "one group of normal data; the power is a large-sample approximation",
            {"df": self.request.df, "null": self.null},
        )

    def axis(self, effect: float, sizes: Sizes, certain: Callable[[], float]) -> Axis:
        beyond = 1.15 * effect if effect > self.null else effect
        return Axis("true RMSEA", "RMSEA", (self.null, beyond, max(2 * effect - self.null, 0)))


DESIGNS = [
    Design(
        title="Fit of a model (RMSEA)",
        when=Among(FitOptions.test, "rmsea"),
        build=ModelFit,
        effects=(FitOptions.rmsea,),
        takes=(FitOptions.null, FitOptions.df),
        example="--test rmsea --rmsea 0.08 --null 0.05 --df 20",
        size="--n 300",
        rules=(Needs((), FitOptions.df, say=f"a test of fit needs the model's {FitOptions.df}"),),
    )
]
