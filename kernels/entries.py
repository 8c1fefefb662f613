"""The entry points: kernels of `(kind, data, size)`, which exports.py makes into the library's functions.

`data` holds a function's arguments one after the other, each `size` long. The results replace the first. For a
gradient there is one more row, and the derivatives follow the value.
"""

from .beta.model import beta_inverses, beta_shapes, beta_values
from .driver.blocks import NC, SECOND, SHAPE, Columns, X, columns_of
from .gradients.beta import beta_gradients
from .gradients.t import t_gradients
from .kinds import IN_NC, IN_SECOND, MARCUM, ODDS, TWO_SHAPES
from .machine.compiler import kernel
from .machine.memory import Row, skip
from .moments.model import moments
from .t.model import t_inverses, t_shapes, t_values


@kernel
def t_forward(kind: int, data: Row, size: int) -> None:
    t_values(kind, columns_of(kind, data, size, X))


@kernel
def t_root(kind: int, data: Row, size: int) -> None:
    t_inverses(kind, columns_of(kind, data, size, NC if kind & IN_NC else X))


@kernel
def t_shape(kind: int, data: Row, size: int) -> None:
    t_shapes(kind, columns_of(kind, data, size, SHAPE))


@kernel
def t_gradient(kind: int, data: Row, size: int) -> None:
    t_gradients(kind, data, size)


@kernel
def beta_forward(kind: int, data: Row, size: int) -> None:
    columns = columns_of(kind, data, size, X)
    if kind & MARCUM:  # the order comes first, and the variate last
        columns = Columns(columns.nc, data, data, columns.shape, data, size)
    beta_values(kind, columns)


@kernel
def beta_root(kind: int, data: Row, size: int) -> None:
    beta_inverses(kind, columns_of(kind, data, size, NC if kind & IN_NC else X))
    if kind & ODDS:
        for i in range(size):
            data[i] = data[i] / (1 + data[i]) if data[i] < 1 else 1 - 1 / (1 + data[i])


@kernel
def beta_shape(kind: int, data: Row, size: int) -> None:
    beta_shapes(kind, columns_of(kind, data, size, SECOND if kind & IN_SECOND else SHAPE))


@kernel
def beta_gradient(kind: int, data: Row, size: int) -> None:
    beta_gradients(kind, data, size)


@kernel
def moment(kind: int, data: Row, size: int) -> None:
    second = skip(data, size if kind & TWO_SHAPES else 0)
    moments(kind, Columns(data, data, second, skip(second, size), data, size))
