"""The mean, variance, skewness and excess kurtosis, which are orders 1 to 4: one distribution a file."""
