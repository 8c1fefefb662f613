"""The page's one function, without a server or a browser."""

import contextlib
import io
import itertools
import json
import random
import shlex
import warnings
from base64 import b64decode
from pathlib import Path
from urllib.parse import urlencode

import pytest

import nctdist
from nctdist._cli import main
from nctdist._studies import QUESTIONS, load
from nctdist._studies.distributions.functions import DISTRIBUTIONS, FUNCTIONS
from nctdist._web import catalogue
from nctdist._web.api import respond

SAMPLES = Path(__file__).parents[2] / "docs/samples"
CASES = [(name, case.title) for name in catalogue.ENTRIES for case in catalogue.question_named(name).cases]


class Enough(BaseException):
    pass


class Visit:
    """What the page does with the replies. It wants no pictures and, unless it is `patient`, no long work."""

    def __init__(self, address, content=None, *, patient=True):
        self.content, self.figures, self.patient = content, {}, patient
        self.call({"address": address})

    def call(self, request):
        parts, count = {}, itertools.count(1)

        def send(part):
            parts.update(json.loads(json.dumps(part, allow_nan=False)))
            if "answer" in part or (next(count) > 2 and not self.patient and "problems" not in part):
                raise Enough

        with contextlib.suppress(Enough):
            respond(request, self.content, send)
        self.form, self.answer, self.problems = parts["form"], parts.get("answer"), parts.get("problems")
        self.state, self.fields = self.form["state"], {field["name"]: field for field in self.form["fields"]}
        self.values = {name: " ".join(cells) for name, cells in self.state["values"].items()}
        self.figures = self.answer["figures"] if self.answer else self.figures
        return parts

    def edit(self, **edit):
        self.call({"state": self.state, "edits": [edit], "last": self.figures})
        return self

    def set(self, **texts):
        for name, text in texts.items():
            self.edit(set=name, to=text if isinstance(text, list) else [text])
        return self

    def saved(self, format):
        return b64decode(self.call({"state": self.state, "save": {"format": format, "index": 0}})["saved"])

    def words(self):
        assert self.answer, self.problems
        parts = ([line] if isinstance(line, str) else map(" ".join, line["rows"]) for line in self.answer["lines"])
        return " ".join(text for part in parts for text in part).split()


def printed(visit):
    """What the command and the Python that the page offers print."""
    by_command, by_python = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(by_command):
        assert main(shlex.split(visit.answer["command"])[1:]) == 0
    with contextlib.redirect_stdout(by_python), warnings.catch_warnings(action="ignore"):
        exec(visit.answer["python"], {})
    return by_command.getvalue(), by_python.getvalue()


def test_the_first_screen_leads_to_every_question():
    addresses = [link["address"] for group in catalogue.listing() for link in group["links"]]
    assert {f"/{name}" for name in catalogue.ENTRIES} <= set(addresses)
    assert all(Visit(address).answer for address in addresses)


@pytest.mark.parametrize(("name", "title"), CASES)
def test_each_case_opens_with_an_answer_that_can_be_taken_away(name, title, monkeypatch):
    monkeypatch.chdir(SAMPLES)
    visit = Visit(f"/{name}").edit(case=title)
    words, (command, python) = visit.words(), printed(visit)
    assert f"nctdist {nctdist.__version__}" in visit.answer["paragraph"]
    assert command == python
    if "table" in visit.fields:
        assert visit.saved("csv").decode("utf-8-sig") == command
    elif name == catalogue.DISTRIBUTION:
        assert words[2] == command.strip()
    else:
        assert words == command.split()
    assert Visit(visit.form["address"], patient=False).state["values"] == visit.state["values"]
    assert not any(mark in json.dumps(visit.form["fields"]) for mark in ("\\ufdd0", " --"))


@pytest.mark.parametrize("title", [title for name, title in CASES if name == "sample-size"])
def test_each_plan_solves_for_each_unknown(title):
    visit = Visit("/sample-size").set(exact=[]).edit(case=title)
    size = visit.figures["n"]
    for sought, _ in visit.form["unknowns"][1:]:
        visit.edit(solve=sought)
        assert visit.answer, visit.problems
        assert visit.figures["n"] == size
        assert visit.answer["lines"][0].startswith({"power": "Power", "effect": "Smallest"}[sought])
    assert visit.edit(solve="size").figures["n"] == size


