"""One server and one browser for all the tests of the page."""

import os

import pytest
from browsing import Page, chromium, served


def pytest_runtest_setup(item):
    if item.get_closest_marker("every_form") and os.environ.get("NCTDIST_TEST_ALL") != "1":
        pytest.skip("a browser's pass over every form takes minutes; set NCTDIST_TEST_ALL=1, as CI does")


@pytest.fixture(scope="session")
def server():
    with served() as address:
        yield address


@pytest.fixture(scope="module")  # Playwright holds the thread's event loop for as long as it runs
def browser():
    try:
        with chromium() as launched:
            yield launched
    except LookupError as lack:
        (pytest.fail if os.environ.get("NCTDIST_TEST_ALL") == "1" else pytest.skip)(str(lack))


@pytest.fixture
def page(browser, server):
    """It also checks that no script fails, no policy is broken, and nothing is fetched from elsewhere."""
    with browser.new_context(base_url=server, permissions=["clipboard-read", "clipboard-write"]) as context:
        tab, faults = context.new_page(), []
        tab.on("pageerror", faults.append)
        tab.on("dialog", faults.append)
        tab.on("console", lambda message: "Failed to load" in message.text or faults.append(message.text))
        tab.on("request", lambda sent: sent.url.removeprefix("blob:").startswith(server) or faults.append(sent.url))
        yield Page(tab)
        assert faults == []
