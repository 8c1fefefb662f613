"""The noncentral t: one method a file, and in tails.py and density.py which of them a point gets.

As in Gil, Segura and Temme, "New asymptotic representations of the noncentral t-distribution", whose equation numbers
the comments cite: n is `df`, δ is `nc`, F is the lower tail and G the upper, and

    a = n/2,   y = x²/(n + x²),   c = 1 − y,   λ = δ²/2,   ζ = λy.

A method takes x ≥ 0, and gives a `Scaled` value and its count of terms or nodes.
"""
