"""The derivatives of the tails and the density in every argument, from the methods that give the values.

driver.py        what is the same for every distribution
differences.py   the derivative in a shape
t.py, beta.py    what each distribution adds
inverses.py      those of a quantile or a root in nc
moments.py       those of the mean and the variance

A tail's derivatives in x and nc are slopes, which the methods give. The density's follow from the two slopes and their
bends by the recurrence of the cylinder or Kummer function. Those in a shape have no such form, and are differences.
"""
