"""Second derivatives, as differences of order 4 of the first.

The step is a small share of the distance over which the tail or the density changes by a factor e, or over which the
argument changes by its own size. An inverse's second derivatives follow from those of its tail.
"""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from .._arrays.convert import Doubles
from .._arrays.elementwise import Elementwise
from .._distribution.gradients import Differentiable

Pair = tuple[int, int]

_SHARE = 2.0**-8  # truncation then costs about 1e-9, and the first derivatives' own errors 1e-10
_FAR = 32  # in −ln of the value
_CHUNK = 1024
_CENTRAL = np.array([[-2, -1, 1, 2], [1 / 12, -2 / 3, 2 / 3, -1 / 12]])[..., None]  # the nodes, and their weights
_ONE_SIDED = np.array([[1, 2, 3, 4], [4, -3, 4 / 3, -1 / 4]])[..., None]  # for an nc at or near its bound of 0


def second_derivatives(own: Differentiable, pairs: Sequence[Pair], *arguments: Any) -> list[Doubles]:
    """One array for each pair of arguments."""
    compute = partial(_of_inverse if own.is_inverse else _of_forward, own, pairs)
    return Elementwise(compute, own.names, _CHUNK).several(len(pairs), *arguments)


def _sizes(own: Differentiable, rows: Doubles) -> Doubles:
    """How far each argument can move before it is of another size, or x is outside the support."""
    x, shape, nc, sizes = rows[0], rows[1], rows[-1], rows.copy()
    if own.prefix:
        sizes[0], sizes[-1] = np.minimum(x, 1 - x) if own.prefix == "ncbeta_" else x, nc + 1 + np.minimum(shape, 1e300)
    else:
        sizes[0], sizes[-1] = np.hypot(x, np.sqrt(np.minimum(shape, 1))), np.hypot(nc, 1)
    return sizes


def _of_forward(own: Differentiable, pairs: Sequence[Pair], rows: Doubles) -> list[Doubles]:
    every, sizes, found = tuple(range(len(rows))), _sizes(own, rows), {}
    logarithms = {name: own.sibling(name).of_rows(every, rows) for name in ("logcdf", "logsf", "logpdf")}
    steps = _SHARE / np.maximum(np.abs([rates for _, *rates in logarithms.values()]).max(axis=0), 1 / sizes)

    turned = [(i, j) if j < every[-1] else (j, i) for i, j in pairs]  # step in a shape: the others' slopes are finer
    for along in {j for _, j in turned}:
        places = tuple(sorted({along, *(i for i, j in turned if j == along)}))
        seconds = _differences(own, places, along, rows, steps[along])
        if own.name in logarithms:  # far out in a tail, the logarithm's slope changes much more slowly than the tail
            value, *slopes = logarithms[own.name]
            longer = _SHARE / 16 * np.minimum(np.abs(slopes[along] / seconds[places.index(along)]), sizes[along])
            if (far := (value < -_FAR) & (longer > steps[along])).any():
                seconds[:, far] = _differences(own, places, along, rows[:, far], longer[far])
        inside = (sizes[along] > 0) & (sizes[along] < np.inf)  # elsewhere the slopes are constant
        seconds = np.where(inside | np.isnan(logarithms["logcdf"][0]), seconds, 0)
        found.update({(place, along): row for place, row in zip(places, seconds, strict=True)})
    return [found[pair] for pair in turned]


def _differences(own: Differentiable, places: tuple[int, ...], along: int, rows: Doubles, step: Doubles) -> Doubles:
    """A row for each of these first derivatives: its own, along one argument."""
    step = np.fmax(2 ** np.floor(np.log2(step)), 2 * np.spacing(np.abs(rows[along])))  # so that the nodes are exact
    bounded = (rows[along] < 2 * step) & (own.names[along] == "nc" and own.prefix != "")
    nodes, weights = np.where(bounded, _ONE_SIDED, _CENTRAL)
    moved = np.repeat(rows[:, None], 5, axis=1)
    moved[along, 1:] += nodes * step
    slopes = np.reshape(own.of_rows(places, moved.reshape(len(rows), -1))[1:], (len(places), 5, -1))
    seconds: Doubles = (weights * (slopes[:, 1:] - slopes[:, :1])).sum(axis=1) / step
    return seconds


def _of_inverse(own: Differentiable, pairs: Sequence[Pair], rows: Doubles) -> list[Doubles]:
    """Differentiate L(u, θ) = ln p twice, where L is the logarithm of the tail and u the root."""
    places = tuple(sorted({k for pair in pairs for k in pair}))
    given, order, point = rows[0].copy(), own.order, np.empty_like(rows)
    root, *slopes = own.of_rows(places, rows.copy())
    point[order] = [root, *rows[1:]]

    own_places = sorted({order[k] for k in (0, *places)})
    needed = [(i, j) for i in own_places for j in own_places if i <= j]
    seconds = dict(zip(needed, _of_forward(own.tail, needed, point), strict=True))
    u, rise = order[0], dict(zip(places, slopes, strict=True))
    slope = own.tail.of_rows((u,), point)[1]

    def moving(k: int) -> list[tuple[int, Any]]:
        """How fast each of the tail's arguments moves with argument k of the inverse."""
        return [(u, rise[k]), (order[k], 1)] if k else [(u, rise[k])]

    def second(i: int, j: int) -> Doubles:
        bend = sum(seconds[min(m, n), max(m, n)] * dm * dn for m, dm in moving(i) for n, dn in moving(j))
        if i == j == 0 and "log" not in own.name:
            bend = bend + given**-2.0
        return np.where(np.isinf(root) | (slope == 0), 0, -bend / slope)

    return [second(*pair) for pair in pairs]
