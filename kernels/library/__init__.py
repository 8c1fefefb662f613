"""The shared library: the kernels' machine code in several variants, and the C that chooses one and calls it.

platforms.py   the systems and CPUs
build.py       the steps of a build; toolchain.py, the C compiler and linker
sources.py     the header and the tables, written from exports.py
core.c         choosing a variant, and running a function over strided arguments
table.c        reading a table, and giving the plain kernels what it does not hold
python.c       NumPy's loop, and a shortcut for small calls
gradient.c     the same for a value with its derivatives; xla.c, that as JAX calls it
released.c     what the first release's Numba callers link to
windows.c      the little that would otherwise need a C library there
"""
