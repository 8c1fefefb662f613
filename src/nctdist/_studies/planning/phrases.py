"""What the plans in a table have in common, and what sets one apart."""

from collections.abc import Iterable, Sequence

from nctdist._studies.framework.kinds import Percent
from nctdist._studies.framework.options import Options
from nctdist._studies.framework.words import percent, typed


def shared(lists: Iterable[Sequence[str]]) -> list[str]:
    first, *others = lists
    return [phrase for phrase in first if all(phrase in other for other in others)]


def as_typed(value: float) -> str:
    return percent(value) if isinstance(value, Percent) else f"{value:,}" if isinstance(value, int) else typed(value)


def setting(request: Options, names: Iterable[str]) -> str:
    return ", ".join(f"{name.replace('_', '-')} = {as_typed(request.given[name])}" for name in names)
