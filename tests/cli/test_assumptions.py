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


@pytest.mark.parametrize("name", ["batch", "Maschine", "x7", "supplier"])
def test_batches_that_differ(notes, rng, name):
    levels = np.repeat([0, 1, 2], 6)
    labels = levels / (1 + (name == "x7")) if name != "supplier" else np.array(["Ash", "Elm", "Oak"])[levels]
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


def test_a_verdict_or_another_measurement_is_no_batch(notes, rng):
    y = rng.normal(100, 3, 60)
    assert notes(y=y, outcome=np.where(abs(y - 100) < 4, "in", "out"), hardness=(y + rng.normal(size=60)).round()) == []


def test_drift_and_shifts(notes, rng):
    for change in np.linspace(0, 4, 40), np.repeat([0, 4, 0, 4], 10):
        (remark,) = notes(y=rng.normal(100 + change))
        assert "drift or shift with the order of the rows" in remark
    assert notes(y=np.sort(rng.normal(size=40))) == []


def test_a_shape_that_fits_nothing_leads_somewhere(notes, rng):
    y = rng.uniform(-1, 1, 300)
    assert "--nonparametric assumes no shape (nctdist fits no Weibull, but SciPy does)" in notes(y=y)[0]
    assert notes("--nonparametric", y=y) == []


def test_like_notes_are_gathered(run, rng):
    group = np.repeat(range(30), 12)
    pd.DataFrame(
        {"g": [*group, *range(30, 40)], "y": [*rng.normal(30 * (np.arange(360) % 12 == 5)), *range(10)]}
    ).to_csv("a.csv")
    text = run("capability a.csv --column y --by g --usl -5")
    outside, outliers = run.notes.splitlines()
    assert "not inside" in outside
    assert outliers.endswith("(likewise g '1'; g '2'; g '3'; and 26 more groups); check it")
    assert text.count("No indices") == 1


@pytest.mark.parametrize("name", ["Tank", "x"])
@pytest.mark.parametrize(
    "labels", [np.repeat([*"abcdef"], 4), np.repeat([1, 2, 3] * 2, 4) * 10 + np.repeat([0, 1], 12)]
)
def test_subjects_are_known_by_their_rows(run, rng, name, labels):
    columns = {name: labels, "diet": np.repeat(["lean", "rich"], 12), "week": [1, 2, 3, 4] * 6}
    for spread, count in (5, 1), (0, 0):
        pd.DataFrame(columns).assign(y=rng.normal(np.repeat(rng.normal(0, spread, 6), 4))).to_csv("a.csv")
        found = run.json("effect a.csv --column y --by diet")
        assert [f"labels recur in column {name!r}" in note for note in found["notes"]] == [True] * count
        assert found["note_kinds"] == ["assumption"] * count


def test_pairs_are_known_by_their_correlation(run, rng):
    first, unit = rng.normal(50, 10, 9), np.arange(9)
    for second, count in (first + rng.normal(1, 1, 9), 1), (rng.normal(50, 10, 9), 0):
        pd.DataFrame({"a": first, "b": second}).to_csv("a.csv")
        t = (first - second).mean() / (first - second).std(ddof=1) * 3
        notes = run.json("effect a.csv --column a --versus b")["notes"]
        assert [note.endswith(f"give --paired, which gives t = {t:.3g}") for note in notes] == [True] * count
        pd.DataFrame({"rig": [*unit, *unit], "g": np.repeat(["a", "b"], 9), "y": [*first, *second]}).to_csv("a.csv")
        assert ["matches them" in note for note in run.json("effect a.csv --column y --by g")["notes"]] == [
            True
        ] * count


def test_a_yes_or_a_no(run):
    pd.DataFrame({"g": [*"aaaabbbb"], "y": [1, 0, 1, 1, 0, 0, 1, 0]}).to_csv("a.csv", index=False)
    for line in "effect a.csv --by g", "tolerance a.csv":
        run(line)
        assert "only two values" in run.notes
