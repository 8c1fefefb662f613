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

static __attribute__((noinline)) double fma_by_integers(double a, double b, double c) {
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

static int is_moderate(double x) { return ((Double){x}.bits >> 52 & 0x7ff) - (1023 - 450) < 900; }

static double upper_half(double x) {
    double spread = x * (0x1p27 + 1);
    return spread - (spread - x);
}

static double error_of_sum(double x, double y) {
    double sum = x + y, from_y = sum - x;
    return (x - (sum - from_y)) + (y - from_y);
}

/* ab + c with one rounding, for the baseline variant. Far from overflow and underflow it is an exact sum of three
 * doubles, and adding the two small ones with rounding to odd leaves the last rounding right (Boldo and Melquiond). */
HIDDEN double fma(double a, double b, double c) {
    if (!is_moderate(a) || !is_moderate(b) || !(__builtin_fabs(c) < 0x1p1000)) return fma_by_integers(a, b, c);
    double a1 = upper_half(a), a2 = a - a1, b1 = upper_half(b), b2 = b - b1;
    double product = a * b, low = a1 * b1 - product + a1 * b2 + a2 * b1 + a2 * b2, middle = error_of_sum(product, c);
    Double rest = {middle + low}, lost = {error_of_sum(middle, low)};
    if (lost.value != 0) rest.bits = (rest.bits - ((rest.bits ^ lost.bits) >> 63)) | 1;
    return product + c + rest.value;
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
