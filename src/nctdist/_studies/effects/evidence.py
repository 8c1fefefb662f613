"""What a mean or a difference shows: that it lies within a margin or within bounds on d, or how likely it is at all."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from nctdist._models.effects.bayes import log_factor
from nctdist._models.effects.limits import equivalence_from
from nctdist._models.effects.standardizers import Standardized
from nctdist._models.effects.units import margin_tests
from nctdist._numerics.arguments import equivalence_test
from nctdist._studies.effects.request import Effect
from nctdist._studies.framework.kinds import Percent
from nctdist._studies.framework.margins import are_like_ratios, claim
from nctdist._studies.framework.pictures import ANSWER, DATA, Layer, Panel, Picture
from nctdist._studies.framework.report import Line
from nctdist._studies.framework.unsupported import RATIO_ANALYSIS
from nctdist._studies.framework.words import figure, p_value, percent, typed


class Evidence(NamedTuple):
    """The keys that some tests add to an answer, and their lines, of which the first has the verdict."""

    record: dict[str, Any]
    lines: list[Line]


def equivalence(request: Effect, found: Standardized) -> dict[str, Any]:
    """The key `equivalence`: two one-sided tests, of the margin in units or else of the bounds on d."""
    given = Effect.margin if request.margin else Effect.bounds
    low, high = request.worse_side(request.bounds or request.margin_bounds())
    equivalence_test((low, high), request.alpha, str(given), str(Effect.alpha))
    request.note_level(low, high, Effect.alpha)
    if request.margin:
        ends = np.array(low), np.array(high), np.array(request.alpha)
        tests = margin_tests(found.difference, found.error, found.t_df, *ends)
    else:
        if any(isinstance(end, Percent) or 2 < abs(end) < math.inf for end in (low, high)) or 0 < low < 1 < high:
            request.note(
                f"{Effect.bounds} are values of d, in standard deviations; they are not ratios, or in the units of the "
                "data",
                advice=f"with data or means, {Effect.margin} takes those",
            )
        tests = equivalence_from(found.d, found.precision, (low, high), request.alpha)
    return tests | {"bounds": [low, high], "alpha": request.alpha, "scale": "units" if request.margin else "SD"}


def of_margin(request: Effect, found: Standardized, quantity: str, unit: str, *, welch: bool) -> Evidence:
    """The tests of the margin. `quantity` is what was estimated, such as "value of mean(new) minus mean(old)"."""
    test = equivalence(request, found)
    test["df"] = float(found.t_df)
    where = f"{claim(test['bounds'])}{unit or ', in the units of the data'}"
    kind = "Welch's one-sided t" if welch else "One-sided t"
    return Evidence({"equivalence": test}, _lines(test, quantity, where, kind, "it", unit))


def note_ratios(request: Effect) -> None:
    """Remark on a margin for a difference that looks like the bounds of a ratio."""
    if are_like_ratios(*request.margin_bounds()):
        request.note(f"{Effect.margin} was taken as bounds on the difference, in its units", advice=RATIO_ANALYSIS)


def of_bounds(request: Effect, found: Standardized, unit: str | None) -> Evidence:
    """The tests of the bounds on d. `unit` is None if the SD is not known, and else follows a value in units."""
    test = equivalence(request, found)
    where = f"{claim(test['bounds'])} SDs"
    test["bounds_in_units"] = None
    if unit is not None:
        test["bounds_in_units"] = ends = [end * float(found.sd) for end in test["bounds"]]
        where += f", which is {_in_units(ends)}{unit or ' in the units of the data'}"
    return Evidence({"equivalence": test}, _lines(test, "d", where, "Exact one-sided", "d", ""))


def _in_units(ends: Sequence[float]) -> str:
    low, high = ends
    if low == -high:
        return f"+/-{figure(high)}"
    return " to ".join(figure(end) for end in ends if math.isfinite(end))


def _lines(test: dict[str, Any], quantity: str, where: str, kind: str, short: str, unit: str) -> list[Line]:
    low, high = test["bounds"]
    one_sided = math.isinf(high - low)
    shown = "shown" if test["equivalent"] else "not shown"
    verdict = f"the true {quantity} is {shown} to be {where} ({p_value(test['p'])})."
    matching = f"the matching {percent(round(1 - 2 * test['alpha'], 14))} interval for {short}"
    name = "Equivalence"
    if one_sided:
        name = "Non-inferiority" if low < 0 < high else "Superiority"
    return [
        f"{name}: {verdict}",
        f"{kind} {'test' if one_sided else 'tests'} at alpha = {typed(test['alpha'])}; {matching} is "
        f"{figure(test['low'], 5)} to {figure(test['high'], 5)}{unit}.",
    ]


def picture(record: dict[str, Any]) -> Picture:
    """The interval that matches the tests, between their bounds. The claim is shown if it reaches neither."""
    test = record["equivalence"]
    in_units = test["scale"] == "units"
    bounds = [end for end in test["bounds"] if math.isfinite(end)]
    level = percent(round(1 - 2 * test["alpha"], 14))
    layers = [
        Layer("line", [0, 0], [test["low"], test["high"]], f"{level} interval"),
        Layer("marks", [0], [record["diff" if in_units else "d"]], "estimate", DATA),
        Layer("levels", (), bounds, "margin" if in_units else "bounds", ANSWER, "dashed", list(map(typed, bounds))),
    ]
    title = f"{'Shown' if test['equivalent'] else 'Not shown'} to be {claim(test['bounds'])}"
    return Picture(title, [Panel(layers, "", "difference" if in_units else "d", categories=[""])])


def bayes_factors(request: Effect, found: Standardized) -> dict[str, Any]:
    """The keys `bayes_factor` and `log_bayes_factor`. The first is infinite where it is too large for a double."""
    t = found.d / found.precision.error
    log = log_factor(t, found.precision, np.array(request.prior_scale), request.alternative)
    return {"bayes_factor": np.exp(log), "log_bayes_factor": log}


def of_bayes(request: Effect, found: Standardized) -> Evidence:
    """The Bayes factor, and which way it points."""
    record = {key: float(value) for key, value in bayes_factors(request, found).items()}
    log = record["log_bayes_factor"]
    effect = {"two-sided": "an effect", "greater": "a positive effect", "less": "a negative effect"}[
        request.alternative
    ]
    favoured = f"{effect} as with none" if log >= 0 else f"no effect as with {effect}"
    times = "that many" if log >= 0 else _exponential(-log)
    shape = "Cauchy" if request.alternative == "two-sided" else "half-Cauchy"
    lines: list[Line] = [
        f"Bayes factor for {effect}: {_exponential(log)}; the data are {times} times as likely with {favoured}.",
        f"Its natural logarithm is {figure(log, 6)}. The prior on d is {shape}, "
        f"with scale {figure(request.prior_scale)}.",
    ]
    return Evidence(record | {"prior_scale": request.prior_scale}, lines)


def _exponential(log: float) -> str:
    """The number that has this natural logarithm, even beyond the range of doubles."""
    if abs(log) < 700:
        return figure(math.exp(log), 5)
    exponent, fraction = divmod(log / math.log(10), 1)
    return f"{figure(10**fraction, 5)}e{exponent:+.0f}"
