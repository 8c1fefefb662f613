"""A form with a state: the fields that show, what is in them, and the question that they ask.

What is asked is read from the cells that show, and from nothing else.
"""

import copy
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, NamedTuple

from nctdist._messages import option
from nctdist._studies.framework.options import AnyOption
from nctdist._studies.framework.question import Question
from nctdist._studies.framework.words import typed
from nctdist._web.columns import Source, of_this_file
from nctdist._web.conditions import on
from nctdist._web.fields import ON, Box, Cell, Choice, Field, Form, Words
from nctdist._web.grids import MAX_CELLS, Grid, Layout, Unsettled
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
    layout: Layout | None = None  # of a grid


class Problem(NamedTuple):
    """Why there is no answer. The message may hold the marks of options, and `key` is the cell at fault, if any is."""

    message: str
    key: str | None = None


class Screen:
    """The fields are taken in their order, and each sees only those above it. `preview` is of the file, if any."""

    def __init__(self, form: Form, state: State, preview: "Preview | None" = None) -> None:
        self.form = form
        self.state = state
        self.question_name = form.question
        self.shown: dict[str, Shown] = {}
        self.sets = dict(form.sets)  # the options that the form and its picks give
        self.preview = preview
        self._unsettled: dict[str, Problem] = {}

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
            layout = field.layout(self) if isinstance(field, Grid) else None
        except Unsettled as fault:
            count = fault.args[0]
            need = f"give one whole number, of 2 or more, that leaves “{label}” at most {MAX_CELLS} boxes"
            self._unsettled.setdefault(count, Problem(f"“{self.shown[count].label}”: {need}", count))
            self.shown[name] = Shown(field, label, [])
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
        return next((one for one in self.shown.values() if isinstance(one.field, Source)), None)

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

    def _values(self, one: Shown) -> list[tuple[Cell, str]]:
        """A field's values, one by one. Only in a box that takes several do spaces part them."""
        values = one.field.values(one.cells)
        if (
            type(one.field) is Box
            and one.field.place is None
            and self.declared(one.field.gives or "").kind.shape != "one"
        ):
            return [(cell, word) for cell, text in values for word in text.split()]
        return values

    def words(self) -> Words:
        """The options that the screen gives, but for the file."""
        words = {name: [word] for name, word in self.sets.items()}
        for one in self.shown.values():
            for _, word in self._values(one) if one.field.gives else ():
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

    def problems(self) -> list[Problem]:
        """What is wrong with single fields, each of which is empty, does not fit, or cannot be read."""
        problems = list(self._unsettled.values())
        for name, one in self.shown.items():
            if name not in self._unsettled and one.cells and (problem := next(self._problems_of(one), None)):
                problems.append(problem)
        return problems

    def _problems_of(self, one: Shown) -> Iterator[Problem]:
        yield from (Problem(f"“{one.label}”: {cell.problem}", cell.key) for cell in one.cells if cell.problem)
        if empty := one.field.lacking(one.cells):
            need = "fill in every box" if one.layout else "give a value" if empty.choices is None else "choose one"
            yield Problem(f"“{one.label}”: {need}", empty.key)
        other = one.field.or_else if isinstance(one.field, Box) else ""
        if other and not (self.text(other) or self.text(one.field.name)):
            yield Problem(f"Give “{self.shown[other].label}”, “{one.label}” or both", other)
        if not (name := one.field.gives):
            return
        kind = self.declared(name).kind
        for cell, word in self._values(one) if kind.role != "flag" else ():
            where = f"“{one.label}”, {cell.label}" if one.layout else f"“{one.label}”"
            try:
                items = kind.items(word)
                if len(items) > 1 and (one.layout or one.field.place is not None):
                    raise ValueError("give one value here")
                values = list(map(kind.read, items))
            except (ValueError, TypeError) as error:
                yield Problem(f"{where}: {error}", cell.key)
                continue
            try:
                for value in values if kind.check else ():
                    kind.check(option(name) if len(self.giving(name)) == 1 and not one.layout else where, value)  # type: ignore[misc]
            except (ValueError, ArithmeticError) as error:
                yield Problem(str(error), cell.key)
