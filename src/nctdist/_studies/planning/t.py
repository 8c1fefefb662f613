"""The t test of one mean or two: of subjects, of pairs, in a crossover, or of the means of clusters."""

import math
from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

import nctdist
from nctdist._models import significance
from nctdist._models.effects.standardizers import sd_of_differences
from nctdist._models.layouts import Study, TDesign
from nctdist._models.power.models import t_test
from nctdist._numerics.arguments import probability
from nctdist._studies.framework import arrangements as layouts
from nctdist._studies.framework import kinds
from nctdist._studies.framework.options import Each, EachSpelled, One, Option
from nctdist._studies.framework.rules import Absent, Among, Bars, Either, Needs, OneOf
from nctdist._studies.framework.words import counted, figure, typed
from nctdist._studies.planning.design import Axis, Design, EffectTest, Words, sides, total_of
from nctdist._studies.planning.shared import Shared


class TOptions(Shared, section="t"):
    sd2: Each[float | None] = Option(
        kinds.POSITIVE.several,
        "Second SD",
        "the second group's SD, for Welch's test; or that of a pair's second measurement",
    )
    sd_ratio: EachSpelled[float | None] = Option(
        kinds.RATIO.several, "Ratio of SDs", "the second SD as a multiple of the first"
    )
    design: One[TDesign] = Option(
        layouts.one_of((*layouts.DESIGNS, "crossover")),
        "Design",
        "how the subjects are arranged",
        default="two-sample",
        confirmable=True,
        aliases="type",
    )
    paired: One[bool] = Option(kinds.FLAG, "Paired", "", stands_for=("design", "paired"))
    cluster_size: Each[int | None] = Option(
        kinds.COUNT.several,
        "Subjects in a cluster",
        "subjects in each, where whole clusters are randomised; sizes then count clusters",
    )
    icc: EachSpelled[float | None] = Option(
        kinds.PROBABILITY.checked(partial(probability, closed=True)).several,
        "Intraclass correlation",
        "the correlation of two subjects in one cluster",
    )


T = TOptions


def effect_of(request: TOptions) -> float | None:
    if request.d is not None and abs(request.d) > (3 if request.sd is None else 1):
        request.note(f"{T.d(request.d)} is that many standard deviations; a difference in the data's units is {T.diff}")
    return request.d if request.diff is None else request.diff / request[T.sd]


