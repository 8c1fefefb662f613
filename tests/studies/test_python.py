"""`nctdist.studies` gives the command's answers, in Python's terms."""

import contextlib
import inspect
import io
import json
import pickle
import re
import shlex
import warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Literal, get_args, get_origin

import make_options
import numpy as np
import pandas as pd
import polars as pl
import pytest
from matplotlib.figure import Figure
from studies.lines import call

from nctdist import studies
from nctdist._cli import main
from nctdist._studies import QUESTIONS, load

DOCS = Path(__file__).parents[2] / "docs"


pytestmark = pytest.mark.usefixtures("samples")


def examples():
    for name in QUESTIONS:
        question = load(name)
        yield from (f"{name} {words}" for words in (*(case.example for case in question.cases), *question.examples))
    for page in sorted(DOCS.glob("*.md")):
        text = page.read_text(encoding="utf-8").replace("\\\n", " ")
        yield from re.findall(rf"(?m)^\$ nctdist ((?:{'|'.join(QUESTIONS)}) .*)", text)


def printed(line):
    with contextlib.redirect_stdout(io.StringIO()) as output, contextlib.redirect_stderr(io.StringIO()):
        assert main(shlex.split(line)) == 0, line
    return output.getvalue()


@pytest.mark.filterwarnings("ignore::nctdist.studies.StudyWarning")
def test_every_example_agrees_with_the_command_from_several_threads():
    lines = list(dict.fromkeys(examples()))
    with ThreadPoolExecutor(4) as pool:
        answers = list(pool.map(call, lines))
    for line, answer in zip(lines, answers, strict=True):
        expected, found = json.loads(re.sub('"(-?Infinity)"', r"\1", printed(line + " --json"))), answer.to_dict()
        if isinstance(found, dict):
            assert len(found.pop("notes")) == len(expected.pop("notes")), line
            assert all(getattr(answer, key) == item for key, item in found.items())
        assert found == expected, line
        assert f"{answer}\n" == printed(line)


def test_a_note_is_a_warning_at_the_callers_line_in_the_callers_words(capsys):
    with pytest.warns(studies.StudyWarning, match="needs `design='crossover'`") as caught:
        answer = studies.equivalence(cv=0.4)
    assert (answer.notes, answer.note_kinds) == ([str(caught[0].message)], ["option"])
    assert caught[0].filename == __file__
    assert capsys.readouterr() == ("", "")


@pytest.mark.parametrize(
    ("keywords", "error", "message"),
    [
        ({"diff": 5}, ValueError, "`diff` needs `sd`"),
        ({"d": 1, "alpha": 5}, ValueError, "`alpha` must be a fraction between 0 and 1, not 5: did you mean 0.05?"),
        ({"d": 1, "alhpa": 0.1}, TypeError, "did you mean `alpha`?"),
        ({"d": True}, TypeError, "`d`: True is not a number"),
        ({"d": float("nan")}, ValueError, "`d`: 'nan' is not a number"),
        ({"d": []}, ValueError, "`d` takes a value"),
        (
            {"d": 1, "paired": True, "design": "one-sample"},
            ValueError,
            "`paired` is at odds with `design='one-sample'`",
        ),
        ({"d": 1, "covariate_r2": 0.5}, ValueError, "`covariate_r2` is for `test='anova'`"),
    ],
)
def test_errors_name_keywords(keywords, error, message):
    with pytest.raises(error, match=re.escape(message)):
        studies.sample_size(**keywords)


def test_a_missing_file_is_a_value_error():
    with pytest.raises(ValueError, match=r"nowhere\.csv: No such file"):
        studies.tolerance("nowhere.csv")


def test_values_of_numpy_and_texts_are_alike():
    means = np.array([[10, 12, 15], [10, 11, 11]])
    one = studies.power(test="factorial", levels=(2, 3), effect="AxB", means=means, sd=np.float32(6), n=np.int64(20))
    other = studies.power(test="two-way", levels="2x3", effect="AB", means=list(means.flat), sd="6", n=20.0, f=None)
    assert one.to_dict() == other.to_dict()


def test_every_form_of_data():
    frame, expected = pd.read_csv("scores.csv"), studies.effect(Path("scores.csv"), column="score", by="group")
    for data in frame, frame.convert_dtypes(), pl.read_csv("scores.csv"), frame.to_dict("list"):
        found = studies.effect(data, column="score", by=["group"]).to_dict()
        assert found == expected.to_dict() | {"used": expected.used | {"header_row": None}}
    treated = studies.tolerance(frame.score[frame.group == "treated"].tolist())
    assert treated.low == studies.tolerance(data=frame, column="score", where={"group": "treated"}).low


def test_a_table_of_studies_can_be_a_frame_and_be_written():
    answer = studies.effect(table=pd.read_csv("trials.csv"), output="out.csv")
    assert pd.read_csv("out.csv").d.tolist() == pytest.approx([row["d"] for row in answer.rows])
    assert "<td>north</td>" in answer._repr_html_()


def test_labels_stay_text_in_a_notebook():
    html = studies.effect({"g": ["<b>", "<b>", "&", "&"], "y": [1, 2.5, 4, 7]}, by="g")._repr_html_()
    assert "<td>&lt;b&gt;</td>" in html
    assert "<b>" not in html
    assert "<table>" in studies.plan(aql=0.01, rql=0.05)._repr_html_()


def test_an_answer_plots_on_given_axes_even_after_a_pickle():
    answer, axes = pickle.loads(pickle.dumps(studies.sample_size(d=0.5))), Figure().add_subplot()
    assert answer.plot(axes) is axes
    assert axes.lines[-1].get_xydata().tolist() == [[64, 100 * answer.power]]
    with pytest.raises(ValueError, match="nothing to draw"):
        studies.tolerance(n=9).plot(axes)


@pytest.mark.parametrize("name", QUESTIONS)
def test_declarations(name):
    function, question = getattr(studies, name.replace("-", "_")), load(name)
    assert pickle.loads(pickle.dumps(function)) is function
    assert set(inspect.signature(function).parameters) == {one.name for one in question.offered}
    for one in question.offered:
        assert one.described
        literals = [kind for kind in (one.accepts, *get_args(one.accepts)) if get_origin(kind) is Literal]
        assert {word for kind in literals for word in get_args(kind)} == set(one.kind.choices), one.name


def test_the_manual_lists_the_options_as_they_are_declared():
    text = (DOCS / "options.md").read_text(encoding="utf-8")
    assert all(table in text for table in make_options.sections().values()), "run tools/make_options.py"


def test_warnings_can_be_made_errors():
    with warnings.catch_warnings():
        warnings.simplefilter("error", studies.StudyWarning)
        with pytest.raises(studies.StudyWarning, match="unusually low"):
            studies.sample_size(d=1, power=0.2)
