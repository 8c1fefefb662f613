"""Commands that evaluate a distribution's functions at typed values or on a table, and draw from it."""

import argparse
import sys
from collections.abc import Mapping, Sequence
from decimal import Decimal
from itertools import chain
from typing import Any

import numpy as np

from nctdist._cli.parsing import Parser, add_options, command, options_from, parsed
from nctdist._cli.printing import json_array
from nctdist._cli.tasks import answer
from nctdist._messages import as_flag
from nctdist._studies.distributions.functions import ARGUMENTS, DISTRIBUTIONS, FUNCTIONS, OTHER_NAMES
from nctdist._studies.framework import kinds
from nctdist._studies.framework.data import Tabling
from nctdist._studies.framework.options import UsageError
from nctdist._studies.framework.report import Notes

_NUMERAL, _WHOLE = parsed(kinds.numeral), parsed(kinds.whole)
_ANY_PRECISION = ("cdf", "sf", "pdf")
_DRAWS_AT_ONCE = 2**20
_SHAPES = tuple(dict.fromkeys(shape for distribution in DISTRIBUTIONS.values() for shape in distribution.shapes))


def run(name: str, words: Sequence[str], notes: Notes) -> None:
    if name == "rvs":
        parser = command("rvs", "random draws", "One is printed a line.", "--df 10 --nc 5 --size 3 --seed 1")
        _add_arguments(parser, ["df", "nc"])
        parser.add_argument("--size", type=_WHOLE, default=1, metavar="N", help="how many (default: 1)")
        parser.add_argument("--seed", type=_WHOLE, metavar="N", help="makes the draws repeatable")
        _draw(parser.parse_command(words, notes))
    else:
        args = _parser_of(name).parse_command(words, notes)
        _evaluate(args, options_from(args, Tabling, notes))


def _parser_of(name: str) -> Parser:
    function = FUNCTIONS[name]
    details = "One line is printed for each value. With --table, the arguments come from columns of the same names."
    examples = [function.example]
    if not function.t_only:
        examples.append(function.example.replace("--df 10", "--dist f --dfn 3 --dfd 10").replace("-1e-5", "2"))
    if set(function.arguments) <= {"x", "df", "nc"}:
        examples.append("--table points.csv --output results.csv")
    parser = command(name, function.summary, details, *examples)
    if bare := _bare(name):
        parser.add_argument("values", nargs="*", type=_NUMERAL, metavar=bare.upper(), help=ARGUMENTS[bare].meaning)
    _add_arguments(parser, [argument for argument in function.arguments if argument != bare], function.t_only)
    if name in _ANY_PRECISION:
        parser.add_argument("--digits", type=_WHOLE, metavar="N", help="compute N digits from the decimals as typed")
    meaning = "with --table, take an argument from a column of another name"
    parser.add_argument("--column", const=list, metavar="ARG=NAME", help=meaning)
    add_options(parser, Tabling.declared.values())
    parser.set_defaults(function=name, digits=None)
    return parser


def _add_arguments(parser: argparse.ArgumentParser, names: Sequence[str], t_only: bool = False) -> None:
    choices = ["t"] if t_only else list(DISTRIBUTIONS)
    word = parsed(kinds.choice(choices, OTHER_NAMES).read)
    parser.add_argument("--dist", type=word, choices=choices, default="t", help="which noncentral one (default: t)")
    for name in names:
        for own in _SHAPES if name == "df" and not t_only else [name]:
            parser.add_argument(f"--{own}", *ARGUMENTS[own].synonyms, type=_NUMERAL, help=ARGUMENTS[own].meaning)


def _bare(name: str) -> str | None:
    """The argument that is typed without an option."""
    first = FUNCTIONS[name].arguments[0]
    return None if first == "df" else first


def _options(args: argparse.Namespace, arguments: Sequence[str]) -> dict[str, str]:
    """Those of the arguments that were typed as options. A shape of another distribution is refused."""
    own = " and ".join(f"--{shape}" for shape in DISTRIBUTIONS[args.dist].shapes)
    for shape in _SHAPES:
        if shape in args.typed and shape not in arguments:
            owners = " or ".join(name for name, other in DISTRIBUTIONS.items() if shape in other.shapes)
            raise UsageError(f"--{shape} belongs to --dist {owners}; --dist {args.dist} takes {own}")
    return {name: getattr(args, name) for name in arguments if name in args.typed}


