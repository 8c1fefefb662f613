"""Plans for several groups: one-way and factorial analyses of variance, with contrasts and covariates."""

import math
from collections.abc import Callable
from itertools import combinations
from string import ascii_uppercase
from typing import TYPE_CHECKING

from nctdist._web.carrying import EFFECT_AS
from nctdist._web.conditions import Text, When, chosen, depending
from nctdist._web.fields import Box, Choice, Field, Form, Known, Pick, Section, ways
from nctdist._web.forms import planning
from nctdist._web.forms.planning import HAS_EFFECT, HAS_SIZE, SIZE_SOUGHT, given_as, more, solve_for, the_test
from nctdist._web.grids import ONE_ROW, BoxGrid, GridShape, Headings, crossed, numbered

if TYPE_CHECKING:
    from nctdist._web.screen import Screen

IN_UNITS = chosen(EFFECT_AS, "means")
CONTRAST = chosen("tested", "contrast")
CONTRAST_SIDES = planning.sides("One-sided: the contrast is positive", "One-sided: the contrast is negative", CONTRAST)


def effect(lay_out: Callable[["Screen"], GridShape], example: Text, *, f: str, eta2: str) -> list[Field]:
    """The effect of a term, as the means of its cells or standardised. `f` and `eta2` are the help of those boxes."""
    return [
        planning.effect_as(
            Pick("means", "The means that you expect", HAS_EFFECT),
            Pick("f", "Cohen's f"),
            Pick("eta2", "Partial η²"),
            Pick("f2", "Cohen's f²"),
            Pick("means", "Its size in the data's units", ~HAS_EFFECT),
        ),
        BoxGrid(
            "means",
            "Means",
            "Type them, or paste them from a spreadsheet",
            when=given_as("means"),
            lay_out=lay_out,
            example=example,
            found="means",
        ),
        Box("f", "Cohen's f", f, when=given_as("f"), found="f", wide=True),
        Box("eta2", "Partial η²", eta2, when=given_as("eta2"), found="eta2", wide=True),
        Box("f2", "Cohen's f²", "The square of f", when=given_as("f2"), found="f2", wide=True),
    ]


def weights(lay_out: Callable[["Screen"], GridShape], example: Text) -> BoxGrid:
    """The weights of a contrast."""
    meaning = "They add up to 0: -1 0 1 compares the third with the first"
    return BoxGrid("contrast", "Weights of the contrast", meaning, when=CONTRAST, lay_out=lay_out, example=example)


def levels(option: str, counter: str, letters: Callable[["Screen"], str], most: int, defaults: str) -> list[Field]:
    """A box for the levels of each factor, where the choice `counter` says that there are several."""
    return [
        Box(
            f"{option}_{place + 1}",
            lambda screen, place=place: f"Levels of factor {letters(screen)[place]}",  # type: ignore[misc]
            when=chosen(counter, *map(str, range(max(place + 1, 2), most + 1))),
            option=option,
            place=place,
            default=defaults.split()[place],
        )
        for place in range(most)
    ]


def axes(screen: "Screen", option: str, letters: str) -> list[Headings]:
    """An axis for each of the factors whose `levels` are on the screen."""
    names = (name for name, one in screen.shown.items() if one.field.gives == option)
    lettered = (numbered(screen, name, letter) for name, letter in zip(names, letters, strict=False))
    return [axis._replace(names=[name.replace(" ", "") for name in axis.names]) for axis in lettered]


def table_of(factors: list[Headings]) -> GridShape:
    """The cells of crossed factors, with the levels of the last in the columns."""
    return GridShape(crossed(*factors[:-1]), crossed(*factors[-1:]))


def terms(count: int) -> list[Pick]:
    """Every term of so many factors, from the highest interaction down."""
    return [
        Pick(
            "x".join(letters),
            f"The interaction {' × '.join(letters)}" if size > 1 else f"The main effect of {letters[0]}",
        )
        for size in range(count, 0, -1)
        for letters in combinations(ascii_uppercase[:count], size)
    ]


_ADJUSTED = chosen("adjusted", "yes")
_F_HELP = "The SD of the effect over the residual SD: 0.1 is small, 0.25 medium and 0.4 large"
_ETA2_HELP = "The effect's share of itself and the residual variance, such as 0.06 or 6%"


def _covariates(test: str) -> Section:
    """The covariates, if any. Without them the `test` is this one."""
    picks = (
        Pick("no", "None", sets={"test": test}),
        Pick("yes", "A baseline or others (ANCOVA)", sets={"test": "ancova"}),
    )
    fields = planning.covariates(_ADJUSTED, explaining=IN_UNITS)
    return Section("The covariates", [ways("adjusted", "Covariates", *picks, wide=True), *fields])


