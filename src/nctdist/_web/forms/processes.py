"""Tolerance limits and basis values, a verification from its size to its verdict, capability, and sampling plans."""

from nctdist._web.carrying import SOLVE
from nctdist._web.columns import ColumnPick, ColumnPicks
from nctdist._web.conditions import ALWAYS, Text, When, chosen, depending, filled, is_set, on
from nctdist._web.fields import ON, Box, Choice, Field, Form, Pick, Section, under, ways
from nctdist._web.forms import planning, reading
from nctdist._web.forms.reading import FROM_FILE, how_it_is_read, what_you_have

_SUMMARY = Pick("summary", "Their number, mean and SD")
_LOGNORMAL, _BY_RANK = chosen("model", "lognormal"), chosen("model", "ranks")
_STACKED = chosen("layout", "stack")
_CONFIDENCE = Box("confidence", "Confidence", "That the claim is true", default="0.95")
_SEPARATELY = ColumnPicks("by", "A separate answer for each", "Such as each condition or material", optional=True)
_OF_SHAFTS = "100", "10.01", "0.01", ("2.3036", "0.001")  # an example's size, mean and SD; and those of its logarithms
_SIDE = Choice(
    "side", "Limits", picks=[Pick("lower", "Lower"), Pick("upper", "Upper"), Pick("both", "Both")], wide=True
)


def _specification(lower: Text, upper: Text = "", *, help: str = "") -> list[Field]:
    """The limits, with their examples. One at least is needed, unless they come with other `help`."""

    def example(text: Text) -> Text:  # no limit of the example's may join one of the person's
        return lambda screen: "" if (is_set("lsl") | is_set("usl")).holds(screen) else on(screen, text)

    return [
        Box("lsl", "Lower limit (LSL)", help or "Give either limit, or both", optional=True, example=example(lower)),
        Box("usl", "Upper limit (USL)", optional=True, example=example(upper), or_else="" if help else "lsl"),
    ]


def _coverage(default: str, label: str = "Coverage") -> Box:
    return Box("coverage", label, "The share of the population", default=default)


def _model(*, ranks: bool = True) -> Choice:
    picks = [Pick("normal", "Normal"), Pick("lognormal", "Lognormal", ~chosen("input", "size"), {"log": ON})]
    if ranks:
        picks.append(Pick("ranks", "Unknown, so go by rank", FROM_FILE, {"nonparametric": ON}))
    return ways("model", "Distribution", *picks, wide=True)


def _summary(when: When, n: str, mean: str, sd: str, logs: tuple[str, str]) -> list[Field]:
    """A sample's figures, with examples for normal data and, in `logs`, for lognormal data."""
    return under(
        when,
        Box(
            "mean",
            depending((_LOGNORMAL, "Mean of the natural logs"), otherwise="Mean"),
            example=depending((_LOGNORMAL, logs[0]), otherwise=mean),
        ),
        Box(
            "sd",
            depending((_LOGNORMAL, "SD of the natural logs"), otherwise="SD"),
            example=depending((_LOGNORMAL, logs[1]), otherwise=sd),
        ),
        Box("n", "Sample size", example=n),
    )


