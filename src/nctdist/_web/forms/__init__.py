"""A form for each job, as data: its fields in the order in which a person thinks, in that job's words.

planning       what all plans share: the unknown, the sizes, the power, and an SD from a pilot
means          plans for one difference; `anova` and `repeated` for several means, and `margins` for equivalence
others         plans for rates, counts, correlations and models
reading        what all forms with a file share
differences    the result of comparing two means; `results` has the other results
processes      tolerance limits, verification, capability and sampling plans
probabilities  the distributions' own functions
plain          a form for an address that fits none of those
"""
