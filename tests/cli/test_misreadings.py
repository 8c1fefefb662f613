"""Files and frames that could be taken for something else, and whether each piece of advice leads to a sound answer."""

import csv
import statistics
from decimal import Decimal
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import polars as pl
import pytest

from nctdist import studies
from nctdist._tables import frames, sheets

pytestmark = pytest.mark.filterwarnings("ignore::nctdist.studies.StudyWarning")

LOADS = [61.27, 58.04, 63.5, 59.91, 62.08, 60.46, 57.73, 64.02, 60.85, 59.38, 61.6, 62.77]
MEAN = pytest.approx(statistics.mean(LOADS), rel=1e-14)


def save(*lines):
    Path("a.csv").write_text("\n".join(map(str, lines)) + "\n", encoding="utf-8")


def test_a_bad_cell_is_never_the_header(run):
    save(*LOADS[:8], "snapped", *LOADS[8:])
    assert "row 9" in run.error("tolerance a.csv")
    found = run.json("tolerance a.csv --missing snapped")
    assert (found["mean"], found["used"]["header_row"], found["used"]["left_out"]) == (MEAN, None, {"missing_value": 1})
    save("coupon,load", "C1,snapped", *(f"C{i},{y}" for i, y in enumerate(LOADS, 2)))
    assert "row 2, column 'load'" in run.error("tolerance a.csv")
    assert run.json("tolerance a.csv --missing snapped")["mean"] == MEAN


@pytest.mark.parametrize("options", ["", "--column Load", "--column Load --decimal comma", "--column 'Load, kN'"])
def test_a_comma_in_the_heading_does_not_cut_the_numbers(run, options):
    save("Load, kN", *(f"{y:.2f}".replace(".", ",") for y in LOADS))
    assert run.json(f"tolerance a.csv {options}")["mean"] == MEAN


def test_digits_in_the_next_column_draw_a_note(run):
    save("Load, stone", *(f"{y}".replace(".", ",") for y in LOADS if y % 1 > 0.1))
    run("tolerance a.csv --column Load")
    assert "read as two cells" in run.notes
    assert "--decimal comma" in run.notes
    assert run.json("tolerance a.csv --column Load --decimal comma")["mean"] > 60.5
    save("no,Load, kN", *(f"{i},{y:.2f}".replace(".", ",") for i, y in enumerate(LOADS, 1)))
    run("tolerance a.csv --column Load")
    assert "save the file with semicolons" in run.notes


def test_flags_are_known_by_the_values_that_they_mark(run):
    save("tin,masked", *(f"{y},x" if y > 60 else "60,o" for y in LOADS))
    run("tolerance a.csv --side upper")
    assert "flagged 'o' in column 'masked'" in run.notes
    assert run.json("tolerance a.csv --side upper --nonparametric")["non_detects"] == 4
    save("hours,done", *(f"{y},y" if y < 62 else "62,n" for y in LOADS))
    run("tolerance a.csv")
    assert "as censored values are" in run.notes
    save("tin,verdict", *(f"{y},{'low' if y < 60 else 'fine'}" for y in LOADS))
    assert "reading" not in run.json("tolerance a.csv")["note_kinds"]


def test_units_that_are_on_no_list(run):
    save("load,unit", *(f"{y},{'daN' if i % 3 else 'kp'}" for i, y in enumerate(LOADS)))
    run("tolerance a.csv")
    assert "mixed units" in run.notes
    assert "reading" not in run.json("tolerance a.csv --where unit=daN")["note_kinds"]


@pytest.mark.parametrize("cell", ["", "NA"])
def test_an_unknown_count_is_not_zero(run, cell):
    save("a,b,n", "x,p,5", f"x,q,{cell}", "y,p,7", "y,q,9")
    assert "row 3, column 'n'" in run.error("effect a.csv --by a --by b --count n")


def trial(rng, labels):
    rows = [
        (label, arm, visit, round(person + visit * (arm == "new") + rng.normal(), 2))
        for arm in ("new", "old")
        for label, person in zip(labels(arm), rng.normal(20, 4, 14), strict=True)
        for visit in range(3)
    ]
    return pd.DataFrame(rows, columns=["id", "arm", "visit", "y"])


