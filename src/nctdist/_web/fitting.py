"""Finding the form, and the values in it, that give a command's options exactly."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product
from typing import NamedTuple

from nctdist._web.fields import COUNT, Field, Form, Words
from nctdist._web.screen import Screen
from nctdist._web.spellings import spellings
from nctdist._web.state import State


class Asked(NamedTuple):
    """A command: its question, its options, and the option that takes its file if it has one."""

    question: str
    given: Words
    source: str | None


def fitted(asked: Asked, start: State, forms: Sequence[Form], lacking: int = 0) -> State | None:
    """The first state that asks the same, and leaves at most so many needed fields empty. `start` has its sample."""
    for given, form in product(spellings(asked.question, asked.given), forms):
        screen = Screen(form, replace(start.copy(), slug=form.slug))
        screen.question_name = asked.question
        if asked.question not in form.questions or not _may_give(screen, given):
            continue
        for filled in _completed(screen, form.fields, given, lacking):
            if _asks(whole := Screen.of(form, filled.state), asked._replace(given=given)):
                return _without_defaults(whole)
    return None


def _may_give(screen: Screen, given: Words) -> bool:
    """Whether the form's fixed options agree with the given ones, and it has a field for each of the others."""
    fixed = {option: [word] for option, word in screen.form.sets.items()}
    foreign = given.keys() - screen.form.options - {COUNT}
    return all(screen.agrees(option, fixed.get(option, []), given) for option in {*foreign, *fixed})


def _asks(screen: Screen, asked: Asked) -> bool:
    words, source = screen.words(), screen.source and screen.source.field.gives
    if (screen.question_name, source) != (asked.question, asked.source):
        return False
    return all(screen.agrees(option, words.get(option, []), asked.given) for option in {*words, *asked.given} - {COUNT})


def _completed(screen: Screen, fields: Sequence[Field], given: Words, lacking: int) -> Iterator[Screen]:
    """Each way to fill in the remaining fields from the given options."""
    index = next((index for index, field in enumerate(fields) if field.when.holds(screen)), None)
    if index is None:
        yield screen
        return
    field = fields[index]
    for values in screen.placed(field).adopting(screen, given):
        further = screen.branch(values)
        further.add(field)
        one = further.shown[field.name]
        left = lacking - bool(one.cells and field.lacking(one.cells))
        if left >= 0 and further.question_name == screen.question_name:
            yield from _completed(further, fields[index + 1 :], given, left)


def _without_defaults(screen: Screen) -> State:
    """The state, without the values that the form would show by itself."""
    state = screen.state
    for key, text in list(state.values.items()):
        rest = state.copy()
        del rest.values[key]
        one = None if "." in key else screen.with_state(rest).holding(key)
        if one and one.cells[0].text == text:
            state = rest
    return state
