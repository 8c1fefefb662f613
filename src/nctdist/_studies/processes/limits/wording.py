"""Tolerance limits in words and tables. A `sample` is the record of one group."""

from typing import TYPE_CHECKING, Any

from nctdist._studies.framework.report import NO_VALUE, Grid, Line
from nctdist._studies.framework.words import both, chance, counted, figure, percent, typed, unit_suffix
from nctdist._studies.processes.limits.request import ENDS, Tolerance

if TYPE_CHECKING:
    from nctdist._tables.samples import Levels

TITLES = {"lower": "Lower tolerance limit", "upper": "Upper tolerance limit", "both": "Tolerance interval"}
_WHERE = {"lower": "above", "upper": "below", "both": "within"}
_COUNTED_FROM = {"lower": "the lowest", "upper": "the highest", "both": "either end"}
_FORMULAS = {"lower": "mean - k*SD", "upper": "mean + k*SD", "both": "mean +/- k*SD"}
_SPECIFIED = {"low": "LSL", "high": "USL"}


def limits(request: Tolerance, sample: dict[str, Any]) -> list[str]:
    """The sample's one limit or two, with enough digits to tell them from those of the specification."""
    shown = []
    for end in ENDS[request.sides]:
        limit = sample[end]
        if limit is None or request.nonparametric:
            shown.append(NO_VALUE if limit is None else typed(limit))
            continue
        spread = sample["sd"] * (limit if request.log else 1)
        if end in request.tested:
            spread = min(spread, 100 * abs(limit - request.tested[end]) or spread)
        shown.append(figure(limit, 5, resolving=spread))
    return shown


def size(sample: dict[str, Any]) -> str:
    """Words such as "n = 30 in 5 batches"."""
    words = f"n = {sample['n']:,}"
    if "batches" in sample:
        words += f" in {sample['batches']:,} batches"
    if sample.get("non_detects"):
        words += f" with {counted(sample['non_detects'], 'non-detect')}"
    return words


def promise(request: Tolerance, limit: str, population: str = "the population", confidence: str = "") -> str:
    """The sentence that says what a limit means. `confidence` is in place of the one that was asked for."""
    held = f"at least {percent(request.coverage)} of {population} lies {_WHERE[request.sides]} {limit}"
    return f"With {confidence or percent(request.confidence)} confidence, {held}."


def factor(request: Tolerance, sample: dict[str, Any]) -> list[Line]:
    """The answer that is only a factor."""
    headline = f"Tolerance factor: k = {figure(sample['k'], 6)} for n = {sample['n']:,}"
    return [headline, promise(request, _FORMULAS[request.sides])]


def rank(request: Tolerance, place: int) -> str:
    """Words such as "2 from the lowest"."""
    return f"{place:,} from {_COUNTED_FROM[request.sides]}"


def falls_short(request: Tolerance, sample: dict[str, Any]) -> bool:
    """Whether limits by rank have less than the confidence that was asked for."""
    return request.nonparametric and bool(sample["achieved_confidence"] < request.confidence)


def breaches(request: Tolerance, sample: dict[str, Any]) -> list[str]:
    """A phrase for each limit of the specification that the sample's tolerance limit lies beyond."""
    return [
        f"{'below' if end == 'low' else 'above'} {_SPECIFIED[end]} = {typed(limit)}"
        for end, limit in request.tested.items()
        if (sample[end] < limit if end == "low" else sample[end] > limit)
    ]


def _specification(request: Tolerance) -> str:
    return both([f"{_SPECIFIED[end]} = {typed(limit)}" for end, limit in request.tested.items()])


def _verdict(request: Tolerance, sample: dict[str, Any]) -> str:
    what = "the tolerance interval" if request.sides == "both" else "the tolerance limit"
    if sample["passes"]:
        return f"Passes: {what} lies within the specification, {_specification(request)}."
    if beyond := breaches(request, sample):
        return f"Fails: {what} reaches {both(beyond)}, so the specification is not shown to be met."
    return (
        f"Fails: every value meets {_specification(request)}, "
        f"but they are too few for {percent(request.confidence)} confidence."
    )


