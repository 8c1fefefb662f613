"""Workbooks read as their tables do, within the stated limits."""

import io
import shlex
import statistics
import sys
import tempfile
import zipfile
from pathlib import Path

import openpyxl
import pytest

from nctdist._tables import workbook

GROUPS = {"Köln": [1412.5, 998.125], "B": [-3.25, 1207]}
ROWS = [["lot", "strength", "note"], *([lot, value, "ok"] for lot, values in GROUPS.items() for value in values)]


def beside_this_file(name):
    """The path of a stored workbook, quoted for a command line, since it may have spaces or backslashes."""
    return shlex.quote(str(Path(__file__).with_name(name)))


def save(merged=(), **sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        for cells in merged:
            sheet.merge_cells(cells)
    book.save("data.xlsx")
    return "data.xlsx"


def edited(*replacements):
    with zipfile.ZipFile(save(data=ROWS)) as source, zipfile.ZipFile("edited.xlsx", "w") as target:
        for name in source.namelist():
            text = source.read(name).decode()
            for old, new in replacements:
                text = text.replace(old, new)
            target.writestr(name, text)
    return "edited.xlsx"


def save_ods(rows, repeat=1):
    def cell(value):
        if isinstance(value, tuple):
            return '<table:table-cell table:formula="of:=1/0" {}><text:p>{}</text:p></table:table-cell>'.format(*value)
        if isinstance(value, str):
            return f'<table:table-cell office:value-type="string"><text:p>{value}</text:p></table:table-cell>'
        return f'<table:table-cell office:value-type="float" office:value="{value}"/>'

    start = f'<table:table-row table:number-rows-repeated="{repeat}">'
    table = "".join(f"{start}{''.join(map(cell, row))}</table:table-row>" for row in rows)
    spaces = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text"))
    body = f'<office:spreadsheet><table:table table:name="data">{table}</table:table></office:spreadsheet>'
    with zipfile.ZipFile("data.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr("content.xml", f"<office:document-content {spaces}>{body}</office:document-content>")
    return "data.ods"


def stray(place):
    return f'<row r="{place.lstrip("XFDZ")}"><c r="{place}" t="inlineStr"><is><t>x</t></is></c></row>'


def assert_read(run, source):
    groups = run.json(f"tolerance {source} --column strength --by lot")["groups"]
    assert {g["group"]: (g["n"], g["mean"]) for g in groups} == {g: (2, statistics.mean(v)) for g, v in GROUPS.items()}


def test_sheets_and_their_layout(run):
    offset = [[], [None, "Report"], [], *([None, *row] for row in ROWS)]
    assert_read(run, save(notes=[["strength"], ["in MPa"]], data=offset))
    assert [row["row"] for row in run.json("cdf --table data.xlsx --sheet data --column strength --df 1 --nc 0")] == [
        5,
        6,
        7,
        8,
    ]
    assert_read(run, save(data=[[str(cell).replace(".", ",") for cell in row] for row in ROWS]))
    assert_read(run, save(old=ROWS[:3], new=ROWS) + " --sheet NEW")
    run("tolerance data.xlsx --column strength")
    assert "the sheets 'old', 'new' all have" in run.notes
    assert "no sheet is named 'x'" in run.error("tolerance data.xlsx --sheet x")


def test_other_formats(run):
    assert_read(run, save_ods(ROWS))
    assert_read(run, beside_this_file("merged.xls"))  # ROWS with merged lots, saved by xlwt
    strict = "http://purl.oclc.org/ooxml"
    main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main", f"{strict}/spreadsheetml/main"
    links = "http://schemas.openxmlformats.org/officeDocument/2006", f"{strict}/officeDocument"
    assert_read(run, edited(main, links))


def test_standard_input_leaves_no_files(run, monkeypatch, tmp_path_factory):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(Path(save(data=ROWS)).read_bytes())))
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path_factory.mktemp("scratch")))
    assert_read(run, "-")
    assert not list(Path(tempfile.tempdir).iterdir())


def test_merged_cells_repeat_a_label_and_never_a_measurement(run):
    assert_read(run, save(["A2:A3", "A4:A6", "B5:B6"], data=[*ROWS, ["B", None, "x"], [None, 7]]))
    assert run.notes == ""


@pytest.mark.parametrize(
    ("cell", "message"), [("=1+2", "no saved value"), (True, "'TRUE' is not"), ("#DIV/0!", "'#DIV/0!' is not")]
)
def test_cells_that_are_not_numbers(run, cell, message):
    for rows in [*ROWS, [None, cell]], [ROWS[0], [None, cell], *ROWS[1:]]:
        assert message in run.error(f"tolerance {save(data=rows)} --column strength")


