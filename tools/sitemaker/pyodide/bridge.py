"""The worker's way into the page's Python. It stands where `nctdist._web.server` stands for `nctdist serve`."""

import gc
import json
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from nctdist._web.api import respond

gc.freeze()  # what has been imported stays for ever, so the collector need not look through it during an answer


class _Cancelled(BaseException):
    """Not an `Exception`, so that nothing on the way takes it for a fault."""


def answer(request: str, file: Any, post: Callable[[str], None], is_wanted: Callable[[], bool]) -> None:
    """Give `post` each part of the reply to a request, both in JSON, for as long as the reply `is_wanted`.

    `file` is JavaScript's ArrayBuffer of the user's file, or None.
    """

    def send(part: dict[str, Any]) -> None:
        if not is_wanted():
            raise _Cancelled
        if part:
            post(json.dumps(part, allow_nan=False))

    with suppress(_Cancelled):
        respond(json.loads(request), None if file is None else file.to_bytes(), send)
