"""The F test of some or all of the predictors in a regression."""

from typing import Any

import nctdist
from nctdist._models import significance
from nctdist._models.power.models import regression_model
from nctdist._studies.framework import kinds
from nctdist._studies.framework.options import Each, EachSpelled, One, Option, UsageError
from nctdist._studies.framework.rules import Absent, Among, Bars, Needs
from nctdist._studies.framework.words import chance, counted, figure, typed
from nctdist._studies.planning.design import Design
from nctdist._studies.planning.noncentral import Noncentral
from nctdist._studies.planning.shared import Shared
from nctdist._studies.planning.solving import GAP


class RegressionOptions(Shared, section="regression"):
    r2: EachSpelled[float | None] = Option(
        kinds.SHARE.several,
        "R squared, or the part added",
        "R^2, or what the tested predictors add to it",
        aliases="r-squared",
    )
    r2_full: EachSpelled[float | None] = Option(
        kinds.SHARE.several, "R squared of the full model", "R^2 with all the predictors"
    )
    predictors: Each[int | None] = Option(
        kinds.COUNT.several, "Predictors", "the number of predictors, without the intercept"
    )
    tested: Each[int | None] = Option(
        kinds.COUNT.several, "Predictors tested", "how many of them are tested; by default all", aliases="u"
    )
    random: One[bool] = Option(
        kinds.FLAG, "Random predictors", "the predictors are observed and jointly normal, not fixed by design"
    )


R = RegressionOptions


class Regression(Noncentral):
    request: RegressionOptions
    key, squared, f2_per_odds = "f2", False, 1

    def __init__(self, request: RegressionOptions) -> None:
        super().__init__(request)
        if request.predictors is None:
            request.note(f"the model was taken to have no predictors but those tested; if it has, give {R.predictors}")
        tested = request.tested or request[R.predictors]
        predictors = request.predictors or tested
        if tested > predictors:
            raise ValueError(f"{R.tested(tested)} exceeds {R.predictors(predictors)}, which includes them")
        _check_r2(request, some=tested < predictors)
        if request.f is not None:
            request.note(f"{R.f} was squared; the effect that G*Power and pwr ask for in regression is {R.f2}")
        self.parameters, self.least = {"tested": tested, "predictors": predictors}, predictors + 2
        self.fixed, self.random = (regression_model(tested, predictors, random) for random in (False, True))
        if request.random:
            self.flaw, self.released = "takes the predictors to be fixed", False
        odds = nctdist.power.f2_from_r_squared
        self.take_effect({"f2": float, "f": lambda f: f * f, "r2": lambda r2: odds(r2, request.r2_full), "eta2": odds})
        self.symbols = {**self.symbols, "eta2": "partial R^2"} | (
            {} if request.r2_full is None else {"r2": "added R^2"}
        )
        self.name = ["Regression F test", f"{tested} tested", f"{counted(predictors, 'predictor')} in all"]
        self.parameters["random"] = request.random
        self.convention = (
            "f^2 is the R^2 that the tested predictors add, over 1 - R^2 of the full model; noncentrality = f^2*N"
        )
        self.convention += " on average" * request.random
        self.assumed = (
            f"independent normal errors with one SD, and {'jointly normal' if request.random else 'fixed'} predictors"
        )

    def statistic(self, effect: Any, n: Any, n2: Any) -> significance.Test:
        return (self.random if self.actual else self.fixed).at(effect, n, self.request.alpha)

    def remark(self, effect: float, n: float, target: float | None) -> str | None:
        random, alpha = self.random, self.request.alpha
        if (
            self.request.random
            or abs((found := float(random.power(effect, n, alpha))) - self.power(effect, n, None)) <= GAP
        ):
            return None
        needed = f", and {random.size(effect, target, alpha)[0]:,} observations are needed" if target else ""
        observed = "if the predictors are observed rather than fixed by design"
        return f"{observed}, the power is {chance(found)}{needed}; {R.random(True)} plans for that"


def _check_r2(request: RegressionOptions, *, some: bool) -> None:
    added, full = request.r2, request.r2_full
    if full is None:
        if added is not None and some:
            raise UsageError(
                f"{R.r2} is what the tested predictors add, and needs {R.r2_full}; a partial R^2 is {R.eta2}"
            )
    elif added is None or not some:
        raise UsageError(f"{R.r2_full} cannot be used without more {R.predictors} than are {R.tested}")
    elif added > full:
        raise ValueError(f"{R.r2(added)} exceeds {R.r2_full(full)}, which includes it")
    elif full / 2 < added < full:
        rest = float(figure(full - added, 10))
        request.note(
            f"{R.r2(added)} was taken as what the tested predictors add, to an R^2 of {typed(rest)}; if R^2 is to rise "
            f"from {typed(added)} to {typed(full)}, give {R.r2(rest)}"
        )


DESIGNS = [
    Design(
        "Regression",
        Among(R.test, "regression"),
        Regression,
        (R.f2, R.f, R.r2, R.eta2),
        (R.r2_full, R.predictors, R.tested, R.random),
        "--test regression --r2 0.05 --r2-full 0.3 --tested 2 --predictors 6 --random",
        "--n 120",
        (
            Bars(Absent(R.r2), R.r2_full),
            Needs(Absent(R.tested), R.predictors, say=f"a regression needs {R.predictors}"),
        ),
        {R.n: "Observations", R.eta2: "Partial R squared"},
    )
]
