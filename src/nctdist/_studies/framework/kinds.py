"""What an option's value may be, whether it is typed as text or given as a Python object."""

import os
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal, InvalidOperation
from functools import partial
from numbers import Real
from pathlib import Path
from typing import Any, Literal, Self

import numpy as np

from nctdist._numerics import arguments
from nctdist._studies.framework.words import either

_THOUSANDS = re.compile(r"[1-9]\d{0,2}([, '\u00a0\u202f])\d{3}(\1\d{3})*")


@dataclass(frozen=True, eq=False, repr=False)
class Kind:
    """`read` refuses what is malformed, and `check` what is well formed but out of range.

    The `shape` is "one" value; one or "several", each with its own answer; a "list" or a "pair" that belongs together;
    or "repeated", a list that the command takes one item at a time. The `role` tells a form what to offer.
    """

    read: Callable[[Any], Any]
    metavar: str | tuple[str, ...] = "X"
    role: Literal["number", "choice", "flag", "text", "column", "data", "path"] = "number"
    shape: Literal["one", "several", "list", "pair", "repeated"] = "one"
    check: Callable[[str, Any], object] | None = None  # of the option as a message holds it, and one value
    choices: tuple[str, ...] = ()
    remark: Callable[[str], str | None] | None = None  # on a text that may have been meant otherwise

    @property
    def several(self) -> Self:
        return replace(self, shape="several")

    @property
    def listed(self) -> Self:
        return replace(self, shape="list")

    @property
    def repeated(self) -> Self:
        return replace(self, shape="repeated")

    def pair(self, first: str, second: str) -> Self:
        return replace(self, shape="pair", metavar=(first, second))

    def named(self, metavar: str) -> Self:
        return replace(self, metavar=metavar)

    def checked(self, check: Callable[[str, Any], object]) -> Self:
        return replace(self, check=check)

    def items(self, given: object) -> list[Any]:
        """The values in what was given. A table of them is taken row by row."""
        if self.shape == "one" or isinstance(given, str | bytes | Mapping) or not isinstance(given, Iterable):
            return [given]
        if isinstance(given, np.ndarray) or hasattr(given, "columns"):
            array = np.ravel(np.asarray(given))
            return list(array if array.dtype.kind in "fM" else array.tolist())
        return [item for part in given for item in self.items(part)]


class Percent(float):
    """A fraction that was typed with its percent sign, and so leaves no doubt about its scale."""


def numeral(text: str) -> str:
    """A number kept as it was typed."""
    text = text.strip().replace("\u2212", "-")
    try:
        float(text)
        if not Decimal(text).is_nan():
            return text
    except (ValueError, InvalidOperation):
        pass
    advice = "; use a decimal point, no separator of thousands, and spaces between values" if "," in text else ""
    raise ValueError(f"{text!r} is not a number{advice}")


def _as_text(value: object) -> str:
    """A Python number goes the way of a typed one."""
    value = value[()] if isinstance(value, np.ndarray) else value
    if isinstance(value, bool) or not isinstance(value, str | Real | Decimal):
        raise TypeError(f"{value!r:.60} is not a number")
    return str(value) if isinstance(value, str | int | np.number | Decimal) else repr(float(value))


def decimal(value: object) -> str:
    """A number, typed or not, as text with all the digits that it was given."""
    return numeral(_as_text(value))


def decimal_fraction(value: object) -> str:
    """The same for a fraction, which may be typed as a percentage: 0.95, or 95%."""
    text = _as_text(value).strip()
    return str(Decimal(numeral(text[:-1])).scaleb(-2)) if text.endswith("%") else numeral(text)


def number(value: object) -> float:
    """A number, typed or not."""
    return float(decimal(value))


def fraction(value: object) -> float:
    """A fraction such as 0.95, or 95%. The latter is a `Percent`."""
    return (Percent if _as_text(value).strip().endswith("%") else float)(decimal_fraction(value))


