"""Factors between subjects: one-way and factorial designs, contrasts, and covariates."""

import math
from typing import Any

import numpy as np

from nctdist._models.layouts import second_size
from nctdist._models.linear import Term
from nctdist._numerics.arguments import contrast
from nctdist._studies.framework import kinds
from nctdist._studies.framework.options import Each, EachSpelled, Many, ManySpelled, Option, UsageError
from nctdist._studies.framework.rules import Absent, Among, Bars, Either, Needs, OneOf
from nctdist._studies.framework.words import counted, figure
from nctdist._studies.planning.design import Design
from nctdist._studies.planning.linear import EFFECTS, Linear, LinearOptions, lettered


class _Weights(kinds.Kind):
    """2 1 1, or 2:1:1."""

    def items(self, given: object) -> list[Any]:
        return [
            part for item in super().items(given) for part in (item.split(":") if isinstance(item, str) else [item])
        ]


class AnovaOptions(LinearOptions, section=LinearOptions.means.section):
    sizes: Many[int] = Option(kinds.COUNT.listed, "Sizes of unequal groups", "one for each group of a one-way design")
    allocation: ManySpelled[float] = Option(
        _Weights(kinds.fraction, "W", shape="list", check=kinds.POSITIVE.check),
        "Allocation",
        "the relative sizes of unequal groups in a one-way design: 2 1 1",
    )
    contrast: ManySpelled[float] = Option(
        kinds.Kind(kinds.ratio, "C", shape="list"),
        "Contrast",
        "test one contrast among the means, with these weights: 2 -1 -1",
    )
    covariates: Each[int | None] = Option(kinds.WHOLE.several, "Covariates", "the number of covariates")
    covariate_r2: EachSpelled[float | None] = Option(
        kinds.SHARE.several, "R squared of the covariates", "the share of the variance within groups that they explain"
    )


A = AnovaOptions
_TWO_ARMS = A.d, A.diff, A.ratio, A.n2


class Anova(Linear):
    request: AnovaOptions

    def __init__(self, request: AnovaOptions) -> None:
        term, covariates = _term(request), _covariates(request)
        if (request.df or 0) >= term.groups:
            raise ValueError(f"{A.df(request.df)} is too many for {A.groups(term.groups)}, which counts all the cells")
        super().__init__(request, term, df=1 if request.contrast else request.df, covariates=covariates)
        for option in A.sizes, A.allocation, A.contrast:
            if (count := len(request.given.get(option.name, range(self.groups)))) != self.groups:
                raise ValueError(f"{option} has {counted(count, 'value')} for {self.groups} groups")
        self.has_n2 = request.has(*_TWO_ARMS)
        if self.has_n2 and self.groups != 2:
            given, instead = (
                next(one for one in _TWO_ARMS if request.has(one)),
                f"{A.means}, with {A.allocation} or {A.sizes}",
            )
            raise UsageError(f"{given} is for two groups; for {self.groups}, give {instead} if they are unequal")
        self.released = not request.has(*_TWO_ARMS, A.correlation, A.contrast, A.allocation)
        if request.has(A.ratio, A.allocation):
            self.least = 2  # a search passes over the sizes that leave no df for error
        self.flaw = "takes the covariates to have the same means in every group" * bool(covariates)

        explained = request.covariate_r2 if request.correlation is None else request.correlation**2
        if explained == 1:
            raise ValueError(f"{A.correlation} must lie strictly between -1 and 1")
        if explained is None and covariates and request.has(A.means, A.d, A.diff):
            request.note(
                f"{'the SD' if request.sd is None else A.sd} was taken as what the covariates leave; if it is the plain "  # noqa: E501
                f"SD, give {A.covariate_r2} too"
            )
        self.left = math.sqrt(1 - (explained or 0))
        weights = None if request.contrast is None else contrast(str(A.contrast), request.contrast)
        self.take_effect(
            self.readers()
            | {
                "means": lambda means: self.f_of(means, request[A.sd] * self.left, weights),
                "d": lambda d: self.f_of([0, d], self.left),
                "diff": lambda diff: self.f_of([0, diff], request[A.sd] * self.left),
            }
        )
        self.effect_options += ("correlation",)
        self._name(term)
        if len(request.varied.get("n", ())) == len(request.means or ()) > 0:
            request.note(f"each value of {A.n} is a study with equal groups; the groups of one study are {A.sizes}")

    def _name(self, term: Term) -> None:
        request, kind = self.request, "ANCOVA" if self.covariates else "ANOVA"
        factorial = len(term.between) > 1 or (request.df or self.groups) < self.groups - 1
        self.arm = "cell" if factorial else "group"
        self.name = [
            f"{'Factorial' if factorial else 'One-way'} {kind}",
            f"{'x'.join(map(str, term.between))} {self.arm}s",
        ]
        if request.contrast:
            self.name.append(f"two-sided contrast {' '.join(map(figure, request.contrast))}")
        elif len(term.between) > 1:
            self.term = term.letters
            self.name.append(f"{'interaction' if term.factors[1:] else 'main effect'} {self.term}")
        self.name += [counted(self.covariates, "covariate")] * bool(self.covariates)
        self.convention = "f is the SD of the effect over the residual SD; noncentrality = f^2*N, with N the total"
        self.parameters = {"groups": self.groups, "df": self.q, "covariates": self.covariates}
        self.parameters |= {"contrast": request.contrast} if request.contrast else {}
        if self.has_n2 or (self.groups == 2 and not self.released):
            self.columns = ("d", *self.columns)

    def assumptions(self) -> str:
        errors = "independent normal errors with one SD"
        if self.actual:
            return f"{errors}, normal covariates with the same slopes in every group, and random assignment"
        return errors + ", and covariates with the same means and slopes in every group" * bool(self.covariates)

    def second(self, n: Any) -> Any:
        return second_size(n, np.array(self.request.ratio)) if self.has_n2 else None

    def counts(self, n: Any, n2: Any) -> Any:
        if weights := self.request.allocation:
            return second_size(np.asarray(n, float)[..., None], np.array(weights) / min(weights))
        return np.array(self.request.sizes) if self.request.sizes else super().counts(n, n2)

    def forms(self, effect: float, n: float, n2: int | None) -> dict[str, float]:
        forms = super().forms(effect, n, n2)
        if "d" in self.columns:
            first, second = (n, n) if (counts := self.counts(n, n2)) is None else map(float, counts)
            forms["d"] = forms["f"] * self.left * (first + second) / math.sqrt(first * second)
        return forms


