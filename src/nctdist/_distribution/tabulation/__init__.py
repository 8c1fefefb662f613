"""`tabulate`: one distribution's functions as tables of polynomials. kernels/table/ defines the terms, and reads them.

axis.py     how a function's domain is cut into cells
pieces.py   which cells share a polynomial: fitting, proving and splitting
targets.py  the four functions that get a table, and what counts as an error in each
table.py    the public class, and its treatment of arguments
"""
