"""`nctdist warmup`, which scripts may still call."""

from collections.abc import Sequence

import nctdist
from nctdist._cli.parsing import Parser
from nctdist._studies.framework.report import Notes


def run(name: str, words: Sequence[str], notes: Notes) -> None:
    Parser(prog="nctdist warmup", description="Do nothing, since nctdist is compiled when it is built.").parse_args(
        words
    )
    print(f"Nothing needs compiling: the machine code is in {nctdist.warmup()}")
