"""The values that an argument of a formula allows."""

from collections.abc import Callable
from typing import Any, NamedTuple


class Argument(NamedTuple):
    """What an argument means, and its domain: in words, and as a test of a number or an array."""

    meaning: str
    domain: str = ""
    allows: Callable[[Any], Any] = lambda value: value == value
    aliases: str = ""
