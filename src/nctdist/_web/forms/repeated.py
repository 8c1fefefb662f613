"""Plans with factors within subjects: in one group, or with groups as well."""

from string import ascii_uppercase
from typing import TYPE_CHECKING

from nctdist._web.conditions import chosen, depending, filled
from nctdist._web.fields import ON, Box, Choice, Field, Form, Pick, Section, ways
from nctdist._web.forms import anova, planning
from nctdist._web.forms.anova import CONTRAST, IN_UNITS
from nctdist._web.forms.planning import given_as, more, solve_for, the_test
from nctdist._web.grids import ONE_ROW, BoxGrid, GridShape, Headings, Unsettled, crossed, numbered

if TYPE_CHECKING:
    from nctdist._web.screen import Screen

_MIXED = filled("between")
_ONE_WITHIN = chosen("factors", "1")
_SDS, _CORRELATIONS = chosen("sd_as", "each"), chosen("correlation_as", "each")


def _count(screen: "Screen", *options: str) -> int:
    return sum(len(screen.giving(option)) for option in options)


def _letters_within(screen: "Screen") -> str:
    """The factors are lettered with those between subjects first."""
    return ascii_uppercase[_count(screen, "groups", "levels") :]


def _between(screen: "Screen") -> list[Headings]:
    return [numbered(screen, "groups", "Group")] if "groups" in screen.shown else anova.axes(screen, "levels", "AB")


def _within(screen: "Screen") -> list[Headings]:
    if "measurements" in screen.shown:
        return [numbered(screen, "measurements", "Time")]
    return anova.axes(screen, "within", _letters_within(screen))


def _cells(screen: "Screen") -> GridShape:
    if between := _between(screen):
        return GridShape(crossed(*between), crossed(*_within(screen)))
    return anova.table_of(_within(screen))


def _measurements(screen: "Screen") -> GridShape:
    return GridShape(ONE_ROW, crossed(*_within(screen)))


def _pairs(screen: "Screen") -> GridShape:
    axis = crossed(*_within(screen))
    return GridShape(axis, axis, triangle=True)


def _terms(screen: "Screen") -> list[Pick]:
    if CONTRAST.holds(screen):
        return [Pick("interaction", "How it differs between groups"), Pick("within", "Its mean over the groups")]
    if screen.giving("groups") and screen.giving("measurements"):
        return [
            Pick("interaction", "Group × time: the interaction"),
            Pick("within", "Time, over all groups"),
            Pick("between", "Group, over all times", ~chosen("tested", "multivariate")),
        ]
    return anova.terms(_count(screen, "groups", "levels", "measurements", "within") or 1)


def _example_means(screen: "Screen") -> str:
    """Means that rise fastest in the last cell, so that every term of the usual designs has an effect."""
    layout = _cells(screen)
    shape = len(layout.rows.names), len(layout.columns.names)
    examples = {
        (1, 3): "10 11 13",
        (2, 3): "10 11 12; 10 13 16",
        (4, 3): "10 11 12; 10 12 13; 10 11 13; 10 14 20",
        (2, 2): "10 11; 10 15",
        (4, 2): "10 11; 10 12; 10 11; 10 18",
        (2, 4): "10 11 10 12; 10 11 10 18",
        (4, 4): "10 11 10 12; 10 11 10 13; 10 11 10 13; 10 11 10 24",
    }
    return examples.get(shape, "")


def _example_weights(screen: "Screen") -> str:
    try:
        count = len(_measurements(screen).columns.names)
    except Unsettled:
        return ""
    return " ".join(["-1", *["0"] * (count - 2), "1"])


def _design(*, mixed: bool) -> Section:
    counts = [Pick("1", "One: the time"), Pick("2", "Two"), Pick("3", "Three", ~_MIXED)]
    groups: list[Field] = [
        ways("between", "Factors between subjects", Pick("1", "One: the group"), Pick("2", "Two")),
        Box("groups", "Number of groups", when=chosen("between", "1"), default="2", several=False),
        *anova.levels("levels", "between", lambda screen: ascii_uppercase, 2, "2 2"),
    ]
    tests = [
        Pick("term", "The F test"),
        Pick("contrast", "One contrast of measurements"),
        Pick("multivariate", "Hotelling's, without sphericity", sets={"multivariate": ON}),
    ]
    return Section(
        "The design",
        [
            *(groups if mixed else []),
            ways("factors", "Factors within subjects", *counts),
            Box("measurements", "Measurements of each subject", when=_ONE_WITHIN, default="3", several=False),
            *anova.levels("within", "factors", _letters_within, 3, "2 2 2"),
            ways("tested", "The analysis", *tests, wide=True),
            anova.weights(_measurements, _example_weights),
            Choice("effect", "What is tested", picks=_terms, when=_MIXED | ~(_ONE_WITHIN | CONTRAST), wide=True),
        ],
    )


_EFFECT = Section(
    "The effect",
    anova.effect(
        _cells,
        _example_means,
        f="The SD of the effect over that of one measurement, as in G*Power's default",
        eta2="As SPSS reports it, with the correlation in it already",
    ),
)
_SPREAD = Section(
    "The spread",
    [
        ways("sd_as", "The SDs", Pick("one", "One for all"), Pick("each", "One for each time"), when=given_as("means")),
        Box("sd", "SD", "Of one measurement, among subjects", when=IN_UNITS & ~_SDS, example="5"),
        BoxGrid("sds", "SD of each measurement", when=_SDS, lay_out=_measurements, found_for={"sd_as": "sd"}),
        ways(
            "correlation_as",
            "The correlations",
            Pick("one", "One for all"),
            Pick("each", "One for each pair"),
            when=given_as("means"),
        ),
        Box(
            "correlation",
            "Correlation",
            "Of two measurements of a subject",
            when=~_CORRELATIONS,
            example="0.6",
            found="correlation",
        ),
        BoxGrid(
            "correlations",
            "Correlation of each pair",
            "Paste the whole matrix, or either triangle",
            when=_CORRELATIONS,
            lay_out=_pairs,
            found_for={"correlation_as": "correlation"},
        ),
    ],
)
_IS_F = chosen("tested", "term") & ~chosen("effect", "between")
_MORE = more(
    Box(
        "sphericity",
        "Sphericity ε",
        "Box's epsilon, if it is below 1. The power is then approximate.",
        when=_IS_F & _ONE_WITHIN & ~(chosen("between", "2") | _SDS | _CORRELATIONS),
        optional=True,
        wide=True,
    ),
    *planning.pilot(when=~_SDS),
    planning.method(_IS_F & (_SDS | _CORRELATIONS), "with a known correction"),
)

_BETWEEN_GROUPS = chosen("effect", "interaction")
_SIDES = planning.sides(
    depending((_BETWEEN_GROUPS, "One-sided: it is higher in the first group"), otherwise="One-sided: it is positive"),
    depending((_BETWEEN_GROUPS, "One-sided: it is lower in the first group"), otherwise="One-sided: it is negative"),
    CONTRAST,
)


def _form(slug: str, title: str, summary: str, *, mixed: bool) -> Form:
    sizes = planning.equal_sizes("Size of each group") if mixed else planning.one_size("Number of subjects")
    sections = [_design(mixed=mixed), _EFFECT, _SPREAD, Section("The subjects", sizes), the_test(_SIDES)]
    return Form(slug, title, summary, "sample-size", [solve_for(), *sections, _MORE], sets={"test": "repeated"})


FORMS = [
    _form("repeated-measures", "Repeated measures", "One group, measured at several times or conditions", mixed=False),
    _form("mixed-design", "A mixed design", "Several groups, each measured several times", mixed=True),
]
