"""A way for long work to be interrupted, without the models that do it having to carry anything but numbers."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_LISTENER: ContextVar[Callable[[], None] | None] = ContextVar("listener", default=None)


def pause() -> None:
    """Let whoever waits for this thread's work know that it goes on. They may raise an exception to cancel it."""
    if listener := _LISTENER.get():
        listener()


@contextmanager
def listening(listener: Callable[[], None]) -> Iterator[None]:
    """Have each `pause` within the block call `listener`."""
    token = _LISTENER.set(listener)
    try:
        yield
    finally:
        _LISTENER.reset(token)