def test_labels_that_start_again_in_each_arm():
    design = {"column": "y", "by": ["arm", "visit"], "id": "id"}
    restarted = trial(np.random.default_rng(3), lambda arm: range(14))
    distinct = trial(np.random.default_rng(3), lambda arm: [f"{arm}{i}" for i in range(14)])
    mistaken = studies.effect(restarted, **design)
    assert str(mistaken).startswith("14 subjects; within them: arm, visit.")
    assert "`between='arm'`" in mistaken.notes[0]
    for options in design, design | {"by": "visit"}:
        mended = studies.effect(restarted, **options, between="arm")
        assert mended.terms == studies.effect(distinct, **design).terms
        assert [mended.used[key] for key in ("subjects", "within", "between")] == [28, ["visit"], ["arm"]]
    assert studies.effect(restarted, column="y", between="arm", id="id").n2 == 14


@pytest.mark.parametrize("visits", [1, 3])
def test_sound_repeated_measures_seldom_draw_that_note(visits):
    rng, noted = np.random.default_rng(8), 0
    for n in np.tile([6, 12, 40], 40):
        y = rng.normal(size=(n, 1, 1)) + 0.4 * rng.normal(size=(n, 2, 1)) + rng.normal(size=(n, 2, visits))
        data = dict(zip(["id", "a", "b"], np.indices(y.shape).reshape(3, -1), strict=True)) | {"y": y.ravel()}
        noted += any("correlate" in note for note in studies.effect(data, column="y", by=["a", "b"], id="id").notes)
    assert noted <= 2


def test_a_crossover_is_not_taken_for_plain_pairs_in_silence(run):
    rows = (
        f"{i},{drug},{1 + (i + j) % 2},{y + j + i % 3 / 2}" for i, y in enumerate(LOADS) for j, drug in enumerate("TR")
    )
    save("id,drug,turn,y", *rows)
    run("effect a.csv --column y --by drug --id id")
    assert "column 'turn'" in run.notes
    assert "replicateBE" in run.notes


def test_subgroups_whose_labels_come_back(run):
    rng = np.random.default_rng(5)
    shift, hour, _ = np.indices((3, 4, 5)).reshape(3, -1)
    frame = pd.DataFrame({"shift": shift, "hour": hour, "y": (rng.normal(size=60) + shift).round(2)})
    frame.to_csv("a.csv", index=False)
    assert run("capability a.csv --column y --usl 9 --subgroup hour").startswith("4 subgroups of 15")
    assert "--subgroup shift --subgroup hour" in run.notes
    found = run.json("capability a.csv --column y --usl 9 --subgroup shift --subgroup hour")
    assert (found["used"]["subgroups"], found["used"]["subgroup_sizes"]) == (12, [5])
    assert found["within"]["sd"] == pytest.approx(frame.groupby(["shift", "hour"]).y.var().mean() ** 0.5, rel=1e-13)
    for mixed in frame.sample(frac=1, random_state=1), frame.iloc[np.arange(60).reshape(12, 5).T.ravel()]:
        assert "reading" not in studies.capability(mixed, column="y", usl=9, subgroup=["shift", "hour"]).note_kinds


def test_what_is_in_sds_says_so_first(run):
    first = run("effect scores.csv --column score --by group --bounds -2 2").splitlines()[0]
    assert "between -2 and 2 SDs, which is +/-15.98 in the units of the data" in first
    assert "in SDs of 7.9" in run("effect scores.csv --column score --by group").splitlines()[0]
    first = run("sample-size --diff 5 --sd 9 --width 12 --confidence 0.99").splitlines()[0]
    assert "12 SDs wide, which is 108 in the data's units" in first


def test_an_estimate_outside_its_limits_says_why(run):
    rng = np.random.default_rng(1)
    frame = pd.DataFrame(rng.normal(size=(12, 9)) + np.arange(9)).add_prefix("t")
    answer = studies.effect(frame.assign(g=np.arange(12) % 4), stack=list(frame), by="g")
    term = answer.terms[1]
    assert term["low"] < term["omega_squared"] < term["high"] < term["eta_squared"]
    assert term["omega_squared"] == pytest.approx(8 * (term["f"] - 1) / (8 * (term["f"] - 1) + 96), rel=1e-14)
    assert "above its interval" in answer.notes[-1]
    run("effect --chi2 8 --n 90 --levels 5x5")
    assert "V lies above its interval" in run.notes


