"""Whole jobs: a protocol, its result, and a verification. Published values name their sources."""

import math
import tracemalloc
from pathlib import Path

import mpmath as mp
import numpy as np
import pandas as pd
import pytest
from scipy import stats

from nctdist import studies

pytestmark = pytest.mark.filterwarnings("ignore::nctdist.studies.StudyWarning")

CONTRAST = "--test repeated --means 3 0 0 0 --sd 3.873 --correlation 0.8 --contrast 1 -1 -1 1 --power 0.95"
HOTELLING = "--test hotelling --distance 0.5 --outcomes 3 --design one-sample"


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("sample-size --diff 5 --sd 9.105 --sd-df 22 --power 0.9", {"n": 80, "power": 0.9019}),
        ("power --diff 5 --sd 9.105 --sd-df 22 --n 71", {"power": 0.8701}),
        ("sample-size --diff 5 --sd 9.105 --sd-df 22 --power 0.9 --assurance 0.8", {"n": 95}),
        ("equivalence --cv 0.3 --design crossover --sd-df 28", {"total": 42, "power": 0.8063}),  # PowerTOST
        ("sample-size --sd 9 --half-width 6 --confidence 0.99", {"n": 32}),  # statpsych
        (f"sample-size {CONTRAST}", {"n": 20}),  # statpsych
        (f"power {HOTELLING} --n 50", {"power": 0.8228}),  # Real Statistics
        (f"sample-size {HOTELLING} --power 0.95", {"n": 73}),
        ("effect --cv 2% --n 6", {"low": 0.012483, "high": 0.049083}),
        ("effect --t 0.5 --n 20 --n2 20 --bayes", {"bayes_factor": 0.34113}),
        ("effect --t 0.5 --n 20 --n2 20 --bayes --alternative greater", {"bayes_factor": 0.45736}),
        ("effect --t 0.5 --n 20 --n2 20 --bayes --alternative less", {"bayes_factor": 0.2249}),
        ("effect --t 1000 --n 100 --n2 100 --bayes", {"log_bayes_factor": 836.05360697867}),
        (
            "sample-size --test tolerance --mean 21 --sd 2 --lsl 15 --coverage 0.95 --power 0.9",
            {"n": 19, "power": 0.9044},
        ),
        ("tolerance --coverage 0.95 --nonparametric", {"n": 59}),  # EnvStats
        ("tolerance --coverage 0.95 --nonparametric --side both", {"n": 93}),
        ("tolerance --coverage 0.95 --nonparametric --n 30", {"rank": 1, "achieved_confidence": 0.78536}),  # 1 - 0.95³⁰
        ("tolerance --nonparametric --n 30", {"achieved_coverage": 0.90497}),  # the 30th root of 0.05
        ("plan --n 259 --k 3.44914 --lsl 0.09 --usl 0.11", {"max_sd": 0.0027595}),  # Minitab
    ],
)
def test_known_answers(run, line, expected):
    record = run.json(line)
    assert {key: round(record[key], len(str(value).partition(".")[2])) for key, value in expected.items()} == expected


def test_a_table_of_plans_is_saved(run):
    run("sample-size --sd 1 --half-width 0.25 0.5 1 --design one-sample --output plans.xlsx")
    assert pd.read_excel("plans.xlsx", engine="openpyxl")["observations"].tolist() == [64, 18, 7]  # EnvStats


@pytest.mark.parametrize(
    ("words", "key"),
    [("--test ancova --covariates 1 --correlation 0.4 --n 50", "d"), ("--test rmsea --df 20 --n 200", "rmsea")],
)
def test_an_effect_is_found_with_no_more_than_its_power_needs(run, words, key):
    found = run.json(f"power {words} --power 0.8")[key]
    assert run.json(f"power {words} --{key} {found!r}")["power"] == pytest.approx(0.8, rel=1e-10)


@pytest.mark.parametrize(
    ("design", "sentence"),
    [
        ("repeated --groups 2 --m 3 --effect between", "the measurements are 1, 2, 3 in group 1; 4, 6, 9 in group 2."),
        ("factorial --levels 3x2 --effect A", "the levels of B are 1, 2 at A1; 3, 4 at A2; 6, 9 at A3."),
        ("factorial --levels 2x4x3 --effect AxC", "the levels of C are 1, 2, 3 at A1; 4, 6, 9 at A2."),
        ("factorial --levels 6x2 --effect A", None),
        ("anova", None),
    ],
)
def test_crossed_means_are_repeated_in_their_cells(run, design, sentence):
    lines = run(f"sample-size --test {design} --means 1 2 3 4 6 9 --sd 5").splitlines()
    found = [line.removeprefix("The means over ") for line in lines if line.startswith("The means")]
    assert found == ([sentence] if sentence else [])


