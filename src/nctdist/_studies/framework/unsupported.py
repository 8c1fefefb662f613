"""What people ask for that nctdist does not answer. Each thing gets its true reason, and a package that has it."""

from nctdist._messages import option

_OTHER_LAW = "does not rest on the noncentral t, F, chi-square or beta"

CROSSOVER_ANALYSIS = (
    "the analysis of a crossover needs a model with periods and sequences, which nctdist plans for but does not fit; "
    "see R's BE or replicateBE"
)
SCALED_LIMITS = (
    "scaled limits depend on the CV that the study itself observes, so their power has to be simulated by each "
    "regulator's rule; see sampleN.scABEL and sampleN.RSABE in R's PowerTOST"
)
RANK_TEST = f"a rank test {_OTHER_LAW}; see G*Power for its power, and SciPy for the test"
MANOVA = (
    "with more than one degree of freedom between subjects, a multivariate test has no exact noncentral F; see GLIMMPSE"
)
MANOVA_ANALYSIS = "nctdist analyses one outcome at a time, and fits no multivariate model; see MANOVA in statsmodels"
ADJUSTED_ANALYSIS = (
    "an adjusted difference needs a regression on the covariates, which nctdist plans for but does not fit; "
    "see ols in statsmodels, or R's emmeans"
)
RATIO_ANALYSIS = (
    "to test a ratio, use a column of natural logarithms and the logarithms of its bounds, which for 0.8 to 1.25 is "
    + option("margin", [-0.22314, 0.22314])
)

_REASONS = {
    "survival logrank log-rank cox hazard time-to-event kaplan-meier": (
        f"survival analysis {_OTHER_LAW}; see lifelines, or R's powerSurvEpi"
    ),
    "logistic logistic-regression logit probit poisson poisson-regression negative-binomial glm ordinal": (
        f"a generalised linear model {_OTHER_LAW}; see R's WebPower, or simulate with statsmodels"
    ),
    "mixed-model mixed-models mixed-effects linear-mixed-model lmm lme lmer glmm mmrm multilevel hlm gee": (
        "a mixed model has an exact power only when it is balanced, as are repeated measures and clusters of one "
        "size, which are here; for any other, see R's simr"
    ),
    "wilcoxon mann-whitney kruskal kruskal-wallis friedman spearman kendall sign rank nonparametric": RANK_TEST,
    "fisher fisher-exact mcnemar": f"a conditional test of counts {_OTHER_LAW}; see R's exact2x2, "
    "or use Pearson's test",
    "manova": f"{MANOVA}. For one sample or two there is {option('test', 'hotelling')}",
    "abel scabel rsabe scaled reference-scaled": SCALED_LIMITS,
    "mediation": f"a test of mediation, which is of a product of two coefficients, {_OTHER_LAW}; see R's WebPower",
    "sequential group-sequential adaptive": f"a sequential design, with its several looks, {_OTHER_LAW}; see R's rpact",
}

UNSUPPORTED = {word: f"is not supported: {reason}" for words, reason in _REASONS.items() for word in words.split()}
