"""Each command hands its options to the library, and reports what comes back."""

import math
import os
import re
import subprocess
import sys
from pathlib import Path

import mpmath
import numpy as np
import pandas as pd
import pytest

import nctdist
from nctdist import intervals, power, sampling, tolerance
from nctdist._cli import main
from nctdist._studies.distributions.functions import FUNCTIONS

APPLICATIONS = ["power", "sample-size", "equivalence", "effect", "tolerance", "capability", "plan"]
VALUES = {"x": 2, "df": 7.5, "nc": 0.5, "p": 0.9, "q": 0.1, "logp": -3, "logq": -4, "k": 3}


@pytest.mark.parametrize("name", [name for name in FUNCTIONS if name != "explain"])
def test_functions(run, name):
    first, *others = arguments = FUNCTIONS[name].arguments
    words = [f"--df {VALUES['df']}" if first == "df" else str(VALUES[first]), *(f"--{a} {VALUES[a]}" for a in others)]
    expected = float(getattr(nctdist, name)(**{a: VALUES[a] for a in arguments}))
    assert run(f"{name.replace('_', '-')} {' '.join(words)}") == f"{expected!r}\n"
    assert run.json(f"{name} {' '.join(words)}") == [{a: VALUES[a] for a in arguments} | {name: expected}]


@pytest.mark.parametrize("name", [*APPLICATIONS, "cdf", "explain", "nc_from_sf", "moment", "rvs"])
def test_examples_in_help_run(run, name):
    examples = re.findall(r"^  nctdist (.*)", run(f"{name} --help"), re.MULTILINE)
    assert examples
    for example in examples:
        run(example)


def test_negative_numbers_anywhere(run):
    expected = nctdist.cdf([-1e-5, -np.inf, -0.5], 3, -2e-3).tolist()
    assert list(map(float, run("cdf -1e-5 --df 3 -inf --nc -2E-3 -.5").split())) == expected
    assert run("cdf --nc -inf --df inf -- -1") == "1.0\n"


def test_json_spells_infinity_and_nan(run):
    assert run.json("ppf 0 --df inf --nc 1") == [{"p": 0, "df": "Infinity", "nc": 1, "ppf": "-Infinity"}]
    assert run.json("mean --df 1 --nc 1")[0]["mean"] is None


def test_explain(run):
    assert run.json("explain 1 --df 10 --nc 5")[0].items() >= nctdist.explain(1, 10, 5)._asdict().items()


def test_digits_take_the_decimals_as_typed(run):
    with mpmath.workdps(60):
        assert run("cdf 0 --df 3 --nc 0.1 --digits 40").strip() == mpmath.nstr(
            mpmath.ncdf("-0.1"), 40, strip_zeros=False
        )


def test_draws(run):
    assert run.json("rvs --df 5 --nc 2 --size 4 --seed 7") == nctdist.rvs(5, 2, 4, rng=7).tolist()
    assert run.json("rvs --df 5 --nc 2 --size 0") == []


def test_power_and_size(run):
    test = {"alpha": 0.01, "alternative": "less", "sd_ratio": 1.5}
    options = "--sd 8 --sd2 12 --alpha 1% --alternative less"
    size = power.ttest_size(-0.625, 0.9, ratio=2, **test)._asdict()
    assert run.json(f"sample-size --diff -5 --power 0.9 --ratio 2 {options}").items() >= size.items()
    assert run.json(f"power --diff -5 --n {size['n']} --n2 {size['n2']} {options}").items() >= size.items()
    assert run.json(f"power --n 9 --power 0.7 {options}")["diff"] == 8 * power.ttest_effect(9, 0.7, **test)


def test_equivalence_on_either_scale(run):
    logs = {"bounds": (math.log(0.8), math.log(1.25)), "design": "crossover"}
    expected = power.tost(math.log(0.95), math.sqrt(math.log(1.0625)), 10, 12, **logs)
    assert run.json("equivalence --cv 25% --design crossover --n 10 --n2 12")["power"] == pytest.approx(expected)
    size = power.tost_size(1, 9, 0.9, bounds=(-np.inf, 4), ratio=2)
    record = run.json("equivalence --diff 1 --sd 9 --bounds -inf 4 --power 0.9 --ratio 2")
    assert (record["n"], record["n2"], record["power"]) == size[:3]


