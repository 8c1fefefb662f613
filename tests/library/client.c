/* client FUNCTION [VARIANT]: reads the bits of three doubles a line, and prints the variant and each result's bits.
 * It fails if a point alone gives other bits than in the array. */
#include <stdio.h>
#include <string.h>

#include <nctdist.h>

#define NAMED(name) {#name, nctdist_##name, nctdist_##name##_array}

static const struct {
    const char *name;
    double (*one)(double, double, double);
    void (*many)(size_t, const double *, ptrdiff_t, const double *, ptrdiff_t, const double *, ptrdiff_t, double *);
} functions[] = {
    NAMED(cdf), NAMED(sf),  NAMED(pdf),     NAMED(logcdf), NAMED(logsf),       NAMED(logpdf),     NAMED(dcdf_dnc),
    NAMED(ppf), NAMED(isf), NAMED(ilogcdf), NAMED(ilogsf), NAMED(nc_from_cdf), NAMED(nc_from_sf), NAMED(df_from_cdf),
};

enum { MOST = 10000 };
static double points[3 * MOST], results[MOST];

int main(int count, char **words) {
    size_t f = 0, size = 0;
    unsigned long long bits;
    while (strcmp(functions[f].name, words[1])) f++;
    if (count > 2 && !nctdist_use_variant(words[2])) return 2;
    while (size < 3 * MOST && scanf("%llu", &bits) == 1) memcpy(points + size++, &bits, 8);

    puts(nctdist_variant());
    functions[f].many(size / 3, points, 3, points + 1, 3, points + 2, 3, results);
    for (size_t i = 0; i < size / 3; i++) {
        double alone = functions[f].one(points[3 * i], points[3 * i + 1], points[3 * i + 2]);
        if (alone != results[i] && (alone == alone || results[i] == results[i])) return 3;
        memcpy(&bits, results + i, 8);
        printf("%llu\n", bits);
    }
    return 0;
}
