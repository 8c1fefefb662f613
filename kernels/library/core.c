/* Choosing the variant that the CPU can run, and calling its entry points. */
#include "core.h"

typedef void Entry(int64_t kind, double *data, int64_t size);

typedef struct {
    const char *name;
    int level;
    Entry *wide[ENTRIES], *narrow[ENTRIES];
} Variant;

typedef struct {
    const char *name;
    const Function *function;
} Named;

#include "tables.h"

#define VARIANTS (sizeof variants / sizeof *variants)

/* The kernels compute both sides of a branch, so the flags that they raise mean nothing. They also need rounding to
 * nearest and subnormals, whatever another library has set. `enter` sees to the modes, and `leave` puts all back. */
#if defined(__x86_64__)
#include <cpuid.h>

typedef uint32_t Environment;

static Environment enter(void) {
    Environment found, standard = 0x1f80;
    __asm__ volatile("stmxcsr %0" : "=m"(found) : : "memory");
    if ((found & ~0x3fu) != standard) __asm__ volatile("ldmxcsr %0" : : "m"(standard) : "memory");
    return found;
}

static void leave(Environment found) { __asm__ volatile("ldmxcsr %0" : : "m"(found) : "memory"); }

static int has(unsigned bits, unsigned wanted) { return (bits & wanted) == wanted; }

/* 1 for all of x86-64-v3 and 2 for all of x86-64-v4, if the system also saves their registers. */
static int cpu_level(void) {
    unsigned a, b, c, d, basic, extended, saved;
    if (!__get_cpuid(1, &a, &b, &basic, &d) || !__get_cpuid(0x80000001, &a, &b, &extended, &d)) return 0;
    if (!has(basic, bit_SSE3 | bit_SSSE3 | bit_SSE4_1 | bit_SSE4_2 | bit_POPCNT | bit_CMPXCHG16B)) return 0;
    if (!has(basic, bit_AVX | bit_FMA | bit_F16C | bit_MOVBE | bit_XSAVE | bit_OSXSAVE)) return 0;
    if (!has(extended, bit_LAHF_LM | bit_LZCNT)) return 0;
    if (!__get_cpuid_count(7, 0, &a, &b, &c, &d) || !has(b, bit_AVX2 | bit_BMI | bit_BMI2)) return 0;
    __asm__ volatile("xgetbv" : "=a"(saved), "=d"(d) : "c"(0));
    if (!has(saved, 0x06)) return 0; /* XMM and YMM */
    if (!has(saved, 0xe0)) return 1; /* the mask registers, the upper halves of ZMM0 to 15, and ZMM16 to 31 */
    return has(b, bit_AVX512F | bit_AVX512DQ | bit_AVX512CD | bit_AVX512BW | bit_AVX512VL) ? 2 : 1;
}

#elif defined(__aarch64__)

typedef struct {
    uint64_t modes, flags;
} Environment;

static Environment enter(void) {
    Environment found;
    __asm__ volatile("mrs %0, fpcr\n mrs %1, fpsr" : "=r"(found.modes), "=r"(found.flags) : : "memory");
    if (found.modes) __asm__ volatile("msr fpcr, xzr" : : : "memory");
    return found;
}

static void leave(Environment found) {
    if (found.modes) __asm__ volatile("msr fpcr, %0" : : "r"(found.modes) : "memory");
    __asm__ volatile("msr fpsr, %0" : : "r"(found.flags) : "memory");
}

static int cpu_level(void) { return 0; }

#elif defined(__wasm__) /* which always rounds to nearest, keeps subnormals, and has no flags */

typedef int Environment;

static Environment enter(void) { return 0; }

static void leave(Environment found) {}

static int cpu_level(void) { return 0; }

#endif

static const Variant *chosen;

/* Threads that race here choose alike, so there is no lock for a fork to inherit. */
static const Variant *current(void) {
    const Variant *variant = __atomic_load_n(&chosen, __ATOMIC_RELAXED);
    if (!variant) {
        int level = cpu_level();
        for (variant = variants + VARIANTS - 1; variant > variants && variant->level > level;) variant--;
        __atomic_store_n(&chosen, variant, __ATOMIC_RELAXED);
    }
    return variant;
}

const char *nctdist_variant(void) { return current()->name; }

int nctdist_use_variant(const char *name) {
    for (const Variant *variant = variants; name && variant < variants + VARIANTS; variant++) {
        size_t i = 0;
        while (name[i] && name[i] == variant->name[i]) i++;
        if (name[i] == variant->name[i] && variant->level <= cpu_level()) {
            __atomic_store_n(&chosen, variant, __ATOMIC_RELAXED);
            return 1;
        }
    }
    return 0;
}

const Function *function_named(const char *name, size_t length) {
    for (size_t low = 0, high = sizeof by_name / sizeof *by_name; low < high;) {
        size_t middle = (low + high) / 2, i = 0;
        const char *own = by_name[middle].name;
        while (i < length && own[i] && own[i] == name[i]) i++;
        if (i == length && !own[i]) return by_name[middle].function;
        if (i < length && own[i] < name[i]) low = middle + 1;
        else high = middle;
    }
    return 0;
}

void run(const Function *function, double *data, size_t size) {
    if (!size) return;
    Entry *const *entries = size <= (size_t)function->few ? current()->narrow : current()->wide;
    Environment found = enter();
    entries[function->entry](function->kind, data, size);
    leave(found);
}

typedef double Unaligned __attribute__((aligned(1), may_alias));

typedef double Four __attribute__((vector_size(32), aligned(1), may_alias));

void copy(Strided to, Strided from, ptrdiff_t count) {
    ptrdiff_t i = 0;
    if (to.step == 8 && from.step == 8)
        for (; i + 4 <= count; i += 4) *(Four *)(to.start + 8 * i) = *(Four *)(from.start + 8 * i);
    for (; i < count; i++) *(Unaligned *)(to.start + i * to.step) = *(Unaligned *)(from.start + i * from.step);
}

void run_strided(const Function *function, size_t count, const Strided *operands) {
    double data[MOST_ARGUMENTS * BLOCK];
    for (ptrdiff_t first = 0; first < (ptrdiff_t)count; first += BLOCK) {
        ptrdiff_t size = count - first < BLOCK ? count - first : BLOCK;
        for (int k = 0; k < function->arity; k++)
            copy((Strided){(char *)(data + k * size), 8}, from_index(operands[k], first), size);
        run(function, data, size);
        copy(from_index(operands[function->arity], first), (Strided){(char *)data, 8}, size);
    }
}
