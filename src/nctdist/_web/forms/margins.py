"""Plans to show that a difference is small enough, or to estimate one closely enough."""

from nctdist._web.conditions import chosen, depending
from nctdist._web.fields import Box, Choice, Field, Form, Known, Pick, Section, under, ways
from nctdist._web.forms import means, planning
from nctdist._web.forms.means import CORRELATED, PAIRED, TWO_SEQUENCES
from nctdist._web.forms.planning import POWER, SIZE_SOUGHT, more, pilot, solve_for

_PARALLEL, _ONE = chosen("design", "two-sample"), chosen("design", "one-sample")
_CROSSOVER = TWO_SEQUENCES | chosen("design", "2x3x3")
_WELCH, _ADJUSTED, _CLUSTERED = (chosen("analysis", name) for name in ("welch", "adjusted", "clusters"))

_TWO_GROUPS, _PAIRS = Pick("two-sample", "Two parallel groups"), Pick("paired", "Pairs")
_ONE_GROUP = Pick("one-sample", "One group, against a known value")
_CROSSOVERS = [pick._replace(title=f"Crossover. {pick.title}") for pick in means.CROSSOVERS]

_DESIGN = Section(
    "The design",
    [
        Choice("design", "Design", picks=[_TWO_GROUPS, _PAIRS, _ONE_GROUP, *_CROSSOVERS], wide=True),
        ways(
            "analysis",
            "Analysis",
            Pick("plain", "With one SD for both groups"),
            Pick("welch", "With different SDs (Welch)"),
            Pick("adjusted", "Adjusted for a baseline or covariates"),
            Pick("clusters", "Of whole clusters, which are randomised"),
            when=_PARALLEL,
            wide=True,
        ),
        *means.spread_of_pairs(),
    ],
)
_SD = depending(
    (CORRELATED, "SD of one measurement"),
    (_WELCH, "SD of the first group"),
    otherwise="SD",
)
_SD_HELP = depending(
    (_ADJUSTED, "Within a group, before any adjustment"),
    (_CLUSTERED, "Among all the subjects of an arm"),
    (_PARALLEL & ~_WELCH, "Within a group"),
)


def _spread(example: str) -> list[Field]:
    return [
        *means.sd_of_pairs(_SD, _SD_HELP, example, when=~_CROSSOVER),
        Box("sd_within", "SD within subjects", when=_CROSSOVER, option="sd", example=example),
        *means.second_sd(_WELCH),
        means.PAIR_CORRELATION,
        *planning.covariates(_ADJUSTED),
        *under(_CLUSTERED, *means.CLUSTERS),
    ]


_SUBJECTS = Section(
    "The subjects",
    [
        *planning.two_sizes(when=_PARALLEL & ~_CLUSTERED),
        *planning.two_sizes("arm", "Clusters", when=_CLUSTERED),
        *means.sequence_sizes(),
        *under(PAIRED | _ONE, *planning.one_size(depending((PAIRED, "Number of pairs"), otherwise="Sample size"))),
    ],
)


def _more(*, assurance: bool = True) -> Section:
    return more(
        *pilot(when=~chosen("sd2_as", "sd2"), assurance=assurance),
        planning.method(_WELCH | _ADJUSTED, "with known variances and balanced covariates"),
        lost=depending((_CLUSTERED, means.WHOLE_CLUSTERS), otherwise=planning.LOST),
    )


_SOLVE = solve_for(effect="", question="equivalence")
_DIFFERENCE = Box("diff", "True difference", "New minus standard; 0 if they are really alike", default="0")


ONE_TEST_LEVEL = Box("alpha", "One-sided level", "0.025 matches a 95% interval", default="0.025")
TWO_TESTS_LEVEL = Box("alpha", "Level of each test", "0.05 matches a 90% interval", default="0.05")
BETTER = Choice("better", "Better values are", picks=[Pick("higher", "Higher"), Pick("lower", "Lower")])

_NON_INFERIORITY = Form(
    "non-inferiority",
    "Non-inferiority",
    "Show that a new treatment is not worse than the standard by more than a margin",
    "equivalence",
    [
        _SOLVE,
        _DESIGN,
        Section(
            "The claim",
            [BETTER, Box("margin", "Margin", "How much worse is still acceptable, in the data's units", example="4")],
        ),
        Section("What you expect", [_DIFFERENCE, *_spread("10")]),
        _SUBJECTS,
        Section("The test", [POWER, ONE_TEST_LEVEL]),
        _more(),
    ],
    preface=lambda screen: f"This is a plan to show non-inferiority, with a margin of {screen.text('margin')}.",
)


def _symmetric(known: Known) -> float:
    low, high = known["bounds"]
    if low != -high:
        raise ValueError("these bounds are no one margin")
    return float(high)


