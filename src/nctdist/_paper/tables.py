"""Tables 1 to 4 and the worked examples, each number computed anew and rounded like the printed one."""

from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple, TypeAlias

import mpmath

from nctdist import precise
from nctdist._paper import printed
from nctdist.precise import coefficients, expansions, integrals, series

DPS = 30  # the smallest error in the tables is 1.67e-21

_POINT = ["x", "df", "nc"]

Value: TypeAlias = mpmath.mpf | Decimal | int


class Row(NamedTuple):
    """A point, and the results at it, by the headings of their columns."""

    arguments: dict[str, str]
    computed: dict[str, str]
    printed: dict[str, str]


class Table(NamedTuple):
    """A table or an example, with the reason for any difference from the paper."""

    name: str
    subject: str
    rows: list[Row]
    note: str


def reproduce() -> Iterator[Table]:
    """Compute all the paper's tables, in its order."""
    yield Table(
        "Table 1",
        "the expansion (5.1) with 11 terms, df = 10.3, nc = 20",
        _large_nc_rows(printed.TABLE_1, expansions.elementary, 11),
        "The printed error in the first row is that of the paper's 16-digit arithmetic.",
    )
    yield Table(
        "Table 2",
        "the expansion (5.9) with 6 terms, df = 10.3, nc = 20",
        _large_nc_rows(printed.TABLE_2, expansions.incomplete_gamma, 6),
        "The printed errors include those of the paper's 16-digit arithmetic.",
    )
    yield Table(
        "Table 3",
        "the expansion (6.3) with 6 terms, df = 1000, nc = 10",
        _rows(printed.TABLE_3, ["x"], ["F", "error", "j_max"], _large_df),
        "The printed error in the first row is that of the paper's 16-digit arithmetic.",
    )
    yield Table(
        "Table 4",
        "the errors of twice the expansion (6.22)",
        _rows(printed.TABLE_4, _POINT, ["3 terms", "6 terms"], _uniform),
        "The paper's first row, and its 4.54e-12, are too large. Its 3.00e-15 is rounding error.",
    )
    yield Table(
        "Example 6.4",
        "the approximation (6.33)",
        _rows(printed.EXAMPLE_6_4, _POINT, ["eta", "F", "error"], _one_term),
        "The last digit of the second F, and its error, are misprinted.",
    )
    yield Table(
        "Section 7.1",
        "the terms of P that the test (7.2) needs, and the root of (7.3)",
        _rows(printed.SECTION_7_1, _POINT, ["terms", "root"], _series_length),
        "The test (7.2) first passes at j = 71 and j = 215, sooner than the paper says.",
    )
    yield Table(
        "Section 7.2",
        "the trapezoidal rule (7.4) with step 0.075 on [-3.975, 1.35]",
        _rows(printed.SECTION_7_2, _POINT, ["F", "error"], _trapezoidal),
        "The printed error is that of the paper's 16-digit arithmetic.",
    )


def _rows(
    lines: Sequence[Sequence[str]], inputs: list[str], outputs: list[str], compute: Callable[..., Sequence[Value]]
) -> list[Row]:
    def row(given: Sequence[str], claimed: Sequence[str]) -> Row:
        found = [_rounded_like(text, value) for text, value in zip(claimed, compute(*given), strict=True)]
        return Row(_labelled(inputs, given), _labelled(outputs, found), _labelled(outputs, claimed))

    return [row(line[: len(inputs)], line[len(inputs) :]) for line in lines]


def _large_nc_rows(lines: Sequence[Sequence[str]], expansion: Callable[..., mpmath.mpf], terms: int) -> list[Row]:
    def compute(x: str) -> list[Value]:
        point = (x, "10.3", "20")
        n = Decimal("10.3")
        value = expansion(*point, terms, dps=DPS)
        return [value, _error(value, *point), n / (n + Decimal(x) ** 2), series.last_index(*point)]

    return _rows(lines, ["x"], ["F", "error", "1 - y", "j_max"], compute)


def _large_df(x: str) -> list[Value]:
    point = (x, "1000", "10")
    value = expansions.large_df(*point, 6, dps=DPS)
    return [value, _error(value, *point), series.last_index(*point)]


def _uniform(x: str, df: str, nc: str) -> list[Value]:
    return [_error(expansions.uniform(x, df, nc, terms, dps=DPS), x, df, nc) for terms in (3, 6)]


def _one_term(x: str, df: str, nc: str) -> list[Value]:
    value = expansions.uniform(x, df, nc, 1, dps=DPS)
    return [coefficients.eta(x, df, nc, dps=DPS), value, _error(value, x, df, nc)]


def _series_length(x: str, df: str, nc: str) -> list[Value]:
    return [series.last_index(x, df, nc) + 1, series.start_index(nc, dps=DPS)]


def _trapezoidal(x: str, df: str, nc: str) -> list[Value]:
    value = integrals.trapezoidal_cdf(x, df, nc, "0.075", "-3.975", "1.35", dps=DPS)
    return [value, _error(value, x, df, nc)]


def _error(value: mpmath.mpf, x: str, df: str, nc: str) -> mpmath.mpf:
    true = precise.cdf(x, df, nc, dps=DPS)
    return abs((value - true) / true)


def _rounded_like(text: str, value: Value) -> str:
    """The value in the notation of `text`, and to as many digits."""
    mantissa, scientific, _ = text.partition("e")
    number = Decimal(mpmath.nstr(value, DPS)) if isinstance(value, mpmath.mpf) else Decimal(value)
    return format(number, f".{len(mantissa.partition('.')[2])}{scientific or 'f'}")


def _labelled(headings: Sequence[str], cells: Sequence[str]) -> dict[str, str]:
    return dict(zip(headings, cells, strict=True))
