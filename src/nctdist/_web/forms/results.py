"""The results of analyses other than one difference: shares of variance, associations, fit, and tables of studies."""

from typing import TYPE_CHECKING

from nctdist._web.columns import ColumnPick, ColumnPicks
from nctdist._web.conditions import ALWAYS, When, chosen, depending, filled
from nctdist._web.fields import COUNT, ON, Box, Field, Form, Pick, Section, Tick, under, ways
from nctdist._web.forms import differences, others, reading
from nctdist._web.forms.reading import FROM_FILE, how_it_is_read, interval, what_you_have
from nctdist._web.grids import ONE_ROW, BoxGrid, GridShape, numbered

if TYPE_CHECKING:
    from nctdist._web.screen import Screen

_INTERVAL = Section("The interval", interval())
_SUMMARY, _REPORTED = chosen("input", "summary"), chosen("input", "f", "eta2")
_GROUPS, _LONG, _WIDE = (chosen("layout", name) for name in ("groups", "long", "wide"))
_WITHIN = chosen("term", "within")


def _groups(screen: "Screen") -> GridShape:
    return GridShape(ONE_ROW, numbered(screen, COUNT, "Group"))


_F = Box("f", "F statistic", when=chosen("input", "f"), example="5", found="f", wide=True)

_VARIANCE = Form(
    "variance-explained",
    "Several groups, or repeated measures",
    "The η² and ω² of each term of an ANOVA, with confidence intervals",
    "effect",
    [
        Section(
            "",
            [
                what_you_have(
                    reading.FILE._replace(sets={"anova": ON}),
                    Pick("summary", "Each group's mean and SD"),
                    Pick("f", "A reported F"),
                    Pick("eta2", "A reported partial η²"),
                )
            ],
        ),
        Section(
            "The data",
            [
                *under(
                    FROM_FILE,
                    ways(
                        "layout",
                        "The file has",
                        Pick("groups", "Independent groups"),
                        Pick("long", "Repeated measures, in rows"),
                        Pick("wide", "Repeated measures, in columns"),
                        wide=True,
                    ),
                    *reading.source(
                        depending((_GROUPS, "strength.csv"), (_LONG, "growth.csv"), otherwise="growth-wide.csv")
                    ),
                    reading.measurements(depending((_GROUPS, "strength"), otherwise="height"), when=~_WIDE),
                    ColumnPick("id", "Subjects", "Whose each row is", when=_LONG, example="plant"),
                    ColumnPicks("by", "Groups", "Several columns are crossed", when=_GROUPS, example="lot"),
                    ColumnPicks("by", "Factors within subjects", "Such as the time", when=_LONG, example="week"),
                    ColumnPicks("stack", "The repeated measurements", when=_WIDE, example="week1 week2 week3", least=2),
                    ColumnPicks(
                        "between",
                        "Factors between subjects",
                        "Such as the group",
                        when=~_GROUPS,
                        example="feed",
                        optional=True,
                    ),
                    reading.ROWS,
                ),
                *under(
                    _SUMMARY,
                    Box(COUNT, "Number of groups", option=None, default="3"),
                    ways("split", "Their sizes", Pick("equal", "Equal"), Pick("unequal", "Unequal")),
                    BoxGrid("means", "Means", lay_out=_groups, example="10 12 15"),
                    BoxGrid("sds", "SDs", lay_out=_groups, example="6 5.5 6.2"),
                    Box("n", "Size of each group", when=chosen("split", "equal"), example="20"),
                    BoxGrid("sizes", "Sizes", when=chosen("split", "unequal"), lay_out=_groups, found="n"),
                ),
                *under(
                    _REPORTED,
                    _F,
                    Box(
                        "eta2",
                        "Partial η²",
                        when=chosen("input", "eta2"),
                        example="0.16",
                        found="eta_squared",
                        wide=True,
                    ),
                    ways(
                        "term",
                        "The term is",
                        Pick("between", "Between subjects"),
                        Pick("within", "Within subjects"),
                        wide=True,
                    ),
                    Box("dfn", "Its degrees of freedom", example=depending((_WITHIN, "2"), otherwise="3")),
                    Box("dfd", "Those of the error", example=depending((_WITHIN, "58"), otherwise="76")),
                    Box(
                        "total",
                        "Number of subjects",
                        "Needed if the design has other terms",
                        when=~_WITHIN,
                        optional=True,
                        wide=True,
                    ),
                    Box("total", "Number of subjects", when=_WITHIN, example="30"),
                    Box("measurements", "Measurements of each", when=_WITHIN, example="3"),
                ),
            ],
        ),
        _INTERVAL,
        how_it_is_read(),
    ],
)

