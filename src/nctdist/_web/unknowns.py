"""What a plan solves for. The questions solve for what is left out, so each choice hides the fields of its unknown."""

from collections.abc import Sequence

from nctdist._studies.framework.options import UsageError
from nctdist._studies.framework.rules import Needs, holds
from nctdist._studies.framework.words import either
from nctdist._web.catalogue import question_named
from nctdist._web.form import Form

TITLES = {"size": "Sample size", "power": "Power", "effect": "Effect"}
SIZES = ("n", "total", "n2", "sizes")
_TESTS = {"size": "sample-size", "power": "power", "effect": "power"}
_EQUIVALENCE = {"size": "equivalence", "power": "equivalence"}


def questions(form: Form) -> dict[str, str]:
    """What this case can be solved for, and the question that does it."""
    family = next((family for family in (_TESTS, _EQUIVALENCE) if form.name in family.values()), {})
    effects, bare = set(_effects(form)), form.bare
    always = [
        rule for rule in form.rules if isinstance(rule, Needs) and not rule.any_of and holds(rule.condition, bare)
    ]
    needed = {one.name for rule in always for one in rule.options}
    return {
        sought: name
        for sought, name in family.items()
        if any(case.title == form.title for case in question_named(name).cases)
        and (sought != "effect" or (effects and not effects & needed))
    }


def implied(form: Form) -> str | None:
    """What the question would solve for, given these values."""
    own = [sought for sought, name in questions(form).items() if name == form.name]
    if "size" in own and (own == ["size"] or "power" in form.values or not form.values.keys() & SIZES):
        return "size"
    if "effect" in own and "power" in form.values and not form.values.keys() & _effects(form):
        return "effect"
    return "power" if own else None


def seek(form: Form, sought: str | None) -> None:
    hidden = {"size": list(SIZES[1:]), "power": ["power"], "effect": _effects(form), None: []}
    form.sought, form.hidden = sought, hidden[sought]
    form.name = form.name if sought is None else questions(form)[sought]


def require(form: Form) -> None:
    """With one of these left out, the question would solve for another unknown, or ask for fields that are hidden."""
    groups: dict[str, list[Sequence[str]]] = {
        "power": [SIZES, _effects(form)],
        "effect": [SIZES, ["power"]],
        "size": [_effects(form), ["power"] * (form.name in _EQUIVALENCE.values() and "n" in form.values)],
    }
    for names in groups.get(form.sought or "", []):
        if not form.values.keys() & names and (wanted := [name for name in form.shown() if name in names]):
            first = [name for name in wanted if name in form.front] or wanted[:1]
            raise UsageError(f"give {either([str(form.declared[name]) for name in first])}")


def _effects(form: Form) -> list[str]:
    return [one.name for rule in form.alternatives if rule.what == "the effect" for one in rule.options]
