"""The questions that people ask, for Python, the command and the page alike.

planning/        power, sample size and equivalence
effects/         effect sizes, from data or from a report
processes/       tolerance limits, capability and sampling plans
distributions/   the four distributions' own functions
framework/       what all of those are made of: options, rules, reports and pictures

Nothing here prints, or knows how the caller spells an option.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from nctdist._studies.framework.question import Question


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
        "planning.questions",
        "How many subjects will show equivalence?",
        "the power or sample size for equivalence or non-inferiority",
    ),
    "effect": Entry("effects.question", "How large is the effect?", "an effect size with its confidence interval"),
    "tolerance": Entry(
        "processes.limits.question",
        "What strength can I design to?",
        "tolerance limits for normal, lognormal or any data",
    ),
    "capability": Entry(
        "processes.indices.question",
        "Is the process capable?",
        "the capability of a process, and the fraction out of specification",
    ),
    "plan": Entry(
        "processes.lots.question",
        "How many items should I inspect?",
        "an acceptance sampling plan by variables, or its verdict on a lot",
    ),
}


def load(name: str) -> "Question[Any]":
    module = import_module(f"{__name__}.{QUESTIONS[name].module}")
    question: Question[Any] = getattr(module, name.upper().replace("-", "_"))
    return question
