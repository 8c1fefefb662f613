"""A tolerance limit from a file comes with a note when the data clearly break its assumptions, and seldom otherwise."""

import numpy as np
import pandas as pd
import pytest

from nctdist import tolerance
from nctdist._tables import reader, samples


@pytest.fixture
def rng():
    return np.random.default_rng(3)


@pytest.fixture
def notes(run):
    def notes(options="", **columns):
        pd.DataFrame(columns).to_csv("a.csv", index=False)
        return run.json(f"tolerance a.csv --column y {options}")["notes"]

    return notes


@pytest.mark.parametrize("name", ["batch", "Lot No.", "heat_id", "supplier"])
def test_batches_that_differ(notes, rng, name):
    levels = np.repeat([0, 1, 2], 6)
    labels = levels if name != "supplier" else np.array(["Ash", "Elm", "Oak"])[levels]
    (remark,) = notes(y=rng.normal(100 + 5 * levels, 1), **{name: labels})
    assert f"in column {name!r}" in remark
    assert "--batch" in remark


def test_skewed_data(notes, rng):
    y = rng.lognormal(0, 1, 80)
    assert "are not normal (Anderson-Darling, p < 0.001), so the limit may not hold; they fit --log" in notes(y=y)[-1]
    assert notes("--log", y=y) == []


def test_an_outlier_is_named_with_its_group(notes, rng):
    y = rng.normal(100, 1, 20).round(1)
    y[13] = 10.04
    (remark,) = notes("--by g", g=np.repeat(["a", "b"], 10), y=y)
    assert "10.04 in row 15 is an outlier in g 'b'" in remark


def test_a_long_file_is_checked_on_a_bounded_selection(notes, rng, monkeypatch):
    monkeypatch.setattr(reader, "_CHUNK_ROWS", 500)
    monkeypatch.setattr(samples, "MAX_POINTS", 100)
    lot = np.arange(4000) % 2  # which every second row would miss
    y = rng.normal(100 + 2 * lot, 1)
    y[3001] = 50
    batches, outlier = notes(lot=lot, y=y)
    assert "column 'lot'" in batches
    assert "50 in row 3003" in outlier


@pytest.mark.parametrize("options", ["", "--by g", "--batch lot"])
def test_sound_data_seldom_draw_a_note(notes, rng, options):
    noted = 0
    for trial in range(48):
        n = [20, 40, 200][trial % 3]
        y = rng.normal(100, [0.1, 3][trial % 2], n).round(1)  # rounded to as much as one SD
        noted += bool(notes(options, g=np.arange(n) % 2, lot=np.arange(n) * 5 // n, y=y))
    assert noted <= 4


@pytest.mark.parametrize(("options", "how"), [("", {}), ("--log --side upper", {"log": True, "side": "upper"})])
def test_batch_limits_are_the_library_s(run, options, how):
    data = pd.read_csv("strength.csv").dropna()
    expected = tolerance.limits(data.strength, 0.9, 0.95, batch=data.lot, **how)
    record = run.json(f"tolerance strength.csv --batch lot {options}")
    assert [float(record[field]) for field in expected._fields] == pytest.approx(expected, rel=1e-13)
    assert (record["batch"], record["batches"]) == ("lot", 3)
    assert "with 3 batches" in run.notes


def test_batches_within_groups(run, notes, rng):
    lot = np.repeat(range(6), 12)
    remarks = notes("--by g --batch lot", g=np.where(lot < 5, "a", "b"), lot=lot, y=rng.normal(99, 1 + 7 * (lot < 2)))
    assert "the batches of g 'a' differ in spread" in remarks[-1]
    assert "No limit: too few batches in g 'b'" in run("tolerance a.csv --by g --batch lot")
