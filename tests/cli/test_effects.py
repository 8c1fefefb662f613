"""`effect` and `capability`: each source of an estimate, and what is said about it."""

import io
import math
from pathlib import Path

import pandas as pd
import pytest

from nctdist import intervals

LONG = "id,visit,y\na,pre,10\nb,pre,20\nc,pre,30\nc,post,36\na,post,11\nb,post,22\n"
PAIRS = "effect a.csv --column y --by visit --id id --groups post pre"


def check(record, expected):
    assert [record[field] for field in expected._fields] == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize(
    ("option", "standardizer", "kinds"),
    [
        ("", None, ["Cohen's d", "Cohen's d_z"]),
        ("--unequal-variances", "average", ["Cohen's d*", "Cohen's d_av"]),
        ("--standardizer glass", "control", ["Glass's delta"] * 2),
    ],
)
@pytest.mark.parametrize("paired", [False, True])
def test_every_source_gives_the_same_named_d(run, option, standardizer, kinds, paired):
    data = pd.read_csv("pressure.csv")
    x, y, n = data.after, data.before, len(data)
    expected = intervals.effect_size(x, y, paired=paired, standardizer=standardizer)
    data.melt("subject").sample(frac=1, random_state=1).to_csv("long.csv", index=False)
    Path("row.csv").write_text(f"m1,sd1,n1,m2,sd2,n2,r\n{x.mean()},{x.std()},{n},{y.mean()},{y.std()},{n},{x.corr(y)}")
    typed = f"--m1 {x.mean()} --sd1 {x.std()} --n {n} --m2 {y.mean()} --sd2 {y.std()}"
    for source, pairing in [
        ("pressure.csv --column after --versus before", "--paired"),
        ("long.csv --by variable --groups after before", "--id subject"),
        (typed, f"--correlation {x.corr(y)}"),
    ]:
        line = f"effect {source} {pairing * paired} {option}"
        check(run.json(line), expected)
        headline = run(line).splitlines()[1 if paired and "--id" in line else 0]
        assert headline.startswith(f"{kinds[paired]} = ")
        assert ("approximate" in headline) == bool(standardizer)
    (row,) = run.json(f"effect --table row.csv {'--paired' * paired} {option}")
    assert [row[key] for key in ("d", "g", "low", "high")] == pytest.approx(expected[:4], rel=1e-12)
    assert (row["kind"], "approximate" in row["interval"]) == (kinds[paired], bool(standardizer))


def test_an_incomplete_pair_is_left_out_of_both_sds(run):
    Path("a.csv").write_text("x,y\n11,10\n22,20\n500,\n36,30\n")
    assert run.json("effect a.csv --column x --versus y --paired --glass")["d"] == pytest.approx(0.3)


def test_unmatched_and_repeated_ids_are_reported(run):
    Path("a.csv").write_text(LONG + "d,pre,7\ne,post,9\ne,pre,NA\na,later,1\na,later,2\n")
    assert run.json(PAIRS)["d"] == pytest.approx(3 / math.sqrt(7))
    assert "in 'pre': id 'e'" in run.notes
    assert "in 'post': id 'd'" in run.notes
    Path("a.csv").write_text(LONG + "b,pre,21\n")
    assert "id 'b' is repeated in 'pre', in rows 3 and 8" in run.error(PAIRS)


def test_a_subject_within_one_group_counts_once(run):
    rows = "a,T,4 a,T,6 b,T,6 b,T,7 b,T,8 c,T,9 d,C,1 d,C,3 e,C,4 e,C,4 f,C,5 f,C,7"
    Path("a.csv").write_text("\n".join(["id,arm,y", *rows.split()]))
    found = run.json("effect a.csv --column y --by arm --id id")  # means of 5, 7, 9 and of 2, 4, 6
    assert (found["d"], found["df"], found["kind"]) == (pytest.approx(1.5), 4, "Cohen's d")
    found = run.json("effect a.csv --column y --id id --mu 1")
    assert (found["d"], found["df"], found["kind"]) == (pytest.approx(4.5 / math.sqrt(5.9)), 5, "Cohen's d")
    assert "'a' is repeated" in run.error("effect a.csv --column y --by arm --id id --paired")


