"""Hotelling's test of several outcomes at once, in one sample, in pairs or in two samples."""

from nctdist._models.layouts import LAYOUTS
from nctdist._models.power.hotelling import Hotelling
from nctdist._studies.framework import kinds
from nctdist._studies.framework.arrangements import CROSSOVERS
from nctdist._studies.framework.options import Each, Option, UsageError
from nctdist._studies.framework.rules import Among, Needs
from nctdist._studies.framework.unsupported import MANOVA
from nctdist._studies.framework.words import counted
from nctdist._studies.planning.designs.linear import LinearOptions
from nctdist._studies.planning.designs.noncentral import NoncentralStudy, Wording
from nctdist._studies.planning.sizes import Groups
from nctdist._studies.planning.study import Design


class HotellingOptions(LinearOptions, section="hotelling"):
    distance: Each[float | None] = Option(
        kinds.NONNEGATIVE.several, "the true effect, as Mahalanobis's distance D (not its square)"
    )
    outcomes: Each[int | None] = Option(kinds.COUNT.several, "the number of outcomes that are tested together")


class SeveralOutcomes(NoncentralStudy):
    """The effect is Mahalanobis's distance."""

    request: HotellingOptions
    key = "distance"
    columns = ("distance",)
    symbols = {"distance": "Mahalanobis's D"}  # noqa: RUF012

    def __init__(self, request: HotellingOptions) -> None:
        super().__init__(request)
        if request.design in CROSSOVERS:
            raise UsageError(f"Hotelling's test is for {HotellingOptions.design('two-sample')}, one-sample or paired")
        self.groups = Groups.arranged(request.design)
        if request.groups not in (None, self.groups.count):
            reason = MANOVA if request[HotellingOptions.groups] > 2 else f"{HotellingOptions.design} sets the groups"
            raise UsageError(f"{HotellingOptions.groups(request.groups)} is not supported here: {reason}")
        self.formula = self.model = Hotelling(
            request.alpha, LAYOUTS[request.design], request[HotellingOptions.outcomes]
        )
        self.take_effect({HotellingOptions.distance: float})

    def wording(self, effect: float, by_textbook: bool) -> Wording:
        request = self.request
        name = [
            f"Hotelling's T^2 test, {request.design} design",
            counted(request[HotellingOptions.outcomes], "outcome"),
        ]
        if self.groups.count == 2:
            convention = "D is the distance between the two mean vectors; noncentrality = D^2*n1*n2/N"
            assumed = "independent, jointly normal subjects, with the same covariances in both groups"
        else:
            subject = "differences" if request.design == "paired" else "observations"
            convention = f"D is the distance of the mean of the {subject} from the null's; noncentrality = D^2*n"
            assumed = f"independent, jointly normal {subject}"
        return Wording(name, convention, assumed, {"outcomes": request.outcomes, "design": request.design})


DESIGNS = [
    Design(
        title="Several outcomes (Hotelling's test)",
        when=Among(HotellingOptions.test, "hotelling"),
        build=SeveralOutcomes,
        effects=(HotellingOptions.distance,),
        takes=(
            HotellingOptions.outcomes,
            HotellingOptions.design,
            HotellingOptions.groups,
            HotellingOptions.ratio,
            HotellingOptions.n2,
        ),
        example="--test hotelling --distance 0.8 --outcomes 3",
        size="--n 30",
        rules=(Needs(Among(HotellingOptions.test, "hotelling"), HotellingOptions.outcomes),),
    )
]
