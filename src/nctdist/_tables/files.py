"""Output files that appear whole or not at all."""

import errno
import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

_DESCRIPTORS = ("/dev/stdout", "/dev/stderr", "/dev/fd/", "/proc/self/fd/")
_HELD_OPEN = (5, 32)  # Windows refuses to replace a file that is open with ERROR_ACCESS_DENIED or _SHARING_VIOLATION


@contextmanager
def replacing(path: str) -> Iterator[BinaryIO]:
    """A new file that takes the place of `path` if the block ends without error."""
    # A device, a pipe or an open descriptor cannot be replaced, only written to. A folder fails here too.
    if path.startswith(_DESCRIPTORS) or (os.path.exists(path or ".") and not os.path.isfile(path)):
        with open(path, "ab") as stream:
            yield stream
        return
    target = Path(os.path.realpath(path))
    if target.exists() and not os.access(target, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), path)
    draft = target.with_name(f".nctdist-{secrets.token_hex(8)}.part")
    try:
        with draft.open("xb") as file:
            if target.exists():
                shutil.copymode(target, draft)
            yield file
        _move(draft, target, path)
    except OSError as error:
        if error.filename is not None and Path(error.filename) == draft:
            error.filename = path
        raise
    finally:
        if draft.exists():
            draft.unlink()


def _move(draft: Path, target: Path, path: str) -> None:
    """Put the draft in the place of the target, which the user knows as `path`."""
    try:
        draft.replace(target)
    except PermissionError as error:
        if getattr(error, "winerror", None) not in _HELD_OPEN:
            raise
        reason = "it cannot be replaced; if it is open in another program, such as Excel, close it there and try again"
        raise PermissionError(errno.EACCES, reason, path) from error
