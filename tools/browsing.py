"""`nctdist serve` and a browser to drive it, for the tests and the benchmark."""

import shutil
import subprocess
import sys
from contextlib import contextmanager
from importlib.util import find_spec

_OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
SERVE = [sys.executable, "-m", "nctdist", "serve", "--no-browser", "--port"]

# What a browser does for Ctrl-V: the event, and then the text itself unless the page has taken it.
_PASTE = """(target, text) => {
  target.focus();
  const clipboardData = new DataTransfer();
  clipboardData.setData("text", text);
  const event = new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true });
  if (target.dispatchEvent(event) && target.matches("input, textarea")) document.execCommand("insertText", false, text);
}"""

# The texts of the answer, with the blocks of a wide table put side by side again.
READ_ANSWER = """() => [...document.querySelectorAll("#lines > *")].flatMap((line) => {
  if (!line.matches(".table")) return [line.textContent];
  const rows = [];
  for (const cell of line.querySelectorAll("th, td")) {
    (rows[cell.parentNode.rowIndex] ??= [])[cell.column] = cell.textContent;
  }
  return rows.flat();
})"""


@contextmanager
def served(port=0):
    """The address of a server of its own."""
    with subprocess.Popen([*SERVE, str(port)], stdout=subprocess.PIPE, text=True) as process:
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
        self.tab.wait_for_selector("#study:not([data-state=waiting]) #form:not([inert])")
        return self

    def field(self, label):
        controls = self.tab.locator("select, input:not([type=radio])")
        return self.tab.locator("#form").get_by_label(label, exact=True).and_(controls)

    def value(self, label):
        return self.field(label).input_value()

    def fill(self, texts):
        """Type each text, or choose it by its value or its title. True ticks a box."""
        for label, text in texts.items():
            if label == "Solve for":
                self.tab.get_by_role("radio", name=text, exact=True).check()
                self.wait()
                continue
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

    def paste(self, target, text):
        """Paste into the field with this label, or into a locator."""
        (self.field(target) if isinstance(target, str) else target).evaluate(_PASTE, text)
        return self.wait()

    def press(self, name):
        self.tab.get_by_role("button", name=name).first.click()
        return self.wait()

    def upload(self, name, content):
        self.tab.evaluate("study.dataset.state = 'waiting'")  # as it will be, once the browser has read the file
        self.tab.set_input_files("[type=file]", {"name": name, "mimeType": "text/csv", "buffer": content})
        return self.wait_for_file(name)

    def wait_for_file(self, name):
        self.tab.locator(".source strong").get_by_text(name, exact=True).wait_for()
        return self.wait()

    def back(self):
        self.tab.evaluate(
            "() => new Promise((done) => (addEventListener('popstate', done, { once: true }), history.back()))"
        )
        return self.wait()

    def reload(self):
        self.tab.reload()
        return self.wait()

    def pictures(self):
        self.tab.wait_for_selector("#pictures:not(:has(.stale))", state="attached")
        return self.tab.locator("#pictures svg")

    def saved(self, button):
        with self.tab.expect_download() as download:
            self.tab.get_by_role("button", name=button).first.click()
        return download.value.path().read_bytes()

    def text(self, id):
        return self.tab.text_content(f"#{id}")

    def words(self):
        """Those of the answer's sentences and tables."""
        return " ".join(self.tab.evaluate(READ_ANSWER)).split()
