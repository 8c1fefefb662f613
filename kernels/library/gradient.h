/* What the `_grad` functions of tables.h call. A derivative that is not wanted has a null pointer. */

typedef struct {
    const double *start;
    ptrdiff_t step; /* in doubles */
} Stepped;

/* `point` has the arguments, and room for one more. */
HIDDEN double gradient_at(const Function *function, double *point, double *const *derivatives);

HIDDEN void gradients(const Function *function, size_t count, const Stepped *arguments, double *result,
                      double *const *derivatives);
