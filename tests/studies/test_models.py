"""One study has one answer: whatever wraps its model, however it is spelled, and through whichever face."""

import inspect
from dataclasses import dataclass

import numpy as np
import pytest
from studies.lines import call, keywords_of

from nctdist import intervals, power, studies
from nctdist._models.power import solver
from nctdist._models.power.estimated import EstimatedSD
from nctdist._models.power.model import Model
from nctdist._studies import QUESTIONS, load
from nctdist._studies.planning.designs.margin import Margin, MarginPlan
from nctdist._studies.planning.questions import SAMPLE_SIZE, Planning, study_of
from nctdist._studies.planning.sizes import sought_allocation

pytestmark = [pytest.mark.filterwarnings("ignore::nctdist.studies.StudyWarning"), pytest.mark.usefixtures("samples")]


def examples_of(name):
    question = load(name)
    return [*(case.example for case in question.cases), *question.examples]


def study(line):
    name, _, keywords = keywords_of(line)
    return Margin(MarginPlan(**keywords)) if name == "equivalence" else study_of(Planning(**keywords))[0]


@dataclass(frozen=True, eq=False)
class Weakened(Model):
    """Has nine tenths of another model's power, but offers all of that model's guesses, which now mislead."""

    model: Model

    def power(self, effect, sizes):
        return 0.9 * self.model.power(effect, sizes)

    def size_guess(self, effect, target, allocation):
        return self.model.size_guess(effect, target, allocation)

    def effect_guess(self, sizes, target):
        return self.model.effect_guess(sizes, target)

    simpler = property(lambda self: self.model)
    least = property(lambda self: self.model.least)
    effects = property(lambda self: self.model.effects)


PLANS = [
    *(f"sample-size {words}" for words in examples_of("sample-size")),
    "sample-size --d 0.5 --sd-ratio 2",
    "equivalence --sd 1 --margin 0.5",
    "equivalence --sd 1 --margin 0.5 --sd2 2",
    "equivalence --cv 30% --design 2x3x3",
]


@pytest.mark.parametrize(
    "line",
    [
        "equivalence --sd 1 --margin -1.2 0.9 --diff 0.2",
        "equivalence --sd 1 --margin 1.5 --sd-ratio 2",
        "equivalence --sd 1 --margin 1 --covariates 3 --covariate-r2 0.3",
        "sample-size --sd 1 --half-width 0.8 --covariates 2 --covariate-r2 0.3",
        "sample-size --test tolerance --mean 0 --sd 1 --lsl -3 --usl 4",
    ],
)
def test_a_models_own_expected_power_is_its_average_over_the_sd(line):
    found = study(line)
    problem = np.array(found.effect), (np.array(12.0),) * found.groups.count
    own = found.model.with_estimated_sd(np.array(9.0))
    assert own.power(*problem) == pytest.approx(EstimatedSD(found.model, 9.0).power(*problem), rel=2e-13)


def test_every_design_is_among_the_plans():
    cases = {SAMPLE_SIZE.case(study(line).request.given) for line in PLANS if line.startswith("sample-size")}
    assert cases == set(SAMPLE_SIZE.cases)


@pytest.mark.parametrize("line", PLANS)
def test_a_wrapped_model_is_solved_by_its_own_power(line):
    found = study(line)
    model, effect, target = Weakened(found.model), np.array(found.effect), np.array(0.8)
    allocation = sought_allocation(found.request, found.groups)
    n = solver.size(model, effect, target, allocation)
    assert model.power(effect, allocation.sizes(n - 1)) < 0.8 <= model.power(effect, allocation.sizes(n))
    if hasattr(found, "forms") and not found.model.chance(effect, allocation.sizes(n)).error:
        least = solver.effect(model, allocation.sizes(n), target)
        assert model.power(least, allocation.sizes(n)) == pytest.approx(0.8, abs=1e-11)


@pytest.mark.parametrize("line", [f"{name} {words}" for name in QUESTIONS for words in examples_of(name)])
def test_an_option_at_its_default_changes_nothing(line):
    name, data, keywords = keywords_of(line)
    function, declared = getattr(studies, name), load(name.replace("_", "-")).options.declared
    expected = function(*data, **keywords).to_dict()
    signature = {key: one.default for key, one in inspect.signature(function).parameters.items() if key != "data"}
    assert function(*data, **signature | keywords).to_dict() == expected

    # Typing a default may silence the note that says it was assumed, and does no more.
    stood_for = {declared[key].stands_for[0] for key in keywords if key in declared and declared[key].stands_for}
    typed = {key: declared[key].default for key in signature.keys() - stood_for}
    found = function(*data, **typed | keywords).to_dict()
    if isinstance(found, dict):
        assert set(found["notes"]) <= set(expected["notes"])
        found |= {key: expected[key] for key in ("notes", "note_kinds")}
    assert found == expected


