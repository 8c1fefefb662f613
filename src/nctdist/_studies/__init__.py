"""The questions that people ask, for Python, the command and the page alike.

kinds, options, rules     what a value may be; an option's one declaration; which options go together
question                  a function from options to a report, with its cases and examples
report, words             an answer as a record, lines and notes; numbers in sentences
pictures, drawing         a picture as data; the one piece of code that draws it
data, tabulation          columns of measurements; a formula applied to each row of a table
planning/, effects/, processes/, plan     the questions themselves

Nothing here prints, or knows how the caller spells an option.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from nctdist._studies.question import Question


class Entry(NamedTuple):
    """What a list of the questions shows. Only the one that is asked is imported."""

    module: str
    title: str
    summary: str


QUESTIONS = {
    "power": Entry(
        "planning.questions",
        "What can the study that I can afford detect?",
        "the power of a t, F or chi-square test, or the smallest effect it can detect",
    ),
    "sample-size": Entry(
        "planning.questions", "How many subjects do I need?", "the sample size for a t, F or chi-square test"
    ),
    "equivalence": Entry(
        "planning.tost",
        "How many subjects will show equivalence?",
        "the power or sample size for equivalence or non-inferiority",
    ),
    "effect": Entry("effects.question", "How large is the effect?", "an effect size with its confidence interval"),
    "tolerance": Entry(
        "processes.tolerance", "What strength can I design to?", "tolerance limits for normal, lognormal or any data"
    ),
    "capability": Entry(
        "processes.capability",
        "Is the process capable?",
        "the capability of a process, and the fraction out of specification",
    ),
    "plan": Entry("plan", "How many items should I inspect?", "an acceptance sampling plan by variables"),
}


def load(name: str) -> "Question[Any]":
    module = import_module(f"{__name__}.{QUESTIONS[name].module}")
    question: Question[Any] = getattr(module, name.upper().replace("-", "_"))
    return question
