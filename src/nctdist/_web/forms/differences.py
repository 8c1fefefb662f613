"""The result of comparing two means, or one with a value: its size, its test against a margin, and its Bayes factor."""

from nctdist._web.columns import ColumnPick, LabelPick
from nctdist._web.conditions import ALWAYS, NEVER, When, chosen, depending, filled
from nctdist._web.fields import ON, Box, Choice, Field, Form, Pick, Section, under, ways
from nctdist._web.forms import margins, reading
from nctdist._web.forms.reading import FROM_FILE

_SUMMARY, _REPORTED = chosen("input", "summary"), chosen("input", "t", "d")
_GROUPS, _PAIRS, _ONE = (chosen("design", name) for name in ("groups", "pairs", "one"))
_LONG, _WIDE = chosen("layout", "long"), chosen("layout", "wide")
_MANY_GROUPS = When(lambda screen: bool(screen.preview and screen.preview.labels.get(screen.text("by"), [])[2:]))


def _study(first: str, second: str, *, ordered: When = NEVER) -> list[Section]:
    """The design and its data. `first` and `second` name the two sides, which must be chosen if they are `ordered`."""
    named = ordered | _MANY_GROUPS
    side = depending((_PAIRS, "post"), otherwise="treated"), depending((_PAIRS, "pre"), otherwise="control")
    sample = depending(
        (_GROUPS & _LONG, "scores.csv"), (_GROUPS, "scores-wide.csv"), (_LONG, "visits.csv"), otherwise="pressure.csv"
    )
    of_file: list[Field] = [
        ways(
            "layout",
            "The file has",
            Pick("long", "A column of values, and one of groups", _GROUPS),
            Pick("wide", depending((_GROUPS, "A column for each group"), otherwise="A row for each pair")),
            Pick("long", "A row for each measurement", _PAIRS),
            when=~_ONE,
            wide=True,
        ),
        *reading.source(sample),
        reading.measurements(depending((_ONE, "after"), otherwise="score"), when=~_WIDE),
        ColumnPick("column", first, when=_WIDE, example=depending((_PAIRS, "after"), otherwise="treated")),
        ColumnPick("versus", second, when=_WIDE, example=depending((_PAIRS, "before"), otherwise="control")),
        *under(
            _LONG,
            ColumnPick(
                "by",
                depending((_PAIRS, "Occasions"), otherwise="Groups"),
                example=depending((_PAIRS, "visit"), otherwise="group"),
            ),
            ColumnPick(
                "id", "Subjects", "The column that tells whose each row is", when=_PAIRS, example="subject", wide=True
            ),
            LabelPick("first", first, when=named, option="groups", place=0, of="by", example=side[0]),
            LabelPick(
                "first", first, when=~named, option="groups", place=0, of="by", optional=True, blank="As in the file"
            ),
            LabelPick(
                "second", second, when=named | filled("first"), option="groups", place=1, of="by", example=side[1]
            ),
        ),
        reading.ROWS,
    ]
    design = [
        reading.what_you_have(
            reading.FILE, Pick("summary", "Means and SDs"), Pick("t", "A reported t"), Pick("d", "A reported d")
        ),
        ways(
            "design",
            "Design",
            Pick("groups", "Two independent groups"),
            Pick("pairs", "Pairs, such as before and after", sets={"paired": ON}),
            Pick("one", "One group, against a value"),
            wide=True,
        ),
    ]
    figures: list[Field] = [
        Box("mean", depending((_ONE, "Mean"), otherwise=f"{first}: mean"), when=_SUMMARY, example="75.1"),
        Box("sd", depending((_ONE, "SD"), otherwise=f"{first}: SD"), when=_SUMMARY, example="6.8"),
        Box("mean2", f"{second}: mean", when=_SUMMARY & ~_ONE, example="71.5"),
        Box("sd2", f"{second}: SD", when=_SUMMARY & ~_ONE, example="9.2"),
        Box("t", "t statistic", when=chosen("input", "t"), example="2.7", found="t", wide=True),
        Box(
            "d",
            "Cohen's d",
            depending((_PAIRS, "Over the SD of the differences")),
            when=chosen("input", "d"),
            example="0.68",
            found="d",
            wide=True,
        ),
        Box(
            "n",
            depending((_GROUPS, f"{first}: size"), (_PAIRS, "Number of pairs"), otherwise="Sample size"),
            example="35",
        ),
        Box("n2", f"{second}: size", when=_GROUPS, example="29"),
        Box("correlation", "Correlation within pairs", when=_SUMMARY & _PAIRS, example="0.7"),
    ]
    value = Box(
        "mu",
        "The value that it is compared with",
        when=_ONE & ~_REPORTED,
        example=depending((FROM_FILE, "140"), otherwise="72"),
        wide=True,
    )
    return [
        Section("", design),
        Section("The data", [*under(FROM_FILE, *of_file), *under(~FROM_FILE, *figures), value]),
    ]


