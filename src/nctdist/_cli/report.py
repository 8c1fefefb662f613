"""Answers for people and for scripts."""

import json
import math
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from decimal import Decimal
from typing import IO, Any, TypeAlias

from nctdist._messages import as_flag, spell

Report: TypeAlias = tuple[dict[str, Any], list[str]]  # an answer as JSON, and in lines

_notes: list[str] = []


def complain(message: str, kind: str = "error") -> None:
    """One line on standard error."""
    print(f"nctdist: {kind}: {printable(spell(message, as_flag))}", file=sys.stderr)


def note(message: str) -> None:
    """A remark on the answer, which `noting` prints below it and `answer` puts in its JSON."""
    if (message := spell(message, as_flag)) not in _notes:
        _notes.append(message)


@contextmanager
def noting() -> Iterator[None]:
    """Print the notes made in the block if it succeeds, so that an error stays the only line."""
    _notes.clear()
    yield
    sys.stdout.flush()
    for message in _notes:
        complain(message, "note")


def printable(text: str) -> str:
    """The text with its control characters spelled out, since labels from a file must not drive the terminal."""
    return "".join(character if character.isprintable() else repr(character)[1:-1] for character in text)


def answer(as_json: bool, record: Mapping[str, object], lines: Sequence[str]) -> None:
    print(to_json({**record, "notes": _notes}, indent=2) if as_json else "\n".join(map(printable, lines)))


def to_json(value: object, indent: int | None = None) -> str:
    """Strict JSON. NaN becomes null, and an infinity the string that Python's float and JavaScript's Number read."""
    return json.dumps(_plain(value), indent=indent, allow_nan=False)


def json_array(file: IO[str], items: Iterable[object]) -> None:
    """Stream an array with one item a line."""
    opening = "["
    for item in items:
        file.write(f"{opening}\n  {to_json(item)}")
        opening = ","
    file.write("[]\n" if opening == "[" else "\n]\n")


def _plain(value: object) -> object:
    if isinstance(value, float):
        return value if math.isfinite(value) else {math.inf: "Infinity", -math.inf: "-Infinity"}.get(value)
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return value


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
    return f"{count:,.15g} {noun}{'' if count == 1 else 's'}"


def aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    """A small table: the first column to the left, the others to the right."""
    rows = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]).rstrip() for row in rows]