def _limits(
    slug: str,
    title: str,
    summary: str,
    claim: list[Field],
    *,
    batch: str = "",
    one_sided: When = ALWAYS,
    factor: bool = True,
    preface: Text = "",
) -> Form:
    """A form for tolerance limits. Batches are offered where the claim is `one_sided`, and may be in the example."""
    sample, column = ("strength.csv", "strength") if batch else ("shafts.csv", "diameter")
    figures = ("30", "412", "9.5", ("6.02", "0.023")) if batch else _OF_SHAFTS
    inputs = [reading.FILE, _SUMMARY]
    if factor:
        inputs.append(Pick("size", "Only the sample size, for the factor k"))
    of_file: list[Field] = [
        ways("layout", "The values are in", Pick("column", "One column"), Pick("stack", "Several columns"), wide=True),
        *reading.source(depending((_STACKED, "bores-wide.csv"), otherwise=sample)),
        reading.measurements(column, when=~_STACKED),
        ColumnPicks(
            "stack", "Measurements", "They are all one sample", when=_STACKED, example="bore1 bore2 bore3", least=2
        ),
        ColumnPick(
            "batch",
            "Batches",
            "One limit for batches to come, allowing for their differences",
            when=(one_sided & ~_BY_RANK) | is_set("batch"),  # chosen batches are never dropped in silence
            example=depending((~_STACKED, batch)),
            optional=True,
        ),
        _SEPARATELY,
        reading.ROWS,
    ]
    data: list[Field] = [
        *under(FROM_FILE, *of_file),
        *_summary(chosen("input", "summary"), *figures),
        Box("n", "Sample size", when=chosen("input", "size"), example="30"),
        Box("df", "Degrees of freedom of the SD", "If it is pooled, and so not n - 1", when=~FROM_FILE, optional=True),
    ]
    sections = [Section("The claim", claim), Section("The data", [what_you_have(*inputs), _model(), *data])]
    return Form(slug, title, summary, "tolerance", [*sections, how_it_is_read()], preface=preface)


_TOLERANCE = _limits(
    "tolerance-limits",
    "Tolerance limits",
    "Limits that hold a stated share of the population, with a stated confidence",
    [_SIDE, _coverage("0.9"), _CONFIDENCE],
    one_sided=~chosen("side", "both"),
)
_BASIS = _limits(
    "basis-values",
    "B-basis and A-basis",
    "The strength that a material can be designed to, as in CMH-17",
    [
        ways(
            "basis",
            "Basis value",
            Pick("b", "B-basis: 90% lie above it", sets={"coverage": "0.9"}),
            Pick("a", "A-basis: 99% lie above it", sets={"coverage": "0.99"}),
            help="With 95% confidence",
            wide=True,
        )
    ],
    batch="lot",
    preface=lambda screen: f"The lower tolerance limit is the {screen.text('basis').upper()}-basis value.",
)
_VERDICT = _limits(
    "verification",
    "Did the units pass?",
    "The verdict of a verification: whether the tolerance limits lie within the specification",
    [*_specification("9.95"), _coverage("0.95", "Reliability"), _CONFIDENCE],
    one_sided=~(filled("lsl") & filled("usl")),
    factor=False,
)

_UNITS = Form(
    "units-to-test",
    "How many units to test",
    "The size of a verification that is likely to pass, for normal measurements",
    "sample-size",
    [
        planning.solve_for(effect="", power="Chance of passing"),
        Section(
            "The claim",
            [*_specification("15"), _coverage("0.95", "Reliability"), _CONFIDENCE],
        ),
        Section("What you expect", [Box("mean", "True mean", example="21"), Box("sd", "True SD", example="2")]),
        Section(
            "The test",
            [
                Box(
                    "power",
                    "Chance of passing",
                    "If the units are as you expect",
                    when=planning.SIZE_SOUGHT,
                    default="0.9",
                ),
                *planning.one_size("Number of units"),
            ],
        ),
        planning.more(*planning.pilot(), lost="The share of units that will give no result, such as 10%"),
    ],
    sets={"test": "tolerance"},
    preface="This is a plan for a verification, whose power is its chance of passing.",
)
_RANKS = Form(
    "units-by-rank",
    "How many units, for any distribution",
    "The size at which the extreme values are tolerance limits, as when none may fail",
    "tolerance",
    [
        Section(
            "The claim",
            [
                _SIDE,
                _coverage("0.95"),
                _CONFIDENCE,
                Box("n", "Units that you have", "To find what that many can claim", optional=True, wide=True),
            ],
        )
    ],
    sets={"nonparametric": ON},
)

