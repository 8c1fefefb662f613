"""A table is found by its structure, and judged by its data rather than by the words in it."""

import statistics
import sys
from pathlib import Path

import openpyxl
import pytest

VALUES = [25.42, 25.38, 25.45, 25.36, 25.41, 25.4]


def rows(form, values=VALUES):
    return "".join(form.format(i=i, y=y, z=y + 1) + "\n" for i, y in enumerate(values, 1))


def beside(left, right):
    lines = [text.splitlines() for text in (left, right)]
    filled = [part + ["," * part[0].count(",")] * (max(map(len, lines)) - len(part)) for part in lines]
    return "".join(f"{a},,{b}\n" for a, b in zip(*filled, strict=True))


def save(content, name="a.csv"):
    Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return name


TABLE = "piece,bore\n" + rows("{i},{y}")
STATISTICS = "Mean,25.4033\nSD,0.0314\nUSL,25.5\n"
READ = {
    "numbered columns": ("piece,1,2\n" + rows("{i},{y},{z:.2f}"), "1"),
    "the second of them": ("piece,1,2\n" + rows("{i},{z:.2f},{y}"), "2"),
    "with an empty corner": (",1,2\n" + rows("{i},{y},{z:.2f}"), "1"),
    "below a title": ("Cavity,1\n\npiece,1,2,3\n" + rows("{i},{y},{z:.2f},{z:.2f}"), "1"),
    "below a heading": (",Cavity,Cavity\npiece,1,2\n" + rows("{i},{y},{z:.2f}"), "1"),
    "beside names": ("piece,0.5,1.5\n" + rows("P{i},{y},{z:.2f}"), "0.5"),
    "and nothing else": ("1,2,3\n" + rows("{z:.2f},{y},{z:.2f}"), "2"),
    "between spaces": ("piece  1      2\n" + rows("{i}      {y:<5}  {z:.2f}"), "1"),
    "the name as a label": ("piece,bore,failed\n" + rows("{i},{y},bore"), "bore"),
    "the name in a title": ("Feature,Bore,Unit,mm\nLSL,25.3,USL,25.5\n\n" + TABLE, "bore"),
    "with no empty row": ("Feature,Bore,Unit,mm\nLSL,25.3,USL,25.5\n" + TABLE, "bore"),
    "as a spreadsheet pads it": (
        "Feature,Bore,Unit,mm\nLSL,25.3,USL,25.5\n,,,\n" + TABLE.replace("\n", ",,\n"),
        "bore",
    ),
    "limits above it": ("Feature,Bore\nLSL,25.3\nUSL,25.5\nTarget,25.4\n\npiece,bore\n" + rows("P{i},{y}"), "bore"),
    "settings above it": ("Operator,Ann\nSpeed,1200\n\npiece,bore\n" + rows("P{i},{y}"), None),
    "a list of the columns": ("Columns:\n 1. BORE\n 2. LOT\n\nBORE  LOT\n---------\n" + rows("{y:<5}  1"), "bore"),
    "a block to the right": (beside(TABLE, ",\n" + STATISTICS), "bore"),
    "in the header's row": (beside(TABLE, STATISTICS), "bore"),
    "a block to the left": (beside("what,value\n" + STATISTICS, TABLE), "bore"),
    "a longer block": (beside("what,bore\n" + STATISTICS * 3, TABLE), "bore"),
    "with no gap": (TABLE.replace("bore", "bore,,").replace("25.38", "25.38,Target,25.4"), "bore"),
    "in ragged rows": (TABLE.replace("25.38", "25.38,,Mean,25.4"), "bore"),
    "names that hold a word": ("what,bore\n" + rows("Total {y}x,{y}").replace("Total 25.42x", "Lead"), "bore"),
    "the last name does": ("what,bore\n" + rows("Zinc,{y}").replace("Zinc,25.4\n", "Total Zinc,25.4\n"), "bore"),
    "a place": ("where,bore\n" + rows("Oise,{y}").replace("Oise,25.4\n", "Somme,25.4\n"), "bore"),
    "a grade": ("grade,bore\n" + rows("average,{y}", VALUES[:3]) + rows("good,{y}", VALUES[3:]), "bore"),
    "decimal commas alone": (rows("{y}").replace(".", ","), None),
}


