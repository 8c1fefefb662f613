"""Every form, under the headings of the first screen; and which of them an address opens."""

from typing import Any
from urllib.parse import unquote

from nctdist._web import commands
from nctdist._web.fields import Form
from nctdist._web.forms import anova, margins, means, others, plain, probabilities, processes, repeated, results
from nctdist._web.state import State, name_in

_HEADINGS = {
    "Plan a comparison of means": [*means.FORMS, *anova.FORMS, *repeated.FORMS],
    "Plan for equivalence, or for precision": margins.FORMS,
    "Plan for rates, counts, correlations or models": others.FORMS,
    "Analyse a result": results.FORMS,
    "Judge a material, a product or a process": processes.FORMS,
    "Look up a value": probabilities.FORMS,
}
FORMS = {form.slug: form for forms in _HEADINGS.values() for form in forms}


def listing() -> list[dict[str, Any]]:
    """The first screen."""
    return [
        {"heading": heading, "links": [{"slug": one.slug, "title": one.title, "summary": one.summary} for one in forms]}
        for heading, forms in _HEADINGS.items()
    ]


def paths() -> list[str]:
    """Every path that opens a form."""
    return [*FORMS, plain.SLUG, *commands.PATHS]


def located(path: str) -> str | None:
    """The one of `paths` that a path means, however its slashes and underscores are written."""
    word = unquote(path).strip("/").replace("_", "-")
    return word if word in paths() else None


def form_of(state: State) -> Form:
    return plain.form_of(state) if state.slug == plain.SLUG else FORMS[state.slug]


def opened(address: str) -> tuple[State, list[str]] | None:
    """The state at an address, with remarks on any part of it that was left out; or None if it has no form."""
    path, _, query = address.partition("?")
    if (slug := located(path)) is None:
        return None
    if slug in commands.PATHS:
        return commands.opened(slug, query, list(FORMS.values()))
    state = State.at(slug, query)
    if slug == plain.SLUG and not plain.has_question(state):
        return None
    names = {field.name for field in form_of(state).fields}
    strangers = [key for key in state.values if name_in(key) not in names]
    for key in strangers:
        del state.values[key]
    return state, list(map(commands.left_out, strangers))
