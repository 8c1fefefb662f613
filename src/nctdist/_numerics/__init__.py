"""The numerical tools of the statistics, which know of no particular study.

arguments     conversion of a caller's numbers to arrays, with checks that name the culprit
laws          the normal distribution, and that of a sample's standard deviation
binomial      sums over counts
search        the least whole size that is enough; `roots` finds real numbers
progress      how long work can be cancelled
quadrature    adaptive integrals; `averages` uses it for the mean of a probability over a chi-square or a beta
simulation    seeded trials, for a power that has no sum or integral

They rest on the package's own distributions and on NumPy, and on nothing else.
"""