_TWO_BOUNDS = chosen("margin_as", "bounds")
_EQUIVALENCE = Form(
    "equivalence-trial",
    "Equivalence",
    "Show that a difference of means lies within a margin, on both sides",
    "equivalence",
    [
        _SOLVE,
        _DESIGN,
        Section(
            "The claim",
            [
                ways(
                    "margin_as",
                    "The margin",
                    Pick("margin", "The same on both sides"),
                    Pick("bounds", "A lower and an upper bound"),
                    converts=True,
                    wide=True,
                ),
                Box(
                    "margin",
                    "Margin",
                    "The largest difference that does not matter, in the data's units",
                    when=~_TWO_BOUNDS,
                    example="5",
                    found=_symmetric,
                    wide=True,
                ),
                *under(
                    _TWO_BOUNDS,
                    Box("low", "Lower bound", option="bounds", place=0, found=lambda known: known["bounds"][0]),
                    Box("high", "Upper bound", option="bounds", place=1, found=lambda known: known["bounds"][1]),
                ),
            ],
        ),
        Section("What you expect", [_DIFFERENCE, *_spread("10")]),
        _SUBJECTS,
        Section("The test", [POWER, TWO_TESTS_LEVEL]),
        _more(),
    ],
    preface="This is a plan to show equivalence.",
)

_ONE_SIDED = chosen("claim", "higher", "lower")
_BIOEQUIVALENCE = Form(
    "bioequivalence",
    "Bioequivalence",
    "Show that a ratio of geometric means, as of AUC or Cmax, lies within fixed limits",
    "equivalence",
    [
        _SOLVE,
        Section("The design", [Choice("design", "Design", picks=[*_CROSSOVERS, _TWO_GROUPS, _PAIRS], wide=True)]),
        Section(
            "What you expect",
            [
                Box("cv", "CV", "Within subjects, such as 25%", when=~_PARALLEL, example="25%"),
                Box("cv_total", "Total CV", "Between and within subjects", when=_PARALLEL, option="cv", example="40%"),
                Box("gmr", "True ratio", "Test over reference", default="0.95"),
            ],
        ),
        Section(
            "The claim",
            [
                ways(
                    "claim",
                    "The ratio is to be shown",
                    Pick("both", "Between two limits"),
                    Pick("higher", "Above a lower limit (non-inferiority)", sets={"better": "higher"}),
                    Pick("lower", "Below an upper limit (non-superiority)", sets={"better": "lower"}),
                    help="Limits that are scaled to the CV are not supported; R's PowerTOST has them",
                    wide=True,
                ),
                Box("low", "Lower limit", option="bounds", place=0, when=~_ONE_SIDED, default="0.8"),
                Box("high", "Upper limit", option="bounds", place=1, when=~_ONE_SIDED, default="1.25"),
                Box("low", "Lower limit", option="theta1", when=chosen("claim", "higher"), default="0.8"),
                Box("high", "Upper limit", option="theta2", when=chosen("claim", "lower"), default="1.25"),
            ],
        ),
        _SUBJECTS,
        Section("The test", [POWER, TWO_TESTS_LEVEL.only(~_ONE_SIDED), ONE_TEST_LEVEL.only(_ONE_SIDED)]),
        more(*pilot("CV")),
    ],
)

_INTERVAL = [
    Box("confidence", "Confidence", "Of the interval", default="0.95"),
    Box(
        "assurance",
        "Assurance",
        "The chance that it comes out so narrow, such as 0.9. If this is empty, it does about half the time.",
        when=SIZE_SOUGHT,
        optional=True,
        wide=True,
    ),
]
_OF_PRECISION = solve_for(effect="", power="Assurance")

_PRECISION = Form(
    "precision",
    "A margin of error",
    "Estimate a mean or a difference to within so many units",
    "sample-size",
    [
        _OF_PRECISION,
        _DESIGN,
        Section("What you expect", _spread("9")),
        Section(
            "The interval",
            [
                Box("half_width", "Margin of error", "Half the interval's width, in the data's units", example="4"),
                *_INTERVAL,
            ],
        ),
        _SUBJECTS,
        _more(assurance=False),
    ],
)

_PRECISION_OF_D = Form(
    "precision-of-d",
    "A narrow interval for d",
    "Estimate a standardised effect to within so many SDs",
    "sample-size",
    [
        _OF_PRECISION,
        Section(
            "What you expect",
            [
                Choice("design", "Design", picks=[_TWO_GROUPS, _PAIRS, _ONE_GROUP], wide=True),
                Box("d", "Effect size d", "The interval widens a little as this grows", example="0.75", wide=True),
            ],
        ),
        Section("The interval", [Box("width", "Whole width", "From end to end, in SDs", example="0.5"), *_INTERVAL]),
        _SUBJECTS,
        more(),
    ],
)

FORMS = [_NON_INFERIORITY, _EQUIVALENCE, _BIOEQUIVALENCE, _PRECISION, _PRECISION_OF_D]
