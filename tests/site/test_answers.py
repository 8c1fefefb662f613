"""The site's page gives the answers of `studies`, and of `nctdist serve`'s Python."""

import csv
import io
import re
import warnings
import zipfile
from contextlib import redirect_stdout
from pathlib import Path

import openpyxl
import pytest

from nctdist import studies
from nctdist._web import catalogue, files
from nctdist._web.api import respond

STRENGTHS = [1412.5, 998.125, 1207, 1301.25, 1150]
NUMBER = re.compile(r"(-?\d+\.\d{10,}(?:e[-+]\d+)?)")  # one that is given in full, whose last digits a CPU may change


@pytest.fixture(autouse=True)
def bare_command(monkeypatch):
    """The server would give the path of this environment's command, which the site cannot know."""
    monkeypatch.setattr("nctdist._web.takeaway._program", lambda: ["nctdist"])


def natively(address, content=None, **more):
    parts = []
    respond({"address": address, **more}, content, parts.append)
    return parts


def lasting(parts):
    return [part for part in parts if part and not {"progress", "loading"} & set(part)]


def assert_alike(found, expected):
    """Two things in JSON are the same, apart from the last digits of doubles."""
    if isinstance(expected, dict):
        assert list(found) == list(expected)
        assert_alike(list(found.values()), list(expected.values()))
    elif isinstance(expected, list | tuple):
        for pair in zip(found, expected, strict=True):
            assert_alike(*pair)
    elif isinstance(expected, str) and NUMBER.search(expected):
        found, expected = NUMBER.split(found), NUMBER.split(expected)
        assert found[::2] == expected[::2]
        assert list(map(float, found[1::2])) == pytest.approx(list(map(float, expected[1::2])), rel=1e-13, abs=0)
    else:
        assert found == (pytest.approx(expected, rel=1e-9) if isinstance(expected, float) else expected)


def figures(text):
    return re.findall(r"\d+(?:\.\d+)?", text)


@pytest.mark.parametrize("slug", catalogue.FORMS)
def test_every_form_gives_the_answer_of_studies(started, samples, slug):
    started.open(f"/{slug}")
    assert started.tab.get_attribute("#study", "data-state") == "answered"
    with redirect_stdout(io.StringIO()) as printed, warnings.catch_warnings(action="ignore"):
        exec(started.text("python"), {})
    shown = " ".join(started.words())
    if slug == "probabilities":  # whose Python prints the bare value
        assert float(NUMBER.search(shown)[1]) == pytest.approx(float(printed.getvalue()), rel=1e-14)
    elif slug == "studies":  # and this one's a table in CSV, with every digit
        rows = list(csv.DictReader(io.StringIO(printed.getvalue())))
        assert len(rows) > 1
        for row in rows:
            assert " ".join(f"{float(row[name]):.4g}" for name in ("d", "g", "low", "high")) in shown
    else:
        assert figures(shown) == figures(printed.getvalue())
    expected = lasting(natively(f"/{slug}"))
    assert started.pictures().count() == sum("panels" in part.get("picture", ()) for part in expected)
    assert started.text("command").startswith("nctdist ")


@pytest.mark.parametrize("path", catalogue.paths())
def test_every_address_gets_the_reply_that_the_server_gives(started, path):
    assert_alike(lasting(started.call({"address": f"/{path}"})), lasting(natively(f"/{path}")))


@pytest.mark.parametrize(
    "address",
    [
        "/sample-size?d=0.00001",
        "/power?test=anova&f=0.00002&groups=3&n=5000000000",
        "/capability?n=30000000000&mean=10.01&sd=0.01&usl=10.05",
    ],
)
def test_sizes_beyond_32_bits(started, address):
    found, expected = lasting(started.call({"address": address})), lasting(natively(address))
    assert_alike(found[1]["answer"]["lines"], expected[1]["answer"]["lines"])


def test_a_file_whose_rows_squared_are_beyond_32_bits(started, wild):
    values = wild.rng.normal(10, 0.01, 70_000)
    content = "".join(["y,lot\n", *(f"{y:.5f},{'ab'[row % 2]}\n" for row, y in enumerate(values))]).encode()
    request = {"address": "/tolerance?column=y&batch=lot", "edits": [{"file": "long.csv"}]}
    found, expected = lasting(started.call(request, content)), lasting(natively(content=content, **request))
    assert_alike(found[1:], expected[1:])


