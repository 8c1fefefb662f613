"""A browser's visit to the static site, for the tests and the benchmark."""

import json
from base64 import b64encode
from typing import Any

from browsing import Page
from hosting import Host

_CALL = """async ([request, content]) => {
  const { call } = await import(new URL("static/host.js", document.baseURI));
  const file = content && new File([Uint8Array.from(atob(content), (letter) => letter.charCodeAt(0))], "file");
  return Array.fromAsync(call(request, file, new AbortController().signal));
}"""
_CONTROLLED = """() => navigator.serviceWorker.controller ? null
  : new Promise((done) => (navigator.serviceWorker.oncontrollerchange = () => done()))"""
_RUN = """async ([code, files]) => {
  const { pyodide } = await (await import(new URL("start.js", location))).python;
  for (const [path, text] of Object.entries(files)) {
    pyodide.FS.mkdirTree(path.slice(0, path.lastIndexOf("/")));
    pyodide.FS.writeFile(path, text);
  }
  return pyodide.runPython(code);
}"""


class SiteVisit(Page):
    """One tab on the site. `faults` collects failed scripts, broken policies, and requests to any other host."""

    def __init__(self, context: Any, host: Host) -> None:
        super().__init__(context.new_page())
        self.host = host
        self.faults: list[object] = []
        self.tab.set_default_timeout(120_000)  # Python's start, on a busy machine
        self.tab.on("pageerror", self.faults.append)
        self.tab.on("dialog", self.faults.append)
        self.tab.on("console", self._note_message)
        context.on("request", self._note_request)

    def _note_message(self, message: Any) -> None:
        if message.type == "error" and "Failed to load" not in message.text:  # as a cancelled call's ticket does
            self.faults.append(message.text)

    def _note_request(self, request: Any) -> None:
        origin = f"http://127.0.0.1:{self.host.server_port}/"
        if not request.url.startswith((self.host.url, f"blob:{origin}")):
            self.faults.append(request.url)

    def open(self, address: str) -> "SiteVisit":
        """Open one of the page's addresses, such as /power?d=0.5&n=20, and wait for its answer."""
        if self.tab.url.partition("#")[0] == self.host.url:  # the page stays, and hears of it a moment later
            self.tab.evaluate("study.dataset.state = 'waiting'")
        self.tab.goto(f"{self.host.url}#{address}")
        self.wait()
        return self

    def wait_until_kept(self) -> None:
        """Wait for the service worker to have all of the site."""
        self.tab.evaluate(_CONTROLLED)

    def call(self, request: dict[str, Any], content: bytes | None = None) -> list[dict[str, Any]]:
        """The parts of the reply that the page would get for a request."""
        return self.tab.evaluate(_CALL, [request, content and b64encode(content).decode()])

    def run(self, code: str, files: dict[str, str] | None = None) -> Any:
        """Run Python in the page's own worker, after writing these files there. Its last expression must give JSON."""
        self.call({"address": "/nowhere"})  # which waits for the worker
        return json.loads(self.tab.workers[-1].evaluate(_RUN, [code, files or {}]))
