"""The `nctdist` command. Only the command that is run is imported, so a start is quick."""

import errno
import gc
import io
import os
import signal
import stat
import sys
import textwrap
import threading
import traceback
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from importlib import import_module

import nctdist
from nctdist._cli.parsing import Parser
from nctdist._cli.printing import complain
from nctdist._studies import QUESTIONS
from nctdist._studies.distributions.functions import FUNCTIONS
from nctdist._studies.framework.options import UsageError
from nctdist._studies.framework.report import Notes
from nctdist._studies.framework.unsupported import UNSUPPORTED
from nctdist._studies.framework.words import FORESEEN, explained

__all__ = ["main"]

_ON_WINDOWS = sys.platform == "win32"
_TRACEBACK = "--traceback"
_SIGNALLED = 128  # a shell reports a signal as this plus its number
_INTERRUPTED, _BROKEN_PIPE = 130, 141  # SIGINT and SIGPIPE
_COMMANDS = {  # under each heading, their names, with their modules and summaries
    "tasks": {name: ("tasks", entry.summary) for name, entry in QUESTIONS.items()},
    "the distributions (--dist t, f, chi2 or beta)": {
        **{name: ("distribution", function.summary) for name, function in FUNCTIONS.items()},
        "rvs": ("distribution", "random draws"),
    },
    "other commands": {
        "serve": ("serve", "a page in the browser, with a form for each task"),
        "paper": ("paper", "the tables, examples and figures of the paper"),
        "warmup": ("warmup", "do nothing, since nctdist is compiled when it is built"),
    },
}


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit status."""
    words = list(sys.argv[1:] if argv is None else argv)
    _prepare_output()
    try:
        with _unwinding(), _seldom_collecting():
            _run([word for word in words if word != _TRACEBACK])
    except SystemExit as stop:
        return int(stop.code or 0)
    except KeyboardInterrupt:
        return _INTERRUPTED
    except Exception as error:
        if _TRACEBACK in words:
            traceback.print_exc()
        return _failed(error, traced=_TRACEBACK in words)
    return 0


def _prepare_output() -> None:
    """Windows gives a file or a pipe its code page, which lacks most letters. There they get UTF-8, as elsewhere."""
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            redirected = _ON_WINDOWS and not stream.isatty() and "PYTHONIOENCODING" not in os.environ
            stream.reconfigure(encoding="utf-8" if redirected else None, errors="backslashreplace")


def _failed(error: Exception, *, traced: bool) -> int:
    """Tell of a failure, and return the exit status."""
    if isinstance(error, OSError) and error.filename is None:
        is_closed_pipe = _is_closed_pipe(error)
        _discard_output()
        if is_closed_pipe:
            return _BROKEN_PIPE
    advice = (
        "" if traced or isinstance(error, FORESEEN) else f"; this is a fault in nctdist, and {_TRACEBACK} shows where"
    )
    complain(explained(error) + advice)
    return 2 if isinstance(error, UsageError) else 1


def _is_closed_pipe(error: OSError) -> bool:
    """Windows reports a pipe that its reader has closed as EINVAL, which can also be a true failure of a file."""
    if _ON_WINDOWS and error.errno == errno.EINVAL:
        with suppress(OSError):
            return stat.S_ISFIFO(os.fstat(sys.stdout.fileno()).st_mode)
    return error.errno == errno.EPIPE


@contextmanager
def _unwinding() -> Iterator[None]:
    """Let a request to terminate unwind the stack, as Ctrl-C does, so that no draft or temporary file is left."""
    known = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)]
    allowed = threading.current_thread() is threading.main_thread()
    fatal = [number for number in known if allowed and signal.getsignal(number) == signal.SIG_DFL]
    for number in fatal:
        signal.signal(number, lambda number, _: sys.exit(_SIGNALLED + number))
    try:
        yield
    finally:
        for number in fatal:
            signal.signal(number, signal.SIG_DFL)


@contextmanager
def _seldom_collecting() -> Iterator[None]:
    """A chunk of a table is many lists and no cycles. Searching them for garbage would take as long as reading them."""
    usual = gc.get_threshold()
    gc.set_threshold(2**18)
    try:
        yield
    finally:
        gc.set_threshold(*usual)


def _run(argv: list[str]) -> None:
    if not argv or argv[0] == "help":
        argv = [*argv[1:2], "--help"]
    commands = {
        name.replace("_", "-"): (name, module) for group in _COMMANDS.values() for name, (module, _) in group.items()
    }
    if (word := argv[0].replace("_", "-")) not in commands:
        parser = Parser(prog="nctdist")
        if argv[0] not in ("-h", "--help", "--version"):
            parser.error(f"{argv[0]!r} {UNSUPPORTED.get(word.lower(), 'is not a command')}")
        print(f"nctdist {nctdist.__version__}" if argv[0] == "--version" else _overview())
        return
    (name, module), notes = commands[word], Notes()
    import_module(f"{__name__}.{module}").run(name, argv[1:], notes)
    sys.stdout.flush()
    for note in notes:  # only after success, so that an error stays the only line
        complain(note.text, "note")


def _overview() -> str:
    lines = ["usage: nctdist [--help] [--version] COMMAND ...", ""]
    lines += ["Noncentral distributions, and the power, intervals and limits built on them."]
    for title, group in _COMMANDS.items():
        lines += ["", f"{title}:"]
        lines += [
            textwrap.fill(f"  {name:13}{summary}", 79, subsequent_indent=" " * 15)
            for name, (_, summary) in group.items()
        ]
    lines += ["", "nctdist help COMMAND has examples. Hyphens and underscores in a name are alike."]
    return "\n".join([*lines, f"With {_TRACEBACK}, any command shows where in the program an error arose."])


def _discard_output() -> None:
    """Keep the interpreter from complaining, as it exits, about output that still cannot be written."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
