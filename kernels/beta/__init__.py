"""The noncentral beta, F and chi-square: one method a file, and in ladder.py which of them a point gets.

Let X be a gamma variable of shape a + j, where j is Poisson with mean μ = nc/2, and Y one of shape b. The lower tail
of each distribution is F = P(X ≤ ρY/b), and G is the upper:

                  a       b       ρ
    beta          a       b       bx/(1 − x)
    F             dfn/2   dfd/2   ax
    chi-square    df/2    ∞       x/2

With y = ρ/(ρ + b), c = 1 − y, g = by and ζ = μy, that is (1.9) of Gil, Segura and Temme, "New asymptotic
representations of the noncentral t-distribution". The formulas are written in g, which for b = ∞ is ρ.

A method gives its slope as ρ ∂F/∂ρ or −∂F/∂μ, and its bend in ln ρ or in μ.
"""