class TTest(EffectTest):
    request: TOptions
    effect_options = ("d", "diff")

    def __init__(self, request: TOptions) -> None:
        super().__init__(request)
        self.lay_out(request.design)
        self.effect, self.columns = effect_of(request), ("d",) if request.sd is None else ("diff", "sd", "d")
        self.sd_ratio = request.sd_ratio if request.sd2 is None else request.sd2 / request[T.sd]
        self.spread = 1.0  # the SD of what is analysed, over the one that d is in
        if request.correlation is not None:
            second, self.sd_ratio = self.sd_ratio or 1, None
            self.spread = float(sd_of_differences(1, second, request.correlation))
            if not self.spread:
                raise ValueError(f"{T.correlation} must be below 1, which would leave the differences no spread")
        elif request.cluster_size:
            self.spread = float(1 / nctdist.power.d_of_clusters(1, request.cluster_size, request[T.icc]))
            self.arm, self.unit = "arm", "cluster"
        self.fewest = 2 if self.sd_ratio else 1
        self.flaw = "takes the variances of Welch's test to be known" * bool(self.sd_ratio)

    @property
    def options(self) -> dict[str, Any]:
        request = self.request
        return {
            "alpha": request.alpha,
            "design": request.design,
            "alternative": request.alternative,
            "sd_ratio": self.sd_ratio,
        }

    def power(self, effect: Any, n: Any, n2: Any) -> Any:
        return nctdist.power.ttest(effect / self.spread, n, n2, exact=self.actual, **self.options)

    def size(self, effect: float, power: float) -> tuple[Any, Any]:
        sizes: dict[str, Any] = {"ratio": self.request.ratio, "n": self.request.n} | self.options
        return nctdist.power.ttest_size(effect / self.spread, power, exact=self.actual, **sizes)[:2]

    def detectable(self, n: float, n2: int | None, power: float) -> float:
        return self.spread * float(nctdist.power.ttest_effect(n, power, n2, exact=self.actual, **self.options))

    def statistic(self, effect: Any, n: Any, n2: Any) -> significance.TTest:
        study, request = Study(self.request.design, welch=self.sd_ratio is not None), self.request
        values = (
            np.array(effect / self.spread),
            *study.sizes(n, n2),
            np.array(request.alpha),
            study.sd_ratio(self.sd_ratio),
        )
        return t_test(study, request.alternative, *values, exact=False)

    def axis(self, effect: float, n: float, n2: int | None) -> Axis:
        request, certain = self.request, self.certain(n, n2)
        span = 0, 1.15 * effect, math.copysign(certain, effect) if request.alternative == "two-sided" else certain
        if request.sd is None or request.d is not None:
            return Axis("true effect d", "d", span)
        return Axis("true difference, in the units of the data", "difference", span, request.sd)

    def in_words(self, sizes: Sequence[float]) -> str:
        if not (each := self.request.cluster_size):
            return super().in_words(sizes)
        (n, n2), total = sizes, total_of(sizes, 2)
        arms = "per arm" if n == n2 else f"in the first arm and {n2:,} in the second"
        return f"{counted(n, 'cluster')} of {each:,} {arms} ({total:,} clusters and {total * each:,} subjects in total)"

    def describe(self, effect: float, n: float, n2: int | None) -> tuple[dict[str, Any], Words]:
        request, test = self.request, self.statistic(effect, n, n2)
        df, nc, critical = float(test.df), float(test.nc), float(test.critical)
        diff = request.diff if request.diff is not None or request.sd is None else effect * request.sd
        record = {"test": "t", "d": effect, "diff": diff, "sd": request.sd, "df": df, "nc": nc, "critical_t": critical}
        aim = f"d = {figure(effect)}"
        if diff is not None:
            aim = f"a difference of {figure(diff, 5)} (SD {typed(request[T.sd])}, {aim})"
        kind, assumed = f"{request.design.capitalize()} t test", layouts.assumptions(request.design)
        if self.sd_ratio:
            kind, method = "Welch's t test", "" if self.actual else "; Satterthwaite's approximation"
            assumed = (
                f"Assumes independent normal samples, the second SD {figure(self.sd_ratio)} times the first{method}."
            )
        elif request.correlation is not None:
            record |= {"correlation": request.correlation, "d_z": effect / self.spread}
            assumed = (
                f"Assumes normal pairs with a correlation of {typed(request.correlation)}; d is over the SD of one "
                f"measurement, and d_z over that of the differences, which is {figure(self.spread)} times as large."
            )
        elif request.cluster_size:
            record |= {
                "cluster_size": request.cluster_size,
                "icc": request.icc,
                "subjects": int(n + (n2 or 0)) * request.cluster_size,
            }
            kind = f"t test on the means of clusters, ICC = {typed(request[T.icc])}"
            assumed = (
                "Assumes normal data in clusters of one size; d is over the total SD, between and within clusters."
            )
        details = [f"df = {figure(df)}", f"noncentrality = {figure(nc)}"]
        details += [f"d_z = {figure(effect / self.spread)}"] * ("d_z" in record)
        details += [f"critical t = {'+/-' * (request.alternative == 'two-sided')}{figure(critical)}"]
        return record | self.options, Words(
            [kind, *sides(request), f"alpha = {typed(request.alpha)}"], f"detect {aim}", details, [assumed]
        )


ONE_GROUP = Among(T.design, "one-sample", "paired")
_SECOND_SD = T.sd2, T.sd_ratio
SUBJECTS = Design(
    "Two means, or one (t test)",
    Among(T.test, "t"),
    TTest,
    (T.diff, T.d),
    (T.sd, T.design, T.correlation, *_SECOND_SD, T.alternative, T.ratio, T.n2),
    "--diff 5 --sd 8",
    "--n 40",
    (
        OneOf("the second SD", *_SECOND_SD),
        Bars(ONE_GROUP, T.n2, why=", which has no second group"),
        Bars(Among(T.design, "one-sample", "crossover"), *_SECOND_SD, why=", which has one SD"),
        Bars(
            (Among(T.design, "paired"), Absent(T.correlation)),
            *_SECOND_SD,
            why=", where the SD is that of the differences",
        ),
        Bars(
            Among(T.design, "two-sample", "one-sample"),
            T.correlation,
            why=f"; it is for {T.design('paired')}, or for a baseline in {T.test('ancova')}",
        ),
        Bars(Among(T.design, "crossover"), T.correlation, why=", where the SD is that within a subject"),
        Needs(Either(T.diff, T.sd2), T.sd),
    ),
    {T.correlation: "Correlation within pairs"},
)
CLUSTERS = Design(
    "Two arms of clusters",
    (Among(T.test, "t"), Either(T.cluster_size, T.icc)),
    TTest,
    (T.diff, T.d),
    (T.sd, T.alternative, T.ratio, T.n2),
    "--d 0.4 --cluster-size 20 --icc 0.05",
    "--n 8",
    (Needs(Either(T.cluster_size, T.icc), T.cluster_size, T.icc), Needs(T.diff, T.sd)),
    {T.n: "Clusters in each arm", T.n2: "Clusters in the second arm", T.total: "Clusters in all", T.sd: "Total SD"},
)
