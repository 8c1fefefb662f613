"""The argument parser, and the kinds of argument that commands share."""

import argparse
import re
import textwrap
from decimal import Decimal, InvalidOperation
from pathlib import Path
from typing import TYPE_CHECKING, Any, NoReturn, TypeAlias

from nctdist._cli.report import complain

if TYPE_CHECKING:
    Commands: TypeAlias = argparse._SubParsersAction[Any]
else:
    Commands = argparse._SubParsersAction

PLOT_FORMATS = ("png", "svg", "pdf", "jpg", "jpeg")


class UsageError(ValueError):
    """Options that do not go together."""


class Parser(argparse.ArgumentParser):
    """Reports an error in one line, and takes -1e-5 and -inf for numbers."""

    def __init__(self, **options: Any) -> None:
        super().__init__(**{"allow_abbrev": False, "formatter_class": argparse.RawDescriptionHelpFormatter, **options})
        self._negative_number_matcher = re.compile(r"-(\.?\d|inf|nan)", re.IGNORECASE)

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


def numeral(text: str) -> str:
    """A number kept as it was typed."""
    text = text.strip().replace("\u2212", "-")
    try:
        float(text)
        if not Decimal(text).is_nan():
            return text
    except (ValueError, InvalidOperation):
        pass
    raise argparse.ArgumentTypeError(f"{text!r} is not a number{'; use a decimal point' if ',' in text else ''}")


def number(text: str) -> float:
    return float(numeral(text))


def fraction(text: str) -> float:
    """0.95, or 95%."""
    return float(Decimal(numeral(text[:-1])).scaleb(-2)) if text.endswith("%") else number(text)


def whole(text: str) -> int:
    value = Decimal(numeral(text))
    if not (0 <= value < 10**100 and value == value.to_integral_value()):
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number of zero or more")
    return int(value)


def add_plot(parser: argparse.ArgumentParser, what: str) -> None:
    parser.add_argument("--plot", type=_picture, metavar="FILE", help=f"draw {what} in a .png, .svg or .pdf file")


def _picture(path: str) -> str:
    if Path(path).suffix[1:].lower() not in PLOT_FORMATS:
        raise argparse.ArgumentTypeError(f"{path!r} must end in .png, .svg, .pdf or .jpg")
    return path


def add_alternative(parser: argparse.ArgumentParser, meaning: str) -> None:
    choices = ("two-sided", "less", "greater")
    parser.add_argument("--alternative", choices=choices, default=choices[0], help=f"{meaning} (default: two-sided)")


def add_fraction(parser: argparse.ArgumentParser, option: str, default: float | None, meaning: str) -> None:
    suffix = "" if default is None else f" (default: {default})"
    parser.add_argument(option, type=fraction, default=default, metavar="P", help=meaning + suffix)


def given(args: argparse.Namespace, *names: str) -> list[str]:
    """Those of the options that the user gave, as they are spelled."""
    values = {name: getattr(args, name) for name in names}
    return [f"--{name.replace('_', '-')}" for name, value in values.items() if value is not None and value is not False]


def forbid(args: argparse.Namespace, reason: str, *names: str) -> None:
    """Refuse options that would otherwise be ignored."""
    if options := given(args, *names):
        raise UsageError(f"{options[0]} cannot be used {reason}")
