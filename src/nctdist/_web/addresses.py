"""A form from an address or from a case's example, and the address of a form. Both are in the command's words."""

import re
import shlex
from urllib.parse import parse_qsl, urlencode

from nctdist._studies.framework.options import by_every_name
from nctdist._studies.framework.rules import Case
from nctdist._studies.planning.shared import USUAL_POWER
from nctdist._web import files, unknowns
from nctdist._web.catalogue import DISTRIBUTION, located, question_named
from nctdist._web.form import ON, Form, Values, source_of

_CASE, _EXAMPLE = "case", "example"  # the keys of an address that are not options
_YES, _NO = ("", "1", "true", "yes", "on"), ("0", "false", "no", "off")


def worked(name: str, case: Case) -> Form:
    """A new form, filled in with the example."""
    form = Form(name, case.title)
    form.values, form.sample = example(form, case.example)
    unknowns.seek(form, unknowns.implied(form))
    form.front, shown = list(form.declared if name == DISTRIBUTION else form.values), form.shown()
    if form.sought == "size" and "power" in shown:
        form.values.setdefault("power", [str(USUAL_POWER)])
    if "exact" in shown:
        form.values["exact"] = ON
    form.front = list(dict.fromkeys([*form.front, *form.values]))
    form.chosen = list(form.ways(form.given).values())
    return form


def example(form: Form, command: str) -> tuple[Values, str | None]:
    """The values in the words of a command, and the sample that it reads."""
    pairs, key = [], ""
    for word in shlex.split(command):
        if word.startswith("--"):
            key = word[2:]
        pairs.append((key, "" if word.startswith("--") else word))
    valued = {key for key, text in pairs if text}
    sample = next((text for _, text in pairs if text in files.SAMPLES), None)
    return _values(form, [(key, text) for key, text in pairs if text or key not in valued])[0], sample


def opened(path: str, query: str) -> tuple[Form, list[str]]:
    """The form at an address, and remarks on any part of it that was left out."""
    if (found := located(path)) is None:
        raise LookupError(path)
    (name, implied), pairs = found, parse_qsl(query, keep_blank_values=True)
    question = question_named(name)
    form = worked(name, question.cases[0])
    if not pairs and not implied:
        return form, []
    extra = {key: text for key, text in pairs if key in (_CASE, _EXAMPLE)}
    values, strangers = _values(form, [*implied, *(pair for pair in pairs if pair[0] not in extra)])
    sample = extra.get(_EXAMPLE)
    remarks = [f"the address has {key!r:.40}, which is not a field of this form and was left out" for key in strangers]
    if sample is not None and sample not in files.SAMPLES:
        sample, remarks = None, [*remarks, f"there is no example named {sample!r:.40}"]
    named = [case for case in question.cases if _slug(case) == extra.get(_CASE)]
    form = worked(name, named[0] if named else _likeliest(name, values, with_data=sample is not None))
    form.values, form.sample, form.hidden = values, sample if form.source else None, []
    unknowns.seek(form, unknowns.implied(form))
    form.front = list(dict.fromkeys([*form.front, *values]))
    form.chosen = list(form.ways(form.given).values())
    return form, remarks


def address(form: Form) -> str:
    path, pairs = form.name, []
    for name, cells in form.values.items():
        if located(cells[0]) == (form.name, [(name, cells[0])]):  # a function of the distributions
            path = cells[0]
        elif form.declared[name].kind.role == "number" and all(map(str.strip, cells)):
            pairs.append((name.replace("_", "-"), " ".join(form.words(name))))
        else:
            pairs += [(name.replace("_", "-"), cell) for cell in cells]
    if form.sample:
        pairs.append((_EXAMPLE, form.sample))
    if not pairs or _likeliest(form.name, form.values, with_data=bool(form.sample)) is not form.case:
        pairs.append((_CASE, _slug(form.case)))
    return f"/{path}?{urlencode(pairs, safe=':')}"


def _slug(case: Case) -> str:
    return "-".join(re.findall(r"\w+", case.title.lower()))


def _likeliest(name: str, values: Values, *, with_data: bool) -> Case:
    """The case that the values select. An address holds no file, so those that take one are tried too."""
    question = question_named(name)

    def misfit(case: Case) -> tuple[bool, int, bool, bool]:
        form = Form(name, case.title, values)
        foreign = {one.name for one in question.foreign(case)}
        chosen, reads = question.case(form.filled) is case, source_of(case) is not None
        fits = chosen and not reads
        return with_data and not reads, len(foreign & values.keys()), not chosen, not fits

    cases = list(question.cases)
    selected = question.case(Form(name, cases[-1].title, values).filled)
    return selected if selected and not any(map(source_of, cases)) else min(cases, key=misfit)


def _values(form: Form, pairs: list[tuple[str, str]]) -> tuple[Values, list[str]]:
    """The fields that these keys and texts fill in, and the keys that name none."""
    declared, values, strangers = form.declared, Values(), []
    named = by_every_name(declared)
    for key, text in pairs:
        if (one := named.get(key.replace("-", "_"))) is None:
            strangers.append(key)
            continue
        name, fixed = one.stands_for or (one.name, None)
        if one.kind.role == "flag":
            if text.lower() not in _NO:
                values[name] = [text] if text.lower() not in _YES else [fixed] if fixed else ON
        elif one.kind.role == "choice":
            try:
                values[name] = [one.kind.read(text)]
            except ValueError:
                values[name] = [text]
        else:
            values.setdefault(name, []).append(text)
    for name, cells in values.items():
        kind = declared[name].kind
        if kind.role == "number" and (kind.shape == "pair" or kind.grid):
            values[name] = [word for cell in cells for word in cell.split() or [""]]
        elif kind.role == "number" or kind.shape == "one":
            values[name] = [" ".join(cells)]
    return {name: cells for name, cells in values.items() if any(map(str.strip, cells))}, list(dict.fromkeys(strangers))
