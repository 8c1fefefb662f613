"""`nctdist serve` and a browser to drive it, for the tests and the benchmark."""

import shutil
import subprocess
import sys
from contextlib import contextmanager
from importlib.util import find_spec

_OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
SERVE = [sys.executable, "-m", "nctdist", "serve", "--no-browser", "--port"]


@contextmanager
def served():
    """The address of a server of its own."""
    with subprocess.Popen([*SERVE, "0"], stdout=subprocess.PIPE, text=True) as process:
        try:
            yield process.stdout.readline().strip()
        finally:
            process.terminate()


@contextmanager
def chromium():
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    if not path or not find_spec("playwright"):
        raise LookupError("this needs Playwright, and chromium on the PATH")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=[*_OFFLINE, "--disable-gpu"])


class Page:
    """The page as a person uses it: by its labels, waiting for each answer."""

    def __init__(self, tab):
        self.tab = tab

    def open(self, address):
        self.tab.goto(address)
        return self.wait()

    def wait(self):
        self.tab.wait_for_selector("#study:not([data-state=waiting])")
        return self

    def field(self, label):
        return (
            self.tab.locator("#form")
            .get_by_label(label, exact=True)
            .and_(self.tab.locator("select, input:not([type=radio])"))
        )

    def fill(self, texts):
        for label, text in texts.items():
            field = self.field(label)
            field.evaluate("field => field.closest('details')?.setAttribute('open', '')")
            if text is True:
                field.check()
            elif field.evaluate("field => field.tagName") == "SELECT":
                field.select_option(text)
            else:
                field.fill(text)
            self.wait()
        return self

    def upload(self, name, content):
        self.tab.set_input_files("[type=file]", {"name": name, "mimeType": "text/csv", "buffer": content})
        return self.wait_for_file(name)

    def wait_for_file(self, name):
        self.tab.locator(".source strong").get_by_text(name, exact=True).wait_for()
        return self.wait()

    def pictures(self):
        self.tab.wait_for_selector("#pictures:not(:has(.stale))", state="attached")
        return self.tab.locator("#pictures img")

    def saved(self, button):
        with self.tab.expect_download() as download:
            self.tab.get_by_role("button", name=button).first.click()
        return download.value.path().read_bytes()

    def text(self, id):
        return self.tab.text_content(f"#{id}")

    def words(self):
        """Those of the answer's sentences and tables."""
        return " ".join(self.tab.locator("#lines").locator("p, th, td").all_text_contents()).split()
