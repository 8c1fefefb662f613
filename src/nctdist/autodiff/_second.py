"""Second derivatives, as differences of order 4 of the first.

The step is a small share of the distance over which the tail or the density changes by a factor e, or over which the
argument changes by its own size. The second derivatives of an inverse follow from those of its tail, and Marcum's
from those of the chi-square.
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
_INVERTED = {  # the logarithm of the tail that each inverse solves
    **dict.fromkeys(("ppf", "ilogcdf", "nc_from_cdf"), "logcdf"),
    **dict.fromkeys(("isf", "ilogsf", "nc_from_sf"), "logsf"),
}


def second_derivatives(own: Differentiable, pairs: Sequence[Pair], *arguments: Any) -> list[Doubles]:
    """The second derivative of a function in each pair of its arguments."""
    if own.name in _INVERTED:
        compute = _of_inverse
    else:
        compute = {"mean": _of_moment, "var": _of_moment, "marcum_q": _of_marcum}.get(own.name, _of_forward)
    return Elementwise(partial(compute, own, pairs), own.names, _CHUNK).several(len(pairs), *arguments)


def _sizes(own: Differentiable, rows: Doubles) -> Doubles:
    """How far each argument can move before it is of another size, or x is outside the support."""
    x = rows[0]
    shape = rows[1]
    nc = rows[-1]
    sizes = rows.copy()
    if own.prefix:
        sizes[0] = np.minimum(x, 1 - x) if own.prefix == "ncbeta_" else x
        sizes[-1] = nc + 1 + np.minimum(shape, 1e300)
    else:
        sizes[0] = np.hypot(x, np.sqrt(np.minimum(shape, 1)))
        sizes[-1] = np.hypot(nc, 1)
    return sizes


def _of_forward(own: Differentiable, pairs: Sequence[Pair], rows: Doubles) -> list[Doubles]:
    every = tuple(range(len(rows)))
    sizes = _sizes(own, rows)
    found = {}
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
    tail = own.sibling(_INVERTED[own.name])
    given = rows[0]
    # Where each argument stands among those of the tail, with the root in place of the probability.
    order = [len(rows) - 1, *range(len(rows) - 1)] if own.name.startswith("nc") else list(range(len(rows)))
    root, *slopes = own.of_rows(places, rows)
    point = np.empty_like(rows)
    point[order] = [root, *rows[1:]]

    own_places = sorted({order[k] for k in (0, *places)})
    needed = [(i, j) for i in own_places for j in own_places if i <= j]
    seconds = dict(zip(needed, _of_forward(tail, needed, point), strict=True))
    u = order[0]
    rise = dict(zip(places, slopes, strict=True))
    slope = tail.of_rows((u,), point)[1]

    def moving(k: int) -> list[tuple[int, Any]]:
        """How fast each of the tail's arguments moves with argument k of the inverse."""
        return [(u, rise[k]), (order[k], 1)] if k else [(u, rise[k])]

    def second(i: int, j: int) -> Doubles:
        bend = sum(seconds[min(m, n), max(m, n)] * dm * dn for m, dm in moving(i) for n, dn in moving(j))
        if i == j == 0 and "log" not in own.name:
            bend = bend + given**-2.0
        return np.where(np.isinf(root) | (slope == 0), 0, -bend / slope)

    return [second(*pair) for pair in pairs]


def _of_moment(own: Differentiable, pairs: Sequence[Pair], rows: Doubles) -> list[Doubles]:
    """A moment changes over the distance from a shape to the least for which it exists."""
    sizes = rows.copy()
    order = 1 if own.name == "mean" else 2
    sizes[-1] = abs(rows[-1]) + 1
    if own.prefix == "":
        sizes[0] -= order
    elif own.prefix == "ncf_":
        sizes[1] -= 2 * order
    value = own.of_rows((), rows)[0]

    def second(i: int, j: int) -> Doubles:
        (found,) = _differences(own, (i,), j, rows, _SHARE * sizes[j])
        return np.where((sizes[j] < np.inf) | np.isnan(value), found, 0)

    return [second(*pair) for pair in pairs]


def _of_marcum(own: Differentiable, pairs: Sequence[Pair], rows: Doubles) -> list[Doubles]:
    """Q(m, a, b) is the upper tail at x = b², df = 2m and nc = a²."""
    m, a, b = np.where((rows[1] < 0) | (rows[2] < 0), np.nan, rows)
    tail = own.sibling("sf")
    point = np.array([b * b, 2 * m, a * a])
    place, rate = (1, 2, 0), (2, 2 * a, 2 * b)  # for each of m, a and b: the tail's argument, and how fast that moves
    slopes = tail.of_rows((0, 1, 2), point)[1:]
    seconds = _of_forward(tail, [(min(place[i], place[j]), max(place[i], place[j])) for i, j in pairs], point)

    def second(i: int, j: int, of_tail: Doubles) -> Doubles:
        chained = np.where(of_tail == 0, 0, of_tail * rate[i] * rate[j])
        return chained + 2 * slopes[place[i]] if i == j != 0 else chained

    return [second(i, j, of_tail) for (i, j), of_tail in zip(pairs, seconds, strict=True)]