def test_effect(run):
    def check(line, expected):
        record = run.json(line)
        assert [record[field] for field in expected._fields] == pytest.approx(expected, rel=1e-13)

    scores, pressure = pd.read_csv("scores.csv").set_index("group").score, pd.read_csv("pressure.csv")
    expected = intervals.effect_size(scores["treated"], scores["control"])
    check("effect scores.csv --column score --by group", expected)
    check(f"effect --t {expected.t} --n 16 --n2 14", expected)
    check(
        "effect scores.csv --by group --groups control treated",
        intervals.effect_size(scores["control"], scores["treated"]),
    )
    check("effect scores.csv --mu 70 --confidence 0.9", intervals.effect_size(scores, mu=70, confidence=0.9))
    columns = "effect pressure.csv --column after --versus before"
    check(columns, intervals.effect_size(pressure.after, pressure.before))
    check(columns + " --paired", intervals.effect_size(pressure.after, pressure.before, paired=True))


def test_tolerance(run):
    record = run.json("tolerance strength.csv --column strength --by lot --side both --log --coverage 0.99")
    lots = pd.read_csv("strength.csv").dropna().groupby("lot").strength
    for group, (lot, data) in zip(record["groups"], lots, strict=True):
        expected = tolerance.limits(data, 0.99, 0.95, side="both", log=True)
        assert group["group"] == lot
        assert [group[key] for key in expected._fields] == pytest.approx(expected, rel=1e-14)
    assert record["empty_cells"] == 1
    assert run.json("tolerance --n 9 --mean 10 --sd 2 --df 20")["low"] == 10 - 2 * tolerance.factor(9, 0.9, 0.95, df=20)


def test_a_group_too_small_leaves_the_others_their_limits(run):
    Path("a.csv").write_text("lot,y\nA,1\nA,2\nB,3\n")
    assert "No limit: too few values in lot 'B'" in run("tolerance a.csv --by lot")
    assert [group["low"] is None for group in run.json("tolerance a.csv --by lot")["groups"]] == [False, True]


def test_a_limit_keeps_the_digits_that_vary(run):
    assert "limit: 1000000.0076" in run("tolerance --n 10 --mean 1000000.01 --sd 0.001")


def test_plan(run):
    plan = sampling.plan(0.005, 0.03, beta=0.05)
    record = run.json("plan --aql 0.5% --rql 3% --beta 0.05")
    assert record.items() >= plan._asdict().items()
    assert run.json(f"plan --aql 0.5% --rql 3% --n {plan.n} --k {plan.k}") == record


