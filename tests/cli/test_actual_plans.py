"""What a plan says when the textbook's power is not the real one, and the designs that are exact from the start."""

from pathlib import Path

import pytest

ANCOVA = "sample-size --test ancova --means 400 450 500 --sd 100 --covariates 10 --covariate-r2 0.81"
TEXTBOOK = ANCOVA + " --textbook"
COUNTS = "sample-size --test chisquare --proportions 0.2 0.8 --null-proportions 0.1 0.9"
CORRECTED = "--test repeated --means 10 11 13 --sds 4 5 7 --correlations 0.7 0.4 0.6"


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        (TEXTBOOK, {"n": 7, "power": 0.8904, "actual_power": 0.5874, "actual_n": 9, "exact": False}),
        (ANCOVA, {"n": 9, "power": 0.8546, "actual_power": 0.8546, "actual_n": 9, "exact": True}),
        (COUNTS, {"n": 71, "power": 0.802, "actual_power": 0.6849}),
        ("sample-size --test regression --r2 0.05 --r2-full 0.35 --tested 1 --predictors 5", {"n": 105}),
        ("sample-size --test rmsea --rmsea 0.05 --df 100 --null 0", {"n": 164, "actual_power": None, "actual_n": None}),
        ("sample-size --test correlation --r 0.3", {"n": 84, "power": 0.8003}),
        (
            "sample-size --test repeated --within 2x2 --effect AxB --means 10 10 10 12 --sd 5 --correlation 0.5",
            {"n": 101, "power": 0.8038},
        ),
        ("sample-size --test ancova --d 0.5 --covariates 1 --correlation 0.5", {"n": 49, "power": 0.8034}),
        (
            "sample-size --test anova --means 35.6 33.7 30.2 29 25.9 --sd 3.75 --contrast 4 -1 -1 -1 -1 --allocation "
            "2 1 1 1 1 --power 0.9 --alpha 0.025",
            {"total": 30, "sizes": [10, 5, 5, 5, 5], "power": 0.9465},
        ),
        ("sample-size --diff 5 --sd 8 --paired --correlation 0.7", {"n": 15, "power": 0.8277}),
        ("sample-size --diff 5 --sd 8 --design crossover", {"n": 22, "power": 0.817}),
        (
            "power --test repeated --within 2x2 --effect B --means 1 0 1 0 --sd 2 --correlation 0.8 --n 40",
            {"nc": 50, "dfd": 39},
        ),  # Superpower
        (
            "sample-size --test anova --means 5 0 0 0 --sd 5.2440442 --contrast 1 -1 -1 1 --power 0.9",
            {"n": 47},
        ),  # statpsych
        ("sample-size --d 0.75 --width 0.5", {"n": 132, "power": None}),
        ("power --d 0.6 --n 5 --cluster-size 20 --icc 0.1", {"power": 0.5902, "subjects": 200}),  # WebPower
        ("sample-size --d 0.5 --dropout 20%", {"n": 64, "enrol": 80, "enrol_total": 160}),
        ("power --d 0.5 --n 7 --ratio 3 --dropout 0.3", {"n2": 21, "enrol": 10, "enrol2": 30}),
        ("power --test chisquare --w 0.3 --df 2 --n 50", {"actual_power": None}),
        ("power --test repeated --f 0.3 --m 3 --epsilon 0.7 --n 20", {"actual_power": None}),
    ],
)
def test_known_answers(run, line, expected):
    record = run.json(line)
    assert {
        key: round(record[key], 4) if isinstance(record[key], float) else record[key] for key in expected
    } == expected


def test_the_very_next_line_gives_both_actual_figures(run):
    _, stated, actual, *_ = run(TEXTBOOK).splitlines()
    assert "89.04%" in stated
    assert all(words in actual for words in ("58.74%", "9 per group", "85.46%"))
    assert "Actual" not in run(ANCOVA) + run("sample-size --d 0.5 --sd-ratio 1.2")
    assert run.notes == ""


def test_a_table_gains_the_actual_figures_or_is_made_of_them(run):
    assert run(TEXTBOOK + " --power 0.8 0.9").splitlines()[0].split()[-4:] == ["actual", "power", "actual", "n"]
    assert [row["n"] for row in run.json(ANCOVA + " --power 0.8 0.9")["rows"]] == [9, 10]


@pytest.mark.parametrize("line", [COUNTS, "sample-size --test chisquare --proportions 45% 30% 25%"])
def test_a_saw_toothed_power_stays_above_the_target(run, line):
    n = run.json(line)["actual_n"]
    assert "does not fall back" in run(line + " --exact")
    rows = run.json(f"{line.replace('sample-size', 'power')} --exact --n {' '.join(map(str, range(n - 1, n + 45)))}")[
        "rows"
    ]
    assert rows[0]["power"] < 0.8 <= min(row["power"] for row in rows[1:])


def test_a_simulation_is_seeded_and_says_so(run):
    size = run.json(f"sample-size {CORRECTED}")
    before, at = (run.json(f"power {CORRECTED} --n {n}")["power"] for n in (size["n"] - 1, size["n"]))
    assert before < 0.8 <= at == size["power"]
    assert "seeded simulation, with a standard error of 0.20 points" in run(f"sample-size {CORRECTED}")


