"""Factors between subjects: one-way and factorial designs, contrasts, and covariates."""

import math
from collections.abc import Sequence
from typing import Any

from nctdist._models.linear import Term
from nctdist._models.power.anova import LinearTest, Pattern
from nctdist._models.power.model import Sizes
from nctdist._models.power.wrappers import RandomCovariates
from nctdist._studies.framework import kinds
from nctdist._studies.framework.options import Many, ManySpelled, Option, UsageError
from nctdist._studies.framework.rules import Absent, Among, Bars, Either, Needs, OneOf
from nctdist._studies.framework.words import counted
from nctdist._studies.planning.designs.comparison import BALANCED_COVARIATES, ESTIMATED_SD, Covariates, with_covariates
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
from nctdist._studies.planning.sizes import Groups
from nctdist._studies.planning.study import Design, Textbook


class _Weights(kinds.Kind):
    """A list that may also be written with colons: 2 1 1, or 2:1:1."""

    def items(self, given: object) -> list[Any]:
        return [
            part for item in super().items(given) for part in (item.split(":") if isinstance(item, str) else [item])
        ]


class AnovaOptions(LinearOptions, section=LinearOptions.means.section):
    sizes: Many[int] = Option(kinds.COUNT.listed, "the size of each of the unequal groups of a one-way design")
    allocation: ManySpelled[float] = Option(
        _Weights(kinds.fraction, "W", shape="list", check=kinds.POSITIVE.check),
        "the relative sizes of unequal groups in a one-way design: 2 1 1; n is then that of the smallest",
    )


_TWO_ARMS = AnovaOptions.d, AnovaOptions.diff, AnovaOptions.ratio, AnovaOptions.n2


