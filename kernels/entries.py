"""The entry points: kernels of `(kind, data, size)`, which exports.py makes into the library's functions.

`data` holds a function's arguments one after the other, each `size` long. The results replace the first.
"""

from .driver.block import Points, load_result, new_results
from .driver.roots import solve
from .driver.schedule import method_of
from .elementary.scaled import to_double, to_log
from .kinds import DCDF_DNC, LOGPDF, LOGSF, METHOD, PDF, SF
from .machine.compiler import kernel, leaf
from .machine.lanes import LANES, lanes_if
from .machine.memory import BLOCK, Row, load, new_row, skip, store
from .t.density import IN_NC, IN_X, compute_density
from .t.df_root import solve_df
from .t.tails import compute_tails, log_tail, tail


@leaf
def _block(data: Row, size: int, first: int) -> Points:
    count = BLOCK if size - first > BLOCK else size - first
    return Points(skip(data, first), skip(data, size + first), skip(data, 2 * size + first), count)


@kernel
def tails(kind: int, data: Row, size: int) -> None:
    results = new_results()
    upper, answers = lanes_if((kind == SF) | (kind == LOGSF)), new_row()
    for first in range(0, size, BLOCK):
        points = _block(data, size, first)
        compute_tails(points, results)
        for start in range(0, points.count, LANES):
            if kind <= SF:
                store(answers, start, tail(results, start, points.count, upper))
            elif kind <= LOGSF:
                store(answers, start, log_tail(results, start, points.count, upper).hi)
            else:
                store(answers, start, load(results.terms, start, points.count))
        for i in range(points.count):
            points.x[i] = method_of(results.key[i]) if kind == METHOD else answers[i]


@kernel
def density(kind: int, data: Row, size: int) -> None:
    results, answers = new_results(), new_row()
    for first in range(0, size, BLOCK):
        points = _block(data, size, first)
        compute_density(points, IN_NC if kind == DCDF_DNC else IN_X, results)
        for start in range(0, points.count, LANES):
            value = load_result(results, start, points.count)
            if kind == LOGPDF:
                store(answers, start, to_log(value).hi)
            else:
                store(answers, start, to_double(value) * (1.0 if kind == PDF else -1.0))
        for i in range(points.count):
            points.x[i] = answers[i]


@kernel
def roots(kind: int, data: Row, size: int) -> None:
    for first in range(0, size, BLOCK):
        block = _block(data, size, first)
        solve(kind, block.x, block.df, block.nc, block.count)


@kernel
def df_roots(kind: int, data: Row, size: int) -> None:
    for i in range(size):
        data[i] = solve_df(data[i], data[size + i], data[2 * size + i])