_SUBGROUPS = chosen("subgroups", "column", "size", "stack")
_ROWS = chosen("subgroups", "stack")
_CAPABILITY = Form(
    "process-capability",
    "Process capability",
    "Ppk and Cpk, and the share out of specification, with confidence intervals",
    "capability",
    [
        Section(
            "The data",
            [
                what_you_have(reading.FILE, _SUMMARY),
                _model(ranks=False),
                *under(
                    FROM_FILE,
                    ways(
                        "subgroups",
                        "Subgroups",
                        Pick("none", "None, so Pp and Ppk alone"),
                        Pick("column", "Labelled by a column"),
                        Pick("size", "So many values in succession"),
                        Pick("stack", "One in each row"),
                        help="Cp and Cpk rest on the spread within them",
                        wide=True,
                    ),
                    *reading.source(
                        depending((_ROWS, "bores-wide.csv"), (_SUBGROUPS, "bores.csv"), otherwise="shafts.csv")
                    ),
                    reading.measurements(depending((_SUBGROUPS, "bore"), otherwise="diameter"), when=~_ROWS),
                    ColumnPicks("stack", "Measurements", when=_ROWS, example="bore1 bore2 bore3 bore4 bore5", least=2),
                    ColumnPicks(
                        "subgroup",
                        "Labels of the subgroups",
                        "Several columns are crossed",
                        when=chosen("subgroups", "column"),
                        example="hour",
                    ),
                    Box(
                        "subgroup_size",
                        "Size of a subgroup",
                        "1 takes the moving range",
                        when=chosen("subgroups", "size"),
                        example="5",
                    ),
                    _SEPARATELY,
                    reading.ROWS,
                ),
                *_summary(~FROM_FILE, *_OF_SHAFTS),
            ],
        ),
        Section(
            "The specification",
            [
                *_specification(
                    depending((_SUBGROUPS, "24.95"), otherwise="9.95"),
                    depending((_SUBGROUPS, "25.05"), otherwise="10.05"),
                ),
                Box("target", "Target", "The nominal value, for Cpm", optional=True),
            ],
        ),
        Section("The intervals", reading.interval("The least each index can be", "The most each index can be")),
        how_it_is_read(),
    ],
)

_FIND, _OF_FILE, _OF_FIGURES = (chosen(SOLVE, task) for task in ("plan", "file", "figures"))
_IS_VERDICT = _OF_FILE | _OF_FIGURES
_SAMPLING = Form(
    "sampling-plan",
    "A sampling plan",
    "How many items to inspect by variables, and whether to accept a lot",
    "plan",
    [
        Section(
            "",
            [
                ways(
                    SOLVE,
                    "Task",
                    Pick("plan", "Find a plan"),
                    Pick("risks", "Find the risks of an existing plan"),
                    Pick("file", "Judge a lot from its measurements"),
                    Pick("figures", "Judge a lot from its mean and SD"),
                    converts=True,
                    wide=True,
                )
            ],
        ),
        Section(
            "The plan",
            [
                *under(
                    ~_IS_VERDICT,
                    Box("aql", "Acceptable quality (AQL)", "The share defective, such as 1%", example="1%"),
                    Box("rql", "Rejectable quality (RQL)", "Also called the LTPD", example="5%"),
                ),
                Box("alpha", "Producer's risk", "Of rejecting a lot at the AQL", when=_FIND, default="0.05"),
                Box("beta", "Consumer's risk", "Of accepting a lot at the RQL", when=_FIND, default="0.1"),
                Box("n", "Sample size", when=~(_FIND | _OF_FILE), example="55", found="n"),
                Box("n", "Sample size", "The plan's, to check the file's", when=_OF_FILE, optional=True, found="n"),
                Box(
                    "k",
                    "Constant k",
                    "How many SDs the mean must lie inside a limit",
                    when=~_FIND,
                    example="1.95",
                    found="k",
                ),
            ],
        ),
        Section(
            "The lot",
            [
                *under(
                    _OF_FILE, *reading.source("shafts.csv"), reading.measurements("diameter"), _SEPARATELY, reading.ROWS
                ),
                *under(_OF_FIGURES, Box("mean", "Mean", example="10.01"), Box("sd", "SD", example="0.015")),
            ],
        ),
        Section(
            "The specification",
            [
                *under(_IS_VERDICT, *_specification("9.95", "10.05")),
                *under(~_IS_VERDICT, *_specification("", help="Two limits change the rule")),
            ],
        ),
        how_it_is_read(_OF_FILE),
    ],
)

FORMS = [_TOLERANCE, _BASIS, _UNITS, _RANKS, _VERDICT, _CAPABILITY, _SAMPLING]
