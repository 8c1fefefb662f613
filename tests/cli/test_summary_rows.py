"""Totals and means among the data are caught, and measurements are not taken for them."""

from pathlib import Path

import numpy as np
import pytest

from nctdist._tables import reader

A, B = np.array([51.3, 48.2, 53.9, 49.4, 52.8, 50.1]), np.array([61.2, 58.7, 63.1, 60.4, 59.9])


def lines(lot, values):
    return [f"{lot},{lot}{number},{value}" for number, value in enumerate(values, 1)]


def below(lot, values, labels, decimals=2):
    found = {"mean": values.mean(), "sd": values.std(ddof=1), "sum": values.sum(), "n": values.size}
    found |= {"min": values.min(), "max": values.max(), "cv": 100 * found["sd"] / found["mean"]}
    return [f"{lot},{label},{found[name]:.{decimals}f}" for name, label in labels.items()]


def save(*parts):
    Path("a.csv").write_text("\n".join(["lot,specimen,y", *(line for part in parts for line in part)]), "utf-8")


@pytest.mark.parametrize(
    "labels",
    [
        {"mean": "Mean", "sd": "SD"},
        {"mean": "Mean of lot 1"},
        {"sum": "Zwischensumme"},
        {"mean": "x̄", "sd": "s"},
        {"mean": "Moyenne", "sd": "Écart-type"},
        {"sd": "St. Dev."},
        {"mean": "平均"},
        {"min": "Min", "max": "Max"},
        {"mean": "Keskiarvo", "sd": "Keskihajonta"},
        {"n": "lkm", "mean": "ka", "sd": "kh", "cv": "vk"},
        {"mean": "", "sd": ""},
        {"sum": "", "mean": ""},
    ],
    ids=str,
)
@pytest.mark.parametrize("decimals", [1, 12])
def test_summaries_are_refused_anywhere(run, labels, decimals):
    first, second = below("A", A, labels, decimals), below("B", B, labels, decimals)
    overall = below("", np.append(A, B), labels, decimals)
    for after_a, after_b in (first, second), (first, []), ([], second), ([], ["", *overall]):
        save(lines("A", A), after_a, lines("B", B), after_b)
        for options in "", "--by lot":
            assert "--all-rows" in run.error(f"tolerance a.csv {options}")
    assert run.json("tolerance a.csv --all-rows")["n"] == 11 + len(labels)


@pytest.mark.parametrize("labels", [{"mean": ""}, {"sum": "yht"}, {"sd": ""}, {"mean": "media"}, {"n": "n"}], ids=str)
def test_a_lone_row_without_a_plain_label_is_noted(run, labels):
    save(lines("A", A), below("A", A, labels), lines("B", B))
    run("tolerance a.csv --by lot")
    assert "row 8 " in run.notes.splitlines()[0]


def test_a_summary_above_its_data(run):
    save(below("A", A, {"mean": "Mean"}), lines("A", A), lines("B", B))
    assert "row 2 is labelled 'Mean'" in run.error("tolerance a.csv")


def test_a_bare_column_and_a_second_one(run):
    Path("a.csv").write_text("\n".join(map(str, [*A, 50.95, 2.1, *B])))
    assert "rows 7 and 8 are the mean and SD" in run.error("tolerance a.csv")
    Path("a.csv").write_text("a,b\n" + "".join(f"1,{value}\n" for value in A) + ",50.95\n,2.1\n")
    assert "rows 8 and 9" in run.error("effect a.csv --column a --versus b")


def test_a_summary_of_many_chunks(run, monkeypatch):
    monkeypatch.setattr(reader, "_CHUNK_ROWS", 64)
    values = np.random.default_rng(0).normal(50, 2, 300).round(1)
    save(lines("A", values), below("A", values, {"mean": "", "sd": ""}))
    assert "rows 302 and 303" in run.error("tolerance a.csv")


def test_measurements_are_not_taken_for_summaries(run):
    rng, noted = np.random.default_rng(0), 0
    for trial in range(80):
        n = rng.integers(4, 40)
        kinds = rng.normal(50, 2, n).round(1), rng.normal(0, 1, n).round(2), rng.integers(1, 6, n), rng.poisson(9, n)
        labels = rng.choice(["S", "M", "SD", "Max", "n", "Ann", "x", ""], n)
        save(
            [f"{label},S{row},{value}" for row, (label, value) in enumerate(zip(labels, kinds[trial % 4], strict=True))]
        )
        noted += bool(run.json("effect a.csv --mu 0")["notes"])
    assert noted <= 4
