"""Files that could be read in two ways get a note, and those that only resemble them get their answer."""

from pathlib import Path

import pytest

VALUES = [51.3, 48.2, 53.9, 49.4, 52.8, 50.1]
STUDIES = "study,m1,sd1,n1,m2,sd2,n2\nA,10,2,20,9,2,21\nB,11,2,30,9,3,33\n"


def save(**columns):
    rows = [columns, *zip(*columns.values(), strict=True)]
    Path("a.csv").write_text("".join(",".join(map(str, row)) + "\n" for row in rows))
    return "a.csv"


@pytest.mark.parametrize("name", ["Target", "Total", "Average", "Soma"])
def test_an_item_with_the_name_of_a_summary(run, name):
    assert run.json("tolerance " + save(shop=[*"abc", name, *"de"], y=VALUES))["n"] == 6
    assert f"labelled {name!r}" in run.notes
    assert "--all-rows" in run.error("tolerance " + save(shop=[*"abcde", name], y=VALUES))


@pytest.mark.parametrize(("label", "value"), [("Overall", 50.95), ("GeoMean", 50.91), ("Max", 53.9)])
def test_a_lone_last_row(run, label, value):
    run.attempt("tolerance " + save(part=[*"abcdef", label], y=[*VALUES, value]))
    assert f"row 8 is labelled {label!r}" in run.notes


def test_a_new_level_is_no_summary(run):
    run(f"effect {save(dose=[*'aaaabbbb'], y=[30, 34, 27, 31, 3, 2, 4, 5])} --by dose")
    assert run.notes == ""


@pytest.mark.parametrize(
    "other",
    [
        {"lot": ["1A", "2A", "3A", "4A", "5A", "6A"]},
        {"id": [101, "A7", "B2", "C9", "D1", "E4"]},
        {"comment": ["", "2 cracks", "", "", "", ""]},
        {"date": [f"{day} Jan" for day in range(1, 7)]},
    ],
    ids=str,
)
def test_labels_with_digits_are_no_measurements(run, other):
    assert run.json("tolerance " + save(**other, y=VALUES))["column"] == "y"


@pytest.mark.parametrize("labels", ["S1 S2", "L1 L2 M3", "m1 m2 m3", "g2 g3"])
def test_numbered_labels_are_no_units(run, labels):
    run(f"tolerance {save(y=VALUES, where=(labels.split() * 3)[:6])}")
    assert run.notes == ""


@pytest.mark.parametrize("mark", ["n/a", "N/A", "N.A"])
def test_a_missing_first_value_is_no_unit(run, mark):
    assert run(f"tolerance {save(part=[*'abcdefg'], y=[mark, *VALUES])}").startswith("Lower tolerance limit for y: 44.")
    assert run.json("tolerance a.csv")["empty_cells"] == 1


def test_a_mistyped_level_is_shown(run):
    table = save(id=[*"aabbcc"], visit=["Pre", "post", "pre", "post", "pre", "post"], y=VALUES)
    assert "'Pre', 'post', 'pre'" in run.error(f"effect {table} --by visit --id id")


def test_a_sorted_column_makes_no_maximum_of_a_grade(run):
    grades = ["fair", "fair", "high", "high", "fair", "fair"] * 9
    run(f"tolerance {save(grade=grades, y=sorted([*range(9)] * 6))} --column y")
    assert "labelled" not in run.notes


def test_rounding_noise_makes_no_match_unlikely(run):
    cents = [4, 6, -3, -4, 4, 4, 0, -5, 4, 0, -5, 5]  # the last is the sum
    run(f"tolerance {save(y=[(40 + cent) / 100 - 0.4 for cent in cents])}")
    assert run.notes == ""


def test_a_quantity_that_is_named_like_a_batch(run):
    assert run.json("tolerance " + save(cell=[*"abcd"], charge=[120, 150, 110, 140]))["mean"] == 130
    assert "look like labels" in run.error("tolerance " + save(cell=[*"abcd"], charge=[120, 120, 121, 121]))


@pytest.mark.parametrize("first", ["<0.5", "(1.2)", "BLQ", "ND", "<LOD", "#DIV/0!"])
def test_a_first_value_is_no_header(run, first):
    for columns in {}, {"part": [*"abcdefg"]}:
        assert f"row 2, column 'y': {first!r}" in run.error("tolerance " + save(**columns, y=[first, *VALUES]))


def test_rows_without_a_label_join_no_group(run):
    found = run.json(f"effect {save(arm=[*'abab', *[''] * 4], y=[1, 2, 3, 6, *VALUES[:4]])} --by arm")
    assert [(group["n"], group["mean"]) for group in found["groups"]] == [(2, 2), (2, 4)]
    assert found["empty_cells"] == 4


@pytest.mark.parametrize(
    ("columns", "options", "words"),
    [
        ({"USUBJID": [*"123123"], "g": [*"TTTRRR"]}, "--by g", "--id USUBJID matches"),
        ({"Patient #": [*"123123"], "g": [*"TTTRRR"]}, "--by g", "--id 'Patient #' matches"),
        ({"mouse": [*"112334"], "g": [*"TTTRRR"]}, "--by g", "--id mouse takes the mean"),
        ({"g": ["a", "b", "NA"] * 2}, "--by g", "--missing NA"),
        ({"time": ["0.5", "0.50"] * 3}, "--where time=0.5 --mu 0", "'0.50' as different"),
        ({"count": [3, 9, 20, 11, 4, 1]}, "--mu 0", "frequencies"),
    ],
)
def test_rows_that_may_be_something_else(run, columns, options, words):
    run(f"effect {save(**columns, y=VALUES)} --column y {options}")
    assert words in run.notes


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        (STUDIES + "Overall,10.6,2,45,9,2.6,50", "", "of a total, taken as one more study (the first is row 4)"),
        (STUDIES + ",10.6,2,50,9,2.6,54", "", "of a total"),
        (STUDIES + "C,10,2,9,-999,2,9", "", "a d beyond 10"),
        (STUDIES, "--correlation 0.5", "'n2' left unused"),
        ("m1,sd1,n1,m2,sd2,n2,r\n10,2,20,9,2,20,0.5", "", "see --paired"),
        (STUDIES.replace("n1", "N"), "", "read from 'm1', 'sd1', 'N'"),
    ],
)
def test_tables_of_studies(run, text, options, words):
    Path("a.csv").write_text(text)
    run(f"effect --table a.csv {options}")
    assert words in run.notes


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("equivalence --cv 30% --design 2x2 --n 24", "PowerTOST is --total"),
        ("equivalence --cv 30% --design 2x2 --bounds 0.8 125", "needs its %"),
        ("equivalence --cv 30% --design 2x2 --gmr 0.05", "the ratio itself"),
        ("sample-size --test chisquare --proportions 30 50", "counts of all the cells"),
    ],
)
def test_typed_values(run, line, words):
    run.attempt(line)
    assert words in run.notes


def test_limits_in_percent(run):
    file = save(assay=["98%", "99%", "100%"])
    assert run.json(f"capability {file} --lsl 96% --usl 105%")["cpk"]["value"] == pytest.approx(1, rel=1e-14)
    assert "scale of the values" in run.error(f"capability {save(assay=[0.98, 0.99, 1])} --lsl 96%")