def _term(request: AnovaOptions) -> Term:
    if request.levels:
        factors = range(len(request.levels)) if request.contrast else lettered(request.effect, len(request.levels))
        return Term(tuple(request.levels), (), tuple(factors))
    if request.test == "factorial" and request.df is None:
        raise UsageError(f"a factorial design needs {A.levels} and {A.effect}, or {A.groups} and {A.df}")
    groups = (
        request.groups or len(request.means or request.sizes or request.allocation or ()) or 2 * request.has(*_TWO_ARMS)
    )
    if not groups:
        raise UsageError(f"an analysis of variance needs {A.groups}, or {A.levels} for a factorial design")
    if groups < 2:
        raise ValueError(
            f"{A.groups if request.groups else A.means} must make at least 2 groups; for one, use {A.test('t')}"
        )
    return Term((groups,), (), (0,))


def _covariates(request: AnovaOptions) -> int:
    if request.correlation is not None:
        if request.covariates not in (None, 1):
            raise UsageError(
                f"{A.correlation} is that of one covariate; for {request.covariates}, give {A.covariate_r2}"
            )
        return 1
    if not request.covariates and (request.test == "ancova" or request.covariate_r2 is not None):
        raise UsageError(f"an analysis of covariance needs the number of {A.covariates}")
    return request.covariates or 0


_TAKES = A.sd, A.groups, A.levels, A.effect, A.df, A.contrast, A.sizes, A.allocation, A.covariates, A.covariate_r2
_RULES = (
    Needs(A.means, A.sd),
    Bars(A.sizes, A.n, A.n2, A.total, A.ratio),
    Bars(Absent(A.levels), A.effect),
    Bars(A.levels, A.groups, A.df, A.sizes, A.allocation),
    Bars(A.df, A.means, A.sizes, A.allocation, why=f", which does not say how the cells are laid out; give {A.levels}"),
    Bars(Either(A.covariate_r2, A.correlation), A.f, A.f2, A.eta2, why=", since it is on the residual SD already"),
    Bars(Absent(A.means), A.contrast),
    Bars(A.contrast, A.effect),
)
_PLAIN = (*_RULES, Bars(Absent(A.means), A.sd))
DESIGNS = [
    Design(
        "One-way ANOVA, or a contrast",
        Among(A.test, "anova"),
        Anova,
        EFFECTS,
        _TAKES,
        "--test anova --means 10 12 15 --sd 6",
        "--n 25",
        _PLAIN,
    ),
    Design(
        "Factorial ANOVA",
        Among(A.test, "factorial"),
        Anova,
        EFFECTS,
        _TAKES,
        "--test factorial --levels 2x3 --effect AxB --eta2 0.06",
        "--n 20",
        _PLAIN,
        {A.n: "Size of each cell"},
    ),
    Design(
        "ANCOVA",
        Among(A.test, "ancova"),
        Anova,
        (*EFFECTS, A.d, A.diff),
        (*_TAKES, A.correlation, A.ratio, A.n2),
        "--test ancova --means 10 12 15 --sd 6 --covariates 1 --covariate-r2 0.4",
        "--n 15",
        (
            *_RULES,
            Bars((Absent(A.means), Absent(A.diff)), A.sd),
            Needs(A.diff, A.sd),
            OneOf("what the covariates explain", A.covariate_r2, A.correlation),
            OneOf("the allocation", A.ratio, A.allocation),
        ),
        {A.correlation: "Correlation with one covariate"},
    ),
]
