"""Confidence intervals for normal data that come from inverting the noncentral t, F and chi-square distributions.

They are exact unless a function says otherwise. `alternative` is "two-sided" (equal tails), "greater" (a lower bound
alone) or "less" (an upper bound alone). The side left open is the end of the quantity's range. Numeric arguments
broadcast, and a bad request raises ValueError.
"""

from nctdist._models.processes.capability import Capability, Estimate
from nctdist._numerics.arguments import publish as _publish
from nctdist.intervals._association import correlation, cramers_v, r_squared
from nctdist.intervals._differences import EffectSize, Equivalence, effect_size, effect_size_from_stats, equivalence
from nctdist.intervals._process import cpm, process_capability
from nctdist.intervals._sizes import cohens_d_size, half_width_size
from nctdist.intervals._t import Interval, capability, cohens_d, cv, difference, exceedance, log_bayes_factor, nc
from nctdist.intervals._variance import Anova, anova, anova_from_stats, eta_squared, ncf, ncx2, rmsea

__all__ = [
    "Anova",
    "Capability",
    "EffectSize",
    "Equivalence",
    "Estimate",
    "Interval",
    "anova",
    "anova_from_stats",
    "capability",
    "cohens_d",
    "cohens_d_size",
    "correlation",
    "cpm",
    "cramers_v",
    "cv",
    "difference",
    "effect_size",
    "effect_size_from_stats",
    "equivalence",
    "eta_squared",
    "exceedance",
    "half_width_size",
    "log_bayes_factor",
    "nc",
    "ncf",
    "ncx2",
    "process_capability",
    "r_squared",
    "rmsea",
]

_publish(globals())