@pytest.mark.parametrize("text", ["#DIV/0!", "Err:502"])
@pytest.mark.parametrize("stored", ['"float" office:value="0"', '"string" office:string-value=""'])
def test_an_error_in_ods_is_neither_zero_nor_empty(run, stored, text):
    book = save_ods([*ROWS, ["B", (f"office:value-type={stored}", text)]])
    assert f"{text!r} is not a number" in run.error(f"tolerance {book} --column strength")


def test_errors_in_xls_are_counted(run):
    """The file, saved by xlwt, has the column y: 1, #DIV/0!, 2, 6, #DIV/0!, and a second one beside the numbers."""
    found = run.json(f"tolerance {beside_this_file('errors.xls')} --column y")
    assert (found["n"], found["mean"], found["empty_cells"]) == (3, 3, 2)


def test_what_other_programs_write(run):
    for formula in '<f t="shared" si="0"/>', "<f>1&lt;2</f><v/>":
        assert "no saved value" in run.error(f"tolerance {edited(('<v>1207</v>', formula))} --column strength")
    assert_read(run, edited(('ref="A1:C5"', 'ref="A1:A1"'), ("<v>1207", "<f>1200+7</f><v>1207")))
    assert_read(run, edited(("</row>", "<c/>" * 20_000 + "</row>")))
    line = f"cdf --table {edited(('>ok<', '>o_x000D_k<'))} --column strength --df 3 --nc 1"
    assert '"o\rk"' in run(line)


@pytest.mark.parametrize("limit", ["MAX_UNPACKED", "MAX_REPETITIVE"])
def test_oversized_parts(run, monkeypatch, limit):
    monkeypatch.setattr(workbook, limit, 2**20)
    with zipfile.ZipFile(save(data=ROWS), "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet9.xml", bytes(2**21))
    assert "above the limit of 1 MiB" in run.error("tolerance data.xlsx")


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the limit on memory")
def test_a_small_file_cannot_take_all_the_memory(run, monkeypatch):
    monkeypatch.setattr(workbook, "MAX_MEMORY", 2**28)
    for corner in "Z1000000", "XFD1048576":
        assert_read(run, edited(("</sheetData>", stray(corner) + "</sheetData>")))
    edge = "".join(stray(f"XFD{row}") for row in range(6, 600))
    assert "far from the table" in run.error("tolerance " + edited(("</sheetData>", edge + "</sheetData>")))
    assert "limit of 256 MiB" in run.error("tolerance " + save_ods([["a" * 30_000, 1]], repeat=100_000))


def test_cells_that_show_percentages(run):
    book = openpyxl.Workbook()
    book.active.append(["y", "z"])
    for value, shown in (0.07, "0%"), (0.08, "0.0%"), (0.09, "0.00%;[Red]-0.00%"):
        book.active.append([value, value])
        book.active.cell(book.active.max_row, 1).number_format = shown
        book.active.cell(book.active.max_row, 2).number_format = '0.00"%"'
    book.save("a.xlsx")
    ods = save_ods([["y"], *([(f'office:value-type="percentage" office:value="0.0{y}"', f"{y}%")] for y in (7, 8, 9))])
    for source in "a.xlsx", ods:
        for limit, mean, unit in ("11%", 8, "%"), ("0.11", 0.08, None):
            found = run.json(f"capability {source} --column y --usl {limit}")
            assert (found["cpk"]["value"], found["mean"], found["unit"]) == (
                pytest.approx(1),
                pytest.approx(mean),
                unit,
            )
    assert "cells are in %" in run.error("capability a.xlsx --column z --usl 11%")


def test_too_many_rows_for_a_workbook_are_refused_before_any_is_written(run, monkeypatch):
    monkeypatch.setattr("nctdist._studies.framework.tabulation.MAX_ROWS", 4)
    monkeypatch.setattr(openpyxl, "Workbook", None)
    assert "a workbook holds at most" in run.error("cdf --table points.csv -o out.xlsx")


def test_limits_of_rows(run, monkeypatch):
    monkeypatch.setattr(workbook, "MAX_ROWS", 4)
    assert "more than 4 rows" in run.error("tolerance " + save_ods(ROWS))
    assert "row 2 is longer than" in run.error("tolerance " + edited((">ok<", f">{'k' * 2**22}<")))
