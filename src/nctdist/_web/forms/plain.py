"""The form for an address that spells a command which no declared form can give: a field for each of its options."""

from dataclasses import replace

from nctdist._messages import spell
from nctdist._studies import QUESTIONS
from nctdist._studies.distributions.functions import ARGUMENTS
from nctdist._studies.framework.options import AnyOption
from nctdist._studies.framework.words import capitalised
from nctdist._web.columns import ColumnPick, ColumnPicks, Entries
from nctdist._web.fields import Box, Choice, Field, Form, Pick, Section, Tick, Words
from nctdist._web.forms import reading
from nctdist._web.questions import DISTRIBUTION, question_named
from nctdist._web.screen import OF_ONE_FILE
from nctdist._web.state import State, name_in

SLUG = "command"

_QUESTION = "question"  # the key that holds the command's name, and then the option that takes a file if one does


def can_show(question: str, one: AnyOption) -> bool:
    """Whether an address may give this option. No text is ever taken for data, or for a path."""
    if question == DISTRIBUTION:
        return one.name in ("dist", "function", *ARGUMENTS)
    return one.kind.role not in ("data", "path")


def _has_rows(one: AnyOption) -> bool:
    return one.kind.shape != "one" and one.kind.role != "number"


def state_of(question: str, given: Words, source: str | None, start: State) -> State:
    """The state that gives these options as they are. `start` has the sample, if there is one."""
    declared = question_named(question).options.declared
    values = {_QUESTION: f"{question} {source}" if source else question}
    for name, words in given.items():
        if _has_rows(declared[name]):
            values |= {f"{name}.{row}": word for row, word in enumerate(words, 1)}
        else:
            values[f"{name}@{start.sample}" if source and name in OF_ONE_FILE else name] = " ".join(words)
    return replace(start.copy(), slug=SLUG, values=values)


def _question(state: State) -> tuple[str, str]:
    name, _, source = state.values.get(_QUESTION, "").partition(" ")
    return name, source


def has_question(state: State) -> bool:
    """Whether the state names a question, with a file only if that takes one."""
    name, source = _question(state)
    if name not in (*QUESTIONS, DISTRIBUTION):
        return False
    return not source or (name, source) == ("effect", "table") or (source == "data" and question_named(name).takes_data)


def form_of(state: State) -> Form:
    name, source = _question(state)
    declared = question_named(name).options.declared
    names = [
        key for key in dict.fromkeys(map(name_in, state.values)) if key in declared and can_show(name, declared[key])
    ]
    fields = [_field(declared[key]) for key in names if not declared[key].stands_for]
    if source:
        file, sheet = reading.source("", option=source)
        fields = [file, *([] if "sheet" in names else [sheet]), *fields]
    asked = Choice(_QUESTION, "Command", option=None, picks=[Pick(state.values[_QUESTION], name)], wide=True)
    summary = "No form has just these options, so they are shown as the address gives them. All forms has the others."
    title = QUESTIONS[name].title if name in QUESTIONS else "What is a probability or a quantile?"
    return Form(SLUG, title, summary, name, [Section("", [asked, *fields])])


def _field(one: AnyOption) -> Field:
    label = capitalised(one.name.replace("_", " ")) if len(one.name) > 3 else one.name
    help = capitalised(spell(one.described, lambda name, value: name.replace("_", " ")))
    if one.kind.role == "flag":
        return Tick(one.name, label, help)
    if one.kind.role == "choice":
        return Choice(
            one.name, label, help, picks=[Pick("", "Not given"), *(Pick(word, word) for word in one.kind.choices)]
        )
    of_column = one.kind.role == "column"
    kind = (ColumnPicks if of_column else Entries) if _has_rows(one) else ColumnPick if of_column else Box
    return kind(one.name, label, help, optional=True, wide=True)
