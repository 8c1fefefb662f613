"""However a table was saved, it reads as the clean one does or is refused with the cause."""

import io
import re
import statistics
import sys
import zipfile
from pathlib import Path

import openpyxl
import pytest

from nctdist._tables import reader, workbook

CLEAN = "lot,strength,note\nKöln,1412.5,ok\nKöln,998.125,\nB,-3.25,ok\nB,1207,ok\n"
GROUPS = {"Köln": [1412.5, 998.125], "B": [-3.25, 1207]}
ROWS = [["lot", "strength", "note"], *([lot, value, "ok"] for lot, values in GROUPS.items() for value in values)]
GERMAN = CLEAN.replace(",", ";").replace(".", ",")

SAVED = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16 with tabs": CLEAN.replace(",", "\t").encode("utf-16"),
    "UTF-16 unmarked": CLEAN.encode("utf-16-be"),
    "UTF-32": CLEAN.encode("utf-32"),
    "Windows-1252": GERMAN.encode("cp1252"),
    "one stray byte": CLEAN.encode().replace("ö".encode(), b"\xf6", 1),
    "decomposed accent": CLEAN.replace("ö", "o\u0308", 1),
    "CRLF and Ctrl-Z": CLEAN.replace("\n", "\r\n") + "\x1a",
    "CR": CLEAN.replace("\n", "\r").rstrip(),
    "semicolons": CLEAN.replace(",", ";"),
    "decimal commas": GERMAN,
    "decimal commas in quotes": re.sub(r"(-?\d+)\.(\d+)", r'"\1,\2"', CLEAN),
    "thousands points": GERMAN.replace("1412", "1.412").replace("1207", "1.207"),
    "thousands commas": CLEAN.replace("1412.5", '"1,412.5"').replace("1207", '"1,207"'),
    "thousands spaces": GERMAN.replace("1412", "1\u202f412"),
    "declared delimiter": "sep=;\n" + GERMAN,
    "typography": CLEAN.replace("-", "\u2212").replace("1207", "１２０７"),
    "headers": CLEAN.replace("lot,strength", " LOT , Strength\u00a0"),
    "spaces": CLEAN.replace(",", ", ").replace("ok", '"o, k"'),
    "titles": "Tensile tests, hall 2, 2024\nStrength\nRun;7\n\n" + GERMAN,
    "empty rows": CLEAN.replace("\nB", "\n\n  \n,,\nB") + ",,\n\n",
    "delimiter after data": CLEAN.replace("\n", ",\n").replace("note,", "note"),
    "short rows": CLEAN.replace(",ok", ""),
    "line break in a cell": CLEAN.replace("ok", '"a, b\nc, d, e"'),
    "semicolons in text": CLEAN.replace("ok", "a;1;2"),
    "inch marks": CLEAN.replace("ok", '5" bar'),
    "code fence": f"```csv\n{CLEAN}```\n",
}


def save(content):
    Path("data").write_bytes(content if isinstance(content, bytes) else content.encode())
    return "data"


def save_workbook(**sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save("data.xlsx")
    return "data.xlsx"


def assert_read(run, source, expected=GROUPS):
    groups = run.json(f"tolerance {source} --column strength --by lot")["groups"]
    assert [(group["group"], group["n"]) for group in groups] == [(lot, len(v)) for lot, v in expected.items()]
    for group, values in zip(groups, expected.values(), strict=True):
        assert (group["mean"], group["sd"]) == pytest.approx((statistics.mean(values), statistics.stdev(values)), 1e-14)


@pytest.mark.parametrize("content", SAVED.values(), ids=SAVED)
def test_text_files(run, content):
    assert_read(run, save(content))


@pytest.mark.parametrize(
    ("content", "options", "mean"),
    [
        ("y\n1,5\n2\n4,0\n", "", 2.5),
        ("1.5\n2\n4\n", "", 2.5),
        ("Y\n\nreport, 2024\ny\n1.5\n3.5\n", "--column y", 2.5),
        ("y\n1.500\n3.500\n", "", 2.5),
        ("id;y\na;1,500\nb;3,500\n", "", 2.5),
        ("x;y\n0.5;1.500\n1;3.500\n", "--column y", 2.5),
        ("id;y\na;1.500\nb;3.500\n", "--decimal comma", 2500),
        ('y\n"1,500"\n"3,500"\n', "--decimal point", 2500),
        ("id,y\na,1\nb,NA\nc,-99\nd,4\n", "--missing NA --missing -99", 2.5),
        ("y,Y\n7,1\n9,4\n", "--column Y", 2.5),
        ("id,y\na,1\nTotal,4\n", "--all-rows", 2.5),
        ("партия;прочность\nА;1\nБ;4\n".encode("cp1251"), "--column Прочность", 2.5),
    ],
)
def test_columns(run, content, options, mean):
    assert run.json(f"tolerance {save(content)} {options}")["mean"] == mean


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "the file is empty"),
        ("id,y\n", "no numbers in column 'y'"),
        ("1,2\n3,4\n", "no row of column names"),
        ("id,y\na,1\n\nb,about 2\n", "row 4, column 'y': 'about 2' is not a number"),
        ("id,y\n,MPa\na,1\n", "row of units"),
        ("id,y\na,1\nid,y\n", "repeated header"),
        *(
            (f"id,y\na,1\nb,{cell}\n", "row 3, column 'y'")
            for cell in ("nan", "inf", "1e999", "1_0", "İnf", "10²", "1 2", "-")
        ),
        ("id;y\na;1.500\nb;3.500\n", "'1.500' is ambiguous"),
        ('id,y\na,"1,500"\nb,200\n', "'1,500' is ambiguous"),
        ("id\ty\na\t0.987\nb\t1,023\n", "'1,023' is ambiguous"),
        ("id;y\na;1,5\nb;2.5\n", "'2.5' does not fit the decimal comma"),
        ("id,y\na,1,5\nb,2,5\n", "row 2 has 3 cells but the header has 2"),
        ("id,y,note\na,1,\nb,2,5,\n", "row 3 has 4 cells"),
        ('id,y,note\na,1,"open\nb,2,x\n', "row 2 opens a quotation mark"),
        ('id,y,note\na,1,x\nb,2,"\nc,3,"\nd,4,x\n', "row 3 opens a quotation mark"),
        ("id,y\na,1\nb,4\nMean,2.5\nSD,2.1\n", "row 4 is labelled 'Mean'"),
        ("y,y\n1,2\n3,4\n", "columns 1 and 2 share the name"),
        ("id,y\na,1\nb,2\n".encode("utf-16")[:-1], "cut short"),
        pytest.param("y\n1\n" + "1" * (2**22 + 1), "line 3 is longer than", id="long line"),
        pytest.param(bytes(range(256)) * 9, "not a text table", id="binary"),
        (b"\xd0\xcf\x11\xe0....", "old .xls workbook"),
        (b"PK\x03\x04....", "damaged"),
    ],
)
def test_refusals(run, content, message):
    assert message in run.error(f"tolerance {save(content)} --column y")


