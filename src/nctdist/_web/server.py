"""HTTP for the page, on this computer alone.

A call is a POST to /api, whose body is a line of JSON and then the user's file, if there is one. The file stays in
memory, and only for that call. The reply is a line of JSON for each part. Closing the connection cancels the work.
"""

import asyncio
import errno
import gc
import json
import os
import re
import socket
import sys
import threading
import webbrowser
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import uvicorn
from starlette.applications import Starlette
from starlette.datastructures import Headers, MutableHeaders
from starlette.requests import ClientDisconnect, Request
from starlette.responses import PlainTextResponse, RedirectResponse, Response
from starlette.routing import Route
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from nctdist._web import catalogue, files
from nctdist._web.api import MAX_FILE, TOO_LARGE, check, respond
from nctdist._web.questions import question_named

_HOST = "127.0.0.1"
_OWN_HOST = re.compile(r"(127\.0\.0\.1|localhost)(:[0-9]+)?")  # at any port, since one may be forwarded over SSH
_MAX_REQUEST = 2**21
_GLANCE = 0.1  # seconds between looks at whether the server is to stop
_CALL = "application/x-nctdist"  # a type that no other site can send without leave, which it never gets
_TYPES = {
    ".html": "text/html",
    ".css": "text/css",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
    ".csv": "text/csv",
}
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' blob:; "
    "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
    "require-trusted-types-for 'script'",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}


def serve(port: int, *, browse: bool) -> None:
    try:
        listener = socket.create_server((_HOST, port))
    except OSError as error:
        cause = (
            "is in use" if error.errno == errno.EADDRINUSE else f"cannot be opened ({os.strerror(error.errno or 0)})"
        )
        raise ValueError(f"port {port} {cause}; choose another with --port, or --port 0 for any that is free") from None
    with listener:
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)  # each part of a reply goes at once
        address = f"http://{_HOST}:{listener.getsockname()[1]}/"
        print(address, flush=True)
        if browse:
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
        threading.Thread(target=_prepare, daemon=True).start()
        app = application(stopping=lambda: server.should_exit)
        config = uvicorn.Config(app, log_level="error", lifespan="off", ws="none", proxy_headers=False)
        server: uvicorn.Server = uvicorn.Server(config)
        server.run([listener])


def _prepare() -> None:
    """Load what the first answer needs while the browser starts."""
    sys.setswitchinterval(2e-4)  # or a new request waits 5 ms for a stale one each time that NumPy lets go of the GIL
    for form in catalogue.FORMS.values():
        question_named(form.question)
    respond({"address": "/tolerance-limits"}, None, lambda part: None)
    gc.freeze()


def application(stopping: Callable[[], bool] = lambda: False) -> ASGIApp:
    async def call(request: Request) -> Response:
        if request.headers.get("content-type") != _CALL:
            return PlainTextResponse(f"A call has the type {_CALL}.", 415)
        if not (length := request.headers.get("content-length", "")).isdecimal():
            return PlainTextResponse("A call states its length.", 411)
        if int(length) > MAX_FILE + _MAX_REQUEST:
            return PlainTextResponse(TOO_LARGE, 413)
        try:
            line, parted, content = (await _body(request, stopping)).partition(b"\n")
        except ClientDisconnect:
            return PlainTextResponse("The call was broken off.", 503, headers={"Connection": "close"})
        if len(line) > _MAX_REQUEST or len(content) > MAX_FILE:
            return PlainTextResponse(TOO_LARGE if len(content) > MAX_FILE else "The form is too long.", 413)
        try:
            check(asked := json.loads(line))
        except (ValueError, RecursionError) as error:
            return PlainTextResponse(f"A call starts with a request in JSON, on one line: {error}.", 400)
        return _Reply(asked, content if parted else None, stopping)

    async def own_file(request: Request) -> Response:
        path = (files.STATIC if request.url.path.startswith("/static/") else files.SAMPLES).get(
            request.path_params["name"]
        )
        return _file(path) if path else PlainTextResponse("There is no such file.", 404)

    async def page(request: Request) -> Response:
        path = request.path_params["path"]
        if "/" in path:  # the page finds its own files beside its address, so that has one part
            if (place := catalogue.located(path)) is None:
                return PlainTextResponse("There is no form at this address. The first screen lists them.", 404)
            return RedirectResponse(f"/{place}?{request.url.query}".removesuffix("?"))
        return _file(files.STATIC["index.html"], 200 if not path or catalogue.located(path) else 404)

    routes = [
        Route("/api", call, methods=["POST"]),
        Route("/static/{name}", own_file),
        Route("/samples/{name}", own_file),
        Route("/{path:path}", page),
    ]
    return _guarded(Starlette(routes=routes))


async def _body(request: Request, stopping: Callable[[], bool]) -> bytes:
    """All that a call sends. One that has stalled is given up when the server is to stop, so that it can."""
    reading = asyncio.ensure_future(request.body())
    while not (await asyncio.wait([reading], timeout=_GLANCE))[0]:
        if stopping():
            reading.cancel()
            raise ClientDisconnect
    return reading.result()


def _file(path: Path, status: int = 200) -> Response:
    return Response(path.read_bytes(), status, media_type=_TYPES.get(path.suffix))


def _guarded(app: ASGIApp) -> ASGIApp:
    """Refuse other sites, even those whose names lead here, and put the page's policies on every response."""

    async def guard(scope: Scope, receive: Receive, send: Send) -> None:
        async def with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        headers = Headers(scope=scope)
        host = headers.get("host", "").lower()
        own = _OWN_HOST.fullmatch(host) and all(origin == f"http://{host}" for origin in headers.getlist("origin"))
        refusal = PlainTextResponse(f"This page answers only at {_HOST} or localhost, and only to itself.", 403)
        await (app if own else refusal)(scope, receive, with_headers)

    return guard


class _Cancelled(BaseException):
    """Not an `Exception`, so that nothing on the way takes it for a fault."""


class _Reply(Response):
    """The parts of a reply as a thread makes them."""

    def __init__(self, request: dict[str, Any], content: bytes | None, stopping: Callable[[], bool]) -> None:
        self.request, self.content, self.stopping = request, content, stopping

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        loop, lines = asyncio.get_running_loop(), asyncio.Queue[bytes]()
        gone = asyncio.ensure_future(receive())  # the body has been read, so all that can come is a disconnection

        def tell(part: dict[str, Any]) -> None:
            if gone.done() or self.stopping():
                raise _Cancelled
            if part:
                loop.call_soon_threadsafe(lines.put_nowait, json.dumps(part, allow_nan=False).encode() + b"\n")

        def work() -> None:
            with suppress(_Cancelled):
                respond(self.request, self.content, tell)
            self.content = None
            loop.call_soon_threadsafe(lines.put_nowait, b"")

        await send({"type": "http.response.start", "status": 200, "headers": [(b"content-type", b"application/jsonl")]})
        working = loop.run_in_executor(None, work)
        try:
            while line := await lines.get():
                await send({"type": "http.response.body", "body": line, "more_body": True})
            await send({"type": "http.response.body"})
        finally:
            gone.cancel()
            await working
