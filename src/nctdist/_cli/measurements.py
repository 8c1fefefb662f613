"""The options of the commands that read a file."""

import argparse
import codecs
import re
from collections.abc import Sequence
from typing import TYPE_CHECKING

from nctdist._cli.design import note_labels
from nctdist._cli.parsing import forbid
from nctdist._cli.report import counted, note
from nctdist._tables.cells import fold, quoted
from nctdist._tables.options import DELIMITERS, MARKS, Condition, Options

if TYPE_CHECKING:
    from nctdist._tables.samples import Levels, Sample, Samples

FILE_HELP = "a text table or a workbook, or - for standard input"
READING = ("where", "sheet", "decimal", "delimiter", "encoding", "missing")


def add_reading(parser: argparse.ArgumentParser) -> argparse._ArgumentGroup:
    parser.add_argument(
        "--where", action="append", type=_condition, metavar="NAME=VALUE", help="use only such rows; also NAME!=VALUE"
    )
    group = parser.add_argument_group("reading a file (seldom needed)")
    group.add_argument("--sheet", metavar="NAME", help="of a workbook (default: the first that has the columns)")
    group.add_argument("--decimal", choices=MARKS, help="the decimal mark, where 1,234 or 1.234 is ambiguous")
    group.add_argument("--delimiter", choices=DELIMITERS, help="between the cells (default: detected)")
    group.add_argument("--encoding", type=_encoding, metavar="NAME", help="such as cp1251 (default: detected)")
    group.add_argument("--missing", action="append", metavar="CODE", help="treat this, such as -999, as empty")
    return group


def add_output(parser: argparse._ActionsContainer) -> None:
    parser.add_argument("-o", "--output", metavar="FILE", help="write the table to a .csv, .tsv or .xlsx file")


def _encoding(name: str) -> str:
    try:
        "".encode(name)
    except LookupError:
        raise argparse.ArgumentTypeError(f"{name!r} is not a known text encoding") from None
    return codecs.lookup(name).name


def _condition(text: str) -> Condition:
    if not (match := re.fullmatch(r"(.*?[^<>!=])(!=|==?)(.*)", text, re.DOTALL)):
        raise argparse.ArgumentTypeError(f"{text!r} is not NAME=VALUE or NAME!=VALUE")
    return Condition(match[1], match[3], equal=match[2] != "!=")


def reading(args: argparse.Namespace) -> Options:
    return Options(note, **{name: value for name in (*READING, "all_rows") if (value := getattr(args, name, None))})


def add_data(parser: argparse.ArgumentParser, by: str) -> None:
    parser.add_argument("file", nargs="?", metavar="FILE", help=FILE_HELP)
    parser.add_argument("--column", metavar="NAME", help="the measurements (default: the only column of numbers)")
    parser.add_argument("--by", action="append", metavar="NAME", help=f"{by}; repeat it to cross columns")
    add_reading(parser).add_argument(
        "--all-rows", action="store_true", help="use even the rows that look like a total, a mean or the like"
    )


def forbid_data(args: argparse.Namespace, *others: str) -> None:
    forbid(args, "without a file", "column", "by", "all_rows", "plot", *READING, *others)


def read(args: argparse.Namespace, columns: Sequence[str | None], within: Sequence[str] = (), **how: bool) -> "Samples":
    """The samples in the file, split by `--by` and then by the columns `within`."""
    from nctdist._tables.samples import read_samples

    samples = read_samples(args.file, columns, [*factors(args), *within], reading(args), **how)
    note_labels(samples)
    return samples


def factors(args: argparse.Namespace) -> list[str]:
    return list({fold(name): name for name in args.by or ()}.values())


def named_groups(data: "Samples", by: Sequence[str]) -> "dict[Levels, tuple[str, list[Sample]]]":
    """For each level of `by`, which are the first of the data's factors: what a message calls it, and its samples."""
    groups: dict[Levels, tuple[str, list[Sample]]] = {}
    for part in data.groups:
        levels = part.levels[: len(by)]
        name = ", ".join(f"{a} {quoted(b)}" for a, b in zip(by or ["column"], levels or data.columns, strict=True))
        groups.setdefault(levels, (name, []))[1].append(part)
    return groups


def skipped(samples: "Samples") -> list[str]:
    counts = {"empty cell": samples.empty_cells - samples.marked_missing, "missing value": samples.marked_missing}
    parts = [counted(count, noun) for noun, count in counts.items() if count]
    return [f"Skipped {' and '.join(parts)}."] if parts else []
