"""Factors within subjects, with or without factors between them."""

import math
from typing import Any

import numpy as np

from nctdist._models.linear import Term, sphericity
from nctdist._models.power.anova import LinearTest
from nctdist._models.power.corrected import MAX_MEASUREMENTS, CorrectedTest, PrincipalAxes
from nctdist._models.power.hotelling import MultivariateTest
from nctdist._models.power.model import Sizes
from nctdist._models.repeated import error_variance
from nctdist._numerics.arguments import Array
from nctdist._studies.framework import kinds
from nctdist._studies.framework.options import Each, Many, One, Option, UsageError
from nctdist._studies.framework.rules import Among, Bars, Either, Needs, OneOf
from nctdist._studies.framework.unsupported import MANOVA
from nctdist._studies.framework.words import counted, figure, typed
from nctdist._studies.planning.designs.comparison import ESTIMATED_SD
from nctdist._studies.planning.designs.linear import (
    EFFECTS,
    LinearOptions,
    LinearStudy,
    cell_means,
    lettered,
    weights_of,
    without_rounding,
)
from nctdist._studies.planning.designs.noncentral import Wording
from nctdist._studies.planning.shared import Levels
from nctdist._studies.planning.sizes import Groups
from nctdist._studies.planning.study import Design, Textbook

_USUAL_CORRELATION = 0.5
_MAX_COVARIANCE = 500  # measurements that have a covariance matrix of their own
_NO_ERROR = 1e-14  # a variance of contrasts, over that of one measurement, that is only rounding


class RepeatedOptions(LinearOptions, section="repeated"):
    measurements: Each[int | None] = Option(
        kinds.SIZE.several, "the number of measurements of each subject", aliases="m"
    )
    within: Levels = Option(kinds.LEVELS, "the levels of each of several factors within subjects: 2x3")
    sphericity: Each[float] = Option(
        kinds.NUMBER.several, "Box's epsilon, for an approximate power", default=1.0, aliases="epsilon"
    )
    sds: Many[float] = Option(
        kinds.POSITIVE.listed, "the SD of each measurement; the F test is then Greenhouse and Geisser's"
    )
    correlations: Many[float] = Option(
        kinds.CORRELATION.listed,
        "the correlation of each pair: the upper triangle, row by row; the F test is then Greenhouse and Geisser's",
    )
    multivariate: One[bool] = Option(kinds.FLAG, "test the term by Hotelling's T^2, which needs no sphericity")


