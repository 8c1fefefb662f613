"""The options that the plans share. Those of one design alone are in its file."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Literal, TypeAlias, get_args

from nctdist._messages import option
from nctdist._numerics.arguments import Alternative, part
from nctdist._studies.framework import kinds
from nctdist._studies.framework.kinds import FINITE, NONNEGATIVE, POSITIVE, WHOLE
from nctdist._studies.framework.options import Each, EachSpelled, File, One, Option, Options, alternative, level, plot
from nctdist._studies.framework.unsupported import NOT_OURS
from nctdist._studies.framework.words import typed

USUAL_POWER = 0.8

Name: TypeAlias = Literal[
    "t", "anova", "factorial", "ancova", "repeated", "regression", "correlation", "proportions", "chisquare", "rmsea"
]
Levels: TypeAlias = Option[list[int] | None, str | int | Iterable[int] | None]

_TESTS = kinds.choice(
    get_args(Name),
    {
        **dict.fromkeys(["ttest", "t-test"], "t"),
        **dict.fromkeys(["one-way", "oneway", "one-way-anova"], "anova"),
        **dict.fromkeys(["two-way", "factorial-anova"], "factorial"),
        **dict.fromkeys(["rm", "rm-anova", "rmanova", "repeated-measures", "mixed"], "repeated"),
        **dict.fromkeys(["f2", "lm", "linear-regression", "multiple-regression"], "regression"),
        **dict.fromkeys(["r", "cor", "corr", "pearson-correlation"], "correlation"),
        **dict.fromkeys(["rates", "two-proportions", "2p", "prop", "proportion"], "proportions"),
        **dict.fromkeys(["chi2", "chisq", "chi-square", "chi-squared", "gof"], "chisquare"),
        "sem": "rmsea",
    },
    refused={
        **NOT_OURS,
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
    return lambda value: f"{typed(value)} is a huge value of Cohen's {symbol}; {question}" if value >= least else None


class Sized(Options):
    """Those of every plan, for an effect or for equivalence."""

    n: Each[int | None] = Option(
        WHOLE.several, "Size of each group", "size of each group, or number of pairs", aliases="n1"
    )
    n2: Each[int | None] = Option(WHOLE.several, "Size of the second group", "size of the second group, if it differs")
    total: Each[int | None] = Option(WHOLE.several, "Total size", "size of all groups together", aliases="N n-total")
    ratio: EachSpelled[float] = Option(
        replace(kinds.RATIO.several, read=_ratio),
        "Ratio of group sizes",
        "size of the second group over the first: 2 or 2:1",
        default=1,
    )
    power: EachSpelled[float | None] = level(
        "Power", f"the power to reach; for a size, {USUAL_POWER} by default", None, several=True, aliases="targetpower"
    )
    alpha: EachSpelled[float] = level(
        "Significance level", "significance level", 0.05, risk=True, several=True, confirmable=True, aliases="sig-level"
    )
    dropout: EachSpelled[float | None] = Option(
        kinds.FRACTION.named("P").checked(part).several,
        "Dropout",
        "the share that will be lost: 0.1 or 10%; adds the number to enrol",
    )
    plot: File = plot("the curve of power")


class _Chosen(Sized):
    test: One[Name] = Option(_TESTS, "Test", "the analysis that the study will have", default="t")
    exact: One[bool] = Option(
        kinds.FLAG, "Exact", "plan by the test's actual power, where the textbook formula differs"
    )


class Shared(_Chosen, section="of several tests"):
    d: Each[float | None] = Option(
        FINITE.several, "Effect size d", "the true effect, in standard deviations (Cohen's d)"
    )
    diff: Each[float | None] = Option(
        FINITE.several, "Difference", "the true difference, in the units of the SD", aliases="delta"
    )
    sd: Each[float | None] = Option(
        POSITIVE.several, "SD", "standard deviation within a group; for pairs without a correlation, of the differences"
    )
    alternative: One[Alternative] = alternative("the direction of the effect that is tested for")
    f: Each[float | None] = Option(
        NONNEGATIVE.several, "Cohen's f", "the true effect, as Cohen's f", doubt=huge("f", 1.5, "is it an F statistic?")
    )
    f2: Each[float | None] = Option(
        NONNEGATIVE.several,
        "Cohen's f squared",
        "the true effect, as the square of f",
        doubt=huge("f^2", 2, "is it a percentage?"),
    )
    eta2: EachSpelled[float | None] = Option(
        kinds.SHARE.several,
        "Partial eta squared",
        "the true effect, as a partial eta^2 or R^2: 0.06 or 6%",
        aliases="eta-squared partial-eta2 partial-r2",
    )
    df: Each[int | None] = Option(
        kinds.COUNT.several,
        "Degrees of freedom",
        "those of a factorial effect, a chi-square test or a model",
        aliases="df1 dfn",
    )
    levels: Levels = Option(
        kinds.LEVELS, "Levels", "of each factor between subjects, or a table's rows and columns: 2x3"
    )
    correlation: Each[float | None] = Option(
        kinds.CORRELATION.several,
        "Correlation",
        "between a subject's measurements, or of the outcome with one covariate",
        aliases="corr rho",
    )
    null: EachSpelled[float | None] = Option(
        kinds.FRACTION.several,
        "Value to reject",
        "the value that is to be rejected; by default a correlation of 0, or an RMSEA of 0.05",
        aliases="rmsea0",
    )
