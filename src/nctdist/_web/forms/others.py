"""Plans for rates and counts, for correlations and regressions, for several outcomes, and for the fit of a model."""

import math
from typing import TYPE_CHECKING

from nctdist._web.carrying import EFFECT_AS
from nctdist._web.conditions import ALWAYS, chosen, depending
from nctdist._web.fields import COUNT, ON, Box, Choice, Form, Known, Pick, Section, under, ways
from nctdist._web.forms import planning
from nctdist._web.forms.planning import (
    HAS_EFFECT,
    effect_as,
    given_as,
    method,
    more,
    one_size,
    sides,
    solve_for,
    the_test,
)
from nctdist._web.grids import ONE_ROW, BoxGrid, GridShape, numbered

if TYPE_CHECKING:
    from nctdist._web.screen import Screen

_RATES = Form(
    "two-rates",
    "Two rates",
    "The share with an event, in two independent groups",
    "sample-size",
    [
        solve_for(effect="Second rate"),
        Section(
            "The effect",
            [
                Box("rate1", "Rate in the first group", "Such as 30% or 0.3", option="rates", place=0, example="30%"),
                Box(
                    "rate2",
                    "Rate in the second group",
                    when=HAS_EFFECT,
                    option="rates",
                    place=1,
                    example="15%",
                    found=lambda known: known["rates"][1],
                ),
            ],
        ),
        Section("The subjects", planning.two_sizes()),
        the_test(sides("One-sided: the first rate is higher", "One-sided: the first rate is lower")),
        more(method(ALWAYS, "a normal approximation")),
    ],
    sets={"test": "proportions"},
)

_BY_SHARES = chosen(EFFECT_AS, "proportions")
_SHARES = Pick("proportions", "The shares that you expect", HAS_EFFECT)
_W = Box("w", "Cohen's w", "0.1 is small, 0.3 medium and 0.5 large", when=given_as("w"), found="w")
_OF_COUNTS = [
    Section("The subjects", one_size("Total size")),
    the_test(),
    more(method(_BY_SHARES, "for large samples", is_usual=ALWAYS)),
]


def _categories(screen: "Screen") -> GridShape:
    return GridShape(ONE_ROW, numbered(screen, COUNT, "Category"))


_GOODNESS_OF_FIT = Form(
    "counts",
    "Counts in categories",
    "A chi-square test of one sample against equal or given shares",
    "sample-size",
    [
        solve_for(),
        Section(
            "The effect",
            [
                effect_as(_SHARES, Pick("w", "Cohen's w")),
                *under(
                    _BY_SHARES,
                    Box(COUNT, "Number of categories", option=None, default="3"),
                    ways("null_as", "Tested against", Pick("equal", "Equal shares"), Pick("given", "Other shares")),
                    BoxGrid(
                        "proportions",
                        "True shares",
                        "They add up to 100%; or give counts",
                        lay_out=_categories,
                        example="45% 30% 25%",
                        found="proportions",
                    ),
                    BoxGrid(
                        "null_proportions",
                        "Shares if there is no effect",
                        when=chosen("null_as", "given"),
                        lay_out=_categories,
                        example="30% 30% 40%",
                    ),
                ),
                _W,
                Box("df", "Degrees of freedom", "The categories less one", when=~_BY_SHARES, found="df"),
            ],
        ),
        *_OF_COUNTS,
    ],
    sets={"test": "chisquare"},
)

ROWS_AND_COLUMNS = [
    Box("rows", "Rows of the table", option="levels", place=0, default="2"),
    Box("columns", "Columns of the table", option="levels", place=1, default="3"),
]


def _table(screen: "Screen") -> GridShape:
    return GridShape(numbered(screen, "rows", "Row"), numbered(screen, "columns", "Column"))


_INDEPENDENCE = Form(
    "table-of-counts",
    "A table of counts",
    "A chi-square test of whether two classifications are related",
    "sample-size",
    [
        solve_for(),
        Section("The design", ROWS_AND_COLUMNS),
        Section(
            "The effect",
            [
                effect_as(_SHARES, Pick("w", "Cohen's w"), Pick("cramers_v", "Cramér's V")),
                BoxGrid(
                    "proportions",
                    "True shares",
                    "Of all the subjects, so that the whole table adds up to 100%; or give counts",
                    when=_BY_SHARES,
                    lay_out=_table,
                    example="25% 15% 10%; 15% 15% 20%",
                    found="proportions",
                ),
                _W,
                Box("cramers_v", "Cramér's V", "From 0 to 1", when=given_as("cramers_v"), found="cramers_v"),
            ],
        ),
        *_OF_COUNTS,
    ],
    sets={"test": "chisquare"},
)

