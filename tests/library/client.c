/* client FUNCTION [VARIANT]: reads the bits of each point's arguments, and prints the variant and each result's bits.
 * It fails if a point alone gives other bits than in the array. The test writes a line of functions.h for each. */
#include <stdio.h>
#include <string.h>

#include <nctdist.h>

enum { MOST = 40000 };
static double points[MOST], results[MOST], alone[MOST];

#define ARGUMENTS_2(F) F(0), F(1)
#define ARGUMENTS_3(F) ARGUMENTS_2(F), F(2)
#define ARGUMENTS_4(F) ARGUMENTS_3(F), F(3)
#define COLUMN(k) points + k, arity
#define CELL(k) points[arity * i + k]
#define FUNCTION(name, count)                                                                 \
    if (!strcmp(#name, wanted)) {                                                             \
        size_t arity = count, size = numbers / arity;                                         \
        nctdist_##name##_array(size, ARGUMENTS_##count(COLUMN), results);                     \
        for (size_t i = 0; i < size; i++) alone[i] = nctdist_##name(ARGUMENTS_##count(CELL)); \
        return size;                                                                          \
    }

static size_t compute(const char *wanted, size_t numbers) {
#include "functions.h"
    return 0;
}

int main(int count, char **words) {
    size_t numbers = 0;
    unsigned long long bits;
    if (count > 2 && !nctdist_use_variant(words[2])) return 2;
    while (numbers < MOST && scanf("%llu", &bits) == 1) memcpy(points + numbers++, &bits, 8);

    puts(nctdist_variant());
    for (size_t i = 0, size = compute(words[1], numbers); i < size; i++) {
        if (alone[i] != results[i] && (alone[i] == alone[i] || results[i] == results[i])) return 3;
        memcpy(&bits, results + i, 8);
        printf("%llu\n", bits);
    }
    return 0;
}
