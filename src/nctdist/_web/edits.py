"""What a change does to a form. Nothing else writes to a state."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from nctdist._web import carrying, pasting
from nctdist._web.fields import Choice, Known
from nctdist._web.grids import BoxGrid
from nctdist._web.screen import Screen
from nctdist._web.state import State, name_in


class Remark(NamedTuple):
    """What the person is told of a change, beside the field of that `name`."""

    name: str
    text: str
    is_refusal: bool = False


def check(edit: object) -> None:
    """Refuse what is no edit, with a ValueError."""
    shapes = {"set", "to"}, {"paste", "text"}, {"file"}, {"example"}
    if not (isinstance(edit, dict) and set(edit) in shapes and all(isinstance(part, str) for part in edit.values())):
        raise ValueError(f"{edit!r:.60} is not an edit")


def edited(
    screen: Screen, edit: Mapping[str, str], figures: Callable[[Screen], list[Known]]
) -> tuple[State, list[Remark]]:
    """The state after an edit, with any remarks on it. `figures` answers a screen, for a change that carries values."""
    state = screen.state.copy()
    match edit:
        case {"set": key, "to": text}:
            state.put(key, text)
            one = screen.holding(key)
            if one and isinstance(one.field, Choice):
                return state, [Remark(key, told) for told in carrying.carry(screen, state, one.field, figures)]
        case {"paste": key, "text": text}:
            name = name_in(key)
            if not ((one := screen.shown.get(name)) and isinstance(one.field, BoxGrid) and one.layout):
                return state, [Remark(name, "Nothing was pasted, since the grid has no size yet.", True)]
            try:
                told = pasting.paste(screen, state, one, key, text)
            except pasting.Refused as refusal:
                return screen.state, [Remark(name, f"Nothing was pasted: {refusal}.", True)]
            state.visited = []
            return state, [Remark(name, told)]
        case {"file": name}:
            _take_file(state, name)
        case {"example": _}:
            state.drop_example()
    state.visited = []
    return state, []


def _take_file(state: State, name: str) -> None:
    """The example gives way, whole. Settings that an address gave before there was any file become this file's."""
    state.drop_example()
    state.file = name
    state.sample = ""
    state.values = {key + name if key.endswith("@") else key: text for key, text in state.values.items()}
