"""An option's one declaration, from which come a keyword, a flag, a form's field and a row in the manual.

A question's options are the attributes of a class. On the class, `Plan.aql` is the option, and in an f-string it leaves
the mark of `nctdist._messages`. On an instance, `ask.aql` is its value. Type checkers see the class as a dataclass.
"""

import copy
import inspect
from collections.abc import Callable, Iterable, Iterator, Mapping
from difflib import get_close_matches
from itertools import product
from os import PathLike
from typing import Any, ClassVar, Generic, Self, TypeAlias, TypeVar, dataclass_transform, get_args, overload

from nctdist._applications.arguments import Alternative
from nctdist._messages import option
from nctdist._studies import kinds
from nctdist._studies.kinds import Kind
from nctdist._studies.report import NoteKind, Notes
from nctdist._studies.words import typed

V = TypeVar("V")  # the value as a question reads it
G = TypeVar("G")  # and as a caller may give it
T = TypeVar("T")


class UsageError(ValueError):
    """Options that are malformed, missing or at odds."""


class Option(Generic[V, G]):
    name: str
    section: str  # the heading under which it is listed
    accepts: Any  # the type G

    def __init__(
        self,
        kind: Kind,
        label: str,
        help: str,
        *,
        default: object = None,
        aliases: str = "",
        doubt: Callable[[Any], str | None] | None = None,
        stands_for: tuple[str, str | None] | None = None,
    ) -> None:
        """`doubt` may remark on a value that is valid, but likely not what was meant.

        An option that `stands_for` another sets that one, to a fixed value or to its own.
        """
        self.kind, self.label, self.help = kind, label, help
        self.default = False if kind.role == "flag" else default
        self.aliases, self.doubt, self.stands_for = aliases.split(), doubt, stands_for

    @overload
    def __get__(self, ask: None, owner: type) -> Self: ...
    @overload
    def __get__(self, ask: "Options", owner: type) -> V: ...
    def __get__(self, ask: "Options | None", owner: type) -> Any:
        return self if ask is None else ask.given.get(self.name, self.default)

    def __set__(self, ask: "Options", value: G) -> None:
        kind = self.kind
        try:
            items = kind.items(value)
            values = list(map(kind.read, items))
        except (TypeError, ValueError) as error:
            raise (TypeError if isinstance(error, TypeError) else UsageError)(f"{self}: {error}") from None
        if (kind.shape == "pair" and len(values) != 2) or (kind.shape != "repeated" and not values):
            raise UsageError(f"{self} takes {'two values' if kind.shape == 'pair' else 'a value'}, not {len(values)}")
        for item, one in zip(items, values, strict=True):
            if kind.check:
                kind.check(str(self), one)
            if remark := kind.remark and isinstance(item, str) and kind.remark(item):
                ask.note(remark)
            if remark := self.doubt and self.doubt(one):
                ask.note(f"{self} {remark}")
        if not values or (kind.role == "flag" and not values[0]):
            return
        name, fixed = self.stands_for or (self.name, None)
        found = fixed or (values[0] if kind.shape in ("one", "several") else values)
        if ask.given.setdefault(name, found) is not found and ask.given[name] != found:
            raise UsageError(f"{self} is at odds with {option(name, ask.given[name])}")
        if kind.shape == "several" and len(values) > 1:
            ask.varied[name] = values

    @property
    def described(self) -> str:
        """Its help, with its default."""
        if self.stands_for:
            return self.help or f"the same as {option(*self.stands_for)}"
        shown = typed(self.default) if isinstance(self.default, float) else self.default
        return self.help if self.default is None or self.default is False else f"{self.help} (default: {shown})"

    def __str__(self) -> str:
        return option(self.name)

    def __call__(self, value: object) -> str:
        """The option with a value, for a message that advises one."""
        return option(self.name, value)


