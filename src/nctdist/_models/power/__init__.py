"""Models of a study's power, and the one solver that finds a size or an effect from them.

model         what every model is: immutable numbers, with `power(effect, sizes)`
allocation    how the one size that is sought becomes the sizes of the groups
solver        the size or the effect that has a given power, for any model
calls         the solver as the public functions call it, with their checks and errors

difference    a design for one mean or difference, with one of the `claims` on it
equivalence   the probability that an estimate lies well inside two bounds, which some claims need
expected      that probability on average, where the SD of the plan is an estimate
anova         a term of the linear model; `corrected` has its test under Greenhouse and Geisser's correction
hotelling, regression, correlation, counts, fit      the other tests
wrappers      a model made from another, for random covariates or Welch's variances
estimated     the wrapper for an SD that is itself an estimate

Where the formula of the textbooks is not the truth, the two are separate models.
"""
