"""A term of the linear model as a plan: what every analysis of variance shares, whatever its factors."""

import math
import re
from collections.abc import Callable, Sequence
from itertools import product
from string import ascii_uppercase
from typing import Any

import numpy as np

from nctdist._models import linear
from nctdist._models.linear import Term
from nctdist._models.power.mixtures import RandomCovariates
from nctdist._models.significance import FTest
from nctdist._numerics.arguments import Array
from nctdist._studies.framework import kinds
from nctdist._studies.framework.kinds import MAX_GRID, Layout
from nctdist._studies.framework.options import Each, Many, One, Option, UsageError
from nctdist._studies.framework.rules import Given
from nctdist._studies.framework.words import counted, either
from nctdist._studies.planning.design import Axis
from nctdist._studies.planning.noncentral import Noncentral
from nctdist._studies.planning.shared import Shared

_WORDS = {"within-between": "interaction", "time": "within"} | {w: w for w in ("within", "between", "interaction")}


def _term(value: object) -> str:
    word = kinds.label(value).strip()
    return _WORDS.get(re.sub("[ _.]", "-", word.lower()), word)


def cells(levels: Sequence[int], first: int = 0) -> list[str]:
    """The names of the cells of some factors, which are lettered from the `first`."""
    named = [[f"{ascii_uppercase[factor]}{i + 1}" for i in range(count)] for factor, count in enumerate(levels, first)]
    return [" ".join(cell) for cell in product(*named)]


def factors_of(given: Given) -> tuple[list[int], list[int]]:
    """The levels between subjects and within them, as far as the options name them."""
    between = given.get("levels") or [count for count in [given.get("groups", 1)] if count > 1]
    return between, given.get("within") or [count for count in [given.get("measurements")] if count]


def _grid(given: Given) -> Layout | None:
    between, within = factors_of(given)
    rows, columns = (between, within) if within else (between[:-1], between[-1:])
    if not columns or math.prod(rows + columns) > MAX_GRID or (given.get("test") == "repeated" and not within):
        return None
    return Layout(cells(rows), cells(columns, len(rows)))


class LinearOptions(Shared, section="anova, factorial, ancova and repeated"):
    means: Many[float] = Option(
        kinds.FINITE.listed.laid_out(_grid),
        "Means",
        "the true mean of each group or cell, with the last factor fastest",
    )
    groups: Each[int | None] = Option(
        kinds.COUNT.several, "Groups", "number of groups, or of all the cells", aliases="k cells"
    )
    effect: One[str | None] = Option(
        kinds.Kind(_term, "WHICH", "text"),
        "Effect to test",
        "A, B, AxB ..., lettered between subjects first; or within, between or interaction",
        aliases="term",
    )


L = LinearOptions
EFFECTS = L.f, L.f2, L.eta2, L.means


def lettered(word: str | None, count: int) -> tuple[int, ...]:
    """The factors of a term such as AxB, among so many."""
    letters = ascii_uppercase[:count]
    whole = word == "interaction" or (word is None and count == 1)
    term = letters if whole else re.sub("[X×*: ]", "", (word or "").upper())
    if not term or not set(term) <= set(letters) or len(set(term)) < len(term):
        raise UsageError(
            f"give {L.effect}: a factor, {either(letters)}" + ", or an interaction such as AxB" * (count > 1)
        )
    return tuple(sorted(map(letters.index, term)))


class Linear(Noncentral):
    """f is the root mean square of the term over all cells, in units of one measurement's SD."""

    request: LinearOptions
    key = "f"
    covariates = 0
    error = 1.0  # the variance of a contrast among the measurements, over that of one of them
    epsilon = 1.0
    contrasts: Array | None = None  # C, once there are means
    estimates: Array | None = None  # and CBU

    def __init__(self, request: LinearOptions, term: Term, *, df: int | None = None, covariates: int = 0) -> None:
        super().__init__(request)
        self.layout, self.groups, self.q, self.covariates = term, term.groups, df or term.q, covariates
        self.least = 1 + (covariates + 1) / self.groups
        self.f2_per_odds = 1

    def readers(self) -> dict[str, Callable[[Any], Any]]:
        odds = self.f2_per_odds or 1
        return {"f": float, "f2": math.sqrt, "eta2": lambda share: math.sqrt(odds * share / (1 - share))}

    def f_of(self, means: Sequence[float], sd: float, contrast: Array | None = None) -> float:
        """In equal groups, from the means of all the cells or of the term's own levels."""
        term = self.layout
        shape = (*term.between, *term.within)
        own = [count if factor in term.factors else 1 for factor, count in enumerate(shape)]
        if len(means) not in (counts := dict.fromkeys([math.prod(shape), math.prod(own)])):
            needed = " or ".join(map(str, counts))
            raise ValueError(f"{L.means} has {counted(len(means), 'value')}, and the design needs {needed}")
        table = np.broadcast_to(np.reshape(means, shape if len(means) == math.prod(shape) else own), shape) - means[0]
        self.contrasts = term.among_groups() if contrast is None else contrast[None] / np.linalg.norm(contrast)
        estimates = self.contrasts @ table.reshape(self.groups, -1) @ term.among_measurements()
        rounding = 8 * np.spacing(max(map(abs, means))) * math.sqrt(table.size)  # what that leaves of no effect
        self.estimates = np.where(abs(estimates) <= rounding, 0, estimates)
        return math.hypot(*self.estimates.flat) / sd / math.sqrt(table.size)

    def tilt(self, n: Any, n2: Any) -> Any:
        """f in groups of these sizes, over f in equal ones."""
        counts, contrasts, estimates = self.counts(n, n2), self.contrasts, self.estimates
        if counts is None or contrasts is None or estimates is None or not estimates.any():
            return 1.0
        unit = estimates / math.hypot(*estimates.flat)
        return np.sqrt(
            np.apply_along_axis(
                lambda sizes: linear.departures(contrasts, unit, sizes / sizes.mean()).sum(), -1, counts
            )
        )

    def total(self, n: Any, n2: Any) -> Any:
        counts = self.counts(n, n2)
        return np.asarray(n, float) * self.groups if counts is None else counts.sum(-1, float)

    def statistic(self, effect: Any, n: Any, n2: Any) -> FTest:
        total, f = self.total(n, n2), effect * self.tilt(n, n2)
        nc = f * f * total * self.layout.measurements / self.error
        residual = total - self.groups - self.covariates
        test = linear.f_test(nc, np.array(self.request.alpha), np.array(self.q), residual, self.layout.u, self.epsilon)
        if self.actual and self.covariates:
            return RandomCovariates(test.nc, test.alpha, test.dfn, test.dfd, np.array(self.covariates))
        return test

    def forms(self, effect: float, n: float, n2: int | None) -> dict[str, float]:
        return super().forms(float(effect * self.tilt(n, n2)), n, n2)

    def axis(self, effect: float, n: float, n2: int | None) -> Axis:
        return super().axis(effect, n, n2)._replace(scale=float(self.tilt(n, n2)))
