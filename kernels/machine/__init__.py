"""Vector types for Numba, and the one place that sets how kernels are compiled and cached."""
