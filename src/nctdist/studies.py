"""The questions of the command, for Python: with the same checks on data, notes, sentences and pictures.

The keywords are the command's options, with underscores. Data are a path, a pandas or polars frame, a mapping of
columns, or one sequence of values. Each function returns an `Answer`, and issues its notes as `StudyWarning`s. A bad
request raises ValueError or TypeError. Nothing is printed, and calls are safe from several threads.
"""

from nctdist._numerics.arguments import publish as _publish
from nctdist._studies.effects.request import Effect as _Effect
from nctdist._studies.framework.answer import Answer, StudyWarning
from nctdist._studies.framework.answer import function as _function
from nctdist._studies.planning.designs.margin import MarginPlan as _Equivalence
from nctdist._studies.planning.questions import Planning as _Planning
from nctdist._studies.processes.indices.request import Assessment as _Capability
from nctdist._studies.processes.limits.request import Tolerance as _Tolerance
from nctdist._studies.processes.lots.request import Inspection as _Inspection

__all__ = ["Answer", "StudyWarning", "capability", "effect", "equivalence", "plan", "power", "sample_size", "tolerance"]

power = _function(
    "power",
    _Planning,
    """
    >>> from nctdist import studies
    >>> round(studies.power(diff=5, sd=8, n=40).power, 4)
    0.7883
    """,
)
sample_size = _function(
    "sample-size",
    _Planning,
    """
    >>> from nctdist import studies
    >>> studies.sample_size(test="anova", means=[10, 12, 15], sd=6).n
    29
    """,
)
equivalence = _function(
    "equivalence",
    _Equivalence,
    """
    >>> from nctdist import studies
    >>> studies.equivalence(cv="25%", design="crossover").total
    28
    """,
)
effect = _function(
    "effect",
    _Effect,
    """
    >>> from nctdist import studies
    >>> answer = studies.effect(t=2.7, n=35, n2=29)
    >>> round(answer.d, 3), round(answer.low, 3), round(answer.high, 3)
    (0.678, 0.169, 1.182)
    """,
)
tolerance = _function(
    "tolerance",
    _Tolerance,
    """
    >>> from nctdist import studies
    >>> round(studies.tolerance(n=30, mean=412, sd=9.5, coverage=0.99).low, 1)
    382.9
    """,
)
capability = _function(
    "capability",
    _Capability,
    """
    >>> from nctdist import studies
    >>> round(studies.capability(n=100, mean=10.01, sd=0.01, usl=10.05).cpk["value"], 3)
    1.333
    """,
)
plan = _function(
    "plan",
    _Inspection,
    """
    >>> from nctdist import studies
    >>> studies.plan(aql="1%", rql="5%").n
    55
    """,
)

_publish(globals())
