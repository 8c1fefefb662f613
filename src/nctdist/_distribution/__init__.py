"""The distributions' functions, on the array layer and the compiled code."""
