"""The options that several designs take. Those of one design alone are in its file."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from typing import Literal, TypeAlias, get_args

from nctdist._messages import option
from nctdist._numerics.arguments import Alternative, part, probability
from nctdist._studies.framework import kinds
from nctdist._studies.framework.arrangements import ARRANGEMENT
from nctdist._studies.framework.kinds import FINITE, FLAG, NONNEGATIVE, POSITIVE, WHOLE
from nctdist._studies.framework.options import Each, EachSpelled, File, One, Option, Options, alternative, level, plot
from nctdist._studies.framework.unsupported import UNSUPPORTED
from nctdist._studies.framework.words import typed

USUAL_POWER = 0.8

TestName: TypeAlias = Literal[
    "t",
    "anova",
    "factorial",
    "ancova",
    "repeated",
    "hotelling",
    "regression",
    "correlation",
    "proportions",
    "chisquare",
    "rmsea",
    "tolerance",
]
Arrangement: TypeAlias = Literal["two-sample", "one-sample", "paired", "crossover", "2x2x3", "2x2x4", "2x3x3"]
Levels: TypeAlias = Option[list[int] | None, str | int | Iterable[int] | None]

_TESTS = kinds.choice(
    get_args(TestName),
    {
        **dict.fromkeys(["ttest", "t-test"], "t"),
        **dict.fromkeys(["one-way", "oneway", "one-way-anova"], "anova"),
        **dict.fromkeys(["two-way", "factorial-anova"], "factorial"),
        **dict.fromkeys(["rm", "rm-anova", "rmanova", "repeated-measures", "mixed"], "repeated"),
        **dict.fromkeys(["t2", "hotellings", "hotelling-t2"], "hotelling"),
        **dict.fromkeys(["f2", "lm", "linear-regression", "multiple-regression"], "regression"),
        **dict.fromkeys(["r", "cor", "corr", "pearson-correlation"], "correlation"),
        **dict.fromkeys(["rates", "two-proportions", "2p", "prop", "proportion"], "proportions"),
        **dict.fromkeys(["chi2", "chisq", "chi-square", "chi-squared", "gof"], "chisquare"),
        "sem": "rmsea",
        "verification": "tolerance",
    },
    refused={
        **UNSUPPORTED,
        **kinds.vague("f", "anova, repeated or regression"),
        "welch": f"is the t test with {option('sd2')} or {option('sd_ratio')}",
        **dict.fromkeys(["paired", "one-sample", "crossover"], f"is a {option('design')} of the t test"),
        **dict.fromkeys(["cluster", "clusters"], f"is the t test with {option('cluster_size')} and {option('icc')}"),
        **dict.fromkeys(["tost", "equivalence", "non-inferiority"], "is a question of its own: ask for equivalence"),
    },
)


def _ratio(value: object) -> float:
    if isinstance(value, str) and len(parts := value.split(":")) > 2:
        weights = option("allocation", list(map(kinds.number, parts)))
        raise ValueError(f"{value!r} is for {len(parts)} groups; give {option('test', 'anova')} and {weights}")
    return kinds.ratio(value)


def huge(symbol: str, least: float, question: str) -> Callable[[float], str | None]:
    """A doubt about an effect of `least` or more, which asks whether something else was meant."""
    return lambda value: f"{typed(value)} is a huge value of Cohen's {symbol}; {question}" if value >= least else None


class Sized(Options):
    """The options of every plan."""

    n: Each[int | None] = Option(WHOLE.several, "size of each group, or number of pairs", aliases="n1")
    n2: Each[int | None] = Option(WHOLE.several, "size of the second group, if it differs")
    total: Each[int | None] = Option(WHOLE.several, "size of all groups together", aliases="N n-total")
    ratio: EachSpelled[float] = Option(
        replace(kinds.RATIO.several, read=_ratio), "size of the second group over the first: 2 or 2:1", default=1
    )
    power: EachSpelled[float | None] = level(
        f"the power to reach; for a size, {USUAL_POWER} by default", None, several=True, aliases="targetpower"
    )
    alpha: EachSpelled[float] = level(
        "significance level", 0.05, risk=True, several=True, confirmable=True, aliases="sig-level"
    )
    dropout: EachSpelled[float | None] = Option(
        kinds.FRACTION.named("P").checked(part).several,
        "the share that will be lost: 0.1 or 10%; adds the number to enrol",
    )
    exact: One[bool] = Option(FLAG, "plan by the test's actual power, where the textbook formula is the default")
    textbook: One[bool] = Option(FLAG, "plan by the formula that other programs use, where that is not the truth")
    plot: File = plot("the curve of power")
    output: File = Option(kinds.PATH, "write the table of plans to a .csv, .tsv or .xlsx file", aliases="-o")


class WithSD(Sized, section="the SD, and the design of one difference"):
    """The options of the plans for normal data."""

    sd: Each[float | None] = Option(
        POSITIVE.several,
        "standard deviation within a group; of the differences, for pairs without a correlation; within subjects, "
        "in a crossover",
    )
    sd_df: Each[float | None] = Option(
        POSITIVE.named("M").several,
        "the SD or CV is an estimate on so many degrees of freedom, as from a pilot; "
        "the power is then the expected one",
    )
    assurance: EachSpelled[float | None] = level(
        "the probability of having the target power, with an estimated SD; or of getting so narrow an interval",
        None,
        several=True,
    )
    design: One[Arrangement] = Option(
        ARRANGEMENT,
        "how the subjects are arranged; parallel is two-sample",
        default="two-sample",
        confirmable=True,
        aliases="type",
    )
    paired: One[bool] = Option(FLAG, stands_for=("design", "paired"))
    sd2: Each[float | None] = Option(
        POSITIVE.several, "the second group's SD, for Welch's test; or that of a pair's second measurement"
    )
    sd_ratio: EachSpelled[float | None] = Option(kinds.RATIO.several, "the second SD as a multiple of the first")
    correlation: Each[float | None] = Option(
        kinds.CORRELATION.several,
        "the correlation between a subject's measurements, or of the outcome with one covariate",
        aliases="corr rho",
    )
    covariates: Each[int | None] = Option(WHOLE.several, "the number of covariates")
    covariate_r2: EachSpelled[float | None] = Option(
        kinds.SHARE.several, "the share of the variance within groups that the covariates explain"
    )
    cluster_size: Each[int | None] = Option(
        kinds.COUNT.several, "subjects in each cluster, where whole clusters are randomised; sizes then count clusters"
    )
    icc: EachSpelled[float | None] = Option(
        kinds.PROBABILITY.checked(partial(probability, closed=True)).several,
        "the correlation of two subjects in one cluster",
    )


class _Chosen(WithSD):
    test: One[TestName] = Option(_TESTS, "the analysis that the study will have", default="t")


class Shared(_Chosen, section="of several tests"):
    """The options that several tests of `power` and `sample-size` take."""

    d: Each[float | None] = Option(FINITE.several, "the true effect, in standard deviations (Cohen's d)")
    diff: Each[float | None] = Option(FINITE.several, "the true difference, in the data's units", aliases="delta")
    alternative: One[Alternative] = alternative("the direction of the effect that is tested for")
    f: Each[float | None] = Option(
        NONNEGATIVE.several, "the true effect, as Cohen's f", doubt=huge("f", 1.5, "is it an F statistic?")
    )
    f2: Each[float | None] = Option(
        NONNEGATIVE.several, "the true effect, as the square of f", doubt=huge("f^2", 2, "is it a percentage?")
    )
    eta2: EachSpelled[float | None] = Option(
        kinds.SHARE.several,
        "the true effect, as a partial eta^2 or R^2: 0.06 or 6%",
        aliases="eta-squared partial-eta2 partial-r2",
    )
    df: Each[int | None] = Option(
        kinds.COUNT.several,
        "the degrees of freedom of a factorial effect, a chi-square test or a model",
        aliases="df1 dfn",
    )
    levels: Levels = Option(
        kinds.LEVELS, "the levels of each factor between subjects, or a table's rows and columns: 2x3"
    )
    null: EachSpelled[float | None] = Option(
        kinds.FRACTION.several,
        "the value that is to be rejected; by default a correlation of 0, or an RMSEA of 0.05",
        aliases="rmsea0",
    )
    confidence: EachSpelled[float] = level(
        "the confidence level of an interval or of a tolerance limit", 0.95, several=True
    )
