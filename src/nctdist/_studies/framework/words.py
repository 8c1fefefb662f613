"""Numbers and lists as a sentence has them."""

import math
from collections.abc import Iterable, Sequence
from decimal import Decimal


def printable(text: str) -> str:
    """The text with its control characters spelled out, since labels from a file must not drive the terminal."""
    return "".join(character if character.isprintable() else repr(character)[1:-1] for character in text)


def typed(value: float) -> str:
    """A number that the user gave, with all its digits."""
    return repr(float(value)).removesuffix(".0")


def figure(value: float, digits: int = 4, *, resolving: float | None = None) -> str:
    """A result to some significant digits, or as many more as keep three of a spread such as a standard deviation."""
    if resolving and value and math.isfinite(value / resolving) and abs(value) > resolving:
        digits = min(max(digits, 3 + math.ceil(math.log10(abs(value) / resolving))), 17)
    if 10**digits <= abs(value) < 1e15:
        return f"{value:.0f}"
    return f"{value:.{digits}g}"


def number(value: object) -> str:
    """A value in a table: a count with its thousands set off, any other number as a `figure`, and a label as it is."""
    if isinstance(value, float):
        return figure(value)
    return f"{value:,}" if type(value) is int else str(value)


def interval(estimate: Iterable[float], confidence: float, alternative: str) -> tuple[str, str]:
    """An estimate and its limits in words, with enough digits to tell them apart. NaN stands for no estimate."""
    value, low, high = estimate
    width = abs(high - low) if math.isnan(value) else min(abs(low - value), abs(high - value))
    shown, first, last = (figure(number, resolving=10 * width) for number in (value, low, high))
    ends = {
        "two-sided": f"interval {first} to {last}",
        "greater": f"lower limit {first}",
        "less": f"upper limit {last}",
    }
    return shown, f"{percent(confidence)} confidence {ends[alternative]}"


def p_value(p: float) -> str:
    """A p-value with its symbol, as in "p = 0.0105"."""
    return f"p = {figure(p, 3)}" if p >= 1e-300 else "p < 1e-300"


def percent(fraction: float) -> str:
    """A fraction that the user gave, as an exact percentage."""
    return f"{typed(float(Decimal(typed(fraction)) * 100))}%"


def chance(probability: float) -> str:
    """A computed probability as a percentage, never rounded up to certainty."""
    for decimals in range(2, 7):
        if (text := f"{100 * probability:.{decimals}f}") != f"{100:.{decimals}f}":
            return f"{text}%" if probability >= 0.001 else f"{100 * probability:.3g}%"
    return "over 99.9999%"


def counted(count: float, noun: str) -> str:
    """A count with its noun, as in "1 row" and "2,500 rows"."""
    return f"{count:,.15g} {noun}{'' if count == 1 else 's'}"


def unit_suffix(unit: str) -> str:
    """What follows a value that has this unit, which may be empty."""
    return unit if unit in ("", "%") else f" {unit}"


def either(words: Sequence[str]) -> str:
    """Alternatives, as in "a, b or c"."""
    return _series(words, "or")


def both(words: Sequence[str]) -> str:
    """Things that go together, as in "a, b and c"."""
    return _series(words, "and")


def _series(words: Sequence[str], conjunction: str) -> str:
    *others, last = words
    return f"{', '.join(others)} {conjunction} {last}" if others else last


def capitalised(text: str) -> str:
    """The text with its first letter in upper case, and the others as they are."""
    return text[:1].upper() + text[1:]


FORESEEN = (ValueError, OSError, ArithmeticError, MemoryError)  # any other failure is a fault of the program


def explained(error: Exception) -> str:
    """What a person is told of a failure."""
    if isinstance(error, OSError) and error.strerror:
        return error.strerror if error.filename is None else f"{error.filename}: {error.strerror}"
    if isinstance(error, MemoryError):
        return "out of memory"
    return str(error) if isinstance(error, FORESEEN) else f"unexpected {type(error).__name__}: {error}"