def test_lost_clusters_are_told_from_lost_subjects(run):
    assert "whole clusters" in run("sample-size --d 0.4 --cluster-size 20 --icc 0.05 --dropout 20%") + run.notes
    assert "--cluster-size" in run.notes


def test_many_means_take_memory_in_proportion():
    tracemalloc.start()
    studies.sample_size(test="anova", means=np.arange(10_000) % 3, sd=9)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 50 * 2**20


def t_above(t, df):
    tail = mp.betainc(df / 2, 0.5, 0, df / (df + t * t), regularized=True) / 2
    return float(tail if t > 0 else 1 - tail)


@pytest.mark.parametrize("welch", [False, True])
def test_a_difference_and_its_margin_in_units(run, welch):
    x, y = ([mp.mpf(v) for v in group] for _, group in pd.read_csv("scores.csv").groupby("group", sort=False).score)
    (mx, vx, n), (my, vy, m) = (
        (mp.fsum(v) / len(v), mp.fsum((a - mp.fsum(v) / len(v)) ** 2 for a in v), len(v)) for v in (x, y)
    )
    df, error = mp.mpf(n + m - 2), mp.sqrt((vx + vy) / (n + m - 2) * (mp.mpf(1) / n + mp.mpf(1) / m))
    if welch:
        a, b = vx / (n - 1) / n, vy / (m - 1) / m
        df, error = (a + b) ** 2 / (a * a / (n - 1) + b * b / (m - 1)), mp.sqrt(a + b)
    ask = "effect scores.csv --column score --by group" + (" --unequal-variances" if welch else "")
    found = run.json(f"{ask} --margin -2 11")
    test = found["equivalence"]
    assert found["diff"] == pytest.approx(float(mx - my), rel=1e-13)
    assert t_above((mx - my - found["diff_low"]) / error, df) == pytest.approx(0.025, rel=1e-12)
    assert t_above((test["high"] - mx + my) / error, df) == pytest.approx(0.05, rel=1e-12)
    assert test["p"] == pytest.approx(t_above((11 - mx + my) / error, df), rel=1e-12)
    assert not test["equivalent"]
    one_sided = run.json(f"{ask} --margin 2 --better higher --alpha 0.025")["equivalence"]
    assert one_sided["p"] == pytest.approx(t_above((mx - my + 2) / error, df), rel=1e-12)
    assert one_sided["equivalent"]


def test_a_pilots_sd_comes_with_its_df(run):
    found = run.json("effect --mean 12 --sd 3 --n 10 --mean2 9 --sd2 4 --n2 10")
    assert (found["diff"], found["sd"], found["sd_df"]) == (pytest.approx(3), pytest.approx(math.sqrt(12.5)), 18)


def test_the_test_of_a_margin_has_the_power_that_was_planned(wild):
    plan = studies.equivalence(diff=0.3, sd=2, margin=2, n=15)
    x, y = wild.rng.normal([[[0.3]], [[0]]], 2, (2, 20_000, 15))
    table = {"m1": x.mean(1), "sd1": x.std(1, ddof=1), "m2": y.mean(1), "sd2": y.std(1, ddof=1)}
    rows = pd.DataFrame(studies.effect(table=pd.DataFrame(table).assign(n1=15, n2=15), margin=2).rows)
    assert np.mean(rows.p_equivalence < 0.05) == pytest.approx(plan.power, abs=0.014)
    assert np.mean((rows.diff_low < 0.3) & (rows.diff_high > 0.3)) == pytest.approx(0.95, abs=0.006)


def test_wide_and_long_forms_agree(run):
    long = pd.read_csv("growth.csv")
    wide = long.pivot(index=["plant", "feed"], columns="week", values="height").add_prefix("w").reset_index()
    weeks = list(wide)[2:]
    expected = studies.effect(long, column="height", by=["feed", "week"], id="plant").terms
    for options in {"by": "feed"}, {"between": "feed", "id": "plant"}:
        found = studies.effect(wide, stack=weeks, **options)
        assert [term["f"] for term in found.terms] == pytest.approx([term["f"] for term in expected], rel=1e-12)
    wide.loc[3, weeks[1]] = np.nan
    assert studies.effect(wide, stack=weeks).used["left_out"] == {"empty_cell": 1}
    pairs = run.json("effect pressure.csv --column after --versus before --paired")
    assert run.json("effect pressure.csv --stack after before") == pairs