@pytest.mark.parametrize(
    ("content", "remark"),
    [
        ("g,y\nä,1\nä,2\n".encode("cp1252"), "read as Windows-1252"),
        ("g,y\na,1\na,2\nA,5\nA,7\n", "'a' and 'A' were taken as different groups"),
        ("g,y\na,1\na,2\na,3\na,4.5\na,10.5\n", "row 6 equals the sum"),
        ("g,y\naverage,1\naverage,2\n", "rows labelled 'average' were used"),
    ],
)
def test_doubts_are_noted(run, content, remark):
    run(f"tolerance {save(content)} --by g")
    assert remark in run.notes


def test_an_error_comes_without_notes(run):
    save("g,y\na,1\nA,2\nb,3\n")
    assert "compares two groups" in run.error("effect data --by g")


def test_empty_cells_are_counted(run):
    save("g,y\na,1\na,\n,7\na,2\n")
    assert "Skipped 2 empty cells." in run("tolerance data --by g")
    save("y\n1\n\n2\n\n")
    assert run.json("tolerance data")["empty_cells"] == 1
    save("a,b\n1,2\n3,\n4,9\n")
    record = run.json("effect data --column a --versus b --paired")
    assert (record["n"], record["empty_cells"], record["groups"][0]["mean"]) == (2, 1, -3)


def test_groups_span_chunks(run, monkeypatch):
    monkeypatch.setattr(reader, "_CHUNK_ROWS", 64)
    values = [1e9 + row * row % 101 / 8 for row in range(2500)]
    save("lot,strength\n" + "".join(f"{'AB'[row % 2]},{value}\n" for row, value in enumerate(values)))
    assert_read(run, "data --plot a.svg", {"A": values[::2], "B": values[1::2]})
    assert "evenly spaced selection" in Path("a.svg").read_text()


def test_a_late_change_of_decimal_mark_is_refused(run, monkeypatch):
    monkeypatch.setattr(reader, "_CHUNK_ROWS", 64)
    save("id\ty\n" + "a\t1.234\n" * 300 + "a\t12,5\n")
    assert "row 302" in run.error("tolerance data")


def test_standard_input(run, monkeypatch):
    for content in GERMAN.encode("utf-16"), Path(save_workbook(data=ROWS)).read_bytes():
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(content)))
        assert_read(run, "-")


def test_workbooks(run):
    offset = [["Report"], [], *([None, *row] for row in ROWS)]
    assert_read(run, save_workbook(notes=[["strength"], ["in MPa"]], data=offset))
    assert_read(run, save_workbook(data=[[str(cell).replace(".", ",") for cell in row] for row in ROWS]))
    assert_read(run, save_workbook(old=ROWS[:3], new=ROWS) + " --sheet NEW")
    run("tolerance data.xlsx --column strength")
    assert "the sheets 'old', 'new' all have" in run.notes


@pytest.mark.parametrize(("cell", "message"), [("=1+2", "no saved value"), (True, "'TRUE' is not"), ("#N/A", "#N/A")])
def test_workbook_cells_that_are_not_numbers(run, cell, message):
    assert message in run.error(f"tolerance {save_workbook(data=[*ROWS, ['B', cell]])} --column strength")


def test_workbook_with_a_wrong_dimension(run):
    with zipfile.ZipFile(save_workbook(data=ROWS)) as source, zipfile.ZipFile("wrong.xlsx", "w") as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(b'ref="A1:C5"', b'ref="A1:A1"'))
    assert_read(run, "wrong.xlsx")


@pytest.mark.parametrize("limit", ["MAX_UNPACKED", "MAX_OTHER_PART"])
def test_oversized_workbook(run, monkeypatch, limit):
    monkeypatch.setattr(workbook, limit, 2**20)
    with zipfile.ZipFile(save_workbook(data=ROWS), "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet9.xml", bytes(2**21))
    assert "above the limit of 1 MiB" in run.error("tolerance data.xlsx")
