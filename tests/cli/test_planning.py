"""`power`, `sample-size` and `equivalence` turn what people have into the right test."""

import math

import numpy as np
import pytest
from scipy import stats

from nctdist import power


@pytest.mark.parametrize(
    ("line", "key", "printed"),
    [  # mostly the worked examples of other programs
        ("sample-size --test anova --f 0.25 --groups 10 --power 0.95", "total", 390),
        ("power --test anova --means 527.86 660.43 649.14 --sd 107.4304 --sizes 15 9 9", "power", 0.8297),
        ("power --test factorial --f 0.1 --df 8 --groups 30 --total 2283", "power", 0.9501),
        ("power --test factorial --f 0.2450722 --levels 3x3x4 --effect AxB --total 108", "power", 0.4756),
        ("sample-size --test repeated --f 0.25 --measurements 3 --epsilon 0.9 --power 0.9", "total", 39),
        ("power --test regression --r2 10% --predictors 5 --n 95", "power", 0.6736),
        ("sample-size --test regression --r2 0.05 --r2-full 0.3 --tested 4 --predictors 9 --alpha 0.01", "n", 242),
        ("power --test chi2 --df 4 --total 50 --power 0.8", "w", 0.4886),
        ("sample-size --test rmsea --rmsea 0.08 --df 20", "n", 434),
        ("equivalence --cv 0.4 --gmr 0.9 --bounds 0.75 1.3333 --design 2x2x4", "total", 30),
        ("equivalence --CV 0.4 --theta0 0.9 --theta1 0.75 --design 2x2x4 --total 30", "power", 0.8229),
        ("sample-size --d 0.2 --n 201", "n2", 8333),
    ],
)
def test_known_answers(run, line, key, printed):
    assert round(run.json(line)[key], 4) == printed


@pytest.mark.parametrize(
    ("line", "plain"),
    [
        ("--test anova --groups 3 --f2 0.0625", "--test anova --groups 3 --f 0.25"),
        ("--test anova --k 3 --eta2 20%", "--test one-way --groups 3 --f 0.5"),
        ("--test anova --means 9 11 --sd 4", "--d 0.5"),
        ("--test factorial --levels 2 3 --effect b --f 0.3", "--test anova --groups 6 --df 2 --f 0.3"),
        ("--test anova --levels 2x3 --effect A --means 1 3 --sd 4", "--test anova --groups 6 --df 1 --f 0.25"),
        (
            "--test ancova --means 1 3 --sd 4 --covariates 2 --covariate-r2 0.75",
            "--test anova --groups 2 --covariates 2 --f 0.5",
        ),
        ("--test repeated --means 0 1 --sd 2 --rho 0.875", "--d 1 --type paired"),
        ("--test regression --predictors 3 --f 0.5", "--test regression --predictors 3 --r2 0.2"),
        ("--test lm --predictors 5 --u 2 --partial-r2 0.2", "--test regression --predictors 5 --tested 2 --f2 0.25"),
        ("--test chisquare --proportions 60% 40%", "--test chisquare --w 0.2 --df 1"),
        ("--test chisquare --p1 1 1 --p0 0.2 0.8", "--test chisquare --w 0.75 --df 1"),
        ("--test chisquare --proportions 30 20 20 30 --levels 2x2", "--test chisquare --w 0.2 --df 1"),
        ("--test chisquare --cramers-v 0.1 --levels 5x6", "--test chisquare --w 0.2 --df 20"),
    ],
)
def test_forms_of_one_effect_agree(run, line, plain):
    assert run.json(f"power --n 12 {line}")["power"] == pytest.approx(run.json(f"power --n 12 {plain}")["power"])


@pytest.mark.parametrize("term", ["between", "within", "interaction"])
def test_cell_means_of_repeated_measures_by_simulation(run, term):
    means, n, trials = np.array([[0, 0.3, 0.4], [0.2, 0.7, 1.2]]), 10, 20_000
    rng = np.random.default_rng(3)
    y = means[:, None] + rng.normal(0, 0.6, (trials, 2, n, 1)) + rng.normal(0, 0.8, (trials, 2, n, 3))

    def centred(values, axis):
        return values - values.mean(axis, keepdims=True)

    part = y.mean(3, keepdims=True) if term == "between" else centred(y, 3)
    cells = part.mean(2, keepdims=True)
    effect = cells.mean(1, keepdims=True) if term == "within" else centred(cells, 1)
    dfn, dfd = (1, 18) if term == "between" else (2, 36)
    top, bottom = ((np.broadcast_to(values, y.shape) ** 2).sum((1, 2, 3)) for values in (effect, part - cells))
    design = f"power --test repeated --groups 2 --measurements 3 --effect {term} --n {n} --correlation 0.36"
    record = run.json(f"{design} --means {' '.join(map(str, means.flat))} --sd 1")
    rejected = top / dfn / (bottom / dfd) > stats.f.isf(0.05, dfn, dfd)
    assert rejected.mean() == pytest.approx(record["power"], abs=4 * math.sqrt(0.25 / trials))
    assert run.json(f"{design} --eta2 {record['eta2']}")["power"] == pytest.approx(record["power"])


def test_an_answer_states_its_sizes_and_convention(run):
    text = run("sample-size --test repeated --f 0.25 --measurements 4 --groups 2 --effect interaction")
    assert "12 per group (24 in total)" in text
    assert "Convention: f is over the SD of one measurement" in text


