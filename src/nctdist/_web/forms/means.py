"""Plans for one mean or one difference, by a t test."""

from nctdist._models.layouts import sd_of_differences
from nctdist._web.carrying import EFFECT_AS
from nctdist._web.conditions import ALWAYS, Text, When, chosen, depending
from nctdist._web.fields import Box, Choice, Field, Form, Known, Pick, Section, under, ways
from nctdist._web.forms import planning
from nctdist._web.forms.planning import given_as, method, more, pilot, sides, solve_for, the_test, two_sizes

CROSSOVERS = [
    Pick("crossover", "Two periods (TR, RT)"),
    Pick("2x2x3", "Three periods (TRT, RTR)"),
    Pick("2x2x4", "Four periods (TRTR, RTRT)"),
    Pick("2x3x3", "Three sequences (TRR, RTR, RRT)"),
]
TWO_SEQUENCES = chosen("design", "crossover", "2x2x3", "2x2x4")
PAIRED = chosen("design", "paired")
CORRELATED = chosen("spread_as", "each")
WHOLE_CLUSTERS = "The share of whole clusters that will be lost. For subjects lost from each, lower its size instead."
FIRST_OR_SECOND = "One-sided: the first group is higher", "One-sided: the first group is lower"

_IN_UNITS = chosen(EFFECT_AS, "diff")
_SPREAD_AS = "spread_as"
_OF_DIFFERENCES = chosen(_SPREAD_AS, "differences")


def _d(known: Known) -> float:
    return float(known["d"] if "d" in known else known["diff"] / known["sd"])


def _spread(known: Known) -> float:
    """The SD of a pair's difference, over that of its first measurement."""
    return float(sd_of_differences(1, known.get("sd_ratio", 1), known["correlation"]))


def sd_of_pairs(label: Text, help: Text, example: str, *, when: When = ALWAYS) -> list[Field]:
    """The SD, which is another box where it is that of the differences within pairs. Each converts to the other."""
    of_one = {_SPREAD_AS: lambda known: known["sd"] / _spread(known)}
    of_both = {_SPREAD_AS: lambda known: known["sd"] * _spread(known)}
    return under(
        when,
        Box("sd", label, help, when=~_OF_DIFFERENCES, example=example, found_for=of_one),
        Box("sd_diff", "SD of the differences", when=_OF_DIFFERENCES, option="sd", example=example, found_for=of_both),
    )


def _effect(difference: Text, sd: Text, sd_help: Text) -> list[Field]:
    """A difference with its SD, or d. `difference` and `sd_help` say what those are in this design."""
    return [
        planning.effect_as(Pick("diff", "A difference, in the data's units"), Pick("d", "Cohen's d, in SDs")),
        Box(
            "diff",
            "Difference",
            difference,
            when=given_as("diff"),
            example="5",
            found=lambda known: _d(known) * known["sd"],
        ),
        Box(
            "d",
            "Effect size d",
            depending((CORRELATED, "Over one measurement's SD"), otherwise="The difference over the SD"),
            when=given_as("d") & ~_OF_DIFFERENCES,
            found=_d,
            found_for={_SPREAD_AS: lambda known: _d(known) * _spread(known)},
        ),
        Box(
            "d_z",
            "Effect size d",
            "Over the SD of the differences",
            when=given_as("d") & _OF_DIFFERENCES,
            option="d",
            found=_d,
            found_for={_SPREAD_AS: lambda known: _d(known) / _spread(known)},
        ),
        *sd_of_pairs(sd, sd_help, "8", when=_IN_UNITS),
    ]


def second_sd(when: When, *, has_units: When = ALWAYS) -> list[Field]:
    """A second SD, as itself or as a multiple of the first."""
    return under(
        when,
        ways(
            "sd2_as",
            "Give the second SD as",
            Pick("sd2", "Its own value", has_units),
            Pick("sd_ratio", "A multiple of the first"),
            converts=True,
        ),
        Box(
            "sd2",
            "SD of the second group",
            when=chosen("sd2_as", "sd2"),
            example="12",
            found=lambda known: known["sd_ratio"] * known["sd"],
        ),
        Box(
            "sd_ratio",
            "Second SD over the first",
            when=chosen("sd2_as", "sd_ratio"),
            example="1.5",
            found=lambda known: known["sd_ratio"] if "sd_ratio" in known else known["sd2"] / known["sd"],
        ),
    )


def spread_of_pairs(when: When = PAIRED) -> list[Field]:
    """The choice of which SD a paired design is described by."""
    picks = Pick("differences", "The SD of the differences"), Pick("each", "One measurement's SD, and a correlation")
    return [ways(_SPREAD_AS, "What is known of the spread", *picks, when=when, converts=True, wide=True)]


