"""An option's one declaration, from which come a keyword, a flag and a row in the manual.

A question's options are the attributes of a class, and a request is an instance of it. On the class, `Inspection.aql`
is the option, and in an f-string it leaves the mark of `nctdist._messages`. On a request, `request.aql` is its value.
Type checkers see the class as a dataclass.
"""

import copy
import inspect
from collections.abc import Callable, Iterable, Iterator, Mapping
from difflib import get_close_matches
from itertools import product
from os import PathLike
from typing import Any, ClassVar, Generic, Self, TypeAlias, TypeVar, dataclass_transform, get_args, overload

from nctdist._messages import option
from nctdist._numerics.arguments import Alternative
from nctdist._studies.framework import kinds
from nctdist._studies.framework.kinds import Kind
from nctdist._studies.framework.report import Note, NoteKind, Notes
from nctdist._studies.framework.words import typed

V = TypeVar("V")  # the value as a question reads it
G = TypeVar("G")  # and as a caller may give it
T = TypeVar("T")


class OptionError(ValueError):
    """A fault that lies with certain options, though its message may name others too.

    A plain ValueError is taken to lie with the first option that it names.
    """

    def __init__(self, message: str, *options: "AnyOption") -> None:
        super().__init__(message)
        self.options = [one.name for one in options]


class UsageError(OptionError):
    """Options that are malformed, missing or at odds."""


class Option(Generic[V, G]):
    """One option: the `kind` of its value, and the `help` that describes it.

    A value that equals the `default` is the same as none. If the default is `confirmable`, a note says when it was
    assumed, and typing it does no more than silence that note. `doubt` may remark on a value that is valid, but likely
    not what was meant. An option that `stands_for` another sets that one, to a fixed value or else to its own.
    """

    name: str
    section: str  # the heading under which it is listed
    accepts: Any  # the type G

    def __init__(
        self,
        kind: Kind,
        help: str = "",
        *,
        default: object = None,
        confirmable: bool = False,
        aliases: str = "",
        doubt: Callable[[Any], str | None] | None = None,
        stands_for: tuple[str, str | None] | None = None,
    ) -> None:
        self.kind = kind
        self.help = help
        self.default = False if kind.role == "flag" else default
        self.confirmable = confirmable
        self.aliases = aliases.split()
        self.doubt = doubt
        self.stands_for = stands_for

    @overload
    def __get__(self, request: None, owner: type) -> Self: ...
    @overload
    def __get__(self, request: "Options", owner: type) -> V: ...
    def __get__(self, request: "Options | None", owner: type) -> Any:
        return self if request is None else request.given.get(self.name, self.default)

    def __set__(self, request: "Options", value: G) -> None:
        values = self._read(request, value)
        if not values or (self.default is not None and values == [self.default]):
            if values and self.confirmable:
                request.confirmed.add(self.name)
            return
        name, fixed = self.stands_for or (self.name, None)
        found = fixed or (values[0] if self.kind.shape in ("one", "several") else values)
        if (name in request.given or name in request.confirmed) and getattr(request, name) != found:
            raise UsageError(f"{self} is at odds with {option(name, getattr(request, name))}", self)
        request.given[name] = found
        if self.kind.shape == "several" and len(values) > 1:
            request.varied[name] = values

    def _read(self, request: "Options", given: object) -> list[Any]:
        """The values in what was given, each checked. Doubts about them become notes."""
        kind = self.kind
        try:
            items = kind.items(given)
            values = list(map(kind.read, items))
        except TypeError as error:
            raise TypeError(f"{self}: {error}") from None
        except ValueError as error:
            raise UsageError(f"{self}: {error}", self) from None
        if kind.shape == "pair" and len(values) != 2:
            raise UsageError(f"{self} takes two values, not {len(values)}", self)
        if kind.shape != "repeated" and not values:
            raise UsageError(f"{self} takes a value, not 0", self)
        for item, value in zip(items, values, strict=True):
            if kind.check:
                kind.check(str(self), value)
            if kind.remark and isinstance(item, str) and (remark := kind.remark(item)):
                request.note(remark)
            if self.doubt and (doubt := self.doubt(value)):
                request.note(f"{self} {doubt}")
        return values

    @property
    def described(self) -> str:
        """The option's help, with its default."""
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


