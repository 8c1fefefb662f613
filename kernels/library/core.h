/* What the C files share. A symbol that starts with `nctdist__` is for the Python package alone. */
#include <stdint.h>

#ifdef _WIN32
#define NCTDIST_API __declspec(dllexport)
#define HIDDEN
#else
#define NCTDIST_API __attribute__((visibility("default")))
#define HIDDEN __attribute__((visibility("hidden")))
#endif

#include "nctdist.h"
#include "sizes.h"

typedef struct Table Table;

/* A row of exports.py. */
typedef struct {
    int entry, kind, arity, few;
    const Table *table; /* null, but in a copy of a row of `TABLES` that has been given one to read */
} Function;

typedef struct {
    char *start;
    ptrdiff_t step; /* in bytes */
} Strided;

/* `data` holds the arguments one after the other, each `size` long. The results replace the first. */
HIDDEN void run(const Function *function, double *data, size_t size);

/* `operands` are the arguments and then the result. */
HIDDEN void run_strided(const Function *function, size_t count, const Strided *operands);

/* The same, for a function with a table. The result must not overlap the argument. */
HIDDEN void run_table(const Function *function, size_t count, const Strided *operands);

HIDDEN void copy(Strided to, Strided from, ptrdiff_t count);

static inline Strided from_index(Strided operand, ptrdiff_t first) {
    return (Strided){operand.start + first * operand.step, operand.step};
}

/* The row of exports.py with this name, which need not end in a zero; or null. */
HIDDEN const Function *function_named(const char *name, size_t length);

/* Bit k of `wanted` asks for the derivative in argument k. `data` is as for `run`, with one more row. */
NCTDIST_API void nctdist__run_gradient(const Function *function, int wanted, double *data, size_t size);
