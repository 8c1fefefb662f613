"""The F test of some or all of the predictors in a regression."""

from nctdist._models.power.model import Sizes
from nctdist._models.power.regression import FixedPredictors, RandomPredictors
from nctdist._studies.framework import kinds
from nctdist._studies.framework.options import Each, EachSpelled, One, Option, UsageError
from nctdist._studies.framework.rules import Absent, Among, Bars, Needs
from nctdist._studies.framework.words import counted, figure, typed
from nctdist._studies.planning.designs.noncentral import SYMBOLS, NoncentralStudy, Wording, partial_share
from nctdist._studies.planning.shared import Shared
from nctdist._studies.planning.study import Design, Rival, Textbook
from nctdist.power import f2_from_r_squared


class RegressionOptions(Shared, section="regression"):
    r2: EachSpelled[float | None] = Option(
        kinds.SHARE.several, "R^2, or what the tested predictors add to it", aliases="r-squared"
    )
    r2_full: EachSpelled[float | None] = Option(kinds.SHARE.several, "R^2 with all the predictors")
    predictors: Each[int | None] = Option(kinds.COUNT.several, "the number of predictors, without the intercept")
    tested: Each[int | None] = Option(
        kinds.COUNT.several, "how many of the predictors are tested; by default all", aliases="u"
    )
    random: One[bool] = Option(kinds.FLAG, "the predictors are observed and jointly normal, not fixed by design")


class Regression(NoncentralStudy):
    """A study that tests some predictors of a regression. Its effect is Cohen's f²."""

    request: RegressionOptions
    key = "f2"
    columns = ("f2", "eta2")
    scales = (RegressionOptions.r2_full,)

    def __init__(self, request: RegressionOptions) -> None:
        super().__init__(request)
        if request.predictors is None:
            finding = "the model was taken to have no predictors but those tested"
            request.note(finding, advice=f"if it has, give {RegressionOptions.predictors}")
        self.tested = request.tested or request[RegressionOptions.predictors]
        self.predictors = request.predictors or self.tested
        if self.tested > self.predictors:
            every = RegressionOptions.predictors(self.predictors)
            raise ValueError(f"{RegressionOptions.tested(self.tested)} exceeds {every}, which includes them")
        _check_r2(request, some=self.tested < self.predictors)
        if request.f is not None:
            advice = f"the effect that G*Power and pwr ask for in regression is {RegressionOptions.f2}"
            request.note(f"{RegressionOptions.f} was squared", advice=advice, is_of_name=True)

        self.formula = fixed = FixedPredictors(request.alpha, self.tested, self.predictors)
        if request.random:
            self.model = RandomPredictors(fixed)
            self.textbook = Textbook(fixed, "takes the predictors to be fixed")
        else:
            self.model = fixed
            circumstance = "if the predictors are observed rather than fixed by design"
            self.rival = Rival(
                RandomPredictors(fixed), circumstance, f"{RegressionOptions.random(True)} plans for that"
            )
        self.take_effect(
            {
                RegressionOptions.f2: float,
                RegressionOptions.f: lambda f: f * f,
                RegressionOptions.r2: lambda r2: f2_from_r_squared(r2, request.r2_full),
                RegressionOptions.eta2: f2_from_r_squared,
            }
        )
        self.symbols = SYMBOLS | {"eta2": "partial R^2", "r2": "R^2" if request.r2_full is None else "added R^2"}

    def in_each_form(self, effect: float, sizes: Sizes) -> dict[str, float]:
        return {"f2": effect, "eta2": partial_share(effect)}

    def wording(self, effect: float, by_textbook: bool) -> Wording:
        random = self.request.random and not by_textbook
        return Wording(
            ["Regression F test", f"{self.tested} tested", f"{counted(self.predictors, 'predictor')} in all"],
            "f^2 is the R^2 that the tested predictors add, over 1 - R^2 of the full model; noncentrality = f^2*N"
            + (" on average" if random else ""),
            f"independent normal errors with one SD, and {'jointly normal' if random else 'fixed'} predictors",
            {"tested": self.tested, "predictors": self.predictors, "random": self.request.random},
        )


def _check_r2(request: RegressionOptions, *, some: bool) -> None:
    """`some` is whether the model has predictors beside those that are tested."""
    added, full = request.r2, request.r2_full
    r2, r2_full = RegressionOptions.r2, RegressionOptions.r2_full
    if added is None:
        return
    if full is None:
        if some:
            partial = f"a partial R^2 is {RegressionOptions.eta2}"
            raise UsageError(f"{r2} is what the tested predictors add, and needs {r2_full}; {partial}", r2_full, r2)
    elif not some:
        more = f"more {RegressionOptions.predictors} than are {RegressionOptions.tested}"
        raise UsageError(f"{r2_full} cannot be used without {more}")
    elif added > full:
        raise ValueError(f"{r2(added)} exceeds {r2_full(full)}, which includes it")
    elif full / 2 < added < full:
        rest = float(figure(full - added, 10))
        request.note(
            f"{r2(added)} was taken as what the tested predictors add, to an R^2 of {typed(rest)}",
            advice=f"if R^2 is to rise from {typed(added)} to {typed(full)}, give {r2(rest)}",
        )


DESIGNS = [
    Design(
        title="Regression",
        when=Among(RegressionOptions.test, "regression"),
        build=Regression,
        effects=(RegressionOptions.f2, RegressionOptions.f, RegressionOptions.r2, RegressionOptions.eta2),
        takes=(
            RegressionOptions.r2_full,
            RegressionOptions.predictors,
            RegressionOptions.tested,
            RegressionOptions.random,
        ),
        example="--test regression --r2 0.05 --r2-full 0.3 --tested 2 --predictors 6 --random",
        size="--n 120",
        rules=(
            Bars(Absent(RegressionOptions.r2), RegressionOptions.r2_full),
            Needs(
                Absent(RegressionOptions.tested),
                RegressionOptions.predictors,
                say=f"a regression needs {RegressionOptions.predictors}",
            ),
        ),
    )
]
