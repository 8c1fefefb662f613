"""One plan in words, or a table with a plan for each combination of the options' values."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import TypeVar

from nctdist._models.power.estimated import assured_factor
from nctdist._models.power.model import Cost
from nctdist._studies.framework.options import UsageError
from nctdist._studies.framework.report import Clauses, Line, Report
from nctdist._studies.framework.words import capitalised, chance, figure, percent, typed
from nctdist._studies.planning import curves, risks
from nctdist._studies.planning.phrases import setting, shared
from nctdist._studies.planning.shared import Sized, WithSD
from nctdist._studies.planning.solving import MAX_ROWS, Solution, rival_figures
from nctdist._studies.planning.study import EffectStudy
from nctdist._studies.planning.table import measure_name, table

R = TypeVar("R", bound=WithSD)

SEVERAL_HELP = f"Several values, as in {Sized.alpha([0.05, 0.01])}, give a table, and a plot with several curves."


def show(request: R, solve: Callable[[R], Solution]) -> Report:
    """The report of the plans that `solve` finds for each combination of the request's values."""
    plans, varied = _solve_each(request, solve), list(request.varied)
    _note(request, plans)
    if request.output:
        from nctdist._studies.framework.saving import save_grid

        save_grid(table(plans, varied), request.output)
    first, pictures = plans[0], [partial(curves.picture, plans, varied)]
    remarks = [*_estimated_sd(plans), *_methods(plans)]
    assumed = list(dict.fromkeys(sentence for plan in plans for sentence in plan.description.assumed))
    name = ", ".join(shared(plan.description.name for plan in plans))
    details = ", ".join(shared(plan.description.details for plan in plans))
    if varied:
        rows = [{"given": {key: plan.study.request.given[key] for key in varied}} | plan.record for plan in plans]
        record, results = {"rows": rows}, [table(plans, varied), *_shared_goal(plans)]
        stated = [*results, *_shared_dropout(request)]
    else:
        record, results = first.record, [*_headlines(first), *_further(first)]
        stated = [_for_protocol(first), *_further(first)]
        if isinstance(first.study, EffectStudy):
            pictures.append(partial(risks.picture, first))
    analysis = Clauses([part for part in (name, details) if part])
    protocol = [*stated, *remarks, f"Planned analysis: {analysis.text}", *assumed]
    return Report(record, [*results, *remarks, analysis, *assumed], pictures, protocol=protocol)


def _solve_each(request: R, solve: Callable[[R], Solution]) -> list[Solution]:
    rows, most = math.prod(map(len, request.varied.values())), MAX_ROWS[Cost.FORMULA]
    if rows > most:
        raise UsageError(f"these values make a table of {rows:,} rows, and the most is {most:,}")
    plans = []
    for one in request.each():
        try:
            plans.append(solve(one))
        except ValueError as error:
            if request.varied and not isinstance(error, UsageError):
                error.args = (f"at {setting(one, request.varied)}: {error}",)
            raise
        request.progress(len(plans), len(plans) / rows)
    return plans


def _note(request: WithSD, plans: Sequence[Solution]) -> None:
    """Note a textbook formula that misleads, a rival model that differs, and what a dropout of clusters means."""
    study = plans[0].study
    if study.textbook and any(plan.misleads for plan in plans):
        finding = f"the textbook formula {study.textbook.flaw}, and is off by over a point"
        advice = f"{Sized.exact(True)} plans by the actual power"
        if request.textbook:
            advice = f"without {Sized.textbook}, " + (
                advice if study.textbook.is_default else "the plan is by the actual power"
            )
        request.note(finding, "approximation", advice)
    for plan in plans[: MAX_ROWS[Cost.INTEGRAL]]:
        if plan.study.rival and (figures := rival_figures(plan)):
            power, size = figures
            where = f"at {setting(plan.study.request, request.varied)}: " if request.varied else ""
            needed = f", and {study.groups.in_words(size.counts)} are needed" if size else ""
            finding = f"{where}{plan.study.rival.circumstance}, the power is {chance(power)}{needed}"
            request.note(finding, "assumption", plan.study.rival.advice)
            break
    if study.groups.cluster and request.dropout:
        left = max(math.floor(study.groups.cluster * (1 - request.dropout) + 1e-9), 1)
        request.note(
            f"{Sized.dropout} was taken as the share of whole clusters that are lost",
            advice=f"if it is subjects who are lost from each cluster, leave it out and give the number who stay, "
            f"{WithSD.cluster_size(left)}",
            is_of_name=True,
        )


def _in_words(plan: Solution) -> str:
    return plan.study.groups.in_words(plan.stated.size.counts)


def _aim(plan: Solution) -> str:
    return f"{plan.study.verb} {plan.description.goal}"


