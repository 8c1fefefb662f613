"""The numerics: typed Python that the build turns into machine code. It imports nothing from nctdist.

machine/      the vector types, and how Numba and LLVM compile functions of them
elementary/   double-double and complex arithmetic, exp, log, the normal tail, gamma functions
driver/       blocks of points, the order in which they are taken, and root finding
t/, beta/     the noncentral t; and the noncentral beta, F and chi-square. Each opens with its notation.
gradients/    the derivatives of the tails and densities in every argument
moments/      the first four moments of all four
table/        polynomials in place of one function with fixed shapes
entries.py    the kernels that are called from outside; exports.py, the functions that they stand for
library/      the C around them, and building it all into one shared library

These words keep one meaning wherever a file does not give them its own.

How the code runs:

kernel     a function that is compiled; a *leaf* is one that is also inlined
lane       one point's place in a vector. It is *live* until its loop or search is done.
block      up to 1,024 points, which are sorted together
kind       the flags of kinds.py: which distribution, and what is wanted of it
key        what a block is sorted by: a point's method, and its *grade*, a rough measure of its work. In table/, the
           number whose leading bits find a piece.
plan       the first, cheap pass over a block. It gives each point a key, and a *note*: one more number that is kept for
           the second pass, such as which tail to compute, or where a search starts.
ladder     the rules that choose a point's method; an *edge* is a point that needs none, as at an end of the support

Numbers:

wide       in double-double; *vast*, that with an exponent of its own; *plain*, in a double
moderate   between 2⁻⁴⁸ and 2⁴⁸, and so in no need of such an exponent
rough      in plain doubles, and good only for choosing a method or a start
scale      the logarithm that a `Scaled` value keeps apart from its mantissa

Of a distribution:

tail       the lower, F, or the upper, G. A method computes the smaller.
depth      −ln of a tail or a density. A point is *remote* if that is so great that only the exponent counts.
score      the standard normal variate that has the same tail
slope      the size of F's derivative in x, which is the density, or in nc
bend       the derivative of the slope's logarithm
peak       the index of a series' largest term
level      of a tail: hardly changing over many decades of its argument, as it does where a shape is small

Of a search for a root:

miss       the logarithm of the tail that was found, less that of the tail wanted
noise      a miss so small that it is within rounding
doubt      a bound on the error of an estimate
unit       the size below which the tail is linear in the unknown. Above it, steps are taken in the logarithm.
gain       how fast the logarithm of the depth falls in such a step
lever      the derivative of a variable in another that stands in for it, as of the unknown in τ of driver/taylor.py
reach      how far a variable can move before the function is of another size or form; or the range that a scan covers
knot       a value of a shape that a scan has tried, with its miss
"""
