"""The designs. Each file has one's options, the builder from those to a model, and its sentences.

Three files hold what several share: `comparison` for one mean or difference, `linear` for a term of the linear model,
and `noncentral` for the sentences of F and chi-square tests.
"""
