"""Have Numba compile for a named CPU, in this process and in those that it starts.

Left to itself it compiles for whichever CPU runs the tests, and LLVM has miscompiled the kernels for some with AVX-512.
The build checks its own code for that, in kernels/machine/encodable.py. Nothing checks what Numba makes in a test.
"""

import os

from llvmlite.binding import get_host_cpu_features

_FEATURES = get_host_cpu_features()
CPU = "x86-64-v3" if all(_FEATURES.get(name) for name in ("avx2", "fma", "bmi2", "movbe")) else "generic"

os.environ.update(NUMBA_CPU_NAME=CPU, NUMBA_CPU_FEATURES="")
