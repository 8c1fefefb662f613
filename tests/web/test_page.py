"""The page in Chromium, filled in as a person would, against `nctdist.studies`."""

import re
from pathlib import Path
from xml.etree import ElementTree

import pytest

import nctdist
from nctdist import studies

pytestmark = pytest.mark.filterwarnings("ignore::nctdist.studies.StudyWarning")

SAMPLES = Path(__file__).parents[2] / "docs/samples"
MARKUP = "<img src=x onerror=alert(1)>"
PASTE = """(target, text) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text", text);
  target.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
}"""


def words(answer):
    return str(answer).split()


FILLED = {
    "How many subjects do I need?": (
        {"Give the effect as": "d", "Effect size d": "0.4", "Power": "90%", "Design": "paired"},
        lambda: studies.sample_size(d=0.4, sd=8, power=0.9, design="paired", exact=True),
    ),
    "What can the study that I can afford detect?": (
        {"Difference": "3", "Size of each group": "20 30", "Size of the second group": "45"},
        lambda: studies.power(diff=3, sd=8, n=[20, 30], n2=45, exact=True),
    ),
    "How many subjects will show equivalence?": (
        {"CV": "30%", "Design": "2x2x4", "Bounds, Low": "0.75", "Bounds, High": "1.3"},
        lambda: studies.equivalence(cv="30%", gmr=0.95, design="2x2x4", bounds=(0.75, 1.3), power=0.8),
    ),
    "How large is the effect?": (
        {"Input": "From one mean or two", "Mean": "5.5", "Confidence": "0.9"},
        lambda: studies.effect(mean=5.5, sd=1.1, n=20, mean2=4.6, sd2=1.3, n2=22, confidence=0.9),
    ),
    "What strength can I design to?": (
        {"Batches": "", "Coverage": "0.99", "Lognormal": True},
        lambda: studies.tolerance(SAMPLES / "strength.csv", column="strength", coverage=0.99, log=True),
    ),
    "Is the process capable?": (
        {"Lower limit (LSL)": "", "Upper limit (USL)": "10.04"},
        lambda: studies.capability(SAMPLES / "shafts.csv", column="diameter", usl=10.04),
    ),
    "How many items should I inspect?": (
        {"Acceptable quality (AQL)": "0.5%", "Consumer's risk": "0.05"},
        lambda: studies.plan(aql="0.5%", rql="5%", beta=0.05),
    ),
}


@pytest.mark.parametrize("title", FILLED)
def test_each_question(page, title):
    texts, expected = FILLED[title]
    page.tab.goto("/")
    page.tab.get_by_role("link", name=title).click()
    answer = expected()
    assert page.wait().fill(texts).words() == words(answer)
    assert page.tab.locator("#notes li").count() == len(answer.notes)
    assert page.tab.get_by_role("heading", level=1).text_content() == title
    assert page.pictures().count() == page.tab.locator("figure").count()
    page.tab.reload()
    assert page.wait().words() == words(answer)


def test_a_distribution(page):
    page.open("/distribution").fill({"Distribution": "Noncentral F", "Compute": "isf", "Upper tail q": "1e-20"})
    assert float(page.words()[2]) == nctdist.ncf.isf(1e-20, 2, 84, 10.2)
    assert "Noncentral F" in page.pictures().get_attribute("alt")


def test_solving_for_each_unknown_and_going_back(page):
    size = page.open("/sample-size?d=0.5&power=0.8").words()
    assert size == words(studies.sample_size(d=0.5, power=0.8))
    page.tab.get_by_role("radio", name="Power").check()
    assert page.wait().words() == words(studies.power(d=0.5, n=64))
    page.tab.keyboard.press("ArrowRight")
    assert page.wait().words() == words(studies.power(power=0.8, n=64))
    assert page.field("Effect size d").count() == 0
    page.tab.go_back()
    page.tab.go_back()
    assert page.wait().words() == size
    assert page.tab.url.endswith("/sample-size?d=0.5&power=0.8")
    page.tab.go_forward()
    assert page.wait().field("Size of each group").input_value() == "64"


