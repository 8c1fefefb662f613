"""A plain file server for the static site, on this computer, for the tests and the benchmark."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

PLACE = "/a%20folder/nctdist/"  # not the root, and with a space, as on many a real host


class Host(ThreadingHTTPServer):
    """It serves a folder at `url`, and notes in `asked` what it is asked for, from the first character after `PLACE`.

    `instead` has, by such a name, other bytes to send, or None for a file that is to be missing.
    """

    request_queue_size = 256

    def __init__(self, folder: Path) -> None:
        super().__init__(("127.0.0.1", 0), partial(_Handler, directory=str(folder)))
        self.url = f"http://127.0.0.1:{self.server_port}{PLACE}"
        self.asked: list[str] = []
        self.instead: dict[str, bytes | None] = {}

    def close(self) -> None:
        """Leave the network, so that a connection is refused."""
        self.shutdown()
        self.server_close()

    def handle_error(self, request: Any, client_address: Any) -> None:
        if not isinstance(sys.exception(), ConnectionError):  # a tab may close in the middle of a file
            super().handle_error(request, client_address)


class _Handler(SimpleHTTPRequestHandler):
    """It knows only the types that every server knows, and so neither .wasm nor .mjs."""

    server: Host

    def do_GET(self) -> None:
        name = self.path.removeprefix(PLACE)
        self.server.asked.append(name)
        if name == self.path or self.server.instead.get(name, b"") is None:
            self.send_error(404)
        elif (content := self.server.instead.get(name)) is not None:
            self.send_response(200)
            self.send_header("Content-Type", self.guess_type(name))
            self.end_headers()
            self.wfile.write(content)
        else:
            super().do_GET()

    def translate_path(self, path: str) -> str:
        return super().translate_path(f"/{path.removeprefix(PLACE)}")

    def guess_type(self, path: Any) -> str:
        suffix = Path(path).suffix
        text = {".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".txt": "text/plain"}
        return (text | {".svg": "image/svg+xml", ".png": "image/png"}).get(suffix, "application/octet-stream")

    def log_message(self, format: str, *arguments: Any) -> None:
        pass


@contextmanager
def hosted(folder: Path) -> Iterator[Host]:
    """A `Host` that runs in a thread."""
    host = Host(folder)
    threading.Thread(target=host.serve_forever, args=[0.05], daemon=True).start()
    try:
        yield host
    finally:
        host.close()
