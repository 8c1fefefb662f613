"""The same methods carried to the noncentral beta, F and χ²."""
