"""The design for one mean or difference, as the options describe it. A test, a margin and a precision rest on it."""

import math
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from nctdist._models.layouts import LAYOUTS, sd_of_differences
from nctdist._models.power.difference import Difference, Estimator, Pooled, Satterthwaite
from nctdist._models.power.model import OneSD, Sizes
from nctdist._models.power.wrappers import RandomCovariates, RandomVariances
from nctdist._models.repeated import sd_of_cluster_means
from nctdist._studies.framework.arrangements import CROSSOVERS, assumptions
from nctdist._studies.framework.options import UsageError
from nctdist._studies.framework.rules import Absent, Among, Bars, Either, Needs, OneOf, Rule
from nctdist._studies.framework.words import counted, figure, typed
from nctdist._studies.planning.shared import WithSD
from nctdist._studies.planning.sizes import Groups
from nctdist._studies.planning.study import Textbook

BALANCED_COVARIATES = "takes the covariates to have the same means in every group"

SECOND_SD = WithSD.sd2, WithSD.sd_ratio
COVARIATES = WithSD.covariates, WithSD.covariate_r2
CLUSTERS = WithSD.cluster_size, WithSD.icc
ESTIMATED_SD = WithSD.sd_df, WithSD.assurance

PAIRED = Among(WithSD.design, "paired")
_NOT_TWO_SAMPLES = Among(WithSD.design, "one-sample", "paired", *CROSSOVERS)
RULES: tuple[Rule, ...] = (
    OneOf("the second SD", *SECOND_SD),
    OneOf("what the covariates explain", WithSD.covariate_r2, WithSD.correlation),
    Bars(Among(WithSD.design, "one-sample", *CROSSOVERS), *SECOND_SD, why=", which has one SD"),
    Bars(
        (PAIRED, Absent(WithSD.correlation)),
        *SECOND_SD,
        why=", where the SD is that of the differences",
    ),
    Bars(Among(WithSD.design, *CROSSOVERS), WithSD.correlation, why=", where the SD is that within a subject"),
    Bars(Among(WithSD.design, "one-sample"), WithSD.correlation, why=f"; it is for {WithSD.design('paired')}"),
    Bars(_NOT_TWO_SAMPLES, *COVARIATES, *CLUSTERS, why=", since it is for two parallel groups"),
    Bars(Either(*CLUSTERS), *SECOND_SD, *COVARIATES, WithSD.correlation),
    Bars(Either(*COVARIATES), *SECOND_SD, why=", since an analysis of covariance has one SD"),
    Bars(
        (Among(WithSD.design, "two-sample"), WithSD.correlation),
        *SECOND_SD,
        why=", which make an analysis of covariance",
    ),
    Bars(
        WithSD.sd2, WithSD.sd_df, why=f", since it is for one SD; with {WithSD.sd_ratio} the other is a known multiple"
    ),
    Needs(Either(*CLUSTERS), *CLUSTERS),
    Needs(WithSD.sd2, WithSD.sd),
)


class Covariates(NamedTuple):
    """How many covariates an analysis adjusts for, and the share of the SD within groups that they leave."""

    number: int = 0
    left: float = 1.0

    @classmethod
    def read(cls, request: WithSD, *, required: bool, has_units: bool) -> "Covariates":
        """Those of a request, whose `correlation` is with one covariate. `has_units` is whether its SD matters."""
        count, explained = request.covariates or 0, request.covariate_r2
        if request.correlation is not None:
            if request.covariates not in (None, 1):
                raise UsageError(
                    f"{WithSD.correlation} is that of one covariate; for {count}, give {WithSD.covariate_r2}"
                )
            if abs(request.correlation) == 1:
                raise ValueError(f"{WithSD.correlation} must lie strictly between -1 and 1")
            count, explained = 1, request.correlation**2
        if not count and (required or explained is not None):
            raise UsageError(f"an analysis of covariance needs the number of {WithSD.covariates}")
        if count and explained is None and has_units:
            finding = f"{'the SD' if request.sd is None else WithSD.sd} was taken as what the covariates leave"
            request.note(finding, advice=f"if it is the plain SD, give {WithSD.covariate_r2} too")
        return cls(count, math.sqrt(1 - (explained or 0)))


