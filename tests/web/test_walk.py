"""The random walk over every form, and that it notices each kind of fault that a form can have."""

import os

import pytest
from visiting import Visit
from walking import Walk

from nctdist._web import carrying, catalogue, edits, pasting, screen
from nctdist._web.state import State

SEED = int(os.environ.get("NCTDIST_TEST_SEED", "0"))
EFFORT = int(os.environ.get("NCTDIST_TEST_EFFORT", "1"))


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("slug", catalogue.FORMS)
def test_no_step_changes_what_was_typed(slug):
    for seed in range(SEED, SEED + EFFORT):
        Walk(Visit(f"/{slug}"), slug, seed).go(20)


def after(monkeypatch, owner, name, harm):
    """Make a function do some harm, with its own arguments, once it has done its work."""
    usual = getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda *args: (usual(*args), harm(*args))[0])


def a_file_erases_choices(monkeypatch):
    after(monkeypatch, edits, "_take_file", lambda state, name: state.values.pop("column", None))


def a_file_erases_what_equals_the_example(monkeypatch):
    after(
        monkeypatch,
        edits,
        "_take_file",
        lambda state, name: state.values.get("lsl") == "9.95" and state.values.pop("lsl"),
    )


def a_setting_goes_to_the_next_file(monkeypatch):
    monkeypatch.setattr(screen, "OF_ONE_FILE", ())


def something_hidden_acts(monkeypatch):
    usual = screen.Screen.words
    monkeypatch.setattr(
        screen.Screen, "words", lambda self: usual(self) | ({"n": [n]} if (n := self.state.values.get("n")) else {})
    )


def another_input_forgets_the_file(monkeypatch):
    after(monkeypatch, State, "put", lambda state, key, *_: key == "input" and setattr(state, "file", ""))


def other_terms_take_another_value(monkeypatch):
    usual = carrying._texts
    monkeypatch.setattr(
        carrying, "_texts", lambda one, *args, **how: ["0.7"] if one.field.name == "d" else usual(one, *args, **how)
    )


def another_unknown_drops_the_allocation(monkeypatch):
    after(monkeypatch, State, "put", lambda state, key, *_: key == "solve" and state.values.pop("split", None))


def another_unknown_takes_an_old_answer(monkeypatch):
    usual = carrying._texts
    monkeypatch.setattr(
        carrying, "_texts", lambda one, *args, **how: ["40"] if one.field.name == "n" else usual(one, *args, **how)
    )


def another_task_erases_the_levels(monkeypatch):
    after(monkeypatch, State, "put", lambda state, key, *_: key == "solve" and state.values.pop("aql", None))


def a_paste_is_cut(monkeypatch):
    usual = pasting._from_corner
    monkeypatch.setattr(pasting, "_from_corner", lambda block: usual([row[:2] for row in block]))


def a_reload_fills_an_emptied_box(monkeypatch):
    usual = State.at
    monkeypatch.setattr(State, "at", lambda slug, query: usual(slug, query.replace("=&", "x=&").removesuffix("=")))


FAULTS = [
    (a_file_erases_choices, "tolerance-limits"),
    (a_file_erases_what_equals_the_example, "verification"),
    (a_setting_goes_to_the_next_file, "correlation-result"),
    (something_hidden_acts, "two-means"),
    (another_input_forgets_the_file, "correlation-result"),
    (other_terms_take_another_value, "crossover"),
    (another_unknown_drops_the_allocation, "anova"),
    (another_unknown_takes_an_old_answer, "correlation"),
    (another_task_erases_the_levels, "sampling-plan"),
    (a_paste_is_cut, "anova"),
    (a_reload_fills_an_emptied_box, "coefficient-of-variation"),
]


@pytest.mark.parametrize(("fault", "slug"), FAULTS, ids=lambda one: getattr(one, "__name__", one))
def test_the_walk_notices(fault, slug, monkeypatch):
    fault(monkeypatch)
    with pytest.raises(AssertionError):  # noqa: PT012
        for seed in range(200):
            Walk(Visit(f"/{slug}"), slug, seed).go(20)
