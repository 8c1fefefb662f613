"""The questions of `nctdist.studies`, as commands."""

from collections.abc import Sequence
from functools import partial
from typing import TypeVar

from nctdist._cli.parsing import Parser, add_options, command, options_from
from nctdist._cli.printing import progress_bar, show, stream
from nctdist._studies import QUESTIONS, load
from nctdist._studies.framework.options import Options
from nctdist._studies.framework.question import Question
from nctdist._studies.framework.report import Notes

R = TypeVar("R", bound=Options)


def parser_of(name: str) -> Parser:
    """The parser of a question's command."""
    question = load(name)
    examples = [*(case.example for case in question.cases), *question.examples]
    parser = command(name, QUESTIONS[name].summary, question.details, *examples)
    parser.usage = "%(prog)s [FILE] OPTION ..." if question.takes_data else "%(prog)s OPTION ..."
    add_options(parser, question.offered)
    add_options(parser, set(question.options.declared.values()) - set(question.offered), hidden=True)
    return parser


def run(name: str, words: Sequence[str], notes: Notes) -> None:
    """Answer the question of that name, as the words ask it."""
    question, args = load(name), parser_of(name).parse_command(words, notes)
    answer(question, options_from(args, question.options, notes), as_json=args.json)


def answer(question: Question[R], request: R, *, as_json: bool) -> None:
    """Print the answer to a request. The rows of a table are printed as they are computed."""
    request.sink = partial(stream, as_json=as_json)
    with progress_bar() as request.progress:
        report = question.answer(request)
    if "table" not in request.given:
        show(report, as_json=as_json)