def test_the_indices_on_the_overall_sd_have_their_own_keys(samples):
    answer = studies.capability("bores.csv", subgroup="hour", lsl=24.95, usl=25.05)
    with pytest.warns(studies.StudyWarning, match="Ppk"):
        assert answer.cpk == answer.ppk == answer.to_dict()["cpk"] != answer.within["cpk"]
    off_centre = studies.capability(n=100, mean=9, sd=0.7, lsl=0, usl=10, target=9)
    assert off_centre.cpm_star["value"] == pytest.approx(1 / 2.1, rel=1e-14)
    assert "Cpm* = 0.4762" in str(off_centre)
    assert "Cpm*" not in str(studies.capability(n=100, mean=9, sd=0.7, lsl=8, usl=10, target=9))


def test_series_are_matched_by_label():
    before = pd.Series(LOADS)
    after = before + np.resize([1, 1.5, 2.2], 12)
    pairs = {"column": "after", "versus": "before", "paired": True}
    expected = studies.effect(pd.DataFrame({"before": before, "after": after}), **pairs)
    assert studies.effect({"before": before, "after": after.sort_values()}, **pairs).d == expected.d
    assert studies.effect({"before": before[:-1], "after": after[1:]}, **pairs).used["left_out"] == {"empty_cell": 2}
    for other in {"before": before.set_axis([0] * 12)}, {"before": before, "more": LOADS}:
        with pytest.raises(ValueError, match="cannot be matched by label"):
            studies.effect({"after": after.sort_values()} | other, **pairs)


SINGLES = np.array([10.05, 10.01, 9.98, -999.9, 10.02], np.float32)


@pytest.mark.parametrize(
    "data",
    [SINGLES, list(SINGLES), pl.Series(SINGLES), *(pd.Series(SINGLES, dtype=kind) for kind in ("f4", "Float32"))],
)
def test_single_precision_is_read_as_it_is_written(data):
    answer = studies.capability(data, usl=10.05, missing=-999.9)
    assert (answer.n, answer.observed["count"], answer.mean) == (4, 0, pytest.approx(10.015, rel=1e-15))


@pytest.mark.parametrize("kind", [np.float16, np.float32])
def test_every_short_float_is_its_shortest_decimal(kind, wild):
    bits = wild.rng.integers(0, 256, 200_000, np.uint8).view(kind)
    values = np.append(bits[np.isfinite(bits)], (2.0 ** np.arange(-14, 15)).astype(kind))
    (column,) = frames.sheet(values).memory.columns
    np.testing.assert_array_equal(column.values, values.astype(str).astype(float))


def test_numbers_in_memory_do_not_become_text(monkeypatch):
    made = []
    monkeypatch.setattr(sheets, "stored", lambda value: made.append(value) or sheets.Stored(repr(value), value))
    rng = np.random.default_rng(0)
    frame = pd.DataFrame(
        {"g": rng.integers(3, size=50_000), "y": rng.normal(size=50_000), "z": rng.normal(size=50_000)}
    )
    assert sum(group["n"] for group in studies.tolerance(frame, column="y", by="g").groups) == 50_000
    assert len(made) < 5000


def test_labels_in_memory_stay_apart_and_can_be_chosen():
    def groups(labels, **options):
        return studies.tolerance({"g": np.repeat(np.array(labels, object), 6), "y": LOADS}, column="y", **options)

    for labels in [Decimal("1.00000000000000000001"), Decimal("1.00000000000000000002")], [b"caf\xe9", b"caf\xe8"]:
        assert len(groups(labels, by="g").groups) == 2
        assert groups(labels, where={"g": labels[1]}).n == 6
    days = pd.to_datetime(["2025-03-01", "2025-03-02"])
    for wanted in days[0], days[0].date(), days[0].to_datetime64(), "2025-03-01":
        assert groups(list(days), where={"g": wanted}).mean == pytest.approx(statistics.mean(LOADS[:6]))
    with pytest.raises(ValueError, match="no label is given for column 'g'"):
        groups(["a", "b"], where={"g": []})


