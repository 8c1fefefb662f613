"""`effect` for each term of a design, for correlations and counts, and for tables of studies in other forms."""

import math
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

# The ToothGrowth data of C. I. Bliss, The Statistics of Bioassay (1952), as each cell's mean and SD, with 10 in each.
TEETH = {
    ("VC", 0.5): (7.98, 2.746634),
    ("VC", 1): (16.77, 2.515309),
    ("VC", 2): (26.14, 4.797731),
    ("OJ", 0.5): (13.23, 4.459709),
    ("OJ", 1): (22.70, 3.910953),
    ("OJ", 2): (26.06, 2.655058),
}


def coded(labels):
    """Columns that add up to zero over the levels, as type III needs."""
    dummies = pd.get_dummies(labels).to_numpy(float)
    return dummies[:, 1:] - dummies[:, :1]


def times(first, second):
    return (first[:, :, None] * second[:, None]).reshape(len(first), -1)


def extra_f(y, tested, others):
    """Summed over the columns of y."""
    small, large = (
        ((y - x @ np.linalg.lstsq(x, y)[0]) ** 2).sum() for x in (np.hstack(others), np.hstack([tested, *others]))
    )
    return (small / large - 1) * (len(y) - sum(x.shape[1] for x in (tested, *others))) / tested.shape[1]


def test_published_partial_eta_squared(run):
    scores = (np.arange(10) - 4.5) / np.arange(10).std(ddof=1)
    rows = [(*cell, mean + sd * score) for cell, (mean, sd) in TEETH.items() for score in scores]
    pd.DataFrame(rows, columns=["supp", "dose", "len"]).to_csv("a.csv", index=False)
    record = run.json("effect a.csv --column len --by supp --by dose")
    shares = {term["term"]: round(term["eta_squared"], 5) for term in record["terms"]}
    assert shares == {"supp": 0.22383, "dose": 0.77311, "supp x dose": 0.13203}  # rstatix
    assert (record["kind"], record["dfn"]) == ("Eta^2", 5)


def test_an_unbalanced_factorial_has_type_iii_tests(run):
    rng = np.random.default_rng(1)
    frame = pd.DataFrame([cell for cell in product("ab", "xyz") for _ in range(rng.integers(1, 7))], columns=["A", "B"])
    frame["y"] = rng.normal(1e6 + (frame.A == "a") + 2 * (frame.B == "z"))
    frame.to_csv("a.csv", index=False)
    parts = [coded(frame.A), coded(frame.B), times(coded(frame.A), coded(frame.B)), np.ones((len(frame), 1))]
    expected = [extra_f(frame.y.to_numpy() - 1e6, parts[i], parts[:i] + parts[i + 1 :]) for i in range(3)]
    assert [term["f"] for term in run.json("effect a.csv --by A --by B")["terms"]] == pytest.approx(expected, rel=1e-9)


def test_an_unbalanced_mixed_design(run):
    frame = pd.read_csv("growth.csv").query("plant != 'P01'").drop(index=[3, 9])
    frame.sample(frac=1, random_state=0).to_csv("a.csv", index=False)
    wide = frame.pivot(index=["plant", "feed"], columns="week", values="height").dropna()
    y, feed, ones = wide.to_numpy(), coded(wide.index.get_level_values("feed")), np.ones((len(wide), 1))
    own = y - y.mean(1, keepdims=True)
    expected = [extra_f(y.mean(1), feed, [ones]), extra_f(own, ones, [feed]), extra_f(own, feed, [ones])]
    errors = own - np.hstack([ones, feed]) @ np.linalg.lstsq(np.hstack([ones, feed]), own)[0]
    spectrum = np.linalg.svdvals(errors) ** 2

    record = run.json("effect a.csv --column height --by week --by feed --id plant")
    assert [(t["term"], t["dfn"], t["dfd"]) for t in record["terms"]] == [
        ("feed", 1, 7),
        ("week", 2, 14),
        ("feed x week", 2, 14),
    ]
    assert [term["f"] for term in record["terms"]] == pytest.approx(expected, rel=1e-10)
    assert [term["epsilon"] for term in record["terms"]] == [
        None,
        *[pytest.approx(spectrum.sum() ** 2 / 2 / (spectrum**2).sum())] * 2,
    ]
    assert "2 subjects without every measurement" in run.notes
    week = record["terms"][1]
    typed = run.json(f"effect --f {week['f']} --df 2 14 --total 9 --measurements 3")
    assert (typed["low"], typed["high"]) == pytest.approx((week["low"], week["high"]))
    typed = run.json(
        f"effect --f {week['f']} --df {2 * week['epsilon']} {14 * week['epsilon']} --total 9 --measurements 3"
    )
    assert (typed["low"], typed["high"]) == pytest.approx((week["low_gg"], week["high_gg"]))


def test_three_visits(run):
    """By hand: the visits have a sum of squares of 24, and the errors one of 6."""
    scores = {"a": (10, 13, 13), "b": (21, 21, 24), "c": (29, 32, 35)}
    Path("a.csv").write_text(
        "who,visit,y\n" + "".join(f"{who},v{i},{y}\n" for who in scores for i, y in enumerate(scores[who]))
    )
    record = run.json("effect a.csv --by visit --id who")
    assert [record[key] for key in ("f", "dfn", "dfd", "eta_squared")] == pytest.approx([8, 2, 4, 24 / 30])
    assert "F(2, 4) = 8" in run("effect a.csv --by visit --id who")


