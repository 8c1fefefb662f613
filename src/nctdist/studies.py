"""The questions of the command, for Python: with the same checks on data, notes, sentences and pictures.

The keywords are the command's options, with underscores. Data are a path, a pandas or polars frame, a mapping of
columns, or one sequence of values. Each function returns an `Answer`, and issues its notes as `StudyWarning`s. A bad
request raises ValueError or TypeError. Nothing is printed, and calls are safe from several threads.
"""

from nctdist._applications.arguments import publish as _publish
from nctdist._studies.answer import Answer, StudyWarning
from nctdist._studies.answer import function as _function
from nctdist._studies.effects.options import Effect as _Effect
from nctdist._studies.plan import Plan as _Plan
from nctdist._studies.planning.questions import Planning as _Planning
from nctdist._studies.planning.tost import Equivalence as _Equivalence
from nctdist._studies.processes.capability import Capability as _Capability
from nctdist._studies.processes.tolerance import Tolerance as _Tolerance

__all__ = ["Answer", "StudyWarning", "capability", "effect", "equivalence", "plan", "power", "sample_size", "tolerance"]

power = _function("power", _Planning)
sample_size = _function("sample-size", _Planning)
equivalence = _function("equivalence", _Equivalence)
effect = _function("effect", _Effect)
tolerance = _function("tolerance", _Tolerance)
capability = _function("capability", _Capability)
plan = _function("plan", _Plan)

_publish(globals())
