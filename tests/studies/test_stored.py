"""Answers as pickles hold them."""

import io
import pickle
from pathlib import Path

import pytest
from matplotlib.figure import Figure

from nctdist import studies

pytestmark = pytest.mark.filterwarnings("ignore::nctdist.studies.StudyWarning")

# Release 0.3.0 wrote this: for each of some answers its pickle, its dict, its text and its picture's title.
RELEASED = pickle.loads((Path(__file__).parent / "stored/answers-0.3.0.pickle").read_bytes())


class PublicOnly(pickle.Unpickler):
    def find_class(self, module, name):
        assert (module, name) == ("nctdist.studies", "Answer")
        return super().find_class(module, name)


def stored_again(answer):
    return PublicOnly(io.BytesIO(pickle.dumps(answer))).load()


def drawn(answer):
    axes = answer.plot(Figure().add_subplot())
    return axes.get_title(), [(line.get_color(), line.get_xydata().tolist()) for line in axes.lines]


@pytest.mark.parametrize("name", RELEASED)
def test_a_released_pickle_opens_whole_and_can_be_stored_again(name):
    stored = RELEASED[name]
    opened = pickle.loads(stored["pickle"])
    for answer in opened, stored_again(opened):
        assert (answer.to_dict(), str(answer)) == (stored["dict"], stored["text"])
        if stored["title"]:
            assert drawn(answer)[0].split() == stored["title"].split()
        else:
            with pytest.raises(ValueError, match="nothing to draw"):
                drawn(answer)


@pytest.mark.parametrize(
    "ask",
    [
        lambda: studies.power(test="repeated", measurements=3, f=[0.2, 0.3], n=10),
        lambda: studies.equivalence(cv="25%"),
        lambda: studies.capability([1, 2, 4, 7, 3, 5], usl=20, subgroup_size=3),
    ],
)
def test_a_new_pickle_is_plain_data(ask):
    answer = ask()
    again = stored_again(answer)
    assert (again.to_dict(), str(again), again._repr_html_()) == (answer.to_dict(), str(answer), answer._repr_html_())
    assert drawn(again) == drawn(answer)


def test_a_later_version_is_refused_by_name():
    state = studies.tolerance(n=9).__getstate__()
    with pytest.raises(ValueError, match="later release"):
        studies.Answer.__new__(studies.Answer).__setstate__(state | {"version": state["version"] + 1})
