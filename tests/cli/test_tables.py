"""What `--table` writes."""

import csv
import io
import os
import signal
import stat
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest

import nctdist
from nctdist._tables import reader

FORMULAS = ["=1+2", "+cmd", "-2+3", "@SUM(A1)", "\t=1", "=A1\rB"]
ON_WINDOWS = sys.platform == "win32"


@pytest.fixture
def value():
    return float(nctdist.cdf(1.5, 10, 5))


@pytest.fixture
def hostile(run):
    with open("in.csv", "w", newline="") as file:
        csv.writer(file).writerows([["=name", "x"], *([text, "-1.5"] for text in [*FORMULAS, "007", "12", "a\x01"])])
    return "cdf --table in.csv --df 10 --nc 5"


def test_a_column_is_added_in_the_table_s_own_style(run, value):
    Path("in.csv").write_text("id;X;df;nc;cdf\n007;1,5;10;5;old\n")
    assert run("cdf --table in.csv") == f"id;X;df;nc;cdf;cdf_2\n007;1,5;10;5;old;{str(value).replace('.', ',')}\n"


def test_constants_and_other_names(run, value):
    Path("in.csv").write_text("t\tdof\n1.5\t10\n")
    line = "cdf --table in.csv --column t --column df=dof --nc 5"
    assert run.json(line) == [{"row": 2, "x": 1.5, "df": 10, "nc": 5, "cdf": value}]
    run(line + " -o out.csv")
    assert Path("out.csv").read_text() == f"t,dof,cdf\n1.5,10,{value}\n"


def test_rows_without_a_result_are_kept_and_counted(run, value):
    Path("in.csv").write_text("x,df,nc\n1.5,,5\n1.5,-1,5\n1.5,10,5\n")
    assert run("cdf --table in.csv").splitlines()[1:] == ["1.5,,5,", "1.5,-1,5,nan", f"1.5,10,5,{value}"]
    assert "1 row with an empty cell" in run.notes
    assert "df not positive, where the result is nan (the first is row 3)" in run.notes
    assert run("explain --table in.csv").splitlines()[:2] == ["x,df,nc,method,equation,terms", "1.5,,5,,,"]


def test_text_never_becomes_a_formula_in_csv(run, hostile):
    rows = list(csv.reader(io.StringIO(run(hostile), newline="")))
    assert [row[0] for row in rows] == [*("'" + text for text in ["=name", *FORMULAS]), "007", "12", "a\x01"]
    assert rows[1][1] == "-1.5"


def test_a_workbook_gets_text_as_text_and_every_digit(run, hostile):
    run(hostile + " -o out.xlsx")
    names, x, results = openpyxl.load_workbook("out.xlsx").active.columns
    assert [cell.data_type for cell in names] == [*"ssssssss", "n", "s"]
    assert [cell.value for cell in names[:3] + names[-3:-1]] == ["=name", "=1+2", "+cmd", "007", 12]
    assert (x[1].value, results[1].value) == (-1.5, nctdist.cdf(-1.5, 10, 5))


@pytest.mark.parametrize("output", ["out.csv", "out.xlsx", "out.json --json"])
def test_a_failure_leaves_the_old_output(run, monkeypatch, output):
    monkeypatch.setattr(reader, "_CHUNK_ROWS", 2)
    Path("in.csv").write_text("x,df,nc\n" + "1,2,3\n" * 5 + "oops,2,3\n")
    target = Path(output.split()[0])
    target.write_text("old")
    before = set(os.listdir())
    assert "row 7, column 'x'" in run.error(f"cdf --table in.csv -o {output}")
    assert (target.read_text(), set(os.listdir())) == ("old", before)


@pytest.mark.parametrize("output", ["out.csv", "out.xlsx"])
def test_an_output_that_is_open_elsewhere_is_named_with_the_remedy(run, monkeypatch, output):
    def refuse_as_windows_does(draft, target):
        error = PermissionError(13, "Access is denied", str(draft))
        error.winerror = 5
        raise error

    if not ON_WINDOWS:
        monkeypatch.setattr(Path, "replace", refuse_as_windows_does)
    Path(output).write_text("old")
    before = set(os.listdir())
    with open(output):
        complaint = run.error(f"cdf --table points.csv -o {output}")
    assert complaint.startswith(f"nctdist: error: {output}: ")
    assert "open in another program, such as Excel" in complaint
    assert (Path(output).read_text(), set(os.listdir())) == ("old", before)


