"""Capability within subgroups, limits from ranks, and their pictures."""

import math
import statistics
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from matplotlib import font_manager

from nctdist import intervals
from nctdist._tables import reader

PARTS = [[5.02, 4.98, 5.05], [4.87, 4.91, 4.93], [5.1, 5.04, 5.07], [4.96, 5.0, 4.95]]
VALUES = [value for part in PARTS for value in part]
SPECIFICATION = "--lsl 4.7 --usl 5.2"


def save(**columns):
    pd.DataFrame(columns).to_csv("a.csv", index=False)
    return "a.csv"


@pytest.mark.parametrize("rows", [5, 2**14])
def test_every_form_of_subgroups(run, monkeypatch, rows):
    monkeypatch.setattr(reader, "_CHUNK_ROWS", rows)
    sd, room = math.sqrt(statistics.mean(map(statistics.variance, PARTS))), 5.2 - statistics.mean(VALUES)
    forms = {
        "--column y --subgroup lot": {"lot": [*"abcd"] * 3, "y": np.ravel(PARTS, "F")},
        "--subgroup-size 3": {"y": VALUES},
        "--stack p q r": dict(zip("pqr", np.transpose(PARTS), strict=True)),
    }
    for options, columns in forms.items():
        found = run.json(f"capability {save(**columns)} {options} {SPECIFICATION}")
        within = found["within"]
        assert (found["n"], found["cpk"]["value"]) == (12, pytest.approx(room / 3 / statistics.stdev(VALUES)))
        assert (within["sd"], within["df"], within["cpk"]["value"]) == pytest.approx((sd, 8, room / 3 / sd))
        assert [*within["cp"].values()] == pytest.approx(intervals.process_capability(VALUES, 4.7, 5.2, subgroup=3).cp)
        assert "the process is not stable" in found["notes"][0]
    design, overall, short = run(f"capability a.csv {options} {SPECIFICATION}").splitlines()[:3]
    assert (design[:15], overall[:6], short[:6]) == ("4 subgroups of ", "Ppk = ", "Cpk = ")


def test_the_moving_range_of_each_group(run):
    save(line=[*"ab"] * 6, y=VALUES)
    for at, group in enumerate(run.json("capability a.csv --by line --usl 5.2 --subgroup-size 1")["groups"]):
        assert group["within"]["sd"] == pytest.approx(abs(np.diff(VALUES[at::2])).mean() * math.sqrt(math.pi) / 2)
    assert "approximate" in run("capability a.csv --usl 5.2 --subgroup-size 1")
    run(f"capability {save(y=sorted(VALUES))} --usl 5.2 --subgroup-size 1")
    assert "are sorted" in run.notes


def test_rows_without_a_subgroup_are_skipped(run):
    found = run.json(f"capability {save(lot=[*'aab', '', *'bb'], y=VALUES[:6])} --subgroup lot --usl 6")
    assert (found["n"], found["within"]["df"], found["empty_cells"]) == (5, 3, 1)


def test_a_lognormal_process_with_a_target(run):
    found = run.json(f"capability {save(y=np.exp([1, 4, 7]))} --log --usl {math.exp(30)} --target 1")
    assert (found["cpk"]["value"], found["cpm"]["value"]) == pytest.approx((26 / 9, 2))


def test_the_fraction_observed(run):
    found = run.json(f"capability {save(y=VALUES)} --lsl 4.91 --usl 5.04")
    assert found["observed"] == {"below": 1 / 12, "above": 3 / 12, "outside": 4 / 12, "count": 4}
    assert "Observed out of specification: 4 of 12, or 33.3%." in run("capability a.csv --lsl 4.91 --usl 5.04")


def test_limits_from_ranks(run):
    save(y=np.random.default_rng(0).permutation(61))
    low, both = (run.json(f"tolerance a.csv --nonparametric --side {side}") for side in ("lower", "both"))
    assert (low["low"], low["rank"], low["notes"], both["low"], both["high"]) == (2, 3, [], 0, 60)
    short = run.json(f"tolerance {save(y=VALUES)} --nonparametric")
    assert (short["low"], short["achieved_confidence"]) == (4.87, pytest.approx(1 - 0.9**12))
    assert "95% needs 29 values" in run.notes


@pytest.mark.parametrize("low", [{"y": ["ND"] * 20}, {"y": ["<3"] * 20}, {"y": [3] * 20, "flag": ["U"] * 20}], ids=str)
def test_non_detects_count_by_their_rank(run, low):
    save(**{name: cells + (VALUES if name == "y" else [""] * 12) for name, cells in low.items()})
    found = run.json("tolerance a.csv --nonparametric --side upper")
    assert (found["high"], found["n"], found["non_detects"], found["empty_cells"]) == (5.1, 32, 20, 0)
    assert found["mean"] is None
    assert "one of its non-detects" in run.error("tolerance a.csv --nonparametric --side upper --coverage 0.3")


@pytest.mark.parametrize(
    ("cells", "options", "words"),
    [
        (["<9", *VALUES], "tolerance --nonparametric --side upper", "its rank is not known"),
        (["<1", *VALUES], "tolerance --nonparametric", "is a non-detect"),
        (VALUES, "tolerance --nonparametric --log", "cannot be used with"),
        (VALUES, "capability --usl 6 --target 7", "inside the specification"),
        (VALUES, "capability --usl 6 --lsl 0 --log", "leave out a lower limit of zero"),
        (VALUES, "capability --usl 6 --stack y", "no subgroup of column 'y' has two values"),
        ([1, 1, 2, 2], "capability --usl 6 --subgroup-size 2", "no variation within the subgroups"),
    ],
)
def test_refusals(run, cells, options, words):
    assert words in run.error(f"{options} {save(y=cells)}".replace("--stack y a.csv", "a.csv --stack y"))


@pytest.mark.parametrize(
    ("line", "texts"),
    [
        ("capability bores.csv --subgroup hour --lsl 24.95 --usl 25.05", ["LSL 24.95", "within subgroups", "order of"]),
        ("capability strength.csv --by lot --lsl 380 --log", ["LSL 380", "n = 9"]),
        ("tolerance strength.csv --batch lot", ["353.07", "n = 29 in 3 batches", "n = 9"]),
        ("tolerance strength.csv", ["392.49", "n = 9"]),
        ("tolerance wells.csv --side upper --nonparametric", ["14 non-detects"]),
    ],
)
def test_pictures_say_what_they_show(run, line, texts):
    run(f"{line} --plot a.svg")
    assert [text for text in texts if text not in Path("a.svg").read_text()] == []


def test_a_label_that_no_font_has_draws_a_note(run, monkeypatch):
    fonts = font_manager.fontManager
    own = [font for font in fonts.ttflist if "mpl-data" in Path(font.fname).parts]
    regular = [font for font in own if (font.style, font.weight) == ("normal", 400)]
    monkeypatch.setattr(fonts, "ttflist", regular)  # whatever else is installed
    for label, noted in (
        ("\U0010fffd\u0378", False),
        ("\U0001d49c", False),
        ("\U00018800", True),
    ):  # not printable; in STIX; Tangut
        run(f"tolerance {save(g=[label] * 12, y=VALUES)} --by g --plot a.png")
        assert ("no installed font has" in run.notes) == noted
