"""However a table was saved, it reads as the clean one does or is refused with the cause."""

import csv
import io
import json
import random
import re
import statistics
import sys
from pathlib import Path

import pandas as pd
import pytest

from nctdist._tables import encodings, reader

CLEAN = "lot,strength,note\nKöln,1412.5,ok\nKöln,998.125,\nB,-3.25,ok\nB,1207,ok\n"
GROUPS = {"Köln": [1412.5, 998.125], "B": [-3.25, 1207]}
ROWS = [["lot", "strength", "note"], *([lot, value, "ok"] for lot, values in GROUPS.items() for value in values)]
GERMAN = CLEAN.replace(",", ";").replace(".", ",")


def aligned(layout):
    return "".join(layout.format(*line.split(",")).rstrip() + "\n" for line in CLEAN.splitlines())


def written_by_r(delimiter):
    rows = [[f'"{number}"', f'"{lot}"', str(value), '"o k"'] for number, (lot, value, _) in enumerate(ROWS[1:], 1)]
    return "".join(delimiter.join(row) + "\n" for row in [[f'"{name}"' for name in ROWS[0]], *rows])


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
    "rule below the header": CLEAN.replace("note\n", "note\n---,---,---\n"),
    "Markdown": "".join(f"| {line.replace(',', ' | ')} |\n" for line in CLEAN.splitlines()).replace(
        "note |\n", "note |\n|:--|--:|---|\n"
    ),
    "single spaces": CLEAN.replace(",\n", ",NA\n").replace(",", " "),
    "flush left": aligned("{:8}{:12}{}"),
    "flush right": aligned("{:>6}{:>10}{:>6}"),
    "aligned, with decimal commas": aligned("{:8}{:12}{}").replace(".", ","),
    "aligned below titles": "Tests, hall 2\nRun 7\n\n" + aligned("{:8}{:12}{}").replace("note\n", "note\n====\n"),
    "aligned, with phrases": aligned("{:8}{:12}{}").replace("ok", "all in order").replace("note", "a note"),
    "header in a comment": "# " + aligned("{:8}{:12}{}"),
    "printed by pandas": pd.DataFrame(ROWS[1:], columns=ROWS[0]).to_string(),
    **{f"written by R with {delimiter!r}": written_by_r(delimiter) for delimiter in " \t,;"},
    "units": re.sub(r"(\d),", r"\1 N/mm2,", CLEAN),
    "percent with decimal commas": re.sub(r"(\d);", "\\1\u00a0%;", GERMAN),
    "currency": re.sub(r",(-?)(\d)", r",\1$\2", CLEAN),
    "NA and its spellings": CLEAN.replace("note\n", "note\nKöln,NA,\n") + "B,n/a,\nB,NaN,\nB,#N/A,\nB,.,\nB,NULL,\n",
    "rows of data in a cell": CLEAN.replace("ok", '"a;1\nb;2\nc;3 ""4"", 5\n\nd;6"'),
    "code fence": f"```csv\n{CLEAN}```\n",
}