def test_a_correlation_of_two_columns_in_pieces_and_at_any_scale(monkeypatch):
    monkeypatch.setattr("nctdist._tables.reader._CHUNK_ROWS", 2)
    rng = np.random.default_rng(6)
    x = rng.normal(size=50)
    x, y = 1e9 + x / 100, 1e-200 * (x + rng.normal(size=50))
    with mp.workdps(50):
        a, b = ([mp.mpf(v) - mp.fsum(values.tolist()) / 50 for v in values] for values in (x, y))
        r = mp.fdot(a, b) / mp.sqrt(mp.fdot(a, a) * mp.fdot(b, b))
    answer = studies.effect({"x": [*x, 1e9], "y": [*y, None]}, column="x", versus="y", association=True)
    assert (answer.r, answer.n) == (pytest.approx(float(r), rel=1e-14), 50)
    assert answer.low == studies.effect(r=answer.r, n=50).low


def test_the_limits_of_a_cv_cover_it(wild):
    data = wild.rng.normal(10, 2, (400, 6))
    limits = [studies.effect(cv=cv, n=6, confidence=0.8) for cv in data.std(1, ddof=1) / data.mean(1)]
    assert np.mean([one.low < 0.2 < one.high for one in limits]) == pytest.approx(0.8, abs=0.08)


def test_a_verdict_against_a_specification(run):
    ask = "tolerance strength.csv --column strength"
    low, high = run.json(ask)["low"], run.json(f"{ask} --side upper")["high"]
    verdicts = [
        run.json(f"{ask} {limits}") for limits in (f"--lsl {low!r}", f"--lsl {low + 1e-9}", f"--usl {high + 1}")
    ]
    assert [(one["side"], one["passes"]) for one in verdicts] == [("lower", True), ("lower", False), ("upper", True)]
    both = run.json(f"{ask} --lsl {low} --usl {high}")
    assert (both["side"], both["passes"]) == ("both", False)
    assert run.json(ask)["passes"] is None
    assert not run.json(f"{ask} --lsl 0 --nonparametric --coverage 0.95")["passes"]  # too few for the confidence
    groups = run.json(f"{ask} --by lot --lsl {low}")
    assert groups["passes"] == all(group["low"] >= low for group in groups["groups"])


def test_limits_by_rank_have_their_confidence(wild):
    plan = studies.tolerance(nonparametric=True, side="both", n=100)
    ordered = np.sort(wild.rng.random((20_000, 100)))
    held = ordered[:, -plan.rank] - ordered[:, plan.rank - 1]
    assert np.mean(held >= 0.9) == pytest.approx(plan.achieved_confidence, abs=0.005)
    assert np.mean(held >= plan.achieved_coverage) == pytest.approx(0.95, abs=0.006)


def test_too_few_ranks_are_not_told_how_to_pass(run):
    assert "passes" not in run("tolerance --nonparametric --coverage 0.95 --lsl 15 --n 58")
    assert "passes if the lowest value" in run("tolerance --nonparametric --coverage 0.95 --lsl 15 --n 59")


def test_the_rule_for_two_limits_has_its_risks(wild):
    plan = studies.plan(aql=0.01, rql=0.1, lsl=-1, usl=1)
    n = plan.n

    def outside(q):
        return stats.beta.cdf(0.5 - q * math.sqrt(n) / (2 * (n - 1)), n / 2 - 1, n / 2 - 1)

    for defective, accepted in (0.01, 1 - plan.centred_alpha), (0.1, plan.centred_beta):
        items = wild.rng.normal(0, 1 / stats.norm.isf(defective / 2), (40_000, n))
        mean, sd = items.mean(1), items.std(1, ddof=1)
        accept = outside((1 - mean) / sd) + outside((1 + mean) / sd) <= plan.m
        assert accept.mean() == pytest.approx(accepted, abs=0.006)
        assert sd[accept].max() <= plan.max_sd
        lots = {"lot": np.arange(150).repeat(n), "y": items[:150].ravel()}
        verdicts = studies.plan(lots, column="y", by="lot", k=plan.k, lsl=-1, usl=1).groups
        assert [lot["accept"] for lot in verdicts] == accept[:150].tolist()