class Repeated(LinearStudy):
    """One term, or one contrast among the measurements, each tested against its own error."""

    request: RepeatedOptions

    def __init__(self, request: RepeatedOptions) -> None:
        super().__init__(request)
        self.term = term = _term(request)
        self.groups = Groups(term.groups, "cell" if len(term.between) > 1 else "group", "subject")
        self.weights = weights_of(request, term.measurements, "measurements")
        self.u = term.u if self.weights is None else 1
        self._check()
        self.rho = _USUAL_CORRELATION if request.correlation is None else request.correlation
        self.sd = math.hypot(*request.sds) / math.sqrt(term.measurements) if request.sds else request.sd
        effects = None if request.means is None else self._effects(request.means)

        error, epsilon, axes = self._errors(effects)
        self.formula = self.model = (MultivariateTest if request.multivariate else LinearTest)(
            request.alpha,
            term.groups,
            term.q,
            measurements=term.measurements,
            u=self.u,
            error=error,
            epsilon=epsilon,
            alternative=request.alternative,
        )
        if axes is not None:
            self.model = CorrectedTest(self.formula, axes)
            self.textbook = Textbook(self.formula, "takes the correction to be known")
        elif epsilon < 1:
            others = f"{RepeatedOptions.means}, {RepeatedOptions.sds} and {RepeatedOptions.correlations}"
            self.unsettled = f"{RepeatedOptions.sphericity} alone does not settle the actual one; {others} do"
        readers = self.readers(f2_per_odds=error * self.u / term.measurements)
        self.take_effect(readers | {RepeatedOptions.means: lambda _: self._f_of(effects)})
        if self.effect is None and self.sd is not None:
            self.columns = ("contrast_value" if request.contrast and term.q == 1 else "effect_sd", *self.columns)
        self._note_conventions()

    def _check(self) -> None:
        request, term = self.request, self.term
        if request.multivariate and not term.is_within:
            raise UsageError(
                f"{RepeatedOptions.multivariate} is for a term within subjects; one between them has one test"
            )
        if request.multivariate and term.q > 1:
            raise UsageError(f"{RepeatedOptions.multivariate} is not supported for this term: {MANOVA}")
        if request.has(RepeatedOptions.alternative) and (self.weights is None or term.q > 1):
            raise UsageError(
                f"{RepeatedOptions.alternative} is for one {RepeatedOptions.contrast} among the measurements, within "
                "subjects or between two groups"
            )

    def _effects(self, means: list[float]) -> Array:
        """The term's part of the means, as groups by measurements; or for a contrast, by that one score."""
        term, table = self.term, cell_means(self.term, means)
        if self.weights is None:
            return without_rounding(term.effects(table), means, table.size)
        between = tuple(factor for factor in term.factors if factor < len(term.between))
        return without_rounding(Term(term.between, (), between).effects(table @ self.weights), means, table.size)

    def _f_of(self, effects: Array | None) -> float:
        assert effects is not None
        cells = self.term.groups * self.term.measurements
        return self.signed(math.hypot(*effects.flat) / (self.sd or 1) / math.sqrt(cells), effects[0, 0])

    def _errors(self, effects: Array | None) -> tuple[float, float, PrincipalAxes | None]:
        """The variance of the term's contrasts, their ε, and their principal axes if the test is a corrected one."""
        request = self.request
        term = self.term
        m = self.term.measurements
        if not request.has(RepeatedOptions.sds, RepeatedOptions.correlations):
            error = float(error_variance("within" if term.is_within else "between", np.array(m), np.array(self.rho)))
            self._require_error(error if self.rho >= -1 / (m - 1) else 0)
            if not 1 / self.u <= request.sphericity <= 1:
                span = f"{figure(1 / self.u)} and 1 for {m} measurements"
                raise ValueError(
                    f"{RepeatedOptions.sphericity} must lie between {span}, not {typed(request.sphericity)}"
                )
            return error, request.sphericity, None

        covariance, self.rho = _covariance(request, m, self.rho)
        contrasts = term.among_measurements() if self.weights is None else self.weights[:, None]
        own = contrasts.T @ covariance @ contrasts
        error = float(np.trace(own)) / self.u
        self._require_error(error)
        if self.u == 1:
            return error, 1.0, None
        if effects is None:
            test = "Hotelling's" if request.multivariate else "the corrected"
            raise UsageError(
                f"the power of {test} test depends on the pattern of the effect, so give {RepeatedOptions.means}"
            )
        variances, vectors = np.linalg.eigh(own)
        squares = ((effects @ contrasts @ vectors) ** 2).sum(0) if effects.any() else np.ones(self.u)
        if request.multivariate:
            self._require_error(variances[0])
            return float(squares.sum() / (squares / variances).sum()), 1.0, None
        if m > MAX_MEASUREMENTS:
            raise ValueError(f"the corrected test is simulated for at most {MAX_MEASUREMENTS} measurements, not {m}")
        return error, float(sphericity(own)), PrincipalAxes(np.maximum(variances, 0), squares)

    def _require_error(self, variance: float) -> None:
        if variance < _NO_ERROR:
            m = self.term.measurements
            given = RepeatedOptions.correlations if self.request.correlations else RepeatedOptions.correlation
            raise ValueError(
                f"{given} must lie between {figure(-1 / (m - 1))} and 1 for {m} measurements, and leave some error"
            )

    def _note_conventions(self) -> None:
        request = self.request
        if request.eta2 is not None:
            plain = float(figure(math.sqrt(request.eta2 / (1 - request.eta2))))
            request.note(
                f"{RepeatedOptions.eta2(request.eta2)} was taken as SPSS reports it, "
                "with the correlation in it already, "
                f"so {RepeatedOptions.correlation} changes only f",
                advice=f"G*Power's default would take it for {RepeatedOptions.f(plain)}",
                is_of_name=True,
            )
        elif not request.has(RepeatedOptions.correlation, RepeatedOptions.correlations):
            finding = f"the correlation between measurements was taken as {_USUAL_CORRELATION}"
            request.note(finding, advice=f"it matters much, so give {RepeatedOptions.correlation}")

    def in_each_form(self, effect: float, sizes: Sizes) -> dict[str, float]:
        forms = super().in_each_form(effect, sizes)
        contrast = self.request.contrast
        term = self.term
        if self.sd is not None:
            forms["effect_sd"] = forms["f"] * self.sd
        if contrast and self.sd is not None and term.q == 1:  # its mean over the groups, or its difference between two
            gaps = 2 ** sum(factor < len(term.between) for factor in term.factors)
            forms["contrast_value"] = effect * self.sd * math.hypot(*contrast) * math.sqrt(term.measurements) * gaps
        return forms

    def wording(self, effect: float, by_textbook: bool) -> Wording:
        request = self.request
        term = self.term
        epsilon = float(self.formula.epsilon)
        kind = "between" if not term.is_within else "within" if term.factors[0] >= len(term.between) else "interaction"
        lettering = (len(term.between) > 1 or len(term.within) > 1) and not request.contrast
        subject = kind if kind == "interaction" else f"{kind} subjects"
        name = [
            "Hotelling's test of repeated measures" if request.multivariate else "Repeated-measures ANOVA",
            f"{subject} ({term.letters})" if lettering else subject,
            f"{'x'.join(map(str, term.between))} groups" if term.between else "1 group",
            f"m = {'x'.join(map(str, term.within))} measurements",
            f"mean rho = {figure(self.rho)}" if request.correlations else f"rho = {figure(self.rho, 12)}",
        ]
        record: dict[str, Any] = {"groups": term.groups, "measurements": term.measurements, "correlation": self.rho}
        record |= {"sphericity": epsilon, "effect": term.letters if lettering else kind}
        if request.contrast:
            name.append(self.contrast_phrase())
            record |= {"contrast": request.contrast, "alternative": request.alternative}
        elif request.multivariate:
            record["multivariate"] = True
        elif term.is_within:
            name.append(f"epsilon = {figure(epsilon, 3 if self.textbook else 12)}")
        assumed = "normal data with the same covariances in every group, and no missing measurements"
        if self.unsettled:
            assumed += "; with epsilon below 1 the power is approximate"
        return Wording(name, self._convention(), assumed, record)

    def _convention(self) -> str:
        request = self.request
        unit = "the root mean square of the SDs"
        if not request.has(RepeatedOptions.sds, RepeatedOptions.correlations):
            unit = "the SD of one measurement, as in G*Power's default"
            if not request.contrast and not request.multivariate:
                nc = "f^2*N*m*epsilon/(1 - rho)" if self.term.is_within else "f^2*N*m/(1 + (m - 1)*rho)"
                return f"f is over {unit}; noncentrality = {nc}"
        if request.contrast:
            return f"f is over {unit}; the contrast is scored for each subject, and tested against its own error"
        if self.textbook:
            corrected = (
                "the test has the Greenhouse-Geisser correction, and the df shown are those for the true epsilon"
            )
            return f"f is over {unit}; {corrected}"
        return f"f is over {unit}"


