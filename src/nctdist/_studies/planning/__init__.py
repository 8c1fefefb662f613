"""`power`, `sample-size` and `equivalence`. The statistics are those of `nctdist._models.power`.

shared          the options that several designs take
study           what a design provides: its options and rules, and a `Study` with its models and its sentences
designs/        the designs themselves, a file for each
questions       the list of the designs, and the three questions
sizes           the sizes that a request gives, or how it has them allocated
solving         whichever of the power, the size and the effect is left open, by the formula and in truth
showing         one plan in words, or a table of plans; `phrases` has what the rows share
curves, risks   the curve of power; the statistic's two distributions
"""
