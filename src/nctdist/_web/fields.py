"""A form as the page shows it, and messages in its words."""

import math
import re
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from nctdist._messages import options_in, spell
from nctdist._studies.framework.data import Reading
from nctdist._studies.framework.options import AnyOption, UsageError
from nctdist._studies.framework.rules import Among, Needs, OneOf, holds
from nctdist._studies.framework.words import printable, typed
from nctdist._web import addresses, unknowns
from nctdist._web.catalogue import DISTRIBUTION, ENTRIES
from nctdist._web.form import Form

Json = dict[str, Any]

_LEVELS = ("power", "alpha")  # which follow the design
_SEVERAL = "Several values in a box, with spaces between them, give a table."
_CAPTIONS = {  # of the list of cases
    **dict.fromkeys(["power", "sample-size"], "Test"),
    **{"equivalence": "Comparison", "plan": "Task", DISTRIBUTION: "Distribution"},
}
_OPENS_WITH_WORD = re.compile(r"(a|(?!nan|df|nc)[a-z-]{2,})[ ,;]")  # and not with a symbol or a file's name
_FIXED_SIZE = "Size of the first group, if it is fixed", "then that of the second group is found"


def described(form: Form) -> Json:
    ways = {way: rule for rule, way in form.ways(form.given).items()}
    fields = [_field(form, form.question.options.declared[name]) for name in form.shown()]
    places = _places(form, ways)
    for field in fields:
        if (rule := ways.get(field["name"])) and len(choices := form.choices(rule)) > 1:
            field["ways"] = {"what": rule.what, "choices": [[one.name, label(form, one)] for one in choices]}
            if any(one.kind.role == "column" for one in choices):  # the chooser stays put, whatever is chosen
                field |= {"part": "front", "role": "column"}
        if field["name"] in places:
            field["part"] = "front"

    def rank(field: Json) -> tuple[float, ...]:
        name, role = field["name"], field["role"]
        level = form.sought is not None and name in _LEVELS
        return role != "data", role != "column", role == "flag", level, places.get(name, math.inf)

    return {
        "state": asdict(form),
        "address": addresses.address(form),
        "title": ENTRIES[form.name].title,
        "caption": _CAPTIONS.get(form.name, "Input"),
        "hint": _SEVERAL if any(form.declared[name].kind.shape == "several" for name in form.values) else "",
        "cases": [case.title for case in form.question.cases],
        "unknowns": [[sought, unknowns.TITLES[sought]] for sought in unknowns.questions(form)],
        "fields": sorted(fields, key=rank),
    }


def _places(form: Form, ways: dict[str, OneOf]) -> dict[str, float]:
    """The order of the fields in front. Each way to give a thing takes the same place, with what it needs behind it."""
    places: dict[str, float] = {name: index for index, name in enumerate(form.front)}
    for way, rule in ways.items():
        if found := _found(rule.options, places):
            places[way] = min(found)
            for needs in form.rules:
                if isinstance(needs, Needs) and needs.condition is form.declared[way] and not needs.any_of:
                    places |= {one.name: places[way] + 0.5 for one in needs.options}
    for needs in form.question.rules:  # either limit of a specification, whichever the example has
        if isinstance(needs, Needs) and not form.sought and (found := _found(needs.options, places)):
            places |= {one.name: min(found) for one in needs.options}
    return places


def _found(options: Sequence[AnyOption], places: dict[str, float]) -> list[float]:
    return [places[one.name] for one in options if one.name in places]


def label(form: Form, one: AnyOption) -> str:
    return _FIXED_SIZE[0] if _is_fixed_size(form, one) else one.name.replace("_", " ").capitalize()


def _is_fixed_size(form: Form, one: AnyOption) -> bool:
    return one.name == "n" and form.sought == "size"


def _field(form: Form, one: AnyOption) -> Json:
    kind = one.kind
    explanation = _FIXED_SIZE[1] if _is_fixed_size(form, one) else "" if kind.role == "data" else one.help
    plain = kind.role in ("data", "column", "flag") or one.default is not None  # these are seldom beside the point
    field: Json = {
        "name": one.name,
        "role": kind.role,
        "label": label(form, one),
        "help": "" if explanation.casefold() == one.name else sentence(form, explanation),
        "cells": form.values.get(one.name, []),
        "part": "reading" if one.section == Reading.sheet.section else "front" if plain else "more",
        "control": {"data": "file", "flag": "tick"}.get(kind.role, "box"),
        "default": _typed(one.default) if kind.role != "flag" and one.default is not None else "",
    }
    preview = form.preview or {}
    if kind.role == "choice":
        titles = getattr(kind, "titles", {})
        field["choices"] = [[choice, titles.get(choice, choice)] for choice in kind.choices]
    elif kind.role == "column" or (one is Reading.sheet and preview.get("sheets")):
        names = preview.get("header" if kind.role == "column" else "sheets", [])
        field["choices"] = [[name, printable(name)] for name in dict.fromkeys(names) if name]
    if kind.shape == "pair":
        field |= {"control": "pair", "ends": [end.capitalize() for end in kind.metavar]}
    elif kind.grid:
        layout = form.layout(one.name)
        field |= {"control": "grid", "layout": layout and layout._asdict() | {"size": form.grid_size(one.name)}}
    elif kind.shape in ("list", "repeated") and kind.role != "number":
        field["control"] = "list"
    return field


def _typed(value: object) -> str:
    if isinstance(value, list):
        return " ".join(map(_typed, value))
    return typed(value) if isinstance(value, float) else str(value)


def sentence(form: Form, message: str) -> str:
    """A message with the form's labels for its options."""

    def voice(name: str, value: Any) -> str:
        if (one := form.question.options.declared.get(name)) is None:
            return name
        if one.stands_for:
            return voice(one.stands_for[0], one.stands_for[1] or value)
        for case in form.question.cases if value is not None else ():
            if isinstance(case.when, Among) and case.when.option is one and holds(case.when, {name: value}):
                return f"“{case.title}”"
        return f"“{label(form, one)}”" + ("" if value is None or value is True else f" set to {_typed(value)}")

    text = printable(spell(message, voice))
    return text[0].upper() + text[1:] if _OPENS_WITH_WORD.match(text) else text


def _lacking(form: Form, message: str) -> list[str]:
    """The empty fields that this error asks for, if it comes from a rule."""
    for rule in form.rules:
        try:
            rule.check(form.filled)
        except UsageError as error:
            if isinstance(rule, Needs) and str(error) == message:
                return [one.name for one in rule.options if one.name not in form.values]
    return []


def problem(form: Form, message: str, name: str | None = None) -> Json:
    """An error, and the field at which it stands: one that is lacking, or else the first that it names."""
    shown = form.shown()
    name = name or next((name for name in [*_lacking(form, message), *options_in(message)] if name in shown), None)
    own = f"{form.question.options.declared[name]}: " if name else ""
    return {"field": name, "text": sentence(form, message), "brief": sentence(form, message.removeprefix(own))}
