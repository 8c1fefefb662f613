"""Two laws, on seeded files: every row is used or counted, and no slip changes an answer in silence."""

import io
import math
import re
import statistics
import warnings
from typing import NamedTuple

import pytest

from nctdist import studies


class Layout(NamedTuple):
    above: list
    row: str  # of {i}, {label}, {v} and {w}
    column: str | None = None
    mark: str = "."
    delimiter: str = ""


LAYOUTS = {
    "bare": Layout([], "{v}"),
    "bare, with commas": Layout([], "{v}", mark=","),
    "bare, with labels": Layout([], "{label},{v}", delimiter=","),
    "a heading": Layout(["load"], "{v}"),
    "a title and a heading": Layout(["Pull test", "load"], "{v}"),
    "a heading with a comma": Layout(["Load, kN"], "{v}", mark=","),
    "a row of units": Layout(["part,load", ",(kN)"], "{label},{v}", delimiter=","),
    "labels first": Layout(["part,load"], "{label},{v}", delimiter=","),
    "labels last": Layout(["load;part"], "{v};{label}", mark=",", delimiter=";"),
    "numbered": Layout(["no,load"], "{i},{v}", "load", delimiter=","),
    "remarks that are left off": Layout(["no,load,remark"], "{i},{v}", "load", delimiter=","),
    "remarks that are empty": Layout(["no,load,remark"], "{i},{v},", "load", delimiter=","),
    "two measurements": Layout(["part\twidth\tload"], "{label}\t{w}\t{v}", "load", delimiter="\t"),
    "a title, and pipes": Layout(["Pull test||", "no|part|load"], "{i}|{label}|{v}", "load", delimiter="|"),
    "aligned": Layout(["Pull test", "part  width    load"], "{label:4}  {w:>5}  {v:>6}", "load"),
}


def of_cell(change):
    return lambda layout, cells: [layout.row.format_map(cells | {"v": change(cells["v"])})]


def of_line(change):
    return lambda layout, cells: [change(layout.row.format_map(cells), cells["v"], layout.delimiter or "  ")]


def above(lines):
    return lambda layout, cells: [*lines(layout), layout.row.format_map(cells)]


def swapped(line, value, delimiter):
    cells = line.split(delimiter) if line != value else [line]
    return delimiter.join([*cells[1:], cells[0]]) if len(cells) == 2 else line


SLIPS = {
    "a word": of_cell(lambda v: "slipped"),
    "a letter first": of_cell(lambda v: "l" + v[1:]),
    "a letter inside": of_cell(lambda v: v[0] + "o" + v[2:]),
    "a letter last": of_cell(lambda v: v[:-1] + "O"),
    "a space inside": of_cell(lambda v: v[:2] + " " + v[2:]),
    "brackets": of_cell("({})".format),
    "a tilde": of_cell("~{}".format),
    "a star": of_cell("{}*".format),
    "an apostrophe": of_cell("'{}".format),
    "a remark after it": of_cell("{} (grip)".format),
    "a censored value": of_cell(">{}".format),
    "question marks": of_cell(lambda v: "??"),
    "the other mark": of_cell(lambda v: v.translate(str.maketrans(".,", ",."))),
    "two values": of_cell(lambda v: f"{v}/{v}"),
    "a colon for the mark": of_cell(lambda v: re.sub("[.,]", ":", v)),
    "a semicolon for the mark": of_cell(lambda v: re.sub("[.,]", ";", v)),
    "a space for the mark": of_cell(lambda v: re.sub("[.,]", " ", v)),
    "no mark": of_cell(lambda v: re.sub("[.,]", "", v)),
    "a spreadsheet's date": of_cell(lambda v: "16-Apr"),
    "a shift of the row": of_line(lambda line, v, d: d + line),
    "other delimiters": of_line(lambda line, v, d: line.replace(d, ";" if d != ";" else "\t")),
    "a delimiter too many": of_line(lambda line, v, d: line.replace(v, d + v)),
    "no delimiter": of_line(lambda line, v, d: line.replace(d + v, v) if d + v in line else line.replace(v + d, v)),
    "a space for the delimiter": of_line(lambda line, v, d: line.replace(d + v, " " + v)),
    "another delimiter": of_line(lambda line, v, d: line.replace(d + v, (";" if d != ";" else "\t") + v)),
    "the value alone": of_line(lambda line, v, d: v),
    "cells swapped": of_line(swapped),
    "a remark above": above(lambda layout: ["new operator"]),
    "a blank and a remark above": above(lambda layout: ["", "second day"]),
    "a rule above": above(lambda layout: ["-----"]),
    "the header again": above(lambda layout: ["", *layout.above]),
}


def ask(lines, **options):
    with warnings.catch_warnings(action="ignore"):
        return studies.tolerance(io.BytesIO("\n".join([*lines, ""]).encode()), **options)


