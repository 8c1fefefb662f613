"""How the command writes on Windows. On other systems, a new process imitates Windows' streams and errors."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

AS_ON_WINDOWS = """
import sys
from nctdist import _cli
if sys.platform != "win32":
    _cli._ON_WINDOWS = True
    for stream in sys.stdout, sys.stderr:
        stream.reconfigure(encoding="cp1252", newline="\\r\\n")
"""
INVALID_ARGUMENT = """
import errno
from nctdist._cli import tasks
def fail(*arguments, **options):
    raise OSError(errno.EINVAL, "Invalid argument")
tasks.show = fail
"""


def attempt(line, preparation="", stdout=subprocess.PIPE):
    command = [sys.executable, "-c", f"{AS_ON_WINDOWS}{preparation}sys.exit(_cli.main())", *line.split()]
    variables = {name: value for name, value in os.environ.items() if name != "PYTHONIOENCODING"}
    return subprocess.run(command, stdout=stdout, stderr=subprocess.PIPE, env=variables)


@pytest.mark.usefixtures("samples")
def test_a_redirected_answer_and_error_are_utf_8():
    rows = (f"{town},{depth}\n" for town in ("Łódź", "Kraków") for depth in (9.1, 10.4, 9.8, 10.9, 10.1))
    Path("in.csv").write_text("town,depth\n" + "".join(rows), encoding="utf-8")
    assert "Łódź" in attempt("effect in.csv --column depth --by town").stdout.decode()
    assert "Łódź" in attempt("effect in.csv --column Łódź --by town").stderr.decode()


@pytest.mark.usefixtures("samples")
def test_a_cell_s_line_end_is_not_doubled():
    Path("in.csv").write_bytes(b'note,x\r\n"one\r\ntwo",1.5\r\n')
    assert b'\n"one\r\ntwo",1.5,' in attempt("cdf --table in.csv --df 10 --nc 5").stdout


def test_an_invalid_argument_is_a_closed_pipe_only_on_a_pipe(tmp_path):
    piped = attempt("cdf 1 --df 10 --nc 5", INVALID_ARGUMENT)
    assert (piped.returncode, piped.stderr) == (141, b"")
    with (tmp_path / "out.txt").open("wb") as file:
        filed = attempt("cdf 1 --df 10 --nc 5", INVALID_ARGUMENT, file)
    assert filed.returncode == 1
    assert b"Invalid argument" in filed.stderr
