"""Messages in a form's own words. Advice names what the person can see, or says how to bring it into view."""

import re
from collections.abc import Iterator
from typing import Any

from nctdist._messages import gathered, marks_in, spell
from nctdist._studies.framework.report import Note
from nctdist._studies.framework.words import printable, typed
from nctdist._web import catalogue
from nctdist._web.conditions import on
from nctdist._web.fields import ON, Choice, Tick
from nctdist._web.screen import Screen, Shown
from nctdist._web.state import State

_OPENS_WITH_WORD = re.compile(r"(a|(?!nan|df|nc)[a-z-]{2,})[ ,;]")  # and not with a symbol or a file's name


def sentence(screen: Screen, message: str) -> str:
    """A message with the form's labels for its options."""
    text = printable(
        spell(gathered(message), lambda name, value: _phrase(screen, name, value) or _plainly(name, value))
    )
    return text[0].upper() + text[1:] if _OPENS_WITH_WORD.match(text) else text


def of_note(screen: Screen, note: Note) -> str:
    """A note as a sentence. Its advice is left out if no form could follow it."""
    can_follow = all(_phrase(screen, name, value) for name, value in marks_in(note.advice))
    return sentence(screen, note.text if can_follow else note.finding)


def _plainly(name: str, value: Any) -> str:
    return f"the option “{name.replace('_', '-')}”" + _setting(value)


def _setting(value: Any) -> str:
    if value is None or value is True:
        return ""
    values = value if isinstance(value, list) else [value]
    between = " and " if isinstance(values[0], str) else " "
    return f" set to {between.join(map(_word, values))}"


def _word(value: Any) -> str:
    return ON if value is True else typed(value) if isinstance(value, float) else str(value)


def _phrase(screen: Screen, name: str, value: Any) -> str | None:
    """How to give an option: on this screen, after one change of it, or on another form."""
    if (one := screen.question.options.declared.get(name)) and one.stands_for:
        name, value = one.stands_for[0], one.stands_for[1] or value
    if here := _on_screen(screen, name, value):
        return here
    for way, other in _neighbours(screen):
        if there := _on_screen(other, name, value):
            return f"{there} (with {way})"
    for form in catalogue.FORMS.values():
        if form is not screen.form and name in form.options and screen.question_name in form.questions:
            other = Screen.of(form, State(form.slug))
            if name in form.sets and (value is None or form.sets[name] == _word(value)):
                return f"the form “{form.title}”"
            if there := _on_screen(other, name, value):
                return f"{there} on the form “{form.title}”"
    return None


def _on_screen(screen: Screen, name: str, value: Any) -> str | None:
    if fields := screen.giving(name):
        first = fields[0]
        if isinstance(first.field, Choice) and value is not None:
            title = dict(first.cells[0].choices or ()).get(_word(value))
            return title and _picked(first, title)
        return " and ".join(f"“{one.label}”" for one in fields[:2]) + _setting(value)
    for one in screen.shown.values():
        for pick in one.field.offered(screen) if isinstance(one.field, Choice) else ():
            if name in pick.sets and (value is None or pick.sets[name] == _word(value)):
                return _picked(one, on(screen, pick.title))
    if name in screen.form.sets and (value is None or screen.form.sets[name] == _word(value)):
        return "this form"
    return None


def _picked(one: Shown, title: str) -> str:
    return f"“{one.label}” set to “{title}”"


def _neighbours(screen: Screen) -> Iterator[tuple[str, Screen]]:
    """Each screen that one pick or tick away leads to, with the words for that change."""
    for one in screen.shown.values():
        changes = []
        if isinstance(one.field, Choice) and one.field.declared:
            changes = [(value, _picked(one, title)) for value, title in one.cells[0].choices or ()]
        elif isinstance(one.field, Tick):
            changes = [(ON, f"“{one.label}” ticked")]
        for value, way in changes:
            if value != one.cells[0].text:
                yield way, screen.with_value(one.cells[0].key, value)
