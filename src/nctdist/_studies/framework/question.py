"""A question: its options, the rules on them, and the function that answers it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

import numpy as np

from nctdist._numerics.progress import listening
from nctdist._studies.framework.options import AnyOption, Options, UsageError
from nctdist._studies.framework.report import Report
from nctdist._studies.framework.rules import Bars, Case, Given, Rule, circumstances, holds, options_of, parts
from nctdist._studies.framework.words import either

R = TypeVar("R", bound=Options)


@dataclass(frozen=True, eq=False, repr=False)
class Question(Generic[R]):
    """One thing that can be asked. `compute` answers a request that has passed the rules."""

    options: type[R]
    compute: Callable[[R], Report]
    details: str
    cases: Sequence[Case]  # of those whose conditions hold, the first with the most applies
    rules: Sequence[Rule] = ()  # of all cases
    examples: Sequence[str] = ()  # beside those of the cases
    lacking: str = ""  # what to say if no case applies

    def answer(self, request: R) -> Report:
        """Check the request against the rules, compute its report, and save its picture if that was asked for."""
        for refusal in self._refusals:
            refusal.check(request.given)
        if (case := self.case(request.given)) is None:
            raise UsageError(self.lacking)
        for option in self.foreign(case):
            if option.name in request.given:
                raise UsageError(self._not_here(option, case, request.given), option)
        for rule in (*self.rules, *case.rules):
            rule.check(request.given)
        with np.errstate(all="ignore"), listening(lambda: request.progress(0, None)):
            report = self.compute(request)
            if path := request.given.get("plot"):
                from nctdist._studies.framework.drawing import save

                save(report.picture(), path, request.notes)
        return replace(report, notes=request.notes)

    def case(self, given: Given) -> Case | None:
        """The form of the question that these values select, if any."""
        cases = [case for case in self.cases if holds(case.when, given)]
        return max(cases, key=lambda case: len(parts(case.when)), default=None)

    @property
    def _refusals(self) -> list[Bars]:
        """The rules that bar an option whatever else is given."""
        return [rule for rule in self.rules if isinstance(rule, Bars) and rule.condition == ()]

    @property
    def offered(self) -> list[AnyOption]:
        """The options, less any that are declared only so that they can be refused with a reason."""
        never = [option for rule in self._refusals for option in rule.options]
        return [option for option in self.options.declared.values() if option not in never]

    @property
    def takes_data(self) -> bool:
        return any(option.name == "data" for option in self.offered)

    def foreign(self, case: Case) -> list[AnyOption]:
        """The options that other cases take, and this one does not."""
        own = set(case.options)
        return [option for other in self.cases for option in other.options if option not in own]

    def _not_here(self, option: AnyOption, case: Case, given: Given) -> str:
        """Where a choice, such as that of a test, selects the case, the message says which choices take the option."""
        owners = [other for other in self.cases if option in other.options]
        if not case.choices:
            return f"{option} cannot be used {circumstances(case.when, given)}"
        chooser = case.choices[0].option
        current = given.get(chooser.name, chooser.default)
        alike = [owner for owner in owners if any(current in among.values for among in owner.choices)]
        switches = list(dict.fromkeys(str(one) for owner in alike for one in options_of(owner.when)))
        if alike and (own_switch := next(options_of(case.when), None)):
            return f"{option} cannot be used with {own_switch}"
        others = [value for owner in owners if owner not in alike for among in owner.choices for value in among.values]
        if not others:
            return f"{option} cannot be used without {either(switches)}"
        first, *rest = dict.fromkeys(others)
        unless = f", unless with {either(switches)}" if switches else ""
        return f"{option} is for {either([chooser(first), *rest])}, not {current}{unless}"
