"""The options of the commands that read a column of measurements."""

import argparse

from nctdist._cli.parsing import forbid
from nctdist._tables import reader


def add_data(parser: argparse.ArgumentParser, by: str) -> None:
    parser.add_argument("file", nargs="?", metavar="FILE", help="a CSV, TSV or xlsx file, or - for standard input")
    parser.add_argument("--column", metavar="NAME", help="the measurements (default: the only column of numbers)")
    parser.add_argument("--by", metavar="NAME", help=by)
    reader.add_reading_options(parser).add_argument(
        "--all-rows", action="store_true", help="use the last rows even if labelled Total, Mean or the like"
    )


def forbid_data(args: argparse.Namespace, *others: str) -> None:
    forbid(args, "without a file", "column", "by", "all_rows", "plot", *reader.OPTIONS, *others)
