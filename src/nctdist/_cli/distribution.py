"""The distributions' functions, and their random draws, as commands. Each has the options that it can use."""

import sys
from collections.abc import Sequence
from itertools import chain

from nctdist._cli.parsing import Parser, add_options, command, options_from, parsed
from nctdist._cli.printing import json_array
from nctdist._cli.tasks import answer
from nctdist._studies.distributions.functions import FUNCTIONS
from nctdist._studies.distributions.question import ANY_PRECISION, DISTRIBUTION, SHAPES, Evaluation, draws
from nctdist._studies.framework.data import Tabling
from nctdist._studies.framework.report import Notes


def run(name: str, words: Sequence[str], notes: Notes) -> None:
    """Evaluate the function of that name, or with "rvs" draw, as the words ask."""
    if name == "rvs":
        _draw(words, notes)
        return
    args, bare = _parser_of(name).parse_command(words, notes), FUNCTIONS[name].bare
    values = {bare: args.values} if bare and args.values else {}
    answer(DISTRIBUTION, options_from(args, Evaluation, notes, function=name, **values), as_json=args.json)


def _parser_of(name: str) -> Parser:
    function = FUNCTIONS[name]
    examples = [function.example]
    if not function.t_only:
        examples.append(function.example.replace("--df 10", "--dist f --dfn 3 --dfd 10").replace("-1e-5", "2"))
    if set(function.arguments) <= {"x", "df", "nc"}:
        examples.append("--table points.csv --output results.csv")
    parser = command(name, function.summary, DISTRIBUTION.details, *examples)
    if function.bare:
        bare = Evaluation.declared[function.bare]
        parser.add_argument("values", nargs="*", type=parsed(bare.kind.read), metavar=bare.name.upper(), help=bare.help)
    names = ["dist"]
    for argument in function.arguments:
        if argument != function.bare:
            names += SHAPES if argument == "df" and not function.t_only else [argument]
    if name in ANY_PRECISION:
        names.append("digits")
    add_options(parser, [Evaluation.declared[key] for key in (*names, "column", *Tabling.declared)], single=True)
    return parser


def _draw(words: Sequence[str], notes: Notes) -> None:
    parser = command("rvs", "random draws", "One is printed a line.", "--df 10 --nc 5 --size 3 --seed 1")
    add_options(parser, [Evaluation.declared[key] for key in ("dist", *SHAPES, "nc", "size", "seed")])
    args = parser.parse_command(words, notes)
    blocks = draws(options_from(args, Evaluation, notes))
    if args.json:
        json_array(sys.stdout, chain.from_iterable(blocks))
    else:
        for block in blocks:
            print("\n".join(map(repr, block)))
