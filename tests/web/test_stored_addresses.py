"""An address holds only what differs from its form, so the form's names, defaults and example are part of it.

addresses.txt has an address on each line, with the options that it gave when it was released. Lines are only added.
"""

from pathlib import Path

from nctdist._web import catalogue
from nctdist._web.screen import Screen

STORED = dict(line.split("\t") for line in Path(__file__).with_name("addresses.txt").read_text("utf-8").splitlines())


def asked(address):
    state, remarks = catalogue.opened(address)
    assert not remarks
    screen = Screen.of(catalogue.form_of(state), state)
    options = (f"--{name} {' '.join(words)}" for name, words in sorted(screen.words().items()))
    return " ".join([screen.question_name, *([screen.source.cells[0].text] if screen.source else []), *options])


def test_each_stored_address_asks_what_it_did():
    assert {address: asked(address) for address in STORED} == STORED


def test_every_form_has_one():
    assert {f"/{slug}" for slug in catalogue.FORMS} <= STORED.keys()