def test_typed_values_never_reach_the_host_and_outlast_back_and_a_reload(started):
    started.open("/sample-size?d=0.5").fill({"Effect size d": "0.4321"})
    answer = str(studies.sample_size(d=0.4321)).splitlines()[0]
    assert answer in started.text("lines")
    started.tab.get_by_role("link", name="All forms").click()
    started.tab.get_by_role("link", name="Bioequivalence").click()
    assert "crossover" in started.wait().text("lines")
    started.tab.go_back()
    assert answer in started.back().text("lines")
    assert answer in started.reload().text("lines")
    started.press("Copy the link")
    assert started.tab.evaluate("navigator.clipboard.readText()").startswith(f"{started.host.url}#/two-means?")
    assert not [name for name in started.host.asked if "0.4321" in name]


@pytest.mark.parametrize("path", ["power", "power/"])
def test_an_address_of_the_server_leads_to_its_form(visit, path):
    visit.tab.goto(f"{visit.host.url}{path}?test=anova&means=10+12+15&sd=6&n=20&alpha=1%25")
    visit.wait()
    expected = studies.power(test="anova", means=[10, 12, 15], sd=6, n=20, alpha=0.01)
    assert figures(" ".join(visit.words())) == figures(str(expected))
    assert visit.tab.url.startswith(f"{visit.host.url}#/anova?")


def workbook(stray=None):
    book = openpyxl.Workbook()
    for row in ["strength"], *([value] for value in STRENGTHS):
        book.active.append(row)
    if stray:
        book.active[stray] = "note"
    book.save(file := io.BytesIO())
    return file.getvalue()


def damaged():
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr("xl/workbook.xml", "<workbook")
    return file.getvalue()


FILES = {
    "plain.xlsx": workbook,
    "stray.xlsx": lambda: workbook("XFD1048576"),  # as a rectangle, more than 32 bits can address
    "damaged.xlsx": damaged,
    "merged.xls": (Path(__file__).parents[1] / "cli/merged.xls").read_bytes,
    "errors.xls": (Path(__file__).parents[1] / "cli/errors.xls").read_bytes,
    "Łódź.csv": lambda: "\n".join(["wytrzymałość;", *(f"{x};".replace(".", ",") for x in STRENGTHS)]).encode("utf-16"),
}


@pytest.mark.parametrize("name", FILES)
def test_a_file_is_read_as_the_server_reads_it(started, name):
    content, address = FILES[name](), f"/tolerance-limits?_file={name}"
    found = lasting(started.call({"address": address}, content))
    assert_alike(found, lasting(natively(address, content)))
    assert ("answer" in found[1]) == (name != "damaged.xlsx"), found[1]


def test_a_chosen_workbook_and_pasted_cells(started):
    started.open("/tolerance-limits?column=strength&_example=off").upload("lab.xlsx", workbook())
    assert str(studies.tolerance({"strength": STRENGTHS})).splitlines()[0] in started.text("lines")
    started.tab.get_by_role("button", name="Paste cells").click()
    started.paste(started.tab.get_by_label("Pasted cells"), "strength\n11\n12.5\n13\n17\n").wait_for_file("pasted.txt")
    assert str(studies.tolerance({"strength": [11, 12.5, 13, 17]})).splitlines()[0] in started.text("lines")


def test_saving(started):
    started.open("/sample-size?d=0.3+0.5").pictures()
    (table,) = (part["saved"] for part in natively("/sample-size?d=0.3+0.5", save=0) if "saved" in part)
    assert_alike(started.saved("Save as CSV").decode("utf-8-sig"), table)
    assert b"<svg" in started.saved("Save as SVG")
    assert started.saved("Save as PNG").startswith(b"\x89PNG")
    started.open("/basis-values")
    with started.tab.expect_download() as download:
        started.tab.get_by_role("link", name="Save it").click()
    assert download.value.path().read_bytes() == files.sample(download.value.suggested_filename)