def _evaluate(args: argparse.Namespace, request: Tabling) -> None:
    arguments, bare = DISTRIBUTIONS[args.dist].arguments(FUNCTIONS[args.function].arguments), _bare(args.function)
    options = _options(args, arguments)
    points = [{bare: value} | options for value in args.values] if bare and args.values else [options]
    for point in points:
        _check(args.dist, point, exact=args.digits is not None)
    if args.table is not None:
        if args.digits is not None:
            raise UsageError("--digits cannot be used with --table")
        if len(points) > 1:
            raise UsageError("at most one value can be typed with --table, where it serves every row")
        _tabulate(args, request, arguments, {name: float(text) for name, text in points[0].items()})
        return
    for name in args.typed.keys() & {"column", *Tabling.declared}:
        raise UsageError(f"{as_flag(name)} cannot be used without --table")
    if absent := [name.upper() if name == bare else f"--{name}" for name in arguments if name not in points[0]]:
        raise UsageError(f"{args.function} needs {' and '.join(absent)}, or a --table")
    results = [_at(args, [point[name] for name in arguments]) for point in points]
    if args.json:
        convert = float if args.digits is None else str
        inputs = ({name: convert(point[name]) for name in arguments} for point in points)
        json_array(sys.stdout, (point | result for point, result in zip(inputs, results, strict=True)))
    else:
        print(*map(_line, results), sep="\n")


def _tabulate(
    args: argparse.Namespace, request: Tabling, arguments: Sequence[str], constants: Mapping[str, float]
) -> None:
    from nctdist._studies.framework.tabulation import Formula, tabulate

    distribution, several = DISTRIBUTIONS[args.dist], FUNCTIONS[args.function].results
    function = distribution.function(args.function)

    def compute(values: Mapping[str, Any]) -> list[list[Any]]:
        ordered = [values[name] for name in arguments]
        if several:  # takes one point at a time
            return list(map(list, zip(*(function(*point) for point in np.broadcast(*ordered)), strict=True)))
        return [function(*ordered).tolist()]

    columns = _columns(args, request, arguments, constants)
    formula = Formula(columns, constants, distribution.domains, several or (args.function,), compute)
    answer(args, request, lambda request: tabulate(request, formula))


def _columns(
    args: argparse.Namespace, request: Tabling, arguments: Sequence[str], constants: Mapping[str, float]
) -> dict[str, str]:
    """The name of the column for each argument that was not typed."""
    columns = {name: name for name in arguments if name not in constants}
    named = set()
    for option in args.column or ():
        argument, equals, column = option.partition("=")
        if not equals:
            argument, column = arguments[0], option
        if argument not in columns:
            raise UsageError(f"--column {option}: the arguments left to read are {', '.join(columns) or 'none'}")
        if argument in named:
            request.note(f"--column names more than one column for {argument}, and only the last counts")
        named.add(argument)
        columns[argument] = column
    if not columns:
        raise UsageError("every argument was typed, which leaves nothing to read from --table")
    return columns


def _check(dist: str, point: Mapping[str, str], *, exact: bool = False) -> None:
    """The library answers NaN outside the domain; a person who typed the value is told why."""
    for name, text in point.items():
        argument = DISTRIBUTIONS[dist].domains[name]
        if not argument.allows(Decimal(text) if exact else float(text)):
            raise ValueError(f"{name} must be {argument.domain}, not {text}")


def _at(args: argparse.Namespace, texts: Sequence[str]) -> dict[str, Any]:
    name, distribution = args.function, DISTRIBUTIONS[args.dist]
    if args.digits is not None:
        return {name: _precisely(distribution.function(name, "nctdist.precise"), texts, args.digits)}
    value = distribution.function(name)(*map(float, texts))
    return dict(zip(FUNCTIONS[name].results, value, strict=True)) if FUNCTIONS[name].results else {name: float(value)}


def _precisely(function: Any, texts: Sequence[str], digits: int) -> str:
    if digits < 1:
        raise UsageError("--digits must be at least 1")
    import mpmath

    numbers = [text if Decimal(text).is_finite() else float(text) for text in texts]
    return str(mpmath.nstr(function(*numbers, dps=digits), digits, strip_zeros=False))


def _line(result: Mapping[str, object]) -> str:
    if len(result) == 1:
        return str(*result.values())
    return "; ".join(f"{name}: {value}" for name, value in result.items())


def _draw(args: argparse.Namespace) -> None:
    arguments = DISTRIBUTIONS[args.dist].arguments(("df", "nc"))
    point = _options(args, arguments)
    if absent := [f"--{name}" for name in arguments if name not in point]:
        raise UsageError(f"rvs needs {' and '.join(absent)}")
    _check(args.dist, point)
    draw = DISTRIBUTIONS[args.dist].function("rvs")
    rng = np.random.default_rng(args.seed)
    sizes = (min(_DRAWS_AT_ONCE, args.size - start) for start in range(0, args.size, _DRAWS_AT_ONCE))
    chunks = (np.asarray(draw(*map(float, point.values()), size, rng=rng)).tolist() for size in sizes)
    if args.json:
        json_array(sys.stdout, chain.from_iterable(chunks))
    else:
        for chunk in chunks:
            print("\n".join(map(repr, chunk)))
