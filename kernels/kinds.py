"""The flags that make up an entry point's `kind`."""

UPPER, LOGARITHM = 1, 2  # of the tail that is given or wanted
TAIL, SLOPE = 4, 8  # what a method is to compute
IN_NC, IN_SECOND = 16, 32  # the slope or the root is in nc, not x; the root is in the second shape, not the first
METHOD, TERMS = 64, 128  # for `explain`

# The distribution, in beta/. With none of these it is the chi-square, and with the first alone F.
TWO_SHAPES = 256
BETA = 512
ODDS = 1024  # the beta, in x/(1 − x)
MARCUM = 2048  # the chi-square, in √x, df/2 and √nc

# Added on the way to a method, so that it can do less.
MODERATE = 2**16  # no argument needs an exponent of its own
NO_BEND = 2**17

# The moments.
STUDENT = 4096  # of the t
CHI = 2**18  # of the root of the chi-square, in df and √nc
ORDER = 8192  # times 1 to 4

# The gradients.
WANTED = 2**24  # times 2ᵏ: the derivative in argument k
CHAINED = 16 * WANTED  # for a chain rule: an infinite slope at an end of the domain is 0, as it is from outside
