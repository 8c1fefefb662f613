"""Addresses that spell a command, as those of release 0.3 do, open that command's answer."""

from urllib.parse import urlencode

import pytest
from visiting import SAMPLES, Visit

from nctdist._cli import main
from nctdist._studies import QUESTIONS, load
from nctdist._studies.distributions.functions import FUNCTIONS
from nctdist._web import catalogue

pytestmark = pytest.mark.usefixtures("samples")

BARE = {
    "/sample-size": "sample-size --diff 5 --sd 8",
    "/power": "power --diff 5 --sd 8 --n 40",
    "/equivalence": "equivalence --cv 25% --design crossover",
    "/effect": "effect scores.csv --column score --by group",
    "/tolerance": "tolerance strength.csv --column strength --batch lot",
    "/capability": "capability shafts.csv --column diameter --lsl 9.95 --usl 10.05",
    "/plan": "plan --aql 1% --rql 5%",
}
FITTING = {  # and the form that each opens
    "sample-size --d 0.5 --exact": "two-means",
    "sample-size --diff 5 --sd 8 --sd2 12": "two-means",
    "sample-size --diff 5 --sd 8 --sd2 12 --exact": "two-means",
    "sample-size --d 0.5 --n 50": "two-means",
    "power --d 0.5 --total 41": "two-means",
    "power --n 20 --power 0.8 --paired": "pairs",
    "power --test anova --means 10 12 15 --sd 6 --sizes 10 12 14": "anova",
    "sample-size --test ancova --f 0.25 --groups 3 --covariates 2 --exact": "anova",
    "power --test factorial --levels 2x2 --effect AxB --means 1 2 3 7 --sd 4 --n 10": "factorial",
    "sample-size --test rm --groups 2 --measurements 4 --effect within --f 0.25 --correlation 0.6": "mixed-design",
    "power --test chisquare --proportions 45% 30% 25% --n 120": "counts",
    "equivalence --sd 1 --bounds -0.5 inf": "equivalence-trial",
    "effect strength.csv --column strength --by lot": "variance-explained",
    "effect visits.csv --column score --by visit --id subject": "difference",
    "effect --f 5 --df 3 76": "variance-explained",
    "tolerance strength.csv --column strength --where lot!=B --log --missing 412.3 --decimal point": "tolerance-limits",
    "capability bores.csv --column bore --subgroup hour --usl 25.05": "process-capability",
    "plan --n 50 --k 1.93 --aql 0.01 --rql 0.05": "sampling-plan",
    "power --test factorial --groups 6 --df 2 --f 0.25 --n 10": "command",
    "sample-size --test repeated --f 0.25 --measurements 4": "command",
}


def address(line):
    command, *options = line.split(" --")
    name, *sample = command.split()
    pairs = [("example", word) for word in sample]
    pairs += [(key, word) for key, *words in map(str.split, options) for word in words or [""]]
    return f"/{name}?{urlencode(pairs)}"


def check(visit, line, capsys):
    assert main(line.split()) == 0
    expected = capsys.readouterr().out.split()
    assert visit.words() == expected, line
    assert visit.reload().words() == expected, line


@pytest.mark.parametrize(("path", "line"), BARE.items())
def test_a_bare_path_opens_its_released_example(path, line, capsys):
    check(Visit(path), line, capsys)


@pytest.mark.parametrize(("line", "slug"), FITTING.items())
def test_a_command_opens_the_form_that_can_give_it(line, slug, capsys):
    check(visit := Visit(address(line)), line, capsys)
    assert visit.form["slug"] == slug


@pytest.mark.parametrize("name", QUESTIONS)
def test_each_example_of_the_command_is_an_address(name, capsys):
    question = load(name)
    for example in [*question.examples, *(case.example for case in question.cases)]:
        if "--table" not in example:
            check(Visit(address(f"{name} {example}")), f"{name} {example}", capsys)


@pytest.mark.parametrize(
    "query", ["case=from-a-table-with-a-study-in-each-row", "correlation=0.5", "columns=d&columns=n1&columns=n2"]
)
def test_a_table_of_studies(query):
    sample = "effects.csv" if "columns" in query else "trials.csv"
    assert "var_g" in Visit(f"/effect?example={sample}&{query}").words()


def test_other_spellings():
    assert "64 per group" in Visit("/sample_size/?d=.5&sig-level=5%25&targetpower=80+%25").headline  # Cohen's table
    assert Visit("/sample-size?d=0.5&sd=8").texts["diff"] == "4"
    assert Visit("/power?d=0.5&n=20&n=30+40").answer["lines"][0]["count"] == 3
    assert float(Visit("/sf?dist=ncx2&x=2&df=2&nc=0").words()[2]) == pytest.approx(0.36787944117144233, rel=1e-14)


@pytest.mark.parametrize("name", ["distribution", *FUNCTIONS])
def test_each_function_opens_answered(name):
    assert Visit(f"/{name}").headline.startswith({"distribution": "cdf", "explain": "method"}.get(name, name))


def test_an_address_that_lacks_something_asks_for_it():
    assert [(visit := Visit("/power?d=0.5")).form["slug"], visit.problems[0]["key"]] == ["two-means", "n"]
    visit = Visit("/tolerance?column=strength&batch=lot&decimal=point")
    assert visit.problems[0]["key"] == "data"
    visit.upload("a.csv", (SAMPLES / "strength.csv").read_bytes())
    assert (visit.texts["batch"], visit.texts["decimal@a.csv"], bool(visit.answer)) == ("lot", "point", True)


def test_where_only_the_data_can_tell_the_question_they_do():
    content = (SAMPLES / "strength.csv").read_bytes()
    assert Visit("/effect?column=strength&by=lot").upload("a.csv", content).headline.startswith("Eta^2")


def test_options_at_odds_are_shown_so_that_one_can_go():
    visit = Visit("/sample-size?d=0.5&f=0.25&test=nova")
    assert visit.problems[0]["key"] == "test"
    assert visit.set(test="t").problems[0]["key"] == "f"
    assert "64 per group" in visit.set(f="").headline


@pytest.mark.parametrize("start", ["/sample-size?d=0.5", "/two-means?d=0.5"])
def test_a_key_that_names_nothing_is_reported(start):
    assert "'powr'" in Visit(f"{start}&powr=0.9").told


@pytest.mark.parametrize("slug", catalogue.FORMS)
def test_nonsense_in_any_field_of_an_address_is_a_problem_at_a_field(slug):
    for key in Visit(f"/{slug}").cells.keys() - {"data"}:
        visit = Visit(f"/{slug}?{urlencode({key: '?!'})}")
        is_free = key.startswith(("missing", "all_rows"))  # any code may stand for a missing value
        assert is_free or visit.problems[0]["key"] in visit.cells, key
