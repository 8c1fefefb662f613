"""The numerics: typed Python that the build turns into machine code. It imports nothing from nctdist.

    machine/      the vector types, and how Numba and LLVM compile functions of them
    elementary/   double-double and complex arithmetic, exp, log, the normal tail, gamma functions
    driver/       blocks of points, the order in which they are taken, and root finding
    t/            the noncentral t: one method a file, and in tails.py and density.py which of them a point gets
    entries.py    the kernels that are called from outside; exports.py, the functions that they stand for
    library/      the C around them, and building it all into one shared library

Throughout, as in Gil, Segura and Temme, "New asymptotic representations of the noncentral t-distribution", whose
equation numbers the comments cite: n is `df`, δ is `nc`, F is the lower tail and G the upper, and

    a = n/2,   y = x²/(n + x²),   c = 1 − y,   λ = δ²/2,   ζ = λy.
"""
