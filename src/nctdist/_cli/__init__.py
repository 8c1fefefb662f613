"""The `nctdist` command. Only the command that is run is imported, so a start is quick."""

import gc
import io
import os
import signal
import sys
import textwrap
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib import import_module

import nctdist
from nctdist._cli.parsing import Parser
from nctdist._cli.printing import complain
from nctdist._studies import QUESTIONS
from nctdist._studies.distributions.functions import FUNCTIONS
from nctdist._studies.framework.options import UsageError
from nctdist._studies.framework.report import Notes
from nctdist._studies.framework.unsupported import NOT_OURS
from nctdist._studies.framework.words import explained

__all__ = ["main"]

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
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        with _unwinding(), _seldom_collecting():
            _run(list(sys.argv[1:] if argv is None else argv))
    except SystemExit as stop:
        return int(stop.code or 0)
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        _discard_output()
        return _BROKEN_PIPE
    except Exception as error:
        complain(explained(error))
        if isinstance(error, OSError) and error.filename is None:
            _discard_output()
        return 2 if isinstance(error, UsageError) else 1
    return 0


@contextmanager
def _unwinding() -> Iterator[None]:
    """Let a request to terminate unwind the stack, as Ctrl-C does, so that no draft or temporary file is left."""
    known = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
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
            parser.error(f"{argv[0]!r} {NOT_OURS.get(word.lower(), 'is not a command')}")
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
    return "\n".join([*lines, "", "nctdist help COMMAND has examples. Hyphens and underscores in a name are alike."])


def _discard_output() -> None:
    """Keep the interpreter from complaining, as it exits, about output that still cannot be written."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
