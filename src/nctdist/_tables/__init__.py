"""Tables in files: the one reader behind every command, and the writers of `--table`.

`text` and `workbook` turn a file into sheets of rows, `layout` finds the header among them, `numbers` reads the cells,
and `reader` puts these together. Nothing holds more than a chunk of rows at a time.
"""
