"""The declared forms, through the page's one function."""

import contextlib
import io
import itertools
import re
import shlex
import subprocess

import openpyxl
import pytest
from visiting import SAMPLES, Visit, run_python

import nctdist
from nctdist._cli import main
from nctdist._studies.distributions.functions import DISTRIBUTIONS, FUNCTIONS
from nctdist._web import catalogue
from nctdist._web.api import respond
from nctdist._web.fields import Choice
from nctdist._web.questions import question_named

pytestmark = pytest.mark.usefixtures("samples")

ELSEWHERE = {"alternative": "less"}  # a one-sided test that points away from the example's effect


def printed(visit):
    """What the command and the Python that the page offers print."""
    words = shlex.split(visit.answer["command"])
    with contextlib.redirect_stdout(io.StringIO()) as by_command:
        assert main(words[3 if words[1] == "-m" else 1 :]) == 0
    return by_command.getvalue(), run_python(visit.answer["python"])[0]


def picks(visit):
    """Each declared pick that the form offers now, but for those on how a file is read."""
    declared = {field.name for field in catalogue.FORMS[visit.form["slug"]].fields if isinstance(field, Choice)}
    for name, field in visit.fields.items():
        if name in declared and "@" not in (cell := field["cells"][0])["key"]:
            yield from (
                (name, value) for value, _ in cell["choices"] if value not in (cell["text"], ELSEWHERE.get(name))
            )


def test_the_first_screen_lists_each_form_once_under_its_own_title():
    links = [link for group in catalogue.listing() for link in group["links"]]
    assert [link["slug"] for link in links] == list(catalogue.FORMS)
    assert len({link["title"] for link in links}) == len(links)
    assert len(set(catalogue.paths())) == len(catalogue.paths())


@pytest.mark.parametrize("slug", catalogue.FORMS)
def test_a_form_gives_only_options_that_its_questions_have(slug):
    form = catalogue.FORMS[slug]
    for name in form.questions:
        assert form.options <= question_named(name).options.declared.keys()


@pytest.mark.parametrize("slug", catalogue.FORMS)
def test_a_form_opens_answered_and_can_be_taken_away(slug):
    visit = Visit(f"/{slug}", pictures=True)
    words, (command, python) = visit.words(), printed(visit)
    assert command == python
    assert [picture.get("remark") for picture in visit.pictures] == [None] * visit.answer["pictures"]
    assert visit.answer["paragraph"].endswith(f"Computed with nctdist {nctdist.__version__}.")
    assert visit.form["address"] == f"/{slug}"
    if slug == "studies":
        assert visit.saved() == command
    elif slug == "probabilities":
        assert words[2] == command.strip()
    else:
        assert words == command.split()


@pytest.mark.parametrize("slug", catalogue.FORMS)
def test_every_pick_is_answered_in_the_form_s_own_words(slug):
    for name, value in picks(Visit(f"/{slug}")):
        visit = Visit(f"/{slug}").set(**{name: value})
        assert visit.answer, (name, value, visit.problems)
        labels = [field["label"] for field in visit.fields.values()]
        assert len(set(labels)) == len(labels)
        assert not re.search(r"\\ufdd0| --|the option “", ascii([visit.fields, visit.answer["notes"]]))
        assert not re.search(r"\bnan\b|= -[,;.]|“|\b(give|needs?) (its|the|sub)|instead", visit.answer["paragraph"])


@pytest.mark.parametrize("slug", [slug for slug, form in catalogue.FORMS.items() if "sample-size" in form.questions])
def test_each_way_to_give_the_effect_and_to_solve_is_one_study(slug):
    opened = Visit(f"/{slug}")
    total = run_python(opened.answer["python"])[1].total
    ways = [value for name, value in picks(opened) if name == "effect_as"]
    for way, (_, sought) in itertools.product([None, *ways], (pick for pick in picks(opened) if pick[0] == "solve")):
        visit = Visit(f"/{slug}").set(**{"effect_as": way} if way else {})
        size = run_python(visit.answer["python"])[1].total
        assert size == total or slug in ("counts", "table-of-counts")  # which have an actual power only from shares
        assert run_python(visit.set(solve=sought).answer["python"])[1].total == size, (way, sought)
        assert run_python(visit.set(solve="size").answer["python"])[1].total == size, (way, sought)


