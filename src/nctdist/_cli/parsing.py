"""The argument parser, and its options as they are declared."""

import argparse
import re
import textwrap
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NoReturn, TypeVar

from nctdist._cli.printing import complain
from nctdist._messages import as_flag, spell
from nctdist._studies.framework.options import AnyOption, Options
from nctdist._studies.framework.report import Note, Notes

R = TypeVar("R", bound=Options)


class _Store(argparse.Action):
    """Keeps an option's last value, or with `const=list` all of them, and counts in `typed` how often it was given."""

    def __call__(self, parser: Any, namespace: argparse.Namespace, values: Any, option: str | None = None) -> None:
        if self.const is list:
            values = [*(getattr(namespace, self.dest) or ()), values]
        setattr(namespace, self.dest, self.const if self.nargs == 0 else values)
        if option is not None:
            namespace.typed.setdefault(self.dest, []).append(self)


class Parser(argparse.ArgumentParser):
    """Reports an error in one line, takes -1e-5 and -inf for numbers, and drops no option without a note."""

    def __init__(self, **options: Any) -> None:
        super().__init__(**{"allow_abbrev": False, "formatter_class": argparse.RawDescriptionHelpFormatter, **options})
        self._negative_number_matcher = re.compile(r"-(\.?\d|inf|nan)", re.IGNORECASE)
        self.register("action", None, _Store)

    def parse_command(self, words: Sequence[str], notes: Notes) -> argparse.Namespace:
        """The parsed words. An option that was given twice, of which only the last counts, draws a note."""
        args = self.parse_intermixed_args(words, argparse.Namespace(typed={}))
        for name, actions in args.typed.items():
            if len(actions) > 1 and actions[0].const is not list and actions[0].const is not True:
                second = as_flag({"column": "versus"}.get(name, name + "2"))
                advice = f"a second group's is {second}" if second in self._option_string_actions else ""
                finding = f"{as_flag(name)} was given {len(actions)} times, and only the last counts"
                notes.add(Note(finding, "option", advice))
        return args

    def error(self, message: str) -> NoReturn:
        complain(f"{message} (see {self.prog} --help)")
        self.exit(2)


def command(name: str, summary: str, details: str, *examples: str) -> Parser:
    """The parser of a command that answers a question, with its help and `--json`."""
    parser = Parser(
        prog=f"nctdist {name}",
        description=textwrap.fill(spell(f"Compute {summary}. {details}", as_flag), 79, break_on_hyphens=False),
        epilog="examples:\n" + "\n".join(f"  nctdist {name} {example}" for example in examples),
    )
    parser.add_argument("--json", action="store_true", help="print JSON, with every digit")
    return parser


def add_options(parser: Parser, options: Iterable[AnyOption], *, hidden: bool = False, single: bool = False) -> None:
    """Have the parser collect the options' texts, which their kinds then read.

    `hidden` ones are left out of the help. With `single`, those that could take several values take one.
    """
    groups: dict[str, argparse._ActionsContainer] = {"": parser}
    for one in options:
        kind, (name, fixed) = one.kind, one.stands_for or (one.name, None)
        how: dict[str, Any] = {
            "help": argparse.SUPPRESS if hidden else spell(one.described, as_flag).replace("%", "%%")
        }
        if kind.role == "flag":
            how |= {"nargs": 0, "const": fixed or True}
        else:
            how |= {
                "metavar": kind.metavar,
                "nargs": {"several": None if single else "+", "list": "+", "pair": 2}.get(kind.shape),
            }
            how |= {"const": list} if kind.shape == "repeated" else {}
        section = "" if hidden else one.section
        group = groups.get(section) or groups.setdefault(section, parser.add_argument_group(section))
        if one.name == "data":
            group.add_argument("data", nargs="?", metavar=kind.metavar, help=how["help"])
        else:
            flags = [alias if alias.startswith("-") else as_flag(alias) for alias in (one.name, *one.aliases)]
            group.add_argument(*flags, dest=name, **how)


def options_from(args: argparse.Namespace, options: type[R], notes: Notes, **more: object) -> R:
    """The request that was typed, with `more` options. Its notes are added to those of the command."""
    typed = {name: getattr(args, name, None) for name in ("data", *args.typed) if name in options.declared}
    request = options(**typed, **more)
    for note in request.notes:
        notes.add(note)
    request.notes = notes
    return request


def parsed(read: Callable[[str], Any]) -> Callable[[str], Any]:
    """A function of `kinds` as a type for argparse, which would hide its message."""

    def convert(text: str) -> Any:
        try:
            return read(text)
        except ValueError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return convert
