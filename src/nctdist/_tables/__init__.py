"""Tables in files: the one reader behind every command, and the writers of `--table`.

`text`, `aligned` and `workbook` turn a file into sheets of rows, and `layout` finds the header among them. `reader`
hands out the rows below it as chunks of columns, whose cells `numbers` and `labels` read. `samples` reduces those to
groups of measurements, while `summaries` watches for totals among them. Nothing holds more than a chunk at a time,
except `pairs`, which matches rows by an ID.
"""