class Request:
    """What goes with the values of the options while a question is answered."""

    declared: ClassVar[dict[str, AnyOption]] = {}

    given: dict[str, Any]  # in the caller's order, without any that is at its default
    confirmed: set[str]  # the confirmable options that were typed at their defaults
    varied: dict[str, list[Any]]  # the options with several values, of which `given` has one
    notes: Notes
    progress: Callable[[int, float | None], None]  # hears of rows done now and then, and may raise to cancel long work
    sink: Callable[[Any], None] | None = None  # takes a `tabulation.Job`, so that its rows need not be held

    def note(self, finding: str, kind: NoteKind = "option", advice: str = "", *, is_of_name: bool = False) -> None:
        """Remark on something that was assumed, or that may not be what was meant, and say what to do about it."""
        self.notes.add(Note(finding, kind, advice, is_of_name))

    def __getitem__(self, one: Option[T | None, Any]) -> T:
        """The value of an option that the rules have made sure of."""
        value: T = self.given[one.name]
        return value

    def has(self, *options: AnyOption) -> bool:
        """Whether the caller gave any of these options, with a value other than its default."""
        return any(one.name in self.given for one in options)

    def assumes(self, one: AnyOption) -> bool:
        """Whether a confirmable option is at its default although the caller did not type that."""
        return one.name not in self.given and one.name not in self.confirmed

    def each(self) -> Iterator[Self]:
        """A request for every combination of the several values. They all share this one's notes."""
        for values in product(*self.varied.values()):
            point = copy.copy(self)
            point.given = self.given | dict(zip(self.varied, values, strict=True))
            yield point


@dataclass_transform(kw_only_default=True, eq_default=False)
class Options(Request):
    """The base of a question's options. A subclass declares some, and may name the `section` that lists them."""

    def __init_subclass__(cls, *, section: str = "", kw_only: bool = True) -> None:
        cls.declared = {}
        for base in reversed(cls.__mro__[1:]):
            cls.declared |= vars(base).get("declared", {})
        for name, annotation in inspect.get_annotations(cls).items():
            one = cls.declared[name] = vars(cls)[name]
            one.name = name
            one.section = section
            one.accepts = get_args(annotation)[1]

    def __init__(self, /, **values: object) -> None:
        self.given = {}
        self.confirmed = set()
        self.varied = {}
        self.notes = Notes()
        self.progress = lambda rows, fraction: None
        named = by_every_name(self.declared)
        for name in values.keys() - named.keys():
            hints = [f"; did you mean {option(close)}?" for close in get_close_matches(name, self.declared, 1)]
            raise TypeError("".join([f"there is no option {name!r}", *hints]))
        for name in sorted(values, key=lambda name: named[name].stands_for is not None):  # those come last
            if values[name] is not None:
                named[name].__set__(self, values[name])


def by_every_name(declared: Mapping[str, AnyOption]) -> dict[str, AnyOption]:
    """The options under their own names and under their aliases."""
    return {alias.replace("-", "_"): one for one in declared.values() for alias in one.aliases} | dict(declared)


def level(help: str, default: float | None, *, risk: bool = False, several: bool = False, **how: Any) -> Any:
    """An option for a probability that is usually high, or low if it is a `risk`.

    Other programs ask for its complement, so a value on the wrong side of one half draws a note.
    """

    def doubt(value: float) -> str | None:
        unusual = value >= 0.5 if risk else value < 0.5
        meant = "0.05" if value == 0.5 else f"{1 - value:.12g}"
        return f"{typed(value)} is unusually {'high' if risk else 'low'}; did you mean {meant}?" if unusual else None

    kind = kinds.PROBABILITY.several if several else kinds.PROBABILITY
    return Option(kind, help, default=default, doubt=doubt, **how)


def confidence() -> Any:
    """An option for a confidence level."""
    return level("confidence level", 0.95)


def alternative(help: str) -> Any:
    """An option for the side of a test or of an interval."""
    others = {"both": "two-sided", "smaller": "less", "larger": "greater"}
    kind = kinds.choice(get_args(Alternative), others, refused=kinds.vague("one-sided", "greater or less"))
    return Option(kind, help, default="two-sided")


def plot(what: str) -> Any:
    """An option for the file in which to draw `what`."""
    return Option(kinds.PICTURE, f"draw {what} in a .png, .svg or .pdf file")