PAIR_CORRELATION = Box(
    "pair_correlation",
    "Correlation within pairs",
    "Of the first measurement with the second",
    when=CORRELATED,
    option="correlation",
    example="0.7",
)
CLUSTERS = [
    Box("cluster_size", "Subjects in each cluster", example="20"),
    Box("icc", "Intracluster correlation", "The ICC: that of two subjects in one cluster", example="0.05"),
]


def sequence_sizes() -> list[Field]:
    """The sizes of a crossover."""
    return [
        *two_sizes("sequence", when=TWO_SEQUENCES),
        *planning.equal_sizes("Size of each sequence", when=chosen("design", "2x3x3")),
    ]


_WELCH = chosen("spreads", "unequal")
_TWO_MEANS = Form(
    "two-means",
    "Two means",
    "Two independent groups, compared by a t test",
    "sample-size",
    [
        solve_for(),
        Section(
            "The effect",
            [
                *_effect("First group minus second", "SD", "Within a group"),
                ways(
                    "spreads",
                    "The groups' SDs",
                    Pick("equal", "The same (Student's test)"),
                    Pick("unequal", "Different (Welch's test)"),
                    help=depending((_WELCH, "The SD above, or that in d, is the first group's")),
                    wide=True,
                ),
                *second_sd(_WELCH, has_units=_IN_UNITS),
            ],
        ),
        Section("The subjects", two_sizes()),
        the_test(sides(*FIRST_OR_SECOND)),
        more(*pilot(when=~chosen("sd2_as", "sd2")), method(_WELCH, "with known variances", is_usual=ALWAYS)),
    ],
)

_PAIRS = Form(
    "pairs",
    "Pairs, or one mean",
    "Before and after, matched pairs, or one group against a known value",
    "sample-size",
    [
        solve_for(),
        Section(
            "The design",
            [
                Choice(
                    "design",
                    "What is tested",
                    picks=[
                        Pick("paired", "The difference within pairs"),
                        Pick("one-sample", "One mean, against a value"),
                    ],
                    wide=True,
                ),
                *spread_of_pairs(),
            ],
        ),
        Section(
            "The effect",
            [
                *_effect(
                    depending((PAIRED, "Its mean over the pairs"), otherwise="The true mean minus that value"),
                    depending((CORRELATED, "SD of one measurement"), otherwise="SD"),
                    "",
                ),
                PAIR_CORRELATION,
                Box(
                    "sd_ratio",
                    "Second SD over the first",
                    "If the two measurements vary differently",
                    when=CORRELATED,
                    optional=True,
                ),
            ],
        ),
        Section("The subjects", planning.one_size(depending((PAIRED, "Number of pairs"), otherwise="Sample size"))),
        the_test(sides("One-sided: the difference is positive", "One-sided: the difference is negative")),
        more(*pilot()),
    ],
)

_CROSSOVER = Form(
    "crossover",
    "A crossover trial",
    "Every subject has both treatments, in a random order",
    "sample-size",
    [
        solve_for(),
        Section("The design", [Choice("design", "Periods and sequences", picks=CROSSOVERS, wide=True)]),
        Section(
            "The effect",
            _effect("Test minus reference", "SD within subjects", "The root of the residual mean square"),
        ),
        Section("The subjects", sequence_sizes()),
        the_test(sides("One-sided: the test treatment is higher", "One-sided: the test treatment is lower")),
        more(*pilot()),
    ],
)

_ADJUSTED = Form(
    "adjusted-means",
    "Two means, with a baseline",
    "Two groups, adjusted for a baseline or other covariates (ANCOVA)",
    "sample-size",
    [
        solve_for(),
        Section("The effect", _effect("First group minus second", "SD", "Within a group, before any adjustment")),
        Section("The covariates", planning.covariates()),
        Section("The subjects", two_sizes()),
        the_test(sides(*FIRST_OR_SECOND)),
        more(*pilot(), method(ALWAYS, "with balanced covariates")),
    ],
    sets={"test": "ancova", "groups": "2"},
)

_CLUSTERED = Form(
    "clusters",
    "A cluster-randomised trial",
    "Whole schools, clinics or litters go to one of two arms",
    "sample-size",
    [
        solve_for(),
        Section("The effect", _effect("First arm minus second", "SD", "Among all the subjects of an arm")),
        Section("The clusters", [*CLUSTERS, *two_sizes("arm", "Clusters")]),
        the_test(sides("One-sided: the first arm is higher", "One-sided: the first arm is lower")),
        more(*pilot(), lost=WHOLE_CLUSTERS),
    ],
)

FORMS = [_TWO_MEANS, _PAIRS, _CROSSOVER, _ADJUSTED, _CLUSTERED]
