"""The questions that have a form, and the first screen's list of them."""

from typing import Any

from nctdist._studies import QUESTIONS, Entry, load
from nctdist._studies.distributions.functions import FUNCTIONS
from nctdist._studies.framework.question import Question

DISTRIBUTION = "distribution"
ENTRIES = QUESTIONS | {
    DISTRIBUTION: Entry(
        "probabilities",
        "What is a probability or a quantile?",
        "tails, densities, quantiles and moments of the noncentral t, F, chi-square and beta",
    )
}
_SHORTCUTS = {  # questions of the guide that are one use of a form
    "effect?d=0.1&n=80&n2=80&bounds=-0.5+0.5": ("Is it too small to matter?", "a test that an effect is within bounds"),
    "effect?f=5&df=3+76": (
        "How much variance is explained, and how well does a model fit?",
        "eta^2, R^2 or the RMSEA, with its confidence interval",
    ),
}
_HEADINGS = {
    "Plan a study": ["sample-size", "power", "equivalence"],
    "Weigh a result": ["effect", *_SHORTCUTS],
    "Judge a material or a process": ["tolerance", "capability", "plan"],
    "Look up a value": [DISTRIBUTION],
}


def question_named(name: str) -> Question[Any]:
    if name != DISTRIBUTION:
        return load(name)
    from nctdist._studies.distributions import question as probabilities

    return probabilities.DISTRIBUTION


def located(path: str) -> tuple[str, list[tuple[str, str]]] | None:
    """The question at a path, and the options that the path implies. As in the command, /cdf names a function."""
    word = path.strip("/").replace("_", "-")
    if word in ENTRIES:
        return word, []
    return (DISTRIBUTION, [("function", word)]) if word.replace("-", "_") in FUNCTIONS else None


def listing() -> list[dict[str, Any]]:
    words = {name: (entry.title, entry.summary) for name, entry in ENTRIES.items()} | _SHORTCUTS
    links = {place: {"address": f"/{place}", "title": title, "summary": text} for place, (title, text) in words.items()}
    return [{"heading": heading, "links": [links[place] for place in places]} for heading, places in _HEADINGS.items()]