STANDARDIZER = Choice(
    "standardizer",
    "The SD that d is over",
    picks=[
        Pick("", depending((_PAIRS, "That of the differences (d_z)"), otherwise="The pooled SD (Student's test)")),
        Pick(
            "average", depending((_PAIRS, "The two SDs averaged (d_av)"), otherwise="The two averaged (Welch's test)")
        ),
        Pick("control", "That of the second alone (Glass)"),
    ],
    wide=True,
)
_NULL = Box("mu", "The difference that counts as none", "0, if this is empty", optional=True, wide=True)
_OF_TWO = ~(_ONE | _REPORTED)


def _form(slug: str, title: str, summary: str, *sections: Section, sets: dict[str, str] | None = None) -> Form:
    return Form(slug, title, summary, "effect", [*sections, reading.how_it_is_read()], sets or {})


DIFFERENCE = _form(
    "difference",
    "The difference of two means",
    "In its own units and as Cohen's d, with confidence intervals",
    *_study("First group", "Second group"),
    Section("The interval", [*reading.interval(), STANDARDIZER.only(_OF_TWO)]),
    Section("More options", [_NULL.only(_OF_TWO)], folded=True),
)

_ONE_SIDED = chosen("claim", "higher", "lower")
_IN_UNITS = chosen("margin_as", "margin")
WITHIN_MARGIN = _form(
    "margin-result",
    "Was it non-inferior, or equivalent?",
    "Test a result against its margin",
    *_study("New", "Standard", ordered=ALWAYS),
    Section(
        "The claim",
        [
            ways(
                "claim",
                "To be shown",
                Pick("higher", "Non-inferiority, where higher is better", sets={"better": "higher"}),
                Pick("lower", "Non-inferiority, where lower is better", sets={"better": "lower"}),
                Pick("both", "Equivalence"),
                wide=True,
            ),
            ways(
                "margin_as",
                "Give the margin",
                Pick("margin", "In the data's units", ~_REPORTED),
                Pick("units", "As two bounds, in the data's units", ~(_REPORTED | _ONE_SIDED)),
                Pick("bounds", "As two bounds on d, in SDs"),
                wide=True,
            ),
            Box("margin", "Margin", "The largest difference that does not matter", when=_IN_UNITS, example="3"),
            *under(
                chosen("margin_as", "units"),
                Box("low", "Lower bound", option="margin", place=0, example="-3"),
                Box("high", "Upper bound", option="margin", place=1, example="15"),
            ),
            *under(
                chosen("margin_as", "bounds"),
                Box("low_d", "Lower bound on d", option="bounds", place=0, example="-0.5"),
                Box("high_d", "Upper bound on d", option="bounds", place=1, example="0.5"),
            ),
            margins.ONE_TEST_LEVEL.only(_ONE_SIDED),
            margins.TWO_TESTS_LEVEL.only(~_ONE_SIDED),
            STANDARDIZER.only(_OF_TWO),
        ],
    ),
    Section("More options", reading.interval(), folded=True),
)

BAYES = _form(
    "bayes-factor",
    "A Bayes factor",
    "How much the data favour an effect over none, for a t test",
    *_study("First group", "Second group"),
    Section(
        "The prior",
        [
            Choice(
                "alternative",
                "The effect may be",
                picks=[
                    Pick("two-sided", "Of either sign"),
                    Pick("greater", "Only positive"),
                    Pick("less", "Only negative"),
                ],
            ),
            Box("prior_scale", "Scale of the prior", "A Cauchy prior on d; 0.707 if this is empty", optional=True),
        ],
    ),
    sets={"bayes": ON},
)