def save(content):
    Path("data").write_bytes(content if isinstance(content, bytes) else content.encode())
    return "data"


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
        ("id,y\na,1.0\nb,-999.00\nc,-9.99e2\nd,4.0\n", "--missing=-999", 2.5),
        ("id;y\na;1,5\nb;-999,0\nc;-999.0\nd;3,5\n", "--missing=-999", 2.5),
        ("id,y\na,1%\nb,999\nc,4%\n", "--missing 999", 2.5),
        ("lot,y\na,NA\nb,1\nc,4\n", "", 2.5),
        ("lot,y\na,lost\nb,1\nc,4\n", "--missing lost", 2.5),
        ("Na\n1\n4\n", "", 2.5),
        ("Assays\ny\n1,5%\n3,5%\n", "", 2.5),
        ("Tensile strength\n1.5 MPa\n3.5 MPa\n", "", 2.5),
        ("Peak load\n1 500,5\n499,5\n", "", 1000),
        ("Peak load\n1 500\n2 500\n", "--column 'peak load'", 2000),
        ("x y\n1 500\n2 700\n", "--column y", 600),
        ("y\n1 100\n2 200\n3 600\n", "", 300),
        ("  arm   y\n1   a 1.5\n2   b 3.5\n", "--column y", 2.5),
        ("lot     y\na       1\nb       2\nlongest 4.5\n", "", 2.5),
        ("    g     y\nbig a -10.5\nbig a   2.0\n    b  16.0\n", "", 2.5),
        ("y\n- - -\n1 g/100 mL\n4 g/100 mL\n", "--column y", 2.5),
        ("y,note\n1,Total loss\n4,ok\n", "", 2.5),
        ("y,flag\n9,void\n1,\n4,\n8,lost\n", "--where flag!=void --where flag!=lost", 2.5),
        ("Lot name   y\nLot 1      1\nLot 2\nLot 3      4\n", "", 2.5),
        ("x    y    z\n7    1    9\n8         6\n     4    5\n7   NA    9\n6   NA    9\n", "--column y", 2.5),
        ("date,part,y\n2024-01-02,1A,1\n2024-01-03,1B,4\n", "", 2.5),
        ("g,h,y\na,1,1\na,1.0,4\nb,1,7\na,2,9\n", "--where g=a --where H=1", 2.5),
        ("g,y\na,1\nb,4\nc,9\n", "--where g=a --where g=b", 2.5),
        ("g,y\na,1\nb,4\nc,broken\n", "--where g!=c", 2.5),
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
        ("id,y\na,1\nid,y\n", "repeated header"),
        *(
            (f"id,y\na,1\nb,{cell}\n", "row 3, column 'y'")
            for cell in ("ND", "inf", "1e999", "1_0", "İnf", "10²", "1 2", "-")
        ),
        ("id;y\na;1.500\nb;3.500\n", "'1.500' is ambiguous"),
        ('id,y\na,"1,500"\nb,200\n', "'1,500' is ambiguous"),
        ("id\ty\na\t0.987\nb\t1,023\n", "'1,023' is ambiguous"),
        ("id;y\na;1,5\nb;2.5\n", "'2.5' does not fit the decimal comma"),
        ("id,y\na,1,5\nb,2,5\n", "row 2 has 3 cells but the header has 2"),
        ("id,y,note\na,1,\nb,2,5,\n", "row 3 has 4 cells"),
        ('id,y,note\na,1,"open\nb,2,x\n', "row 2 opens a quotation mark"),
        ('id,y,note\na,1,x\nb,2,"5 bar\nc,3,"6 bar\nd,4,x\n', "row 3 opens a quotation mark"),
        ("id,y\na,1 MPa\nb,2 GPa\n", "which is in MPa"),
        ("id,y\na,0.99\nb,98%\n", "which have no unit"),
        ("id,y\na,1.5D+02\nb,2.5D+02\n", "is not a number"),
        ("x y z\n1 5.1 6.2\n2  6.3\n3 5.2 6.4\n4 5.0 6.1\n", "row 3 lacks a cell"),
        ("id   y\na    1.5\nb    2.5\nc    broken\nd    3.5\ne    4.5\n", "'broken' is not a number"),
        ("id,y\na,1\nb,4\nMean,2.5\nSD,2.1\n", "row 4 is labelled 'Mean'"),
        ("y,y\n1,2\n3,4\n", "columns 1 and 2 share the name"),
        ("id,y\na,1\nb,2\n".encode("utf-16")[:-1], "cut short"),
        pytest.param("y\n1\n" + "1" * (2**22 + 1), "line 3 is longer than", id="long line"),
        pytest.param(bytes(range(256)) * 9, "not a text table", id="binary"),
        (b"\xd0\xcf\x11\xe0....", "damaged"),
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
        ('g,y,note\na,1,x\na,2,"\na,3,"\na,4,x\n', "a quoted cell in row 3 holds what look like rows"),
        ("g,y\na,21\na,-999\na,25\na,22\n", "give --missing=-999"),
        ("g,y\na,1\n,2\n,3\nb,7\n,8\n", "was given the label above it"),
        ("g\ty\nr1\ta\t1\nr2\ta\t2\n", "taken for the rows' names"),
    ],
)
def test_doubts_are_noted(run, content, remark):
    run(f"tolerance {save(content)} --by g")
    assert remark in run.notes


