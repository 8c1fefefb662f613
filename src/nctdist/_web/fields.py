"""What a form is declared with. A field says how it looks, when it shows, and which option of the question it gives."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, Self, TypeAlias

from nctdist._studies.framework import kinds
from nctdist._web.conditions import ALWAYS, Text, When, on
from nctdist._web.state import Origin

if TYPE_CHECKING:
    from nctdist._web.screen import Screen

Words: TypeAlias = dict[str, list[str]]  # for each option, its values as the command would have them
Known: TypeAlias = Mapping[str, Any]  # the options and the figures of an answer, by their keys
Found: TypeAlias = str | Callable[[Known], Any]

ON = "true"  # the text of a ticked box, and the word for a flag that is given
COUNT = "listed"  # the name of a field that is no option, but says how long a grid is


class Cell(NamedTuple):
    """One box or list on the screen."""

    key: str
    text: str
    origin: Origin
    label: str = ""  # within its field, if that has several cells
    choices: Sequence[tuple[str, str]] | None = None  # values with their titles; a box has none
    problem: str = ""  # why its text does not fit


@dataclass(frozen=True)
class Field:
    """What all fields have. A name may be declared more than once, under conditions that exclude each other."""

    control: ClassVar[str]  # the page's name for its kind

    name: str
    label: Text
    help: Text = ""
    _: KW_ONLY
    when: When = ALWAYS
    option: str | None = ""  # by default its name; None for a field that only shapes the form
    optional: bool = False
    example: Text = ""  # stands in until the person has a value, and gives way to their file
    default: str = ""  # the usual value, which stays
    wide: bool = False
    # Fields that share an option give its values in their order, and `place` is the position of this one's.
    place: int | None = None
    # How the page may fill it in from an answer: the key of a figure, or a formula.
    found: Found | None = None
    found_for: Mapping[str, Found] = field(default_factory=dict)  # in place of that, after a change of these choices

    @property
    def gives(self) -> str | None:
        """The option that takes this field's value."""
        return self.name if self.option == "" else self.option

    @property
    def options(self) -> set[str]:
        """Every option that it can set."""
        return {self.gives} if self.gives else set()

    def only(self, when: When) -> Self:
        """This field, under one more condition."""
        return replace(self, when=when & self.when)

    def cells(self, screen: "Screen") -> list[Cell]:
        """Its boxes, with what is in them. The screen has the fields above it."""
        return [screen.cell(self.name, on(screen, self.example), self.default)]

    def values(self, cells: Sequence[Cell]) -> list[tuple[Cell, str]]:
        """The values that it gives to its option, each with the cell that it is in."""
        return [(cell, cell.text.strip()) for cell in cells if cell.text.strip()]

    def lacking(self, cells: Sequence[Cell]) -> Cell | None:
        """The first cell that is empty and must not be."""
        return None if self.optional or self.values(cells) else cells[0]

    def adopting(self, screen: "Screen", given: Words) -> Iterator[dict[str, str]]:
        """Each way to fill it in that may agree with these options, as values for a state."""
        yield {self.name: " ".join(self._own(screen, given))}

    def _own(self, screen: "Screen", given: Words) -> list[str]:
        """Its part of the given options; or else what the question would assume, unless it may be left empty."""
        if self.option is None:
            return given.get(self.name, [self.default])
        words = given.get(self.gives or "") or ([] if self.optional else screen.assumed(self.gives or ""))
        return words if self.place is None else words[self.place : self.place + 1]


@dataclass(frozen=True)
class Box(Field):
    """A number that is typed. Where the option allows it, several with spaces between them give a table."""

    control = "box"

    _: KW_ONLY
    several: bool = True  # False where other fields, such as a grid, need it to have one value
    or_else: str = ""  # the name of a field above it, where it is optional but one of the two is needed

    def values(self, cells: Sequence[Cell]) -> list[tuple[Cell, str]]:
        return [(cell, tightened(text)) for cell, text in super().values(cells)]


def number_in(text: str) -> float:
    """The one number in a cell, written as 0.5, 50% or 1:2. Any other text is a ValueError."""
    return kinds.fraction(text) if text.endswith("%") else kinds.ratio(text)