@pytest.mark.parametrize("dist", DISTRIBUTIONS)
def test_each_function_of_each_distribution(dist):
    visit = Visit("/probabilities").set(dist=dist)
    offered = dict(visit.cells["function"]["choices"])
    for name, function in FUNCTIONS.items():
        assert (name.replace("_", "-") in offered) == (dist == "t" or not function.t_only)
        if name.replace("_", "-") in offered:
            command, python = printed(visit.set(function=name.replace("_", "-")))
            assert set(visit.fields) == {"dist", "function", *DISTRIBUTIONS[dist].arguments(function.arguments)}
            assert function.results or visit.words()[2] == command.strip() == python.strip()


def test_what_does_not_apply_does_not_show():
    assert not {"split", "ratio", "n2"} & set(Visit("/pairs").set(solve="power").fields)
    assert not {"sd", "covariate_r2", "correlation"} & set(Visit("/anova").set(adjusted="yes", effect_as="f").fields)
    assert "method" not in Visit("/two-means").fields
    assert "column" not in Visit("/process-capability").set(subgroups="stack").fields
    assert "batch" not in Visit("/tolerance-limits").set(side="both").fields
    assert not Visit("/process-capability").form["several"]
    assert not Visit("/association").set(input="chi2").headline.startswith("RMSEA")


def test_non_inferiority_and_basis_values_need_no_code():
    # 2 (z(0.975) + z(0.9))² (10/4)² is 131.3, to which the t's correction adds z(0.975)²/4.
    assert "133 per group" in Visit("/non-inferiority").set(power="90%").headline
    a_basis = Visit("/basis-values").set(basis="a", input="size", n="30")
    assert "3.06" in a_basis.headline  # the one-sided factor of Owen's tables is 3.064


def test_a_verification_opens_with_its_verdict_and_needs_a_limit():
    assert (visit := Visit("/verification")).headline.startswith("Passes")
    assert visit.set(lsl="").problems[0]["key"] == "lsl"


def test_two_rates_solve_for_the_second():
    visit = Visit("/two-rates").set(solve="effect", n="100", alternative="less")
    assert visit.headline.startswith("Smallest detectable effect: rates of 30% and ")
    assert 0.3 < float(visit.set(solve="power").texts["rate2"]) < 0.6
    assert visit.headline.startswith("Power: 80.00%")


def test_the_example_shows_as_such_and_gives_way_together():
    visit = Visit("/two-means")
    assert [visit.cells[key]["origin"] for key in ("diff", "sd", "power")] == ["example", "example", "default"]
    assert visit.set(power="0.9").answer["notes"] == []
    assert visit.set(diff="3").answer["notes"][0]["text"].endswith("the example's for “SD”")
    visit.edit({"example": "off"})
    assert (visit.texts["diff"], visit.texts["sd"], visit.problems[0]["key"]) == ("3", "", "sd")
    assert Visit("/two-means").set(effect_as="d").edit({"example": "off"}).texts["d"] == ""


def test_what_cannot_be_converted_is_left_empty():
    visit = Visit("/anova").set(effect_as="f", f="0.4").set(alpha="0.01", effect_as="means")
    assert visit.grid("means") == "_ _ _"
    assert visit.set(effect_as="f").texts["f"] == "0.4"


def test_a_typed_value_is_replaced_only_to_keep_the_study_and_with_a_word():
    visit = Visit("/two-means").set(effect_as="d", d="0.3").set(effect_as="diff", diff="4").set(effect_as="d")
    assert (visit.texts["d"], "Back restores your 0.3" in visit.told) == ("0.5", True)
    assert visit.back().texts["diff"] == "4"


def test_an_effect_that_was_found_moves_to_terms_that_can_hold_it():
    visit = Visit("/anova").set(solve="effect", n="50").set(solve="size")
    assert (visit.texts["effect_as"], "is now given as" in visit.told) == ("f", True)
    assert "50 per group" in visit.headline


def test_an_sd_never_changes_its_meaning():
    visit = Visit("/pairs").set(diff="2", sd_diff="5")
    size = visit.headline
    assert (visit.set(spread_as="each").texts["sd"], visit.headline) == ("6.45497", size)  # 5/sqrt(2(1 - 0.7))
    assert visit.set(sd="10", pair_correlation="0.68", spread_as="differences").texts["sd_diff"] == "8"
    assert Visit("/non-inferiority").set(sd="7", design="paired").cells["sd_diff"]["origin"] == "example"


def test_what_is_made_from_the_example_is_marked_as_it():
    visit = Visit("/two-means").set(diff="3", effect_as="d")
    assert (visit.texts["d"], visit.cells["d"]["origin"], visit.answer["notes"][0]["kind"]) == (
        "0.375",
        "example",
        "example",
    )
    visit = (
        Visit("/mixed-design").set(correlation_as="each").paste("correlations.1.2", "0.3 0.1 0.2").set(effect_as="f")
    )
    assert visit.texts["correlation"] == "0.2"
    assert Visit("/sampling-plan").set(lsl="5", solve="figures").texts["usl"] == ""


