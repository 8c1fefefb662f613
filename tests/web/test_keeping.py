"""In Chromium, nothing that was typed is lost or changed in silence: particular cases, and then the random walk."""

import io

import openpyxl
import pytest
from screens import InBrowser
from visiting import SAMPLES
from walking import Walk

from nctdist import ncf, studies
from nctdist._web import catalogue

pytestmark = pytest.mark.filterwarnings("ignore::nctdist.studies.StudyWarning")

WRONG = "notes.csv", b"who,when\nAnn,Monday\nBo,Friday\n"
LINES = {"line": list("aaaabbbb"), "bore": [9.98, 10.0, 10.02, 9.97, 10.01, 10.0, 10.01, 9.99]}
COLUMN, LABEL = "Rows to use, column 1", "Rows to use, label 1"


def words(answer):
    return str(answer).split()


def sample(name):
    return f"my-{name}", (SAMPLES / name).read_bytes()


def two_sheets():
    book, file = openpyxl.Workbook(), io.BytesIO()
    for sheet, shift in [(book.active, 0.01), (book.create_sheet("May"), 0)]:
        sheet.append(list(LINES))
        for line, bore in zip(*LINES.values(), strict=True):
            sheet.append([line, bore + shift])
    book.save(file)
    return "lines.xlsx", file.getvalue()


def test_a_sheet_and_a_filter_outlast_any_upload(page):
    page.open("/process-capability").upload(*two_sheets())
    expected = page.fill({"Sheet": "May", COLUMN: "line", LABEL: "a", "Upper limit (USL)": "10.05"}).words()
    assert expected[:12] == words(studies.capability(LINES, where={"line": "a"}, usl=10.05))[:12]
    assert page.upload(*two_sheets()).words() == expected
    page.upload(*WRONG)
    assert [page.value(label) for label in ("Sheet", COLUMN, LABEL)] == ["May", "line", "a"]
    assert "no sheet 'May'" in page.text("error-sheet")
    assert "no column 'line'" in page.text("error-where")
    assert page.upload(*two_sheets()).words() == expected


def test_a_filter_outlasts_enter_in_the_paste_box(page):
    cells = page.open("/tolerance-limits").press("Paste cells").tab.get_by_label("Pasted cells")
    page.paste(cells, "line\ty\na\t1\na\t2\na\t4\nb\t9").wait_for_file("pasted.txt")
    expected = page.fill({COLUMN: "line", LABEL: "a"}).words()
    with page.tab.expect_request("**/api"):
        cells.press("Enter")
    assert page.wait().words() == expected


def test_a_decimal_mark_belongs_to_its_file(page):
    page.open("/tolerance-limits").upload("de.csv", b"y\n25,020\n24,990\n25,003\n").fill({"Decimal mark": "comma"})
    expected = page.words()
    page.upload("en.csv", b"y\n25.020\n24.990\n25.003\n")
    assert (page.value("Decimal mark"), page.words()) == ("", expected)
    assert page.back().value("Decimal mark") == "comma"


def test_a_typed_value_stays_though_it_is_the_example_s(page):
    page.open("/process-capability").field("Lower limit (LSL)").click()
    page.tab.keyboard.type("9.95")
    page.wait().upload(*sample("shafts.csv"))
    assert [page.value(label) for label in ("Lower limit (LSL)", "Upper limit (USL)")] == ["9.95", ""]


def test_columns_come_back_with_the_right_file(page):
    expected = (
        page.open("/difference")
        .upload(*sample("scores.csv"))
        .fill({"Measurements": "score", "Groups": "group"})
        .words()
    )
    assert "no column 'score'" in page.upload(*WRONG).text("error-column")
    assert page.upload(*sample("scores.csv")).words() == expected


def test_pairs_act_only_while_they_are_chosen(page):
    page.open("/difference").fill({"Design": "pairs"}).upload(*sample("pressure.csv"))
    page.fill({"First group": "after", "Second group": "before"}).upload(*sample("scores-wide.csv"))
    page.fill({"Design": "groups", "The file has": "wide", "First group": "treated", "Second group": "control"})
    assert page.words() == words(studies.effect(SAMPLES / "scores-wide.csv", column="treated", versus="control"))


def test_the_file_is_there_after_another_input(page):
    expected = page.open("/tolerance-limits").upload("mine.csv", b"y\n1\n2\n4\n").words()
    assert page.fill({"What you have": "summary"}).fill({"What you have": "file"}).words() == expected


def test_other_terms_convert(page):
    page.open("/regression").fill({"R²": "0.25", "Give the effect as": "f2"})
    assert page.value("Cohen's f²") == "0.333333"
    page.open("/clusters").fill({"Give the effect as": "d", "Effect size d": "0.3"}).fill(
        {"Give the effect as": "diff"}
    )
    assert page.value("Difference") == "2.4"
    assert page.fill({"Give the effect as": "d"}).value("Effect size d") == "0.3"
    page.open("/adjusted-means").fill({"Describe the covariates by": "r2", "R² of the covariates": "0.81"})
    assert page.fill({"Describe the covariates by": "correlation"}).value("Correlation with the outcome") == "0.9"