_CORRELATION = Form(
    "correlation-result",
    "An observed correlation",
    "Pearson's r, with its exact confidence interval",
    "effect",
    [
        Section("", [what_you_have(reading.FILE._replace(sets={"association": ON}), Pick("r", "A reported r"))]),
        Section(
            "The data",
            [
                *under(
                    FROM_FILE,
                    *reading.source("pressure.csv"),
                    ColumnPick("column", "One measurement", example="after"),
                    ColumnPick("versus", "The other", example="before"),
                    reading.ROWS,
                ),
                *under(
                    ~FROM_FILE,
                    Box("correlation", "Correlation r", example="0.4"),
                    Box("n", "Number of pairs", example="30"),
                ),
            ],
        ),
        _INTERVAL,
        how_it_is_read(),
    ],
)

_REGRESSION = Form(
    "r-squared",
    "The R² of a regression",
    "Its confidence interval, from the reported figures",
    "effect",
    [
        Section("", [what_you_have(Pick("r2", "A reported R²"), Pick("f", "A reported F"))]),
        Section(
            "The figures",
            [
                Box(
                    "r2",
                    "R²",
                    "Not the adjusted one",
                    when=chosen("input", "r2"),
                    example="0.3",
                    found="eta_squared",
                    wide=True,
                ),
                _F,
                Box("predictors", "Number of predictors", example="4"),
                Box("n", "Number of subjects", example="60"),
                others.OBSERVED,
            ],
        ),
        _INTERVAL,
    ],
)

_COUNTED, _CHI2 = chosen("input", "counts"), chosen("input", "chi2")
_COUNTS = Form(
    "association",
    "An observed table of counts",
    "Cramér's V of two classifications, with its confidence interval",
    "effect",
    [
        Section(
            "",
            [
                what_you_have(
                    Pick("counts", "A file with a count in each row"),
                    Pick("subjects", "A file with a subject in each row", sets={"association": ON}),
                    Pick("chi2", "A reported chi-square"),
                )
            ],
        ),
        Section(
            "The data",
            [
                *under(
                    ~_CHI2,
                    *reading.source(depending((_COUNTED, "outcomes.csv"), otherwise="patients.csv")),
                    ColumnPick("first", "One classification", option="by", place=0, example="arm"),
                    ColumnPick("second", "The other", option="by", place=1, example="outcome"),
                    ColumnPick("count", "Counts", when=_COUNTED, example="count"),
                    reading.ROWS,
                ),
                *under(
                    _CHI2,
                    Box("chi2", "Chi-square statistic", example="12.6"),
                    Box("n", "Number of subjects", example="200"),
                    *others.ROWS_AND_COLUMNS,
                ),
            ],
        ),
        _INTERVAL,
        how_it_is_read(~_CHI2),
    ],
)

_FIT = Form(
    "rmsea",
    "The RMSEA of a fitted model",
    "Its confidence interval, for a structural equation model",
    "effect",
    [
        Section("", [what_you_have(Pick("chi2", "The model's chi-square"), Pick("rmsea", "Its RMSEA"))]),
        Section(
            "The figures",
            [
                Box("chi2", "Chi-square statistic", when=_CHI2, example="85.3", found="chi2", wide=True),
                Box("rmsea", "RMSEA", when=~_CHI2, found="rmsea", wide=True),
                Box("df", "Degrees of freedom", example="24", several=False),
                Box("n", "Number of subjects", example="301"),
            ],
        ),
        Section("The interval", interval(confidence="0.9")),
    ],
)

