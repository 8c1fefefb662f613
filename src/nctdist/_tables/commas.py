"""Numbers such as 9,96 in a file that is split at commas, where they would pass for two columns of whole numbers."""

import re
from collections.abc import Iterable, Sequence

from nctdist._tables.qualifiers import is_unit
from nctdist._tables.sheets import counts_up, fold

SURE = 2  # signs, from which on two such columns are not believed to be two

_MOSTLY = 0.8  # of the rows, since a list may have a slip in it
_MOST_DECIMALS = 6  # that are typed by hand
_WHOLE = re.compile(r"[-+]?\d+")


def prose_names(lines: Sequence[str]) -> frozenset[str]:
    """The names that follow a comma and a space, as in "Diameter, mm", if the rows of data have no such space."""
    if any(", " in line for line in lines[len(lines) // 2 :]):
        return frozenset()
    return frozenset(fold(name) for line in lines for name in re.findall(r", +([^,]+)", line))


def are_halves(wholes: Sequence[str], fractions: Sequence[str]) -> bool:
    """Whether the cells of two columns could be the digits before and after a decimal comma."""
    pairs = zip(wholes, fractions, strict=True)
    fitting = sum(bool(_WHOLE.fullmatch(whole.strip())) and (rest.strip() or "0").isdigit() for whole, rest in pairs)
    short = 2 * sum(len(rest) > _MOST_DECIMALS for rest in fractions) < len(fractions)
    return fitting >= _MOSTLY * len(wholes) and any(fractions) and short and not counts_up(wholes)


def signs(names: Sequence[str], fractions: Iterable[str], prose: frozenset[str], *, alone: bool) -> int:
    """How many things suggest that two columns with these names, whose cells `are_halves`, are really one.

    `alone` is whether the table has no other columns.
    """
    first, second = (name.strip(" ([])") for name in names)
    digits = [cell for cell in map(str.strip, fractions) if cell.isdigit()]
    padded = any(cell[0] == "0" for cell in digits if len(cell) > 1) and max(map(len, digits)) <= 4
    is_unit_of_first = sum(map(str.isalpha, second)) > 1 and is_unit(second) and not is_unit(first)  # not ft and in
    evidence = [
        fold(names[1]) in prose,
        is_unit_of_first and (alone or fold(names[1]) in prose or padded),
        padded and len(set(digits)) > 4 and digits != sorted(digits),  # unlike serial numbers
    ]
    return sum(evidence)