def ratio(value: object) -> float:
    """A ratio, written as 2, 2:1 or 2/1."""
    top, *rest = map(number, re.split("[:/]", _as_text(value), maxsplit=1))
    if rest == [0]:
        raise ValueError(f"{value!r} divides by zero")
    return top / rest[0] if rest else top


def whole(value: object) -> int:
    """A whole number of zero or more, written as 1000, 1,000 or 1e3."""
    text = _as_text(value)
    grouped = _THOUSANDS.fullmatch(text.strip())
    exact = Decimal(numeral(text.replace(grouped[1], "") if grouped else text))
    if not (0 <= exact < 10**100 and exact == exact.to_integral_value()):
        raise ValueError(f"{text!r} is not a whole number of zero or more")
    return int(exact)


def _separators(text: str) -> str | None:
    if re.fullmatch(r"[1-9]\d{0,2}\.000", text):
        return f"{text} was read as {whole(text)}; type thousands without a point"
    if re.fullmatch(r"[1-9]\d\d(,\d{3})+", text) and not text.endswith("000"):
        return f"{text} was read as one number; several values are set off by spaces"
    return None


class _Levels(Kind):
    """The levels of factors, written as 3, as 2x3, or as a list of such."""

    def items(self, given: object) -> list[Any]:
        return [part for item in super().items(given) for part in re.split("[xX×*]", _as_text(item))]


def label(value: object) -> str:
    """A name or a label in a table, which in a data frame may be a number or a date."""
    if isinstance(value, bytes | Decimal | date | np.datetime64):
        from nctdist._tables.frames import cell_of

        return str(cell_of(value))
    if not isinstance(value, str | Real | np.bool_):
        raise TypeError(f"{value!r:.60} is not a name")
    return str(value)


def _flag(value: object) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise TypeError(f"{value!r:.60} is neither True nor False")
    return bool(value)


def _picture(value: Any) -> str:
    if Path(path := os.fspath(value)).suffix.lower() not in (".png", ".svg", ".pdf", ".jpg", ".jpeg"):
        raise ValueError(f"{path!r} must end in .png, .svg, .pdf or .jpg")
    return str(path)


def choice(choices: Sequence[str], others: Mapping[str, str] = {}, *, refused: Mapping[str, str] = {}) -> Kind:
    """One of the choices, or another program's word for it. `refused` has what to say of certain other words."""

    def read(value: object) -> str:
        word = re.sub("[ _.]", "-", label(value).strip().lower()).replace("tailed", "sided")
        if word in refused:
            raise ValueError(f"{value!r} {refused[word]}")
        if (word := word if word in choices else others.get(word, word)) not in choices:
            raise ValueError(f"{value!r} is not one of {either(choices)}")
        return word

    return Kind(read, f"{{{','.join(choices)}}}", "choice", choices=tuple(choices))


def vague(words: str, advice: str) -> dict[str, str]:
    """Words that say too little, for `refused`."""
    return dict.fromkeys(words.split(), f"does not say which; give {advice}")


NUMBER = Kind(number)
FINITE = NUMBER.checked(arguments.finite)
POSITIVE = NUMBER.checked(arguments.positive)
NONNEGATIVE = NUMBER.checked(arguments.nonnegative)
CORRELATION = NUMBER.named("R").checked(arguments.correlation)
RATIO = Kind(ratio, check=arguments.positive)
FRACTION = Kind(fraction)
PROBABILITY = Kind(fraction, "P", check=arguments.probability)
SHARE = Kind(fraction, "P", check=arguments.share)
WHOLE = Kind(whole, "N", remark=_separators)
COUNT = WHOLE.checked(partial(arguments.size, least=1))
SIZE = WHOLE.checked(arguments.size)
LEVELS = _Levels(whole, "AxB", shape="list", check=arguments.size)
TEXT = Kind(label, "NAME", "text")
COLUMN = Kind(label, "NAME", "column")
FLAG = Kind(_flag, role="flag")
DATA = Kind(lambda data: data, "FILE", "data")
PATH = Kind(os.fspath, "FILE", "path")
PICTURE = Kind(_picture, "FILE", "path")
