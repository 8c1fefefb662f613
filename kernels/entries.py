"""The entry points: kernels of `(kind, data, size)`, which exports.py makes into the library's functions.

`data` holds a function's arguments one after the other, each `size` long. The results replace the first. For a
gradient there is one more row, and the derivatives follow the value.
"""

from .beta.model import beta_inverses, beta_shapes, beta_values
from .driver.blocks import NC, SECOND, SHAPE, Columns, X, columns_of
from .gradients.beta import beta_gradients
from .gradients.inverses import inverse_gradients
from .gradients.moments import moment_gradients
from .gradients.t import t_gradients
from .kinds import IN_NC, IN_SECOND, MARCUM, ODDS, TWO_SHAPES, WANTED
from .machine.compiler import kernel, leaf
from .machine.memory import Row, skip
from .moments.model import moments
from .t.model import t_inverses, t_shapes, t_values
from .t.normal import normal_upper_tails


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
    t_gradients(kind, columns_of(kind, data, size, X))


@kernel
def normal_forward(kind: int, data: Row, size: int) -> None:
    normal_upper_tails(kind, Columns(data, data, data, data, data, size))


@kernel
def beta_forward(kind: int, data: Row, size: int) -> None:
    beta_values(kind, columns_of(kind, data, size, X))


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
    if kind & MARCUM:  # the bit of the variate moves from last to first
        wanted = kind // WANTED % 8
        kind += (wanted // 4 + wanted % 4 * 2 - wanted) * WANTED
    beta_gradients(kind, columns_of(kind, data, size, X))


_t_root_gradients = inverse_gradients(t_root, t_gradient, t_forward)
_beta_root_gradients = inverse_gradients(beta_root, beta_gradient, beta_forward)


@kernel
def t_root_gradient(kind: int, data: Row, size: int) -> None:
    _t_root_gradients(kind, data, size)


@kernel
def beta_root_gradient(kind: int, data: Row, size: int) -> None:
    _beta_root_gradients(kind, data, size)


@leaf
def _shapes_of(kind: int, data: Row, size: int) -> Columns:
    """A moment has no x."""
    second = skip(data, size if kind & TWO_SHAPES else 0)
    return Columns(data, data, second, skip(second, size), data, size)


@kernel
def moment(kind: int, data: Row, size: int) -> None:
    moments(kind, _shapes_of(kind, data, size))


@kernel
def moment_gradient(kind: int, data: Row, size: int) -> None:
    moment_gradients(kind, _shapes_of(kind, data, size))
