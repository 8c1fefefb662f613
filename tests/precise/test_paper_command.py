"""`nctdist paper`."""

import io
import json
import sys
from contextlib import redirect_stdout

import pytest
from matplotlib.figure import Figure
from numpy import trapezoid

from nctdist import precise
from nctdist._cli import paper
from nctdist._paper import figures
from nctdist._studies.framework.report import Notes


def run(*options):
    with redirect_stdout(io.StringIO()) as output:
        paper.run("paper", list(map(str, options)), Notes())
    return output.getvalue()


def test_computed_numbers_match_the_printed_ones_but_for_the_misprints():
    tables = {table["name"]: table["rows"] for table in json.loads(run("--json"))["tables"]}
    assert [len(rows) for rows in tables.values()] == [6, 6, 6, 4, 2, 2, 1]
    for name, rows in tables.items():
        for row in rows:
            computed, printed = row["computed"], row["printed"]
            for column in {"1 - y", "j_max", "eta", "root"} & set(printed):
                assert computed[column] == printed[column]
            if "F" in printed and name != "Example 6.4":
                assert abs(float(computed["F"]) / float(printed["F"]) - 1) < 2e-14
    assert [row["computed"]["6 terms"] for row in tables["Table 4"]] == ["1.52e-14", "4.81e-15", "3.42e-21", "1.67e-21"]
    assert [row["computed"]["F"] for row in tables["Example 6.4"]] == ["0.3224383497", "0.3711630209"]
    assert [row["computed"]["terms"] for row in tables["Section 7.1"]] == ["72", "216"]


def test_text_and_figures(tmp_path):
    lines = [line.split() for line in run("--figures", tmp_path / "new" / "folder").splitlines()]
    at = lines.index(["20", "computed", "4.434882973203463e-1", "8.2e-6", "0.02510", "323"])
    assert lines[at + 1] == ["printed", "4.434882973203470e-1", "8.2e-6", "0.02510", "323"]
    for number in (1, 2):
        assert (tmp_path / "new" / "folder" / f"figure-{number}.png").read_bytes().startswith(b"\x89PNG")


def test_the_area_under_each_curve_of_figure_2_is_f():
    figure = Figure()
    figures.erfc_integrand(figure)
    for axes, point in zip(figure.axes, [(20, 30, 10), (52, 4, 70)], strict=True):
        t, height = axes.lines[0].get_data()
        assert trapezoid(height, t) == pytest.approx(float(precise.cdf(*point, dps=8)), rel=1e-3)


def test_figures_need_a_directory(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(ValueError, match="needs a directory"):
        run("--figures", tmp_path / "file")


def test_figures_need_the_plot_extra(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    with pytest.raises(ValueError, match=r"needs matplotlib.*\[plot\]"):
        run("--figures", tmp_path)