def test_the_verdict_on_a_lot(run):
    assert run.json("plan --n 20 --mean 5 --sd 1 --k 2 --usl 7")["accept"]
    assert run("plan --n 20 --mean 5 --sd 1 --k 2.001 --usl 7").startswith("Reject the lot")
    assert not run.json("plan --n 20 --mean 5 --sd 1 --k 2 --lsl 3 --usl 7")["accept"]  # though each limit passes alone
    found = run.json("plan shafts.csv --column diameter --aql 1% --rql 5% --usl 10.05")
    assert (found["n"], found["used"]["rows"]) == (40, 40)
    assert "the plan is for n = 55" in found["notes"][0]


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("effect scores.csv --period period", "replicateBE"),
        ("effect scores.csv --design crossover", "replicateBE"),
        ("effect scores.csv --wilcoxon", "SciPy"),
        ("effect scores.csv --manova", "statsmodels"),
        ("effect scores.csv --by group --margin 3 --covariate baseline", "statsmodels"),
        ("effect scores.csv --by group --margin 0.8 1.25 --log", "--margin -0.22314 0.22314"),
        ("equivalence --cv 40% --scaled", "PowerTOST"),
        ("equivalence --sd 10 --margin 4 --alternative greater", "--better"),
        ("equivalence --sd 10 --margin 3 4", "two values of --margin are a low and a high bound"),
        ("sample-size --test tolerance --mean 21 --sd 2 --lsl 19", "under 90% of the units meet"),
        ("tolerance --n 1 --mean 3 --sd 1", "--n must"),
        ("power --test repeated --groups 3 --m 3 --effect interaction --f 0.3 --n 9 --multivariate", "GLIMMPSE"),
        ("effect --d 0.2 --n 9 --margin 1", "--margin cannot be used with --d, which has no units"),
        ("effect --t 2 --df 9 --bayes", "--n"),
        ("effect --t 2 --n 9 --prior-scale 1", "without --bayes"),
        ("effect scores.csv --by group --welch --bayes", "--bayes"),
        ("effect scores.csv --by group --margin -1", "--margin"),
        ("effect scores.csv --by group --better higher", "--better"),
        ("effect strength.csv --by lot --margin 1", "--groups"),
        ("effect pressure.csv --stack after", "--stack takes two"),
        ("effect --cv -1 --n 5", "--cv"),
        ("tolerance --mean 21 --sd 2 --lsl 15", "--test tolerance"),
        ("tolerance --n 9 --lsl 3", "--mean and --sd"),
        ("tolerance strength.csv --side lower --usl 500", "--usl"),
        ("tolerance strength.csv --batch lot --lsl 1 --usl 500", "--batch"),
        ("plan shafts.csv --column diameter --k 2", "--lsl"),
        ("plan shafts.csv --column diameter --lsl 9", "--k"),
        ("plan --n 2 --k 1 --lsl 0 --usl 1", "--n of 3"),
        ("sample-size --test correlation --r 0.3 --sd-df 9", "--sd-df"),
    ],
)
def test_refusals(run, line, words):
    assert words in run.error(line)


@pytest.mark.parametrize(
    ("margin", "claim"),
    [
        ("3", "Equivalence"),
        ("3 --better lower", "Non-inferiority"),
        ("1 inf", "Superiority"),
        ("-inf 0", "Superiority"),
    ],
)
def test_a_test_of_a_margin_is_named_by_its_claim(run, margin, claim):
    assert run(f"effect scores.csv --by group --margin {margin}").startswith(f"{claim}: ")


def test_a_mistyped_label_that_makes_a_third_group_is_named(run):
    scores = Path("scores.csv")
    scores.write_text(scores.read_text().replace("treated", "traeted", 1))
    assert "'traeted' has one value" in run.error("effect scores.csv --by group --margin 3")


def test_ratios_are_not_taken_for_a_margin_in_silence(run):
    run("effect scores.csv --by group --margin 0.8 1.25")
    assert "--margin -0.22314 0.22314" in run.notes
    run("effect --mean 1.02 --sd 0.1 --n 12 --margin 0.8 1.25")  # where they are bounds on the mean itself
    assert not run.notes


def test_a_size_for_precision_says_when_it_makes_no_use_of_the_pilot(run):
    ask = "sample-size --sd 9 --half-width 6"
    assert run.json(f"{ask} --sd-df 10")["n"] == run.json(ask)["n"]
    run(f"{ask} --sd-df 10")
    assert "--assurance" in run.notes
    assert run.json(f"{ask} --sd-df 10 --assurance 0.8")["n"] > run.json(f"{ask} --assurance 0.8")["n"]
    assert not run.notes


def test_widened_bounds_draw_a_note_on_scaled_rules(run):
    run("equivalence --cv 45% --bounds 0.7215 1.3859 --design 2x2x4")
    assert "need more subjects" in run.notes


@pytest.mark.parametrize(
    "line",
    [
        "effect pressure.csv --column after --versus before --association",
        "effect pressure.csv --stack after before --anova",
        "tolerance strength.csv --column strength --lsl 380",
        "plan shafts.csv --column diameter --k 2 --lsl 9.95 --usl 10.05",
        "plan --n 30 --k 2 --lsl 9.95 --usl 10.05",
        "sample-size --d 0.5 --sd-df 20",
        "sample-size --sd 9 --half-width 6",
        "sample-size --test tolerance --mean 21 --sd 2 --lsl 15",
    ],
)
def test_plots(run, line, tmp_path):
    run(f"{line} --plot picture.svg")
    assert "<svg" in (tmp_path / "picture.svg").read_text(encoding="utf-8")
