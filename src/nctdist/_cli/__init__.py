"""The `nctdist` command. SciPy and mpmath load only once a command needs them, so help is quick."""

import argparse
import gc
import io
import os
import signal
import sys
import textwrap
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import nctdist
from nctdist._cli.commands import capability, distribution, effect, equivalence, paper, plan, power, tolerance
from nctdist._cli.functions import FUNCTIONS
from nctdist._cli.parsing import Commands, Parser, UsageError
from nctdist._cli.report import complain, noting

__all__ = ["main"]

_SIGNALLED = 128  # a shell reports a signal as this plus its number
_INTERRUPTED, _BROKEN_PIPE = 130, 141  # SIGINT and SIGPIPE
_TASKS = (power, equivalence, effect, tolerance, capability, plan)


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        with _unwinding(), _seldom_collecting(), noting():
            _run(list(sys.argv[1:] if argv is None else argv))
    except SystemExit as stop:
        return int(stop.code or 0)
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        _discard_output()
        return _BROKEN_PIPE
    except Exception as error:
        complain(_explain(error))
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
    parser = Parser(prog="nctdist", usage="nctdist [--help] [--version] COMMAND ...", add_help=False)
    parser.add_argument("-h", "--help", action="help", help=argparse.SUPPRESS)
    parser.add_argument("--version", action="version", version=f"nctdist {nctdist.__version__}", help=argparse.SUPPRESS)
    commands = parser.add_subparsers(metavar="COMMAND", prog="nctdist", help=argparse.SUPPRESS)
    for module in _TASKS:
        module.register(commands)
    tasks = list(commands.choices)
    distribution.register(commands)
    paper.register(commands)
    summary = "do nothing, since nctdist is compiled when it is built"
    commands.add_parser("warmup", help=summary, description=summary.capitalize() + ".").set_defaults(run=_warmup)
    parser.description = _overview(commands, tasks)
    if not argv or argv[0] == "help":
        argv = [*argv[1:2], "--help"]
    spellings = {name.replace("_", "-"): name for name in commands.choices}
    if (name := spellings.get(argv[0].replace("_", "-"))) is None:
        parser.parse_args(argv)
        parser.error("a command is required")
    args = commands.choices[name].parse_command(argv[1:])
    args.run(args)


def _overview(commands: Commands, tasks: Sequence[str]) -> str:
    summaries = {action.dest: action.help for action in commands._choices_actions}
    functions = [*FUNCTIONS, "rvs"]
    groups = {
        "tasks": tasks,
        "the distributions (--dist t, f, chi2 or beta)": functions,
        "other commands": [name for name in summaries if name not in (*tasks, *functions)],
    }
    lines = ["Noncentral distributions, and the power, intervals and limits built on them."]
    for title, names in groups.items():
        lines += ["", f"{title}:"]
        lines += [textwrap.fill(f"  {name:13}{summaries[name]}", 79, subsequent_indent=" " * 15) for name in names]
    return "\n".join([*lines, "", "nctdist help COMMAND has examples. Hyphens and underscores in a name are alike."])


def _warmup(args: argparse.Namespace) -> None:
    print(f"Nothing needs compiling: the machine code is in {nctdist.warmup()}")


def _explain(error: Exception) -> str:
    if isinstance(error, OSError) and error.strerror:
        return error.strerror if error.filename is None else f"{error.filename}: {error.strerror}"
    if isinstance(error, MemoryError):
        return "out of memory"
    if isinstance(error, ValueError | OSError | ArithmeticError):
        return str(error)
    return f"unexpected {type(error).__name__}: {error}"


def _discard_output() -> None:
    """Keep the interpreter from complaining, as it exits, about output that still cannot be written."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
