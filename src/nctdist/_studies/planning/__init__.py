"""`power`, `sample-size` and `equivalence`.

options, design     the options that designs share, and what a design must provide
solving             the power, the size or the effect of any design, by its formula and in truth
showing, curves, risks     one plan or a table of them in words; the curve of power; the two distributions
noncentral, linear  what the F and chi-square tests share, and what the analyses of variance do
questions           the list of designs

Each other file is a design: its own options, its model and its sentence.
"""
