/* Reading a table, and giving the plain kernels the points that it does not hold. kernels/table/ has the layout. */
#include "core.h"

struct Table {
    const void *axis, *directory, *pieces;
    const Function *plain;
    double shapes[MOST_ARGUMENTS - 1];
};

/* The data of the entry point `look_up`. An address takes 64 bits on every system. */
typedef struct {
    uint64_t axis, directory, pieces, points, results;
    double missed;
} Request;

/* Points that no piece holds. They wait for others, since the kernels are quickest on a whole block. */
enum { MOST_WAITING = BLOCK - BATCH };

typedef struct {
    double data[MOST_ARGUMENTS * MOST_WAITING];
    ptrdiff_t places[MOST_WAITING], count;
} Waiting;

static void settle(Waiting *waiting, const Table *table, Strided result) {
    ptrdiff_t count = waiting->count;
    for (int k = 1; k < table->plain->arity; k++)
        copy((Strided){(char *)(waiting->data + k * count), 8}, (Strided){(char *)(table->shapes + k - 1), 0}, count);
    run(table->plain, waiting->data, count);
    for (ptrdiff_t i = 0; i < count; i++)
        copy(from_index(result, waiting->places[i]), (Strided){(char *)(waiting->data + i), 8}, 1);
    waiting->count = 0;
}

static int is_row(Strided operand) { return operand.step == 8 && (uintptr_t)operand.start % 8 == 0; }

/* A copy costs half as much as the polynomial, so the kernel works on the caller's memory where it can. */
void run_table(const Function *function, size_t count, const Strided *operands) {
    const Table *table = function->table;
    double own_points[BATCH], own_results[BATCH];
    Waiting waiting;
    waiting.count = 0;
    for (ptrdiff_t first = 0; first < (ptrdiff_t)count; first += BATCH) {
        ptrdiff_t size = count - first < BATCH ? count - first : BATCH;
        Strided from = from_index(operands[0], first), to = from_index(operands[1], first);
        double *points = size == BATCH && is_row(from) ? (double *)from.start : own_points;
        double *results = size == BATCH && is_row(to) ? (double *)to.start : own_results;
        Request request = {(uintptr_t)table->axis, (uintptr_t)table->directory, (uintptr_t)table->pieces,
                           (uintptr_t)points,      (uintptr_t)results,          0};
        if (points == own_points) {
            copy((Strided){(char *)points, 8}, from, size);
            for (ptrdiff_t i = size; i % MOST_LANES; i++) points[i] = points[0];
        }
        run(function, (double *)&request, size);
        if (results == own_results) copy(to, (Strided){(char *)results, 8}, size);
        for (ptrdiff_t i = 0; request.missed && i < size; i++) {
            if (results[i] == results[i]) continue;
            waiting.data[waiting.count] = points[i];
            waiting.places[waiting.count++] = first + i;
            if (waiting.count == MOST_WAITING) settle(&waiting, table, operands[1]);
        }
    }
    settle(&waiting, table, operands[1]);
}

/* For vectors of doubles, each with its step in bytes. */
NCTDIST_API void nctdist__run_table(const Function *function, size_t count, char *points, ptrdiff_t points_step,
                                    char *results, ptrdiff_t results_step) {
    run_table(function, count, (Strided[]){{points, points_step}, {results, results_step}});
}
