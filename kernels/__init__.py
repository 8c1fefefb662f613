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
"""
