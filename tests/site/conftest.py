"""The built site, on a plain file server under a sub-folder, and a browser to visit it.

Building it takes minutes, Node.js and the `site` extra, so NCTDIST_TEST_SITE names a folder that holds one.
"""

import os
from contextlib import contextmanager

import pytest
from browsing import chromium
from hosting import hosted
from site_visit import SiteVisit


@pytest.fixture(scope="session")
def site(pytestconfig):
    if not (folder := os.environ.get("NCTDIST_TEST_SITE")):
        lack = "this needs a built site: run `python tools/make_site.py site`, and set NCTDIST_TEST_SITE=site"
        (pytest.fail if os.environ.get("NCTDIST_TEST_ALL") == "1" else pytest.skip)(lack)
    return pytestconfig.invocation_params.dir / folder


@pytest.fixture(scope="module")  # Playwright holds the thread's event loop for as long as it runs
def browser(site):
    with chromium() as launched:
        yield launched


@contextmanager
def visited(browser, site, **options):
    """It also checks that no script fails, no policy is broken, and nothing is asked of another host."""
    with hosted(site) as host, browser.new_context(**options) as context:
        visit = SiteVisit(context, host)
        yield visit
        assert visit.faults == []


@pytest.fixture
def visit(browser, site):
    """A first visit, which has opened nothing yet."""
    with visited(browser, site) as visit:
        yield visit


@pytest.fixture(scope="module")
def started(browser, site):
    """A visit to the first screen that a module's tests share, since each start of Python takes seconds."""
    with visited(browser, site, permissions=["clipboard-read", "clipboard-write"]) as visit:
        visit.tab.goto(visit.host.url)
        yield visit
