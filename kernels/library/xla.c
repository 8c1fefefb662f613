/* A handler for XLA's foreign function interface, by which compiled JAX code calls the kernels with no Python between.
 *
 * The library builds without jaxlib, so the few structures that the handler reads are declared here, as they are in
 * version 0.3 of that binary interface. XLA asks a handler for its version, and refuses one that it no longer serves;
 * nctdist/autodiff/_jax.py then calls back to Python instead.
 */
#include "core.h"

enum { MAJOR_VERSION = 0, MINOR_VERSION = 3 };
enum { ASKS_FOR_METADATA = 1, STAGE_EXECUTE = 3, INVALID_ARGUMENT = 3, FLOAT32 = 11, FLOAT64 = 12 };

/* Most of the structures start with their size, and a list of extensions. */
#define HEAD size_t size; const Extension *extension

typedef struct Extension Extension;

typedef struct { HEAD; int major, minor; } Version;
typedef struct { size_t size; Version version; uint32_t traits; } Metadata;
typedef struct { HEAD; const char *message; int code; } Complaint;
typedef struct { HEAD; Version version; const void *internal; void *(*new_error)(Complaint *); } Services;
typedef struct { HEAD; int type; void *data; int64_t rank; const int64_t *shape; } Buffer;
typedef struct { HEAD; int64_t count; const int *kinds; const Buffer *const *buffers; } Buffers;
typedef struct { HEAD; int64_t count; const int *kinds; const void *names; const void *const *values; } Attributes;
typedef struct { HEAD; const Services *services; void *context; int stage; Buffers in, out; Attributes given; } Call;
typedef struct { const char *start; size_t length; } Text;
typedef struct { int type; const int32_t *value; } Number;

struct Extension {
    size_t size;
    int type;
    const Extension *next;
    Metadata *metadata; /* if that is what it asks for */
};

static int64_t size_of(const Buffer *buffer) {
    int64_t size = 1;
    for (int64_t axis = 0; axis < buffer->rank; axis++) size *= buffer->shape[axis];
    return size;
}

/* Whether they hold floats, of this size or else of one that divides it. */
static int are_floats(const Buffers *list, int64_t size, int may_divide) {
    for (int64_t k = 0; k < list->count; k++) {
        int64_t own = size_of(list->buffers[k]), type = list->buffers[k]->type;
        if (type != FLOAT32 && type != FLOAT64) return 0;
        if (own != size && !(may_divide && own && size % own == 0)) return 0;
    }
    return 1;
}

/* An argument that lacks the last axes of the result, as a scalar does under `vmap`, is repeated along them. */
static void read_row(double *row, const Buffer *from, int64_t size, int64_t first, int64_t count) {
    int64_t repeats = size / size_of(from), at = first / repeats, left = repeats - first % repeats;
    for (int64_t i = 0; i < count; i++) {
        row[i] = from->type == FLOAT64 ? ((const double *)from->data)[at] : ((const float *)from->data)[at];
        if (--left == 0) at++, left = repeats;
    }
}

static void write_row(const Buffer *to, double *row, int64_t first, int64_t count) {
    if (to->type == FLOAT64) copy((Strided){(char *)to->data + 8 * first, 8}, (Strided){(char *)row, 8}, count);
    else for (int64_t i = 0; i < count; i++) ((float *)to->data)[first + i] = row[i];
}

/* The results are the value, and then each derivative that is wanted. Returns whether the call was one of ours. */
static int execute(const Call *call) {
    if (call->given.count != 2 || call->out.count < 1) return 0;
    const Text *name = call->given.values[0]; /* they come sorted by name: `function`, and `wanted` */
    const Function *function = function_named(name->start, name->length);
    int wanted = *((const Number *)call->given.values[1])->value, results = 1;
    if (!function || call->in.count != function->arity) return 0;
    for (int k = 0; k < function->arity; k++) results += wanted >> k & 1;
    int64_t size = size_of(call->out.buffers[0]);
    if (call->out.count != results || !are_floats(&call->in, size, 1) || !are_floats(&call->out, size, 0)) return 0;

    double data[(MOST_ARGUMENTS + 1) * BLOCK];
    for (int64_t first = 0; first < size; first += BLOCK) {
        int64_t count = size - first < BLOCK ? size - first : BLOCK;
        for (int k = 0; k < function->arity; k++) read_row(data + k * count, call->in.buffers[k], size, first, count);
        nctdist__run_gradient(function, wanted, data, count);
        const Buffer *const *result = call->out.buffers;
        write_row(*result++, data, first, count);
        for (int k = 0; k < function->arity; k++)
            if (wanted >> k & 1) write_row(*result++, data + (k + 1) * count, first, count);
    }
    return 1;
}

/* Returns null, or an error. */
NCTDIST_API void *nctdist__xla_handler(const Call *call) {
    if (call->extension && call->extension->type == ASKS_FOR_METADATA) {
        call->extension->metadata->version = (Version){sizeof(Version), 0, MAJOR_VERSION, MINOR_VERSION};
        call->extension->metadata->traits = 0;
        return 0;
    }
    if (call->stage != STAGE_EXECUTE || execute(call)) return 0;
    const char *message = "nctdist has no function of this name and these arguments";
    Complaint complaint = {sizeof complaint, 0, message, INVALID_ARGUMENT};
    return call->services->new_error(&complaint);
}