_MORE = more(*planning.pilot(), planning.method(_ADJUSTED, "with balanced covariates"))


def _groups(screen: "Screen") -> GridShape:
    return GridShape(ONE_ROW, numbered(screen, "groups", "Group"))


def _sizes(known: Known) -> list[int]:
    return list(known.get("sizes") or [known["n"]] * known["groups"])


def _allocation(known: Known) -> list[int]:
    sizes = _sizes(known)
    return [size // math.gcd(*sizes) for size in sizes]


def _unequal_sizes(when: When) -> list[Field]:
    by_shares = SIZE_SOUGHT | chosen("sizes_as", "shares")
    picks = Pick("sizes", "The size of each group"), Pick("shares", "Relative sizes, and that of the smallest")
    return [
        ways("sizes_as", "Give the sizes as", *picks, when=when & HAS_SIZE, converts=True, wide=True),
        BoxGrid("sizes", "Sizes", when=chosen("sizes_as", "sizes"), lay_out=_groups, found=_sizes),
        BoxGrid(
            "allocation",
            "Relative sizes",
            "2, 1 and 1 make the first group twice as large as the others",
            when=when & by_shares,
            lay_out=_groups,
            example="2 1 1",
            found=_allocation,
        ),
        Box(
            "n", "Size of the smallest group", when=chosen("sizes_as", "shares"), found=lambda known: min(_sizes(known))
        ),
    ]


_ONE_WAY = Form(
    "anova",
    "Three or more groups",
    "One-way ANOVA, or one contrast among the groups",
    "sample-size",
    [
        solve_for(),
        Section(
            "The design",
            [
                Box("groups", "Number of groups", default="3", several=False),
                ways("tested", "What is tested", Pick("all", "Any difference"), Pick("contrast", "One contrast")),
                weights(_groups, "-1 0 1"),
            ],
        ),
        Section(
            "The effect",
            [
                *effect(_groups, "10 12 15", f=_F_HELP, eta2=_ETA2_HELP),
                Box("sd", "SD", "Within a group", when=IN_UNITS, example="6"),
            ],
        ),
        _covariates("anova"),
        Section(
            "The subjects",
            [
                ways("split", "The groups", Pick("equal", "Equal"), Pick("unequal", "Unequal"), wide=True),
                *planning.equal_sizes("Size of each group", when=chosen("split", "equal")),
                *_unequal_sizes(chosen("split", "unequal")),
            ],
        ),
        the_test(CONTRAST_SIDES),
        _MORE,
    ],
)


def _cells(screen: "Screen") -> GridShape:
    return table_of(axes(screen, "levels", ascii_uppercase))


def by_factors(two: str, three: str, four: str = "") -> Text:
    """An example for a grid, by the number of factors."""
    return depending((chosen("factors", "2"), two), (chosen("factors", "3"), three), otherwise=four)


_FACTORIAL = Form(
    "factorial",
    "A factorial design",
    "A main effect or an interaction of two or more crossed factors",
    "sample-size",
    [
        solve_for(),
        Section(
            "The design",
            [
                ways("factors", "Number of factors", *(Pick(count, count) for count in "234"), wide=True),
                *levels("levels", "factors", lambda screen: ascii_uppercase, 4, "2 3 2 2"),
                ways(
                    "tested",
                    "What is tested",
                    Pick("term", "A term"),
                    Pick("contrast", "One contrast of cells"),
                    wide=True,
                ),
                Choice(
                    "effect",
                    "The term",
                    picks=lambda screen: terms(len(screen.giving("levels")) or 1),
                    when=~CONTRAST,
                    wide=True,
                ),
                weights(
                    _cells,
                    by_factors("1 0 -1; -1 0 1", "1 -1" + "; 0 0" * 4 + "; -1 1", "1 -1" + "; 0 0" * 10 + "; -1 1"),
                ),
            ],
        ),
        Section(
            "The effect",
            [
                *effect(
                    _cells,
                    by_factors(
                        "10 11 12; 10 14 18",
                        "10 10; 11 11; 12 12; 10 10; 12 15; 14 22",
                        "10 10; 10 10; 11 11; 11 11; 12 12; 12 12; 10 10; 10 10; 12 12; 12 17; 14 14; 14 26",
                    ),
                    f=_F_HELP,
                    eta2=_ETA2_HELP,
                ),
                Box("sd", "SD", "Within a cell", when=IN_UNITS, example="5"),
            ],
        ),
        _covariates("factorial"),
        Section("The subjects", planning.equal_sizes("Size of each cell")),
        the_test(CONTRAST_SIDES),
        _MORE,
    ],
)

FORMS = [_ONE_WAY, _FACTORIAL]