@pytest.mark.parametrize("words", ["--means 0 1.5", "--means 0 1.5 --ratio 1", "--diff 1.5", "--means 0 1.5 --exact"])
def test_one_ancova_has_one_size(words):
    answer = call(f"sample-size --test ancova --sd 1 --covariates 5 --covariate-r2 0.5 {words}")
    assert (answer.n, round(answer.power, 4)) == (8, 0.8456)


FACES = {
    "ttest": [
        ("--d 0.4 --alternative greater", {"d": 0.4, "alternative": "greater"}),
        ("--d 0.6 --sd-ratio 2 --exact", {"d": 0.6, "sd_ratio": 2, "exact": True}),
        ("--d 0.6 --sd-df 12", {"d": 0.6, "sd_df": 12}),
        ("--d 0.6 --paired --sd-df 12 --assurance 0.8", {"d": 0.6, "design": "paired", "sd_df": 12, "assurance": 0.8}),
    ],
    "anova": [
        ("--test anova --f 0.3 --groups 4 --sd-df 20", {"f": 0.3, "groups": 4, "sd_df": 20}),
        ("--test ancova --f 0.4 --groups 3 --covariates 4", {"f": 0.4, "groups": 3, "covariates": 4, "random": True}),
        ("--test ancova --f 0.4 --groups 3 --covariates 4 --textbook", {"f": 0.4, "groups": 3, "covariates": 4}),
    ],
    "repeated": [
        ("--test repeated --f 0.2 --groups 2 --m 4 --effect within", {"f": 0.2, "groups": 2, "measurements": 4}),
        (
            "--test repeated --f 0.2 --m 4 --multivariate",
            {"f": 0.2, "groups": 1, "measurements": 4, "multivariate": True},
        ),
    ],
    "hotelling": [("--test hotelling --distance 0.8 --outcomes 3", {"distance": 0.8, "outcomes": 3})],
    "regression": [("--test regression --f2 0.2 --predictors 3 --random", {"f2": 0.2, "tested": 3, "random": True})],
    "correlation": [("--test correlation --r 0.6 --null 0.2", {"r": 0.6, "null": 0.2})],
    "proportions": [("--test proportions --rates 0.5 0.2", {"p": 0.5, "p2": 0.2})],
    "chisquare": [("--test chisquare --w 0.4 --df 3", {"w": 0.4, "df": 3})],
    "rmsea": [("--test rmsea --rmsea 0.1 --df 30", {"rmsea": 0.1, "df": 30})],
    "verification": [
        ("--test tolerance --mean 9 --sd 1 --lsl 6 --usl 13", {"mean": 9, "sd": 1, "lower": 6, "upper": 13})
    ],
}


@pytest.mark.parametrize(("name", "words", "keywords"), [(name, *case) for name in FACES for case in FACES[name]])
def test_the_functions_agree_with_the_studies(name, words, keywords):
    assert call(f"power {words} --n 30").power == pytest.approx(getattr(power, name)(n=30, **keywords), rel=1e-13)
    assert call(f"sample-size {words}").n == getattr(power, f"{name}_size")(power=0.8, **keywords).n
    if of_effect := getattr(power, f"{name}_effect", None):
        (key, value), *rest = keywords.items()
        found = call(f"power {words.replace(f'--{key} {value}', '')} --n 30 --power 0.8")
        assert getattr(found, key) == pytest.approx(of_effect(n=30, power=0.8, **dict(rest)), rel=1e-11)


@pytest.mark.parametrize("keywords", [{}, {"sd_ratio": 2}, {"covariates": 2}, {"sd_df": 15}, {"design": "2x2x4"}])
def test_equivalence_and_precision_agree_with_the_functions(keywords):
    size = power.tost_size(0.1, 1, 0.8, bounds=(-0.8, 0.8), **keywords)
    answer = studies.equivalence(diff=0.1, sd=1, margin=0.8, **keywords)
    assert (answer.n, answer.power) == (size.n, pytest.approx(size.power, rel=1e-13))
    assert studies.sample_size(sd=9, half_width=6, assurance=0.9).n == intervals.half_width_size(6, 9, assurance=0.9)
