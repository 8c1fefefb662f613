"""Factors within subjects, with or without factors between them."""

import math
from typing import Any

import numpy as np

from nctdist._models import linear
from nctdist._models.linear import MAX_MEASUREMENTS, Term
from nctdist._models.repeated import error_variance
from nctdist._numerics.arguments import Array
from nctdist._studies.framework import kinds
from nctdist._studies.framework.kinds import Layout
from nctdist._studies.framework.options import Each, Many, Option, UsageError
from nctdist._studies.framework.rules import Absent, Among, Bars, Either, Given, Needs, OneOf
from nctdist._studies.framework.words import counted, figure, typed
from nctdist._studies.planning.design import Design, pointwise
from nctdist._studies.planning.linear import EFFECTS, Linear, LinearOptions, cells, factors_of, lettered
from nctdist._studies.planning.shared import Levels

_USUAL_CORRELATION = 0.5


def _grid(given: Given, *, triangle: bool = False) -> Layout | None:
    between, within = factors_of(given)
    if not within or math.prod(within) > MAX_MEASUREMENTS:
        return None
    names = cells(within, len(between))
    return Layout(names if triangle else [""], names, triangle)


class RepeatedOptions(LinearOptions, section="repeated"):
    measurements: Each[int | None] = Option(kinds.SIZE.several, "Measurements", "how many of each subject", aliases="m")
    within: Levels = Option(kinds.LEVELS, "Levels within subjects", "of each of several factors within subjects: 2x3")
    sphericity: Each[float | None] = Option(
        kinds.NUMBER.several, "Sphericity", "Box's epsilon, for an approximate power; 1 by default", aliases="epsilon"
    )
    sds: Many[float] = Option(
        kinds.POSITIVE.listed.laid_out(_grid),
        "SD of each measurement",
        "one for each; the test is then Greenhouse and Geisser's",
    )
    correlations: Many[float] = Option(
        kinds.CORRELATION.listed.laid_out(lambda given: _grid(given, triangle=True)),
        "Correlation of each pair",
        "the upper triangle, row by row; the test is then Greenhouse and Geisser's",
    )


R = RepeatedOptions


