"""Messages that hold an option rather than its spelling.

The same sentence reaches a shell, a notebook and a form. `option` leaves a mark in its text, and whoever shows it calls
`spell` with a `Voice`: the command's `--covariate-r2 0.4`, Python's `covariate_r2=0.4`, or the label of a field.
"""

import json
import re
from collections.abc import Callable
from typing import Any, TypeAlias

Voice: TypeAlias = Callable[[str, Any], str]  # an option's name, and a value for it or None

# Unicode sets these two code points aside for a program's own use. JSON and `repr` escape them in users' text.
_MARK = re.compile("\ufdd0(\\w+)=([^\ufdd1]*)\ufdd1")


def option(name: str, value: object = None) -> str:
    """An option, by its keyword, to be put in a message; with a value, if the message advises one."""
    return f"\ufdd0{name}={json.dumps(value)}\ufdd1"


def spell(message: str, voice: Voice) -> str:
    return _MARK.sub(lambda mark: voice(mark[1], json.loads(mark[2])), message)


def marks_in(message: str) -> list[tuple[str, Any]]:
    """The options that a message holds, each with the value that it advises, or None."""
    return [(mark[1], json.loads(mark[2])) for mark in _MARK.finditer(message)]


def gathered(message: str) -> str:
    """The message with each run of marks for one option joined into one mark, whose value is the list of theirs.

    The command advises `--subgroup day --subgroup hour`, where a form has one field for both columns.
    """

    def once(run: re.Match[str]) -> str:
        return option(run[1], [value for _, value in marks_in(run[0])])

    return re.sub("\ufdd0(\\w+)=[^\ufdd1]*\ufdd1( \ufdd0\\1=[^\ufdd1]*\ufdd1)+", once, message)


def options_in(message: str) -> list[str]:
    return [mark[1] for mark in _MARK.finditer(message)]


def as_flag(name: str, value: Any = None) -> str:
    flag = "a file of data" if name == "data" else f"--{name.replace('_', '-')}"
    if value is None or value is True:
        return flag
    words = " ".join(map(_word, value if isinstance(value, list) else [value]))
    return f"{flag}={words}" if words.startswith("-") and not isinstance(value, list) else f"{flag} {words}"


def as_keyword(name: str, value: Any = None) -> str:
    return f"`{name}`" if value is None else f"`{name}={value!r}`"


def _word(value: object) -> str:
    text = str(value).removesuffix(".0") if isinstance(value, float) else str(value)
    return text if re.fullmatch(r"[\w.%+:=/-]+", text) else repr(text)
