"""What people type means what they think it does, or the answer comes with a note."""

import math
import re
from pathlib import Path

import numpy as np
import pytest
from scipy import stats


def test_a_paired_cv_is_within_subjects(run):
    record = run.json("equivalence --cv 0.2 --design paired")
    assert (record["n"], round(record["power"], 4)) == (19, 0.8161)
    rng, trials = np.random.default_rng(1), 40_000
    test, reference = rng.normal(0, math.sqrt(math.log(1.04)), (2, trials, 19)) + rng.normal(0, 1, (trials, 19))
    differences = test + math.log(0.95) - reference
    reach = stats.t.ppf(0.95, 18) * differences.std(axis=1, ddof=1) / math.sqrt(19)
    shown = abs(differences.mean(axis=1)) + reach < math.log(1.25)
    assert shown.mean() == pytest.approx(record["power"], abs=4 * math.sqrt(0.15 / trials))


@pytest.mark.parametrize(
    ("line", "plain", "remark"),
    [
        ("equivalence --cv 8 --design crossover", "equivalence --cv 800% --design crossover", "type 8%"),
        ("equivalence --cv 0.4", "equivalence --cv 0.4 --design parallel", "needs --design crossover"),
        ("equivalence --sd 9 --bounds -4 inf", "equivalence --sd 9 --bounds -4 inf --alpha 0.05", "--alpha 0.025"),
        ("plan --aql 0.25 --rql 0.65", "plan --aql 25% --ltpd 65%", "type 0.25% and 0.65%"),
        ("plan --aql 0.25% --rql 0.65", "plan --aql 0.25% --rql 65%", "type 0.65%"),
        ("effect --t 2.7 --n 35 --n 29", "effect --t 2.7 --n 29", "only the last counts; a second group's is --n2"),
        ("effect scores.csv", "effect scores.csv --mu 0", "compared with 0"),
        ("power --d 1 --n 2.000", "power --d 1 --n 2", "2.000 was read as 2"),
        ("power --d 5 --sd 8 --n 9", "power --diff 40 --sd 8 --n 9", "is --diff"),
        ("power --d 1 --n 9 --design one-sample --paired", "power --d 1 --n 9 --paired", "--design was given 2 times"),
        (
            "tolerance pressure.csv --column before --column after",
            "tolerance pressure.csv --column after",
            "--column was given 2 times",
        ),
    ],
)
def test_a_likely_slip_is_answered_with_a_note(run, line, plain, remark):
    expected = run.json(plain)
    assert (expected["notes"], run.notes) == ([], "")
    record = run.json(line)
    assert record | {"notes": [], "note_kinds": []} == expected
    assert run.notes == f"nctdist: note: {record['notes'][0]}\n"
    assert remark in run.notes


@pytest.mark.parametrize(
    ("line", "remark"),
    [
        ("power --d 1 --n 9 --alpha 0.95", "did you mean 0.05?"),
        ("sample-size --d 1 --power 0.2", "did you mean 0.8?"),
        ("tolerance --n 9 --confidence 0.05", "did you mean 0.95?"),
        ("plan --aql 1% --rql 5% --beta 0.9", "did you mean 0.1?"),
        ("power --d 1 --n 9 --alternative less", "the other sign"),
        ("equivalence --cv 0.2 --paired --alpha 0.1", "80% interval"),
        ("equivalence --sd 0.2 --diff 1 --bounds 0.8 1.25", "go with --cv"),
        ("equivalence --cv 0.2 --paired --gmr 95 --n 9", "not inside the bounds"),
        ("tolerance --n 9 --mean 412 --sd 9.5 --log", "those of the natural logarithms"),
        ("cdf 1 --df 3 --df 4 --nc 0", "--df was given 2 times"),
        ("cdf --table points.csv --column x=nc --column x=x", "only the last counts"),
    ],
)
def test_other_notes(run, line, remark):
    run(line)
    assert remark in run.notes


@pytest.mark.parametrize(
    ("line", "plain"),
    [
        ("power --d 0.1 --n 1,000 --alternative two.sided", "power --d 0.1 --n 1000"),
        ("power --d 1 --n 9 --alternative larger", "power --d 1 --n 9 --alternative greater"),
        ("sample-size --d 1 --ratio 3:2 --design parallel", "sample-size --d 1 --ratio 1.5"),
        ("sample-size --d 1 --paired", "sample-size --d 1 --design paired"),
        ("equivalence --cv 0.2 --design 2x2", "equivalence --cv 0.2 --design crossover"),
        ("tolerance --n 9 --side two-sided", "tolerance --n 9 --side both"),
        ("tolerance strength.csv --by lot --by LOT", "tolerance strength.csv --by lot"),
        ("help", "--help"),
        ("help sample_size", "sample-size --help"),
    ],
)
def test_other_spellings(run, line, plain):
    assert run(line) == run(plain)


def test_help_puts_the_tasks_first(run):
    text = run("--help")
    assert re.findall(r"(?m)^(\w[\w ]*\w).*:\n  (\S+)", text)[:2] == [("tasks", "power"), ("the distributions", "cdf")]


def test_factors_cross(run):
    Path("a.csv").write_text("t,c,y\nT,dry,1\nT,wet,5\nC,dry,20\nT,dry,3\nT,wet,8\nC,dry,22\n")
    groups = run.json("tolerance a.csv --by t --by c")["groups"]
    assert [(group["group"], group["mean"]) for group in groups] == [("T, dry", 2), ("T, wet", 6.5), ("C, dry", 21)]
    assert groups[1]["levels"] == {"t": "T", "c": "wet"}
    assert run.json("effect a.csv --by t --by c --groups C,dry T,dry")["d"] == pytest.approx(19 / math.sqrt(2))
