"""The `nctdist` command. SciPy and mpmath load only once a command needs them, so help is quick."""

import argparse
import io
import os
import sys
import warnings
from collections.abc import Sequence

import nctdist
from nctdist._cli.commands import distribution, effect, equivalence, paper, plan, power, tolerance
from nctdist._cli.parsing import Parser, UsageError
from nctdist._cli.report import complain, noting

__all__ = ["main"]

_INTERRUPTED, _BROKEN_PIPE = 130, 141  # as a shell reports SIGINT and SIGPIPE


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        status = _run(list(sys.argv[1:] if argv is None else argv))
        sys.stdout.flush()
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
    return status


def _run(argv: list[str]) -> int:
    parser = Parser(
        prog="nctdist",
        description="The noncentral t-distribution, and the power, intervals and limits built on it.",
        epilog="Each command has --help with examples. Hyphens and underscores in its name are alike.",
    )
    parser.add_argument("--version", action="version", version=f"nctdist {nctdist.__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", prog="nctdist")
    for module in (power, equivalence, effect, tolerance, plan, distribution, paper):
        module.register(commands)
    summary = "do nothing, since nctdist is compiled when it is built"
    commands.add_parser("warmup", help=summary, description=summary.capitalize() + ".").set_defaults(run=_warmup)
    if not argv:
        parser.print_help()
        return 0
    spellings = {name.replace("_", "-"): name for name in commands.choices}
    name = spellings.get(argv[0].replace("_", "-"))
    try:
        args = parser.parse_args(argv) if name is None else commands.choices[name].parse_intermixed_args(argv[1:])
        if "run" not in args:
            parser.error("a command is required")
    except SystemExit as stop:
        return int(stop.code or 0)
    with noting(), warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")  # about styles and extensions, which are not read
        args.run(args)
    return 0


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