@pytest.mark.parametrize("dist", DISTRIBUTIONS)
def test_each_function_of_each_distribution(dist):
    visit = Visit("/distribution")
    visit.edit(case=visit.form["cases"][list(DISTRIBUTIONS).index(dist)])
    for name, function in FUNCTIONS.items():
        visit.set(function=name.replace("_", "-"))
        if function.t_only and dist != "t":
            assert visit.problems[0]["field"] == "function"
            continue
        command, python = printed(visit)
        assert next(iter(visit.fields)) == "function"
        assert set(visit.fields) == {"function", *DISTRIBUTIONS[dist].arguments(function.arguments)}
        assert function.results or visit.words()[2] == command.strip() == python.strip()


def test_an_address_is_a_question():
    assert Visit("/sample-size?d=0.5&power=0.8").figures["n"] == 64  # Cohen's table 2.4.1
    assert Visit("/sample_size?d=.5&sig-level=5%25&paired").values == {"d": ".5", "alpha": "5%", "design": "paired"}
    assert Visit("/power?d=0.5&n=20&n=30+40").answer["lines"][0]["count"] == 3
    assert Visit("/power?n=20&power=0.8").state["sought"] == "effect"
    assert Visit("/sf?dist=ncx2&x=2&df=2&nc=0").figures["sf"] == pytest.approx(0.36787944117144233, rel=1e-14)
    assert Visit("/effect?t=2.7&df=20").state["title"] != Visit("/effect?t=2.7&n=20").state["title"]
    assert Visit("/tolerance?column=x").problems[0]["field"] == "data"
    assert "'powr'" in Visit("/sample-size?d=0.5&powr=0.9").form["remarks"][0]


@pytest.mark.parametrize("name", QUESTIONS)
def test_each_example_of_the_command_is_an_address(name, monkeypatch, capsys):
    monkeypatch.chdir(SAMPLES)
    for example in [*load(name).examples, *["--d 0.5 --n 50"] * (name == "sample-size")]:
        main([name, *example.split()])
        sample, *options = f" {example}".split(" --")
        pairs = [("example", word) for word in sample.split()]
        pairs += [(key, word) for key, *words in map(str.split, options) for word in words or [""]]
        if "table" not in dict(pairs):
            assert Visit(f"/{name}?{urlencode(pairs)}").words() == capsys.readouterr().out.split(), example
        capsys.readouterr()


def test_fields_at_odds_in_an_address_are_shown_so_that_one_can_go():
    visit = Visit("/sample-size?d=0.5&diff=5&sd=8&predictors=2")
    assert visit.problems[0]["field"] == "predictors"
    assert "“Regression”" in visit.problems[0]["text"]
    assert visit.set(predictors="").problems[0]["field"] in ("d", "diff")
    assert visit.set(d="").answer
    visit = Visit("/sample-size?test=nova&f=0.25&groups=3")
    assert visit.problems[0]["field"] == "test"
    assert visit.set(test="anova").figures["n"] == 53


def test_a_displaced_value_comes_back():
    visit = Visit("/power?d=0.5&n=20&n2=30")
    assert "n2" not in visit.set(design="paired").fields
    assert visit.set(design="two-sample").values["n2"] == "30"
    assert visit.set(total="44").figures["n"] == 22
    assert visit.set(total="").figures["total"] == 50


def test_another_way_to_give_the_effect_starts_from_the_same_effect():
    assert Visit("/sample-size?diff=5&sd=8").edit(choose="d").values["d"] == "0.625"
    visit = Visit("/sample-size?test=anova&means=10+12+15&sd=6").edit(choose="f")
    assert visit.values == {"test": "anova", "f": "0.3425", "groups": "3"}
    assert visit.fields["groups"]["part"] == "front"


def test_a_chooser_keeps_its_place_and_makes_up_nothing_about_data():
    visit = Visit("/capability")
    place = list(visit.fields).index("subgroup")
    assert list(visit.edit(choose="subgroup_size").fields).index("subgroup_size") == place
    assert (visit.fields["subgroup_size"]["part"], visit.fields["subgroup_size"]["cells"]) == ("front", [])


