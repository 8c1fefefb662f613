"""One pass over every form in Firefox, which Marionette drives."""

import os
import shutil
import subprocess
import time
from contextlib import contextmanager

import pytest
from browsing import READ_ANSWER
from visiting import Visit

from nctdist._web import catalogue

pytestmark = pytest.mark.filterwarnings("ignore")  # Marionette's own

SETTINGS = {"marionette.port": 0, "network.proxy.type": 0, "network.dns.disabled": "true"}  # it needs no other host
CODE = "missing.1", "1000"  # what is typed on a form that has no level
SETTLED = """const done = arguments[0];
const isSettled = () => document.querySelector("[data-state=answered]") && !document.querySelector(".stale");
const look = () => (isSettled() ? done() : setTimeout(look, 20));
look();"""


@contextmanager
def running(program, profile):
    from marionette_driver.marionette import Marionette

    (profile / "user.js").write_text("".join(f'user_pref("{name}", {value});\n' for name, value in SETTINGS.items()))
    command = [program, "--headless", "--marionette", "--no-remote", "--profile", profile]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        try:
            while not (port := profile / "MarionetteActivePort").exists() or not port.read_text():
                assert process.poll() is None
                time.sleep(0.1)
            firefox = Marionette(port=int(port.read_text()))
            firefox.start_session()
            yield firefox
            firefox.delete_session()
        finally:
            process.terminate()


@pytest.fixture(scope="module")
def firefox(tmp_path_factory):
    if not (program := shutil.which("firefox-esr") or shutil.which("firefox")):
        (pytest.fail if os.environ.get("NCTDIST_TEST_ALL") == "1" else pytest.skip)("this needs Firefox on the PATH")
    with running(program, tmp_path_factory.mktemp("profile")) as session:
        yield session


@pytest.mark.every_form
def test_every_form_answers_typing_and_draws_its_pictures(firefox, server):
    for slug in catalogue.FORMS:
        visit = Visit(f"/{slug}")
        firefox.navigate(server + slug)
        firefox.execute_async_script(SETTLED)
        key, text = next(((key, visit.texts[key]) for key in ("confidence", "alpha", "nc") if key in visit.texts), CODE)
        firefox.execute_script("document.querySelectorAll('details').forEach((one) => (one.open = true))")
        box = firefox.find_element("name", key)
        box.clear()
        box.send_keys(typed := f"{float(text) * 0.96:.4g}")
        firefox.execute_async_script(SETTLED)
        shown = firefox.execute_script(f"return ({READ_ANSWER})()", sandbox=None)
        assert " ".join(shown).split() == visit.type(key, typed).words(), slug
        assert len(firefox.find_elements("css selector", "#pictures svg")) == visit.answer["pictures"], slug
        assert firefox.find_element("id", "failure").get_property("hidden"), slug
