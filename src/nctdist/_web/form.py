"""A form: what is filled in, and which fields that leaves."""

import io
import math
import re
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from nctdist._messages import option
from nctdist._studies.framework.kinds import Layout
from nctdist._studies.framework.options import AnyOption, Option, UsageError
from nctdist._studies.framework.question import Question
from nctdist._studies.framework.rules import Case, Needs, OneOf, Rule, holds, options_of, parts
from nctdist._studies.framework.words import either
from nctdist._web.catalogue import question_named

Cells: TypeAlias = list[str]  # the texts of one field, which has one box or several
Values: TypeAlias = dict[str, Cells]

ON = ["true"]  # a ticked box


@dataclass
class Form:
    """It is plain JSON, which the page holds and sends back. None of it is trusted."""

    name: str  # of the question
    title: str  # of the case
    values: Values = field(default_factory=dict)
    aside: Values = field(default_factory=dict)  # typed in fields that do not apply now, and kept until they do
    front: list[str] = field(default_factory=list)  # the fields that come first, in order
    chosen: list[str] = field(default_factory=list)  # of each `OneOf`, the way in which it is given; the latest first
    sought: str | None = None  # what a plan solves for
    hidden: list[str] = field(default_factory=list)  # the options that would give that
    sample: str | None = None  # the name of the example whose data are in use
    file: str | None = None  # or that of the file which comes with each request
    preview: dict[str, Any] | None = None  # its first rows, as last read

    @property
    def question(self) -> Question[Any]:
        return question_named(self.name)

    @property
    def case(self) -> Case:
        return next(case for case in self.question.cases if case.title == self.title)

    @property
    def declared(self) -> dict[str, AnyOption]:
        """The options that text can set. No text is ever taken for data, or for a path."""
        options: dict[str, AnyOption] = self.question.options.declared
        return {name: one for name, one in options.items() if one.kind.role not in ("data", "path")}

    @property
    def source(self) -> str | None:
        """The option that takes the file, if the case has one."""
        return source_of(self.case)

    @property
    def rules(self) -> list[Rule]:
        return [*self.question.rules, *self.case.rules]

    @property
    def alternatives(self) -> list[OneOf]:
        return [rule for rule in self.rules if isinstance(rule, OneOf)]

    def put(self, name: str, cells: Cells) -> None:
        self.aside.pop(name, None)
        if any(map(str.strip, cells)):
            self.values[name] = cells
        else:
            self.values.pop(name, None)

    def set_aside(self, name: str) -> None:
        if name in self.values:
            self.aside[name] = self.values.pop(name)

    def words(self, name: str) -> list[str]:
        """A field's values, one by one. Spaces part numbers, but not labels."""
        kind, cells = self.declared[name].kind, self.values[name]
        if kind.role != "number" or kind.shape == "one":
            return [cell.strip() for cell in cells if cell.strip()]
        return [word for cell in cells for word in re.sub(r"\s+(?=[%xX×:])|(?<=[xX×:])\s+", "", cell).split()]

    def keyword(self, name: str) -> Any:
        """A field's value as a caller in Python would give it."""
        kind, words = self.declared[name].kind, self.words(name)
        if kind.shape in ("list", "pair") and kind.role == "number" and not all(map(str.strip, self.values[name])):
            raise UsageError(f"{option(name)} needs a value in every box")
        if kind.role == "flag":
            return True if words == ON else " ".join(words)
        return " ".join(words) if kind.shape == "one" else words

    def read(self) -> tuple[dict[str, Any], dict[str, str]]:
        """The values of the fields that can be read, and what is wrong with each of the others."""
        given: dict[str, Any] = {}
        problems = {}
        for name in self.values:
            try:
                request = self.question.options(**{name: self.keyword(name)})
                given |= request.given or {name: getattr(request, name)}
            except (ValueError, TypeError, ArithmeticError) as error:
                problems[name] = str(error)
        return given, problems

    @property
    def filled(self) -> dict[str, Any]:
        """The values, of which a half-typed one counts, and so does a file that is yet to come."""
        return dict.fromkeys([*self.values, *([self.source] if self.source else [])]) | self.read()[0]

    @property
    def given(self) -> dict[str, Any]:
        """What the rules are to see: those, and the options without which this would be another case."""
        return dict.fromkeys(part.name for part in parts(self.case.when) if isinstance(part, Option)) | self.filled

    @property
    def bare(self) -> dict[str, Any]:
        """Only what makes this case."""
        names = {among.option.name for among in self.case.choices}
        names |= {part.name for part in parts(self.case.when) if isinstance(part, Option)}
        return {name: value for name, value in self.given.items() if name in names}

    def layout(self, name: str) -> Layout | None:
        """The grid that the other fields give to this one."""
        grid = self.declared[name].kind.grid
        return grid({key: value for key, value in self.read()[0].items() if key != name}) if grid else None

    def grid_size(self, name: str) -> int | None:
        if (layout := self.layout(name)) is None:
            return None
        return math.comb(len(layout.rows), 2) if layout.triangle else len(layout.rows) * len(layout.columns)

    def allows(self, name: str, given: dict[str, Any]) -> bool:
        """Whether the other values leave a place for this one."""
        return name in self._open({key: value for key, value in given.items() if key != name})

    def _open(self, given: dict[str, Any]) -> list[str]:
        """A chosen way keeps the fields that go with it, even while its own box is empty."""
        expected = dict.fromkeys(self.ways(given).values()) | given
        found = {one.name for values in (given, expected) for one in self.question.applicable(self.case, values)}
        every = [*self.case.options, *self.question.offered]
        names = dict.fromkeys(one.name for one in every if one.kind.role != "path")
        found -= self._pointless()
        return [name for name in names if name in found]

    def _pointless(self) -> set[str]:
        """The hidden options, and those that need one of them."""
        needs = [rule for rule in self.rules if isinstance(rule, Needs) and not rule.any_of]
        unmet = [rule.condition for rule in needs if any(one.name in self.hidden for one in rule.options)]
        return {*self.hidden, *(condition.name for condition in unmet if isinstance(condition, Option))}

    def ways(self, given: dict[str, Any]) -> dict[OneOf, str]:
        """For each thing that can be given in several ways, the option in use."""
        ways, applicable = {}, {one.name for one in self.question.applicable(self.case, given)} - set(self.hidden)
        for rule in self.alternatives:
            names = [name for name in _names(rule) if name in applicable]
            if way := next((name for name in [*given, *self.chosen, *names] if name in names), None):
                ways[rule] = way
        return ways

    def choices(self, rule: OneOf) -> list[AnyOption]:
        """The ways that are open now, or that would be once some other values were set aside."""
        others = {name: value for name, value in self.given.items() if name not in _names(rule)}
        free = {one.name for given in (others, self.bare) for one in self.question.applicable(self.case, given)}
        return [one for one in rule.options if one.name in free]

    def shown(self) -> list[str]:
        """The fields. One that is filled in is among them even if it is out of place, so that it can be emptied."""
        given = self.given
        ways = self.ways(given)
        unused = {name for rule, way in ways.items() for name in _names(rule) if name != way}
        fixed = {among.option.name for among in self.case.choices if holds(among, given) and not among.values[1:]}
        names = [name for name in self._open(given) if name not in unused]
        return [name for name in dict.fromkeys([*names, *self.values]) if name not in fixed]

    def ask(self, data: io.BytesIO | None) -> Any:
        """The options for the question, once the form holds what its case is known by."""
        if self.source and data is None:
            raise UsageError(f"{option(self.source)}: choose a file, or paste some cells")
        for part in parts(self.case.when):
            if not holds(part, self.filled) and (
                wanted := [one for one in options_of(part) if one.name in self.shown()]
            ):
                raise UsageError(f"give {either(list(map(str, wanted)))}")
        keywords = {name: self.keyword(name) for name in self.values}
        return self.question.options(**keywords, **({self.source: data} if self.source else {}))

    def follow_values(self) -> None:
        """Take the case that the values select, if this one no longer fits them."""
        given = self.filled
        if not all(holds(among, given) for among in self.case.choices):
            self.title = (self.question.case(given) or self.case).title


def source_of(case: Case) -> str | None:
    return next((one.name for one in options_of(case.when) if one.kind.role == "data"), None)


def _names(rule: OneOf) -> list[str]:
    return [one.name for one in rule.options]
