#include "core/sort.h"

#include <glib.h>
#include <gsl/gsl_sort_double.h>
#include <stdint.h>
#include <string.h>

enum { DIGIT_BITS = 11, DIGIT_VALUES = 1 << DIGIT_BITS, FEWEST_FOR_RADIX = 1000 };

/* Doubles that are not negative sort as their bits do. */
static size_t digit_of(double value, int shift) {
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return (size_t)((bits & INT64_MAX) >> shift) % DIGIT_VALUES;
}

static void sort_by_digit(const double *from, double *to, size_t count, int shift) {
    size_t places[DIGIT_VALUES + 1] = {0};
    for (size_t i = 0; i < count; i++) {
        places[digit_of(from[i], shift) + 1]++;
    }
    for (size_t digit = 1; digit < DIGIT_VALUES; digit++) {
        places[digit] += places[digit - 1];
    }
    for (size_t i = 0; i < count; i++) {
        to[places[digit_of(from[i], shift)]++] = from[i];
    }
}

void sort_magnitudes(double *values, size_t count) {
    size_t in_order = 1;
    while (in_order < count && values[in_order - 1] <= values[in_order]) {
        in_order++;
    }
    if (in_order >= count) {
        return;
    }
    if (count < FEWEST_FOR_RADIX) {
        gsl_sort(values, 1, count);
        return;
    }
    g_autofree double *spare = g_new(double, count);
    for (int shift = 0; shift < 64; shift += 2 * DIGIT_BITS) {
        sort_by_digit(values, spare, count, shift);
        sort_by_digit(spare, values, count, shift + DIGIT_BITS);
    }
}
