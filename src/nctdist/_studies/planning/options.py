"""The options that the plans share. Those of one design alone are in its file."""

from collections.abc import Callable, Iterable

from nctdist._applications.arguments import Alternative
from nctdist._studies import kinds
from nctdist._studies.kinds import FINITE, NONNEGATIVE, POSITIVE, WHOLE
from nctdist._studies.options import (
    Each,
    EachSpelled,
    File,
    One,
    Option,
    Options,
    alternative,
    level,
    plot,
)
from nctdist._studies.words import typed

USUAL_POWER = 0.8


class Sized(Options):
    """Those of every plan, for an effect or for equivalence."""

    n: Each[int | None] = Option(
        WHOLE.several, "Size of each group", "size of each group, or number of pairs", aliases="n1"
    )
    n2: Each[int | None] = Option(WHOLE.several, "Size of the second group", "size of the second group, if it differs")
    total: Each[int | None] = Option(WHOLE.several, "Total size", "size of all groups together", aliases="N n-total")
    ratio: EachSpelled[float] = Option(
        kinds.RATIO.several, "Ratio of group sizes", "size of the second group over the first: 2 or 2:1", default=1
    )
    power: EachSpelled[float | None] = level(
        "Power", f"the power to reach; for a size, {USUAL_POWER} by default", None, several=True, aliases="targetpower"
    )
    alpha: EachSpelled[float] = level(
        "Significance level", "significance level", 0.05, risk=True, several=True, aliases="sig-level"
    )
    plot: File = plot("the curve of power")


def huge(symbol: str, least: float, question: str) -> Callable[[float], str | None]:
    return lambda value: f"{typed(value)} is a huge value of Cohen's {symbol}; {question}" if value >= least else None


class Shared(Sized, section="of several tests"):
    d: Each[float | None] = Option(
        FINITE.several, "Effect size d", "the true effect, in standard deviations (Cohen's d)"
    )
    diff: Each[float | None] = Option(
        FINITE.several, "Difference", "the true difference, in the units of the SD", aliases="delta"
    )
    sd: Each[float | None] = Option(
        POSITIVE.several,
        "SD",
        "standard deviation: of the first group, of paired differences, or about each of the means",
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
    levels: Option[list[int] | None, str | int | Iterable[int] | None] = Option(
        kinds.LEVELS, "Levels", "of each factor, or a table's rows and columns, as in 2x3"
    )
    correlation: Each[float | None] = Option(
        kinds.CORRELATION.several, "Correlation", "between a subject's measurements; 0.5 by default", aliases="corr rho"
    )
    null: EachSpelled[float | None] = Option(
        kinds.FRACTION.several, "Value to reject", "the RMSEA that is to be rejected; 0.05 by default", aliases="rmsea0"
    )