def single(request: Tolerance, sample: dict[str, Any], column: str = "", unit: str = "") -> list[Line]:
    """The answer for one population."""
    title = f"{TITLES[request.sides]} for {column}" if column else TITLES[request.sides]
    lines: list[Line] = [f"{title}: {' to '.join(limit + unit_suffix(unit) for limit in limits(request, sample))}"]
    if request.tested:
        lines.insert(0, _verdict(request, sample))
    if request.nonparametric:
        achieved, facts = chance(sample["achieved_confidence"]), f"rank = {rank(request, sample['rank'])}"
    else:
        achieved, facts = "", ", ".join(f"{name} = {shown}" for name, (shown, _) in _figures(request, sample).items())
    limit = "it" if not request.tested else f"the {TITLES[request.sides].lower()}"
    return [*lines, promise(request, limit, confidence=achieved), f"{size(sample)}, {facts}."]


def _figures(request: Tolerance, sample: dict[str, Any]) -> dict[str, tuple[str, Any]]:
    """What stands between the size and the limits: under each title, its text and its value."""
    if request.nonparametric:
        place, achieved = sample["rank"], sample["achieved_confidence"]
        return {
            "rank": (f"{place:,}" if place else NO_VALUE, place),
            "confidence": (chance(achieved) if place else NO_VALUE, achieved),
        }
    mean, sd, k = sample["mean"], sample["sd"], sample["k"]
    return {
        "mean": (figure(mean, 5, resolving=sd), mean),
        "SD": (NO_VALUE if sample["n"] == 1 else figure(sd), sd),
        "k": (NO_VALUE if k is None else figure(k, 5), k),
    }


def several(
    request: Tolerance, column: str, unit: str, by: list[str], samples: "dict[Levels, dict[str, Any]]"
) -> list[Line]:
    """The answer for the groups of the columns `by`."""
    lines: list[Line] = [f"{TITLES[request.sides]}s for {column}" + (f", in {unit}" if unit else "")]
    if request.tested:
        passing = sum(sample["passes"] for sample in samples.values())
        verdict = "Passes" if passing == len(samples) else "Fails"
        groups = counted(len(samples), "group")
        lines.append(
            f"{verdict}: the specification, {_specification(request)}, is shown to be met in {passing:,} of {groups}."
        )
    own = "its limits" if request.sides == "both" else "its limit"
    meaning = promise(request, own, "each population", "that" if request.nonparametric else "")
    scope = f"Each holds for its own {both(by)} alone, and not for another batch or lot to come."
    if request.batch is not None:
        scope = f"Each holds for its own {both(by)} alone, and for any {request.batch} to come."
    return [*lines, _table(request, by, samples), meaning, scope]


def _table(request: Tolerance, by: list[str], samples: "dict[Levels, dict[str, Any]]") -> Grid:
    counts = ["n", *(key for key in ("batches", "non_detects") if any(one.get(key) for one in samples.values()))]
    ends = ENDS[request.sides]
    rows = []
    for levels, sample in samples.items():
        cells: dict[str, tuple[str, Any]] = {"": (", ".join(levels), ", ".join(levels))}
        cells |= {key.replace("_", "-"): (f"{sample[key]:,}", sample[key]) for key in counts}
        cells |= _figures(request, sample)
        cells |= {end: (shown, sample[end]) for end, shown in zip(ends, limits(request, sample), strict=True)}
        if request.tested:
            word = "passes" if sample["passes"] else "fails"
            cells["verdict"] = word, word
        rows.append(cells)
    texts, values = ([[cell[part] for cell in row.values()] for row in rows] for part in (0, 1))
    return Grid.of_records([", ".join(by), *list(rows[0])[1:]], texts, values, answer=[*ends, "verdict"])


def assumed(request: Tolerance) -> str:
    """The sentence on assumptions, without its full stop."""
    if request.nonparametric:
        return "Assumes a random sample, from a population of any shape"
    law, scale = ("lognormal", "; mean and SD are of natural logarithms") if request.log else ("normal", "")
    if request.batch is None:
        return f"Assumes a random sample from a {law} population{scale}"
    return f"Assumes random {law} batches of equal spread; approximate, by the ANOVA method of CMH-17{scale}"
