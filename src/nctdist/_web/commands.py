"""The addresses that spell a command, as /power?d=0.5&n=20 does. Every release must go on opening them.

Such an address opens the form that can give exactly its options. If none can, it opens a plain form with a field for
each option that it has. Either way the question is the command's own, and so is the answer.
"""

import io
from collections.abc import Sequence
from contextlib import suppress
from typing import Any
from urllib.parse import parse_qsl

from nctdist._studies import QUESTIONS
from nctdist._studies.distributions.functions import FUNCTIONS
from nctdist._studies.framework.options import by_every_name
from nctdist._studies.framework.words import FORESEEN
from nctdist._web import files
from nctdist._web.fields import ON, Form, Words, tightened
from nctdist._web.fitting import Asked, fitted
from nctdist._web.forms import plain
from nctdist._web.questions import DISTRIBUTION, question_named
from nctdist._web.screen import Screen
from nctdist._web.state import State

PATHS = [*QUESTIONS, DISTRIBUTION, *(name.replace("_", "-") for name in FUNCTIONS)]

# What each path opens by itself.
_BARE = {
    "sample-size": "two-means?",
    "power": "two-means?solve=power&n=40",
    "equivalence": "bioequivalence?",
    "effect": "difference?",
    "tolerance": "basis-values?",
    "capability": "process-capability?",
    "plan": "sampling-plan?",
    DISTRIBUTION: "probabilities?",
}
_YES, _NO = ("", "1", "true", "yes", "on"), ("0", "false", "no", "off")
# The option that takes the file, for those values of the key `case` that say which it is.
_SOURCES = {
    "from-data": "data",
    "from-counts-in-two-crossed-columns": "data",
    "from-a-table-with-a-study-in-each-row": "table",
}


def opened(path: str, query: str, forms: Sequence[Form]) -> tuple[State, list[str]]:
    """The state for an address whose path is one of `PATHS`, and remarks on any part of it that was left out."""
    pairs = parse_qsl(query, keep_blank_values=True)
    if not pairs:
        return State.at(*_BARE.get(path, f"probabilities?function={path}").split("?")), []
    name = path if path in _BARE else DISTRIBUTION
    if name != path:
        pairs.insert(0, ("function", path))
    extra = {key: text for key, text in pairs if key in ("case", "example")}
    given, strangers = _options(name, [pair for pair in pairs if pair[0] not in extra])
    remarks = list(map(left_out, strangers))
    sample = extra.get("example", "")
    if sample and sample not in files.SAMPLES:
        remarks.append(f"There is no example named {sample!r:.40}.")
    start = State("", has_example=False, sample=sample if sample in files.SAMPLES else "")
    source = _source(name, given, _SOURCES.get(extra.get("case", "")), has_sample=bool(sample))
    return _on_a_form(Asked(name, given, source), start, forms), remarks


def _on_a_form(asked: Asked, start: State, forms: Sequence[Form]) -> State:
    """The state of the first form that asks just this, or else that of the plain form."""
    as_it_is = plain.state_of(*asked, start)
    if (asked.question, asked.source) == ("effect", "data") and _is_left_to_the_data(asked.given):
        if not (found := _trial(as_it_is)):
            return as_it_is
        if "eta_squared" in found or found["design"] == "paired":
            asked = asked._replace(given=asked.given | {"anova" if "eta_squared" in found else "paired": [ON]})
    if state := fitted(asked, start, forms):
        return state
    # A form may need more than the command does, so one with empty fields will do only where the command refuses too.
    if asked.source is None and _trial(as_it_is) is None:
        return fitted(asked, start, forms, lacking=1) or fitted(asked, start, forms, lacking=2) or as_it_is
    return as_it_is


def _is_left_to_the_data(given: Words) -> bool:
    """Whether only the data can tell if these options of `effect` are for d or for η², and for pairs or groups."""
    return "id" in given or ("by" in given and not given.keys() & {"anova", "groups", "count", "association"})


class _Long(Exception):
    """A question has begun on long work, so it has all that it needs."""


def _trial(state: State) -> dict[str, Any] | None:
    """The figures that answer a plain form on its sample, or none of them if that is long work; or None if it fails."""

    def stop(rows: int, fraction: float | None) -> None:
        if not state.sample:
            raise _Long

    screen = Screen.of(plain.form_of(state), state)
    data = {"data": io.BytesIO(files.sample(state.sample) or b"")} if screen.source else {}
    try:
        request = screen.question.options(**screen.keywords(), **data)
        request.progress = stop
        return screen.question.answer(request).record
    except _Long:
        return {}
    except (TypeError, *FORESEEN):
        return None


def left_out(key: str) -> str:
    """The remark on a key of an address that names nothing."""
    return f"The address has {key!r:.40}, which is not a field of this form and was left out."


def _options(name: str, pairs: list[tuple[str, str]]) -> tuple[Words, list[str]]:
    """The options that these keys and texts give, and the keys that name none. No text is ever taken for a path."""
    declared = question_named(name).options.declared
    named = by_every_name({key: one for key, one in declared.items() if plain.can_show(name, one)})
    given: Words = {}
    strangers = []
    for key, text in pairs:
        if (one := named.get(key.replace("-", "_"))) is None:
            strangers.append(key)
            continue
        option, fixed = one.stands_for or (one.name, None)
        if one.kind.role == "flag":
            if text.lower() not in _NO:
                given[option] = [text] if text.lower() not in _YES else [fixed or ON]
        elif one.kind.role == "choice":
            given[option] = [text]
            with suppress(ValueError):
                given[option] = [one.kind.read(text)]  # in place of another program's word for it
        else:
            given.setdefault(option, []).append(text)
    for option, texts in given.items():
        kind = declared[option].kind
        if kind.shape == "one":
            given[option] = [" ".join(texts).strip()]
        elif kind.role == "number":
            given[option] = [str(item) for item in kind.items(tightened(" ".join(texts)).split())]
    return {option: words for option, words in given.items() if any(words)}, list(dict.fromkeys(strangers))


def _source(name: str, given: Words, named: str | None, *, has_sample: bool) -> str | None:
    """The option that is to take a file, if the address is for one. It cannot hold the file itself."""
    question = question_named(name)
    if not question.takes_data:
        return None
    if named or "columns" in given or (has_sample and "correlation" in given):
        return named or "table"
    of_data = {one.name for case in question.cases for one in case.options if one.kind.role == "column"}
    if has_sample or of_data & given.keys() or (case := question.case(dict.fromkeys(given))) is None:
        return "data"
    # A specification with no figures is for data that are yet to come.
    return "data" if name == "capability" and not given.keys() & {one.name for one in case.takes} else None
