"""What people ask of us that does not rest on our distributions. Each gets a sentence, and a place to go."""

_OURS = "nctdist answers what rests on the noncentral t, F, chi-square and beta"
_ELSEWHERE = {
    "survival logrank log-rank cox hazard time-to-event kaplan-meier": (
        "survival analysis",
        "lifelines, or R's powerSurvEpi",
    ),
    "logistic logistic-regression logit probit poisson poisson-regression negative-binomial glm ordinal": (
        "a generalised linear model",
        "R's WebPower, or simulation with statsmodels",
    ),
    "mixed-model mixed-models mixed-effects linear-mixed-model lmm lme lmer glmm mmrm multilevel hlm gee": (
        "a mixed model",
        "R's simr; balanced repeated measures and equal clusters are ours",
    ),
    "wilcoxon mann-whitney kruskal kruskal-wallis friedman spearman sign nonparametric": ("a rank test", "G*Power"),
    "fisher fisher-exact mcnemar": ("a conditional test of counts", "R's exact2x2; Pearson's test is ours"),
    "manova": ("a multivariate analysis of variance", "GLIMMPSE"),
    "mediation": ("a test of mediation", "R's WebPower"),
    "sequential group-sequential adaptive": ("a sequential design", "R's rpact"),
}

NOT_OURS = {
    word: f"is not ours: {_OURS}. For {what}, see {where}"
    for words, (what, where) in _ELSEWHERE.items()
    for word in words.split()
}