_CV = Form(
    "coefficient-of-variation",
    "A coefficient of variation",
    "Exact limits for a CV, as of an assay's precision",
    "effect",
    [
        Section(
            "The figures",
            [
                Box("cv", "CV", "The SD over the mean, such as 2%", example="2%"),
                Box("n", "Number of values", example="6"),
            ],
        ),
        _INTERVAL,
    ],
)

_PAIRS = chosen("design", "pairs")
_OF_MEANS, _OF_D = chosen("columns_as", "means"), chosen("columns_as", "d")


def _named(when: When, *columns: tuple[str, str]) -> list[Field]:
    """The columns of a table of studies, each with its usual name and its label, in the order that `effect` takes."""
    return [
        ColumnPick(name, label, when=when, option="columns", place=place, example=name)
        for place, (name, label) in enumerate(columns)
    ]


_FIRST = ("m1", "First mean"), ("sd1", "First SD")
_SECOND = ("m2", "Second mean"), ("sd2", "Second SD")
_STUDIES = Form(
    "studies",
    "A table of studies",
    "The d, g and variance of each row, as for a meta-analysis",
    "effect",
    [
        Section(
            "The data",
            [
                ways(
                    "design",
                    "Each study has",
                    Pick("groups", "Two independent groups"),
                    Pick("pairs", "Pairs", sets={"paired": ON}),
                    wide=True,
                ),
                ways(
                    "columns_as",
                    "Its columns",
                    Pick("usual", "Are named m1, sd1, n1 or the like"),
                    Pick("means", "Are means and SDs, to choose"),
                    Pick("d", "Are values of d, to choose"),
                    wide=True,
                ),
                *reading.source(depending((_OF_D, "effects.csv"), otherwise="trials.csv"), option="table"),
                Box(
                    "correlation",
                    "Correlation within pairs",
                    "For every study. Leave it empty if the file has a column of them.",
                    when=_PAIRS & ~_OF_D,
                    example="0.5",
                    optional=True,
                    wide=True,
                ),
                *_named(_OF_MEANS & ~_PAIRS, *_FIRST, ("n1", "First size"), *_SECOND, ("n2", "Second size")),
                *_named(_OF_MEANS & _PAIRS, *_FIRST, ("n1", "Number of pairs"), *_SECOND),
                ColumnPick(
                    "r", "Correlations", when=_OF_MEANS & _PAIRS & ~filled("correlation"), option="columns", place=5
                ),
                Tick(
                    "standard_errors",
                    "Those SDs are standard errors",
                    "A column whose name says so, such as SEM, is always taken for one",
                    when=_OF_MEANS,
                ),
                *_named(_OF_D & ~_PAIRS, ("d", "Values of d"), ("n1", "First size"), ("n2", "Second size")),
                *_named(_OF_D & _PAIRS, ("d", "Values of d"), ("n1", "Number of pairs")),
                reading.ROWS,
            ],
        ),
        Section("The intervals", [*interval(), differences.STANDARDIZER.only(~_OF_D)]),
        how_it_is_read(ALWAYS, summaries=False),
    ],
)

_NONCENTRALITY = Form(
    "noncentrality",
    "A noncentrality",
    "Confidence limits for that of a t or a chi-square statistic",
    "effect",
    [
        Section(
            "The figures",
            [
                ways("statistic", "The statistic", Pick("t", "t"), Pick("chi2", "Chi-square"), wide=True),
                Box("t", "Its value", when=chosen("statistic", "t"), example="2.7"),
                Box("chi2", "Its value", when=chosen("statistic", "chi2"), example="45.3"),
                Box("df", "Degrees of freedom", example="20", several=False),
            ],
        ),
        _INTERVAL,
    ],
)

FORMS = [
    differences.DIFFERENCE,
    differences.WITHIN_MARGIN,
    _VARIANCE,
    _CORRELATION,
    _REGRESSION,
    _COUNTS,
    _FIT,
    _STUDIES,
    differences.BAYES,
    _CV,
    _NONCENTRALITY,
]
