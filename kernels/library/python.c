/* The loop of the ufuncs, and a shortcut for small calls. nctdist/_native/ufuncs.py is the other half.
 *
 * One wheel serves every Python, so there is no Python.h. That module hands over the few functions that are needed, all
 * from the stable interfaces of Python and of NumPy 2.
 */
#include "core.h"

typedef struct Object Object;

typedef struct {
    int number;
    void *function;
} Slot;

typedef struct {
    const char *name;
    int inputs, outputs, casting, flags;
    Object **dtype_classes;
    const Slot *slots;
} LoopSpec;

typedef struct {
    Object *ufunc, *method, **dtypes;
} LoopContext;

NCTDIST_API struct {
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
    int (*PyUFunc_AddLoopFromSpec)(Object *, const LoopSpec *);
    Object *ndarray, *float64_dtype, *number_types[4];
    size_t object_size; /* of the head that every object starts with */
} nctdist__python;

#define py nctdist__python

enum { NPY_DOUBLE = 12, NPY_METH_REQUIRES_PYAPI = 1, NPY_METH_NO_FLOATINGPOINT_ERRORS = 2, NPY_METH_STRIDED_LOOP = 5 };
enum { LONG_RUN = 64 }; /* points: enough to dwarf the cost of leaving the GIL */

/* What follows the head of an ndarray. */
typedef struct {
    char *data;
    int ndim;
    ptrdiff_t *shape, *strides;
    Object *base, *dtype;
} Array;

/* What follows the head of a dtype. */
typedef struct {
    Object *scalar_type;
    char codes[4];
    int number;
} Dtype;

typedef struct {
    const Function *function; /* null if Python does all the work */
    ptrdiff_t chunk;
    Object *otherwise; /* takes what is not done here */
} Binding;

/* What follows the head of a ufunc. */
typedef struct {
    int inputs, outputs, operands, identity;
    void *old_loops;
    const Binding **bindings; /* for a result of doubles, and for one of floats */
    int signatures;
} Ufunc;

static void *fields(Object *object) { return (char *)object + py.object_size; }

NCTDIST_API void nctdist__run(const Function *function, double *data, size_t size) { run(function, data, size); }

static void run_bound(const Binding *binding, ptrdiff_t count, const Strided *operands) {
    (binding->function->table ? run_table : run_strided)(binding->function, count, operands);
}

/* Other threads get the GIL during a long run, and once in every chunk of short ones. */
static void run_politely(const Binding *binding, ptrdiff_t count, const Strided *operands) {
    static ptrdiff_t held_for; /* points */
    int yields = count >= LONG_RUN || (held_for += count) > binding->chunk;
    if (yields) held_for = 0;
    void *thread = yields ? py.PyEval_SaveThread() : 0;
    run_bound(binding, count, operands);
    if (yields) py.PyEval_RestoreThread(thread);
}

/* NumPy's inner loop. Python takes any run longer than a chunk, to share it among threads. */
static int loop(const LoopContext *context, char **starts, const ptrdiff_t *count, const ptrdiff_t *steps, void *unused) {
    const Ufunc *ufunc = fields(context->ufunc);
    const Binding *binding = ufunc->bindings[((Dtype *)fields(context->dtypes[ufunc->inputs]))->number != NPY_DOUBLE];
    if (py.PyErr_CheckSignals()) return -1;
    if (!binding->function || *count > binding->chunk) {
        Object *done = py.PyObject_CallFunction(binding->otherwise, "nnn", starts, *count, steps);
        py.Py_DecRef(done);
        return done ? 0 : -1;
    }
    Strided operands[MOST_ARGUMENTS + 1];
    for (int k = 0; k < ufunc->operands; k++) operands[k] = (Strided){starts[k], steps[k]};
    run_politely(binding, *count, operands);
    return 0;
}

/* Give the next of its signatures, that with these classes of dtype, to a ufunc that was made with none.
 *
 * A loop that is given at the ufunc's making cannot fail, and is not told whether it holds the GIL. To ask for the GIL
 * then is a deadlock in a subinterpreter of Python 3.11. A loop that is added like this always holds it. */
NCTDIST_API int nctdist__add_loop(Object *object, Object **dtype_classes) {
    Ufunc *ufunc = fields(object);
    Slot slots[] = {{NPY_METH_STRIDED_LOOP, loop}, {0, 0}};
    int flags = NPY_METH_REQUIRES_PYAPI | NPY_METH_NO_FLOATINGPOINT_ERRORS;
    LoopSpec spec = {"nctdist", ufunc->inputs, ufunc->outputs, 0, flags, dtype_classes, slots};
    if (py.PyUFunc_AddLoopFromSpec(object, &spec)) return -1;
    ufunc->signatures++; /* which NumPy's promotion and polars read */
    return 0;
}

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
        run_bound(binding, 1, operands);
        return py.PyArray_Scalar(&value, py.float64_dtype, 0);
    }
    Object *result = py.PyArray_New(py.ndarray, 1, &count, NPY_DOUBLE, 0, 0, 0, 0, 0);
    if (!result) return 0;
    operands[arity] = (Strided){((Array *)fields(result))->data, sizeof(double)};
    run_politely(binding, count, operands);
    return result;
}
