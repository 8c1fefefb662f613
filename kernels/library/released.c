/* The symbols that a Numba function cached under release 0.1.0 calls; nctdist/_released.py has the Python names.
 *
 * They are in Numba's calling convention, for a number that chose the function and an array of its three arguments.
 */
#include "core.h"

typedef double Scalar(double, double, double);

#define RELEASED(symbol, ...)                                                                                   \
    NCTDIST_API int32_t symbol(void *result, void *exception, int64_t kind, void *owner, void *parent,          \
                               int64_t count, int64_t item_size, double *data, int64_t shape, int64_t stride) { \
        static Scalar *const functions[] = {__VA_ARGS__};                                                       \
        data[0] = functions[kind](data[0], data[1], data[2]);                                                   \
        return 0;                                                                                               \
    }

RELEASED(nctdist_tails, nctdist_cdf, nctdist_sf, nctdist_logcdf, nctdist_logsf)
RELEASED(nctdist_density, nctdist_pdf, nctdist_logpdf)
RELEASED(nctdist_roots, nctdist_ppf, nctdist_isf)