class Repeated(Linear):
    request: RepeatedOptions
    unit = "subject"
    axes: tuple[Array, Array] | None = None  # the eigenvalues and vectors of U′ΣU, if the test is a corrected one

    def __init__(self, request: RepeatedOptions) -> None:
        super().__init__(request, term := _term(request))
        m, rho = term.measurements, _USUAL_CORRELATION if request.correlation is None else request.correlation
        self.released = not request.has(R.within, R.levels, R.sds, R.correlations)
        if request.has(R.sds, R.correlations):
            rho = self._take_covariance(_covariance(request, m, rho))
        else:
            self.error = float(error_variance("within" if term.is_within else "between", np.array(m), np.array(rho)))
            self._take_sphericity(1 if request.sphericity is None else request.sphericity)
        if rho < -1 / (m - 1) or self.error < 1e-14:
            given = R.correlations if request.correlations else R.correlation
            raise ValueError(
                f"{given} must lie between {figure(-1 / (m - 1))} and 1 for {m} measurements, and leave some error"
            )
        self.f2_per_odds = self.error * term.u / m
        sd = math.hypot(*request.sds) / math.sqrt(m) if request.sds else request.sd
        self.take_effect(self.readers() | {"means": lambda means: self.f_of(means, sd or 1)})
        if self.axes and self.estimates is None:
            raise UsageError(f"the power of the corrected test depends on the pattern of the effect, so give {R.means}")
        if request.eta2 is not None:
            plain = float(figure(math.sqrt(request.eta2 / (1 - request.eta2))))
            request.note(
                f"{R.eta2(request.eta2)} was taken as SPSS reports it, with the correlation in it already, so "
                f"{R.correlation} changes only f; G*Power's default would take it for {R.f(plain)}"
            )
        elif not request.has(R.correlation, R.correlations):
            request.note(
                f"the correlation between measurements was taken as {rho}; it matters much, so give {R.correlation}"
            )
        self._name(term, rho)

    def _take_sphericity(self, epsilon: float) -> None:
        if not 1 / self.layout.u <= epsilon <= 1:
            span = f"{figure(1 / self.layout.u)} and 1 for {self.layout.measurements} measurements"
            raise ValueError(f"{R.sphericity} must lie between {span}, not {typed(epsilon)}")
        if epsilon < 1:
            self.epsilon = epsilon
            self.unsettled = (
                f"{R.sphericity} alone does not settle the actual one; {R.means}, {R.sds} and {R.correlations} do"
            )

    def _take_covariance(self, covariance: Array) -> float:
        """Returns the mean correlation. The variances are 1 on average."""
        contrasts, m = self.layout.among_measurements(), self.layout.measurements
        own = contrasts.T @ covariance @ contrasts
        self.error = float(np.trace(own)) / len(own)
        if len(own) > 1:
            if m > MAX_MEASUREMENTS:
                raise ValueError(
                    f"the corrected test is simulated for at most {MAX_MEASUREMENTS} measurements, not {m}"
                )
            variances, vectors = np.linalg.eigh(own)
            self.axes, self.epsilon = (np.maximum(variances, 0), vectors), float(linear.sphericity(own))
            self.flaw, self.costly = "takes the correction to be known", True
        sds = np.sqrt(np.diag(covariance))
        return float((covariance / np.outer(sds, sds))[np.triu_indices(m, 1)].mean())

    def _name(self, term: Term, rho: float) -> None:
        request, m = self.request, term.measurements
        word = "between" if not term.is_within else "within" if term.factors[0] >= len(term.between) else "interaction"
        several = len(term.between) > 1 or len(term.within) > 1
        self.term, self.arm = term.letters if several else word, "cell" if len(term.between) > 1 else "group"
        subject = word if word == "interaction" else f"{word} subjects"
        self.name = ["Repeated-measures ANOVA", f"{subject} ({term.letters})" if several else subject]
        self.name += [f"{'x'.join(map(str, term.between))} groups" if term.between else "1 group"]
        self.name += [f"m = {'x'.join(map(str, term.within))} measurements"]
        self.name += [f"mean rho = {figure(rho)}" if request.correlations else f"rho = {figure(rho, 12)}"]
        self.name += [f"epsilon = {figure(self.epsilon, 3 if self.axes else 12)}"] * term.is_within
        self.parameters = {"groups": self.groups, "measurements": m, "correlation": rho, "sphericity": self.epsilon}
        nc = "f^2*N*m*epsilon/(1 - rho)" if term.is_within else "f^2*N*m/(1 + (m - 1)*rho)"
        self.convention = f"f is over the SD of one measurement, as in G*Power's default; noncentrality = {nc}"
        if request.has(R.sds, R.correlations):
            self.convention = "f is over the root mean square of the SDs"
            self.convention += (
                "; the test has the Greenhouse-Geisser correction, and the df shown are those for the true epsilon"
                * bool(self.axes)
            )
        self.assumed = "normal data with the same covariances in every group, and no missing measurements"
        self.assumed += "; with epsilon below 1 the power is approximate" * bool(self.unsettled)

    def power(self, effect: Any, n: Any, n2: Any) -> Any:
        return pointwise(self._simulated, effect, n) if self.actual else super().power(effect, n, n2)

    def size(self, effect: float, power: float) -> tuple[Any, Any]:
        guess, _ = super().size(effect, power)
        if not self.actual:
            return guess, None
        return self.search(lambda n: np.array([self._simulated(effect, n.item(), power) >= power]), guess), None

    def _simulated(self, effect: float, n: float, target: float | None = None) -> float:
        assert self.axes is not None
        assert self.estimates is not None
        self.request.progress(0, None)
        variances, vectors = self.axes
        pattern, total = ((self.estimates @ vectors) ** 2).sum(0) + (not self.estimates.any()), n * self.groups
        squares = effect * effect * total * self.layout.measurements * pattern / pattern.sum()
        return linear.corrected_power(
            variances, squares, self.q, round(total) - self.groups, self.request.alpha, target
        )


