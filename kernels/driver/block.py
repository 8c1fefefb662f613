"""The rows that carry a block of points into the dispatchers, and the results out."""

from typing import Any, get_type_hints

from numba.core import cgutils

from ..elementary.scaled import Scaled
from ..elementary.wide import Wide
from ..machine.compiler import leaf, primitive, structure
from ..machine.lanes import Mask, Vec, where
from ..machine.memory import Places, Row, gather, load, new_row, scatter


@structure
class Points:
    x: Row
    df: Row
    nc: Row
    count: int  # at most BLOCK


@structure
class Results:
    mantissa: Row
    scale_hi: Row
    scale_lo: Row
    upper: Row  # 1 where the tail that was computed is G; the density leaves it alone
    key: Row
    terms: Row


@primitive(returns=Results)
def new_results(builder: Any) -> Any:
    """Rows on the caller's stack."""
    return cgutils.make_anonymous_struct(builder, [new_row(builder) for _ in get_type_hints(Results)])


@leaf
def reflected(x: Vec, df: Vec, nc: Vec) -> tuple[Vec, Vec, Vec]:
    """The mirror image with x ≥ 0, by (1.2)."""
    return abs(x), df, where(x < 0, -nc, nc)


@leaf
def load_points(points: Points, start: int) -> tuple[Vec, Vec, Vec, Mask]:
    """Consecutive points, reflected to x ≥ 0, and which of them were."""
    x, df, nc = (
        load(points.x, start, points.count),
        load(points.df, start, points.count),
        load(points.nc, start, points.count),
    )
    mirrored = x < 0
    x, df, nc = reflected(x, df, nc)
    return x, df, nc, mirrored


@leaf
def gather_points(points: Points, places: Places) -> tuple[Vec, Vec, Vec]:
    """Scattered points, reflected to x ≥ 0."""
    return reflected(gather(points.x, places), gather(points.df, places), gather(points.nc, places))


@leaf
def scatter_results(results: Results, places: Places, value: Scaled, terms: Vec) -> None:
    scatter(results.mantissa, places, value.mantissa)
    scatter(results.scale_hi, places, value.scale.hi)
    scatter(results.scale_lo, places, value.scale.lo)
    scatter(results.terms, places, terms)


@leaf
def load_result(results: Results, start: int, count: int) -> Scaled:
    scale = Wide(load(results.scale_hi, start, count), load(results.scale_lo, start, count))
    return Scaled(load(results.mantissa, start, count), scale)
