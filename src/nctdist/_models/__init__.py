"""The statistics, as functions and immutable objects of numbers. Nothing here knows of options, sentences or files.

power/        models of a study's power, and the one solver that finds a size or an effect from them
effects/      estimates of effects, with their confidence limits
processes/    tolerance limits, capability and sampling plans

The modules beside those packages serve more than one of them:

layouts       what the sizes of groups or sequences mean for degrees of freedom and standard errors
linear        the linear model behind every analysis of variance; `repeated` has its errors within subjects
significance  t, F and chi-square tests, given their degrees of freedom and noncentrality
correlation   the law of a sample's correlation; `pearson` has that of a chi-square test of counts
summary       the size, mean and SD of a sample; `checks` tests what a study assumes of one
"""