def _term(request: RepeatedOptions) -> Term:
    between = tuple(request.levels or ([request.groups] if request.groups and request.groups > 1 else []))
    within = tuple(request.within or [request.measurements or _count_measurements(request, bool(between))])
    word, count = request.effect, len(between) + len(within)
    if word in ("between", "interaction") and count == 1:
        raise UsageError(
            f"{RepeatedOptions.effect(word)} compares groups, and needs at least 2 {RepeatedOptions.groups}"
        )
    if request.contrast:
        if word not in (("within", "interaction") if between else (None, "within")):
            raise UsageError(
                f"with {RepeatedOptions.contrast}, give {RepeatedOptions.effect}: within for its mean over the groups, "
                "or interaction for how it differs between them"
            )
        return Term(between, within, tuple(range(0 if word == "interaction" else len(between), count)))
    if word is None and len(between) == len(within) == 1:
        raise UsageError(f"give {RepeatedOptions.effect}: within, between or interaction")
    if word == "between" and len(between) == 1:
        return Term(between, within, (0,))
    if word == "within" and len(within) == 1:
        return Term(between, within, (len(between),))
    return Term(between, within, lettered(word, count))


def _count_measurements(request: RepeatedOptions, has_groups: bool) -> int:
    """How many measurements the lists of a request show."""
    if listed := request.sds or request.contrast:
        count = len(listed)
    elif request.correlations:
        count = round(0.5 + math.sqrt(2 * len(request.correlations)))
    else:
        count = 0 if has_groups else len(request.means or ())
    if count < 2:
        raise UsageError(
            f"a repeated-measures design needs {RepeatedOptions.measurements}, "
            f"or {RepeatedOptions.within} for several factors"
        )
    return count


