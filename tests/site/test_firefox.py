"""The site in Firefox, whose WebAssembly, workers and service workers are all its own."""

import pytest
from hosting import hosted
from test_firefox import firefox  # noqa: F401

from nctdist import studies

pytestmark = pytest.mark.filterwarnings("ignore")  # Marionette's own

LONG = "/table-of-counts?power=" + "+".join(f"0.{digits}" for digits in range(60, 99))
WHEN_KEPT = "navigator.serviceWorker.ready.then(() => arguments[0]())"


def test_an_answer_a_cancellation_and_a_visit_offline(site, firefox):  # noqa: F811
    def answer():
        return firefox.find_element("css selector", "#study[data-state=answered] #lines").text

    firefox.timeout.script = firefox.timeout.implicit = 120
    with hosted(site) as host:
        firefox.navigate(f"{host.url}#/sample-size?d=0.5")
        assert "64 per group" in answer()

        firefox.execute_script("document.getElementById('load').textContent = 'started once'")
        firefox.navigate(f"{host.url}#{LONG}")
        firefox.find_element("css selector", "#working:not([hidden]) #cancel").click()
        firefox.navigate(f"{host.url}#/sample-size?d=0.8")
        assert "26 per group" in answer()
        assert firefox.find_element("id", "load").get_property("textContent") == "started once"
        firefox.execute_async_script(WHEN_KEPT, sandbox=None)

    firefox.navigate(f"{host.url}plan?aql=1%25&rql=5%25")
    assert str(studies.plan(aql="1%", rql="5%")).splitlines()[0] in answer()