def test_an_allocation_goes_with_the_study(page):
    page.open("/sample-size?test=anova&means=10+12+15&sd=6&allocation=2+1+1").fill({"Solve for": "Power"})
    assert page.words() == words(studies.power(test="anova", means=[10, 12, 15], sd=6, sizes=[44, 22, 22]))


@pytest.mark.parametrize(
    ("address", "other", "own"),
    [
        ("/power?test=anova&means=10+12+15&sd=6&sizes=10+12+14", "Sample size", "Power"),
        ("/power?d=0.5&n=50&n2=70", "Sample size", "Power"),
        ("/sample-size?d=0.5&n=50", "Power", "Sample size"),
        ("/sample-size?test=anova&means=10+12+15&sd=6&contrast=2+-1+-1", "Effect", "Sample size"),
    ],
)
def test_another_unknown_and_back(page, address, other, own):
    expected = page.open(address).words()
    assert page.fill({"Solve for": other}).words() != expected
    assert page.fill({"Solve for": own}).words() == expected


def test_the_effect_that_was_found_gives_its_size_again(page):
    page.open("/two-means").fill({"Solve for": "Effect", "Size of each group": "100"})
    assert "100 per group" in page.fill({"Solve for": "Sample size"}).text("lines")


def test_a_late_answer_is_never_carried_over_or_shown(page):
    page.open("/sample-size?d=0.5").pictures()
    page.tab.evaluate("""() => {  // The next reply is held back whole, and is deaf to being cancelled.
      const usual = fetch;
      window.fetch = async (address, { signal, ...how }) => {
        window.fetch = usual;
        const text = await (await usual(address, how)).text();
        await new Promise((resolve) => (window.release = resolve));
        return new Response(text);
      };
    }""")
    page.field("Effect size d").fill("0.2")
    page.fill({"Solve for": "Power"}).pictures()
    page.tab.evaluate("""async () => {
      const pause = () => new Promise((resolve) => setTimeout(resolve, 100));
      while (!window.release) await pause();
      release();
      await pause();
    }""")
    assert page.words() == words(studies.power(d=0.2, n=394))


def test_another_form_and_back_and_a_reload(page):
    page.open("/two-means").fill({"Difference": "3", "The groups' SDs": "unequal", "SD of the second group": "11"})
    page.fill({"The groups' SDs": "equal", "SD": ""})
    for name in ("All forms", "A correlation", "All forms", "Two means"):
        page.tab.get_by_text(name, exact=True).first.click()
    page.wait().reload().fill({"The groups' SDs": "unequal"})
    assert [page.value(label) for label in ("Difference", "SD", "SD of the second group")] == ["3", "", "11"]
    assert page.press("Start again").value("Difference") == "5"


def test_a_paste_in_either_direction(page):
    design = {"test": "repeated", "effect": "interaction", "sd": 5, "groups": 2}
    page.open("/mixed-design").paste("Means, Group 1, Time 2", "1\t4\r\n2\t5\r\n3\t9\r\n")
    assert page.words() == words(
        studies.sample_size(means=[1, 2, 3, 4, 5, 9], measurements=3, correlation=0.6, **design)
    )
    assert "rows became the columns" in page.text("told-means")
    page.fill({"The correlations": "each"}).paste("Correlation of each pair, Time 1, Time 2", ".7\n.4\t.6")
    assert page.words() == words(studies.sample_size(means=[1, 2, 3, 4, 5, 9], correlations=[0.7, 0.4, 0.6], **design))
    page.open("/anova").paste("Means, Group 1", "3\n4\n6\n9\n")
    assert page.words() == words(studies.sample_size(test="anova", means=[3, 4, 6, 9], sd=6))
    assert "Nothing was pasted" in page.paste("Means, Group 1", "3\nfour\n6").text("told-means")


def test_a_design_belongs_to_its_form(page):
    page.open("/bioequivalence").fill({"Design": "2x2x4"})
    page.tab.get_by_text("All forms").click()
    page.tab.get_by_text("Equivalence", exact=True).click()
    assert page.wait().words() == words(studies.equivalence(sd=10, margin=5))


def test_the_levels_of_a_plan_stay_for_another_task(page):
    page.open("/sampling-plan").fill(
        {"Acceptable quality (AQL)": "2%", "Rejectable quality (RQL)": "8%", "Task": "risks"}
    )
    assert [page.value(label) for label in ("Acceptable quality (AQL)", "Rejectable quality (RQL)")] == ["2%", "8%"]
    assert page.value("Sample size") == str(studies.plan(aql=0.02, rql=0.08).n)


def test_a_quantile_stays_for_another_distribution(page):
    page.open("/probabilities").fill({"Compute": "ppf", "Lower tail p": "0.3", "Distribution": "Noncentral F"})
    assert float(page.words()[2]) == ncf.ppf(0.3, 2, 84, 10.2)


@pytest.mark.every_form
@pytest.mark.parametrize("slug", catalogue.FORMS)
def test_the_random_walk(page, slug, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Walk(InBrowser(page.open(f"/{slug}")), slug, "browser").go(10)
