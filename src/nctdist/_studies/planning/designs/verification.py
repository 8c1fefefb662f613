"""A verification: how many units to test, so that their tolerance limits will lie within a specification."""

import math
from typing import Literal

import numpy as np

from nctdist._models.layouts import ONE_SAMPLE
from nctdist._models.power.claims import WithinSpecification
from nctdist._models.power.difference import Difference, Pooled
from nctdist._models.power.estimated import assured_factor
from nctdist._models.power.model import Sizes
from nctdist._studies.framework import kinds
from nctdist._studies.framework.margins import claim
from nctdist._studies.framework.options import Each, EachSpelled, Option, level
from nctdist._studies.framework.rules import Among, Bars, Needs
from nctdist._studies.framework.words import figure, percent, typed
from nctdist._studies.planning.designs.comparison import ESTIMATED_SD
from nctdist._studies.planning.shared import Shared
from nctdist._studies.planning.sizes import Groups
from nctdist._studies.planning.study import Description, Design, Study


class VerificationOptions(Shared, section="tolerance"):
    mean: Each[float | None] = Option(kinds.FINITE.several, "the true mean of the units")
    lsl: Each[float | None] = Option(kinds.FINITE.several, "lower specification limit", aliases="LSL")
    usl: Each[float | None] = Option(kinds.FINITE.several, "upper specification limit", aliases="USL")
    coverage: EachSpelled[float] = level(
        "fraction of the population that the limit is to hold", 0.9, several=True, aliases="reliability"
    )


class Verification(Study):
    """The effect is the true mean, and the power is the chance that the sample passes."""

    request: VerificationOptions
    effect: float
    groups = Groups(unit="unit")
    verb = "show"
    columns = ("mean", "sd")

    def __init__(self, request: VerificationOptions) -> None:
        super().__init__(request)
        low = -math.inf if request.lsl is None else request.lsl
        high = math.inf if request.usl is None else request.usl
        if low >= high:
            raise ValueError(f"{VerificationOptions.lsl} must be below {VerificationOptions.usl}")
        sides: Literal[1, 2] = 2 if math.isfinite(high - low) else 1
        self.claim = WithinSpecification(low, high, request.coverage, request.confidence, sides)
        self.effect = request[VerificationOptions.mean]
        self.sd = request[VerificationOptions.sd]
        self.model = Difference(Pooled(ONE_SAMPLE), self.claim, self.sd)

    def require_reach(self, target: float) -> None:
        if problem := self._problem(self.sd):
            raise ValueError(f"{problem}, so no number of units is likely to pass")
        request = self.request
        if request.sd_df is None:
            return
        # However many units are tested, they fail if the true SD is too large. The pilot must make that unlikely.
        sure = target if request.assurance is None else request.assurance
        sd = self.sd * float(assured_factor(request.sd_df, sure))
        if self._problem(sd):
            raise ValueError(
                f"with {VerificationOptions.sd_df(request.sd_df)} the true SD may well be {figure(sd)} or more, "
                "at which no number of units is likely to pass; a larger pilot would settle it"
            )

    def note_doubts(self) -> None:
        if problem := self._problem(self.sd):
            self.request.note(f"{problem}, so this is the chance of a false pass rather than a power")

    def _problem(self, sd: float) -> str | None:
        """Why a population with this SD does not meet the claim, if it does not."""
        if self.claim.room(np.array(self.effect), sd) > 0:
            return None
        given, coverage = f"with this {VerificationOptions.mean} and {Shared.sd}", percent(self.request.coverage)
        if self.claim.sides == 2:
            return f"{given}, the range of the central {coverage} of the units reaches beyond a limit"
        return f"{given}, under {coverage} of the units meet the limit"

    def describe(self, effect: float, sizes: Sizes, by_textbook: bool) -> Description:
        request, k = self.request, float(self.claim.factor(sizes[0]))
        record = {
            name: getattr(request, name) for name in ("test", "mean", "sd", "lsl", "usl", "coverage", "confidence")
        }
        where = claim([float(self.claim.low), float(self.claim.high)])
        goal = f"with {percent(request.confidence)} confidence that {percent(request.coverage)} of units lie {where}"
        if self.claim.sides == 2:
            name = "Two-sided tolerance interval, mean +/- k*SD"
        else:
            name = "Lower tolerance limit, mean - k*SD" if request.usl is None else "Upper tolerance limit, mean + k*SD"
        details = [f"k = {figure(k, 5)}", f"true mean {typed(effect)}", f"SD {typed(self.sd)}"]
        return Description(
            record | {"k": k}, [name], goal, details, ["Assumes a random sample from a normal population."]
        )


_CHOSEN = Among(VerificationOptions.test, "tolerance")

DESIGNS = [
    Design(
        title="How many units to test",
        when=_CHOSEN,
        build=Verification,
        effects=(VerificationOptions.mean,),
        takes=(
            VerificationOptions.sd,
            *ESTIMATED_SD,
            VerificationOptions.lsl,
            VerificationOptions.usl,
            VerificationOptions.coverage,
            VerificationOptions.confidence,
        ),
        example="--test tolerance --mean 21 --sd 2 --lsl 15 --coverage 0.95",
        size="--n 19",
        rules=(
            Needs(_CHOSEN, VerificationOptions.mean, VerificationOptions.sd),
            Needs(_CHOSEN, VerificationOptions.lsl, VerificationOptions.usl, any_of=True),
            Bars(
                _CHOSEN, VerificationOptions.alpha, why=f"; the level of the limit is {VerificationOptions.confidence}"
            ),
        ),
    )
]