def test_the_advice_for_a_yes_or_no_can_be_followed(run):
    Path("a.csv").write_text("arm,cured\n" + "T,1\n" * 30 + "T,0\n" * 10 + "C,1\n" * 10 + "C,0\n" * 30)
    run("effect a.csv --column cured --by arm")
    assert "--by cured in place of --column, and --association" in run.notes
    assert run("effect a.csv --by arm --by cured --association").startswith("Cramer's V = 0.5,")


def test_a_table_of_studies(run):
    Path("a.csv").write_text("s;Mean.C;SD.C;N.C;Mean.E;SD.E;N.E\nA;1,5;2;9;2,5;2;9\nB;1;2;;2;2;9\nC;1;0;9;2;2;9\n")
    table = pd.read_csv(io.StringIO(run("effect --table a.csv")), sep=";", decimal=",")
    assert table.d.tolist() == pytest.approx([0.5, math.nan, math.nan], nan_ok=True)
    assert "1 row with sd2 not positive" in run.notes
    assert run.json("effect --table a.csv --columns mean.c sd.c n.c mean.e sd.e n.e")[0]["d"] == pytest.approx(-0.5)


def test_studies_keep_their_unit_and_take_no_standard_error_for_an_sd(run):
    Path("a.csv").write_text("m1,sd1,n1,m2,sd2,n2\n12%,4,9,10%,4,9\n")
    assert run.json("effect --table a.csv")[0]["d"] == pytest.approx(0.5)
    Path("a.csv").write_text("m1,sd1,n1,m2,sd2,n2\n12 g,4%,9,10 g,4%,9\n")
    assert "different units" in run.error("effect --table a.csv")
    Path("a.csv").write_text("m1,se,n1,m2,sd2,n2\n12,4,9,10,4,9\n")
    assert run.json("effect --table a.csv")[0]["d"] == pytest.approx(2 / math.sqrt(80))  # SDs of 12 and 4
    assert "standard error" in run.notes


def test_equivalence_of_an_observed_d(run):
    line, expected = (
        "--bounds -0.5 0.6 --alpha 0.025",
        intervals.equivalence(0.1, 80, 80, bounds=(-0.5, 0.6), alpha=0.025),
    )
    check(run.json(f"effect --d 0.1 --total 160 {line}")["equivalence"], expected)
    assert "is shown to be between -0.5 and 0.6" in run(f"effect --d 0.1 --total 160 {line}")
    assert "is not shown" in run(f"effect --d 0.1 --total 16 {line}")
    Path("a.csv").write_text("m1,sd1,n1,m2,sd2,n2\n1,10,80,0,10,80\n")
    assert run.json(f"effect --table a.csv {line}")[0]["p_equivalence"] == pytest.approx(expected.p)


def test_eta_squared_from_every_source(run):
    lots = pd.read_csv("strength.csv").dropna().groupby("lot").strength
    expected = intervals.anova(*(values for _, values in lots), confidence=0.9)
    means, sds, sizes = (" ".join(map(str, column)) for column in (lots.mean(), lots.std(), lots.size()))
    check(run.json("effect strength.csv --by lot --confidence 0.9"), expected)
    check(run.json(f"effect --means {means} --sds {sds} --sizes {sizes} --confidence 0.9"), expected)
    share = expected.eta_squared
    for line in (
        f"--F {expected.f} --df 2 26",
        f"--eta2 {share} --df1 2 --df2 26",
        f"--r2 {share} --predictors 2 --n 29",
    ):
        record = run.json(f"effect {line} --confidence 0.9")
        assert [record[key] for key in ("eta_squared", "low", "high")] == pytest.approx([share, *expected[2:4]])


def test_noncentralities_and_rmsea(run):
    record = run.json("effect --f 5 --df 3 76 --total 90")
    assert (round(record["nc_low"], 4), round(record["nc_high"], 3)) == (1.8666, 32.563)  # published values
    assert record["high"] == pytest.approx(record["nc_high"] / (record["nc_high"] + 90))
    check(run.json("effect --t 2.7 --df 20"), intervals.nc(2.7, 20))
    check(run.json("effect --chi2 48 --df 24"), intervals.ncx2(48, 24))
    for line in "--chi2 48", "--rmsea 0.1":
        record = run.json(f"effect {line} --df 24 --n 101")
        check(record, intervals.rmsea(48, 24, 101))
        assert (record["rmsea"], record["w"]) == pytest.approx((0.1, math.sqrt(48 / 101)))


