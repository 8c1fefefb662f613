"""Tables in files and frames: the one reader behind every question, and the writers of tables of results.

source          opens the data, which `text`, `aligned`, `workbook` or `frames` turns into `sheets` of rows
headers         finds the header among those rows, and `columns` the columns that are meant
reader          hands out the rows below it as chunks of columns, whose cells `numbers` and `labels` read
measurements    decides which rows can be used, and watches for `summaries` and `qualifiers` among them
samples, pairs  reduce them to groups, or match them by an ID

The layout of a table is a guess, so two things check it afterwards, whatever the guess was. The `ledger` counts every
row as used or as left out for a reason, and `audit` and `strays` remark on any number that was left out of reach.

Nothing holds more than a chunk or two at a time, except `pairs`.
"""