def test_empty_cells_are_named(run):
    pd.read_csv("growth.csv").query("feed == 'plain' or week != 'w3'").to_csv("a.csv", index=False)
    assert run.json("effect a.csv --by feed --by week")["terms"] is None
    assert "1 empty cell, so the terms cannot be told apart: no row has feed 'rich' with week 'w3'" in run.notes
    assert "no plant with every measurement has feed 'rich'" in run.error("effect a.csv --by feed --by week --id plant")
    assert run.json("effect a.csv --by feed --by week --id plant --where week!=w3")["dfd"] == 10


def test_a_lack_of_sphericity_is_noted(run):
    y = np.random.default_rng(2).normal(0, [0.1, 0.1, 0.1, 3], (20, 4))
    pd.DataFrame(y, columns=[*"abcd"]).melt(ignore_index=False).to_csv("a.csv", index_label="who")
    assert run.json("effect a.csv --column value --by variable --id who")["epsilon"] < 0.4
    assert "use the corrected figures" in run.notes


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("--f 20 --df 1 29 --total 30 --measurements 2", {"low": "0.1360", "high": "0.6004"}),
        ("--chi2 138.29 --df 9 --n 592 --levels 4x4", {"cramers_v": "0.27904", "low": "0.22353", "high": "0.31799"}),
        ("--r 0.4 --n 30", {"low": "0.04478", "high": "0.65740"}),
        ("--t 2.5 --df 38 --n 20", {"n2": "20", "d": f"{2.5 * math.sqrt(0.1):.9f}"}),
        ("--t 2.5 --df 38 --n 40", {"n": "20", "n2": "20"}),
        ("--t 2.5 --df 19 --n 20", {"d": f"{2.5 / math.sqrt(20):.9f}"}),
        ("--means 10 12 15 --sds 6 6 6 --total 60", {"dfd": "57", "f": f"{20 * (38 / 3) / 2 / 36:.9f}"}),
    ],
)
def test_known_answers(run, line, expected):
    record = run.json(f"effect {line}")
    assert {key: f"{record[key]:.{len(text.partition('.')[2])}f}" for key, text in expected.items()} == expected


def test_observations_that_are_repeated_measures_draw_a_note(run):
    run("effect --f 20 --df 1 29 --total 60")
    assert "give --total 30 and --measurements 2" in run.notes
    assert "give --measurements 3" in run.error("effect --f 5 --df 2 58 --total 30")
    assert "are not those of 60 subjects" in run.error("effect --f 20 --df 1 29 --total 60 --measurements 2")
    for cells, n, dfn in product([4, 6, 12], [4, 5, 10], [1, 2, 3]):  # factorials between subjects
        assert run.json(f"effect --f 20 --df {dfn} {cells * (n - 1)} --total {cells * n}")["notes"] == []


def test_cramers_v_from_counts_or_from_rows(run):
    cells = zip(product("fm", "dir"), [762, 327, 468, 484, 239, 477], strict=True)
    frame = pd.DataFrame([(*cell, count) for cell, count in cells], columns=["sex", "party", "count"])
    frame.to_csv("a.csv", index=False)
    frame.loc[frame.index.repeat(frame["count"]), ["sex", "party"]].to_csv("b.csv", index=False)
    record = run.json("effect a.csv --by sex --by party --count count")
    assert [round(record[key], places) for key, places in (("cramers_v", 7), ("low", 4), ("high", 3))] == [
        0.1044358,
        0.0649,
        0.14,
    ]  # rstatix
    assert run.json("effect b.csv --by sex --by party --association") | {"used": record["used"]} == record
    assert "give their column to --count" in run.error("effect a.csv --by sex --by party")
    assert "give --association" in run.error("effect b.csv --by sex --by party")
    Path("a.csv").write_text("a,b,n\nx,u,0.25\nx,v,3\ny,u,4\ny,v,9\n")
    assert "'0.25' is not a count" in run.error("effect a.csv --by a --by b --count n")


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (
            "Study,Experimental mean,Experimental SD,Experimental Total,Control mean,Control SD,Control "
            "N\nA,7,4,16,5,4,25",
            "",
        ),
        ("m1,se1,n1,m2,se2,n2\n7,1,16,5,0.8,25", ""),
        ("a,SE a,na,b,sd b,nb\n7,1,16,5,4,25", "--columns a 'SE a' na b 'sd b' nb"),
        ("study,d,n1,n2\nA,0.5,16,25", ""),
        ("study,smd,x,y\nA,0.5,16,25", "--columns smd x y"),
    ],
)
def test_other_forms_of_a_table_of_studies(run, text, options):
    Path("a.csv").write_text(text)
    (row,), expected = (
        run.json(f"effect --table a.csv {options}"),
        (run.notes, run.json("effect --d 0.5 --n 16 --n2 25")),
    )
    assert [row[key] for key in ("d", "g", "low")] == pytest.approx([expected[1][key] for key in ("d", "g", "low")])
    assert row["var_g"] == pytest.approx(1 / 16 + 1 / 25 + row["g"] ** 2 / 78, rel=0.002)
    assert ("standard error" in expected[0]) == ("se" in text.lower().split("\n")[0])