def test_an_effect_that_was_found_stays_on_its_side():
    assert float(Visit("/two-means").set(diff="-4", solve="effect").set(n="50", solve="power").texts["diff"]) < 0
    visit = Visit("/two-rates").set(rate1="40%", rate2="25%", solve="effect")
    assert "On the other side" in visit.set(n="200").answer["paragraph"]
    assert 0.25 < float(visit.set(solve="power").texts["rate2"]) < 0.3
    assert visit.headline.startswith("Power: 80.00%")


def test_chosen_batches_are_not_dropped_for_a_second_limit():
    visit = Visit("/verification?_sample=strength.csv&column=strength&batch=lot&lsl=380")
    assert visit.headline.startswith("Fails")
    assert visit.set(usl="500").problems[0]["key"] == "batch"


def test_a_lot_is_held_to_the_size_of_its_plan():
    visit = Visit("/sampling-plan").set(solve="file")
    assert visit.texts["n"] == "55"
    assert any("55" in note["text"] for note in visit.answer["notes"])


def test_standard_errors_of_any_name():
    chosen = "columns_as=means&m1=a&sd1=err&n1=na&m2=b&sd2=err2&n2=nb"
    visit = Visit(f"/studies?{chosen}").upload("t.csv", b"a,err,na,b,err2,nb\n12,0.5,16,10,0.5,16\n")
    assert visit.set(standard_errors="true").answer["lines"][0]["rows"][1][6] == "1"  # the SDs are 2
    assert "“Its columns”" in visit.set(columns_as="usual").problems[0]["text"]


def test_a_mean_stays_with_its_levels_when_a_factor_is_added():
    visit = Visit("/factorial").paste("means.1.1", "5\t5\t4\n6\t8\t9")
    assert set(visit.set(factors="3").grid("means").split()) == {"_"}
    assert visit.set(factors="2").grid("means") == "5 5 4 6 8 9"


def test_a_tail_that_underflows_is_not_passed_off_as_zero():
    (note,) = Visit("/probabilities?function=sf&dist=chi2&x=2000&df=2&nc=0").answer["notes"]
    assert note["text"].endswith("logsf, is -1000")


def test_advice_with_several_columns():
    rows = "".join(
        f"{day},{hour},{25 + (day * 7 + hour * 3 + i * i) % 5 / 100}\n"
        for day in range(5)
        for hour in range(4)
        for i in range(4)
    )
    visit = Visit("/process-capability?subgroups=column&column=y&subgroup.1=hour&usl=26")
    visit.upload("a.csv", f"day,hour,y\n{rows}".encode())
    assert visit.answer["notes"][0]["text"].endswith("“Labels of the subgroups” set to day and hour")
    assert "were taken for 4 subgroups." in visit.answer["paragraph"]


def test_a_table_carries_all_its_values():
    assert Visit("/two-means").set(diff="4 8", effect_as="d").texts["d"] == "0.5 1"


def test_a_value_in_a_grid_keeps_its_row_and_column():
    visit = Visit("/mixed-design").paste("means.1.1", "1\t2\t3\n4\t5\t9").set(measurements="2")
    assert visit.grid("means") == "1 2 4 5"
    assert visit.set(measurements="4").grid("means") == "1 2 3 _ 4 5 9 _"
    assert visit.problems[0]["key"] == "means.1.4"
    assert visit.set(measurements="3 4").problems[0]["key"] == "measurements"
    assert visit.set(measurements="99999").problems[0]["key"] == "measurements"