def _covariance(request: RepeatedOptions, m: int, rho: float) -> tuple[Array, float]:
    """The covariance of the measurements, scaled so that the variances are 1 on average; and their mean correlation."""
    if m > _MAX_COVARIANCE:
        given = RepeatedOptions.sds if request.sds else RepeatedOptions.correlations
        raise ValueError(f"{given} is for at most {_MAX_COVARIANCE} measurements, not {m:,}")
    sds, upper = np.array(request.sds or [1.0] * m), np.triu_indices(m, 1)
    if sds.size != m:
        raise ValueError(f"{RepeatedOptions.sds} has {counted(sds.size, 'value')} for {m} measurements")
    values = np.array(request.correlations or [rho] * upper[0].size)
    if values.size == m * m and ((whole := values.reshape(m, m)) == whole.T).all() and (np.diag(whole) == 1).all():
        values = whole[upper]
    if values.size != upper[0].size:
        raise ValueError(
            f"{RepeatedOptions.correlations} has {counted(values.size, 'value')}, but {m} measurements have "
            f"{counted(upper[0].size, 'pair')}: give the upper triangle, row by row"
        )
    matrix = np.eye(m)
    matrix[upper] = matrix.T[upper] = values
    if np.linalg.eigvalsh(matrix)[0] < -1e-12:
        if request.correlations:
            raise ValueError(
                f"no data can have all these {RepeatedOptions.correlations} at once; check their order, row by row"
            )
        raise ValueError(f"no data can have this {RepeatedOptions.correlation}")
    sds /= math.hypot(*sds) / math.sqrt(m)
    return np.asarray(matrix * np.outer(sds, sds)), float(values.mean()) if request.correlations else rho


DESIGNS = [
    Design(
        title="Repeated measures",
        when=Among(RepeatedOptions.test, "repeated"),
        build=Repeated,
        effects=EFFECTS,
        takes=(
            RepeatedOptions.groups,
            RepeatedOptions.levels,
            RepeatedOptions.measurements,
            RepeatedOptions.within,
            RepeatedOptions.effect,
            RepeatedOptions.contrast,
            RepeatedOptions.alternative,
            RepeatedOptions.multivariate,
            RepeatedOptions.sd,
            *ESTIMATED_SD,
            RepeatedOptions.sds,
            RepeatedOptions.correlation,
            RepeatedOptions.correlations,
            RepeatedOptions.sphericity,
        ),
        example="--test repeated --measurements 3 --means 10 11 13 --sd 5 --correlation 0.6",
        size="--n 20",
        rules=(
            OneOf("the groups", RepeatedOptions.groups, RepeatedOptions.levels),
            OneOf("the measurements", RepeatedOptions.measurements, RepeatedOptions.within),
            OneOf("the SD", RepeatedOptions.sd, RepeatedOptions.sds),
            OneOf("the correlation", RepeatedOptions.correlation, RepeatedOptions.correlations),
            Bars(
                Either(RepeatedOptions.f, RepeatedOptions.f2, RepeatedOptions.eta2),
                RepeatedOptions.sd,
                why=", which is in standard deviations already",
            ),
            Needs(RepeatedOptions.means, RepeatedOptions.sd, RepeatedOptions.sds, any_of=True),
            Bars(RepeatedOptions.sds, RepeatedOptions.sd_df, why=", since it is for a design with one SD"),
            Bars(RepeatedOptions.contrast, RepeatedOptions.multivariate, why=", since one contrast has one test"),
            Bars(
                Among(RepeatedOptions.effect, "between"), RepeatedOptions.sphericity, why=", on which it has no bearing"
            ),
            Bars(
                Either(RepeatedOptions.contrast, RepeatedOptions.multivariate),
                RepeatedOptions.sphericity,
                why=f", whose test needs none; to describe the errors, give {RepeatedOptions.correlations}",
            ),
            Bars(
                Either(RepeatedOptions.sds, RepeatedOptions.correlations),
                RepeatedOptions.sphericity,
                why=", from which it follows",
            ),
            Bars(
                Either(RepeatedOptions.within, RepeatedOptions.levels),
                RepeatedOptions.sphericity,
                why=f"; give {RepeatedOptions.sds} and {RepeatedOptions.correlations}",
            ),
        ),
    )
]