def _headlines(plan: Solution) -> list[Line]:
    name = measure_name(plan)
    reached = f"{capitalised(name)}: {chance(plan.stated.power)}"
    if plan.sought == "power":
        return [f"{reached} to {_aim(plan)} with {_in_words(plan)}."]
    if plan.sought == "size":
        target = f" (target {percent(plan.target)})" if plan.target else ""
        size = ", ".join(filter(None, [_in_words(plan), plan.study.size_is]))
        return [f"Sample size: {size}.", f"{reached}{target} to {_aim(plan)}."]
    assert plan.target
    at = f"at {percent(plan.target)} {name} with {_in_words(plan)}"
    return [f"Smallest detectable effect: {plan.description.goal}, {at}."]


def _for_protocol(plan: Solution) -> str:
    """The headlines, as whole sentences."""
    name = measure_name(plan)
    if plan.sought == "effect":
        assert plan.target
        least = f"the smallest effect that the study can detect at {percent(plan.target)} {name}"
        return f"With {_in_words(plan)}, {least} is {plan.description.goal}."
    sentence = f"With {_in_words(plan)}, the study has {chance(plan.stated.power)} {name} to {_aim(plan)}."
    if plan.sought == "size" and plan.target:
        return f"{sentence} That is the smallest size that reaches the target of {percent(plan.target)}."
    return sentence


def _further(plan: Solution) -> Iterator[Line]:
    """What else a person must know of one plan."""
    study = plan.study
    if plan.actual and plan.misleads:
        yield f"Actual {study.measure}: {chance(plan.actual.power)}{_instead(plan)}."
    if plan.enrolled and study.request.dropout is not None:
        lost = f"{percent(study.request.dropout)}{' of the clusters, each lost whole' if study.groups.cluster else ''}"
        yield f"Enrol {study.groups.in_words(plan.enrolled)}, to allow for a dropout of {lost}."
    if plan.small_counts:
        least, (level, error) = plan.small_counts
        how = "" if error is None else ", by simulation"
        yield f"The least expected count is {figure(least, 2)}; the test's actual level is {chance(level)}{how}."


def _instead(plan: Solution) -> str:
    """The end of the line that gives the actual power."""
    study, needed = plan.study, plan.needed
    if plan.sought == "power" or plan.target is None:
        return ", when the test is run on real data"
    if needed is None:
        return f" with this plan. No {plan.sought} actually reaches the target"
    if plan.sought == "effect":
        goal = study.describe(needed.effect, needed.size.arrays, False).goal
        return f" for that effect. The target is actually reached at {goal}"
    size = study.groups.in_words(needed.size.counts)
    return f" at that size. The actual size for the target is {size}, with {chance(needed.power)}"


def _shared_goal(plans: Sequence[Solution]) -> list[Line]:
    name = measure_name(plans[0])
    return [f"The {name} is the chance to {aim}." for aim in shared([_aim(plan)] for plan in plans)]


def _shared_dropout(request: WithSD) -> list[Line]:
    if request.dropout is None or "dropout" in request.varied:
        return []
    return [f"The number to enrol allows for a dropout of {percent(request.dropout)}."]


def _estimated_sd(plans: Sequence[Solution]) -> Iterator[str]:
    """What was done about an SD that is an estimate."""
    first = plans[0]
    request, measure = first.study.request, first.study.measure
    if request.sd_df is None:
        return
    spread = "CV" if request.given.get("cv") else "SD"
    df = "" if "sd_df" in request.varied else f" on {typed(request.sd_df)} df"
    opening = f"The {spread} is an estimate{df}"
    if request.assurance is None or measure != "power":
        sentence = f"{opening}, and the {measure} is averaged over what it may really be."
    elif len(plans) > 1:
        sentence = f"{opening}, and the assurance is the probability of having at least the assured power."
    else:
        factor = figure(float(assured_factor(request.sd_df, request.assurance)))
        sentence = (
            f"{opening}. With probability {percent(request.assurance)} the true SD is at most {factor} times the "
            "estimate, and the power at least that stated; "
            f"the expected power is {chance(first.record['expected_power'])}."
        )
    yield sentence
    if len(plans) == 1:
        yield f"If the {spread} is just as estimated, the {measure} is {chance(first.record[f'{measure}_at_sd'])}."


def _methods(plans: Sequence[Solution]) -> Iterator[str]:
    """How the real power was found, where it is shown."""
    first = plans[0]
    if not any(plan.misleads or plan.is_exact for plan in plans):
        return
    points = [point for plan in plans for point in (plan.actual, plan.needed) if point]
    if errors := [point.chance.error for point in points if point.chance.error]:
        which = "power" if first.is_exact else "actual power"
        error = f"{'at most ' if len(set(errors)) > 1 else ''}{100 * max(errors):.2f} points"
        yield f"The {which} is from seeded simulation, with a standard error of {error}."
    if first.sought == "size" and first.study.model.is_toothed:
        which = "this" if first.is_exact else "the actual size"
        yield f"Power is saw-toothed in n, so {which} is the first from which it does not fall back below the target."