@pytest.mark.parametrize(
    ("address", "key", "text", "cells", "told"),
    [
        ("/anova", "means.2", "1\n2\n4\n", "1 2 4", "rows became the columns"),
        ("/anova", "means.1", "1\t2\t4\t8\t9", "1 2 4 8 9", "“Number of groups” is now 5"),
        ("/anova", "means.1", "Mean score\n1\n2", "1 2", "first row were left out"),
        ("/anova", "means.1", "low\t1,5\nmid\t2\nhigh\t4,25", "1.5 2 4.25", "read as decimal marks"),
        ("/anova", "means.1", "1, 2, 4", "1 2 4", "3 values pasted"),
        ("/mixed-design", "means.1.1", "1\t4\r\n2\t5\r\n3\t9\r\n", "1 2 3 4 5 9", "rows became the columns"),
        ("/mixed-design", "means.1.1", "1\n2\n3\n4\n5\n9", "1 2 3 4 5 9", "row by row"),
        ("/mixed-design", "means.2.2", "4\n5\n9", "_ _ _ 4 5 9", "the row of Group 2"),
        ("/mixed-design", "means.1.1", "\t0\t4\t8\na\t24\t23\t22\nb\t24\t21\t18", "24 23 22 24 21 18", "first row and"),
        ("/mixed-design", "means.1.3", "4\n5", "_ _ 4 _ _ 5", "the column of Time 3"),
        ("/mixed-design", "means.1.1", "\tpre\tpost\na\t1\t2\nb\t3\t5", "1 2 3 5", "first row and first column"),
        ("/mixed-design", "means.1.1", "1\t2\t3\t4\n5\t6\t7\t8\n1\t1\t1\t1", "1 2 3 4 5 6 7 8 1 1 1 1", "is now 4"),
    ],
)
def test_a_paste_is_used_whole(address, key, text, cells, told):
    visit = Visit(address).paste(key, text)
    assert (visit.grid("means"), told in visit.told) == (cells, True), visit.told


@pytest.mark.parametrize(
    "text",
    [
        "1\t.7\t.4\t.3\n.7\t1\t.6\t.2\n.4\t.6\t1\t.5\n.3\t.2\t.5\t1",
        "1\n.7\t1\n.4\t.6\t1\n.3\t.2\t.5\t1",
        ".7\t\t\n.4\t.6\t\n.3\t.2\t.5",
        "1\t.7\t.4\t.3\n\t1\t.6\t.2\n\t\t1\t.5\n\t\t\t1",
        ".7\t.4\t.3\n\t.6\t.2\n\t\t.5",
        ".7 .4 .3 .6 .2 .5",
    ],
)
def test_correlations_are_pasted_in_any_shape(text):
    visit = Visit("/repeated-measures?measurements=4&correlation_as=each").paste("correlations.1.2", text)
    assert visit.grid("correlations") == ".7 .4 .3 .6 .2 .5"


@pytest.mark.parametrize(
    ("address", "key", "text", "reason"),
    [
        ("/anova", "means.1", "1\tn/a\t3", "'n/a' is not a number"),
        ("/anova", "means.1", "1,200\t1,350\t1,400", "may set off thousands"),
        ("/anova", "means.1", "1\t2\n3\t4", "change the design above it first"),
        ("/anova", "means.1", "1 " * 700, "at most 600 boxes"),
        ("/mixed-design", "means.1.1", "1\t\t3\n4\t5\t6", "empty"),
        ("/mixed-design", "means.1.1", "Week\t0\t4\t8\na\t24\t23\t22\nb\t24\t21\t18", "first row may be headings"),
        ("/mixed-design", "means.1.1", "Arm\tx\ty\tz\n1\t24\t23\t22\n2\t24\t21\t18", "first column may be headings"),
        ("/mixed-design", "means.1.1", "1 2 3 4 5", "neither a row, a column nor the whole"),
        ("/mixed-design?correlation_as=each", "correlations.1.2", "1\t.7\t.4\n.6\t1\t.6\n.4\t.6\t1", "not symmetric"),
        ("/mixed-design?correlation_as=each", "correlations.1.2", ".7\n.4\t.6\n.3\t.2\t.5", "diagonal"),
    ],
)
def test_or_it_is_refused_with_the_reason(address, key, text, reason):
    visit = Visit(address)
    before = visit.texts
    assert reason in visit.paste(key, text).told
    assert (visit.texts, visit.form["remarks"][0]["is_refusal"]) == (before, True)


