"""`fit` by the likelihood's gradient.

SciPy's `fit` reads the arguments, finds a start and checks the result. Only its optimiser is replaced.

likelihood.py   the log likelihood of data that may be censored, and its scores
chart.py        coordinates for the free parameters; placement.py, those that straighten the likelihood's ridges
climb.py        from one start to a maximum
search.py       from several starts to the greatest, and the warning if there is none
"""

from functools import partial, wraps
from typing import Any

from scipy import stats

from ..scipy_forms import Continuous
from .search import optimise


class Fitted(Continuous):
    """SciPy's older kind of distribution, with that optimiser for the maximum likelihood."""

    @wraps(stats.rv_continuous.fit)
    def fit(self, data: Any, *starts: Any, **options: Any) -> Any:
        if "optimizer" not in options and options.get("method", "mle").lower() == "mle":
            keys = [(f"f{k}", f"f{name}", f"fix_{name}") for k, name in enumerate(self._law.typical)]
            fixed = [next((options[key] for key in own if key in options), None) for own in keys]
            options["optimizer"] = partial(optimise, self._law, [*fixed, options.get("floc"), options.get("fscale")])
        return super().fit(data, *starts, **options)
