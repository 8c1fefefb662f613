"""Processor times of `nctdist.precise`:  python benchmarks/precise.py [DIGITS ...]

First the cost of few digits beside 200, then how well the t chooses its method, then the times of docs/paper.md.
"""

import math
import sys
import time
import timeit
from collections.abc import Callable
from functools import partial
from unittest.mock import patch

from nctdist import precise
from nctdist.precise import _cost, ncf, ncx2

CROSSOVERS = [(5, 10, 7.5), (30, 10, 30), (60, 100, 60), (1, 10, 60), (-10, 10, 15), (-30, 10, 25), (100, 1e4, 20)]
CALLS = {
    "cdf(5, 10, 7.5)": partial(precise.cdf, 5, 10, 7.5),
    "cdf(1000, 1000, 1010)": partial(precise.cdf, 1000, 1000, 1010),
    "ncf.cdf(3, 4, 20, 10)": partial(ncf.cdf, 3, 4, 20, 10),
    "ncx2.cdf(1e6, 3, 1e6)": partial(ncx2.cdf, 1e6, 3, 1e6),
}


def seconds(call: Callable[[], object], repeat: int = 3) -> float:
    return min(timeit.repeat(call, timer=time.process_time, number=1, repeat=repeat))


def fewer_digits() -> None:
    """No ratio should be above 1."""
    for function in precise.cdf, precise.sf, precise.pdf:
        times = {dps: seconds(partial(function, 5, 10, 7.5, dps=dps), repeat=20) for dps in (20, 50, 100, 200)}
        ratios = ", ".join(f"{times[dps] / times[200]:.2f} at {dps}" for dps in (20, 50, 100))
        print(f"{function.__name__}(5, 10, 7.5), over its time at 200 digits: {ratios}")


def choice_of_method(dps: int) -> None:
    ratios = []
    for function in precise.cdf, precise.sf, precise.pdf:
        for point in CROSSOVERS:
            call, forced = partial(function, *point, dps=dps), []
            for cost in 0, math.inf:
                with patch.object(_cost, "quadrature", return_value=cost):
                    forced.append(seconds(call))
            ratios.append(seconds(call) / min(forced))
    print(f"At {dps} digits the method chosen takes at most {max(ratios):.1f} times as long as the better one")


def single_calls(digits: list[int]) -> None:
    print(f"{'Seconds, by digits':32}", *(f"{dps:7}" for dps in digits))
    for name, call in CALLS.items():
        print(f"{name:32}", *(f"{seconds(partial(call, dps=dps), repeat=2):7.3f}" for dps in digits))


if __name__ == "__main__":
    fewer_digits()
    choice_of_method(20)
    choice_of_method(50)
    single_calls([int(dps) for dps in sys.argv[1:]] or [20, 50, 100, 200])
