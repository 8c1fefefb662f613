"""The page in Chromium, filled in as a person would, against `nctdist.studies`."""

import io
import re
from urllib.parse import urlsplit
from xml.etree import ElementTree

import pytest
from browsing import Page, served
from visiting import SAMPLES

import nctdist
from nctdist import studies

pytestmark = pytest.mark.filterwarnings("ignore::nctdist.studies.StudyWarning")

MARKUP = "<img src=x onerror=alert(1)>"

FILLED = {
    "Pairs, or one mean": (
        {"Give the effect as": "d", "Effect size d": "0.4", "Power to reach": "90%"},
        lambda: studies.sample_size(d=0.4, power=0.9, design="paired"),
    ),
    "Two means": (
        {"The groups' SDs": "unequal", "Difference": "3 4"},
        lambda: studies.sample_size(diff=[3, 4], sd=8, sd2=12, exact=True),
    ),
    "A mixed design": (
        {"What is tested": "Time, over all groups", "Means, Group 2, Time 3": "13", "Dropout": "10%"},
        lambda: studies.sample_size(
            test="repeated",
            groups=2,
            measurements=3,
            effect="within",
            means=[10, 11, 12, 10, 13, 13],
            sd=5,
            correlation=0.6,
            dropout=0.1,
        ),
    ),
    "Non-inferiority": (
        {"Better values are": "Lower", "Analysis": "adjusted", "Degrees of freedom of the SD": "22"},
        lambda: studies.equivalence(sd=10, margin=4, better="lower", alpha=0.025, correlation=0.5, sd_df=22),
    ),
    "Bioequivalence": (
        {"CV": "30%", "Design": "2x2x4", "Lower limit": "0.75", "Upper limit": "1.3"},
        lambda: studies.equivalence(cv="30%", design="2x2x4", bounds=(0.75, 1.3)),
    ),
    "The difference of two means": (
        {"What you have": "Means and SDs", "First group: mean": "77", "Confidence": "0.9"},
        lambda: studies.effect(mean=77, sd=6.8, n=35, mean2=71.5, sd2=9.2, n2=29, confidence=0.9),
    ),
    "B-basis and A-basis": (
        {"Batches": "", "Basis value": "a", "Distribution": "Lognormal"},
        lambda: studies.tolerance(SAMPLES / "strength.csv", column="strength", coverage=0.99, log=True),
    ),
    "How many units to test": (
        {"Upper limit (USL)": "28", "Lower limit (LSL)": "15"},
        lambda: studies.sample_size(test="tolerance", mean=21, sd=2, lsl=15, usl=28, coverage=0.95, power=0.9),
    ),
    "Process capability": (
        {"Lower limit (LSL)": "", "Upper limit (USL)": "10.04"},
        lambda: studies.capability(SAMPLES / "shafts.csv", column="diameter", usl=10.04),
    ),
    "A sampling plan": (
        {"Acceptable quality (AQL)": "0.5%", "Consumer's risk": "0.05"},
        lambda: studies.plan(aql="0.5%", rql="5%", beta=0.05),
    ),
}


def words(answer):
    return str(answer).split()


def tolerance(content):
    return studies.tolerance(io.BytesIO(content))


@pytest.mark.parametrize("title", FILLED)
def test_a_job_from_the_first_screen(page, title):
    texts, expected = FILLED[title]
    page.tab.goto("/")
    page.tab.get_by_text(title, exact=True).click()
    assert page.wait().fill(texts).words() == words(expected())
    assert page.tab.get_by_role("heading", level=1).text_content() == title
    assert page.pictures().count() == page.tab.locator("figure").count()
    assert page.reload().words() == words(expected())


def test_a_released_address_and_each_unknown_by_the_keyboard(page):
    size = page.open("/sample-size?d=0.5&power=0.8").words()
    assert size == words(studies.sample_size(d=0.5, power=0.8))
    assert page.fill({"Solve for": "Power"}).words() == words(studies.power(d=0.5, n=64))
    page.tab.keyboard.press("ArrowRight")
    assert page.wait().words() == words(studies.power(power=0.8, n=64))
    assert page.back().back().words() == size
    page.tab.go_forward()
    assert page.wait().value("Size of each group") == "64"


def test_an_example_s_value_gives_way_to_the_first_key(page):
    field = page.open("/two-means").field("Difference")
    assert field.evaluate("box => getComputedStyle(box).fontStyle") == "italic"
    field.click()
    page.tab.keyboard.type("12")
    assert (page.wait().value("Difference"), field.get_attribute("class")) == ("12", "typed")
    page.press("Clear the example")
    assert [page.value(label) for label in ("Difference", "SD")] == ["12", ""]


def test_an_error_stands_at_its_field(page):
    page.open("/two-means").fill({"SD": "-8", "Difference": "5,5"})
    assert page.text("error-sd").startswith("“SD” must be positive")
    assert page.text("error-diff").startswith("'5,5' is not a number")
    assert page.field("Difference").get_attribute("aria-invalid") == "true"
    assert "per group" not in page.tab.inner_text("#results")
    assert page.fill({"SD": "8", "Difference": "5.5"}).words() == words(studies.sample_size(diff=5.5, sd=8))
    assert page.text("error-sd") == page.text("error-diff") == ""


def test_quick_typing_loses_no_key(page):
    field = page.open("/power?d=0.5&n=2").field("Size of each group")
    field.press("End")
    field.press_sequentially("0 30 45 100", delay=15)
    assert page.wait().words() == words(studies.power(d=0.5, n=[20, 30, 45, 100]))


