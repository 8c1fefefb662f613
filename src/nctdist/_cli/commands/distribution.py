"""Commands that evaluate the distribution's functions at typed values, and draw from it."""

import argparse
import sys
from collections.abc import Mapping, Sequence
from decimal import Decimal
from itertools import chain
from typing import Any

import numpy as np

import nctdist
from nctdist._cli.functions import ARGUMENTS, FUNCTIONS
from nctdist._cli.measurements import FILE_HELP, READING, add_reading
from nctdist._cli.parsing import Commands, UsageError, add_command, forbid
from nctdist._cli.report import json_array
from nctdist._cli.values import numeral, whole

_ANY_PRECISION = ("cdf", "sf", "pdf")
_DRAWS_AT_ONCE = 2**20


def register(commands: Commands) -> None:
    for name, function in FUNCTIONS.items():
        details = "One line is printed for each value. With --table, the arguments come from columns of the same names."
        examples = [function.example]
        if set(function.arguments) <= {"x", "df", "nc"}:
            examples.append("--table points.csv --output results.csv")
        parser = add_command(commands, name, function.summary, details, *examples)
        for argument in function.arguments:
            meaning = ARGUMENTS[argument].meaning
            if argument == _bare(name):
                parser.add_argument("values", nargs="*", type=numeral, metavar=argument.upper(), help=meaning)
            else:
                parser.add_argument(f"--{argument}", type=numeral, help=meaning)
        if name in _ANY_PRECISION:
            parser.add_argument("--digits", type=whole, metavar="N", help="compute N digits from the decimals as typed")
        parser.add_argument("--table", metavar="FILE", help=FILE_HELP)
        parser.add_argument(
            "--column", action="append", metavar="ARG=NAME", help="take an argument from a column of another name"
        )
        parser.add_argument("-o", "--output", metavar="FILE", help="write the table to a .csv, .tsv or .xlsx file")
        add_reading(parser)
        parser.set_defaults(run=_evaluate, function=name, digits=None)

    parser = add_command(commands, "rvs", "random draws", "One is printed a line.", "--df 10 --nc 5 --size 3 --seed 1")
    for argument in ("df", "nc"):
        parser.add_argument(f"--{argument}", type=numeral, required=True, help=ARGUMENTS[argument].meaning)
    parser.add_argument("--size", type=whole, default=1, metavar="N", help="how many (default: 1)")
    parser.add_argument("--seed", type=whole, metavar="N", help="makes the draws repeatable")
    parser.set_defaults(run=_draw)


def _bare(name: str) -> str | None:
    """The argument that is typed without an option."""
    first = FUNCTIONS[name].arguments[0]
    return None if first == "df" else first


def _evaluate(args: argparse.Namespace) -> None:
    arguments, bare = FUNCTIONS[args.function].arguments, _bare(args.function)
    options = {name: text for name in arguments if name != bare and (text := getattr(args, name)) is not None}
    points = [{bare: value} | options for value in args.values] if bare and args.values else [options]
    for point in points:
        _check(point, exact=args.digits is not None)
    if args.table is not None:
        forbid(args, "with --table", "digits")
        if len(points) > 1:
            raise UsageError("at most one value can be typed with --table, where it serves every row")
        from nctdist._cli.tabulate import tabulate

        tabulate(args, {name: float(text) for name, text in points[0].items()})
        return
    forbid(args, "without --table", "column", "output", *READING)
    if absent := [name.upper() if name == bare else f"--{name}" for name in arguments if name not in points[0]]:
        raise UsageError(f"{args.function} needs {' and '.join(absent)}, or a --table")
    results = [_at(args.function, [point[name] for name in arguments], args.digits) for point in points]
    if args.json:
        convert = float if args.digits is None else str
        inputs = ({name: convert(point[name]) for name in arguments} for point in points)
        json_array(sys.stdout, (point | result for point, result in zip(inputs, results, strict=True)))
    else:
        print(*map(_line, results), sep="\n")


def _check(point: Mapping[str, str], *, exact: bool = False) -> None:
    """The library answers NaN outside the domain; a person who typed the value is told why."""
    for name, text in point.items():
        if not ARGUMENTS[name].allows(Decimal(text) if exact else float(text)):
            raise ValueError(f"{name} must be {ARGUMENTS[name].domain}, not {text}")


def _at(name: str, texts: Sequence[str], digits: int | None) -> dict[str, Any]:
    if digits is not None:
        return {name: _precisely(name, texts, digits)}
    value = getattr(nctdist, name)(*map(float, texts))
    return dict(zip(FUNCTIONS[name].results, value, strict=True)) if FUNCTIONS[name].results else {name: float(value)}


def _precisely(name: str, texts: Sequence[str], digits: int) -> str:
    if digits < 1:
        raise UsageError("--digits must be at least 1")
    import mpmath

    from nctdist import precise

    numbers = [text if Decimal(text).is_finite() else float(text) for text in texts]
    return str(mpmath.nstr(getattr(precise, name)(*numbers, dps=digits), digits, strip_zeros=False))


def _line(result: Mapping[str, object]) -> str:
    if len(result) == 1:
        return str(*result.values())
    return "; ".join(f"{name}: {value}" for name, value in result.items())


def _draw(args: argparse.Namespace) -> None:
    _check({"df": args.df, "nc": args.nc})
    rng = np.random.default_rng(args.seed)
    sizes = (min(_DRAWS_AT_ONCE, args.size - start) for start in range(0, args.size, _DRAWS_AT_ONCE))
    chunks = (np.asarray(nctdist.rvs(float(args.df), float(args.nc), size, rng=rng)).tolist() for size in sizes)
    if args.json:
        json_array(sys.stdout, chain.from_iterable(chunks))
    else:
        for chunk in chunks:
            print("\n".join(map(repr, chunk)))
