"""Loading Python, cancelling its work, and what the page says when either cannot be done."""

import re

import pytest
from sitemaker.html import POLICY

from nctdist._web import catalogue, server

LONG = "/table-of-counts?power=" + "+".join(f"0.{digits}" for digits in range(60, 99))  # minutes of simulation
SHORT = "/sample-size?d=0.5"
REPLACE_RESPOND = """
import bridge, os
from nctdist._web.api import respond as usual
def respond(request, content, send):
    if "0.123" in str(request["edits"]):
        send({{"progress": {{"rows": None, "fraction": None}}}})
        {}
    usual(request, content, send)
bridge.respond = respond
"null"
"""


def failure(visit):
    visit.tab.wait_for_selector("#failure:not([hidden])")
    return visit.text("failure")


def test_the_first_screen_shows_before_python_has_come(visit):
    tab, held = visit.tab, []
    tab.context.route("**/packages.tar.zst", lambda route: held.append(route))
    tab.goto(visit.host.url)
    tab.wait_for_function("() => document.querySelector('#loading progress').value > 0.3")
    assert visit.text("load") == "Loading Python"
    assert tab.locator("#forms a:visible").count() == len(catalogue.FORMS)
    assert "asks nothing of any other site" in visit.text("privacy")
    tab.get_by_role("link", name="Bioequivalence").click()
    assert tab.locator("#loading").is_visible()
    held[0].continue_()
    assert "Sample size" in visit.wait().text("lines")
    assert tab.locator("#loading").is_hidden()


def test_the_site_has_the_policy_of_the_server(site):
    assert POLICY in (site / "index.html").read_text(encoding="utf-8")
    usual = set(server._HEADERS["Content-Security-Policy"].split("; "))
    assert usual ^ set(POLICY.split("; ")) == {"frame-ancestors 'none'", "worker-src 'self'", "trusted-types workers"}


def test_cancelling_stops_the_work_and_keeps_the_worker(started):
    started.open(SHORT).run("import sys; sys.is_the_first = True; 'null'")
    started.tab.goto(f"{started.host.url}#{LONG}")
    started.press("Cancel")
    assert "cancelled" in started.text("lines")
    assert "64 per group" in started.open(SHORT).text("lines")
    assert started.run("import json, sys; json.dumps(hasattr(sys, 'is_the_first'))")


def test_only_the_last_of_many_keys_is_answered(started):
    started.open(SHORT).field("Effect size d").select_text()
    started.tab.keyboard.type("0.2000000001")
    assert "394 per group" in started.wait().text("lines")


def test_work_that_never_offers_to_stop_is_ended_with_its_worker(started):
    started.open(SHORT).run(REPLACE_RESPOND.format("while True: pass"))
    started.field("Effect size d").fill("0.123")
    started.press("Cancel")
    assert "26 per group" in started.fill({"Effect size d": "0.8"}).text("lines")


def test_a_crash_is_told_and_outlived(started):
    started.open(SHORT).run(REPLACE_RESPOND.format("os.abort()"))
    started.fill({"Effect size d": "0.123"})
    assert re.fullmatch("Python stopped in the middle of this work.* was “unreachable”.", failure(started))
    assert "26 per group" in started.fill({"Effect size d": "0.8"}).text("lines")
    started.faults.clear()  # Pyodide logs its own end


@pytest.mark.parametrize(
    ("script", "words"),
    [
        ("delete globalThis.WebAssembly", "which this browser lacks or has turned off"),
        ("WebAssembly.validate = (bytes) => !bytes.includes(0xfd)", "vector instructions (SIMD)"),  # their prefix
    ],
)
def test_a_browser_that_cannot_is_told_so_before_any_download(visit, script, words):
    visit.tab.add_init_script(script)
    visit.tab.goto(visit.host.url)
    assert words in failure(visit)
    assert visit.tab.get_by_role("link", name="Manual").is_visible()
    assert not [name for name in visit.host.asked if name.endswith(".wasm")]


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("packages.tar.zst", None, "could not load all of itself (packages.tar.zst: the host answered 404)"),
        ("python_stdlib.zip", b"<p>Log in", "(python_stdlib.zip: it is not the file that this version"),
        ("pyodide.asm.js", None, "could not load all of itself"),
        ("worker.js", None, "could not load all of itself (a script is missing)"),
    ],
)
def test_a_file_that_does_not_come_is_named_and_tried_again(visit, name, content, words):
    visit.host.instead[f"python/{name}"] = content
    visit.tab.goto(visit.host.url)
    assert words in failure(visit)
    visit.host.instead.clear()
    visit.tab.get_by_role("link", name="Bioequivalence").click()
    assert "Sample size" in visit.wait().text("lines")
    visit.faults[:] = [
        fault for fault in visit.faults if name not in str(fault) and "standard library" not in str(fault)
    ]


def test_a_python_that_the_browser_cannot_compile(visit, site):
    module = (site / "python/pyodide.asm.wasm").read_bytes()
    visit.host.instead["python/pyodide.asm.wasm"] = module[:4] + b"\x02" + module[5:]  # a later version of WebAssembly
    visit.tab.goto(visit.host.url)
    assert "This browser is too old" in failure(visit)


def test_a_page_that_is_opened_from_the_disk_says_what_to_do(browser, site):
    with browser.new_page() as tab:
        tab.goto((site / "index.html").resolve().as_uri())
        assert "cannot run this page straight from a folder" in tab.inner_text("#failure")
