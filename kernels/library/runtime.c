/* What compiled code expects of a C library. With these here the library links to none, and so loads anywhere. */
#include "core.h"

#ifdef __x86_64__

typedef unsigned __int128 Wide;

typedef union {
    double value;
    uint64_t bits;
} Double;

/* ±digits × 2^exponent */
typedef struct {
    Wide digits;
    int exponent, negative;
} Number;

static int is_finite(double x) { return x - x == 0; }

static int length(Wide digits) {
    return digits >> 64 ? 128 - __builtin_clzll(digits >> 64) : 64 - __builtin_clzll((uint64_t)digits);
}

static Number unpack(double x) {
    uint64_t bits = (Double){x}.bits, field = bits >> 52 & 0x7ff, fraction = bits & ((1ull << 52) - 1);
    return (Number){field ? fraction | 1ull << 52 : fraction, (field ? (int)field : 1) - 1075, bits >> 63};
}

/* The digits for another exponent. If any are shifted out, the last bit is set, which keeps later rounding right. */
static Wide rescaled(Number x, int exponent) {
    int shift = exponent - x.exponent;
    if (shift <= 0) return x.digits << -shift;
    return shift > 127 ? 1 : x.digits >> shift | (x.digits << (128 - shift) != 0);
}

/* ab + c with one rounding, for the baseline variant. */
HIDDEN double fma(double a, double b, double c) {
    if (!is_finite(a) || !is_finite(b) || a == 0 || b == 0) return a * b + c;
    if (!is_finite(c)) return c;
    if (c == 0) return a * b;

    Number x = unpack(a), y = unpack(b), z = unpack(c);
    Number product = {x.digits * y.digits, x.exponent + y.exponent, x.negative ^ y.negative};
    int product_top = product.exponent + length(product.digits), z_top = z.exponent + length(z.digits);
    int exponent = (product_top > z_top ? product_top : z_top) - 126;
    Wide p = rescaled(product, exponent), q = rescaled(z, exponent);
    Wide digits = product.negative == z.negative ? p + q : p > q ? p - q : q - p;
    if (!digits) return 0;

    Number sum = {digits, exponent, p > q ? product.negative : z.negative};
    int last = exponent + length(digits) - 53; /* the exponent of the result's last bit */
    if (last < -1074) last = -1074;
    uint64_t guarded = rescaled(sum, last - 2), rounded = (guarded + 1 + (guarded >> 2 & 1)) >> 2;
    uint64_t bits = last > 971 ? 0x7ffull << 52 : ((uint64_t)(last + 1074) << 52) + rounded;
    return (Double){.bits = bits | (uint64_t)sum.negative << 63}.value;
}

#endif

#ifdef _WIN32

/* Windows grows a stack only page by page, so a function with a frame of RAX bytes first calls this to touch them. */
__asm__(".text\n"
        ".globl ___chkstk_ms\n"
        "___chkstk_ms:\n"
        "    push %rax\n"
        "    push %rcx\n"
        "    lea 24(%rsp), %rcx\n"
        "1:  cmp $4096, %rax\n"
        "    jb 2f\n"
        "    sub $4096, %rcx\n"
        "    test %al, (%rcx)\n"
        "    sub $4096, %rax\n"
        "    jmp 1b\n"
        "2:  sub %rax, %rcx\n"
        "    test %al, (%rcx)\n"
        "    pop %rcx\n"
        "    pop %rax\n"
        "    ret\n");

int DllMainCRTStartup(void *module, unsigned reason, void *reserved) { return 1; }

#endif
