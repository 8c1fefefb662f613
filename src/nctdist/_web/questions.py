"""The questions that forms ask: the studies, and the functions of the distributions."""

from typing import Any

from nctdist._studies import load
from nctdist._studies.framework.question import Question

DISTRIBUTION = "distribution"


def question_named(name: str) -> Question[Any]:
    """The question that the command has under this name. Only that one is imported."""
    if name != DISTRIBUTION:
        return load(name)
    from nctdist._studies.distributions import question

    return question.DISTRIBUTION
