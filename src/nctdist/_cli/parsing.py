"""The argument parser, and the options that commands share."""

import argparse
import re
import textwrap
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, NoReturn, TypeAlias

from nctdist._cli.report import complain, note, typed
from nctdist._cli.values import fraction, spelled

if TYPE_CHECKING:
    Commands: TypeAlias = argparse._SubParsersAction[Any]
else:
    Commands = argparse._SubParsersAction

PLOT_FORMATS = ("png", "svg", "pdf", "jpg", "jpeg")


class UsageError(ValueError):
    """Options that do not go together."""


class Several(list[Any]):
    """The values of an option, each of which is to get its own answer."""


class _Store(argparse.Action):
    """Keeps an option's last value, and counts in `typed` how often it was given.

    `doubt` may return a remark on a value that is valid, but likely not what was meant. An option that takes
    `several` values keeps a lone one as it is, and more as `Several`.
    """

    def __init__(
        self, *args: Any, doubt: Callable[[Any], str | None] = lambda _: None, several: bool = False, **options: Any
    ) -> None:
        if several:
            options["nargs"] = "+"
        super().__init__(*args, **options)
        self.doubt, self.several = doubt, several

    def __call__(self, parser: Any, namespace: argparse.Namespace, values: Any, option: str | None = None) -> None:
        if self.several:
            values = Several(values) if len(values) > 1 else values[0]
        setattr(namespace, self.dest, self.const if self.nargs == 0 else values)
        if option is not None:
            vars(namespace).setdefault("typed", {}).setdefault(self.dest, []).append(self)


class Parser(argparse.ArgumentParser):
    """Reports an error in one line, takes -1e-5 and -inf for numbers, and drops no option without a note."""

    def __init__(self, **options: Any) -> None:
        super().__init__(**{"allow_abbrev": False, "formatter_class": argparse.RawDescriptionHelpFormatter, **options})
        self._negative_number_matcher = re.compile(r"-(\.?\d|inf|nan)", re.IGNORECASE)
        self.register("action", None, _Store)

    def parse_command(self, words: Sequence[str]) -> argparse.Namespace:
        args = self.parse_intermixed_args(words, argparse.Namespace(typed={}))
        for name, actions in args.typed.items():
            option = flag(name)
            if len(actions) > 1:
                second = {"--column": "--versus"}.get(option, option + "2")
                advice = f"; a second group's is {second}" if second in self._option_string_actions else ""
                note(f"{option} was given {len(actions)} times, and only the last counts{advice}")
            value = getattr(args, name)
            for remark in filter(None, map(actions[-1].doubt, value if isinstance(value, Several) else [value])):
                note(f"{option} {remark}")
        return args

    def error(self, message: str) -> NoReturn:
        message = re.sub(r"(argument COMMAND: .*) \(choose from .*", r"\1", message)
        complain(f"{message} (see {self.prog} --help)")
        self.exit(2)


def add_command(commands: Commands, name: str, summary: str, details: str, *examples: str) -> argparse.ArgumentParser:
    """A command that answers to its name with hyphens or underscores alike, and has --json."""
    parser: argparse.ArgumentParser = commands.add_parser(
        name,
        help=summary,
        description=textwrap.fill(f"Compute {summary}. {details}", 79),
        epilog="examples:\n" + "\n".join(f"  nctdist {name} {example}" for example in examples),
    )
    parser.add_argument("--json", action="store_true", help="print JSON, with every digit")
    return parser


def add_plot(parser: argparse.ArgumentParser, what: str) -> None:
    parser.add_argument("--plot", type=_picture, metavar="FILE", help=f"draw {what} in a .png, .svg or .pdf file")


def _picture(path: str) -> str:
    if Path(path).suffix[1:].lower() not in PLOT_FORMATS:
        raise argparse.ArgumentTypeError(f"{path!r} must end in .png, .svg, .pdf or .jpg")
    return path


def add_alternative(parser: argparse._ActionsContainer, meaning: str) -> None:
    choices = ("two-sided", "less", "greater")
    others = {"both": "two-sided", "smaller": "less", "larger": "greater"}
    word = spelled(choices, others, vague={"one-sided": "greater or less"})
    parser.add_argument(
        "--alternative", type=word, choices=choices, default=choices[0], help=f"{meaning} (default: two-sided)"
    )


def add_fraction(
    parser: argparse._ActionsContainer,
    options: str,
    default: float | None,
    meaning: str,
    *,
    risk: bool = False,
    several: bool = False,
) -> None:
    """A probability that is usually high, or low if it is a `risk`. Other programs ask for its complement."""

    def doubt(value: float) -> str | None:
        unusual = 0.5 <= value < 1 if risk else 0 < value < 0.5
        meant = "0.05" if value == 0.5 else f"{1 - value:.12g}"
        return f"{typed(value)} is unusually {'high' if risk else 'low'}; did you mean {meant}?" if unusual else None

    suffix = "" if default is None else f" (default: {default})"
    parser.add_argument(
        *options.split(),
        type=fraction,
        default=default,
        metavar="P",
        help=meaning + suffix,
        doubt=doubt,
        several=several,
    )


def given(args: argparse.Namespace, *names: str) -> list[str]:
    """Those of the options that the user gave, as they are spelled."""
    values = {name: getattr(args, name) for name in names}
    return [flag(name) for name, value in values.items() if value is not None and value is not False]


def flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def either(words: Sequence[str]) -> str:
    return " or ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


def need(args: argparse.Namespace, subject: str, *names: str) -> None:
    if absent := [flag(name) for name in names if getattr(args, name) is None]:
        raise UsageError(f"{subject} needs {' and '.join(absent)}")


def forbid(args: argparse.Namespace, reason: str, *names: str) -> None:
    """Refuse options that would otherwise be ignored."""
    if options := given(args, *names):
        raise UsageError(f"{options[0]} cannot be used {reason}")
