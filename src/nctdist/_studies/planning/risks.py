"""The statistic's two distributions, with the critical value between them and the two risks shaded."""

import math
from typing import Any

import numpy as np

import nctdist
from nctdist._models.significance import ChiSquareTest, FTest, TTest
from nctdist._studies.framework.pictures import ANSWER, DATA, NEUTRAL, Layer, Panel, Picture
from nctdist._studies.framework.words import chance, figure, percent
from nctdist._studies.planning.design import EffectTest
from nctdist._studies.planning.solving import Plan

_TAIL, _POINTS = 0.008, 300
_TALLEST = 4  # the null's density is cut off at so many times the other's at its median


def picture(plan: Plan) -> Picture:
    stated = plan.stated
    assert isinstance(stated.test, EffectTest)
    test, rough = stated.test.statistic(stated.effect, stated.n, stated.n2), False
    plain = next(kind for kind in (TTest, FTest, ChiSquareTest) if isinstance(test, kind))
    alpha, nc, degrees = float(test.alpha), float(test.nc), list(map(float, test.degrees))
    if abs(plain.power(test) - stated.power) > 1e-9:  # type: ignore[arg-type]
        rough = True  # the named law stands in for the real one, moved so as to have its power
        if alpha < stated.power < 1:
            nc = math.copysign(float(plain.nc_for(test, np.array(stated.power))), nc)  # type: ignore[arg-type]
    law: Any = {TTest: nctdist, FTest: nctdist.ncf, ChiSquareTest: nctdist.ncx2}[plain]
    name = {TTest: "t" if math.isfinite(degrees[0]) else "z", FTest: "F", ChiSquareTest: "chi-square"}[plain]
    null, critical = float(getattr(test, "null", 0)), float(test.critical)
    side = test.alternative if isinstance(test, TTest) else "less" if nc < null else "greater"
    low, high = {"two-sided": (-critical, critical), "less": (critical, math.inf), "greater": (-math.inf, critical)}[
        side
    ]
    edges = [edge for edge in (low, high) if math.isfinite(edge)]

    spans = [np.linspace(law.ppf(_TAIL, *degrees, one), law.isf(_TAIL, *degrees, one), _POINTS) for one in (null, nc)]
    x = np.unique(np.concatenate([*spans, edges]))
    under_null, under_effect = (law.pdf(x, *degrees, one) for one in (null, nc))
    if plain is not TTest:
        top = _TALLEST * law.pdf(law.median(*degrees, nc), *degrees, nc)
        under_null, under_effect = (np.where(y <= top, y, np.nan) for y in (under_null, under_effect))
    rejected, accepted = (x <= low) | (x >= high), (x >= low) & (x <= high)
    layers = [
        Layer("line", x, under_null, "if the null hypothesis holds", ANSWER),
        Layer("line", x, under_effect, "with the effect", DATA),
        Layer("area", x, np.where(rejected, under_null, np.nan), f"false alarm: {percent(alpha)}", ANSWER),
        Layer("area", x, np.where(accepted, under_effect, np.nan), f"miss: {chance(1 - stated.power)}", DATA),
        Layer(
            "uprights", edges, (), f"critical {name} = {'+/-' * (len(edges) - 1)}{figure(critical)}", NEUTRAL, "dashed"
        ),
    ]
    title = f"The two risks, with {stated.in_words()}" + "\nThe shapes are approximate" * rough
    title += "\nBy the textbook formula, not the actual power" * plan.misleads
    return Picture(title, [Panel(layers, f"{name} statistic", "density", "density")])