def test_an_error_comes_without_notes(run):
    save("g,y\na,1\nA,2\nb,3\n")
    assert "does not make groups" in run.error("effect data --by g")


def test_empty_cells_are_counted(run):
    save("g,y\na,1\na,\n,7\na,2\n")
    assert "Skipped 1 empty cell and 1 row with no label." in run("tolerance data --by g")
    save("y\n1\n\n2\n\n")
    assert run.json("tolerance data")["empty_cells"] == 1
    save("y\n-----\n1\n2\n")
    assert run.json("tolerance data")["empty_cells"] == 0
    save("g,y\nNA,1\nNA,\nNA,NA\nNA,2\n")
    assert "Skipped 1 empty cell and 1 missing value." in run("tolerance data --by g")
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
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(GERMAN.encode("utf-16"))))
    assert_read(run, "-")


@pytest.mark.parametrize("other", ["99.2%", "12 MPa", "<0.5", "12.1*", "3 ± 1", "$5"])
def test_no_column_is_chosen_over_another_that_could_be_measured(run, other):
    assert "are 'a', 'b'" in run.error("tolerance " + save(f"a,b\n1,{other}\n2,{other}\n3,broken\n"))


def test_labels_are_not_chosen_as_the_measurements(run):
    for content in "Batch,y\n1,NA\n2,NA\n", "k,time\n1,1:30\n2,1:45\n3,1:50\n":
        assert "look like labels" in run.error("tolerance " + save(content))


def test_units_are_reported_and_must_agree(run):
    save("a,b\n1 kN,2 N\n4 kN,3 N\n")
    assert run.json("tolerance data --column a")["unit"] == "kN"
    assert " kN\n" in run("tolerance data --column a")
    assert "different units" in run.error("effect data --column a --versus b")


@pytest.mark.parametrize("block", [7, 2**18])
def test_any_valid_csv_keeps_its_cells(run, monkeypatch, block):
    monkeypatch.setattr(encodings, "_BLOCK", block)
    rng = random.Random(block)
    pieces = [",", '"', "\r\n", "\n", ";", "\t", "|", " ", "1", "2.5", "ab", "---"]
    for _ in range(40):
        rows = [
            ["a" + "".join(rng.choices(pieces, k=rng.randrange(7))), str(x), "b"] for x in range(rng.randrange(2, 9))
        ]
        order = rng.sample(range(3), 3)
        rows = [[row[index] for index in order] for row in [["text", "x", "more"], *rows]]
        with open("data", "w", newline="") as file:
            csv.writer(file).writerows(rows)
        written = csv.reader(io.StringIO(run("cdf --table data --df 3 --nc 1"), newline=""))
        assert [row[:3] for row in written] == rows


def test_aligned_tables_are_read_right_or_refused(run):
    rng, refused = random.Random(0), 0
    for _ in range(100):
        names = rng.choice([("lot", "y", "z"), ("lot name", "peak load", "z"), ("g", "Run 1", "Run 2")])
        labels = rng.choice([["A", "B"], ["big a", "b"], ["Lot 1", "Lot 22"], ["1", "2"]])
        values = [round(rng.uniform(-20, 120), rng.choice([1, 2])) for _ in range(rng.randrange(3, 9))]
        gap = rng.choice([None, None, "NA", ""])
        rows = [names, *([rng.choice(labels), str(value), str(rng.randrange(200))] for value in values)]
        if gap is not None:
            rows.insert(rng.randrange(1, len(rows)), [labels[0], gap, "7"])
        order, space = rng.sample(range(3), 3), " " * rng.randrange(1, 4)
        pads = [(rng.choice([str.ljust, str.rjust]), max(len(row[at]) for row in rows)) for at in range(3)]
        text = "".join(space.join(pads[at][0](row[at], pads[at][1]) for at in order).rstrip() + "\n" for row in rows)
        status, output = run.attempt(f"effect {save(text)} --column '{names[1]}' --mu 0 --all-rows --json")
        refused += bool(status)
        if not status:
            (group,) = json.loads(output)["groups"]
            assert (group["n"], group["mean"]) == (len(values), pytest.approx(statistics.mean(values))), text
    assert refused < 35  # single spaces between phrases are often ambiguous
