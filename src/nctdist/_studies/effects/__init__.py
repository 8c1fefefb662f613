"""`effect`: an effect size with its confidence limits, from data or from what a paper reports.

request, question   the options; the sources of an estimate, and which options go with each
measured            which estimate the columns and groups of data call for, with `doubts` about that design
differences         a mean or a difference, as d and in its own units; `evidence` has its tests
variance, terms     the share of variance that groups explain; that of each term of a design
counts, association tables of counts; a correlation
statistics, table   a reported F, chi-square or CV; a table with a study in each row
groups, wording     the groups in data as a table and a picture; an estimate in a sentence
"""
