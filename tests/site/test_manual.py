"""The manual's pages, the licences, and the links of the whole site."""

import re
from html.parser import HTMLParser
from importlib import import_module
from inspect import ismodule
from urllib.parse import unquote, urlsplit

import pytest
from sitemaker import ROOT, pinned, reference


class Tags(HTMLParser):
    """A page's ids, the addresses that it links to, and those that it loads."""

    def __init__(self, page):
        super().__init__()
        self.ids, self.linked, self.loaded = set(), [], []
        self.feed(page.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        found = dict(attributes)
        self.ids.add(found.get("id"))
        if address := found.get("href") or found.get("src"):
            (self.linked if tag == "a" else self.loaded).append(urlsplit(address))


@pytest.fixture(scope="module")
def pages(site):
    return {page.resolve(): Tags(page) for page in site.rglob("*.html")}


def test_every_link_leads_somewhere_and_nothing_is_loaded_from_outside(site, pages):
    assert len(pages) > 50
    for page, tags in pages.items():
        assert not [address for address in tags.loaded if address.scheme or address.netloc], page
        for address in (address for address in tags.linked + tags.loaded if not address.scheme):
            target = (page.parent / unquote(address.path)).resolve() if address.path else page
            target = target / "index.html" if target.is_dir() else target
            assert target.is_file(), (page, address)
            assert target.is_relative_to(site.resolve()), (page, address)
            if address.fragment and not address.fragment.startswith("/"):  # the page's own addresses start so
                assert address.fragment in pages[target].ids, (page, address)


def test_every_page_of_the_docs_is_in_the_contents(site, pages):
    linked = {address.path for address in pages[(site / "manual/search.html").resolve()].linked}
    assert {f"{page.stem}.html" for page in (ROOT / "docs").glob("*.md")} <= linked


@pytest.mark.parametrize("name", reference.public_modules())
def test_the_reference_has_every_public_name(site, pages, name):
    ids = pages[(site / f"manual/reference/{name}.html").resolve()].ids
    if name.startswith("nctdist.autodiff."):  # whose frameworks must not be imported among the other tests
        source = (ROOT / "src" / f"{name.replace('.', '/')}.py").read_text(encoding="utf-8")
        public = re.findall(r'"(\w+)"', re.search(r"(?s)__all__ = \[.*?\]", source)[0])
    else:
        module = import_module(name)
        public = [one for one in getattr(module, "__all__", ()) if not ismodule(getattr(module, one))]
    assert {f"module-{name}", *(f"{name}.{one}" for one in public)} <= ids


def test_a_reader_finds_a_function_by_searching(visit):
    tab = visit.tab
    tab.goto(visit.host.url)
    tab.get_by_role("link", name="manual").first.click()
    tab.get_by_placeholder("Search").fill("ttest_size")
    tab.keyboard.press("Enter")
    tab.get_by_role("link", name="nctdist.power.ttest_size").click()
    tab.wait_for_url("**/reference/nctdist.power.html*")
    assert "ttest_size(d, power" in tab.locator("[id='nctdist.power.ttest_size']").text_content()
    assert "The size of the first group" in tab.locator("dl:has(> [id='nctdist.power.SampleSize'])").text_content()
    tab.get_by_role("link", name="Open the page").click()
    tab.wait_for_url(visit.host.url)


def test_all_that_the_site_carries_has_its_licence(site):
    listed = (site / "licences/index.html").read_text(encoding="utf-8")
    for pin in pinned.PYODIDE, *pinned.WHEELS:
        assert f"{pin.name} {pin.version}" in listed
    phrases = {
        "nctdist": "Redistribution and use",
        "pyodide": "Mozilla Public License Version 2.0",
        "python": "PYTHON SOFTWARE FOUNDATION LICENSE",
        "numpy": "NumPy Developers",
        **dict.fromkeys(["python-calamine", "openpyxl", "et-xmlfile"], "Permission is hereby granted"),
    }
    assert {file.stem for file in (site / "licences").glob("*.txt")} == set(phrases)
    for name, phrase in phrases.items():
        assert phrase in (site / f"licences/{name}.txt").read_text(encoding="utf-8"), name
