"""Times of `nctdist.precise`, and how well its t chooses between series and quadrature."""

import math
from collections.abc import Callable
from functools import partial
from unittest.mock import patch

from pages import table
from throughput import best_time

from nctdist import precise
from nctdist.precise import ncf, ncx2
from nctdist.precise._t import cost as costs

DIGITS = (20, 50, 100, 200)
CROSSOVERS = [(5, 10, 7.5), (30, 10, 30), (60, 100, 60), (1, 10, 60), (-10, 10, 15), (-30, 10, 25), (100, 1e4, 20)]
CALLS = {
    "cdf(5, 10, 7.5)": partial(precise.cdf, 5, 10, 7.5),
    "cdf(1000, 1000, 1010)": partial(precise.cdf, 1000, 1000, 1010),
    "ncf.cdf(3, 4, 20, 10)": partial(ncf.cdf, 3, 4, 20, 10),
    "ncx2.cdf(1e6, 3, 1e6)": partial(ncx2.cdf, 1e6, 3, 1e6),
}


def seconds(call: Callable[[], object]) -> float:
    return best_time(call, repeats=10, budget=0.3)


def choice_of_method(dps: int) -> str:
    ratios = []
    for function in precise.cdf, precise.sf, precise.pdf:
        for point in CROSSOVERS:
            call, forced = partial(function, *point, dps=dps), []
            for cost in 0, math.inf:
                with patch.object(costs, "quadrature", return_value=cost):
                    forced.append(seconds(call))
            ratios.append(seconds(call) / min(forced))
    return (
        f"Near a crossover at {dps} digits, the t's method takes at most {max(ratios):.1f} times the better one's time."
    )


def sections() -> dict[str, str]:
    rows = [
        [f"`{name}`", *(f"{1000 * seconds(partial(call, dps=dps)):,.0f}" for dps in DIGITS)]
        for name, call in CALLS.items()
    ]
    times = table(["Milliseconds", *(f"{dps} digits" for dps in DIGITS)], rows)
    return {"digits": f"{times}\n\n{choice_of_method(20)}"}