class Comparison:
    """One sample, pairs, a crossover, or two arms: with one SD or two, with covariates, or of clusters."""

    def __init__(self, request: WithSD, *, adjusted: bool = False) -> None:
        """With `adjusted`, the request must have covariates."""
        self.request = request
        self.groups = Groups.arranged(request.design)
        self.sd_ratio = request.sd_ratio if request.sd2 is None else request.sd2 / request[WithSD.sd]
        self.covariates = Covariates()
        self.spread = 1.0  # the SD of what is analysed, over the one that was given
        self.is_correlated_pair = request.design == "paired" and request.correlation is not None
        if self.is_correlated_pair:
            self.spread = float(sd_of_differences(1, self.sd_ratio or 1, request[WithSD.correlation]))
            self.sd_ratio = None
            if not self.spread:
                raise ValueError(f"{WithSD.correlation} must be below 1, which would leave the differences no spread")
        elif request.cluster_size:
            self.spread = float(sd_of_cluster_means(np.array(request.cluster_size), np.array(request[WithSD.icc])))
            self.groups = replace(self.groups, arm="arm", unit="cluster", cluster=request.cluster_size)
        elif self.sd_ratio:
            self.groups = replace(self.groups, fewest=2)
        else:
            self.covariates = Covariates.read(request, required=adjusted, has_units=True)
            self.spread = self.covariates.left

    @property
    def estimator(self) -> Estimator:
        """The analysis, as the textbooks have it."""
        if self.sd_ratio:
            return Satterthwaite(self.sd_ratio)
        return Pooled(LAYOUTS[self.request.design], self.covariates.number)

    def models(self, formula: Difference, *, usual_welch: bool = False) -> tuple[OneSD, Textbook | None]:
        """The truth for a claim on `estimator`, and the textbook's formula where that is another.

        With `usual_welch`, the formula for Welch's analysis is the default.
        """
        if self.sd_ratio:
            flaw = "takes the variances of Welch's test to be known"
            return RandomVariances(formula), Textbook(formula, flaw, is_default=usual_welch)
        if self.covariates.number:
            return RandomCovariates(formula, self.covariates.number), Textbook(formula, BALANCED_COVARIATES)
        return formula, None

    @property
    def phrases(self) -> list[str]:
        """The design in words."""
        request = self.request
        if request.cluster_size:
            return [f"on the means of clusters, ICC = {typed(request[WithSD.icc])}"]
        if request.design != "two-sample":
            sequences = "" if request.design == "crossover" else CROSSOVERS.get(request.design)
            return [f"{request.design} design" + (f" ({sequences})" if sequences else "")]
        if self.covariates.number:
            return ["parallel groups", f"adjusted for {counted(self.covariates.number, 'covariate')}"]
        return ["parallel groups", "by Welch's method"] if self.sd_ratio else ["parallel groups"]

    def assumed(self, by_textbook: bool) -> str:
        """The sentence that says what the design assumes, and which SD was given."""
        request = self.request
        if self.sd_ratio:
            method = "; Satterthwaite's approximation" if by_textbook else ""
            return f"Assumes independent normal samples, the second SD {figure(self.sd_ratio)} times the first{method}."
        if self.is_correlated_pair:
            return (
                f"Assumes normal pairs with a correlation of {typed(request[WithSD.correlation])}; the SD is that of "
                f"one measurement, and that of the differences is {figure(self.spread)} times as large."
            )
        if request.cluster_size:
            return "Assumes normal data in clusters of one size; the SD is the total one, between and within clusters."
        if self.covariates.number:
            left = f"; they leave {figure(self.spread)} of the SD" if self.spread < 1 else ""
            return f"Assumes {with_covariates(by_textbook)}{left}."
        return assumptions(request.design)

    def record(self, sizes: Sizes) -> dict[str, Any]:
        """The design's keys in an answer."""
        request = self.request
        record: dict[str, Any] = {"design": request.design, "sd_ratio": self.sd_ratio}
        if request.correlation is not None:
            record["correlation"] = request.correlation
        if request.cluster_size:
            subjects = int(sum(sizes)) * request.cluster_size
            record |= {"cluster_size": request.cluster_size, "icc": request.icc, "subjects": subjects}
        if self.covariates.number:
            record |= {"covariates": self.covariates.number, "covariate_r2": request.covariate_r2}
        return record


def with_covariates(by_textbook: bool) -> str:
    """What an analysis of covariance assumes."""
    errors = "independent normal errors with one SD"
    if by_textbook:
        return f"{errors}, and covariates with the same means and slopes in every group"
    return f"{errors}, normal covariates with the same slopes in every group, and random assignment"
