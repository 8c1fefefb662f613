"""The polynomial of each piece, through the plain kernels' values, and its proof on others.

The nodes are whatever doubles lie nearest to Chebyshev's points, and Newton's form takes them as they are. The checks
lie between them and at both ends, which is where the error of such a polynomial is greatest.
"""

from math import nan

from ..machine.compiler import kernel, leaf
from ..machine.lanes import LANES, Vec, at_least, mad, splat, where
from ..machine.memory import Row, load_whole, room_for_doubles, skip, store
from ..machine.width import MOST_LANES
from . import RECORD, TERMS

CHECKS = TERMS + 1
_new_vectors = room_for_doubles(TERMS * MOST_LANES)


@leaf
def _interpolate(nodes: Row, terms: Row) -> None:
    """Replace the values in `terms` by the coefficients of their polynomial, the constant first."""
    for k in range(TERMS):  # Newton's divided differences
        node, leading = load_whole(nodes, k * LANES), load_whole(terms, k * LANES)
        for j in range((k + 1) * LANES, TERMS * LANES, LANES):
            store(terms, j, (load_whole(terms, j) - leading) / (load_whole(nodes, j) - node))
    for k in range(TERMS - 2, -1, -1):  # multiplied out, from the innermost factor
        node = load_whole(nodes, k * LANES)
        for j in range(k * LANES, (TERMS - 1) * LANES, LANES):
            store(terms, j, mad(-node, load_whole(terms, j + LANES), load_whole(terms, j)))


@leaf
def _horner(terms: Row, t: Vec) -> Vec:
    """The polynomial at t, with the very roundings of lookup.py."""
    total = splat(0)
    for k in range(TERMS - 1, -1, -1):
        total = mad(total, t, load_whole(terms, k * LANES))
    return total


@kernel
def fit(kind: int, data: Row, size: int) -> None:
    """Each row of `data` has one number for each of `size` pieces, and `size` is a multiple of `MOST_LANES`.

    The rows are the record, of which the middle and 1/radius are given; the greatest error; x at the nodes and then at
    the checks; the values there; and for each check the size to which its error is relative.
    """
    errors = skip(data, RECORD * size)
    points = skip(errors, size)
    values = skip(points, (TERMS + CHECKS) * size)
    sizes = skip(values, (TERMS + CHECKS) * size)
    nodes, terms = _new_vectors(), _new_vectors()
    for i in range(0, size, LANES):
        middle, inverse_radius = load_whole(data, i), load_whole(data, size + i)
        for k in range(TERMS):
            store(nodes, k * LANES, (load_whole(points, k * size + i) - middle) * inverse_radius)
            store(terms, k * LANES, load_whole(values, k * size + i))
        _interpolate(nodes, terms)
        for k in range(TERMS):
            store(data, (RECORD - 1 - k) * size + i, load_whole(terms, k * LANES))

        worst = splat(0)
        for k in range(CHECKS):
            at = (TERMS + k) * size + i
            found = _horner(terms, (load_whole(points, at) - middle) * inverse_radius)
            error = abs(found - load_whole(values, at)) / load_whole(sizes, k * size + i)
            worst = where(error == error, at_least(worst, error), nan)
        store(errors, i, worst)
