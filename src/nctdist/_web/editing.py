"""What a change does to a form. The latest change wins, and what it displaces is set aside until it fits again."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

from nctdist._messages import options_in
from nctdist._studies.framework.data import Reading
from nctdist._studies.framework.options import UsageError
from nctdist._studies.framework.words import figure
from nctdist._studies.planning.shared import USUAL_POWER
from nctdist._web import addresses, unknowns
from nctdist._web.form import ON, Cells, Form

Figures = Mapping[str, Any]  # of the last answer, by their keys

_MOST_SUPPLIED = 4


def edited(form: Form, edit: Mapping[str, Any], last: Figures) -> Form:
    match edit:
        case {"set": str(name), "to": list(cells)} if name in form.declared:
            _set(form, name, [str(cell) for cell in cells])
            if form.declared[name].kind.role in ("choice", "flag"):
                _supply(form, last)
        case {"choose": str(name)} if name in form.declared:
            _choose(form, name, last)
        case {"solve": str(sought)} if sought in unknowns.questions(form):
            _solve_for(form, sought, last)
        case {"case": str(title)}:
            return _in_case(form, title)
        case {"file": str(name)}:
            _take_file(form, name)
    return form


def _set(form: Form, name: str, cells: Cells) -> None:
    before = _misplaced(form)
    form.put(name, cells)
    form.follow_values()
    _settle(form, spared={name, *before})


def _misplaced(form: Form) -> list[str]:
    given, shown = form.given, form.shown()
    return [name for name in form.values if name in shown and not form.allows(name, given)]


def _settle(form: Form, spared: set[str]) -> None:
    """Set aside the values that have lost their place, and bring back those that have one again."""
    while displaced := [name for name in _misplaced(form) if name not in spared]:
        form.set_aside(displaced[0])
    while any(_restore(form, name) for name in list(form.aside)):
        pass


def _restore(form: Form, name: str) -> bool:
    if name not in form.shown():
        return False
    before = _misplaced(form)
    form.put(name, form.aside[name])
    if _misplaced(form) != before:
        form.set_aside(name)
    return name in form.values


def _choose(form: Form, name: str, last: Figures) -> None:
    """Give a thing in another way. It starts at the value that the last answer had for it, if it had one."""
    before = _misplaced(form)
    form.chosen = list(dict.fromkeys([name, *form.chosen]))
    given, bare = form.given, form.bare
    rivals = [one.name for rule in form.alternatives if form.declared[name] in rule.options for one in rule.options]
    for other in list(form.values):
        if other in rivals or (form.allows(name, bare) and not form.allows(name, bare | {other: given[other]})):
            form.set_aside(other)
    if seed := ON if form.declared[name].kind.role == "flag" else _seed(form, name, last):
        form.put(name, seed)
    _settle(form, spared={name, *before})
    _supply(form, last)


def _solve_for(form: Form, sought: str, last: Figures) -> None:
    """The last answer becomes part of the question."""
    leaves_size = form.sought == "size" and sought != "size"
    if "size" in (sought, form.sought):
        for name in unknowns.SIZES:
            form.put(name, [])
        form.front = [name for name in form.front if name not in unknowns.SIZES]
    unknowns.seek(form, sought)
    for name in form.hidden:
        form.set_aside(name)
    _settle(form, spared=set())
    if leaves_size:
        for name in ["n", *["n2"] * (last.get("n2") not in (None, last.get("n")))]:
            _bring_forward(form, name, last)
    if sought != "power" and "power" in form.shown():
        _bring_forward(form, "power", {"power": USUAL_POWER})
    _supply(form, last)


def _in_case(form: Form, title: str) -> Form:
    """The example of another case, with the settings that all cases share, and with the user's own file."""
    question = form.question
    new = addresses.worked(form.name, next(case for case in question.cases if case.title == title))
    figures = _figures(new) if form.sought != new.sought else {}
    specific = {one.name for case in question.cases for one in case.options}
    for name in set(form.shown()) & set(new.shown()) - specific:
        if name == "power" or form.declared[name].default is not None:
            new.put(name, form.values.get(name, []))
    if form.sought != new.sought and form.sought in unknowns.questions(new):
        _solve_for(new, form.sought, figures)
    if form.file and new.source:
        _take_file(new, form.file)
    return new


def _take_file(form: Form, name: str) -> None:
    """What was said of one file may not hold for the next, and what came with an example never does."""
    stale = [key for key in form.values if form.file and key in ("sheet", "where")]
    if form.sample:
        example = addresses.example(form, form.case.example)[0]
        stale = [key for key, cells in form.values.items() if example.get(key) == cells and key not in Reading.declared]
    for key in stale:
        form.put(key, [])
    form.file, form.sample, form.preview = name, None, None


def keep_columns(form: Form, header: list[str]) -> None:
    """Forget the columns that a new file lacks."""
    for name, cells in list(form.values.items()):
        if form.declared[name].kind.role == "column":
            _set(form, name, [cell for cell in cells if cell.casefold() in map(str.casefold, header)])


class _Slow(Exception):
    pass


def _figures(form: Form) -> Figures:
    """The answer, unless it takes a file or long work. An error in the options is raised."""

    def stop(rows: int, fraction: float | None) -> None:
        raise _Slow

    with suppress(_Slow):
        if not form.source:
            unknowns.require(form)
            ask = form.ask(None)
            ask.progress = stop
            return form.question.answer(ask).record
    return {}


def _supply(form: Form, last: Figures) -> None:
    """Bring forward the fields that a choice has made necessary, filled in where a value is at hand."""
    for _ in range(_MOST_SUPPLIED):
        try:
            _figures(form)
            return
        except UsageError as error:
            lacking = [name for name in options_in(str(error)) if name in form.shown() and name not in form.values]
        except (ValueError, TypeError, ArithmeticError):
            return
        name = next((name for name in lacking if _seed(form, name, last)), lacking[0] if lacking else None)
        if name is None or not _bring_forward(form, name, last):
            return


def _bring_forward(form: Form, name: str, last: Figures) -> bool:
    form.front = list(dict.fromkeys([*form.front, name]))
    if name not in form.values and (seed := _seed(form, name, last)):
        _set(form, name, seed)
    return name in form.values


def _seed(form: Form, name: str, last: Figures) -> Cells | None:
    return next(_seeds(form, name, last), None)


def _seeds(form: Form, name: str, last: Figures) -> Iterator[Cells]:
    if type(value := last.get(name)) in (int, float) and form.declared[name].kind.shape in ("one", "several"):
        yield [figure(value)] if isinstance(value, float) else [str(value)]
    if name in form.aside:
        yield form.aside[name]
    size = form.grid_size(name)
    if size and len(common := form.aside.get(name.removesuffix("s"), ())) == 1:  # one SD for all, as one for each
        yield [*common] * size
    for command in () if form.source else (form.case.example, *form.question.examples):  # those are of other data
        if (cells := addresses.example(form, command)[0].get(name)) and size in (None, len(cells)):
            yield cells
