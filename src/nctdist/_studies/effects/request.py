"""The options of `effect`."""

from collections.abc import Iterable
from typing import Any, Literal

from nctdist._models.effects.bayes import USUAL_SCALE
from nctdist._numerics.arguments import Alternative, positive
from nctdist._studies.framework import kinds
from nctdist._studies.framework.data import Data, Tabling, distinct
from nctdist._studies.framework.kinds import (
    COLUMN,
    FINITE,
    FLAG,
    FRACTION,
    NONNEGATIVE,
    NUMBER,
    POSITIVE,
    SHARE,
    TEXT,
    WHOLE,
)
from nctdist._studies.framework.margins import Margins
from nctdist._studies.framework.options import (
    File,
    Many,
    ManySpelled,
    One,
    Option,
    Options,
    Spelled,
    UsageError,
    alternative,
    confidence,
    level,
    plot,
)
from nctdist._tables.sheets import fold

_STANDARDIZERS = kinds.choice(
    ("pooled", "differences", "average", "control"),
    {
        **dict.fromkeys(["dz", "d-z"], "differences"),
        **dict.fromkeys(["dav", "d-av", "av", "unequal", "unpooled", "welch"], "average"),
        **dict.fromkeys(["glass", "delta"], "control"),
    },
)


class _Measured(Data):
    groups: Many[str | float] = Option(TEXT.pair("A", "B"), "compare A minus B; by default in the data's order")
    versus: One[str | None] = Option(COLUMN, "a second column of measurements, in place of one of groups")
    paired: One[bool] = Option(FLAG, "the measurements are pairs, such as the rows of two columns")
    id: One[str | None] = Option(
        COLUMN,
        "the column that tells which rows are one subject's: for pairs, repeated measures, or the mean of each",
        aliases="subject",
    )
    between: Many[str] = Option(
        COLUMN.repeated, "a factor that is between subjects, so that a subject's label counts only within its group"
    )
    stack: Many[str] = Option(COLUMN.listed, "the columns of repeated measures, where each row is one subject")
    anova: One[bool] = Option(FLAG, "give eta^2 even for two groups")
    count: One[str | None] = Option(
        COLUMN,
        "the column of counts in a table whose rows and columns are two columns of labels; gives Cramer's V",
    )
    association: One[bool] = Option(
        FLAG, "give the correlation of two columns of numbers, or Cramer's V of two columns of labels"
    )
    confidence: Spelled[float] = confidence()
    alternative: One[Alternative] = alternative("greater gives a lower limit alone, less an upper one")
    plot: File = plot("the data with their means")


class _Kinds(Margins, section="the kind of d, and its tests"):
    standardizer: One[Literal["pooled", "differences", "average", "control"] | None] = Option(
        _STANDARDIZERS,
        "the SD that d is over; by default the pooled one, or for pairs that of the differences",
        aliases="standardiser",
    )
    unequal_variances: One[bool] = Option(FLAG, "", aliases="welch", stands_for=("standardizer", "average"))
    glass: One[bool] = Option(FLAG, "", stands_for=("standardizer", "control"))
    mu: One[float | None] = Option(FINITE, "the mean, or difference, that counts as no effect; by default 0")
    bounds: ManySpelled[float] = Option(
        FRACTION.pair("LOW", "HIGH"), "test whether the true d lies within these, which are in SDs"
    )
    alpha: Spelled[float] = level(
        "level of each one-sided test of a margin or of bounds", 0.05, risk=True, confirmable=True
    )
    bayes: One[bool] = Option(FLAG, "give the Bayes factor of the t statistic, with a Cauchy prior on d")
    prior_scale: One[float] = Option(
        POSITIVE, "the scale of the Cauchy prior on d", default=USUAL_SCALE, aliases="rscale"
    )


