"""Searching for a block's roots, with each lane taking the next point as soon as its own is done.

Most roots take one evaluation and a few take five. A vector that waited for its slowest lane would take those five
most of the time.
"""

from collections.abc import Callable
from math import nan

from ..machine.compiler import kernel
from ..machine.lanes import LANES, Mask, Vec, any_lane, splat, where
from ..machine.memory import BLOCK, gather, load_places, new_indices, new_row, room_for_indices, scatter
from ..machine.width import MOST_LANES
from .blocks import Blockwise, Columns, Plan, block_of, deliver, gathered, orderer
from .point import Point
from .stepping import Search, start_search

_MOST_STEPS = 250  # bisection alone closes any bracket in 64 steps; the cap gives NaN
_BEGUN, _DONE = -1.0, -2.0  # in place of a point's key
_new_lanes = room_for_indices(MOST_LANES)


def relay(plan: Plan, step: Callable[[int, Point, Vec, Search, Mask], tuple[Search, Vec, Mask]]) -> Blockwise:
    """`plan`'s note is the start. `step` also gets the key, which is negative after a point's first step, and the live
    lanes. It gives the next state, the root, and where that is final."""
    ordered = orderer(plan)

    @kernel
    def run(kind: int, columns: Columns) -> None:
        keys, values, order, held = new_row(), new_row(), new_indices(), _new_lanes()
        for first in range(0, columns.size, BLOCK):
            block = block_of(columns, first)
            ordered(kind, block, keys, values, order)
            for lane in range(LANES):
                held[lane] = order[lane if lane < block.size else 0]
            taken, search, steps = LANES, start_search(splat(0)), splat(0)
            while True:
                at = load_places(held, 0, LANES)
                key, value = gather(keys, at), gather(values, at)
                live, fresh = key != _DONE, key >= 0
                if not any_lane(live):
                    break
                search, steps = where(fresh, start_search(value), search), where(fresh, 1, steps + 1)
                search, root, done = step(kind, gathered(block, at), key, search, live)
                scatter(values, at, where(live, where(done, root, nan), value))
                scatter(keys, at, where(live & ~done & (steps < _MOST_STEPS), _BEGUN, _DONE))
                for lane in range(LANES):
                    if taken < block.size and keys[held[lane]] == _DONE:
                        held[lane], taken = order[taken], taken + 1
            deliver(block, values)

    return run
