"""The numbers by which the entry points name things. The library's manifest passes them on to Python."""

CDF, SF, LOGCDF, LOGSF, METHOD, TERMS = range(6)  # of the entry point "tails"
PDF, LOGPDF, DCDF_DNC = range(3)  # of "density"
UPPER, LOGARITHM, FOR_NC = 1, 2, 4  # flags of "roots"

# The methods for a tail. The series come last.
NORMAL, REMOTE, LAPLACE, LOOP, LOWER_GAMMA, UPPER_GAMMA, UPPER_SERIES, THIN_SERIES, LOWER_SERIES = range(9)
