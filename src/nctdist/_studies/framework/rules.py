"""Which options go together, as data.

A condition is an option, which holds if it was given; `Either` of several, `Absent(option)`, `Among(option, values)`,
or a tuple of these, which must all hold.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, TypeAlias

from nctdist._studies.framework.options import AnyOption, Option, UsageError
from nctdist._studies.framework.words import either

Given: TypeAlias = Mapping[str, Any]  # values by their options' names


class Absent:
    """The condition that an option was not given."""

    def __init__(self, option: AnyOption) -> None:
        self.option = option


class Among:
    """The condition that an option, or else its default, has one of these values."""

    def __init__(self, option: AnyOption, *values: str) -> None:
        self.option = option
        self.values = values


class Either:
    """The condition that at least one of these options was given."""

    def __init__(self, *options: AnyOption) -> None:
        self.options = options


Condition: TypeAlias = AnyOption | Either | Absent | Among | tuple["Condition", ...]


def holds(condition: Condition, given: Given) -> bool:
    """Whether the condition is true of the given values."""
    if isinstance(condition, tuple):
        return all(holds(part, given) for part in condition)
    if isinstance(condition, Option):
        return condition.name in given
    if isinstance(condition, Either):
        return any(option.name in given for option in condition.options)
    if isinstance(condition, Absent):
        return condition.option.name not in given
    return given.get(condition.option.name, condition.option.default) in condition.values


def circumstances(condition: Condition, given: Given) -> str:
    """What a condition that holds says of the options, as in "with --test anova and without --means"."""
    if isinstance(condition, tuple):
        phrases = [circumstances(part, given) for part in condition if not isinstance(part, Absent)]
        if absent := [str(part.option) for part in condition if isinstance(part, Absent)]:
            phrases.append(f"without {either(absent)}")
        return " and ".join(phrases)
    if isinstance(condition, Absent):
        return f"without {condition.option}"
    return f"with {_cause(condition, given)}"


def _cause(condition: AnyOption | Either | Among, given: Given) -> str:
    """The option that makes a condition hold, with its value if that matters."""
    if isinstance(condition, Option):
        return str(condition)
    if isinstance(condition, Either):
        return next(str(option) for option in condition.options if option.name in given)
    return condition.option(given.get(condition.option.name, condition.option.default))


class Bars:
    """Under the condition, these options would be ignored or would say the same thing twice."""

    def __init__(self, condition: Condition, *options: AnyOption, why: str = "") -> None:
        self.condition = condition
        self.options = options
        self.why = why

    def check(self, given: Given) -> None:
        for option in self.options:
            if option.name in given and holds(self.condition, given):
                raise UsageError(f"{option} cannot be used {circumstances(self.condition, given)}{self.why}", option)


class Needs:
    """Under the condition all of these must be given or, with `any_of`, one at least. `say` replaces the message."""

    def __init__(self, condition: Condition, *options: AnyOption, any_of: bool = False, say: str = "") -> None:
        self.condition = condition
        self.options = options
        self.any_of = any_of
        self.say = say

    def check(self, given: Given) -> None:
        absent = [option for option in self.options if option.name not in given]
        unmet = len(absent) == len(self.options) if self.any_of else bool(absent)
        if unmet and holds(self.condition, given):
            raise UsageError(self.say or self._message(absent, given), *absent)

    def _message(self, absent: Sequence[AnyOption], given: Given) -> str:
        names = list(map(str, absent))
        wanted = either(names) if self.any_of else " and ".join(names)
        if isinstance(self.condition, Option | Either | Among):
            return f"{_cause(self.condition, given)} needs {wanted}"
        return f"{circumstances(self.condition, given)}, give {wanted}" if self.condition else f"give {wanted}"


class OneOf:
    """Several forms of one thing, such as "the effect"."""

    def __init__(self, what: str, *options: AnyOption) -> None:
        self.what = what
        self.options = options

    def check(self, given: Given) -> None:
        if len(both := [option for option in self.options if option.name in given]) > 1:
            raise UsageError(f"{both[1]} cannot be used with {both[0]}, which is another form of {self.what}", *both)


Rule: TypeAlias = Bars | Needs | OneOf


class Case:
    """One form of a question: a design, or a source of an estimate. Options that no case takes apply to all.

    The `example` is in the words of a command.
    """

    def __init__(
        self, title: str, when: Condition, takes: Sequence[AnyOption], example: str, rules: Sequence[Rule] = ()
    ) -> None:
        self.title = title
        self.when = when
        self.takes = takes
        self.example = example
        self.rules = rules

    @property
    def options(self) -> list[AnyOption]:
        """The options that select the case, and those that it takes."""
        return [*options_of(self.when), *self.takes]

    @property
    def choices(self) -> list[Among]:
        """The parts of its condition that are choices, such as that of a test."""
        return [part for part in parts(self.when) if isinstance(part, Among)]


def parts(condition: Condition) -> tuple[Condition, ...]:
    """The simple conditions that must all hold for this one to."""
    return condition if isinstance(condition, tuple) else (condition,)


def options_of(condition: Condition) -> Iterator[AnyOption]:
    """The options whose presence a condition asks for."""
    for part in parts(condition):
        if isinstance(part, Either | Option):
            yield from part.options if isinstance(part, Either) else [part]
