"""The distributions, their functions that are commands, and the domain of each argument."""

from collections.abc import Mapping
from importlib import import_module
from typing import Any, NamedTuple

from nctdist._studies.framework.domains import Argument


class Function(NamedTuple):
    """One function that every distribution has, or that only the t has."""

    summary: str
    arguments: tuple[str, ...]  # the t's, in the library's order
    example: str
    results: tuple[str, ...] = ()  # where there are several
    t_only: bool = False
    gives: str | None = None  # the argument of other functions that its value is
    tail: str | None = None  # "cdf" or "sf", if it is about one

    @property
    def bare(self) -> str | None:
        """The argument that a command takes without an option."""
        return None if self.arguments[0] == "df" else self.arguments[0]


POSITIVE = "positive", lambda value: value > 0
_PROBABILITY = "between 0 and 1", lambda value: (value >= 0) & (value <= 1)
_LOGARITHM = "zero or negative", lambda value: value <= 0

ARGUMENTS = {
    "x": Argument("the value of the variable"),
    "df": Argument("degrees of freedom of t or chi2; inf makes the t normal", *POSITIVE),
    "dfn": Argument("those of the numerator of f", *POSITIVE, "df1"),
    "dfd": Argument("those of its denominator, which may be inf", *POSITIVE, "df2"),
    "a": Argument("first shape of beta", *POSITIVE, "shape1"),
    "b": Argument("its second shape", *POSITIVE, "shape2"),
    "nc": Argument("noncentrality; 0 gives the central distribution", aliases="ncp"),
    "p": Argument("probability of the lower tail", *_PROBABILITY),
    "q": Argument("probability of the upper tail", *_PROBABILITY),
    "logp": Argument("natural logarithm of the lower tail", *_LOGARITHM),
    "logq": Argument("natural logarithm of the upper tail", *_LOGARITHM),
    "k": Argument("order of the moment", "a whole number of zero or more", lambda k: (k >= 0) & (k % 1 == 0)),
}


class Distribution(NamedTuple):
    """One of the four, and where its functions are."""

    title: str
    module: str  # within nctdist, and within nctdist.precise
    shapes: tuple[str, ...]  # that stand where the t has df
    domains: Mapping[str, Argument] = ARGUMENTS | {"nc": Argument("", "zero or positive", lambda value: value >= 0)}

    def arguments(self, names: tuple[str, ...]) -> tuple[str, ...]:
        """The names of a function's arguments in this distribution, from their names in the t."""
        return tuple(own for name in names for own in (self.shapes if name == "df" else [name]))

    def function(self, name: str, package: str = "nctdist") -> Any:
        """The distribution's function of that name, in double precision or from `nctdist.precise`."""
        return getattr(import_module(package + self.module), name)


DISTRIBUTIONS = {
    "t": Distribution("Noncentral t", "", ("df",), ARGUMENTS),
    "f": Distribution("Noncentral F", ".ncf", ("dfn", "dfd")),
    "chi2": Distribution("Noncentral chi-square", ".ncx2", ("df",)),
    "beta": Distribution("Noncentral beta", ".ncbeta", ("a", "b")),
}
OTHER_NAMES = {"nct": "t", "ncf": "f", "ncbeta": "beta"} | dict.fromkeys(
    ["ncx2", "chisq", "chisquare", "chi-square", "chi-squared"], "chi2"
)

_SHAPE, _AT = ("df", "nc"), "--df 10 --nc 5"
_POINT = ("x", *_SHAPE)

FUNCTIONS = {
    "cdf": Function("the lower tail, P(X <= x)", _POINT, f"1 {_AT}", tail="cdf"),
    "sf": Function("the upper tail, P(X > x)", _POINT, f"20 30 {_AT}", tail="sf"),
    "pdf": Function("the density", _POINT, f"-1e-5 {_AT}"),
    "logcdf": Function("the logarithm of the lower tail", _POINT, "1 --df 10 --nc 45", tail="cdf"),
    "logsf": Function("the logarithm of the upper tail", _POINT, f"1e100 {_AT}", tail="sf"),
    "logpdf": Function("the logarithm of the density", _POINT, f"1 {_AT}"),
    "dcdf_dnc": Function("the derivative of the lower tail with respect to nc", _POINT, f"1 {_AT}"),
    "explain": Function(
        "the method used at a point, with its cost", _POINT, f"1 {_AT}", ("method", "equation", "terms")
    ),
    "ppf": Function("the x with a given lower tail", ("p", *_SHAPE), f"0.025 0.975 {_AT}", gives="x", tail="cdf"),
    "isf": Function("the x with a given upper tail", ("q", *_SHAPE), f"1e-20 {_AT}", gives="x", tail="sf"),
    "ilogcdf": Function(
        "the x with a given logarithm of the lower tail", ("logp", *_SHAPE), f"-1000 {_AT}", gives="x", tail="cdf"
    ),
    "ilogsf": Function(
        "the x with a given logarithm of the upper tail", ("logq", *_SHAPE), f"-1000 {_AT}", gives="x", tail="sf"
    ),
    "nc_from_cdf": Function(
        "the nc with a given lower tail", ("p", "x", "df"), "0.025 --x 3 --df 10", gives="nc", tail="cdf"
    ),
    "nc_from_sf": Function(
        "the nc with a given upper tail", ("q", "x", "df"), "0.025 --x 3 --df 10", gives="nc", tail="sf"
    ),
    "df_from_cdf": Function(
        "the t's largest df with a given lower tail",
        ("p", "x", "nc"),
        "0.9 --x 2 --nc 0.5",
        t_only=True,
        gives="df",
        tail="cdf",
    ),
    "mean": Function("the mean", _SHAPE, _AT, gives="x"),
    "var": Function("the variance", _SHAPE, _AT),
    "skew": Function("the skewness", _SHAPE, _AT),
    "kurtosis": Function("the excess kurtosis", _SHAPE, _AT),
    "median": Function("the median", _SHAPE, _AT, gives="x", tail="cdf"),
    "mode": Function("the mode of the t", _SHAPE, _AT, t_only=True, gives="x"),
    "moment": Function("a raw moment of the t, E(T^k)", ("k", *_SHAPE), f"1 2 3 {_AT}", t_only=True),
}