def test_what_is_lacking_is_asked_for_at_its_own_field():
    visit = Visit("/effect").edit(case="From one mean or two").set(paired="true")
    assert visit.problems[0]["field"] == "correlation"
    assert Visit("/sample-size?test=factorial&levels=2x3&effect=A").problems[0]["text"].count("“") == 1


def test_an_emptied_field_is_asked_for_and_changes_no_other():
    for address, name in [("/equivalence", "cv"), ("/power", "n"), ("/power", "diff"), ("/effect?d=1&n=9", "d")]:
        visit = Visit(address)
        others = {key: text for key, text in visit.values.items() if key != name}
        assert visit.set(**{name: ""}).problems[0]["field"] == name
        assert visit.values == others


@pytest.mark.parametrize("name", catalogue.ENTRIES)
def test_any_edits_leave_a_form_that_its_address_restores(name):
    rng, visit = random.Random(0), Visit(f"/{name}", patient=False)
    for _ in range(60):
        field = rng.choice([field for field in visit.form["fields"] if field["control"] != "file"])
        texts = [choice for choice, _ in field.get("choices", ())] or ["2", "0.3", "2x2", "-1", "x", "3 4", ""]
        edits = [{"set": field["name"], "to": ["true" if field["control"] == "tick" else rng.choice(texts)]}] * 8
        edits += [{"case": rng.choice(visit.form["cases"])}, *({"solve": key} for key, _ in visit.form["unknowns"])]
        edits += [{"choose": way} for way, _ in field.get("ways", {}).get("choices", ())]
        visit.edit(**rng.choice(edits))
        again = Visit(visit.form["address"], patient=False)
        assert (again.values, again.state["title"], again.form["remarks"]) == (visit.values, visit.state["title"], [])
        assert "unexpected" not in str(visit.problems)


def test_no_request_names_a_path(tmp_path):
    secret, written = SAMPLES / "scores.csv", tmp_path / "written.png"
    for key in ("data", "table", "example"):
        visit = Visit(f"/effect?{key}={secret}&column=score&plot={written}&output={written}")
        assert (visit.answer, len(visit.form["remarks"])) == (None, 3)
    visit = Visit("/effect")
    assert visit.set(plot=str(written), data="-").answer
    for forged in ({"values": {"plot": [str(written)]}}, {"values": {"data": [str(secret)]}}, {"sample": str(secret)}):
        with pytest.raises((KeyError, ValueError)):
            visit.call({"state": visit.state | forged})
    assert visit.call({"state": visit.state | {"sample": None, "file": str(secret)}})["problems"]
    assert not written.exists()


def test_labels_stay_text_in_the_command_the_call_and_the_csv(tmp_path, monkeypatch):
    name, column, groups = "-$(touch x) 'a'.csv", "--y; `touch x`", ["=1+1", "-a'\"b"]
    rows = [f'"{group.replace(chr(34), 2 * chr(34))}",{y}' for group in groups for y in (len(group), 7, 11)]
    content = "\n".join([f"g,{column}", *rows]).encode()
    monkeypatch.chdir(tmp_path)
    Path(name).write_bytes(content)
    visit = Visit("/effect", content).edit(file=name).set(column=column, by="g", groups=groups)
    command, python = printed(visit)
    assert command == python
    assert visit.words() == command.split()
    assert visit.saved("csv").decode("utf-8-sig").splitlines()[1].startswith("'=1+1,3,")


def test_a_file_keeps_the_columns_of_an_address_but_nothing_of_an_example():
    content = (SAMPLES / "strength.csv").read_bytes()
    assert Visit("/capability", content).edit(file="a.csv").values == {}
    visit = Visit("/tolerance?column=strength&batch=lot&by=plant", content).edit(file="a.csv")
    assert visit.values == {"column": "strength", "batch": "lot"}
    assert visit.answer


def test_a_workbook_offers_its_sheets():
    import openpyxl

    book, file = openpyxl.Workbook(), io.BytesIO()
    for sheet, name in [(book.active, "a"), (book.create_sheet("later"), "b")]:
        for cell in (name, 1, 2, 4):
            sheet.append([cell])
    book.save(file)
    visit = Visit("/tolerance", file.getvalue()).edit(file="book.xlsx")
    assert [name for name, _ in visit.fields["sheet"]["choices"]] == ["Sheet", "later"]
    assert visit.set(sheet="later").fields["column"]["choices"] == [["b", "b"]]