def test_an_error_stands_at_its_field(page):
    page.open("/sample-size").fill({"SD": "-8", "Difference": "5,5"})
    assert page.text("error-sd").startswith("“SD” must be positive")
    assert page.text("error-diff").startswith("'5,5' is not a number")
    assert page.field("Difference").input_value() == "5,5"
    assert page.field("Difference").get_attribute("aria-invalid") == "true"
    assert "per group" not in page.text("results")
    assert page.fill({"SD": "8", "Difference": "5.5"}).words() == words(studies.sample_size(diff=5.5, sd=8, exact=True))
    assert page.text("error-sd") == page.text("error-diff") == ""


def test_a_late_answer_never_replaces_a_newer_one(page):
    page.open("/sample-size?d=0.5").pictures()
    page.tab.evaluate("""() => {  // The first reply is held back whole, and is deaf to being cancelled.
      const usual = fetch;
      window.fetch = async (address, { signal, ...how }) => {
        window.fetch = usual;
        const text = await (await usual(address, how)).text();
        await new Promise((resolve) => (window.release = resolve));
        return new Response(text);
      };
    }""")
    page.field("Effect size d").fill("0.2")
    page.fill({"Effect size d": "0.9"}).pictures()
    page.tab.evaluate("""async () => {
      const pause = () => new Promise((resolve) => setTimeout(resolve, 100));
      while (!window.release) await pause();
      release();
      await pause();
    }""")
    assert page.words() == words(studies.sample_size(d=0.9))
    assert "d = 0.9" in page.pictures().first.get_attribute("alt")


def test_quick_typing_loses_no_key(page):
    field = page.open("/power?d=0.5&n=2").field("Size of each group")
    field.press("End")
    field.press_sequentially("0 30 45 100", delay=15)
    assert page.wait().words() == words(studies.power(d=0.5, n=[20, 30, 45, 100]))


def test_an_upload_with_labels_that_hold_markup(page, tmp_path):
    path = tmp_path / "<b>.csv"
    path.write_text(f"<i>y</i>;{MARKUP}\n1,5;</svg><script>\n2,5;</svg><script>\n4;=a\n6,5;=a\n")
    page.open("/effect").upload(path.name, path.read_bytes())
    assert page.tab.locator(".drop th").all_text_contents() == ["<i>y</i>", MARKUP]
    assert page.field("Column").locator("option").all_text_contents()[1:] == ["<i>y</i>", MARKUP]
    page.fill({"Column": "<i>y</i>", "Groups": MARKUP})
    assert page.words() == words(studies.effect(path, column="<i>y</i>", by=MARKUP))
    assert page.pictures().first.evaluate("image => image.naturalWidth") > 0
    assert page.tab.locator("main").locator("i, b, script, img[src=x]").count() == 0
    assert not [part for part in ElementTree.fromstring(page.saved("Save as SVG")).iter() if "script" in part.tag]
    assert page.saved("Save as PNG").startswith(b"\x89PNG")
    assert b"\n'=a,2," in page.saved("Save as CSV")

    page.tab.get_by_role("link", name="All questions").click()
    page.tab.get_by_text("What do you want to know?").wait_for()
    page.tab.go_back()
    assert page.wait().words() == words(studies.effect(path, column="<i>y</i>", by=MARKUP))
    page.tab.reload()  # which forgets the file
    assert "hoose a file" in page.wait().text("error-data")
    assert page.field("Groups").input_value() == MARKUP


