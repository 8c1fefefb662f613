"""The questions of `nctdist.studies`, as commands."""

import argparse
from collections.abc import Callable, Sequence
from functools import partial
from typing import TypeVar

from nctdist._cli.parsing import Parser, add_options, command, options_from
from nctdist._cli.printing import progress_bar, show, stream
from nctdist._studies import QUESTIONS, load
from nctdist._studies.framework.options import Options
from nctdist._studies.framework.report import Notes, Report

O = TypeVar("O", bound=Options)  # noqa: E741


def parser_of(name: str) -> Parser:
    question = load(name)
    examples = [*(case.example for case in question.cases), *question.examples]
    parser = command(name, QUESTIONS[name].summary, question.details, *examples)
    parser.usage = f"%(prog)s {'[FILE] ' * ('data' in question.options.declared)}OPTION ..."
    add_options(parser, question.offered)
    add_options(parser, set(question.options.declared.values()) - set(question.offered), hidden=True)
    return parser


def run(name: str, words: Sequence[str], notes: Notes) -> None:
    question, args = load(name), parser_of(name).parse_command(words, notes)
    answer(args, options_from(args, question.options, notes), question.answer)


def answer(args: argparse.Namespace, request: O, question: Callable[[O], Report]) -> None:
    request.sink = partial(stream, as_json=args.json)
    with progress_bar() as request.progress:
        report = question(request)
    if report.listing is None:
        show(report, as_json=args.json)
