"""A form with a state: the fields that show, what is in them, and the question that they ask.

What is asked is read from the cells that show, and from nothing else.
"""

import copy
from typing import TYPE_CHECKING, Any, NamedTuple

from nctdist._studies.framework.options import AnyOption
from nctdist._studies.framework.question import Question
from nctdist._studies.framework.words import typed
from nctdist._web.columns import Upload, of_this_file
from nctdist._web.conditions import on
from nctdist._web.fields import ON, Box, Cell, Choice, Field, Form, Words
from nctdist._web.grids import BoxGrid, GridShape, Unsettled
from nctdist._web.questions import question_named
from nctdist._web.state import State

if TYPE_CHECKING:
    from nctdist._web.previews import Preview

OF_ONE_FILE = ("decimal", "delimiter", "encoding", "empty_labels", "all_rows")  # the fields that say how it is written


class Shown(NamedTuple):
    """A field on the screen."""

    field: Field
    label: str
    cells: list[Cell]
    layout: GridShape | None = None  # of a grid
    lacks: str = ""  # for a grid that has no layout, the name of the field that does not settle it


class Screen:
    """The fields are taken in their order, and each sees only those above it. `preview` is of the file, if any."""

    def __init__(self, form: Form, state: State, preview: "Preview | None" = None) -> None:
        self.form = form
        self.state = state
        self.question_name = form.question
        self.shown: dict[str, Shown] = {}
        self.sets = dict(form.sets)  # the options that the form and its picks give
        self.preview = preview

    @classmethod
    def of(cls, form: Form, state: State, preview: "Preview | None" = None) -> "Screen":
        """The whole screen."""
        screen = cls(form, state, preview)
        for field in form.fields:
            if field.when.holds(screen):
                screen.add(field)
        return screen

    def with_state(self, state: State) -> "Screen":
        """The whole screen of this form in another state, with the same file."""
        return Screen.of(self.form, state, self.preview)

    def with_value(self, key: str, text: str) -> "Screen":
        """The whole screen as it would be with one other value, and no other change."""
        return self.with_state(self.branch({key: text}).state)

    def branch(self, values: dict[str, str]) -> "Screen":
        """A screen that has got as far as this one, and whose state has these values too."""
        other = copy.copy(self)
        other.state = self.state.copy()
        other.state.values |= values
        other.shown = dict(self.shown)
        other.sets = dict(self.sets)
        return other

    def placed(self, field: Field) -> Field:
        """The field under the name that it has here."""
        source = self.source
        return of_this_file(field, source.cells[0].text) if source and field.name in OF_ONE_FILE else field

    def add(self, field: Field) -> None:
        """Show one more field."""
        name, field, label = field.name, self.placed(field), on(self, field.label)
        try:
            layout = field.layout(self) if isinstance(field, BoxGrid) else None
        except Unsettled as fault:
            self.shown[name] = Shown(field, label, [], lacks=fault.args[0])
            return
        cells = field.cells(self)
        if isinstance(field, Choice):
            for pick in field.offered(self):
                if pick.value == cells[0].text:
                    self.sets |= pick.sets
                    self.question_name = pick.question or self.question_name
        self.shown[name] = Shown(field, label, cells, layout)

    def cell(self, key: str, example: str = "", default: str = "") -> Cell:
        """What a cell holds: the state's value if it has one, and otherwise the example's or the default."""
        if key in self.state.values:
            return Cell(key, self.state.values[key], self.state.origins.get(key, "typed"))
        if example and self.state.has_example:
            return Cell(key, example, "example")
        return Cell(key, default, "default")

    def text(self, name: str) -> str:
        """What is in the first cell of a field, or nothing if it does not show."""
        cells = self.shown[name].cells if name in self.shown else []
        return cells[0].text.strip() if cells else ""

    def holding(self, key: str) -> Shown | None:
        """The field that shows the cell with this key."""
        return next((one for one in self.shown.values() if any(cell.key == key for cell in one.cells)), None)

    def giving(self, name: str) -> list[Shown]:
        """The fields on the screen that give this option."""
        return [one for one in self.shown.values() if one.field.gives == name]

    @property
    def source(self) -> Shown | None:
        """The field that takes a file."""
        return next((one for one in self.shown.values() if isinstance(one.field, Upload)), None)

    @property
    def question(self) -> Question[Any]:
        return question_named(self.question_name)

    def declared(self, name: str) -> AnyOption:
        one: AnyOption = self.question.options.declared[name]
        return one

    def assumed(self, name: str) -> list[str]:
        """The words for the value that the question takes when this option is not given."""
        default = self.declared(name).default
        if default is None or default is False:
            return []
        return [typed(default) if isinstance(default, float) else str(default)]

    def agrees(self, name: str, words: list[str], given: Words) -> bool:
        """Whether these words mean what the given options have for that option, or else what is assumed for it."""
        if name not in self.question.options.declared:
            return not words

        def meaning(words: list[str]) -> object:
            try:
                return list(map(self.declared(name).kind.read, words))
            except (ValueError, TypeError):
                return words

        return meaning(words or self.assumed(name)) == meaning(given.get(name) or self.assumed(name))

    def values(self, one: Shown) -> list[tuple[Cell, str]]:
        """What a field gives to its option, value by value. Spaces part the numbers in a box that may take several."""
        field = one.field
        if not field.gives:
            return []
        values = field.values(one.cells)
        if type(field) is Box and field.place is None and self.declared(field.gives).kind.shape != "one":
            return [(cell, word) for cell, text in values for word in text.split()]
        return values

    def words(self) -> Words:
        """The options that the screen gives, but for the file."""
        words = {name: [word] for name, word in self.sets.items()}
        for one in self.shown.values():
            for _, word in self.values(one):
                words.setdefault(one.field.gives or "", []).append(word)
        return words

    def keywords(self) -> dict[str, Any]:
        """The same, as a caller in Python would give them."""
        return {name: self._keyword(name, words) for name, words in self.words().items()}

    def _keyword(self, name: str, words: list[str]) -> Any:
        kind = self.declared(name).kind
        if kind.role == "flag":
            return True if words == [ON] else words[0]
        return words[0] if kind.shape == "one" else words