def test_an_upload_with_labels_that_hold_markup(page, tmp_path):
    path = tmp_path / "labels.csv"
    path.write_text(f"<i>y</i>;{MARKUP}\n1,5;</svg><script>\n2,5;</svg><script>\n4;=a\n6,5;=a\n")
    page.open("/difference").upload("<b>.csv", path.read_bytes())
    assert page.tab.locator(".drop th").all_text_contents() == ["<i>y</i>", MARKUP]
    page.fill({"Measurements": "<i>y</i>", "Groups": MARKUP})
    assert page.words() == words(studies.effect(path, column="<i>y</i>", by=MARKUP))
    assert "</svg><script>" in page.pictures().first.text_content()
    assert page.tab.locator("main").locator("i, b, script, img[src=x]").count() == 0
    assert not [part for part in ElementTree.fromstring(page.saved("Save as SVG")).iter() if "script" in part.tag]
    assert page.saved("Save as PNG").startswith(b"\x89PNG")
    assert b"\n'=a,2," in page.saved("Save as CSV")


def test_markup_in_an_address(page):
    page.open(f"/power?d={MARKUP}&design={MARKUP}&{MARKUP}")
    assert page.value("d") == MARKUP
    assert MARKUP in page.text("error-design")
    assert "<img src" in page.text("strays")
    assert page.tab.locator("img[src=x]").count() == 0


def test_a_link_says_that_it_lacks_the_file(page):
    page.open("/tolerance-limits").upload("mine.csv", b"y\n1\n2\n4\n")
    assert "not mine.csv" in page.text("unlinked")
    other = Page(page.tab.context.new_page()).open(page.tab.url)
    assert "does not hold its file. Choose mine.csv" in other.text("error-data")


def test_pasted_cells_and_a_dropped_file(page):
    cells = page.open("/tolerance-limits").press("Paste cells").tab.get_by_label("Pasted cells")
    page.paste(cells, "part\tload\na\t3\nb\t4\nc\t7.5\n").wait_for_file("pasted.txt")
    assert page.words() == words(tolerance(b"load\n3\n4\n7.5\n"))
    page.paste(cells, "1.5\n2\n6\n").wait_for_file("pasted-2.txt")  # with no heading, and in place of the first
    assert "n = 3, mean = 3.1667" in page.text("lines")
    assert page.reload().tab.get_by_label("Pasted cells").input_value() == "1.5\n2\n6\n"
    page.tab.evaluate("""() => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File(["mass\\n1\\n2\\n6"], "dropped.csv"));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    }""")
    assert page.wait_for_file("dropped.csv").words() == words(tolerance(b"mass\n1\n2\n6\n"))


def test_a_file_past_the_limit(page, tmp_path):
    with (path := tmp_path / "large.csv").open("wb") as file:
        file.truncate(101 * 2**20)
    page.open("/tolerance-limits").tab.set_input_files("[type=file]", path)
    assert "up to 100 MiB" in page.text("told-data")


def test_long_work_shows_progress_and_can_be_cancelled(page, tmp_path):
    (path := tmp_path / "long.csv").write_bytes(b"y\n" + b"1\n2\n4\n" * 5_000_000)
    page.open("/tolerance-limits").tab.set_input_files("[type=file]", path)
    page.tab.get_by_role("progressbar").wait_for()
    assert re.fullmatch(r"[\d,]+ rows read…", page.text("work"))
    assert "was cancelled" in page.press("Cancel").text("lines")
    assert page.upload("short.csv", b"y\n1\n2\n4\n").words() == words(tolerance(b"y\n1\n2\n4\n"))
    assert page.tab.get_by_role("progressbar").count() == 0


def test_it_goes_on_when_the_server_is_started_again(browser):
    with browser.new_page() as tab:
        with served() as address:
            page = Page(tab).open(f"{address}two-means").fill({"Solve for": "Power"})
        page.fill({"SD": "4"})
        assert "cannot reach nctdist" in page.text("failure")
        tab.go_back()
        tab.go_forward()
        with served(urlsplit(address).port):
            tab.wait_for_selector("#study[data-state=answered]")
            assert page.words() == words(studies.power(diff=5, sd=4, n=42))
            assert page.fill({"SD": "6"}).words() == words(studies.power(diff=5, sd=6, n=42))


def test_copying_and_printing(page):
    assert page.open("/repeated-measures").pictures().count() == 2
    page.tab.get_by_role("button", name="Copy the paragraph").click()
    page.tab.get_by_text("Copied").first.wait_for()
    paragraph = page.tab.evaluate("navigator.clipboard.readText()")
    assert "Convention" in paragraph
    assert paragraph.endswith(f"nctdist {nctdist.__version__}.")
    for paper in ("A4", "Letter"):
        assert len(re.findall(rb"/Type /Page\b", page.tab.pdf(format=paper))) == 1


@pytest.mark.parametrize(
    "address", ["/studies?columns_as=means", "/factorial?levels_2=6", "/process-capability?where.1=part"]
)
def test_a_phone_a_keyboard_and_a_screen_reader(page, address):
    page.tab.set_viewport_size({"width": 340, "height": 700})
    page.open(address).tab.evaluate("document.querySelectorAll('details').forEach((one) => (one.open = true))")
    assert page.tab.evaluate("document.documentElement.scrollWidth") <= 340
    tree = page.tab.locator("body").aria_snapshot()
    assert 'textbox "' in tree
    assert not re.search(r"(?m)- (textbox|combobox|checkbox|radio|button|link|img)(:| \[|$)", tree)  # with no name
    page.tab.get_by_role("link", name="Skip to the answer").press("Enter")
    assert page.tab.evaluate("document.activeElement.id") == "answer"
