"""The options of `effect`."""

from typing import Any, Literal

from nctdist._applications.arguments import Alternative
from nctdist._studies import kinds
from nctdist._studies.data import Data, Tabling
from nctdist._studies.kinds import COLUMN, FINITE, FLAG, FRACTION, NONNEGATIVE, NUMBER, POSITIVE, SHARE, TEXT, WHOLE
from nctdist._studies.options import (
    File,
    Many,
    ManySpelled,
    One,
    Option,
    Options,
    Spelled,
    alternative,
    confidence,
    level,
    plot,
)

_STANDARDIZERS = kinds.choice(
    ("pooled", "differences", "average", "control"),
    {
        **dict.fromkeys(["dz", "d-z"], "differences"),
        **dict.fromkeys(["dav", "d-av", "av", "unequal", "unpooled", "welch"], "average"),
        **dict.fromkeys(["glass", "delta"], "control"),
    },
)


class _Measured(Data):
    groups: Many[str | float] = Option(
        TEXT.pair("A", "B"), "Groups to compare", "compare A minus B; by default in the data's order"
    )
    versus: One[str | None] = Option(
        COLUMN, "Second column", "a second column of measurements, in place of one of groups"
    )
    paired: One[bool] = Option(FLAG, "Paired", "the measurements are pairs, such as the rows of two columns")
    id: One[str | None] = Option(COLUMN, "Subjects", "the column that pairs the rows of two groups", aliases="subject")
    anova: One[bool] = Option(FLAG, "Eta squared", "give eta^2 even for two groups")
    confidence: Spelled[float] = confidence()
    alternative: One[Alternative] = alternative("greater gives a lower limit alone, less an upper one")
    plot: File = plot("the data with their means")


class _Kinds(Options, section="the kind of d, and its test"):
    standardizer: One[Literal["pooled", "differences", "average", "control"] | None] = Option(
        _STANDARDIZERS,
        "SD to divide by",
        "pooled (d) or of the differences (d_z) by default; average (d*, d_av); of the second group (Glass)",
        aliases="standardiser",
    )
    unequal_variances: One[bool] = Option(
        FLAG, "Unequal variances", "", aliases="welch", stands_for=("standardizer", "average")
    )
    glass: One[bool] = Option(FLAG, "Glass's delta", "", stands_for=("standardizer", "control"))
    mu: One[float | None] = Option(
        FINITE, "Value of no effect", "the mean, or difference, that counts as no effect; by default 0"
    )
    bounds: ManySpelled[float] = Option(
        FRACTION.pair("LOW", "HIGH"), "Equivalence bounds", "test whether the true d lies within these"
    )
    alpha: Spelled[float] = level("Level of each test", "level of each one-sided test of the bounds", 0.05, risk=True)


class _Reported(Options, section="reported values, in place of data"):
    n: One[int | None] = Option(WHOLE, "Size", "size of each group, or number of pairs", aliases="n1")
    n2: One[int | None] = Option(WHOLE, "Size of the second group", "size of the second group, if it differs")
    total: One[int | None] = Option(WHOLE, "Total size", "size of all groups together", aliases="N n-total")
    d: One[float | None] = Option(FINITE, "Cohen's d", "the observed d")
    t: One[float | None] = Option(
        FINITE, "t statistic", "a t statistic; with its df and no sizes, its noncentrality is bounded"
    )
    mean: One[float | None] = Option(FINITE, "Mean", "of the first group, or of the differences", aliases="mean1 m1")
    sd: One[float | None] = Option(NONNEGATIVE, "SD", "its standard deviation", aliases="sd1")
    mean2: One[float | None] = Option(FINITE, "Second mean", "of the second group", aliases="m2")
    sd2: One[float | None] = Option(NONNEGATIVE, "Second SD", "its standard deviation")
    correlation: One[float | None] = Option(
        kinds.CORRELATION, "Correlation", "between the two, if they are pairs", aliases="r"
    )
    means: Many[float] = Option(FINITE.listed, "Means", "of several groups, for eta^2")
    sds: Many[float] = Option(NONNEGATIVE.listed, "SDs", "their standard deviations")
    sizes: Many[int] = Option(kinds.COUNT.listed, "Sizes", "their sizes, if they differ")
    f: One[float | None] = Option(NONNEGATIVE, "F statistic", "an F statistic", aliases="F")
    eta2: Spelled[float | None] = Option(SHARE, "Partial eta squared", "or a partial eta^2", aliases="eta-squared")
    r2: Spelled[float | None] = Option(SHARE, "R squared", "or an R^2, not adjusted", aliases="r-squared")
    chi2: One[float | None] = Option(NONNEGATIVE, "Chi-square statistic", "a chi-square statistic", aliases="chisq")
    rmsea: Spelled[float | None] = Option(FRACTION, "RMSEA", "or an RMSEA")
    df: Many[float] = Option(NUMBER.listed, "Degrees of freedom", "degrees of freedom; an F has two")
    dfn: One[float | None] = Option(POSITIVE, "Numerator df", "or that of its numerator", aliases="df1")
    dfd: One[float | None] = Option(POSITIVE, "Denominator df", "and that of its denominator", aliases="df2")
    predictors: One[int | None] = Option(kinds.COUNT, "Predictors", "of a regression, with its size in place of the df")


class _Studies(Tabling, section=Tabling.table.section):
    columns: Many[str] = Option(COLUMN.listed, "Columns", "other names for m1, sd1, n1, m2, sd2 and n2, in that order")


class Effect(_Studies, _Reported, _Kinds, _Measured):
    @property
    def pairs(self) -> bool:
        return self.has(Effect.paired, Effect.id, Effect.correlation)

    @property
    def level(self) -> dict[str, Any]:
        return {"confidence": self.confidence, "alternative": self.alternative}
