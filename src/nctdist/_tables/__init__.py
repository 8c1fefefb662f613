"""Tables in files and frames: the one reader behind every question, and the writers of tables of results.

`text`, `aligned`, `workbook` and `frames` turn data into sheets of rows, and `layout` finds the header among them.
`reader` hands out the rows below it as chunks of columns, whose cells `numbers` and `labels` read. `measurements`
watches those for totals, mixed units and non-detects, and `samples` reduces them to groups. Nothing holds more than a
chunk or two at a time, except `pairs`, which matches rows by an ID.
"""