_CORRELATION = Form(
    "correlation",
    "A correlation",
    "Pearson's r between two measurements",
    "sample-size",
    [
        solve_for(),
        Section(
            "The effect",
            [
                Box("r", "True correlation", when=HAS_EFFECT, example="0.3", found="r"),
                Box("null", "Tested against", "0, if this is empty", optional=True),
            ],
        ),
        Section("The subjects", one_size("Number of subjects")),
        the_test(sides("One-sided: it is higher than that", "One-sided: it is lower than that")),
        more(method(ALWAYS, "by Fisher's z")),
    ],
    sets={"test": "correlation"},
)

_SOME = chosen("tested_as", "some")
OBSERVED = ways(
    "predictors_as",
    "The predictors' values are",
    Pick("observed", "Observed, as in a survey", sets={"random": ON}),
    Pick("fixed", "Fixed by the design"),
    wide=True,
)


def _r2(known: Known) -> float:
    is_whole = known.get("tested", known["predictors"]) == known["predictors"]
    return float(known["eta2"] if is_whole else known["f2"] * (1 - known["r2_full"]))


_REGRESSION = Form(
    "regression",
    "A regression",
    "The F test of all the predictors, or of some of them",
    "sample-size",
    [
        solve_for(),
        Section(
            "The model",
            [
                Box("predictors", "Number of predictors", "In all, without the intercept", example="6"),
                ways("tested_as", "What is tested", Pick("all", "All of them"), Pick("some", "Some of them")),
                Box("tested", "Number tested", when=_SOME, example="2"),
                OBSERVED,
            ],
        ),
        Section(
            "The effect",
            [
                effect_as(
                    Pick("r2", depending((_SOME, "The R² that they add"), otherwise="R²")),
                    Pick("eta2", "Their partial R²", _SOME),
                    Pick("f2", "Cohen's f²"),
                    Pick("f", "Cohen's f"),
                ).only(HAS_EFFECT),
                Box(
                    "r2", depending((_SOME, "Added R²"), otherwise="R²"), when=given_as("r2"), example="0.1", found=_r2
                ),
                Box("r2_full", "R² of the whole model", when=given_as("r2") & _SOME, example="0.3"),
                Box("eta2", "Partial R²", "Of what the others leave", when=given_as("eta2"), found="eta2"),
                Box("f2", "Cohen's f²", "0.02 is small, 0.15 medium, 0.35 large", when=given_as("f2"), found="f2"),
                Box("f", "Cohen's f", "The root of f²", when=given_as("f"), found=lambda known: math.sqrt(known["f2"])),
            ],
        ),
        Section("The subjects", one_size("Number of subjects")),
        the_test(),
        more(method(chosen("predictors_as", "observed"), "with fixed predictors")),
    ],
    sets={"test": "regression"},
)

_TWO_SAMPLES = chosen("design", "two-sample")
_HOTELLING = Form(
    "several-outcomes",
    "Several outcomes at once",
    "Hotelling's T² test, in two groups, in pairs or in one group",
    "sample-size",
    [
        solve_for(),
        Section(
            "The design",
            [
                Choice(
                    "design",
                    "Design",
                    picks=[Pick("two-sample", "Two groups"), Pick("paired", "Pairs"), Pick("one-sample", "One group")],
                ),
                Box("outcomes", "Number of outcomes", example="3"),
            ],
        ),
        Section(
            "The effect",
            [
                Box(
                    "distance",
                    "Mahalanobis's distance",
                    "D, not its square. For independent outcomes it is the root of the sum of each one's d².",
                    when=HAS_EFFECT,
                    example="0.8",
                    found="distance",
                    wide=True,
                )
            ],
        ),
        Section(
            "The subjects",
            [
                *planning.two_sizes(when=_TWO_SAMPLES),
                *under(
                    ~_TWO_SAMPLES,
                    *one_size(depending((chosen("design", "paired"), "Number of pairs"), otherwise="Sample size")),
                ),
            ],
        ),
        the_test(),
        more(),
    ],
    sets={"test": "hotelling"},
)

_FIT = Form(
    "model-fit",
    "The fit of a model",
    "A structural equation model, judged by its RMSEA",
    "sample-size",
    [
        solve_for(effect="RMSEA"),
        Section(
            "The model",
            [
                Box("df", "Its degrees of freedom", example="20", wide=True),
                Box("rmsea", "True RMSEA", when=HAS_EFFECT, example="0.08", found="rmsea"),
                Box("null", "RMSEA to reject", "0.05 is close fit, and 0 exact fit", default="0.05"),
            ],
        ),
        Section("The subjects", one_size("Number of subjects")),
        the_test(),
        more(),
    ],
    sets={"test": "rmsea"},
)

FORMS = [_RATES, _GOODNESS_OF_FIT, _INDEPENDENCE, _CORRELATION, _REGRESSION, _HOTELLING, _FIT]