def test_the_advice_on_batches_and_conditions(run):
    rng = np.random.default_rng(2)
    condition, batch, _ = np.indices((3, 5, 6)).reshape(3, -1)
    strength = 150 - 45 * condition + rng.normal(0, 6, 5)[batch] + rng.normal(0, 3, 90)
    pd.DataFrame({"strength": strength.round(1), "condition": condition, "batch": batch}).to_csv("a.csv", index=False)
    ask = "tolerance a.csv --column strength"
    run(ask)
    assert "conditions or products goes to --by" in run.notes
    assert "batches or lots goes to --batch" in run.notes
    run(f"{ask} --batch condition")
    assert "although every value is positive" in run.notes
    run(f"{ask} --batch batch")
    assert "column 'condition'" in run.notes
    run(f"{ask} --by condition")
    assert "column 'batch'" in run.notes
    assert "own condition and batch alone, and not for another batch" in run(f"{ask} --by condition --by batch")
    assert run.json(f"{ask} --by condition --batch batch")["notes"] == []


def test_batches_that_fit_a_lognormal_law_are_offered_it(run):
    rng = np.random.default_rng(4)
    save("lot,y", *(f"{lot},{y:.3f}" for lot in "ABCDEF" for y in rng.lognormal(0, 0.9, 20)))
    run("tolerance a.csv --batch lot")
    assert "they fit --log" in run.notes


def test_a_surveys_further_rows_of_names(run):
    rows = (f"2025-01-{i + 10},{i % 2},{y}" for i, y in enumerate(LOADS))
    save("Start,Arm,Q7", "Start date,Arm given,How far did you walk?", "{id:s},{id:a},{id:q}", *rows)
    found = run.json("effect a.csv --column Q7 --by Arm")
    assert [found["used"][key] for key in ("header_row", "subheads", "rows")] == [1, 2, 12]
    assert "rows 2 to 3" in found["notes"][0]
    assert "'Start', 'Arm', 'Q7'" in run.error("effect a.csv --column Q8")


def test_columns_without_a_header_go_by_position(run):
    save(*(f"{a}\t{b}\t{c}" for a, b, c in np.reshape(LOADS, (4, 3))))
    assert "--column by its position: 1, 2, 3" in run.error("tolerance a.csv")
    assert run.json("tolerance a.csv --column 2")["mean"] == pytest.approx(statistics.mean(LOADS[1::3]))
    assert run.json("tolerance a.csv --stack 1 2 3")["mean"] == MEAN
    save(", ".join(map(str, LOADS)))
    assert run.json("tolerance a.csv")["mean"] == MEAN


def test_a_factorial_in_blocks(run):
    save("block,a,b,y", *(f"{i // 4},{i % 2},{i // 2 % 2},{y}" for i, y in enumerate(LOADS)))
    assert "give it to --id" in run.error("effect a.csv --column y --by a --by b --by block")
    assert "give --by b too" in run.error("effect a.csv --column y --by a --id block")
    assert len(run.json("effect a.csv --column y --by a --by b --id block")["terms"]) == 3


def test_a_workbooks_sheet_is_named(run):
    book = openpyxl.Workbook()
    book.active.title = "Week 2"
    for row in ["Pull test"], [], ["load"], *([y] for y in LOADS):
        book.active.append(row)
    book.save("a.xlsx")
    assert run("tolerance a.xlsx").endswith("Used all 12 rows of sheet 'Week 2', under the header in row 3.\n")


def test_a_long_cell_leaves_the_limit_of_csv_alone(run):
    before = csv.field_size_limit()
    save("load,remark", *(f'{y},"{"x" * 200_000 * (y > 64)}"' for y in LOADS))
    assert run.json("tolerance a.csv")["mean"] == MEAN
    assert csv.field_size_limit() == before < 200_000


@pytest.mark.parametrize("delimiter", [",", "  ", "\t"])
def test_one_sample_wrapped_over_bare_columns_is_offered_whole(run, delimiter):
    rows = [["4.1", "3.8", "4.4"], ["4.0", "4.3", "3.9"], ["4.2", "3.7", "4.6"], ["4.0", "4.1"]]
    Path("wrapped.txt").write_text("".join(delimiter.join(row) + "\n" for row in rows))
    assert "--stack 1 2 3" in run.error("tolerance wrapped.txt")
    found = run.json("tolerance wrapped.txt --stack 1 2 3")
    assert (found["n"], found["mean"]) == (11, pytest.approx(4.1))
