"""A grid of numbers, whose rows and columns follow the design above it."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import KW_ONLY, dataclass
from itertools import product
from typing import TYPE_CHECKING, NamedTuple

from nctdist._web.conditions import on
from nctdist._web.fields import Box, Cell, Words

if TYPE_CHECKING:
    from nctdist._web.screen import Screen

MAX_CELLS = 600


class Headings(NamedTuple):
    """The rows of a grid, or its columns."""

    names: Sequence[str]
    levels: Sequence[str]  # of each, such as "2", or "1-3" for crossed factors; they go into the keys of its cells
    counter: str | None = None  # the one field that sets their number, which a paste of another size may change


ONE_ROW = Headings([""], [""])


class Unsettled(Exception):
    """The fields above a grid do not say how large it is. The argument is the name of the one at fault."""


def numbered(screen: "Screen", count: str, noun: str) -> Headings:
    """As many as the field `count` says, such as "Group 1" and "Group 2"."""
    text = screen.text(count)
    if not (text.isascii() and text.isdigit() and len(text) < 9 and 2 <= int(text) <= MAX_CELLS):
        raise Unsettled(count)
    levels = [str(index + 1) for index in range(int(text))]
    return Headings([f"{noun} {level}" for level in levels], levels, count)


def crossed(*axes: Headings) -> Headings:
    """Each combination of the axes' names, with the last changing fastest."""
    if len(axes) <= 1:
        return axes[0] if axes else ONE_ROW
    if math.prod(len(axis.names) for axis in axes) > MAX_CELLS:
        raise Unsettled(axes[-1].counter)
    names, levels = product(*(axis.names for axis in axes)), product(*(axis.levels for axis in axes))
    return Headings(list(map(", ".join, names)), list(map("-".join, levels)))


class GridShape(NamedTuple):
    """The rows and columns of a grid. A `triangle` has a box for each pair of its rows."""

    rows: Headings
    columns: Headings
    triangle: bool = False

    @property
    def places(self) -> list[tuple[int, int]]:
        """The row and column of each box, row by row."""
        every = product(range(len(self.rows.names)), range(len(self.columns.names)))
        return [(row, column) for row, column in every if column > row or not self.triangle]


@dataclass(frozen=True)
class BoxGrid(Box):
    """A box for each group, cell or pair. The `example` has spaces between its cells, and semicolons between its rows.

    A value belongs to the levels of its factors, so it is there again when a grid that has shrunk grows back.
    """

    control = "grid"

    _: KW_ONLY
    lay_out: Callable[["Screen"], GridShape]
    wide: bool = True

    def key(self, layout: GridShape, row: int, column: int) -> str:
        return ".".join(filter(None, [self.name, layout.rows.levels[row], layout.columns.levels[column]]))

    def layout(self, screen: "Screen") -> GridShape:
        """Its rows and columns on this screen. It raises `Unsettled` if the design does not give them."""
        layout = self.lay_out(screen)
        if len(layout.rows.names) * len(layout.columns.names) > MAX_CELLS * (2 if layout.triangle else 1):
            raise Unsettled(layout.columns.counter or layout.rows.counter)
        return layout

    def cells(self, screen: "Screen") -> list[Cell]:
        layout = self.layout(screen)
        has_example = self.name not in screen.state.values  # a paste leaves that key, and the example gives way to it
        rows = (row.split() for row in on(screen, self.example).split(";") if has_example)
        example = {(row, column): text for row, texts in enumerate(rows) for column, text in enumerate(texts)}
        return [
            screen.cell(self.key(layout, row, column), example.get((row, column), ""), self.default)._replace(
                label=", ".join(filter(None, [layout.rows.names[row], layout.columns.names[column]]))
            )
            for row, column in layout.places
        ]

    def lacking(self, cells: Sequence[Cell]) -> Cell | None:
        return next((cell for cell in cells if not cell.text.strip()), None)

    def adopting(self, screen: "Screen", given: Words) -> Iterator[dict[str, str]]:
        try:
            layout = self.layout(screen)
        except Unsettled:
            return
        places, words = layout.places, given.get(self.gives or "", [])
        if len(words) == len(places):
            yield {self.key(layout, *place): word for place, word in zip(places, words, strict=True)}
