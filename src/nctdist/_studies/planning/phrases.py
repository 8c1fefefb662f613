"""What the plans in a table have in common, and what sets one apart."""

from collections.abc import Iterable, Sequence

from nctdist._studies.framework.kinds import Percent
from nctdist._studies.framework.options import Options
from nctdist._studies.framework.words import percent, typed


def shared(lists: Iterable[Sequence[str]]) -> list[str]:
    """The phrases that are in every list, in the order of the first."""
    first, *others = lists
    return [phrase for phrase in first if all(phrase in other for other in others)]


def as_typed(value: float) -> str:
    """An option's value, as a percentage if it was typed as one."""
    if isinstance(value, Percent):
        return percent(value)
    return f"{value:,}" if isinstance(value, int) else typed(value)


def setting(request: Options, names: Iterable[str]) -> str:
    """The values of some options, as in "alpha = 0.01, n = 20"."""
    return ", ".join(f"{name.replace('_', '-')} = {as_typed(request.given[name])}" for name in names)