# How many of their titles hold numbers, which are never passed over without a note.
NUMBERED_TITLES = {
    "below a title": 1,
    "the name in a title": 1,
    "with no empty row": 1,
    "as a spreadsheet pads it": 1,
    "limits above it": 3,
    "settings above it": 1,
}


@pytest.mark.parametrize("name", READ)
def test_tables_are_found(run, name):
    content, column = READ[name]
    found = run.json(f"tolerance {save(content)} {f'--column {column}' if column else ''}")
    assert (found["n"], found["mean"]) == (6, pytest.approx(statistics.mean(VALUES), rel=1e-14))
    assert found["used"]["left_out"].get("above_header") == NUMBERED_TITLES.get(name)
    assert ["above for titles" in note for note in found["notes"]] == ([True] if name in NUMBERED_TITLES else [])
    assert found["empty_cells"] == 0


@pytest.mark.parametrize(
    "content",
    [
        "piece,bore\n,(mm)\n" + rows("P{i},{y}"),
        "piece;bore\nNo.;mm\n" + rows("P{i};{y}"),
        "bore\n[mm]\n" + rows("{y}"),
        "piece   bore\n        (mm)\n" + rows("P{i}      {y}"),
    ],
)
@pytest.mark.parametrize("options", ["", "--column bore"])
def test_a_row_of_units(run, content, options):
    found = run.json(f"tolerance {save(content)} {options}")
    assert (found["column"], found["n"], found["unit"], found["empty_cells"]) == ("bore", 6, "mm", 0)


@pytest.mark.parametrize(
    ("content", "options", "words"),
    [
        ("piece,1,2\n" + rows("{i},{y},{z:.2f}"), "--column 4", "no column '4'; the columns are 'piece', '1', '2'"),
        (rows("{i},{y}"), "--column bore", "no row of column names"),
        ("1,412\n2,424\n3,409\n", "", "give --column by its position: 1, 2"),
        (TABLE + "\n" + TABLE * 2, "--column bore", "repeated header"),
        ("piece,,bore\n" + rows("P{i},,{y}") + "USL,,25.5\n", "--column bore", "looks like a specification"),
        ("id\ty\na\t1.204\nb\t968\nc\t1.130\n", "--column y", "--decimal comma"),
        ("id;y\na;1,204\nb;968\nc;1,130\n", "--column y", "--decimal point"),
        ("".join(f"remark {'abc'[i % 3]}\n" for i in range(200)) + TABLE, "--column bore", "at most 199 rows"),
        ("".join(f"Title line {i}\n" for i in range(250)) + TABLE, "--column bore", "at most 199 rows"),
        ("".join(f"key{i},{i}\n" for i in range(200)) + TABLE, "--column bore", "at most 199 rows"),
        *((f"y\n4.1\n{cell}\n", "", "is a non-detect") for cell in ("ND", "<0.5", "< LOD", "n.d.", "BDL", "5 U")),
        ("y\n4.1\n>100\n", "--column y", "is a censored value"),
    ],
    ids=lambda value: value[:30],
)
def test_refusals(run, content, options, words):
    assert words in run.error(f"tolerance {save(content)} {options}")
    assert "--missing" not in run.notes


def test_an_earlier_table_is_not_passed_over_in_silence(run):
    save("trial,bore,by\n" + rows("{i},{y},x", VALUES[:3]) + "\n" + TABLE)
    assert run.json("tolerance a.csv --column bore")["n"] == 6
    assert "were not used" in run.notes


def test_small_whole_numbers_match_by_chance(run):
    assert (
        run.json("effect --mu 0 " + save("y\n" + rows("{y}", [1, 0, 1, 1, 2, 0, 1, 1, 7, 1, 2, 3, 2])))["notes"] == []
    )


def test_where_sees_the_labels_that_by_sees(run):
    save("heat,y\nA,1\n,2\n,3\nB,11\n,12\nC,5\n,9\n")
    for where in "--where heat!=B", "--where heat=A --where heat=C":
        assert run.json(f"tolerance a.csv {where}")["mean"] == 4
    assert "--empty-labels keep" in run.notes
    assert run.json("tolerance a.csv --where heat!=B --empty-labels keep")["n"] == 6