def _term(request: RepeatedOptions) -> Term:
    between, within = factors_of(request.given)
    if not within:  # one factor, which the lists may show
        pairs = len(request.correlations or ())
        count = (
            len(request.sds or ())
            or (pairs and round(0.5 + math.sqrt(2 * pairs)))
            or len((not between and request.means) or ())
        )
        if count < 2:
            raise UsageError(f"a repeated-measures design needs {R.measurements}, or {R.within} for several factors")
        within = [count]
    word, count = request.effect, len(between) + len(within)
    if word in ("between", "interaction") and count == 1:
        raise UsageError(f"{R.effect(word)} compares groups, and needs at least 2 {R.groups}")
    if word is None and len(between) == len(within) == 1:
        raise UsageError(f"give {R.effect}: within, between or interaction")
    alone = {"between": [0] * (len(between) == 1), "within": [len(between)] * (len(within) == 1)}.get(word or "")
    return Term(tuple(between), tuple(within), tuple(alone or lettered(word, count)))


def _covariance(request: RepeatedOptions, m: int, rho: float) -> Array:
    """Scaled so that the variances are 1 on average."""
    sds, upper = np.array(request.sds or [1.0] * m), np.triu_indices(m, 1)
    if sds.size != m:
        raise ValueError(f"{R.sds} has {counted(sds.size, 'value')} for {m} measurements")
    values = np.array(request.correlations or [rho] * upper[0].size)
    if values.size == m * m and ((whole := values.reshape(m, m)) == whole.T).all() and (np.diag(whole) == 1).all():
        values = whole[upper]
    if values.size != upper[0].size:
        needed = f"{m} measurements have {counted(upper[0].size, 'pair')}"
        raise ValueError(
            f"{R.correlations} has {counted(values.size, 'value')}, but {needed}: give the upper triangle, row by row"
        )
    matrix = np.eye(m)
    matrix[upper] = matrix.T[upper] = values
    if np.linalg.eigvalsh(matrix)[0] < -1e-12:
        raise ValueError(
            f"no data can have this {R.correlation}"
            if not request.correlations
            else f"no data can have all these {R.correlations} at once; check their order, row by row"
        )
    sds /= math.hypot(*sds) / math.sqrt(m)
    return np.asarray(matrix * np.outer(sds, sds))


DESIGNS = [
    Design(
        "Repeated measures",
        Among(R.test, "repeated"),
        Repeated,
        EFFECTS,
        (
            R.groups,
            R.levels,
            R.measurements,
            R.within,
            R.effect,
            R.sd,
            R.sds,
            R.correlation,
            R.correlations,
            R.sphericity,
        ),
        "--test repeated --measurements 3 --means 10 11 13 --sd 5 --correlation 0.6",
        "--n 20",
        (
            OneOf("the groups", R.groups, R.levels),
            OneOf("the measurements", R.measurements, R.within),
            OneOf("the SD", R.sd, R.sds),
            OneOf("the correlation", R.correlation, R.correlations),
            Bars(Absent(R.means), R.sd),
            Needs(R.means, R.sd, R.sds, any_of=True),
            Bars(Among(R.effect, "between"), R.sphericity, why=", on which it has no bearing"),
            Bars(Either(R.sds, R.correlations), R.sphericity, why=", from which it follows"),
            Bars(Either(R.within, R.levels), R.sphericity, why=f"; give {R.sds} and {R.correlations}"),
        ),
        {R.n: "Subjects in each group"},
    )
]
