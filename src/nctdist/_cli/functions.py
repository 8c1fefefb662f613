"""The distribution's functions that are commands, and the domain of each argument."""

from collections.abc import Callable
from typing import Any, NamedTuple


class Function(NamedTuple):
    summary: str
    arguments: tuple[str, ...]  # in the library's order; the first is typed bare unless it is df
    example: str
    results: tuple[str, ...] = ()  # where there are several


class Argument(NamedTuple):
    meaning: str
    domain: str = ""
    allows: Callable[[Any], Any] = lambda value: value == value


_PROBABILITY = "between 0 and 1", lambda value: (value >= 0) & (value <= 1)
_LOGARITHM = "zero or negative", lambda value: value <= 0

ARGUMENTS = {
    "x": Argument("the value of t"),
    "df": Argument("degrees of freedom; inf gives the normal distribution", "positive", lambda value: value > 0),
    "nc": Argument("noncentrality; 0 gives the central t-distribution"),
    "p": Argument("probability of the lower tail", *_PROBABILITY),
    "q": Argument("probability of the upper tail", *_PROBABILITY),
    "logp": Argument("natural logarithm of the lower tail", *_LOGARITHM),
    "logq": Argument("natural logarithm of the upper tail", *_LOGARITHM),
    "k": Argument("order of the moment", "a whole number of zero or more", lambda k: (k >= 0) & (k % 1 == 0)),
}

_SHAPE, _AT = ("df", "nc"), "--df 10 --nc 5"
_POINT = ("x", *_SHAPE)

FUNCTIONS = {
    "cdf": Function("the lower tail, P(T <= x)", _POINT, f"1 {_AT}"),
    "sf": Function("the upper tail, P(T > x)", _POINT, f"20 30 {_AT}"),
    "pdf": Function("the density", _POINT, f"-1e-5 {_AT}"),
    "logcdf": Function("the logarithm of the lower tail", _POINT, "1 --df 10 --nc 45"),
    "logsf": Function("the logarithm of the upper tail", _POINT, f"1e100 {_AT}"),
    "logpdf": Function("the logarithm of the density", _POINT, f"1 {_AT}"),
    "dcdf_dnc": Function("the derivative of the lower tail with respect to nc", _POINT, f"1 {_AT}"),
    "explain": Function(
        "the method used at a point, with its cost", _POINT, f"1 {_AT}", ("method", "equation", "terms")
    ),
    "ppf": Function("the x with a given lower tail", ("p", *_SHAPE), f"0.025 0.975 {_AT}"),
    "isf": Function("the x with a given upper tail", ("q", *_SHAPE), f"1e-20 {_AT}"),
    "ilogcdf": Function("the x with a given logarithm of the lower tail", ("logp", *_SHAPE), f"-1000 {_AT}"),
    "ilogsf": Function("the x with a given logarithm of the upper tail", ("logq", *_SHAPE), f"-1000 {_AT}"),
    "nc_from_cdf": Function("the nc with a given lower tail", ("p", "x", "df"), "0.025 --x 3 --df 10"),
    "nc_from_sf": Function("the nc with a given upper tail", ("q", "x", "df"), "0.025 --x 3 --df 10"),
    "df_from_cdf": Function("the largest df with a given lower tail", ("p", "x", "nc"), "0.9 --x 2 --nc 0.5"),
    "mean": Function("the mean", _SHAPE, _AT),
    "var": Function("the variance", _SHAPE, _AT),
    "skew": Function("the skewness", _SHAPE, _AT),
    "kurtosis": Function("the excess kurtosis", _SHAPE, _AT),
    "median": Function("the median", _SHAPE, _AT),
    "mode": Function("the mode", _SHAPE, _AT),
    "moment": Function("a raw moment, E(T^k)", ("k", *_SHAPE), f"1 2 3 {_AT}"),
}