class AnovaStudy(LinearStudy):
    """With covariates, f is over the SD that they leave."""

    request: AnovaOptions
    scales = (*LinearStudy.scales, AnovaOptions.correlation)

    def __init__(self, request: AnovaOptions) -> None:
        super().__init__(request)
        self.term = _term(request)
        count = self.term.groups
        has_units = request.has(AnovaOptions.means, AnovaOptions.d, AnovaOptions.diff)
        self.covariates = Covariates.read(request, required=request.test == "ancova", has_units=has_units)
        self.weights = weights_of(request, count, "groups")
        self.q = 1 if request.contrast else request.df or self.term.q
        self._check(count)

        self.is_factorial = len(self.term.between) > 1 or (request.df or count) < count - 1
        listed = request.has(AnovaOptions.sizes, AnovaOptions.allocation)
        has_n2 = count == 2 and self.covariates.number > 0 and not listed
        self.groups = Groups(count, "cell" if self.is_factorial else "group", has_n2=has_n2)
        self.columns = self._leading_forms() + self.columns

        self.pattern: Pattern | None = None
        sd = self.covariates.left * (1 if request.d is not None else request.sd or 1)
        self.take_effect(
            self.readers(f2_per_odds=1)
            | {
                AnovaOptions.means: lambda means: self._f_of(means, sd),
                AnovaOptions.d: lambda d: self._f_of([d, 0], sd),
                AnovaOptions.diff: lambda diff: self._f_of([diff, 0], sd),
            }
        )
        if self.pattern is None and self.weights is not None:  # a contrast's f in unequal groups needs no means
            self.pattern = Pattern(self.weights, self.weights)
        self.formula = self.model = LinearTest(
            request.alpha, count, self.q, self.covariates.number, pattern=self.pattern, alternative=request.alternative
        )
        if self.covariates.number:
            self.model = RandomCovariates(self.formula, self.covariates.number)
            self.textbook = Textbook(self.formula, BALANCED_COVARIATES)

    def _check(self, count: int) -> None:
        request = self.request
        if (request.df or 0) >= count:
            raise ValueError(
                f"{AnovaOptions.df(request.df)} is too many for {AnovaOptions.groups(count)}, "
                "which counts all the cells"
            )
        for option in AnovaOptions.sizes, AnovaOptions.allocation:
            if request.has(option) and len(request.given[option.name]) != count:
                raise ValueError(f"{option} has {counted(len(request.given[option.name]), 'value')} for {count} groups")
        if count != 2 and (given := next((option for option in _TWO_ARMS if request.has(option)), None)):
            instead = f"{AnovaOptions.means}, with {AnovaOptions.allocation} or {AnovaOptions.sizes}"
            raise UsageError(f"{given} is for two groups; for {count}, give {instead} if they are unequal")
        if request.has(AnovaOptions.alternative) and count != 2 and not request.contrast:
            raise UsageError(f"{AnovaOptions.alternative} is for two groups or for one {AnovaOptions.contrast}")
        if request.means and len(request.varied.get("n", ())) == len(request.means):
            finding = f"each value of {AnovaOptions.n} is a study with equal groups"
            request.note(finding, advice=f"the groups of one study are {AnovaOptions.sizes}")

    def _leading_forms(self) -> tuple[str, ...]:
        """The forms of the effect that say more than f, in a design that has them."""
        request = self.request
        in_units = request.sd is not None and not request.has(*EFFECTS, AnovaOptions.d, AnovaOptions.diff)
        if self.term.groups == 2:
            return ("diff", "d") if in_units else ("d",)
        return ("contrast_value" if request.contrast else "effect_sd",) if in_units else ()

    def _f_of(self, means: Sequence[float], sd: float) -> float:
        """Cohen's f in equal groups. The pattern of the means is kept, for unequal ones."""
        table = cell_means(self.term, means)
        estimates = self.term.effects(table)[:, 0] if self.weights is None else self.weights @ table
        estimates = without_rounding(estimates, means, table.size)
        if estimates.any() and len(self.term.between) == 1:
            self.pattern = Pattern(table[:, 0], self.weights)
        return self.signed(math.hypot(*estimates) / sd / math.sqrt(table.size), estimates[0])

    def in_each_form(self, effect: float, sizes: Sizes) -> dict[str, float]:
        forms, request = super().in_each_form(effect, sizes), self.request
        if self.term.groups == 2:
            first, second = float(sizes[0]), float(sizes[-1])
            d = forms["f"] * self.covariates.left * (first + second) / math.sqrt(first * second)
            forms["d"] = math.copysign(d, effect)
            if request.sd is not None:
                forms["diff"] = forms["d"] * request.sd
        if request.sd is not None:
            forms["effect_sd"] = forms["f"] * request.sd * self.covariates.left
        if request.contrast and request.sd is not None:
            length = math.hypot(*request.contrast) * math.sqrt(self.term.groups)
            forms["contrast_value"] = effect * request.sd * self.covariates.left * length
        return forms

    def wording(self, effect: float, by_textbook: bool) -> Wording:
        request = self.request
        term = self.term
        covariates = self.covariates.number
        name = [
            f"{'Factorial' if self.is_factorial else 'One-way'} {'ANCOVA' if covariates else 'ANOVA'}",
            f"{'x'.join(map(str, term.between))} {self.groups.arm}s",
        ]
        record: dict[str, Any] = {"groups": term.groups, "df": self.q, "covariates": covariates}
        if request.contrast:
            name.append(self.contrast_phrase())
            record["contrast"] = request.contrast
        elif len(term.between) > 1:
            name.append(f"{'interaction' if term.factors[1:] else 'main effect'} {term.letters}")
            record["effect"] = term.letters
        elif request.has(AnovaOptions.alternative):
            name.append(f"one-sided (first group {request.alternative})")
        if self.q == 1:
            record["alternative"] = request.alternative
        if covariates:
            name.append(counted(covariates, "covariate"))
        convention = "f is the SD of the effect over the residual SD; noncentrality = f^2*N, with N the total"
        if request.has(AnovaOptions.alternative):
            convention = "f is the SD of the effect over the residual SD; noncentrality = f*sqrt(N), with N the total"
        assumed = with_covariates(by_textbook) if covariates else "independent normal errors with one SD"
        return Wording(name, convention, assumed, record)