@pytest.mark.skipif(ON_WINDOWS, reason="Windows has no such permissions, and a link there takes a privilege")
def test_in_place_keeps_permissions_and_links(run):
    expected = run("cdf --table points.csv")
    os.chmod("points.csv", 0o600)
    os.symlink("points.csv", "link.csv")
    run("cdf --table points.csv -o link.csv")
    assert Path("points.csv").read_text() == expected
    assert stat.S_IMODE(os.stat("points.csv").st_mode) == 0o600


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"Title\nx,df,nc\n1,2,3\n", "rows above the header"),
        (b"x df nc\n1 2 3\n", "layout"),
        (b"x,df,nc,\xe4\n1,2,3,a\n", "garble"),
    ],
)
def test_in_place_is_refused_if_it_would_lose_something(run, content, cause):
    Path("in.csv").write_bytes(content)
    assert cause in run.error("cdf --table in.csv -o in.csv")
    assert Path("in.csv").read_bytes() == content


def test_percentages_are_fractions_and_rows_can_be_selected(run):
    Path("in.csv").write_text("g,p\na,2.5%\nb,5%\na,NA\n")
    line = "ppf --table in.csv --df 9 --nc 1 --where g=a"
    assert [(row["row"], row["p"]) for row in run.json(line)] == [(2, 0.025), (4, None)]
    assert "--where leaves out" in run.error(line + " -o in.csv")


def test_in_place_closes_its_input_first(run, monkeypatch):
    opened, closed, replace = [], [], Path.replace

    def watched(*args):
        opened.append(open(*args))  # noqa: SIM115
        return opened[-1]

    monkeypatch.setattr("nctdist._tables.source.open", watched, raising=False)
    monkeypatch.setattr(Path, "replace", lambda *paths: closed.append(opened[0].closed) or replace(*paths))
    run("cdf --table points.csv -o points.csv")
    assert closed == [True]


@pytest.mark.parametrize("name", [name for name in ("SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)])
def test_a_signal_while_the_output_is_a_draft_leaves_no_file(run, name):
    script = f"""
import signal, sys
from nctdist._cli import main
from nctdist._tables import writer
signal.signal(signal.{name}, signal.SIG_DFL)  # nohup would have it ignored
writer._as_text = lambda *_: signal.raise_signal(signal.{name})
sys.exit(main("cdf --table points.csv -o out.csv".split()))
"""
    before = set(os.listdir())
    assert subprocess.run([sys.executable, "-c", script]).returncode == 128 + getattr(signal, name)
    assert set(os.listdir()) == before


@pytest.mark.skipif(ON_WINDOWS, reason="Windows terminates a process without telling it")
def test_termination_leaves_no_file(run):
    before = set(os.listdir())
    command = [sys.executable, "-m", "nctdist", "cdf", "--table", "-", "--df", "3", "--nc", "1", "-o", "out.csv"]
    with subprocess.Popen(command, stdin=subprocess.PIPE) as process:
        process.stdin.write(b"x\n" + b"1.234567\n" * 200_000)  # returns once nearly all of it has been read
        process.stdin.flush()
        assert set(os.listdir()) > before
        process.terminate()
        assert process.wait(60) == 143
    assert set(os.listdir()) == before


def test_redirected_output_is_utf_8_and_keeps_a_cell_s_line_ends(run, value):
    Path("in.csv").write_bytes('town,x\n"Łódź\r\nPoland",1.5\n'.encode())
    command = [sys.executable, "-m", "nctdist", "cdf", "--table", "in.csv", "--df", "10", "--nc", "5"]
    assert subprocess.check_output(command).decode() == f'town,x,cdf\n"Łódź\r\nPoland",1.5,{value}\n'


@pytest.mark.skipif(ON_WINDOWS or not os.path.isdir("/dev/fd"), reason="needs /dev/fd")
def test_an_open_descriptor_is_written_to_and_not_replaced(run):
    with open("log.txt", "a") as log:
        print("earlier", file=log, flush=True)
        run(f"cdf --table points.csv -o /dev/fd/{log.fileno()}")
    assert Path("log.txt").read_text() == "earlier\n" + run("cdf --table points.csv")
