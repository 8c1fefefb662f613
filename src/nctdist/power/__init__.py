"""Power, sample size and detectable effect of t, F and chi-square tests, of equivalence and of a verification.

`NAME` gives the power of a test, `NAME_size` the smallest size that reaches a power, and `NAME_effect` the smallest
effect that does. Numeric arguments broadcast, and a bad or impossible request raises ValueError.

These are the bare numbers, for large arrays. `nctdist.studies` asks the same models with checks, notes and sentences.
"""

from nctdist._numerics.arguments import publish as _publish
from nctdist.power._chisquare import (
    ChiSquareSize,
    chisquare,
    chisquare_effect,
    chisquare_size,
    rmsea,
    rmsea_effect,
    rmsea_size,
)
from nctdist.power._conversions import (
    d_of_clusters,
    f2_from_r_squared,
    f_from_contrast,
    f_from_eta_squared,
    f_from_means,
    w_from_proportions,
)
from nctdist.power._correlation import CorrelationSize, correlation, correlation_effect, correlation_size
from nctdist.power._equivalence import EquivalenceSize, ThreeSequenceSize, tost, tost_size
from nctdist.power._f import (
    FSize,
    anova,
    anova_effect,
    anova_size,
    regression,
    regression_effect,
    regression_size,
    repeated,
    repeated_effect,
    repeated_size,
)
from nctdist.power._hotelling import hotelling, hotelling_effect, hotelling_size
from nctdist.power._proportions import ProportionsSize, proportions, proportions_size
from nctdist.power._t import SampleSize, ttest, ttest_effect, ttest_size
from nctdist.power._verification import VerificationSize, verification, verification_size

__all__ = [
    "ChiSquareSize",
    "CorrelationSize",
    "EquivalenceSize",
    "FSize",
    "ProportionsSize",
    "SampleSize",
    "ThreeSequenceSize",
    "VerificationSize",
    "anova",
    "anova_effect",
    "anova_size",
    "chisquare",
    "chisquare_effect",
    "chisquare_size",
    "correlation",
    "correlation_effect",
    "correlation_size",
    "d_of_clusters",
    "f2_from_r_squared",
    "f_from_contrast",
    "f_from_eta_squared",
    "f_from_means",
    "hotelling",
    "hotelling_effect",
    "hotelling_size",
    "proportions",
    "proportions_size",
    "regression",
    "regression_effect",
    "regression_size",
    "repeated",
    "repeated_effect",
    "repeated_size",
    "rmsea",
    "rmsea_effect",
    "rmsea_size",
    "tost",
    "tost_size",
    "ttest",
    "ttest_effect",
    "ttest_size",
    "verification",
    "verification_size",
    "w_from_proportions",
]

_publish(globals())
