"""The statistic's two distributions, with the critical value between them and the two risks shaded."""

import math
from typing import Any

import numpy as np

import nctdist
from nctdist._models.significance import ChiSquareTest, FTest, Test, TTest
from nctdist._studies.framework.pictures import ANSWER, DATA, NEUTRAL, Layer, Panel, Picture
from nctdist._studies.framework.words import chance, figure, percent
from nctdist._studies.planning.solving import Solution
from nctdist._studies.planning.study import EffectStudy

_TAIL = 0.008  # of each distribution, beyond either end of the picture
_POINTS = 300
_TALLEST = 4  # the null's density is cut off at so many times the other's at its median


def picture(plan: Solution) -> Picture:
    """The picture of one plan. If its statistic's law has no name, the nearest stands in, moved to have its power."""
    study, stated = plan.study, plan.stated
    assert isinstance(study, EffectStudy)
    test = study.statistic(stated.effect, stated.size.arrays)
    alpha, nc, critical = float(test.alpha), float(test.nc), float(test.critical)
    degrees, (law, name) = list(map(float, test.degrees)), _law(test)
    rough = abs(float(test.power()) - stated.power) > 1e-9
    if rough and alpha < stated.power < 1:
        nc = math.copysign(float(test.nc_for(np.array(stated.power))), nc)
    null = float(test.null) if isinstance(test, ChiSquareTest) else 0.0
    side = test.alternative if isinstance(test, TTest) else "less" if nc < null else "greater"
    accepting = {"two-sided": (-critical, critical), "less": (critical, math.inf), "greater": (-math.inf, critical)}
    low, high = accepting[side]
    edges = [edge for edge in (low, high) if math.isfinite(edge)]

    spans = [np.linspace(law.ppf(_TAIL, *degrees, one), law.isf(_TAIL, *degrees, one), _POINTS) for one in (null, nc)]
    x = np.unique(np.concatenate([*spans, edges]))
    under_null, under_effect = (law.pdf(x, *degrees, one) for one in (null, nc))
    if not isinstance(test, TTest):
        top = _TALLEST * law.pdf(law.median(*degrees, nc), *degrees, nc)
        under_null, under_effect = (np.where(y <= top, y, np.nan) for y in (under_null, under_effect))
    rejected, accepted = (x <= low) | (x >= high), (x >= low) & (x <= high)
    sign = "+/-" if side == "two-sided" else ""
    layers = [
        Layer("line", x, under_null, "if the null hypothesis holds", ANSWER),
        Layer("line", x, under_effect, "with the effect", DATA),
        Layer("area", x, np.where(rejected, under_null, np.nan), f"false alarm: {percent(alpha)}", ANSWER),
        Layer("area", x, np.where(accepted, under_effect, np.nan), f"miss: {chance(1 - stated.power)}", DATA),
        Layer("uprights", edges, (), f"critical {name} = {sign}{figure(critical)}", NEUTRAL, "dashed"),
    ]
    title = [f"The two risks, with {study.groups.in_words(stated.size.counts)}"]
    if rough:
        title.append("The shapes are approximate")
    if plan.misleads:
        title.append("By the textbook formula, not the actual power")
    return Picture("\n".join(title), [Panel(layers, f"{name} statistic", "density", "density")])


def _law(test: Test) -> tuple[Any, str]:
    """The module of the statistic's distribution, and the statistic's name."""
    if isinstance(test, TTest):
        return nctdist, "t" if np.isfinite(test.df) else "z"
    return (nctdist.ncf, "F") if isinstance(test, FTest) else (nctdist.ncx2, "chi-square")
