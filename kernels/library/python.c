/* The loop of the ufuncs, and a shortcut for small calls. nctdist/_native/ufuncs.py is the other half.
 *
 * One wheel serves every Python, so there is no Python.h. That module hands over the few functions that are needed, all
 * from the stable interfaces of Python and of NumPy 2.
 */
#include "core.h"

typedef struct Object Object;

NCTDIST_API struct {
    int (*PyGILState_Ensure)(void);
    void (*PyGILState_Release)(int);
    void *(*PyEval_SaveThread)(void);
    void (*PyEval_RestoreThread)(void *);
    Object *(*PyErr_Occurred)(void);
    int (*PyErr_CheckSignals)(void);
    void (*PyErr_Clear)(void);
    double (*PyFloat_AsDouble)(Object *);
    void *(*PyLong_AsVoidPtr)(Object *);
    Object *(*PyObject_Type)(Object *);
    Object *(*PyObject_CallFunction)(Object *, const char *, ...);
    Object *(*PyObject_Vectorcall)(Object *, Object *const *, size_t, Object *);
    void (*Py_DecRef)(Object *);
    Object *(*PyArray_Scalar)(void *, Object *, Object *);
    Object *(*PyArray_New)(Object *, int, const ptrdiff_t *, int, const ptrdiff_t *, void *, int, int, Object *);
    Object *ndarray, *float64_dtype, *number_types[4];
    size_t object_size; /* of the head that every object starts with */
} nctdist__python;

#define py nctdist__python

enum { NPY_DOUBLE = 12, LONG_RUN = 64 /* points: enough to dwarf the cost of taking or leaving the GIL */ };

/* What follows the head of an ndarray. */
typedef struct {
    char *data;
    int ndim;
    ptrdiff_t *shape, *strides;
    Object *base, *dtype;
} Array;

typedef struct {
    const Function *function; /* null if Python does all the work */
    ptrdiff_t chunk;
    Object *otherwise; /* takes what is not done here */
} Binding;

NCTDIST_API void nctdist__run(const Function *function, double *data, size_t size) { run(function, data, size); }

/* NumPy's inner loop. Python takes any run longer than a chunk, to share it among threads.
 *
 * A loop cannot tell NumPy to stop. After an exception or Ctrl-C it skips the work, and NumPy raises at the end. */
NCTDIST_API void nctdist__loop(char **starts, const ptrdiff_t *count, const ptrdiff_t *steps, const Binding *binding) {
    int here = binding->function && *count <= binding->chunk;
    if (!here || *count >= LONG_RUN) {
        int state = py.PyGILState_Ensure(), stopped = py.PyErr_Occurred() || py.PyErr_CheckSignals();
        if (!stopped && !here)
            py.Py_DecRef(py.PyObject_CallFunction(binding->otherwise, "nnn", starts, *count, steps));
        py.PyGILState_Release(state);
        if (stopped || !here) return;
    }
    Strided operands[MOST_ARGUMENTS + 1];
    for (int k = 0; k <= binding->function->arity; k++) operands[k] = (Strided){starts[k], steps[k]};
    run_strided(binding->function, *count, operands);
}

static const Array *fields(Object *array) { return (const Array *)((char *)array + py.object_size); }

/* Whether the argument is a plain number, or a vector of doubles as long as any before it. */
static int take(Object *argument, double *number, Strided *operand, ptrdiff_t *count) {
    Object *type = py.PyObject_Type(argument);
    py.Py_DecRef(type);
    if (type == py.ndarray) {
        const Array *array = fields(argument);
        if (array->dtype != py.float64_dtype || array->ndim > 1) return 0;
        *operand = (Strided){array->data, array->ndim ? *array->strides : 0};
        if (array->ndim && *count < 0) *count = *array->shape;
        return !array->ndim || *count == *array->shape;
    }
    for (size_t i = 0; i < sizeof py.number_types / sizeof *py.number_types; i++) {
        if (type != py.number_types[i]) continue;
        *number = py.PyFloat_AsDouble(argument);
        *operand = (Strided){(char *)number, 0};
        if (*number != -1 || !py.PyErr_Occurred()) return 1;
        py.PyErr_Clear(); /* an integer beyond the doubles */
    }
    return 0;
}

/* A built-in function. A ufunc takes longer to look at three floats than a tail takes, so this looks first. */
NCTDIST_API Object *nctdist__shortcut(Object *self, Object *const *arguments, ptrdiff_t arity) {
    const Binding *binding = py.PyLong_AsVoidPtr(self);
    double numbers[MOST_ARGUMENTS], value;
    Strided operands[MOST_ARGUMENTS + 1];
    ptrdiff_t count = -1; /* until there is a vector */
    int plain = arity == binding->function->arity;
    for (int k = 0; plain && k < arity; k++) plain = take(arguments[k], numbers + k, operands + k, &count);
    if (!plain || count > binding->chunk) return py.PyObject_Vectorcall(binding->otherwise, arguments, arity, 0);

    if (count < 0) {
        operands[arity] = (Strided){(char *)&value, 0};
        run_strided(binding->function, 1, operands);
        return py.PyArray_Scalar(&value, py.float64_dtype, 0);
    }
    Object *result = py.PyArray_New(py.ndarray, 1, &count, NPY_DOUBLE, 0, 0, 0, 0, 0);
    if (!result) return 0;
    operands[arity] = (Strided){fields(result)->data, sizeof(double)};
    void *thread = count >= LONG_RUN ? py.PyEval_SaveThread() : 0;
    run_strided(binding->function, count, operands);
    if (thread) py.PyEval_RestoreThread(thread);
    return result;
}
