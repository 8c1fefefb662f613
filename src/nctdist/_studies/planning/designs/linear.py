"""A term of the linear model as a plan: what every analysis of variance shares, whatever its factors."""

import math
import re
from collections.abc import Callable, Sequence
from itertools import product
from string import ascii_uppercase
from typing import Any

import numpy as np

from nctdist._models.linear import Term
from nctdist._models.power.anova import LinearTest
from nctdist._models.power.model import Sizes
from nctdist._numerics.arguments import Array, contrast
from nctdist._studies.framework import kinds
from nctdist._studies.framework.options import AnyOption, Each, Many, ManySpelled, One, Option, UsageError
from nctdist._studies.framework.words import counted, either, figure, typed
from nctdist._studies.planning.designs.noncentral import NoncentralStudy, partial_share
from nctdist._studies.planning.shared import Shared
from nctdist._studies.planning.study import Axis, Description

_MOST_SHOWN = 36  # means, that an answer repeats in their cells
_WORDS = {"within-between": "interaction", "time": "within"} | {w: w for w in ("within", "between", "interaction")}


def _term(value: object) -> str:
    word = kinds.label(value).strip()
    return _WORDS.get(re.sub("[ _.]", "-", word.lower()), word)


class LinearOptions(Shared, section="anova, factorial, ancova and repeated"):
    means: Many[float] = Option(
        kinds.FINITE.listed, "the true mean of each group or cell, with the last factor changing fastest"
    )
    groups: Each[int | None] = Option(kinds.COUNT.several, "number of groups, or of all the cells", aliases="k cells")
    effect: One[str | None] = Option(
        kinds.Kind(_term, "WHICH", "text"),
        "the term to test: A, B, AxB ..., lettered between subjects first; or within, between or interaction",
        aliases="term",
    )
    contrast: ManySpelled[float] = Option(
        kinds.Kind(kinds.ratio, "C", shape="list"),
        "test one contrast among the groups, or among a subject's measurements, with these weights: 2 -1 -1",
    )


EFFECTS = LinearOptions.f, LinearOptions.f2, LinearOptions.eta2, LinearOptions.means


def lettered(word: str | None, count: int) -> tuple[int, ...]:
    """The factors of a term such as AxB, in a design that has so many."""
    letters = ascii_uppercase[:count]
    is_whole = word == "interaction" or (word is None and count == 1)
    term = letters if is_whole else re.sub("[X×*: ]", "", (word or "").upper())
    if not term or not set(term) <= set(letters) or len(set(term)) < len(term):
        interaction = ", or an interaction such as AxB" if count > 1 else ""
        raise UsageError(f"give {LinearOptions.effect}: a factor, {either(letters)}{interaction}")
    return tuple(sorted(map(letters.index, term)))


def weights_of(request: LinearOptions, count: int, things: str) -> Array | None:
    """The request's contrast among so many groups or measurements, scaled to length 1, if it has one."""
    if request.contrast is None:
        return None
    if len(request.contrast) != count:
        raise ValueError(f"{LinearOptions.contrast} has {counted(len(request.contrast), 'value')} for {count} {things}")
    weights = contrast(str(LinearOptions.contrast), request.contrast)
    return weights / np.linalg.norm(weights)


def cell_means(term: Term, means: Sequence[float]) -> Array:
    """The means as groups by measurements, less the first. They are those of all the cells, or of the term's levels."""
    shape = (*term.between, *term.within)
    own = [count if factor in term.factors else 1 for factor, count in enumerate(shape)]
    if len(means) not in (counts := dict.fromkeys([math.prod(shape), math.prod(own)])):
        needed = " or ".join(map(str, counts))
        raise ValueError(f"{LinearOptions.means} has {counted(len(means), 'value')}, and the design needs {needed}")
    table = np.broadcast_to(np.reshape(means, shape if len(means) == math.prod(shape) else own), shape)
    return np.asarray(table - means[0]).reshape(term.groups, term.measurements)


def _layout(term: Term, means: Sequence[float]) -> list[str]:
    """The sentence that says which cell each mean was taken for, if they cross several factors and are not too many."""
    levels = dict(zip(ascii_uppercase, (*term.between, *term.within), strict=False))
    if len(means) != math.prod(levels.values()):
        levels = {ascii_uppercase[factor]: levels[ascii_uppercase[factor]] for factor in term.factors}
    if len(levels) < 2 or not 0 < len(means) <= _MOST_SHOWN:
        return []
    last, count = levels.popitem()
    cells = product(*([f"{letter}{level + 1}" for level in range(many)] for letter, many in levels.items()))
    over, places = f"the levels of {last}", [f"at {' '.join(cell)}" for cell in cells]
    if len(term.between) == 1 and len(term.within) == 1:
        over, places = "the measurements", [f"in group {group + 1}" for group in range(term.groups)]
    rows = (", ".join(map(typed, means[start : start + count])) for start in range(0, len(means), count))
    return [f"The means over {over} are {'; '.join(map(' '.join, zip(rows, places, strict=True)))}."]


def without_rounding(estimates: Array, means: Sequence[float], cells: int) -> Array:
    """Zero in place of estimates that are only what the rounding of the means leaves of no effect."""
    rounding = 8 * np.spacing(max(map(abs, means))) * math.sqrt(cells)
    return np.zeros_like(estimates) if abs(estimates).max() <= rounding else estimates


class LinearStudy(NoncentralStudy):
    """The effect is f, the root mean square of the term over all cells, in units of one measurement's SD."""

    request: LinearOptions
    formula: LinearTest
    term: Term
    key = "f"
    columns: tuple[str, ...] = ("f", "eta2")
    scales: Sequence[AnyOption] = (Shared.sd, Shared.covariate_r2)

    def readers(self, f2_per_odds: float) -> dict[AnyOption, Callable[[Any], float]]:
        """The conversions to f of the forms that have no sign. In a one-sided test they lie on the side tested."""
        sign = -1 if self.request.alternative == "less" else 1
        return {
            Shared.f: lambda f: sign * f,
            Shared.f2: lambda f2: sign * math.sqrt(f2),
            Shared.eta2: lambda share: sign * math.sqrt(f2_per_odds * share / (1 - share)),
        }

    def signed(self, f: float, estimate: float) -> float:
        """f with the sign of its one estimate if the test is one-sided, and otherwise as it is."""
        return f if self.request.alternative == "two-sided" else math.copysign(f, estimate)

    def in_each_form(self, effect: float, sizes: Sizes) -> dict[str, float]:
        model = self.formula
        f = abs(float(effect * model.tilt(sizes)))
        return {"f": f, "f2": f * f, "eta2": partial_share(f * f, float(model.error * model.u / model.measurements))}

    def axis(self, effect: float, sizes: Sizes, certain: Callable[[], float]) -> Axis:
        return super().axis(effect, sizes, certain).scaled(float(self.formula.tilt(sizes)))

    def describe(self, effect: float, sizes: Sizes, by_textbook: bool) -> Description:
        description = super().describe(effect, sizes, by_textbook)
        return description._replace(assumed=[*_layout(self.term, self.request.means or []), *description.assumed])

    def contrast_phrase(self) -> str:
        side = self.request.alternative
        weights = " ".join(map(figure, self.request[LinearOptions.contrast]))
        return f"two-sided contrast {weights}" if side == "two-sided" else f"contrast {weights}, one-sided ({side})"