def _term(request: AnovaOptions) -> Term:
    if request.levels:
        factors = range(len(request.levels)) if request.contrast else lettered(request.effect, len(request.levels))
        return Term(tuple(request.levels), (), tuple(factors))
    if request.test == "factorial" and request.df is None:
        raise UsageError(
            f"a factorial design needs {AnovaOptions.levels} and {AnovaOptions.effect}, or {AnovaOptions.groups} and "
            f"{AnovaOptions.df}"
        )
    count = request.groups or len(request.means or request.sizes or request.allocation or request.contrast or ())
    if not count and request.has(*_TWO_ARMS):
        count = 2
    elif not count and request.test == "ancova" and not request.has(*EFFECTS):
        count = 2
        request.note("the study was taken to have two groups", advice=f"for more, give {AnovaOptions.groups}")
    if not count:
        raise UsageError(
            f"an analysis of variance needs {AnovaOptions.groups}, or {AnovaOptions.levels} for a factorial design"
        )
    if count < 2:
        given = AnovaOptions.groups if request.groups else AnovaOptions.means
        raise ValueError(f"{given} must make at least 2 groups; for one, use {AnovaOptions.test('t')}")
    return Term((count,), (), (0,))


_STANDARDISED = AnovaOptions.f, AnovaOptions.f2, AnovaOptions.eta2
_TAKES = (
    AnovaOptions.sd,
    *ESTIMATED_SD,
    AnovaOptions.groups,
    AnovaOptions.levels,
    AnovaOptions.effect,
    AnovaOptions.df,
    AnovaOptions.contrast,
    AnovaOptions.alternative,
    AnovaOptions.sizes,
    AnovaOptions.allocation,
    AnovaOptions.covariates,
    AnovaOptions.covariate_r2,
)
_RULES = (
    Needs(Either(AnovaOptions.means, AnovaOptions.diff), AnovaOptions.sd),
    Bars(AnovaOptions.sizes, AnovaOptions.n, AnovaOptions.n2, AnovaOptions.total, AnovaOptions.ratio),
    Bars(AnovaOptions.allocation, AnovaOptions.n2, AnovaOptions.ratio),
    Bars(Absent(AnovaOptions.levels), AnovaOptions.effect),
    Bars(AnovaOptions.levels, AnovaOptions.groups, AnovaOptions.df, AnovaOptions.sizes, AnovaOptions.allocation),
    Bars(
        AnovaOptions.df,
        AnovaOptions.means,
        AnovaOptions.sizes,
        AnovaOptions.allocation,
        AnovaOptions.contrast,
        why=f", which does not say how the cells are laid out; give {AnovaOptions.levels}",
    ),
    Bars(
        Either(AnovaOptions.covariate_r2, AnovaOptions.correlation),
        *_STANDARDISED,
        why=", since it is on the residual SD already",
    ),
    Bars(Either(*_STANDARDISED, AnovaOptions.d), AnovaOptions.sd, why=", which is in standard deviations already"),
    Bars(AnovaOptions.contrast, AnovaOptions.effect),
    OneOf("what the covariates explain", AnovaOptions.covariate_r2, AnovaOptions.correlation),
)

DESIGNS = [
    Design(
        title="One-way ANOVA, or a contrast",
        when=Among(AnovaOptions.test, "anova"),
        build=AnovaStudy,
        effects=EFFECTS,
        takes=_TAKES,
        example="--test anova --means 10 12 15 --sd 6",
        size="--n 25",
        rules=_RULES,
    ),
    Design(
        title="Factorial ANOVA",
        when=Among(AnovaOptions.test, "factorial"),
        build=AnovaStudy,
        effects=EFFECTS,
        takes=_TAKES,
        example="--test factorial --levels 2x3 --effect AxB --eta2 0.06",
        size="--n 20",
        rules=_RULES,
    ),
    Design(
        title="ANCOVA",
        when=Among(AnovaOptions.test, "ancova"),
        build=AnovaStudy,
        effects=(*EFFECTS, AnovaOptions.d, AnovaOptions.diff),
        takes=(*_TAKES, AnovaOptions.correlation, AnovaOptions.ratio, AnovaOptions.n2),
        example="--test ancova --means 10 12 15 --sd 6 --covariates 1 --covariate-r2 0.4",
        size="--n 15",
        rules=_RULES,
    ),
]