def test_capability(run):
    data = pd.read_csv("shafts.csv").diameter
    expected = intervals.process_capability(data, 9.95, 10.05)
    for source in "shafts.csv", f"--mean {data.mean()} --sd {data.std()} --n 40":
        record = run.json(f"capability {source} --lsl 9.95 --usl 10.05")
        for key in expected._fields[:7]:
            assert list(record[key].values()) == pytest.approx(getattr(expected, key), rel=1e-9)
    assert "approximate" in run("capability shafts.csv --lsl 9.95 --usl 10.05")
    assert "approximate" not in run("capability shafts.csv --usl 10.05")


def test_capability_of_groups(run):
    Path("a.csv").write_text("line,y\nA,4\nA,5\nA,6\nB,5\n")
    first, second = run.json("capability a.csv --by line --usl 11")["groups"]
    assert (first["cpk"]["value"], first["cp"], second["n"]) == (pytest.approx(2), None, 1)
    assert "No indices: too few values in line 'B'" in run("capability a.csv --by line --usl 11")


@pytest.mark.parametrize(
    "label", ["USL", "lsl:", "LSL (mm)", "Target", "Nominal", "Upper spec limit", "Spec. max", "Sollwert"]
)
@pytest.mark.parametrize("place", [0, 15, 40])
def test_a_specification_among_the_measurements_is_refused(run, label, place):
    header, *rows = Path("shafts.csv").read_text().splitlines()
    Path("a.csv").write_text("\n".join([header, *rows[:place], f"{label},10.02", *rows[place:]]))
    assert "looks like a specification" in run.error("capability a.csv --column diameter --usl 10.05")


def test_target_may_name_a_group(run):
    Path("a.csv").write_text("kind,y\ntarget,5\nlure,3\ntarget,7\nlure,4\ntarget,9\nlure,2\n")
    assert run.json("effect a.csv --by kind")["notes"] == []


@pytest.mark.parametrize(
    ("line", "remark"),
    [
        ("effect visits.csv --by visit", "--id subject matches them"),
        ("effect pressure.csv --column before --versus after --glass", "swap --column and --versus"),
        ("effect scores.csv --by group --bounds -5 5", "in standard deviations"),
        ("effect --d 0.5 --total 41", "split evenly"),
        ("effect --mean 5 --sd 2 --n 9", "compared with 0"),
        ("effect --f 0.25 --df 2 57", "not for Cohen's f"),
        ("effect --f 1 --df 40 20", "lies above its interval"),
        ("effect --chi2 10 --df 24 --n 301", "the upper limit is 0"),
        ("capability shafts.csv --usl 9.95", "on the right sides"),
        ("capability strength.csv --lsl 380", "conditions or products goes to --by"),
    ],
)
def test_notes(run, line, remark):
    run(line)
    assert remark in run.notes


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("effect", "give a file of data"),
        ("effect trials.csv", "give the file to --table"),
        ("effect --d 0.5 --t 2 --n 9", "--t cannot be used with --d"),
        ("effect --d 0.5 --n 9 --glass", "cannot be used with --d"),
        ("effect --d 0.5 --n 9 --alpha 0.1", "is --confidence"),
        ("effect scores.csv --by group --welch --bounds -1 1", "no exact test"),
        ("effect scores.csv --by group --standardizer dz", "needs --paired"),
        ("effect scores.csv --glass", "needs two groups or pairs"),
        ("effect strength.csv --by lot --id specimen --groups A B", "no specimen is in both"),
        ("effect --mean 1 --sd 1 --mean2 2 --sd2 1 --n 9 --paired", "needs --correlation"),
        ("effect --mean 1 --sd 1 --mean2 2 --n 9", "needs --sd2"),
        ("effect --means 1 2 3 --sds 1 1 --n 9", "one value for every group"),
        ("effect --f 5 --df 3", "both degrees of freedom"),
        ("effect --f 5 --df 3 76 --n 20", "counts all the observations"),
        ("effect --r2 30 --predictors 2 --n 50", "did you mean 0.3?"),
        ("effect --table trials.csv --columns m1 m2", "in that order"),
        ("equivalence --d 0.1 --n 50 --bounds -0.5 0.5", "ask for the effect with --bounds"),
        ("capability shafts.csv", "give a specification limit"),
        ("capability shafts.csv --lsl 10.05 --usl 9.95", "--lsl below --usl"),
        ("capability --mean 1 --n 9 --usl 3", "give --sd"),
    ],
)
def test_errors(run, line, message):
    assert message in run.error(line)
