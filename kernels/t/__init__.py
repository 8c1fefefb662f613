"""The numerical methods. Each takes x ≥ 0 and returns a `Scaled` value and its count of terms or nodes."""
