"""The compiled code. It imports nothing from the package above it.

    machine/      the vector types, and how Numba compiles and caches functions of them
    elementary/   double-double and complex arithmetic, exp, log, the normal tail, gamma functions
    methods/      one way to compute a tail or the density in each file
    tails.py, density.py      which method a point gets, from its place in regions.py
    block.py, schedule.py     a block of points, and the order in which they are taken
    inverse/      the root finders
    entries.py    what Python calls; linking.py, what users' compiled code calls

Throughout, as in Gil, Segura and Temme, "New asymptotic representations of the noncentral t-distribution", whose
equation numbers the comments cite: n is `df`, δ is `nc`, F is the lower tail and G the upper, and

    a = n/2,   y = x²/(n + x²),   c = 1 − y,   λ = δ²/2,   ζ = λy.
"""