def sample(rng, layout):
    values = rng.normal(164, 7, rng.integers(10, 40)).round(2).tolist()
    rows = [
        {"i": i, "label": f"P{i}", "v": f"{v:.2f}".replace(".", layout.mark), "w": f"{rng.normal(12, 0.2):.2f}"}
        for i, v in enumerate(values, 1)
    ]
    return values, rows


def is_right(answer, values):
    return answer.n == len(values) and math.isclose(answer.mean, statistics.mean(values), rel_tol=1e-12)


@pytest.mark.parametrize("name", LAYOUTS)
def test_no_slip_changes_an_answer_in_silence(name, wild):
    layout = LAYOUTS[name]
    values, rows = sample(wild.rng, layout)
    lines = [layout.row.format_map(row) for row in rows]
    sound = ask(layout.above + lines, column=layout.column)
    assert is_right(sound, values)
    assert "reading" not in sound.note_kinds
    silent = []
    for slip, make in SLIPS.items():
        for place in 0, 1, len(rows) // 2, len(rows) - 1:
            slipped = [*layout.above, *lines[:place], *make(layout, rows[place]), *lines[place + 1 :]]
            try:
                answer = ask(slipped, column=layout.column)
            except ValueError:
                continue
            # Nothing tells a word at the top of one column from its heading.
            heading = slip == "a word" and place == 0 and layout.row == "{v}" and answer.column == "slipped"
            if not (is_right(answer, values) or "reading" in answer.note_kinds or heading):
                silent.append((slip, place))
    assert not silent


@pytest.mark.parametrize("first", ["16O", "l64", "164 kg", "164 redo", "ca. 164", "164 ± 1", "164-166"])
@pytest.mark.parametrize("above", [[], ["load"]])
def test_a_damaged_whole_number_is_not_a_heading_in_silence(above, first):
    values = ["171", "158", "166", "160", "169", "163"]
    try:
        answer = ask([*above, first, *values])
    except ValueError as error:
        said = str(error)
    else:
        said = "".join(answer.notes)
    assert repr(first) in said


@pytest.mark.parametrize("name", ["24h", "28-day strength", "2nd run", "PM2.5", "x1", "100 m time"])
def test_a_heading_may_have_digits(name):
    answer = ask([name, "171", "158", "166", "160", "169", "163"])
    assert (answer.column, answer.n, answer.notes) == (name, 6, [])


@pytest.mark.parametrize("place", [0, 3])
@pytest.mark.parametrize(("mark", "other"), [".,", ",."])
def test_a_mark_left_over_does_not_make_thousands_of_a_column(place, mark, other):
    cells = [f"9{mark}{digits}" for digits in (974, 981, 962, 990, 955, 978)]
    cells[place] += other
    delimiter = ";" if mark == "," else "\t"
    with pytest.raises(ValueError, match=f"row {place + 2}, column 'bore'"):
        ask([f"part{delimiter}bore", *(f"P{delimiter}{cell}" for cell in cells)])


@pytest.mark.parametrize("trial", range(30))
def test_every_row_is_used_or_counted_under_its_reason(trial, wild):
    rng = wild.rng.spawn(30)[trial]
    kinds = {
        "filter": "b,{g},{v}",
        "empty_cell": "a,{g},",
        "missing_value": "a,{g},NA",
        "no_label": "a,,{v}",
        "other_group": "a,z,{v}",
        "blank": "",
    }
    counts = {kind: int(rng.integers(3)) for kind in kinds}
    used, titles = int(rng.integers(12, 30)), int(rng.integers(3))
    body = [*(kinds[kind] for kind in kinds for _ in range(counts[kind])), *["a,{g},{v}"] * (used - 4)]
    body = ["a,x,{v}", "a,y,{v}", *rng.permutation(body).tolist(), "a,x,{v}", "a,y,{v}"]
    lines = [line.format(g=rng.choice(["x", "y"]), v=round(rng.normal(50, 5), 2)) for line in body]
    text = "\n".join([*["A title"] * titles, "site,arm,score", *lines, ""])
    with warnings.catch_warnings(action="ignore"):
        answer = studies.effect(io.BytesIO(text.encode()), column="score", by="arm", groups=["x", "y"], where="site=a")
    assert answer.used == {
        "sheet": None,
        "header_row": titles + 1,
        "titles": titles,
        "subheads": 0,
        "filter": ["site=a"],
        "rows": used,
        "left_out": {kind: count for kind, count in counts.items() if count},
    }
    assert answer.n + answer.n2 == used
    line = str(answer).splitlines()[-1]
    assert f"header in row {titles + 1}, where site=a." in line
    skipped = re.findall(r"(\d+) (?:row|empty|missing)", line.partition("Skipped")[2])
    assert sum(map(int, skipped)) == sum(counts.values())
