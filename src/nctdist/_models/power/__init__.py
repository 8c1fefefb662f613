"""Models of power, and their solver."""
