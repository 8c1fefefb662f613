"""What an option's value may be, as people type it."""

import argparse
import re
from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal, InvalidOperation

from nctdist._cli.report import note

_THOUSANDS = re.compile(r"[1-9]\d{0,2}([, '\u00a0\u202f])\d{3}(\1\d{3})*")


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
    raise argparse.ArgumentTypeError(f"{text!r} is not a number{advice}")


def number(text: str) -> float:
    return float(numeral(text))


def fraction(text: str) -> float:
    """0.95, or 95%."""
    return Percent(Decimal(numeral(text[:-1])).scaleb(-2)) if text.endswith("%") else number(text)


def ratio(text: str) -> float:
    """2, 2:1 or 2/1."""
    top, *rest = map(number, re.split("[:/]", text, maxsplit=1))
    if rest == [0]:
        raise argparse.ArgumentTypeError(f"{text!r} divides by zero")
    return top / rest[0] if rest else top


def whole(text: str) -> int:
    """1000, 1,000 or 1e3."""
    grouped = _THOUSANDS.fullmatch(text.strip())
    value = Decimal(numeral(text.replace(grouped[1], "") if grouped else text))
    if not (0 <= value < 10**100 and value == value.to_integral_value()):
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number of zero or more")
    if re.fullmatch(r"[1-9]\d{0,2}\.000", text):
        note(f"{text} was read as {int(value)}; type thousands without a point")
    if grouped and grouped[1] == "," and text.index(",") == 3 and not text.endswith("000"):
        note(f"{text} was read as one number; several values are set off by spaces")
    return int(value)


def levels(text: str) -> list[int]:
    """3, or 2x3."""
    return [whole(part) for part in re.split("[xX×*]", text)]


def spelled(
    choices: Sequence[str], others: Mapping[str, str], *, vague: Mapping[str, str] = {}
) -> Callable[[str], str]:
    """One of the choices, or another program's word for it. `vague` has what to ask of words that say too little."""

    def choice(text: str) -> str:
        word = re.sub("[ _.]", "-", text.strip().lower()).replace("tailed", "sided")
        if word in vague:
            raise argparse.ArgumentTypeError(f"{text!r} does not say which; give {vague[word]}")
        return word if word in choices else others.get(word, text)

    return choice
