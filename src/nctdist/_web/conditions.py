"""When a field shows, and texts that depend on the fields above it.

Both see only the fields that show. So a choice that is hidden has no value, and nothing below it can depend on one.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, TypeAlias

if TYPE_CHECKING:
    from nctdist._web.screen import Screen

Text: TypeAlias = str | Callable[["Screen"], str]


@dataclass(frozen=True)
class When:
    """A condition on a screen. Conditions are joined by `&` and `|`, and reversed by `~`."""

    holds: Callable[["Screen"], bool]

    def __and__(self, other: "When") -> "When":
        return When(lambda screen: self.holds(screen) and other.holds(screen))

    def __or__(self, other: "When") -> "When":
        return When(lambda screen: self.holds(screen) or other.holds(screen))

    def __invert__(self) -> "When":
        return When(lambda screen: not self.holds(screen))


ALWAYS = When(lambda screen: True)
NEVER = ~ALWAYS


def chosen(name: str, *values: str) -> When:
    """The field of that name shows, and has one of these values."""
    return When(lambda screen: screen.text(name) in values)


def filled(name: str) -> When:
    """The field of that name shows, and is not empty or unticked."""
    return When(lambda screen: bool(screen.text(name)))


def is_set(name: str) -> When:
    """The person has given this field a value, whether or not it shows."""
    return When(lambda screen: bool(screen.state.values.get(name)))


def depending(*cases: tuple[When, str], otherwise: str = "") -> Text:
    """The text of the first case whose condition holds."""
    return lambda screen: next((text for when, text in cases if when.holds(screen)), otherwise)


def on(screen: "Screen", text: Text) -> str:
    """A text as it reads on this screen."""
    return text if isinstance(text, str) else text(screen)
