"""Vector types for Numba, and everything else that knows Numba or LLVM."""
