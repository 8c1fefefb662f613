"""Data in memory and open files read as the same table does from a path."""

import io
import pickle
import subprocess
import sys
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

from nctdist import studies
from nctdist._messages import options_in
from nctdist._tables.columns import WhichColumn
from nctdist._tables.samples import read_samples
from nctdist._tables.settings import Condition, Settings

VALUES, LOTS = [1.234, 0.1 + 0.2, None, 4.0, 2.5, 7.0], ["a", "a", "a", "b", "b", None]
TEXT = b"lot,y\na,1.234\na,0.30000000000000004\na,\nb,4\nb,2.5\n,7\n"
QUIET = Settings(pytest.fail)


def found(data, by=("lot",), options=QUIET):
    samples = read_samples(data, [None], by, options)
    return [(group.levels[: len(by)], group.points.tolist()) for group in samples.groups], samples.empty_cells


def frames():
    plain = pd.DataFrame({"lot": LOTS, "y": VALUES})
    yield from (plain, plain.convert_dtypes(), plain.astype("category"), plain.astype(object), plain.set_index("lot"))
    yield from (plain.set_index("lot").y, plain.set_axis([9, 7, 5, 3, 1, 0]), plain.to_records(index=False))
    yield {"lot": tuple(LOTS), "y": np.ma.masked_invalid(np.array(VALUES, float))}
    yield {"lot": pd.Categorical(LOTS), "y": [pd.NA if y is None else Decimal(y) for y in VALUES]}
    yield io.BytesIO(TEXT)


@pytest.mark.parametrize("data", list(frames()))
def test_frames_read_as_their_file(data, tmp_path):
    (path := tmp_path / "a.csv").write_bytes(TEXT)
    assert found(data) == found(path) == ([(("a",), VALUES[:2]), (("b",), [4, 2.5])], 2)


def test_polars():
    pl = pytest.importorskip("polars")
    frame = pl.DataFrame({"lot": pl.Series(LOTS, dtype=pl.Categorical), "y": VALUES})
    assert found(frame) == found(frame.fill_null(np.nan).with_columns(frame["lot"])) == found(io.BytesIO(TEXT))
    assert found(frame["y"], ()) == found(VALUES, ())


def test_a_stored_number_has_no_decimal_mark():
    values = [1.234, 5.678, 2.0]
    for data in values, np.array(values), pd.Series(values), ["1,234", 5.678, 2]:
        assert found(data, (), Settings(pytest.fail, decimal="comma")) == ([((), values)], 0)


def test_the_header_is_known_and_dates_are_labels():
    days = np.array(["2024-01-01", "2024-01-01", "NaT"], "datetime64[ns]")
    for column in days, pd.Series(days):
        assert read_samples({"day": column, 1: [1, 2, 3]}, ["1"], ["day"], QUIET).groups[0].points.tolist() == [1, 2]
    with pytest.raises(ValueError, match=r"^there is no column 'y'; the columns are 'x'"):
        read_samples({"x": ["y", 1, 2]}, ["y"], [], QUIET)
    assert found({"g": [1, 1, 2], "y": [1.5, 2, 9]}, (), Settings(print, where=[Condition("g", "1")]))[0][0][1] == [
        1.5,
        2,
    ]


@pytest.mark.parametrize(
    "data", [3.5, None, {1, 2}, b"1\n2", np.eye(2), [[1, 2]], {"y": 1}, io.StringIO("1"), iter([1])]
)
def test_other_things_are_refused(data):
    with pytest.raises(TypeError):
        found(data, ())


def test_columns_that_belong_together_are_of_one_length():
    data = {"a": [1, 2, 4], "b": [3, 5]}
    assert [group.summary.n for group in read_samples(data, ["a", "b"], [], QUIET).groups] == [3, 2]
    for columns, by, arrangement in (["a", "b"], [], "paired"), (["a"], ["b"], "apart"):
        with pytest.raises(ValueError, match="3 in 'a' and 2 in 'b'"):
            read_samples(data, columns, by, QUIET, arrangement=arrangement)


def test_the_choice_of_a_column_carries_the_candidates(tmp_path):
    (path := tmp_path / "a.csv").write_text("a,b\n1.5,2\n3,4.5\n")
    with pytest.raises(WhichColumn, match=r"a\.csv: give") as caught:
        found(path, ())
    assert pickle.loads(pickle.dumps(caught.value)).columns == ["a", "b"]
    assert options_in(str(caught.value)) == ["column"]


def test_progress_is_reported_and_can_cancel():
    heard = []
    for data in VALUES, io.BytesIO(TEXT):
        found(data, (), Settings(print, progress=lambda *report: heard.append(report)))
    assert heard == [(6, 1), (6, 1)]
    with pytest.raises(ZeroDivisionError):
        found(VALUES, (), Settings(print, progress=lambda rows, _: rows / 0))


def test_no_library_of_frames_is_imported():
    program = (
        "from nctdist._tables import samples as s; import sys; s.read_samples([1, 2], [None], [], s.Settings(print))"
    )
    subprocess.run([sys.executable, "-c", program + "; assert not {'pandas', 'polars'} & {*sys.modules}"], check=True)


@pytest.mark.parametrize(
    "labels",
    [
        pd.to_datetime(["2024-01-05 00:00", "2024-01-05 08:30"]),
        pd.to_timedelta([1, 2], "h"),
        pd.PeriodIndex(["2024-01", "2024-02"], freq="M"),
        pd.IntervalIndex.from_breaks([0, 1, 2]),
        pd.array([None, 7], "Int64"),
        np.array([0.1, 0.2], np.float32),
    ],
    ids=lambda labels: str(labels.dtype),
)
def test_rows_are_chosen_by_any_value_that_their_column_has(labels):
    frame = pd.DataFrame({"y": [1.5, 9.0, 2.0, 8.0, 4.0, 7.5], "g": labels[[0, 1] * 3]})
    assert studies.tolerance(frame, column="y", where={"g": labels[0]}).mean == 2.5