def test_a_total_is_split(run):
    assert run.json("power --d 0.5 --total 41") == run.json("power --d 0.5 --n 21 --n2 20")
    assert run.json("power --d 0.5 --paired --total 41") == run.json("power --d 0.5 --paired --n 41")
    assert run.json("equivalence --cv 0.3 --design 2x3x3 --total 24")["n"] == 8


def test_the_second_group_of_an_equivalence_study(run):
    n2 = run.json("equivalence --sd 1 --bounds -0.5 0.5 --n 60 --power 0.8")["n2"]
    assert power.tost(0, 1, 60, n2 - 1, bounds=(-0.5, 0.5)) < 0.8 <= power.tost(0, 1, 60, n2, bounds=(-0.5, 0.5))


def test_several_values_give_every_combination(run):
    rows = run.json("power --d 0.5 0.8 --n 20 30 40")["rows"]
    assert [row.pop("given") for row in rows] == [{"d": d, "n": n} for d in (0.5, 0.8) for n in (20, 30, 40)]
    assert rows[4] | {"notes": [], "note_kinds": []} == run.json("power --d 0.8 --n 30")


def test_a_table_shows_what_varies_and_states_the_rest(run):
    header, first, _, *rest = run("sample-size --d 0.5 --alpha 5% 1%").splitlines()
    assert " ".join(header.split()) == "alpha d target n per group total power"
    assert first.split() == ["5%", "0.5", "80%", "64", "128", "80.15%"]
    assert "Two-sample t test, two-sided." in rest


@pytest.mark.parametrize(
    ("line", "remark"),
    [
        ("power --test regression --f 0.15 --predictors 2 --n 50", "--f was squared"),
        ("power --test regression --f2 0.15 --tested 2 --n 50", "give --predictors"),
        ("power --test anova --f 0.2 4.5 --groups 3 --n 9", "is it an F statistic?"),
        ("power --test anova --f 0.2 --groups 3 --total 50", "does not divide among 3 groups"),
        ("power --test anova --means 1 2 4 --sd 2 --n 15 9 12", "are --sizes"),
        ("power --test anova --means 1 2 4 --sd 2 3 2.5 --n 15", "give their pooled SD"),
        ("power --test ancova --means 1 2 --sd 2 --covariates 1 --n 9", "give --covariate-r2"),
        ("sample-size --test repeated --eta2 0.05 --measurements 3", "would take it for --f 0.2294"),
        ("sample-size --test repeated --f 0.2 --measurements 3", "give --correlation"),
        ("sample-size --test rmsea --rmsea 8 --df 9", "a percentage needs its %"),
        ("power --d 0.1 --n 100,200", "read as one number"),
    ],
)
def test_notes(run, line, remark):
    run(line)
    assert remark in run.notes


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("--w 0.3", "--w is for --test chisquare, not t"),
        ("--test anova --groups 3 --d 0.5", "--d is for --test t or ancova, not anova"),
        ("--test anova --groups 3 --f 0.2 --alternative greater", "is for two groups or for one --contrast"),
        ("--test anova --groups 3 --f 0.2 --correlation 0.5", "ancova, repeated or correlation, not anova"),
        ("--test anova --groups 3 --f 0.2 --sd 2", "which is in standard deviations already"),
        ("--test anova --groups 3 --f 0.2 --eta2 0.1", "another form of the effect"),
        ("--test anova --groups 3 --f 0.2 --n 20", "the question of power takes a size"),
        ("--test anova --groups 3 --eta2 6", "did you mean 0.06?"),
        ("--test anova --groups 3", "give the effect: --f, --f2, --eta2 or --means"),
        ("--test anova --f 0.2", "needs --groups"),
        ("--test anova --groups 4 --means 1 2 3 --sd 1", "the design needs 4"),
        ("--test anova --groups 4 --df 1 --means 1 2 3 5 --sd 1", "give --levels"),
        ("--test factorial --groups 6 --f 0.2", "needs --levels and --effect"),
        ("--test factorial --levels 2x3 --effect C --f 0.2", "a factor, A or B"),
        ("--test factorial --levels 2x2 --effect AB --means .1 .2 .3 .4 --sd 1", "--means gives no effect"),
        ("--test ancova --groups 3 --f 0.2", "number of --covariates"),
        ("--test repeated --groups 2 --measurements 3 --f 0.2", "give --effect"),
        ("--test repeated --groups 2 --m 3 --f 0.2 --effect between --epsilon 0.7", "no bearing"),
        ("--test regression --r2 0.05 --tested 1 --predictors 4", "needs --r2-full"),
        ("--test regression --f2 0.05 --r2-full 0.3 --predictors 4", "without --r2"),
        ("--test chisquare --proportions 0.3 0.5", "add up to 0.8"),
        ("--test chisquare --proportions 1 2 3 4 --df 1", "needs --null-proportions"),
        ("--test chisquare --cramers-v 0.2 --df 4", "--levels 2x3"),
        ("--test f --f 0.2", "give anova, repeated or regression"),
        ("--d 0.2 --n 150", "no second group is large enough"),
        ("--d 0.5 0", "at d = 0: --d gives no effect"),
    ],
)
def test_errors(run, line, message):
    assert message in run.error(f"sample-size {line}")
