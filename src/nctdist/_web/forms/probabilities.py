"""The functions of the four distributions."""

from nctdist._studies.distributions.functions import DISTRIBUTIONS, FUNCTIONS
from nctdist._studies.framework.words import capitalised
from nctdist._web.conditions import ALWAYS, Text, When, chosen, depending
from nctdist._web.fields import Box, Choice, Form, Pick, Section
from nctdist._web.questions import DISTRIBUTION

_T = chosen("dist", "t")


def _takes(argument: str) -> When:
    """The chosen function of the chosen distribution has this argument."""

    def holds(dist: str, function: str) -> bool:
        if dist not in DISTRIBUTIONS or function not in FUNCTIONS:
            return False
        return argument in DISTRIBUTIONS[dist].arguments(FUNCTIONS[function].arguments)

    return When(lambda screen: holds(screen.text("dist"), screen.text("function").replace("-", "_")))


def _for_each(*examples: str) -> Text:
    return depending(*((chosen("dist", dist), text) for dist, text in zip(DISTRIBUTIONS, examples, strict=True)))


def _argument(name: str, label: str, help: Text, example: Text, *, first: bool = False) -> Box:
    return Box(name, label, help, when=_takes(name), example=example, several=first, wide=first)


_FUNCTIONS = [
    Pick(name.replace("_", "-"), f"{capitalised(function.summary)}: {name}", _T if function.t_only else ALWAYS)
    for name, function in FUNCTIONS.items()
]
_POSITIVE = "Any positive number"
_INVERSE = chosen("function", "nc-from-cdf", "nc-from-sf", "df-from-cdf")

FORMS = [
    Form(
        "probabilities",
        "Probabilities and quantiles",
        "Tails, densities, quantiles and moments of the noncentral t, F, chi-square and beta",
        DISTRIBUTION,
        [
            Section(
                "",
                [
                    Choice(
                        "dist",
                        "Distribution",
                        picks=[Pick(name, one.title) for name, one in DISTRIBUTIONS.items()],
                        wide=True,
                    ),
                    Choice("function", "Compute", picks=_FUNCTIONS, wide=True),
                    _argument(
                        "p",
                        "Lower tail p",
                        "Between 0 and 1",
                        depending((_INVERSE, "0.75"), otherwise="0.95"),
                        first=True,
                    ),
                    _argument(
                        "q",
                        "Upper tail q",
                        "Between 0 and 1",
                        depending((_INVERSE, "0.25"), otherwise="0.05"),
                        first=True,
                    ),
                    _argument("logp", "Logarithm of the lower tail", "The natural one", "-3", first=True),
                    _argument("logq", "Logarithm of the upper tail", "The natural one", "-3", first=True),
                    _argument("k", "Order of the moment", "A whole number", "2", first=True),
                    _argument(
                        "x", "x", "The value of the variable", _for_each("3", "3.1", "7.8", "0.5"), first=True
                    ).only(~_INVERSE),
                    _argument("x", "x", "The value of the variable", _for_each("3", "3.1", "7.8", "0.5")).only(
                        _INVERSE
                    ),
                    _argument(
                        "df",
                        "Degrees of freedom",
                        depending((_T, "Positive; inf makes it normal"), otherwise=_POSITIVE),
                        _for_each("10", "", "3", ""),
                    ),
                    _argument("dfn", "Numerator df", _POSITIVE, "2"),
                    _argument("dfd", "Denominator df", f"{_POSITIVE}, or inf", "84"),
                    _argument("a", "First shape a", _POSITIVE, "3"),
                    _argument("b", "Second shape b", _POSITIVE, "8"),
                    _argument(
                        "nc", "Noncentrality", "0 gives the central distribution", _for_each("2", "10.2", "10", "10")
                    ),
                ],
            )
        ],
    )
]
