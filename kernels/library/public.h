/* nctdist from C. In Python, nctdist.get_include() gives this file's directory and nctdist.get_library() the library.
 *
 * Each function is the Python function of its name, and gives the same bits. Bad arguments give NaN. Any thread may
 * call at any time: nothing is allocated, no thread is started, 128 KiB of stack is enough, and the floating-point
 * flags and modes are left as they were found.
 *
 * An `_array` function computes `count` points, much faster than one at a time. Point i takes x[i * x_step], and so on,
 * so a step of 0 repeats a value. `result` may be an argument whose step is 1, but must not otherwise overlap one.
 *
 * A `_grad` function also stores the derivative in each argument, as nctdist.value_and_grad gives it. Pass a null
 * pointer for one that is not wanted, and it costs nothing.
 */
#ifndef NCTDIST_H
#define NCTDIST_H

#include <stddef.h>

#ifndef NCTDIST_API
#define NCTDIST_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* The variant of the machine code in use: "baseline", "avx2" or "avx512". At first it is the best that the CPU runs. */
NCTDIST_API const char *nctdist_variant(void);

/* Use this variant from now on. Returns 1, or 0 and changes nothing if the library or the CPU lacks it. */
NCTDIST_API int nctdist_use_variant(const char *name);

/* FUNCTIONS */

#ifdef __cplusplus
}
#endif

#endif
