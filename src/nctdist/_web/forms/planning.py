"""What the forms for plans share: the unknown, the sizes, the power and the level, and the rarer options."""

import math

from nctdist._web.carrying import EFFECT_AS, SOLVE
from nctdist._web.conditions import ALWAYS, NEVER, Text, When, chosen, depending, filled
from nctdist._web.fields import ON, Box, Choice, Field, Known, Pick, Section, Segments, under, ways

SIZE_SOUGHT = chosen(SOLVE, "size")
EFFECT_SOUGHT = chosen(SOLVE, "effect")
HAS_SIZE = ~SIZE_SOUGHT
HAS_EFFECT = ~EFFECT_SOUGHT
IN_TOTAL = chosen("size_as", "total")
LOST = "The share that will be lost, such as 10%. Adds the number to enrol."


def solve_for(*, effect: str = "Effect", power: str = "Power", question: str = "") -> Section:
    """The choice of the unknown. With no title for the `effect`, that is not offered. One `question` may serve all."""
    picks = [
        Pick("size", "Sample size", question=question or "sample-size"),
        Pick("power", power, question=question or "power"),
    ]
    if effect:
        picks.append(Pick("effect", effect, question="power"))
    return Section("", [Segments(SOLVE, "Solve for", option=None, picks=picks, converts=True, wide=True)])


def effect_as(*picks: Pick) -> Choice:
    """The choice of the terms in which the effect is given, or is to be found."""
    label = depending((EFFECT_SOUGHT, "Find the effect as"), otherwise="Give the effect as")
    return ways(EFFECT_AS, label, *picks, converts=True, wide=True)


def given_as(way: str) -> When:
    """The effect is given, and in these terms."""
    return HAS_EFFECT & chosen(EFFECT_AS, way)


def sides(greater: Text, less: Text, when: When = ALWAYS) -> Choice:
    """The choice between a two-sided test and the one-sided ones, which have these titles."""
    picks = [Pick("two-sided", "Two-sided"), Pick("greater", greater), Pick("less", less)]
    return Choice("alternative", "Sides of the test", picks=picks, when=when, wide=True)


def one_size(label: Text, help: Text = "") -> list[Field]:
    """The size of a study that has one group."""
    return [Box("n", label, help, when=HAS_SIZE, found="n")]


def equal_sizes(each: Text, total: Text = "Total size", *, when: When = ALWAYS) -> list[Field]:
    """The size of equal groups, for each of them or for all."""
    return under(
        when & HAS_SIZE,
        ways("size_as", "Give the size", Pick("each", "For one group"), Pick("total", "In total"), converts=True),
        Box("n", each, when=~IN_TOTAL, found="n"),
        Box("total", total, when=IN_TOTAL, found="total"),
    )


def two_sizes(group: str = "group", noun: str = "Size", *, when: When = ALWAYS) -> list[Field]:
    """The sizes of two groups: equal, in a ratio, or each its own, when a search finds only the second."""
    in_ratio, apart = chosen("split", "ratio"), chosen("split", "each")
    of, first = ("of", f"{noun} of the first {group}") if noun == "Size" else ("in", f"{noun} in the first {group}")
    own = depending((SIZE_SOUGHT, "The first is fixed"), otherwise="Each its own")
    return under(
        when,
        ways("split", f"The two {group}s", Pick("equal", "Equal"), Pick("ratio", "In a ratio"), Pick("each", own)),
        Box("ratio", "Second over first", "Such as 2, 0.5 or 3:2", when=in_ratio, default="2"),
        *equal_sizes(
            depending((in_ratio, first), otherwise=f"{noun} {of} each {group}"),
            "Total size" if noun == "Size" else f"{noun} in total",
            when=~apart,
        ),
        Box("n", first, depending((SIZE_SOUGHT, f"That of the second {group} is found")), when=apart, found="n"),
        Box("n2", f"{noun} {of} the second {group}", when=apart & HAS_SIZE, found="n2"),
    )


POWER = Box("power", "Power to reach", "Such as 0.8 or 90%", when=~chosen(SOLVE, "power"), default="0.8")
ALPHA = Box("alpha", "Significance level", "The risk of a false finding", default="0.05")


def the_test(*fields: Field) -> Section:
    """The section with the power and the level, after any fields of the design's own."""
    return Section("The test", [*fields, POWER, ALPHA])


def pilot(spread: str = "SD", *, when: When = ALWAYS, assurance: bool = True) -> list[Field]:
    """The allowance for an SD or a CV that is only an estimate."""
    meaning = f"If the {spread} is from a pilot: its subjects less its groups. The plan then allows for its error."
    fields: list[Field] = [Box("sd_df", f"Degrees of freedom of the {spread}", meaning, optional=True, wide=True)]
    if assurance:
        meaning = "The chance of really having that power, such as 0.8. If it is empty, the power is right on average."
        fields.append(Box("assurance", "Assurance", meaning, when=filled("sd_df"), optional=True, wide=True))
    return under(when, *fields)


def method(when: When, formula: str, *, is_usual: When = NEVER) -> Choice:
    """The choice between the actual power and the textbook's `formula`, which may be the command's usual one."""
    textbook = f"The textbook's, {formula}"
    return ways(
        "method",
        "Which power",
        Pick("actual", "The test's actual power", is_usual, {"exact": ON}),
        Pick("actual", "The test's actual power", ~is_usual),
        Pick("textbook", textbook, is_usual),
        Pick("textbook", textbook, ~is_usual, {"textbook": ON}),
        help="The textbook's formula is the one that other programs use",
        when=when,
        wide=True,
    )


def more(*fields: Field, lost: Text = LOST) -> Section:
    """The folded section, with the dropout after the design's own fields. `lost` is the dropout's help."""
    return Section("More options", [*fields, Box("dropout", "Dropout", lost, optional=True, wide=True)], folded=True)


def _correlation_with_one(known: Known) -> float:
    if known["covariates"] != 1:
        raise ValueError("several covariates have no one correlation")
    return math.sqrt(known["covariate_r2"])


def covariates(when: When = ALWAYS, *, explaining: When = ALWAYS) -> list[Field]:
    """The covariates of an analysis. What they explain is asked only when the effect is on the plain SD."""
    by_correlation = chosen("covariates_as", "correlation")
    return under(
        when,
        ways(
            "covariates_as",
            "Describe the covariates by",
            Pick("correlation", "The correlation of one covariate"),
            Pick("r2", "Their number and their R²"),
            when=explaining,
            converts=True,
            wide=True,
        ),
        Box(
            "correlation",
            "Correlation with the outcome",
            "Within a group, such as that of a baseline with the same measure later",
            when=by_correlation,
            example="0.5",
            found=_correlation_with_one,
            wide=True,
        ),
        Box("covariates", "Number of covariates", when=~by_correlation, default="1", found="covariates"),
        Box(
            "covariate_r2",
            "R² of the covariates",
            "Their share of the variance within groups",
            when=chosen("covariates_as", "r2"),
            found=lambda known: known["correlation"] ** 2 if "correlation" in known else known["covariate_r2"],
        ),
    )