def tightened(numbers: str) -> str:
    """A text without the spaces that do not part one number from the next, as in "5 %" and "2 : 1"."""
    return re.sub(r"(?<=\d)\s+(?=[%xX×:])|(?<=[xX×:])\s+(?=\d)", "", numbers)


class Pick(NamedTuple):
    """One entry of a list. It `sets` options of its own, and may change the `question`."""

    value: str
    title: Text
    when: When = ALWAYS
    sets: Mapping[str, str] = {}
    question: str = ""


@dataclass(frozen=True)
class Choice(Field):
    """One of a list. If the chosen pick is not offered just now, the first that is offered shows and acts.

    A choice `converts` if its picks are other terms for the same study, so that a change carries the values over.
    """

    control = "list"

    _: KW_ONLY
    picks: Sequence[Pick] | Callable[["Screen"], Sequence[Pick]]
    converts: bool = False

    @property
    def options(self) -> set[str]:
        return super().options.union(*(pick.sets for pick in self.declared))

    @property
    def declared(self) -> Sequence[Pick]:
        """The picks that it may have on any screen. Those that are made from other fields are not among them."""
        return () if callable(self.picks) else self.picks

    def offered(self, screen: "Screen") -> list[Pick]:
        picks = self.picks(screen) if callable(self.picks) else self.picks
        return [pick for pick in picks if pick.when.holds(screen)]

    def cells(self, screen: "Screen") -> list[Cell]:
        choices = [(pick.value, on(screen, pick.title)) for pick in self.offered(screen)]
        usual = self.default if self.default in dict(choices) else choices[0][0]
        cell = screen.cell(self.name, "", usual)
        if cell.text in dict(choices):
            return [cell._replace(choices=choices)]
        if any(pick.value == cell.text for pick in self.declared):
            return [cell._replace(text=usual, origin="default", choices=choices)]
        stray = cell.text, f"{cell.text} (does not fit)"
        return [cell._replace(choices=[*choices, stray], problem=f"{cell.text!r:.40} does not fit; choose another")]

    def lacking(self, cells: Sequence[Cell]) -> Cell | None:
        return None

    def adopting(self, screen: "Screen", given: Words) -> Iterator[dict[str, str]]:
        for pick in self.offered(screen):
            agrees = all(screen.agrees(option, [word], given) for option, word in pick.sets.items())
            if agrees and (not self.gives or screen.agrees(self.gives, pick.value.split(), given)):
                yield {self.name: pick.value}


@dataclass(frozen=True)
class Segments(Choice):
    """A choice whose few picks are all in sight."""

    control = "segments"


@dataclass(frozen=True)
class Tick(Field):
    """A box that is ticked or not."""

    control = "tick"

    _: KW_ONLY
    optional: bool = True
    wide: bool = True

    def adopting(self, screen: "Screen", given: Words) -> Iterator[dict[str, str]]:
        if self.gives:
            yield from super().adopting(screen, given)
        else:
            yield from ({self.name: text} for text in ("", ON))


class Section(NamedTuple):
    """Fields under one heading. One that is `folded` stays shut until it is opened, or holds something unusual."""

    title: str
    fields: Sequence[Field]
    folded: bool = False


@dataclass(frozen=True, eq=False)
class Form:
    """The form for one job. Its slug, its names and its example are part of its addresses, and so never change."""

    slug: str
    title: str
    summary: str
    question: str  # unless a pick names another
    sections: Sequence[Section]
    sets: Mapping[str, str] = field(default_factory=dict)  # options that it always gives
    preface: Text = ""  # opens the paragraph for a protocol, in the job's own words

    @property
    def fields(self) -> list[Field]:
        return [one for section in self.sections for one in section.fields]

    @property
    def options(self) -> set[str]:
        """Every option that it can set."""
        return set(self.sets).union(*(one.options for one in self.fields))

    @property
    def questions(self) -> set[str]:
        """Every question that it can ask."""
        picks = (pick for one in self.fields if isinstance(one, Choice) for pick in one.declared)
        return {self.question, *(pick.question for pick in picks)} - {""}


def ways(name: str, label: Text, *picks: Pick, help: Text = "", **how: Any) -> Choice:
    """A choice that gives no option by itself, but decides which fields show below it."""
    return Choice(name, label, help, option=None, picks=picks, **how)


def under(when: When, *fields: Field) -> list[Field]:
    """These fields, which show only under that condition."""
    return [one.only(when) for one in fields]