@pytest.mark.parametrize(
    ("line", "plain"),
    [
        (
            "--test repeated --groups 2 --within 3 --effect AxB --f 0.3",
            "--test repeated --groups 2 --m 3 --effect interaction --f 0.3",
        ),
        (
            "--test repeated --means 0 2 --sds 3 4 --correlations 0.5",
            "--diff 2 --sd 3 --sd2 4 --paired --correlation 0.5",
        ),
        (
            "--test repeated --groups 2 --m 20 --effect between --rho 0.1 --means 0 1 --sd 2",
            "--d 0.5 --cluster-size 20 --icc 0.1",
        ),
        ("--test anova --means 1 3 --sd 4 --contrast 1 -1", "--d 0.5"),
        (
            "--test anova --levels 2x2 --means 1 3 2 9 --sd 4 --contrast 1 -1 -1 1",
            "--test anova --levels 2x2 --effect AB --means 1 3 2 9 --sd 4",
        ),
        (
            "--test ancova --diff 2 --sd 4 --correlation 0.6",
            "--test ancova --f 0.3125 --groups 2 --covariates 1 --exact",
        ),
        ("--test correlation --r 0.6", "--test regression --r2 0.36 --predictors 1 --random"),
    ],
)
def test_designs_that_are_one_test_agree(run, line, plain):
    assert run.json(f"power --n 12 {line}")["power"] == pytest.approx(
        run.json(f"power --n 12 {plain}")["power"], rel=1e-12
    )


@pytest.mark.parametrize(
    ("line", "words", "followed"),
    [
        ("--test rmsea --rmsea 0.05 --df 100", "--null 0", "--test rmsea --rmsea 0.05 --df 100 {}"),
        (
            "--test regression --r2 0.3 --r2-full 0.35 --u 1 --predictors 5",
            "--r2 0.05",
            "--test regression {} --r2-full 0.35 --u 1 --predictors 5",
        ),
        ("--test regression --f2 0.3 --predictors 5", "--random", "--test regression --f2 0.3 --predictors 5 {}"),
        (
            "--test chisquare --p1 0.6 --p0 0.5",
            "--proportions 0.6 0.4 and --null-proportions 0.5 0.5",
            "--test chisquare {}",
        ),
        ("--test chisquare --p1 0.6 --p0 0.5", "--test proportions and --rates 0.6 0.5", "{}"),
        ("--f 0.3 --ratio 2:1:1", "--test anova and --allocation 2 1 1", "--f 0.3 {}"),
        ("--d 0.5 --correlation 0.5", "--test ancova", "--d 0.5 --correlation 0.5 {}"),
        ("--d 0.5 --width 1 --power 0.9", "--assurance", "--d 0.5 --width 1 {} 0.9"),
    ],
)
def test_advice_leads_to_an_answer(run, line, words, followed):
    run.attempt(f"sample-size {line}")
    assert words in run.notes
    assert run.json("sample-size " + followed.format(words.replace(" and ", " ")))["n"] > 2


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("--test logistic", "'logistic' is not supported"),
        ("--test mixed-model", "for any other, see R's simr"),
        ("--test anova --means 1 2 3 --sd 1 --contrast 1 -1", "2 values for 3 groups"),
        ("--test anova --means 1 2 3 --sd 1 --contrast 1 -1 1", "must add up to 0"),
        ("--test ancova --means 1 2 3 --sd 1 --covariates 1 --ratio 2", "is for two groups"),
        ("--test ancova --d 1 --covariates 2 --correlation 0.5", "give --covariate-r2"),
        ("--test repeated --means 1 2 3 --sds 1 1 1 --correlations 0.9 -0.9 0.9", "no data can have"),
        ("--test repeated --means 1 2 3 --sds 1 1 1 --correlations 0.9 0.9", "have 3 pairs"),
        ("--test repeated --f 0.3 --sds 1 2 3", "give --means"),
        ("--test repeated --within 2x3 --f 0.3", "a factor, A or B"),
        (f"--test repeated --means 1{' 0' * 30} --sds{' 1' * 31}", "at most 30 measurements"),
        (f"{CORRECTED} --exact --alpha{' 0.05' * 51}", "the most for an exact power is 50"),
        ("--test correlation --r 1", "strictly between"),
        ("--test correlation --r 0.3 --alternative less", "points away"),
        ("--test proportions --rates 0.5 0.50001", "--textbook gives the normal formula"),
        ("--test proportions --rates 3 2", "did you mean 0.03?"),
        ("--d 0.5 --cluster-size 20", "needs --icc"),
        ("--d 0.5 --dropout 1", "must be below 1"),
    ],
)
def test_errors(run, line, message):
    assert message in run.error(f"sample-size {line}")


@pytest.mark.parametrize(
    ("line", "label"),
    [
        (TEXTBOOK, "actual power"),
        (f"power {CORRECTED} --n 20", "true f"),
        ("power --test chisquare --proportions 70 20 10 --n 12 --exact", "true w"),
        ("power --test correlation --r -0.4 --n 30", "true correlation"),
        ("sample-size --test proportions --rates 0.3 0.1", "n per group"),
        ("sample-size --d 0.5 --width 0.5", "assurance"),
        ("sample-size --test anova --means 1 2 4 --sd 3 --allocation 2 1 1", "n in the smallest group"),
    ],
)
def test_plots(run, line, label):
    run(line + " --plot picture.svg")
    assert f"<!-- {label} -->" in Path("picture.svg").read_text()