@pytest.mark.parametrize(
    ("line", "label"),
    [
        ("power --d -0.5 --n 20", "true effect d"),
        ("power --diff 5 --sd 8 --n 20 30", "true difference, in the units of the data"),
        ("power --test rmsea --rmsea 0.01 0.08 --df 20 --n 200 400", "n = 400"),
        ("power --test regression --predictors 3 --n 50 --power 0.8", "true f^2"),
        ("sample-size --test ancova --f 0.2 0.4 --groups 3 --covariates 9", "f = 0.4"),
        ("sample-size --d 0.5 --n 40", "n in the second group"),
        ("effect strength.csv --by lot", "C"),
        ("capability shafts.csv --usl 10.05", "specification"),
        ("sample-size --d 7 --design paired", "pairs"),
        ("equivalence --cv 0.3 --n 10 --n2 14", "n in the first group"),
        ("effect scores.csv --by group", "treated"),
        ("tolerance strength.csv --by lot --log", "lower tolerance limit"),
        ("tolerance strength.csv --batch lot", "strength"),
        ("plan --aql 0.01 --rql 0.05", "probability of acceptance"),
    ],
)
def test_plots(run, line, label):
    assert run(line + " --plot picture.svg") == run(line)
    assert f"<!-- {label} -->" in Path("picture.svg").read_text()


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("cfd 1", "'cfd' is not a command"),
        ("cdf 1 --df 3", "needs --nc"),
        ("cdf 1,5 --df 3 --nc 0", "use a decimal point"),
        ("cdf 1 --df -3 --nc 0", "df must be positive"),
        ("ppf 95 --df 3 --nc 0", "p must be between 0 and 1"),
        ("cdf 1 --df 3 --nc 0 -o out.csv", "--output cannot be used without --table"),
        ("cdf --table points.csv --df 3", "df is both a column and given for every row"),
        ("cdf --table nowhere.csv", "nowhere.csv: No such file"),
        ("cdf --table points.csv -o nowhere/out.csv", "nowhere/out.csv: No such file"),
        ("power --n 20", "give either the effect"),
        ("power --diff 1 --sd 0 --n 20", "--sd must be positive"),
        ("power --d 1 --n 2.5", "not a whole number"),
        ("power --d 1 --n 20 --plot curve.bmp", "must end in .png"),
        ("sample-size --d 0.5 --power 80", "did you mean 0.8?"),
        ("equivalence --cv 25", "such as 0.25 or 25%"),
        ("equivalence --cv 0.2 --gmr 1.3", "not inside the bounds"),
        ("effect strength.csv --by lot --mu 1", "choose two with --groups"),
        ("effect scores.csv --by group --paired", "without --versus"),
        ("tolerance pressure.csv", "the columns of numbers are 'before', 'after'"),
        ("tolerance strength.csv --column strenght", "did you mean 'strength'?"),
        ("tolerance strength.csv --column ''", "cannot be empty"),
        ("equivalence --cv 0.2 --bounds 80 125 --n 9", "such as 0.8 1.25 or 80% 125%"),
        ("power --d 1 --n 9 --alternative one-sided", "give greater or less"),
        ("power --d 1 --n 9 --design latin", "is not one of"),
        ("sample-size --d 1 --ratio 1:0", "divides by zero"),
        ("tolerance --n 9 --side one-sided", "give lower or upper"),
        ("tolerance strength.csv --where lot=D", "no row has 'D' in column 'lot', which has 'A', 'B', 'C'"),
        ("tolerance strength.csv --where strength>=400", "is not NAME=VALUE"),
        ("tolerance strength.csv --batch lot --side both", "one-sided"),
        ("tolerance strength.csv --batch lot --where lot=A", "too few batches"),
        ("plan --aql 0.05 --rql 0.01", "must be a smaller fraction"),
    ],
)
def test_errors(run, line, message):
    assert message in run.error(line)


@pytest.mark.parametrize(
    ("module", "line", "extra"),
    [
        ("matplotlib", "power --d 1 --n 9 --plot a.png", "plot"),
        ("openpyxl", "cdf --table points.csv -o a.xlsx", "xlsx"),
    ],
)
def test_a_missing_extra_is_named(run, monkeypatch, module, line, extra):
    monkeypatch.setitem(sys.modules, module, None)
    assert f'pip install ".[{extra}]"' in run.error(line)


def test_progress_is_shown_at_a_terminal_only(run, monkeypatch):
    monkeypatch.setattr("nctdist._cli.printing._PROGRESS_DELAY", 0)
    run("cdf --table points.csv -o out.csv")
    assert run.notes == ""
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    run("cdf --table points.csv -o out.csv")
    assert "rows/s" in run.notes


def test_warmup(run):
    assert run("warmup").endswith(f" {nctdist.warmup()}\n")


def test_version(run):
    assert run("--version") == f"nctdist {nctdist.__version__}\n"


def test_interrupt_is_quiet_and_leaves_no_file(run, monkeypatch, capsys):
    def interrupt(*_):
        raise KeyboardInterrupt

    before = set(os.listdir())
    monkeypatch.setattr("nctdist._tables.writer._as_text", interrupt)
    assert main(["cdf", "--table", "points.csv", "-o", "out.csv"]) == 130
    assert capsys.readouterr() == ("", "")
    assert set(os.listdir()) == before


def test_broken_pipe_is_quiet():
    command = [sys.executable, "-m", "nctdist", "rvs", "--df", "3", "--nc", "1", "--size", "1e6"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


def test_imports_are_lazy():
    script = f"""
import sys
from nctdist._cli import main
for name in {["--help", *APPLICATIONS, *FUNCTIONS, "rvs", "paper", "warmup"]}:
    assert main([name, "--help"]) == 0
assert not {{"numba", "scipy", "mpmath", "matplotlib", "openpyxl"}} & set(sys.modules)
assert main(["cdf", "1", "--df", "10", "--nc", "5"]) == 0
assert not {{"scipy.special", "scipy.stats", "scipy.optimize", "mpmath"}} & set(sys.modules)
"""
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
