"""The tails, the density, the derivative in nc and their logarithms, from what a method gives."""

from ..elementary.scaled import to_double, to_log
from ..kinds import IN_NC, LOGARITHM, METHOD, NO_BEND, TAIL, TERMS, UPPER
from ..machine.compiler import leaf
from ..machine.lanes import Vec, lanes_if
from .blocks import Blockwise, blockwise
from .point import Classify, Evaluate, Point, log_tail, tail
from .schedule import method_of


def forward(classify: Classify, evaluate: Evaluate) -> Blockwise:
    @leaf
    def finish(kind: int, point: Point, key: Vec, upper: Vec) -> Vec:
        if kind & METHOD:
            return method_of(key)
        outcome, side = evaluate(kind | NO_BEND, point, key, upper), lanes_if(kind & UPPER != 0)
        if kind & TERMS:
            return outcome.terms
        if kind & TAIL:
            return log_tail(outcome, side).hi if kind & LOGARITHM else tail(outcome, side)
        if kind & LOGARITHM:
            return to_log(outcome.slope).hi
        return to_double(outcome.slope) * (-1.0 if kind & IN_NC else 1.0)

    return blockwise(classify, finish)
