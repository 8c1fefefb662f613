"""A sampling plan: its rule, its risks and its operating characteristic."""

from typing import Any

import numpy as np

from nctdist import sampling
from nctdist._models.processes.lots import LEAST_FOR_TWO_LIMITS
from nctdist._studies.framework import pictures
from nctdist._studies.framework.kinds import Percent
from nctdist._studies.framework.options import OptionError
from nctdist._studies.framework.report import Line
from nctdist._studies.framework.words import chance, figure, percent, typed
from nctdist._studies.processes.lots.request import Inspection

_SELDOM_MEANT = {"aql": 0.1, "rql": 0.4}  # fractions from here up are more likely percentages from a standard's table
_RAREST_DRAWN = 0.01  # the chance of acceptance at which the picture of a plan without an RQL ends


def check_levels(request: Inspection) -> None:
    """Refuse an AQL that is not below the RQL, and remark on levels that were likely meant as percentages."""
    if request.aql is None or request.rql is None:
        return
    if request.aql >= request.rql:
        raise ValueError(
            f"{Inspection.aql(request.aql)} must be a smaller fraction defective than {Inspection.rql(request.rql)}"
        )
    bare = {name: level for name in _SELDOM_MEANT if not isinstance(level := getattr(request, name), Percent)}
    if any(level >= _SELDOM_MEANT[name] for name, level in bare.items()):
        meant = " and ".join(f"{typed(level)}%" for level in bare.values())
        request.note(
            f"this plan is for {' and '.join(map(percent, bare.values()))} defective",
            advice=f"Z1.9 and ISO 3951 print levels in percent, so for those type {meant}",
        )


def smallest(request: Inspection) -> tuple[int, float]:
    """The n and k of the smallest plan that keeps both risks."""
    plan = sampling.plan(request[Inspection.aql], request[Inspection.rql], alpha=request.alpha, beta=request.beta)
    return int(plan.n), float(plan.k)


def record_of(request: Inspection, n: int, k: float) -> dict[str, Any]:
    """The keys of a plan. It has risks if it has quality levels, and `m` and `max_sd` if it has two limits."""
    record: dict[str, Any] = {"n": n, "k": k, "alpha": None, "beta": None, "aql": request.aql, "rql": request.rql}
    record |= {"lsl": request.lsl, "usl": request.usl} | dict.fromkeys(["m", "max_sd", "centred_alpha", "centred_beta"])
    if request.has_two_limits:
        if n < LEAST_FOR_TWO_LIMITS or k <= 0:
            problem = f"the rule for two limits needs {Inspection.n} of {LEAST_FOR_TWO_LIMITS} or more and a positive"
            raise OptionError(f"{problem} {Inspection.k}, and this plan has n = {n} and k = {figure(k)}", Inspection.n)
        record |= sampling.two_limits(n, k, request[Inspection.lsl], request[Inspection.usl])._asdict()
    if request.aql is not None and request.rql is not None:
        _, _, record["alpha"], record["beta"] = sampling.assess(request.aql, request.rql, n, k)
        if request.has_two_limits:
            good, bad = np.ravel(sampling.acceptance([request.aql, request.rql], n, k, centred=True)).tolist()
            record |= {"centred_alpha": 1 - good, "centred_beta": bad}
    return record


def rule(request: Inspection, plan: dict[str, Any]) -> list[Line]:
    """What to measure, and when to accept."""
    measure, k = f"Plan: measure n = {plan['n']:,} items; accept the lot if", f"k = {figure(plan['k'], 6)}"
    if not request.has_two_limits:
        where = "inside the limit"
        if request.ends:
            where = f"{'above' if request.usl is None else 'below'} {request.ends_in_words[0]}"
        return [f"{measure} their mean is at least {k} SDs {where}."]
    return [
        f"{measure} its estimated fraction outside {' and '.join(request.ends_in_words)} is at most "
        f"M = {figure(100 * plan['m'])}%.",
        f"No lot is accepted if the sample's SD is over {figure(plan['max_sd'], 5)}. Near one limit, the rule is that "
        f"the mean lies {k} SDs inside it.",
    ]


def risks(request: Inspection, plan: dict[str, Any]) -> list[Line]:
    """The two risks, if the plan has quality levels."""
    if plan["alpha"] is None:
        return []
    lines: list[Line] = [
        f"Producer's risk: {chance(plan['alpha'])} of lots with {percent(plan['aql'])} defective are rejected.",
        f"Consumer's risk: {chance(plan['beta'])} of lots with {percent(plan['rql'])} defective are accepted.",
    ]
    if request.has_two_limits:
        centred = f"{chance(plan['centred_alpha'])} and {chance(plan['centred_beta'])}"
        lines.append(f"Those are for lots that are defective on one side. For centred lots they are {centred}.")
    return lines


def assumed(request: Inspection) -> str:
    """The sentence on assumptions."""
    if request.has_two_limits:
        return (
            "Assumes normal measurements; the fraction is estimated without bias from the sample's mean and "
            "SD, as in Z1.9."
        )
    return "Assumes normal measurements and one specification limit; the SD is that of the sample."


def picture(request: Inspection, plan: dict[str, Any]) -> pictures.Picture:
    """The operating characteristic."""
    n, k = plan["n"], plan["k"]
    marks = {}
    if plan["alpha"] is None:
        trials = np.geomspace(1e-12, 0.999, 300)
        last = trials[np.argmax(np.append(np.ravel(sampling.acceptance(trials[:-1], n, k)), 0) < _RAREST_DRAWN)]
    else:
        last = min(1.8 * plan["rql"], 1)
        marks[f"AQL: {chance(1 - plan['alpha'])} accepted"] = 100 * plan["aql"], 1 - plan["alpha"]
        marks[f"RQL: {chance(plan['beta'])} accepted"] = 100 * plan["rql"], plan["beta"]
    grid = np.linspace(0, last, 400)
    where = ", for lots that are defective on one side" if request.has_two_limits else ""
    return pictures.curves(
        {"": pictures.Curve(100 * grid, sampling.acceptance(grid, n, k), marks)},
        title=f"Operating characteristic: n = {n:,}, k = {figure(k, 6)}{where}",
        xlabel="defective items in the lot (%)",
        ylabel="probability of acceptance",
    )
