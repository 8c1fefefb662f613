"""The entry points: kernels of `(kind, data, size)`, which exports.py makes into the library's functions.

`data` holds a function's arguments one after the other, each `size` long. The results replace the first.
"""


from .driver.blocks import NC, SHAPE, X, columns_of
from .kinds import IN_NC
from .machine.compiler import kernel
from .machine.memory import Row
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