class _Reported(Options, section="reported values, in place of data"):
    n: One[int | None] = Option(WHOLE, "size of each group, or number of pairs", aliases="n1")
    n2: One[int | None] = Option(WHOLE, "size of the second group, if it differs")
    total: One[int | None] = Option(WHOLE, "size of all groups together", aliases="N n-total")
    d: One[float | None] = Option(FINITE, "the observed d")
    t: One[float | None] = Option(FINITE, "a t statistic; with its df and no sizes, its noncentrality is bounded")
    mean: One[float | None] = Option(FINITE, "the mean of the first group, or of the differences", aliases="mean1 m1")
    sd: One[float | None] = Option(NONNEGATIVE, "the SD of the first group, or of the differences", aliases="sd1")
    mean2: One[float | None] = Option(FINITE, "the mean of the second group", aliases="m2")
    sd2: One[float | None] = Option(NONNEGATIVE, "the SD of the second group")
    correlation: One[float | None] = Option(
        kinds.CORRELATION,
        "a correlation: alone, or between the two measurements of pairs",
    )
    r: One[float | None] = Option(kinds.CORRELATION, "", stands_for=("correlation", None))
    means: Many[float] = Option(FINITE.listed, "the mean of each of several groups, for eta^2")
    sds: Many[float] = Option(NONNEGATIVE.listed, "the SD of each group")
    sizes: Many[int] = Option(kinds.COUNT.listed, "the size of each group, if they differ")
    f: One[float | None] = Option(NONNEGATIVE, "an F statistic", aliases="F")
    eta2: Spelled[float | None] = Option(SHARE, "a partial eta^2", aliases="eta-squared")
    r2: Spelled[float | None] = Option(SHARE, "an R^2, not adjusted", aliases="r-squared")
    chi2: One[float | None] = Option(NONNEGATIVE, "a chi-square statistic", aliases="chisq")
    rmsea: Spelled[float | None] = Option(FRACTION, "an RMSEA")
    cv: Spelled[float | None] = Option(
        FRACTION.checked(positive), "a coefficient of variation: 0.02 or 2%", aliases="CV"
    )
    df: Many[float] = Option(NUMBER.listed, "degrees of freedom; an F has two")
    dfn: One[float | None] = Option(POSITIVE, "the first df of an F", aliases="df1")
    dfd: One[float | None] = Option(POSITIVE, "the second df of an F", aliases="df2")
    predictors: One[int | None] = Option(
        kinds.COUNT, "the number of predictors in a regression; with its size, in place of the df"
    )
    random: One[bool] = Option(FLAG, "the predictors were observed and jointly normal, not fixed by design")
    measurements: One[int | None] = Option(
        kinds.SIZE,
        "the number of measurements of each subject, for an effect within subjects; the size then counts those",
        aliases="m",
    )
    levels: Option[list[int] | None, str | Iterable[int] | None] = Option(
        kinds.LEVELS, "the rows and columns of a table of counts, as in 2x3; gives Cramer's V"
    )


class _Studies(Tabling, section=Tabling.table.section):
    columns: Many[str] = Option(
        COLUMN.listed, "other names for m1, sd1, n1, m2, sd2 and n2, or for d, n1 and n2, in that order"
    )
    standard_errors: One[bool] = Option(
        FLAG, "the columns of SDs hold standard errors, though their names do not say so"
    )


class _Unsupported(Options):
    """Options that people look for, which are declared only to be refused with a reason."""

    period: One[str | None] = Option(COLUMN, aliases="sequence")
    crossover: One[bool] = Option(FLAG)
    covariate: Many[str] = Option(COLUMN.listed, aliases="covariates")
    log: One[bool] = Option(FLAG)
    design: One[str | None] = Option(TEXT)
    nonparametric: One[bool] = Option(FLAG, aliases="wilcoxon mann-whitney kruskal-wallis spearman")
    multivariate: One[bool] = Option(FLAG, aliases="manova")
    test: One[str | None] = Option(TEXT)


class Effect(_Unsupported, _Studies, _Reported, _Kinds, _Measured):
    """The options of `effect`."""

    @property
    def factors(self) -> list[str]:
        """The columns that make the groups. One that is only said to be between subjects comes first."""
        crossed = set(map(fold, self.by or ()))
        return distinct([*(name for name in self.between or () if fold(name) not in crossed), *(self.by or ())])

    @property
    def pairs(self) -> bool:
        """Whether a d is that of pairs."""
        return self.has(Effect.paired, Effect.id, Effect.correlation)

    def size_option(self) -> One[int | None]:
        """Whichever of `n` and `total` was used."""
        return Effect.n if self.total is None else Effect.total

    def one_df(self, statistic: str) -> float:
        """The degrees of freedom of a statistic that has one."""
        if len(df := self[Effect.df]) != 1:
            raise UsageError(f"{statistic} has one {Effect.df}, not {len(df)}")
        return float(positive(str(Effect.df), df[0], infinite=True))

    @property
    def level(self) -> dict[str, Any]:
        """The keywords that set an interval."""
        return {"confidence": self.confidence, "alternative": self.alternative}


OF_T = Effect.paired, Effect.bounds, Effect.better, Effect.alpha, Effect.bayes, Effect.prior_scale  # of any d or t
OF_D = *OF_T, Effect.margin, Effect.standardizer, Effect.mu  # of one whose means and SDs are known
