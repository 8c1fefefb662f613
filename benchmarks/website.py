"""The static site: its size, how soon it shows itself and a first answer, and how soon it answers typing.

It is built afresh, unless NCTDIST_TEST_SITE names a folder that holds it.
"""

import gzip
import os
import statistics
import sys
import tempfile
from collections.abc import Iterable
from pathlib import Path

import make_site
from browsing import chromium
from hosting import hosted
from page import TYPED, measure
from pages import table
from site_visit import SiteVisit
from sitemaker import BuildError

VISITS = 5
FIRST = "/sample-size?d=0.5&exact"

# From the start of the navigation to the first frame that shows the list of forms, or an answer.
STOPWATCH = """new MutationObserver(() => {
  if (document.querySelector("#forms a, #lines p")) requestAnimationFrame(() => (window.shownAt ??= performance.now()));
}).observe(document, { subtree: true, childList: true })"""


def megabytes(files: Iterable[Path]) -> str:
    contents = [file.read_bytes() for file in files if file.is_file()]
    return f"{sum(min(len(content), len(gzip.compress(content, 6))) for content in contents) / 1e6:.1f} MB"


def seconds_to_show(visit: SiteVisit, address: str) -> float:
    visit.tab.goto("about:blank")
    visit.tab.goto(f"{visit.host.url}#{address}")
    return visit.tab.wait_for_function("() => window.shownAt", polling=100).json_value() / 1000


def starts(site: Path) -> dict[str, list[float]]:
    """The seconds that each kind of start takes. Each first visit has a browser of its own, with nothing compiled."""
    times: dict[str, list[float]] = {}
    for _ in range(VISITS):
        for name, address in ("The first screen", "/"), ("A first answer", FIRST):
            with hosted(site) as host, chromium() as browser:
                visit = SiteVisit(browser.new_context(), host)
                visit.tab.add_init_script(STOPWATCH)
                times.setdefault(f"{name}, at a first visit", []).append(seconds_to_show(visit, address))
                if address == FIRST:
                    visit.wait_until_kept()
                    host.close()
                    times.setdefault(f"{name}, later and offline", []).append(seconds_to_show(visit, address))
    return times


def measured(site: Path) -> dict[str, str]:
    everything = list(site.rglob("*"))
    rows = [
        ["The page, with its Python", megabytes(file for file in everything if site / "manual" not in file.parents)],
        ["The whole site, with the manual", megabytes(everything)],
    ]
    for name, times in starts(site).items():
        rows.append([name, f"{statistics.median(times):.2f} s ({max(times):.2f})"])
    with hosted(site) as host, chromium() as browser:
        visit = SiteVisit(browser.new_context(), host)
        visit.open(FIRST).wait_until_kept()
        typed = [[name, *measure(visit, *how)] for name, how in TYPED.items()]
    return {
        "site": table(["", f"Size, or median time (worst) of {VISITS}"], rows),
        "site-typing": table(["Milliseconds: median (worst) of 9", "Answer", "Pictures"], typed),
    }


def sections() -> dict[str, str]:
    if built := os.environ.get("NCTDIST_TEST_SITE"):
        return measured(Path(built))
    with tempfile.TemporaryDirectory() as folder:
        try:
            make_site.make(Path(folder))
        except BuildError as error:
            print(f"The site's tables are left as they are, since it was not built: {error}", file=sys.stderr)
            return {}
        return measured(Path(folder))