AnyOption: TypeAlias = Option[Any, Any]
One: TypeAlias = Option[T, T]
Each: TypeAlias = Option[T, T | Iterable[T]]  # several values give a table
Many: TypeAlias = Option[list[T] | None, T | Iterable[T] | None]
Spelled: TypeAlias = Option[T, T | str]  # it may also be written as in "5%" or "2:1"
EachSpelled: TypeAlias = Option[T, T | str | Iterable[T | str]]
ManySpelled: TypeAlias = Option[list[T] | None, str | Iterable[T | str] | None]
File: TypeAlias = Option[str | None, str | PathLike[str] | None]


class Asking:
    """What goes with the values while a question is answered."""

    declared: ClassVar[dict[str, AnyOption]] = {}

    given: dict[str, Any]  # in the caller's order, without the defaults
    varied: dict[str, list[Any]]  # those with several values, of which `given` has one
    notes: Notes
    progress: Callable[[int, float | None], None]  # hears of rows read now and then, and may raise to cancel long work
    sink: Callable[[Any], None] | None = None  # takes a `tabulation.Job`, so that its rows need not be held

    def note(self, message: str, kind: NoteKind = "option") -> None:
        """Remark on something that was assumed, or that may not be what was meant."""
        self.notes.add(message, kind)

    def __getitem__(self, one: Option[T | None, Any]) -> T:
        """A value that the rules have made sure of."""
        value: T = self.given[one.name]
        return value

    def has(self, *options: AnyOption) -> bool:
        """Whether the caller gave any of these."""
        return any(one.name in self.given for one in options)

    def each(self) -> Iterator[Self]:
        """Every combination of the several values. They share the notes."""
        for values in product(*self.varied.values()):
            point = copy.copy(self)
            point.given = self.given | dict(zip(self.varied, values, strict=True))
            yield point


@dataclass_transform(kw_only_default=True, eq_default=False)
class Options(Asking):
    def __init_subclass__(cls, *, section: str = "", kw_only: bool = True) -> None:
        cls.declared = {
            name: one for base in cls.__mro__[:0:-1] for name, one in vars(base).get("declared", {}).items()
        }
        for name, annotation in inspect.get_annotations(cls).items():
            one = cls.declared[name] = vars(cls)[name]
            one.name, one.section, one.accepts = name, section, get_args(annotation)[1]

    def __init__(self, /, **values: object) -> None:
        self.given, self.varied, self.notes = {}, {}, Notes()
        self.progress = lambda rows, fraction: None
        named = by_every_name(self.declared)
        for name, value in sorted(
            values.items(), key=lambda item: bool(item[0] in named and named[item[0]].stands_for)
        ):
            if name not in named:
                close = get_close_matches(name, self.declared, 1)
                raise TypeError(f"there is no option {name!r}" + "".join(f"; did you mean {option(n)}?" for n in close))
            if value is not None:
                named[name].__set__(self, value)


def by_every_name(declared: Mapping[str, AnyOption]) -> dict[str, AnyOption]:
    return {alias.replace("-", "_"): one for one in declared.values() for alias in one.aliases} | dict(declared)


def level(
    label: str, help: str, default: float | None, *, risk: bool = False, several: bool = False, **how: Any
) -> Any:
    """A probability that is usually high, or low if it is a `risk`. Other programs ask for its complement."""

    def doubt(value: float) -> str | None:
        unusual = value >= 0.5 if risk else value < 0.5
        meant = "0.05" if value == 0.5 else f"{1 - value:.12g}"
        return f"{typed(value)} is unusually {'high' if risk else 'low'}; did you mean {meant}?" if unusual else None

    kind = kinds.PROBABILITY.several if several else kinds.PROBABILITY
    return Option(kind, label, help, default=default, doubt=doubt, **how)


def confidence() -> Any:
    return level("Confidence", "confidence level", 0.95)


def alternative(help: str) -> Any:
    others = {"both": "two-sided", "smaller": "less", "larger": "greater"}
    kind = kinds.choice(get_args(Alternative), others, refused=kinds.vague("one-sided", "greater or less"))
    return Option(kind, "Alternative", help, default="two-sided")


def plot(what: str) -> Any:
    return Option(kinds.PICTURE, "Picture", f"draw {what} in a .png, .svg or .pdf file")
