"""Carrying a study over when a choice changes: to other terms for one thing, or to another unknown.

The values come from answering the form as it was, never from an answer that the page happens to be showing. Only
fields that the change brings into view are written to. What the person typed in one of those is replaced only if the
choice `converts`, and the study has been changed since they left that pick; and then they are told.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from decimal import ROUND_DOWN, ROUND_HALF_EVEN, ROUND_UP, Context
from functools import cache
from operator import itemgetter

from nctdist._studies.framework import kinds
from nctdist._studies.framework.words import typed
from nctdist._web.fields import Box, Choice, Found, Known, number_in
from nctdist._web.screen import Screen, Shown
from nctdist._web.state import Origin, State

SOLVE, EFFECT_AS = "solve", "effect_as"  # the names of the choices of the unknown, and of the terms of the effect

_DIGITS = 6
_MOST_VALUES = 12  # from a table of answers, in one box


def carry(before: Screen, state: State, choice: Choice, figures: Callable[[Screen], list[Known]]) -> Iterator[str]:
    """Fill in the fields that a new pick shows, in the `state` that has it. Yield what the person must be told."""
    left, now = before.text(choice.name), state.values[choice.name]
    is_return = f"{choice.name}:{now}" in state.visited
    state.visited = list(dict.fromkeys([*state.visited, f"{choice.name}:{left}"])) if choice.converts else []
    known = cache(lambda: figures(before))
    is_unknown = choice.name == SOLVE
    was_found = is_unknown and left == "effect"
    if was_found and not is_return:
        yield from _choose_terms_that_fit(before, before.with_state(state), known())
    after = before.with_state(state)
    sources = set() if is_unknown else _origins_of_hidden(before, after)
    origin: Origin = "example" if "example" in sources else "carried"  # what is made from the example is marked as it
    revealed = _revealed(before, after, choice.name)
    for one, found in revealed:
        held = {cell.origin for cell in one.cells if cell.text.strip()}
        if held and not (choice.converts and _gives_way(held, sources, is_return=is_return)):
            continue
        if texts := _texts(one, found, after, _beside(after, revealed, known()), was_found=was_found):
            yield from _write(state, one, texts, origin)
            continue
        # It cannot be converted, and no other value may pass for a conversion of the person's own.
        to_empty = ("carried", "example") if sources & {"typed", "carried"} else ("carried",)
        for cell in one.cells:
            if cell.origin in to_empty:
                state.put(cell.key, "", "carried")


def _origins_of_hidden(before: Screen, after: Screen) -> set[Origin]:
    """The origins of the numbers that have gone out of view."""
    hidden = [one for name, one in before.shown.items() if isinstance(one.field, Box) and name not in after.shown]
    return {cell.origin for one in hidden for cell in one.cells if cell.text}


def _gives_way(held: set[Origin], sources: set[Origin], *, is_return: bool) -> bool:
    """Whether a field's values, whose origins are `held`, are replaced by those converted from `sources`.

    On a return to a pick with nothing typed in between, only carried values are renewed. Otherwise all are replaced,
    except that a conversion from the example alone never replaces what was typed.
    """
    if is_return:
        return held == {"carried"}
    return not (sources - {"default"} == {"example"} and "typed" in held)


def _revealed(before: Screen, after: Screen, choice: str) -> list[tuple[Shown, Found]]:
    """The fields that a change of this choice has brought into view, and that it may fill in, each with its formula."""
    new = (one for name, one in after.shown.items() if name not in before.shown)
    return [(one, found) for one in new if (found := one.field.found_for.get(choice, one.field.found))]


def _beside(after: Screen, revealed: list[tuple[Shown, Found]], known: list[Known]) -> list[Known]:
    """The figures of the answer, and the options that the other boxes now give, where those are one number."""
    numbers = {}
    for one in after.shown.values():
        with suppress(ValueError):
            if one.field.gives and len(one.cells) == 1 and all(one is not other for other, _ in revealed):
                numbers[one.field.gives] = kinds.fraction(one.cells[0].text)
    return [{**numbers, **row} for row in known]


def _choose_terms_that_fit(before: Screen, after: Screen, known: list[Known]) -> Iterator[str]:
    """An effect that was found cannot be written as means or shares, so move to terms in which it can be."""

    def fits(screen: Screen) -> bool:
        revealed = _revealed(before, screen, SOLVE)
        return all(_texts(one, found, screen, _beside(screen, revealed, known)) for one, found in revealed)

    if EFFECT_AS not in after.shown or fits(after):
        return
    for value, title in after.shown[EFFECT_AS].cells[0].choices or ():
        if fits(after.with_value(EFFECT_AS, value)):
            after.state.put(EFFECT_AS, value, "carried")
            yield f"The effect that was found is now given as: {title}."
            return


def _write(state: State, one: Shown, texts: Sequence[str], origin: Origin) -> Iterator[str]:
    for cell, text in zip(one.cells, texts, strict=True):
        if cell.origin in ("typed", origin) and _are_alike(cell.text, text):
            continue
        if cell.origin == "typed" and cell.text.strip():
            yield f"“{one.label}” is now {text}, to keep the study whole. Back restores your {cell.text.strip()}."
        state.put(cell.key, text, origin)


def _are_alike(first: str, second: str) -> bool:
    """Whether two texts are one number, to the digits that are carried."""
    with suppress(ValueError):
        return math.isclose(number_in(first.strip()), number_in(second), rel_tol=3 * 10.0 ** (1 - _DIGITS))
    return first.split() == second.split()


def _texts(one: Shown, found: Found, after: Screen, known: list[Known], *, was_found: bool = False) -> list[str] | None:
    """The text for each of a field's cells, if the answers have it. A table of them may give a box several."""
    formula = itemgetter(found) if isinstance(found, str) else found
    try:
        values = list(map(formula, known))
        if one.layout:
            (value,) = {tuple(value) if isinstance(value, list) else (value,) * len(one.cells) for value in values}
            return list(map(_text, value)) if len(value) == len(one.cells) else None
        pairs = zip(values, known, strict=True)
        words = list(
            dict.fromkeys(_as_found(*pair, one.cells[0].text) if was_found else _text(pair[0]) for pair in pairs)
        )
    except (LookupError, TypeError, ValueError, ArithmeticError):
        return None
    takes_several = one.field.place is None and after.declared(one.field.gives or "").kind.shape == "several"
    return [" ".join(words)] if 0 < len(words) <= (_MOST_VALUES if takes_several else 1) else None


def _as_found(effect: float, row: Known, held: str) -> str:
    """The text of an effect that was just found, for a box that `held` another.

    A two-sided test detects one on either side, and the box keeps its side. It is rounded away from no effect, so that
    its size comes out the same again.
    """
    null = row["rates"][0] if "rates" in row else row.get("null", 0)
    with suppress(ValueError):
        if row.get("alternative") == "two-sided" and kinds.fraction(held) < null < effect:
            effect = row.get("lower_rate", effect) if null else -effect
    return _text(effect, ROUND_UP if (effect - null) * effect > 0 else ROUND_DOWN)


def _text(value: float, rounding: str = ROUND_HALF_EVEN) -> str:
    if not math.isfinite(value):
        raise ValueError(value)
    if value == round(value):
        return str(round(value))
    return typed(float(Context(_DIGITS, rounding).create_decimal(repr(float(value)))))