def test_means_and_correlations_in_a_grid(page):
    design = {"test": "factorial", "effect": "AxB", "sd": 4, "n": 10}
    page.open("/power?test=factorial&levels=2x2&effect=AxB&means=1+2+3+7&sd=4&n=10").field("Levels").select_text()
    page.tab.keyboard.type("2x3", delay=60)
    page.tab.locator("#error-means").get_by_text("every box").wait_for()
    page.wait().fill({"Means, A1 B3": "5", "Means, A2 B3": "0"})
    assert page.words() == words(studies.power(levels="2x3", means=[1, 2, 5, 3, 7, 0], **design))
    page.field("Means, A1 B2").evaluate(PASTE, "8\t9\r\n4\t6\r\n")
    assert page.wait().words() == words(studies.power(levels="2x3", means=[1, 8, 9, 3, 4, 6], **design))

    page.open("/power?test=anova&means=1+2&sd=4&n=10").tab.get_by_role("button", name="Add to Means").click()
    page.tab.keyboard.type("6")
    assert page.wait().words() == words(studies.power(test="anova", means=[1, 2, 6], sd=4, n=10))

    design = {"test": "repeated", "measurements": 3, "means": [1, 2, 4], "sd": 4, "n": 10}
    page.open("/power?test=repeated&measurements=3&means=1+2+4&sd=4&n=10&correlation=0.5")
    page.fill({"Give the correlation as": "correlations"})
    page.field("Correlation of each pair, A1 A2").evaluate(PASTE, "1\t.7\t.4\n.7\t1\t.6\n.4\t.6\t1")
    assert page.wait().words() == words(studies.power(correlations=[0.7, 0.4, 0.6], **design))


def test_markup_in_an_address(page):
    page.open(f"/power?d={MARKUP}&design={MARKUP}&{MARKUP}")
    assert page.field("Effect size d").input_value() == MARKUP
    assert MARKUP in page.text("error-design")
    assert page.tab.locator("img[src=x]").count() == 0


def test_pasted_cells_and_a_dropped_file(page):
    page.open("/tolerance").tab.get_by_role("button", name="Paste cells").click()
    page.tab.keyboard.insert_text("part\tload\na\t3\nb\t4\nc\t7.5\n")
    assert page.wait_for_file("pasted.txt").words() == words(studies.tolerance({"load": [3, 4, 7.5]}))
    page.tab.evaluate("""() => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File(["mass\\n1\\n2\\n6"], "dropped.csv"));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    }""")
    assert page.wait_for_file("dropped.csv").words() == words(studies.tolerance({"mass": [1, 2, 6]}))


def test_a_file_past_the_limit(page, tmp_path):
    with (path := tmp_path / "large.csv").open("wb") as file:
        file.truncate(101 * 2**20)
    page.open("/tolerance").tab.set_input_files("[type=file]", path)
    assert "up to 100 MiB" in page.text("error-data")


def test_long_work_shows_progress_and_gives_way(page, tmp_path):
    (path := tmp_path / "long.csv").write_bytes(b"y\n" + b"1\n2\n4\n" * 3_000_000)
    page.open("/tolerance").tab.set_input_files("[type=file]", path)
    page.tab.get_by_role("progressbar").wait_for()
    assert re.fullmatch(r"[\d,]+ rows read…", page.text("work"))
    assert page.upload("short.csv", b"y\n1\n2\n4\n").words() == words(studies.tolerance({"y": [1, 2, 4]}))
    assert page.tab.get_by_role("progressbar").count() == 0


def test_copying_and_printing(page):
    assert page.open("/sample-size?test=repeated&f=0.25&measurements=4").pictures().count() == 2
    page.tab.get_by_role("button", name="Copy the paragraph").click()
    page.tab.get_by_text("Copied").first.wait_for()
    paragraph = page.tab.evaluate("navigator.clipboard.readText()")
    assert "Convention" in paragraph
    assert paragraph.endswith(f"nctdist {nctdist.__version__}.")
    for paper in ("A4", "Letter"):
        assert len(re.findall(rb"/Type /Page\b", page.tab.pdf(format=paper))) == 1


@pytest.mark.parametrize("address", ["/capability", "/power?test=factorial&levels=2x6&effect=A&means=1&sd=1&n=9"])
def test_a_phone_a_keyboard_and_a_screen_reader(page, address):
    page.tab.set_viewport_size({"width": 340, "height": 700})
    page.open(address).tab.evaluate("document.querySelectorAll('details').forEach((one) => (one.open = true))")
    assert page.tab.evaluate("document.documentElement.scrollWidth") <= 340
    tree = page.tab.locator("body").aria_snapshot()
    assert 'textbox "' in tree
    assert not re.search(r"(?m)- (textbox|combobox|checkbox|radio|button|link|img)(:| \[|$)", tree)  # with no name
    page.tab.get_by_role("link", name="Skip to the answer").press("Enter")
    assert page.tab.evaluate("document.activeElement.id") == "answer"
