"""A function of one argument, held as polynomials: what `nctdist.tabulate` runs on.

A *piece* is an interval with a polynomial in t = (x − middle)/radius. Its record is sixteen doubles, two cache lines:

    middle,   1/radius,   c₁₃, c₁₂, …, c₀.

A point finds its piece by the leading bits of a *key*, which grows from 1 at a centre to infinity at either end of the
domain. Each octave of the key has 64 *cells*, a *directory* gives the piece of each cell, and a piece spans any number
of cells. The key is only a guide: a piece is used for |t| ≤ 1 and nowhere else, and there it has been proved.

lookup.py   from x to the value, or to NaN where no piece holds it
fit.py      the polynomial of a piece, and its proof

nctdist/_distribution/tabulation/ lays the pieces out, and library/table.c gives the plain kernels the rest.
"""

TERMS = 14  # of a polynomial
RECORD = TERMS + 2
CELL_BITS = 6