def workbook(**sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file.getvalue()


def test_the_preview_the_columns_and_the_message_are_of_one_sheet():
    rows = [["a", "b"], *([i, i * i % 7] for i in range(9))]
    visit = Visit("/tolerance-limits").upload("b.xlsx", workbook(Cover=[["Report"], ["Version", 3]], Data=rows))
    assert (visit.texts["sheet"], visit.form["preview"]["header"]) == ("Data", ["a", "b"])
    assert [name for name, _ in visit.cells["column"]["choices"]] == ["", "a", "b"]
    assert (visit.problems[0]["key"], "'Data'" in visit.problems[0]["text"]) == ("column", True)


def test_cells_without_headings_go_by_position():
    visit = Visit("/correlation-result").upload("pasted.txt", b"1\t2\n2\t3.5\n4\t4\n5\t9\n")
    assert visit.set(column="column 1", versus="column 2").headline.startswith("Correlation of column 1 and column 2")
    assert Visit("/tolerance-limits").upload("pasted.txt", b"1.5\n2\n4\n").answer


def test_of_three_groups_two_must_be_chosen():
    visit = Visit("/difference").upload("s.csv", (SAMPLES / "strength.csv").read_bytes()).set(by="lot")
    assert [problem["key"] for problem in visit.problems] == ["first", "second"]
    assert "mean(C) minus mean(A)" in " ".join(visit.set(first="C", second="A").words())


def test_a_file_that_cannot_be_read_is_named_at_its_field():
    visit = Visit("/difference").upload("a.pdf", b"%PDF-1.4\n\x00\x01")
    assert [problem["key"] for problem in visit.problems] == ["data"]
    assert "PDF" in visit.problems[0]["text"]


def test_an_error_stands_at_its_own_field():
    assert Visit("/bioequivalence").set(low="80", high="125").problems[0]["key"] == "low"
    assert Visit("/two-rates").set(rate2="150%").problems[0]["key"] == "rate2"
    assert Visit("/anova").type("means.2", "1,5").problems[0]["key"] == "means.2"


def test_advice_names_what_can_be_found():
    (note,) = Visit("/tolerance-limits?_sample=strength.csv&column=strength&side=both").answer["notes"]
    assert "“Batches”" not in note["text"] or "with “Limits” set to" in note["text"]


def test_the_paragraph_of_a_long_table_has_its_results():
    visit = Visit("/two-means").set(effect_as="d", d="0.2 0.3 0.4 0.5 0.8", power="0.8 0.9 0.95")
    # Cohen's tables give 26 for d = 0.8 at a power of 80%.
    assert "n per group runs from 26 (d 0.8, target 80%) to 651 (d 0.2, target 95%)" in visit.answer["paragraph"]
    assert "CV 25%" in Visit("/bioequivalence").answer["paragraph"]


def test_the_paragraph_of_a_short_table_says_once_what_its_rows_share():
    paragraph = Visit("/two-means").set(effect_as="d", d="0.5 0.8").answer["paragraph"]
    assert paragraph.startswith(
        "For d = 0.5: n per group = 64, total = 128, power = 80.15%; for d = 0.8: n per group = 26"
    )
    assert "Throughout, target = 80%." in paragraph


def test_a_saved_table_has_plain_numbers():
    rows = Visit("/two-means").set(effect_as="d", d="0.1 0.5").saved().splitlines()
    assert rows[1].split(",")[2:4] == ["1571", "3142"]


def test_the_command_runs_as_it_is_pasted(monkeypatch):
    monkeypatch.setenv("PATH", "")
    visit = Visit("/two-means")
    assert subprocess.check_output(shlex.split(visit.answer["command"]), text=True).split() == visit.words()


def test_labels_stay_text_in_the_command_the_call_and_the_csv():
    name, column, groups = "-$(touch x) 'a'.csv", "--y; `touch x`", ["=1+1", "-a'\"b"]
    rows = [f'"{group.replace(chr(34), 2 * chr(34))}",{y}' for group in groups for y in (len(group), 7, 11)]
    content = "\n".join([f"g,{column}", *rows]).encode()
    with open(name, "wb") as file:
        file.write(content)
    visit = Visit("/difference").upload(name, content).set(column=column, by="g", first=groups[0], second=groups[1])
    command, python = printed(visit)
    assert command == python
    assert visit.words() == command.split()
    assert visit.call(shell="windows").answer["command"].endswith("""--groups =1+1 ' -a''"b' --confidence 0.95""")
    assert visit.saved().splitlines()[1].startswith("'=1+1,3,")


def test_no_request_names_a_path(tmp_path):
    secret, written = SAMPLES / "scores.csv", tmp_path / "written.png"
    for start in ("/effect?", "/difference?_example=off&", "/command?question=effect+data&"):
        for key in ("data", "table", "example", "_sample", "_file"):
            assert Visit(f"{start}{key}={secret}&column=score&plot={written}&output={written}").answer is None
    assert Visit("/difference").edit({"set": "plot", "to": str(written)}).answer
    assert not written.exists()


def test_a_fault_of_the_program_is_a_part_of_the_reply(monkeypatch):
    monkeypatch.setattr(catalogue, "listing", lambda: {}["x"])
    respond({"address": "/"}, None, (parts := []).append)
    assert parts[-1] == {"failure": "nctdist failed: unexpected KeyError: 'x'"}
