"""The arithmetic and special functions that the methods share. A call to libm would leave the vector unit."""