def test_flags_are_not_filled_down(run):
    save("y,flaw\n1,nick\n2,\n3,rust\n4,\n5,nick\n6,\n7,rust\n8,\n")
    for options, n in ("", 2), ("--empty-labels keep", 2), ("--empty-labels fill", 4):
        assert [group["n"] for group in run.json(f"tolerance a.csv --by flaw {options}")["groups"]] == [n, n]


@pytest.mark.parametrize(
    ("content", "options", "words"),
    [
        ("y,uom\n12,ng/mL\n0.014,ug/mL\n11,ng/mL\n", "", "mixed units, 'ng/mL', 'ug/mL'"),
        ("y,x\n" + "12,mm\n13,mm\n" * 150 + "1.2,cm\n", "", "mixed units, 'mm', 'cm'"),
        ("g,y,uom\na,12,mm\na,13,mm\nb,1,kg\nb,2,kg\n", "--by g", None),
        ("y,size\n12,M\n13,L\n11,S\n", "", None),
        ("y,q\n2,U\n7.5,\n2,U\n9,J\n", "", "flagged 'U' in column 'q'"),
        ("q,y\n<,2\n,7.5\n,9\n", "", "flagged '<'"),
        ("y,Detected\n2,N\n7.5,Y\n9,Y\n", "", "flagged 'N'"),
        ("y,area\n2,U\n7.5,R\n9,R\n", "", None),
        ("y\n2\nND\n7.5\n9\n", "--missing ND", "'ND' was skipped as missing, but is a non-detect"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_units_and_flags_beside_the_values(run, content, options, words):
    found = run.json(f"tolerance {save(content)} --column y {options}")
    read = [note for note, kind in zip(found["notes"], found["note_kinds"], strict=True) if kind == "reading"]
    assert [words in note for note in read] == [True] * bool(words)
    assert "--batch" not in run.notes


@pytest.mark.parametrize(
    ("name", "content", "what"),
    [
        ("a", b"$FL2@(#) IBM SPSS STATISTICS\x02\0\0\0", "SPSS"),
        ("a", b"<stata_dta><header><release>118</release>", "Stata"),
        ("a", b"\x72\x02\x01\0\x03\0", "Stata"),
        ("a", bytes(12) + b"\xc2\xea\x81\x60\xb3\x14", "SAS"),
        ("a", b"HEADER RECORD*******LIBRARY HEADER RECORD!!!!!!!", "SAS"),
        ("a.mtw", b"\xd0\xcf\x11\xe0\x01\x02", "Minitab"),
        ("a.mwx", b"PK\x03\x04\x14\0", "Minitab"),
        ("a", b'[{"y": 1.5},\n{"y": 2.5}]', "JSON"),
        ("a", '{\n "y": [1.5, 2.5]}'.encode("utf-16"), "JSON"),
        ("a", b"[1.5, 2.5, 3]", "JSON"),
        ("a.xls", b"<!DOCTYPE html>\n<html><table>", "HTML"),
        ("a", b'<table border="1">', "HTML"),
    ],
)
def test_other_formats_are_named(run, name, content, what):
    assert f" {what} " in run.error(f"tolerance {save(content, name)}")
    assert run.notes.endswith("save or export the table as CSV or xlsx\n")


def test_text_is_read_whatever_its_name(run):
    save("[Results]\n" + TABLE, "a.mtw")
    assert run.json("tolerance a.mtw --column bore")["n"] == 6


def test_a_workbook_is_read_with_the_caller_s_path(run, monkeypatch):
    book = openpyxl.Workbook()
    for value in "y", *VALUES:
        book.active.append([value])
    book.save("a.xlsx")
    Path("python_calamine.py").write_text("raise ImportError('a broken copy')")
    assert run.json("tolerance a.xlsx")["n"] == 6
    monkeypatch.setattr(sys, "path", [str(Path.cwd()), *sys.path])
    assert "(ImportError: a broken copy); the file may be sound" in run.error("tolerance a.xlsx")
