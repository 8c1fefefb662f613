/* Calling the entry points that give a value and its derivatives. */
#include "core.h"
#include "gradient.h"

NCTDIST_API void nctdist__run_gradient(const Function *function, int wanted, double *data, size_t size) {
    Function asked = *function;
    asked.kind |= wanted * WANTED;
    run(&asked, data, size);
}

static int wanted_of(const Function *function, double *const *derivatives) {
    int wanted = 0;
    for (int k = 0; k < function->arity; k++) wanted |= (derivatives[k] != 0) << k;
    return wanted;
}

double gradient_at(const Function *function, double *point, double *const *derivatives) {
    nctdist__run_gradient(function, wanted_of(function, derivatives), point, 1);
    for (int k = 0; k < function->arity; k++)
        if (derivatives[k]) *derivatives[k] = point[k + 1];
    return *point;
}

enum { PART = BLOCK * MOST_ARGUMENTS / (MOST_ARGUMENTS + 1) / 16 * 16 }; /* on no more stack than a value takes */

void gradients(const Function *function, size_t count, const Stepped *arguments, double *result,
               double *const *derivatives) {
    double data[(MOST_ARGUMENTS + 1) * PART];
    for (ptrdiff_t first = 0; first < (ptrdiff_t)count; first += PART) {
        ptrdiff_t size = count - first < PART ? count - first : PART;
        for (int k = 0; k < function->arity; k++)
            for (ptrdiff_t i = 0; i < size; i++) data[k * size + i] = arguments[k].start[(first + i) * arguments[k].step];
        nctdist__run_gradient(function, wanted_of(function, derivatives), data, size);
        for (int k = 0; k <= function->arity; k++) {
            double *to = k ? derivatives[k - 1] : result;
            for (ptrdiff_t i = 0; to && i < size; i++) to[first + i] = data[k * size + i];
        }
    }
}
