"""A random walk over a form, which checks the five rules of state after every step.

It types, chooses, solves, pastes, uploads, goes back and reloads, in a `Visit` or in anything that acts like one. It
keeps its own record of what it typed, and never reads the page's state.
"""

import copy
import math
import random
from urllib.parse import urlencode

from visiting import SAMPLES, Visit, run_python

NUMBERS = ["0.2", "0.45", "0.9", "2", "3", "4", "12", "30", "", "x"]
OTHER_TERMS = ("effect_as", "covariates_as", "sd2_as", "size_as", "sizes_as", "margin_as", "spread_as")
OF_ONE_FILE = ("decimal", "delimiter", "encoding", "empty_labels", "all_rows")
FILES = ["strength.csv", "scores.csv", "growth.csv", "bores.csv", "pressure.csv", "outcomes.csv", "trials.csv"]


class Walk:
    """It is to be run in an empty folder, where it keeps a copy of each file for the Python that the page offers."""

    def __init__(self, visit, slug, seed):
        self.visit, self.slug, self.rng = visit, slug, random.Random(f"{slug} {seed}")
        self.typed = {}  # what was last put in each cell, which a file's setting shares with no other file
        self.file, self.files = "", {}
        self.undone = []  # for each step that Back undoes: the screen and the record before it
        self.steps = []
        self.record = self.check_answer()

    def go(self, steps):
        actions = [self.type, self.type, self.choose, self.choose, self.convert, self.convert, self.convert]
        actions += [self.paste, self.upload, self.upload, self.back, self.reload]
        while len(self.steps) < steps:
            before, record = copy.deepcopy(self.visit.fields), self.record
            if self.rng.choice(actions)() is False:
                continue
            try:
                self.check_typed()
                self.record = self.check_answer()
                self.check_study(before, record)
            except AssertionError as fault:
                fault.add_note(f"on /{self.slug}, after {self.steps}")
                raise

    # The steps. Each returns False if the form has no place for it.

    def _cells(self, wanted):
        return [(field, cell) for field in self.visit.fields.values() for cell in field["cells"] if wanted(field, cell)]

    def _place(self, field, cell):
        return (field["name"], self.visit.texts["data"]) if field["name"] in OF_ONE_FILE else cell["key"]

    def _remember_for_back(self):
        self.undone.append(copy.deepcopy((self.visit.texts, self.typed, self.file)))

    def _put(self, field, cell, text):
        self.steps.append((cell["key"], text))
        if field["isStep"]:
            self._remember_for_back()
        self.typed[self._place(field, cell)] = text
        self.visit.type(cell["key"], text)

    def type(self):
        if not (boxes := self._cells(lambda field, cell: cell["choices"] is None and field["control"] != "file")):
            return False
        field, cell = self.rng.choice(boxes)
        if field["control"] == "tick":
            return self._put(field, cell, "" if cell["text"] else "true")
        near = [cell["text"]]  # the example's own value, typed again, is the person's
        if (number := cell["text"].replace(".", "", 1)).isdigit():
            near += [str(int(number) + 1) if "." not in cell["text"] else f"{float(cell['text']) * 0.9:.4g}"] * 3
        return self._put(field, cell, self.rng.choice(near if self.rng.random() < 0.85 else NUMBERS))

    def choose(self, *, converting=False):
        lists = self._cells(lambda field, cell: len(cell["choices"] or ()) > 1 and field["isStep"] == converting)
        if not lists:
            return False
        field, cell = self.rng.choice(lists)
        return self._put(field, cell, self.rng.choice([one for one, _ in cell["choices"] if one != cell["text"]]))

    def convert(self):
        return self.choose(converting=True)

    def paste(self):
        if not (boxes := self._cells(lambda field, cell: field["layout"])):
            return False
        field, cell = self.rng.choice(boxes)
        rows, columns = (len(field["layout"][axis]) for axis in ("rows", "columns"))
        rows, columns = self.rng.choice([(rows, columns), (columns, rows), (rows * columns, 1), (columns, 1), (2, 4)])
        values = [[f"0.{self.rng.randrange(11, 69)}" for _ in range(columns)] for _ in range(rows)]
        self.steps.append((cell["key"], values))
        self._remember_for_back()
        before = self.visit.texts
        self.visit.paste(cell["key"], "\r\n".join(map("\t".join, values)))
        if self.visit.told.startswith("Nothing was pasted: "):
            assert self.visit.texts == before
            return None
        cells = self.visit.fields[field["name"]]["cells"]
        left = [text for row in values for text in row]
        for one in cells:
            if one["text"] in left and one["origin"] == "typed":
                left.remove(one["text"])
            assert one["origin"] != "example", "a paste was mixed with the example"
            if one["origin"] == "typed":
                self.typed[one["key"]] = one["text"]
        assert not left, "a paste was cut"
        for other in self.visit.fields.values():
            if f"“{other['label']}” is now " in self.visit.told:  # the grid grew, and the person was told
                self.typed[other["name"]] = other["cells"][0]["text"]
        return None

    def upload(self):
        if not (sources := self._cells(lambda field, cell: field["control"] == "file")):
            return False
        shown = sources[0][1]["text"].removeprefix("my-")
        name = shown if shown and self.rng.random() < 0.6 else self.rng.choice(FILES)
        self.steps.append(("upload", name))
        if f"my-{name}" != self.file:
            self._remember_for_back()
        self.file = f"my-{name}"
        self.files[self.file] = (SAMPLES / name).read_bytes()
        self.visit.upload(self.file, self.files[self.file])
        assert not self._cells(lambda field, cell: cell["origin"] == "example"), "the example outlasted a file"
        for field, cell in self._cells(lambda field, cell: field["name"] in OF_ONE_FILE):
            assert cell["text"] == self.typed.get(self._place(field, cell), ""), "one file's setting went to another"
        return None

    def back(self):
        if not self.undone:
            return False
        self.steps.append(("back",))
        texts, self.typed, self.file = self.undone.pop()
        self.visit.back()
        assert self.visit.texts == texts, "Back did not restore the form"
        return None

    def reload(self):
        self.steps.append(("reload",))
        texts = self.visit.texts
        self.visit.reload()
        assert self.visit.texts == texts, "a reload changed the form"

    # The checks.

    def check_typed(self):
        for field, cell in self._cells(lambda field, cell: self._place(field, cell) in self.typed):
            place = self._place(field, cell)
            mine = self.typed[place]
            if cell["text"] == mine:
                continue
            is_not_offered = cell["choices"] and mine not in dict(cell["choices"]) and cell["origin"] == "default"
            is_first_sheet = field["name"] == "sheet" and not mine
            if is_not_offered or is_first_sheet:
                continue
            was_told = f"Back restores your {mine}." in self.visit.told or (
                field["name"] == "effect_as" and "is now given as" in self.visit.told
            )
            assert cell["origin"] in ("carried", "example"), f"{place} was {mine!r}, and is {cell['text']!r}"
            assert was_told or not mine, f"{place} was {mine!r}, and became {cell['text']!r} in silence"
            del self.typed[place]

    def check_answer(self):
        """The answer is that of `studies` for a new form into which only what shows is typed. Returns its figures."""
        shown = {cell["key"]: cell["text"] for field, cell in self._cells(lambda field, _: field["control"] != "file")}
        shown["_example"] = "off"
        source = next((cell["text"] for _, cell in self._cells(lambda field, _: field["control"] == "file")), "")
        if source:
            shown["_file" if self.file else "_sample"] = source
            with open(source, "wb") as file:
                file.write(self.files.get(source) or (SAMPLES / source).read_bytes())
        fresh = Visit(f"/{self.slug}?{urlencode(shown)}")
        if source and self.file:
            fresh.files = self.files
            fresh.reload()
        assert bool(fresh.answer) == bool(self.visit.answer), (fresh.problems, self.visit.problems)
        if not fresh.answer:
            assert "unexpected" not in str(fresh.problems)
            return None
        assert self.visit.words() == fresh.words()
        printed, answer = run_python(fresh.answer["python"])
        if answer is None or isinstance(answer.to_dict(), list):  # a bare number, or rows for a script
            return None
        assert self.visit.words() == printed.split()
        return answer.to_dict()

    def check_study(self, before, record):
        """Other terms, or another unknown, keep the study; unless they bring back values that were typed."""
        key, *_ = self.steps[-1]
        if key not in ("solve", *OTHER_TERMS) or not (record and self.record and "power" in record):
            return
        new = [cell for name, field in self.visit.fields.items() if name not in before for cell in field["cells"]]
        gone = [cell for name, field in before.items() if name not in self.visit.fields for cell in field["cells"]]
        if any(cell["origin"] == "typed" for cell in new):
            return
        if key != "solve":
            is_own = any(cell["origin"] == "typed" for cell in gone)
            is_whole = all(cell["origin"] == "carried" for cell in new) or "means" not in before
            if is_own and is_whole and new and record["power"] and "sds" not in before and "correlations" not in before:
                assert math.isclose(self.record["power"], record["power"], abs_tol=0.02), "the effect was not converted"
        elif before["solve"]["cells"][0]["text"] == "size":
            assert self.record["total"] == record["total"], "the size was not carried over"
